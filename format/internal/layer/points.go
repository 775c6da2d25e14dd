package layer

import (
	"math"
	"slices"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/format/internal/draft"
	"github.com/bridgeless/bridgeless/format/internal/heading"
	"github.com/bridgeless/bridgeless/format/internal/lists"
	"github.com/bridgeless/bridgeless/internal/text"
)

// sampleSize features are enough to judge a layer by.
const sampleSize = 1024

// addPoints makes the points nodes. Among lines they are only markers, which
// name, place and weigh the ends that they lie at.
func (b *builder) addPoints(l *Layer) {
	if l.Count(Point) == 0 || b.d.IsList {
		return
	}
	d, key := b.d, b.pointNames(l)
	for f := range l.Features(Point) {
		known, name, place := d.Nodes.Len(), draft.Lookup(f.Fields, key), f.Parts[0][0]
		b.in.Line = f.Line
		v := draft.NoNode
		if name != "" {
			v = d.Named(name)
		}
		if v == draft.NoNode || int(v) < known && lists.At(d.Markers, v) && d.PlaceOf(v) != place { // no name of its own
			v = d.EndAt(place)
		}
		if int(v) >= known {
			lists.Put(&d.Markers, int(v), true, false)
		}
		earlier := d.TakeDemand(v) // of another point at this place
		d.DescribeNode(v, f.Fields)
		d.AddDemand(v, earlier)
		d.Place(v, place)
	}
	d.Degrees = nil // the geometry beats any field
	if d.NodeKeys != nil && len(l.Keys) > len(d.NodeKeys) {
		d.NodeKeys = l.Keys
	}
	if key != "" {
		b.in.Assume("points named by %s", text.Quote(key))
	}
}

// pointNames returns the key of the field that names the points: the one that lines use.
func (b *builder) pointNames(l *Layer) string {
	if column := heading.Find(l.Keys, b.in.Options.NodeColumn); column >= 0 || len(l.Keys) == 0 {
		return lists.At(l.Keys, column)
	}
	header := l.Keys[:min(len(l.Keys), heading.MaxSearched)]
	var rows [][]string
	var places []point
	for f := range l.Features(Point) {
		row := make([]string, len(header))
		for _, field := range f.Fields {
			if column := l.columns[field.Key]; column < len(row) {
				row[column] = field.Value
			}
		}
		if rows, places = append(rows, row), append(places, f.Parts[0][0]); len(rows) == sampleSize {
			break
		}
	}
	isNode := func(name string) bool {
		return b.d.Nodes.Find([]byte(name)) >= 0 || b.in.IsNode != nil && b.in.IsNode(name)
	}
	column := heading.LikeliestNames(header, rows, isNode)
	if !slices.Contains(heading.NameColumns(header), column) && !isNode(rows[0][column]) || b.matchByChance(rows, column, places) {
		return ""
	}
	return header[column]
}

// matchByChance reports whether most points that share a name with an end of a
// line lie elsewhere, as when hydrants and junctions are both numbered from 1.
func (b *builder) matchByChance(rows [][]string, column int, places []point) bool {
	named := map[bridgeless.Node]point{}
	for i, row := range rows {
		if v := b.d.Nodes.Find([]byte(row[column])); v >= 0 {
			named[bridgeless.Node(v)] = places[i]
		}
	}
	near, far := 0, 0
	for i, line := range b.d.Shapes {
		for _, v := range []bridgeless.Node{b.d.Links[i].Source, b.d.Links[i].Target} {
			switch p, matched := named[v]; {
			case !matched || len(line) < 2:
			case math.Min(draft.Gap(p, line[0]), draft.Gap(p, last(line))) <= nearShare*draft.Gap(line[0], last(line)):
				near++
			default:
				far++
			}
		}
	}
	return far > near
}
