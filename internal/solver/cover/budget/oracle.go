package budget

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/internal/clock"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/oddcut"
	"github.com/bridgeless/bridgeless/internal/solver/lp"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

const (
	// Cuts add up at most cutSize rows. Gomory cuts are looked for with gomoryWork a row.
	cutSize, gomoryWork = 100, 1000
	// A round of cuts must close stallShare of the gap for another to follow at the same rate.
	stallShare = 0.01
	// furtherAscents limits those that only seek a better bound.
	furtherAscents = 4
)

// ascend seeks the rate by dual ascent, and offers a plan.
func (r *relaxation) ascend(ctx context.Context) {
	r.points = nil
	r.seek(ctx, 1.3, 0.05, r.ascendAt)
	r.mix(ctx, 0)
	// An ascent falls short of its cover, and less so where waivers are dearer.
	highest := slices.MaxFunc(r.points, func(a, b *point) int { return cmp.Compare(a.rate, b.rate) }).rate
	for steps := 0; r.best.rate == highest && steps < furtherAscents && ctx.Err() == nil; steps++ {
		highest *= 1.4
		r.ascendAt(ctx, highest)
	}
	r.rate = math.Sqrt(r.rate * r.best.rate)
}

// ascendAt finds a cover and a bound at a rate. The first does so even if the time is just up.
func (r *relaxation) ascendAt(ctx context.Context, rate float64) *point {
	graced, release := clock.Grace(ctx)
	defer release()
	r.setRate(rate)
	cover, dual := heuristic.AscendWithin(graced, r.priced, 2)
	r.note(dualsOf(r.priced, dual), rate)
	if r.Options.Fast {
		cover.Links = heuristic.Improve(ctx, r.priced, cover.Links, heuristic.Schedule{Sweeps: 2, Seed: r.Options.Seed})
	}
	at := &point{rate: rate, plan: r.linksOf(cover.Links)}
	for _, id := range cover.Links {
		r.count(at, id, 1)
	}
	return at
}

// dualsOf returns an ascent's dual as those of the LP.
func dualsOf(in *tree.Instance, dual heuristic.Dual) *oddcut.Duals {
	d := &oddcut.Duals{Scale: dual.Scale, Value: dual.Total(), Reduced: make([]int64, len(in.Links))}
	rows, load := make([]oddcut.Row, in.Len()), slices.Clone(dual.Edge)
	for edge, times := range dual.Edge {
		if times > 0 {
			rows[edge] = oddcut.Row{Edge: tree.Node(edge), Need: 1}
			d.Multiples = append(d.Multiples, oddcut.Multiple{Row: &rows[edge], Times: times})
		}
	}
	tree.SumDown(in.Tree, load)
	for id, l := range in.Links {
		d.Reduced[id] = d.Scale*l.Cost - load[l.U] - load[l.V] + 2*load[l.Top]
	}
	return d
}

// count adds an amount of a priced link to a point.
func (r *relaxation) count(at *point, link tree.LinkID, amount float64) {
	if int(link) < r.waivers() {
		at.left += amount * r.stake(int(link)+1)
	} else {
		at.spend += amount * float64(r.p.Links[int(link)-r.waivers()].Cost)
	}
}

// linksOf returns the problem's own among some priced links.
func (r *relaxation) linksOf(priced []tree.LinkID) (links []tree.LinkID) {
	for _, id := range priced {
		if int(id) >= r.waivers() {
			links = append(links, id-tree.LinkID(r.waivers()))
		}
	}
	return links
}

// optimise seeks the rate by the cut LP, and offers plans.
func (r *relaxation) optimise(ctx context.Context) {
	if r.lp == nil {
		r.startLP(ctx, r.rate)
	}
	pivots, work := r.lp.Pivots(), r.lp.Work()
	r.points = nil
	r.seek(ctx, 1.05, 0, r.solveAt)
	r.Options.Stats.Add(r.lp.Pivots()-pivots, r.lp.Work()-work)
	for _, window := range []int{0, 40, 160} {
		if !r.isClosed() && (window == 0 || ctx.Err() == nil) {
			r.mix(ctx, window)
		}
	}
}

func (r *relaxation) startLP(ctx context.Context, rate float64) {
	r.setRate(rate)
	cover, dual := heuristic.AscendWithin(ctx, r.priced, 2)
	r.lp, r.rate = oddcut.NewRelaxationFrom(r.priced, cover.Links, dual), rate
	r.lp.SolveLocally()
}

// solveAt solves the LP at a rate, with cuts for as long as they pay. They hold at every rate.
func (r *relaxation) solveAt(ctx context.Context, rate float64) *point {
	r.setRate(rate)
	r.lp.Reprice()
	for round, before := 0, math.Inf(-1); ; round++ {
		status := r.lp.Solve(ctx)
		r.note(r.lp.Duals(), rate)
		if status != lp.Optimal {
			return nil
		}
		objective := r.lp.Objective()
		gap := float64(r.unit)*(float64(r.p.budget)+rate*float64(r.left-r.p.lost)) - objective
		if r.isClosed() || objective-before < stallShare*gap || !r.cut(round) {
			return r.pointOfLP(ctx, rate)
		}
		before = objective
	}
}

// cut adds cuts that the last solution violates, and reports whether there are any.
func (r *relaxation) cut(round int) bool {
	var gomory []*oddcut.Row
	if round > 0 { // odd cuts are cheaper, and plenty at first
		gomory = r.lp.GomoryCuts(cutSize, int64(gomoryWork*r.lp.Rows()))
		gomory = gomory[:min(len(gomory), 10+r.lp.Rows()/20)]
	}
	r.lp.RetireIdleRows()
	r.lp.AddCuts(gomory)
	return len(gomory)+r.lp.AddOddCuts(cutSize) > 0
}

func (r *relaxation) pointOfLP(ctx context.Context, rate float64) *point {
	at, x := &point{rate: rate}, r.lp.X()
	var whole, fractional []tree.LinkID
	for _, id := range r.lp.Core() {
		if x[id] > 1-search.IntegralityTolerance {
			whole = append(whole, id)
			r.count(at, id, 1)
		} else if x[id] > search.IntegralityTolerance {
			fractional = append(fractional, id)
			r.count(at, id, x[id])
		}
	}
	if len(fractional) > 0 {
		rest := r.priced.Bare(whole)
		whole = heuristic.Prune(r.priced, append(whole, rest.Lift(heuristic.Fast(ctx, rest.Instance).Links)...))
	}
	at.plan, at.support = r.linksOf(whole), r.linksOf(fractional)
	return at
}
