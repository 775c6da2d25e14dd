package draft

import (
	"math"
	"slices"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/format/internal/lists"
	"github.com/bridgeless/bridgeless/internal/text"
)

// box is the rectangle round some places.
type box struct{ low, high point }

// bounds returns the box round the known places, and whether there are any.
func bounds(places []point) (b box, found bool) {
	b = box{point{X: math.Inf(1), Y: math.Inf(1)}, point{X: math.Inf(-1), Y: math.Inf(-1)}}
	for _, p := range places {
		if p.Known() {
			b = b.with(p)
		}
	}
	return b, b.low.X <= b.high.X
}

func (b box) with(p point) box {
	return box{point{X: min(b.low.X, p.X), Y: min(b.low.Y, p.Y)}, point{X: max(b.high.X, p.X), Y: max(b.high.Y, p.Y)}}
}

func (b box) overlaps(other box) bool {
	return b.low.X <= other.high.X && other.low.X <= b.high.X && b.low.Y <= other.high.Y && other.low.Y <= b.high.Y
}

// OnGlobe allows longitudes that run on past the date line.
func OnGlobe(p point) bool { return math.Abs(p.X) <= 360 && math.Abs(p.Y) <= 90 }

func (b box) onGlobe() bool { return OnGlobe(b.low) && OnGlobe(b.high) }

// SettlePlaces chooses among the places that one file gives.
func (d *Draft) SettlePlaces() {
	if len(d.Degrees) > 0 {
		if d.Coordinates != lonLat && len(d.Places) > 0 {
			d.Shapes = nil // they go with the x and y
		}
		d.Places, d.Degrees, d.Coordinates, d.CRS = d.Degrees, nil, lonLat, ""
	}
	d.placeByLines()
	d.settleSystem()
	if len(d.Places) > 0 {
		d.dropBadPlaces()
		d.describeSystem()
	}
}

// checkPlaces refuses degrees that are not on the globe.
func (d *Draft) checkPlaces() error {
	v := slices.IndexFunc(d.Places, func(p point) bool { return p.Known() && !OnGlobe(p) })
	if d.Coordinates != lonLat || v < 0 {
		return nil
	}
	return d.In.ErrorAt(0, "check that the two are not swapped, or use Options.Coordinates planar",
		"node %s is at longitude %v and latitude %v, which is not on the globe", text.Quote(d.Nodes.Names()[v]), d.Places[v].X, d.Places[v].Y)
}

func (d *Draft) noticePlaces() {
	area, placed := bounds(d.Places)
	if !placed {
		if d.In.Options.WantPlaces {
			d.In.Notice(0, "no node has a place, so the features that are written will have no geometry; Options.Nodes adds places")
		}
		return
	}
	d.noticeSystem(area)
	if d.In.Options.WantPlaces && SystemOf(&d.Network) == "" {
		d.In.Notice(0, "the planar places are in no known coordinate system, so a GIS may put the output in the wrong place; "+
			"Options.CRS names it")
	}
	if unplaced := d.Nodes.Len() - lists.Count(d.Places, point.Known); unplaced > 0 {
		v := node(0)
		for d.PlaceOf(v).Known() {
			v++
		}
		d.In.Notice(0, "node %s has no place%s, so no candidate by distance reaches it; Options.Nodes adds places", text.Quote(d.Nodes.Names()[v]), text.AndMore(unplaced))
	}
	if d.Coordinates != lonLat && d.In.Options.Coordinates == "" && d.CRS == "" && area.onGlobe() && looksLikeDegrees(d.Places) {
		d.In.Notice(0, "places are read as planar; if they are longitudes and latitudes, use Options.Coordinates lonlat")
	}
}

// looksLikeDegrees reports whether a place has the many decimals that degrees
// need, or all lie within less than one unit, as those of a town do.
func looksLikeDegrees(places []point) bool {
	area, _ := bounds(places)
	if span := max(area.high.X-area.low.X, area.high.Y-area.low.Y); 0 < span && span < 1 && math.Abs(area.low.X) > 1 {
		return true
	}
	return slices.ContainsFunc(places, func(p point) bool { return math.Abs(p.X) > 1 && math.Abs(p.X*1e3-math.Round(p.X*1e3)) > 1e-6 })
}

// orientShapes makes each line run from its link's source, and drops straight ones.
func (d *Draft) orientShapes() {
	if !d.WantsShapes() {
		d.Shapes = nil
	}
	for i, shape := range d.Shapes {
		d.Shapes[i] = Orient(shape, d.PlaceOf(d.Links[i].Source), d.PlaceOf(d.Links[i].Target))
	}
}

// Orient reverses a line that runs from target to source. It returns nil for a
// straight one, and if either place is not known.
func Orient(line []bridgeless.Point, source, target bridgeless.Point) []bridgeless.Point {
	if len(line) <= 2 || !source.Known() || !target.Known() {
		return nil
	}
	turn(line, source, target)
	return line
}

// turn reverses a line that runs from target to source.
func turn(line []point, source, target point) {
	first, last := line[0], line[len(line)-1]
	if Gap(first, target)+Gap(last, source) < Gap(first, source)+Gap(last, target) {
		slices.Reverse(line)
	}
}

// Gap is a distance that serves only to tell which of two points is nearer.
func Gap(a, b point) float64 { return math.Sqrt((a.X-b.X)*(a.X-b.X) + (a.Y-b.Y)*(a.Y-b.Y)) }
