package draft

import (
	"strconv"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/format/internal/lists"
)

// This file makes nodes and places of drawn lines. cut.go cuts them, and snap.go joins their ends.

// DrawLink gives the last link its line.
func (d *Draft) DrawLink(line []point) {
	if len(line) > 1 {
		lists.Put(&d.Shapes, len(d.Links)-1, line, nil)
		d.Drawn = true
	}
}

// isDrawn reports whether link i has a line.
func (d *Draft) isDrawn(i int) bool { return len(lists.At(d.Shapes, i)) > 1 }

// AddLine adds a link between the two end points of line.
func (d *Draft) AddLine(line []point, fields []Field) {
	d.AddLink(d.EndAt(line[0]), d.EndAt(line[len(line)-1]), false, fields)
	d.DrawLink(line)
}

// EndAt returns the node that is named for its place, as in "8.5 47.3".
func (d *Draft) EndAt(p bridgeless.Point) bridgeless.Node {
	var name [64]byte
	v := d.Node(placeName(name[:0], p))
	d.Place(v, p)
	lists.Put(&d.Anonymous, int(v), true, false)
	return v
}

func placeName(name []byte, p point) []byte {
	name = strconv.AppendFloat(name, p.X+0, 'f', -1, 64) // adding 0 turns -0 into 0
	return strconv.AppendFloat(append(name, ' '), p.Y+0, 'f', -1, 64)
}

// placeByLines puts each named node without a place at the end of one of its
// lines. A line may be drawn against its names, so the lines that meet it decide.
func (d *Draft) placeByLines() {
	if !d.Drawn || lists.Count(d.Places, point.Known) == d.Nodes.Len() {
		return
	}
	touching := make([][2]int32, d.Nodes.Len()) // two drawn links at each node, counted from 1
	for i := range d.Shapes {
		for _, v := range []node{d.Links[i].Source, d.Links[i].Target} {
			if d.isDrawn(i) {
				touching[v] = [2]int32{int32(i) + 1, touching[v][0]}
			}
		}
	}
	// misfit is how far p is from node v, as far as the links other than i tell.
	misfit := func(p point, v node, i int) float64 {
		if place := d.PlaceOf(v); place.Known() {
			return Gap(p, place)
		}
		for _, other := range touching[v] {
			if other > 0 && int(other)-1 != i {
				line := d.Shapes[other-1]
				return min(Gap(p, line[0]), Gap(p, line[len(line)-1]))
			}
		}
		return 0
	}
	for i, line := range d.Shapes {
		if !d.isDrawn(i) {
			continue
		}
		u, v, a, b := d.Links[i].Source, d.Links[i].Target, line[0], line[len(line)-1]
		if misfit(b, u, i)+misfit(a, v, i) < misfit(a, u, i)+misfit(b, v, i) {
			a, b = b, a
		}
		if !d.PlaceOf(u).Known() {
			d.Place(u, a)
		}
		if !d.PlaceOf(v).Known() {
			d.Place(v, b)
		}
	}
}
