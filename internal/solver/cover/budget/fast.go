package budget

import (
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/clock"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/oddcut"
)

const (
	// Ascents are tried at up to maxAscents rates, each ascentStep times the last.
	maxAscents, ascentStep = 5, 1.4
	// wellCovered is the number of covers from which an edge is left out of a local search, which keeps the paths short.
	wellCovered = 6
	// longPath is the length above which a link is tried only in some sweeps, so that each costs about the same.
	longPath = 64
	// sweepsPerRate and maxSweeps limit a local search.
	sweepsPerRate, maxSweeps = 2, 12
)

// ascend finds a bound by dual ascent, at ever higher rates while that raises it.
// It finds one even if the time is just up.
func (r *relaxation) ascend(ctx context.Context) {
	graced, release := clock.Grace(ctx)
	defer release()
	rate := r.rate
	for range maxAscents {
		r.ascendAt(graced, rate)
		if r.best.rate != rate || ctx.Err() != nil {
			return
		}
		rate *= ascentStep
	}
}

func (r *relaxation) ascendAt(ctx context.Context, rate float64) {
	r.setRate(rate)
	_, dual := heuristic.AscendWithin(ctx, r.priced, 2)
	d := &oddcut.Duals{Scale: dual.Scale, Value: dual.Total(), Reduced: make([]int64, len(r.priced.Links))}
	rows, load := make([]oddcut.Row, r.p.Len()), slices.Clone(dual.Edge)
	for edge, times := range dual.Edge {
		if times > 0 {
			rows[edge] = oddcut.Row{Edge: tree.Node(edge), Need: 1}
			d.Multiples = append(d.Multiples, oddcut.Multiple{Row: &rows[edge], Times: times})
		}
	}
	tree.SumDown(r.p.Tree, load)
	for id, l := range r.priced.Links {
		d.Reduced[id] = d.Scale*l.Cost - load[l.U] - load[l.V] + 2*load[l.Top]
	}
	r.note(d, rate)
}

// searchLocally seeks the rate by local search from a greedy plan, and offers a plan.
func (r *relaxation) searchLocally(ctx context.Context) {
	if ctx.Err() != nil {
		return
	}
	x := newExchange(r.p, r.total, r.spend(r.p, nil, r.p.All()))
	r.points = nil
	r.seek(ctx, 1.15, 0.03, func(ctx context.Context, rate float64) *point {
		if x.sweeps >= maxSweeps {
			return nil
		}
		for range sweepsPerRate {
			x.sweep(ctx, rate)
		}
		plan := x.Lift(slices.DeleteFunc(x.All(), func(id tree.LinkID) bool { return !x.has[id] }))
		return &point{rate: rate, spend: float64(r.p.Cost(plan)), left: float64(leftBy(r.p.Instance, plan, r.p.impact)), plan: plan}
	})
	r.mix(ctx, 0)
}

// exchange is a local search for the least cost plus rate times impact. Its one move
// adds a link, and drops those that are then no longer worth their cost.
type exchange struct {
	*tree.Sub
	cells  []cell
	has    []bool  // by link
	owned  []int64 // by link: the impact that it alone covers
	shared []int64 // by link: how much of that the link on trial covers
	sweeps int

	touched []tree.LinkID
}

// cell is an edge under the present plan.
type cell struct {
	impact int64
	covers int32
	owner  tree.LinkID // the xor of its covers, and so the cover if there is one only
}

// newExchange starts from a plan. No impact counts for more than most.
func newExchange(p *problem, most int64, plan []tree.LinkID) *exchange {
	keep, planned := make([]bool, p.Len()), make([]bool, len(p.Links))
	for edge, count := range p.Coverage(plan) {
		keep[edge] = count < wellCovered
	}
	sub := p.Restrict(keep, nil)
	x := &exchange{Sub: sub, cells: make([]cell, sub.Len()), has: make([]bool, len(sub.Links))}
	x.owned, x.shared = make([]int64, len(sub.Links)), make([]int64, len(sub.Links))
	for v, edge := range sub.Edges {
		x.cells[v].impact = min(p.impact[edge], most)
	}
	for _, id := range plan {
		planned[id] = true
	}
	for id, origin := range sub.Origin {
		if planned[origin] {
			x.flip(tree.LinkID(id), 0)
		}
	}
	return x
}

func (x *exchange) sweep(ctx context.Context, rate float64) {
	x.sweeps++
	for i, l := range x.Links {
		switch id := tree.LinkID(i); {
		case i%1024 == 0 && ctx.Err() != nil:
			return
		case x.has[id]:
			if x.excess(id, rate) > 0 {
				x.flip(id, rate)
			}
		case (i+x.sweeps)%int(1+x.PathLen(l)/longPath) == 0 && x.promise(l, rate) > 0:
			x.try(id, rate)
		}
	}
}

// excess returns how much more a link of the plan costs than it is worth.
func (x *exchange) excess(id tree.LinkID, rate float64) float64 {
	return float64(x.Links[id].Cost) - rate*float64(x.owned[id]-x.shared[id])
}

// promise returns the most that adding a link can save, and lists the links that it takes impact from.
func (x *exchange) promise(l tree.Link, rate float64) float64 {
	x.touched = x.touched[:0]
	var gain int64
	for edge := range x.Path(l) {
		if c := &x.cells[edge]; c.covers == 0 {
			gain += c.impact
		} else if c.covers == 1 && c.impact > 0 {
			if x.shared[c.owner] == 0 {
				x.touched = append(x.touched, c.owner)
			}
			x.shared[c.owner] += c.impact
		}
	}
	saving := rate*float64(gain) - float64(l.Cost)
	for _, id := range x.touched {
		saving, x.shared[id] = saving+max(0, x.excess(id, rate)), 0
	}
	return saving
}

// try makes the move. Two of the links to drop may rely on each other, and if it then saves nothing it is undone.
func (x *exchange) try(id tree.LinkID, rate float64) {
	saving, dropped := x.flip(id, rate), x.touched[:0]
	for _, other := range x.touched {
		if x.excess(other, rate) > 0 {
			saving, dropped = saving+x.flip(other, rate), append(dropped, other)
		}
	}
	if saving <= 0 {
		for _, other := range append(dropped, id) {
			x.flip(other, rate)
		}
	}
}

// flip adds or drops a link, and returns what that saves.
func (x *exchange) flip(id tree.LinkID, rate float64) (saving float64) {
	if x.has[id] {
		saving = x.excess(id, rate)
	}
	x.has[id] = !x.has[id]
	for edge := range x.Path(x.Links[id]) {
		c := &x.cells[edge]
		if c.covers == 1 {
			x.owned[c.owner] -= c.impact
		}
		c.owner ^= id
		if x.has[id] {
			c.covers++
		} else {
			c.covers--
		}
		if c.covers == 1 {
			x.owned[c.owner] += c.impact
		}
	}
	if x.has[id] {
		saving = -x.excess(id, rate)
	}
	return saving
}
