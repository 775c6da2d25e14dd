package heuristic

import (
	"context"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
)

// Fast is the 2-approximation followed by a short local search.
func Fast(ctx context.Context, in *tree.Instance) tree.Solution {
	sorted := in.Sorted()
	solution, dual := Ascend(sorted.Instance, 1)
	if ctx.Err() == nil {
		solution.Links = improveAmongTight(ctx, sorted.Instance, solution.Links, dual)
	}
	solution.Links = sorted.Lift(solution.Links)
	solution.Cost = in.Cost(solution.Links)
	return solution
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
