package budget

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
)

// Limits on a diagram: the edges on all paths together, the links over its open edges, its states, and
// the labels that pass through it. Beyond them branch and cut is the better way.
const (
	maxPathEdges = 1 << 15
	maxNear      = 200
	maxStates    = 1 << 17
	maxLabels    = 1 << 23
)

// A diagram has all plans of a problem as its paths. It decides one link in each layer. An edge
// is open from its first link to its last, and a state says which open edges are covered. So it
// stays narrow while the problem falls into small parts or thin ones, where a tree search would
// try each choice in one part with each choice in every other.
type diagram []layer

type layer struct {
	link tree.LinkID
	arcs []arc
	togo []int64 // by state after the layer: the least priced cost of the rest
}

// arc leaves the layer's link or takes it, and pays for the edges that end uncovered.
type arc struct {
	from, to            int32
	takes               bool
	spend, left, priced int64
}

// label is a path from the start.
type label struct {
	spend, left, priced int64
	last                int32 // the last link that it takes, as a position among the purchases
}

type purchase struct {
	link   tree.LinkID
	before int32
}

// enumerate solves a problem by dynamic programming, and reports whether it was small enough for that.
func (s *solver) enumerate(ctx context.Context, p *problem) bool {
	if s.NoPresolve || ctx.Err() != nil {
		return false
	}
	r := s.relax(p.withoutLost())
	r.setRate(s.rate)
	d := r.newDiagram()
	if d == nil {
		return false
	}
	plan, found, finished := r.bestPath(ctx, d)
	if found {
		s.offer(s.planOf(p, plan))
	}
	if finished {
		s.raiseBound(p.outside)
	}
	return finished
}

// narrowOrder returns the links in an order that keeps few edges open, or nil if there is no hope of that.
func (p *problem) narrowOrder() (order []tree.LinkID) {
	length := 0
	for _, l := range p.Links {
		length += int(p.PathLen(l))
	}
	if length > maxPathEdges {
		return nil
	}
	covers, waiting := make([][]tree.LinkID, p.Len()), p.CoverageOfAll()
	for id, l := range p.Links {
		for edge := range p.Path(l) {
			covers[edge] = append(covers[edge], tree.LinkID(id))
		}
	}
	// widens returns how much a link adds to the open edges, counting one as less the nearer it is to its end.
	widens := func(id tree.LinkID) (width float64) {
		for edge := range p.Path(p.Links[id]) {
			if int(waiting[edge]) == len(covers[edge]) {
				width++
			}
			width -= 1 / float64(waiting[edge])
		}
		return width
	}
	met := make([]bool, len(p.Links))
	for first := tree.LinkID(len(p.Links) - 1); first >= 0; first-- {
		if met[first] {
			continue
		}
		met[first] = true
		for near := []tree.LinkID{first}; len(near) > 0; {
			if len(near) > maxNear {
				return nil
			}
			best, least := 0, math.Inf(1)
			for i, id := range near {
				if width := widens(id); width < least {
					best, least = i, width
				}
			}
			order = append(order, near[best])
			near = slices.Delete(near, best, best+1)
			for edge := range p.Path(p.Links[order[len(order)-1]]) {
				if int(waiting[edge]) == len(covers[edge]) {
					for _, id := range covers[edge] {
						if !met[id] {
							near, met[id] = append(near, id), true
						}
					}
				}
				waiting[edge]--
			}
		}
	}
	return order
}

