package street

import (
	"cmp"
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/internal/geo"
)

// This file holds what a plan needs whose links meet at junctions. Such a link
// need not take the cheapest way, so it is known by its stretches.

// End returns the junction that some stretches lead to from another, if they are a walk.
func (g *Graph) End(at Junction, stretches []int32) (end Junction, ok bool) {
	for _, i := range stretches {
		if i < 0 || int(i) >= len(g.Stretches) || g.Stretches[i].From != at && g.Stretches[i].To != at {
			return NoJunction, false
		}
		at = g.Stretches[i].other(at)
	}
	return at, true
}

// NodePlace returns where a node of the site lies.
func (g *Graph) NodePlace(v int32) geo.Point { return g.site.Nodes[v] }

// Around returns the stretches of a cheapest way between two junctions that takes none that is marked.
func (s *Search) Around(from, to Junction, marked []bool) (stretches []int32, ok bool) {
	if !s.reaches(to, from, marked) {
		return nil, false
	}
	for at := from; at != to; at = s.Stretches[s.via[at]].other(at) {
		stretches = append(stretches, s.via[at])
	}
	return stretches, true
}

// CostsFrom returns the cost of the cheapest way to each junction that has one.
func (s *Search) CostsFrom(from Junction) map[Junction]int64 {
	s.reaches(from, NoJunction, make([]bool, len(s.Stretches)))
	costs := make(map[Junction]int64, len(s.reached))
	for _, j := range s.reached {
		costs[j] = s.cost[j]
	}
	return costs
}

// reaches settles junctions along the stretches that are not marked, until it gets to one.
func (s *Search) reaches(from, to Junction, marked []bool) bool {
	s.reset()
	s.reach(from, 0, -1)
	for len(s.queue) > 0 {
		e := s.queue.pop()
		if e.at == to {
			return true
		}
		for _, a := range s.arcs.of(int32(e.at)) {
			if cost := e.key + a.cost; cost < s.cost[a.to] && !marked[a.stretch] {
				s.reach(a.to, cost, a.stretch)
			}
		}
	}
	return false
}

// Tracer finds the stretches under the line of a stored route. The line must have
// the points of [Graph.Follow], though a change of coordinates may have moved them a little.
type Tracer struct {
	*Graph
	tolerance float64
	byY       []Junction
}

// NewTracer returns a tracer that lets a point be off by this distance.
func (g *Graph) NewTracer(tolerance float64) *Tracer {
	t := &Tracer{g, tolerance, make([]Junction, g.Junctions())}
	for j := range t.byY {
		t.byY[j] = Junction(j)
	}
	slices.SortFunc(t.byY, func(a, b Junction) int { return cmp.Compare(g.places[a].Y, g.places[b].Y) })
	return t
}

// Coincide reports whether two points are within the tolerance of each other.
func (t *Tracer) Coincide(p, q geo.Point) bool { return t.apart(p, q) <= t.tolerance }

func (t *Tracer) apart(p, q geo.Point) float64 { return geo.Distance(p, q, t.site.LonLat) }

// At returns the junctions at a point, the nearest first.
func (t *Tracer) At(p geo.Point) (found []Junction) {
	window := geo.FlatAround(p, t.site.LonLat).Widen(geo.Rectangle{Low: p, High: p}, t.tolerance)
	first, _ := slices.BinarySearchFunc(t.byY, window.Low.Y, func(j Junction, y float64) int { return cmp.Compare(t.places[j].Y, y) })
	for _, j := range t.byY[first:] {
		if t.places[j].Y > window.High.Y {
			break
		}
		if t.Coincide(p, t.Place(j)) {
			found = append(found, j)
		}
	}
	slices.SortStableFunc(found, func(a, b Junction) int { return cmp.Compare(t.apart(p, t.Place(a)), t.apart(p, t.Place(b))) })
	return found
}

// Trace returns the stretches that lead from a junction through the points after the first of a line.
func (t *Tracer) Trace(at Junction, line []geo.Point) (stretches []int32, ok bool) {
	if len(line) == 0 || !t.Coincide(line[0], t.Place(at)) {
		return nil, false
	}
	for len(line) > 1 {
		var best arc
		least, points := math.Inf(1), 0
		for _, a := range t.arcs.of(int32(at)) {
			drawn := t.Follow(at, []int32{a.stretch}).Points
			if off := t.deviation(drawn, line); off < least {
				best, least, points = a, off, len(drawn)
			}
		}
		if least > t.tolerance {
			return nil, false
		}
		stretches, at, line = append(stretches, best.stretch), best.to, line[points-1:]
	}
	return stretches, true
}

// deviation returns how far the start of a line strays from a stretch that begins where it does.
func (t *Tracer) deviation(stretch, line []geo.Point) (most float64) {
	if len(stretch) > len(line) {
		return math.Inf(1)
	}
	for i := 1; i < len(stretch); i++ {
		most = max(most, t.apart(stretch[i], line[i]))
	}
	return most
}
