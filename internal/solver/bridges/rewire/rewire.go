// Package rewire is the algorithm of Grandoni, Kalaitzis and Zenklusen, "Improved
// Approximation for Tree Augmentation: Saving by Rewiring" (STOC 2018). Numbers of
// lemmas and equations are the paper's; docs/paper.md maps them to the code.
//
//	cut LP ─► decompose ─► k-wide pieces ─► cover the cores ─► drop redundant links
//	   ▲                     │      ▲
//	   └── a violated row ───┤      │
//	                         ▼      │ the cheaper
//	              k-wide LP ─┬─► choose local solutions, rewire
//	                         └─► split in-links, round losslessly
//
// The factor 1.458 would need a k in the hundreds of millions to hold in advance.
// So a run starts with a small k, checks its plan against a bound that is computed
// in integers, and doubles k until that bound proves the factor.
package rewire

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/presolve"
)

// Solve returns a cover that costs at most 1.458 times its bound if all links cost
// the same, and 1.499 times if not. The number of threads does not change it. If ctx
// ends first, or the stats say that an LP was left unsolved, the factor may be up to 2.
func Solve(ctx context.Context, in *tree.Instance, options Options) (tree.Solution, Stats, error) {
	if options.Width < 0 {
		return tree.Solution{}, Stats{}, fmt.Errorf("rewire: the width is %d; use 1 or more", options.Width)
	}
	if uncovered := in.Uncovered(in.All()); uncovered != tree.None {
		return tree.Solution{}, Stats{}, fmt.Errorf("rewire: no link covers edge %d", uncovered)
	}
	options.Width = cmp.Or(options.Width, DefaultWidth)
	if options.NoPresolve || options.AsWritten || in.Len() < presolveNodes {
		return solveWithAllLinks(ctx, in, options)
	}
	useful := withoutNeedlessLinks(ctx, in)
	solution, stats, err := solveWithAllLinks(ctx, useful.Instance, options)
	solution.Links = useful.Lift(solution.Links)
	return solution, stats, err
}

// presolveNodes is the size from which the cut LP is slow with every link in it.
const presolveNodes = 20_000

// withoutNeedlessLinks drops links that some optimal cover does without. The tree
// stays whole and no link is bought, so all the paper's steps have their work left.
func withoutNeedlessLinks(ctx context.Context, in *tree.Instance) *tree.Sub {
	reduced, keep := presolve.Reduce(ctx, &tree.Sub{Instance: in}, nil), make([]bool, len(in.Links))
	for _, id := range slices.Concat(reduced.Bought, reduced.Lift(reduced.All())) {
		keep[id] = true
	}
	return in.Restrict(nil, keep)
}

func solveWithAllLinks(ctx context.Context, in *tree.Instance, options Options) (tree.Solution, Stats, error) {
	in, divisor := inLowestTerms(in)
	r := newReduction(in, options)
	if err := r.findPlan(ctx); err != nil {
		return tree.Solution{}, Stats{}, err
	}
	stats := r.stats()
	stats.scale(divisor)
	if options.Trace {
		stats.Trace = &Trace{r, divisor}
	}
	return tree.Solution{Links: r.best.Links, Cost: r.best.Cost * divisor, Bound: r.bound * divisor}, stats, nil
}

// inLowestTerms divides the costs by their greatest common divisor, so that equal
// costs become 1 and bounds round up as far as they can.
func inLowestTerms(in *tree.Instance) (*tree.Instance, int64) {
	divisor := in.Grain()
	if divisor == 1 {
		return in, 1
	}
	lowest := &tree.Instance{Tree: in.Tree, Links: slices.Clone(in.Links), Labels: in.Labels}
	for i := range lowest.Links {
		lowest.Links[i].Cost /= divisor
	}
	return lowest, divisor
}
