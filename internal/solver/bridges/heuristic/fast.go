package heuristic

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
)

// Fast is the 2-approximation followed by a short local search.
func Fast(ctx context.Context, in *tree.Instance) tree.Solution {
	sorted := in.Sorted()
	solution, dual := Ascend(sorted.Instance, 1)
	if ctx.Err() == nil {
		solution.Links = improveAmongTight(ctx, sorted.Instance, solution.Links, dual)
	}
	if len(in.Links) <= FewLinks {
		solution.Links = Shake(sorted.Instance, solution.Links)
	}
	solution.Links = sorted.Lift(solution.Links)
	solution.Cost = in.Cost(solution.Links)
	return solution
}

// FewLinks is the most that are worth [Shake]. Among more, a plan is less a matter of luck.
const FewLinks = 5000

// Shake returns a plan that costs no more, in a few milliseconds. After [Improve], it puts a random link in place of
// one or two of the plan and completes that, which can also trade one link for several.
func Shake(in *tree.Instance, plan []tree.LinkID) []tree.LinkID {
	const shakesPerLink, work = 8, 20 * FewLinks
	if len(plan) == 0 {
		return plan
	}
	plan = Improve(context.Background(), in, plan, Schedule{Sweeps: 2})
	random, size := rand.New(rand.NewPCG(1, 1)), max(len(in.Links), int(in.Len())) // each shake passes over the tree
	for i := range min(shakesPerLink*len(in.Links), work/size) {
		next, added := slices.Clone(plan), tree.LinkID(random.IntN(len(in.Links)))
		for range 1 + i%2 {
			next[random.IntN(len(next))] = added
		}
		if next = Complete(in, next); in.Cost(next) <= in.Cost(plan) {
			plan = next
		}
	}
	return plan
}

// improveAmongTight is [Improve] among the links that a dual pays more than half of. It uses up the dual.
func improveAmongTight(ctx context.Context, in *tree.Instance, plan []tree.LinkID, dual Dual) []tree.LinkID {
	load, keep := dual.Edge, make([]bool, len(in.Links))
	tree.SumDown(in.Tree, load)
	for id := range in.Links {
		l := &in.Links[id]
		keep[id] = load[l.U]+load[l.V]-2*load[l.Top] > dual.Scale*l.Cost/2
	}
	inPlan := make([]bool, len(in.Links))
	for _, id := range plan {
		keep[id], inPlan[id] = true, true
	}
	tight := in.Restrict(nil, keep)
	var start []tree.LinkID
	for id, origin := range tight.Origin {
		if inPlan[origin] {
			start = append(start, tree.LinkID(id))
		}
	}
	return tight.Lift(Improve(ctx, tight.Instance, start, Schedule{Sweeps: 2}))
}
