package budget

import (
	"context"
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/oddcut"
	"github.com/bridgeless/bridgeless/internal/solver/lp"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

const (
	// Cuts add up at most cutSize rows.
	cutSize = 100
	// A round of cuts must close stallShare of the gap for another to follow at the same rate.
	stallShare = 0.01
	// A search for the rate must leave no more than passShare of the gap for another to follow.
	passShare = 0.8
	// The first step of such a search, from the rate of a local search and from the LP's own.
	farStep, nearStep = 1.05, 1.005
)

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

// optimise seeks the rate by the cut LP, and offers a plan.
func (r *relaxation) optimise(ctx context.Context, step float64) {
	if r.lp == nil {
		r.startLP(ctx, r.rate)
	}
	pivots, work := r.lp.Pivots(), r.lp.Work()
	r.points = nil
	r.seek(ctx, step, 0, r.solveAt)
	r.Options.Stats.Add(r.lp.Pivots()-pivots, r.lp.Work()-work)
	r.mix(ctx, 0)
}

// tighten searches windows, and optimises again for as long as that closes the gap:
// cuts that did not pay beside a wide gap may do so beside a narrow one.
func (r *relaxation) tighten(ctx context.Context) {
	for before := math.Inf(1); ctx.Err() == nil && !r.isClosed(); r.optimise(ctx, nearStep) {
		r.searchWindows(ctx)
		gap := r.gap()
		mayCut := len(r.points) > 0 && slices.ContainsFunc(r.around(0), (*point).isFractional)
		if !mayCut || gap > passShare*before || ctx.Err() != nil || r.isClosed() {
			return
		}
		before = gap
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
		gomory = r.lp.GomoryRound(cutSize)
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