// newDiagram returns nil if the diagram would be too large.
func (r *relaxation) newDiagram() (d diagram) {
	var (
		p       = r.p
		waiting = p.CoverageOfAll()
		bitOf   = make([]uint64, p.Len())
		edgeAt  [64]tree.Node
		open    uint64
	)
	states, total := []uint64{0}, 0
	for _, id := range p.narrowOrder() {
		var path, ending uint64
		for edge := range p.Path(p.Links[id]) {
			if bitOf[edge] == 0 {
				slot := bits.TrailingZeros64(^open)
				if slot == len(edgeAt) {
					return nil
				}
				edgeAt[slot], bitOf[edge], open = edge, 1<<slot, open|1<<slot
			}
			path, waiting[edge] = path|bitOf[edge], waiting[edge]-1
			if waiting[edge] == 0 {
				ending |= bitOf[edge]
			}
		}
		l, next, position := layer{link: id}, []uint64(nil), make(map[uint64]int32, len(states))
		lead := func(a arc, covered uint64) {
			to, known := position[covered&^ending]
			if !known {
				to = int32(len(next))
				next, position[covered&^ending] = append(next, covered&^ending), to
			}
			a.to = to
			l.arcs = append(l.arcs, a)
		}
		for from, covered := range states {
			leave := arc{from: int32(from)}
			for bare := ending &^ covered; bare != 0; bare &= bare - 1 {
				edge := edgeAt[bits.TrailingZeros64(bare)]
				leave.left, leave.priced = leave.left+p.impact[edge], leave.priced+r.priced.Links[edge-1].Cost
			}
			if p.lost+leave.left < r.left {
				lead(leave, covered)
			}
			if cost := p.Links[id].Cost; path&^covered != 0 {
				lead(arc{from: int32(from), takes: true, spend: cost, priced: cost * r.unit}, covered|path)
			}
		}
		l.togo = make([]int64, len(next))
		d, states, total, open = append(d, l), next, total+len(next), open&^ending
		if total > maxStates {
			return nil
		}
	}
	for i := len(d) - 1; i > 0; i-- {
		togo := d[i-1].togo
		for state := range togo {
			togo[state] = farOut
		}
		for _, a := range d[i].arcs {
			togo[a.from] = min(togo[a.from], a.priced+d[i].togo[a.to])
		}
	}
	return d
}

// bestPath returns the links of the best path within the budget, if that beats the best plan. Each state
// keeps the labels that no other beats in both spend and impact, and that the priced costs do not rule out.
func (r *relaxation) bestPath(ctx context.Context, d diagram) (plan []tree.LinkID, found, finished bool) {
	allowed := r.left - 1 - r.p.lost
	worth := r.worth(r.rate, allowed)
	mostPriced := floor(worth.Add(worth, product(r.unit, r.p.budget)))
	labels, purchases, passed := [][]label{{{last: -1}}}, []purchase(nil), 0
	var (
		moved, merged []label
		next          [][]label // the lists of the layer before last, for their memory
	)
	for _, l := range d {
		next = slices.Grow(next[:0], len(l.togo))[:len(l.togo)]
		for state := range next {
			next[state] = next[state][:0]
		}
		for _, a := range l.arcs {
			moved = moved[:0]
			for _, b := range labels[a.from] {
				b.spend, b.left, b.priced = b.spend+a.spend, b.left+a.left, b.priced+a.priced
				if b.spend > r.p.budget || b.left > allowed || b.priced+l.togo[a.to] > mostPriced {
					continue
				}
				if a.takes {
					purchases = append(purchases, purchase{l.link, b.last})
					b.last = int32(len(purchases) - 1)
				}
				moved = append(moved, b)
			}
			if len(moved) > 0 {
				merged = undominated(merged[:0], next[a.to], moved)
				next[a.to] = append(next[a.to][:0], merged...)
				passed += len(next[a.to])
			}
		}
		if passed > maxLabels || ctx.Err() != nil {
			return nil, false, false
		}
		labels, next = next, labels
	}
	if len(labels) == 0 || len(labels[0]) == 0 {
		return nil, false, true
	}
	for at := labels[0][len(labels[0])-1].last; at >= 0; at = purchases[at].before {
		plan = append(plan, purchases[at].link)
	}
	return plan, true, true
}

// undominated merges two lists of labels whose spend rises as their impact falls, into an empty one.
func undominated(merged, a, b []label) []label {
	for len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && (b[0].spend < a[0].spend || b[0].spend == a[0].spend && b[0].left < a[0].left) {
			a, b = b, a
		}
		if len(merged) == 0 || a[0].left < merged[len(merged)-1].left {
			merged = append(merged, a[0])
		}
		a = a[1:]
	}
	return merged
}
