package engine

import (
	"context"
	"slices"
	"time"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/check"
	"github.com/bridgeless/bridgeless/internal/clock"
	"github.com/bridgeless/bridgeless/internal/goal"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/allpairs"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/exact"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/rewire"
	"github.com/bridgeless/bridgeless/internal/solver/search/prooflog"
)

// RewireRun is what the paper's method did. With a trace, it leads from the tree back to the network.
type RewireRun struct {
	rewire.Stats
	Nodes  []int32                 // a node of the network for each of the tree; nil if the tree is not of bridges
	LinkID func(label int32) int64 // of the candidate that a link of the tree stands for
}

// Coverable returns the instance of covering all the bridges that the goal minds
// and these candidates can. Unless the goal is partial, they must cover all.
func Coverable(p check.Problem, candidates []candidate.Link) (*goal.Reduction, error) {
	return coverable(p, func(visits []int32) *goal.Reduction { return p.Reduce(visits, candidates) })
}

func coverable(p check.Problem, reduce func(visits []int32) *goal.Reduction) (*goal.Reduction, error) {
	r := reduce(p.Weak)
	covered, uncovered := r.Coverable()
	if len(uncovered) > 0 && p.Partial {
		return reduce(covered), nil
	}
	return r, infeasible(p.Survey, p.BridgeFailures(uncovered))
}

// coverListed covers the bridges with listed candidates.
func (t *task) coverListed(ctx context.Context) (*Result, error) {
	list, listed := t.Candidates.(*candidate.List)
	if !listed {
		all, _ := t.Candidates.All(0)
		list = candidate.NewList(all)
	}
	r, err := coverable(t.Problem, func(visits []int32) *goal.Reduction {
		if t.Method == Rewire { // the order breaks its ties, and a run that is cited should repeat
			return t.Reduce(visits, list.Slice())
		}
		return t.ReduceSorted(visits, list)
	})
	if err != nil {
		return nil, err
	}
	ctx, release := clock.Reserve(ctx, time.Duration(r.Len())*clock.FinishPerBridge)
	defer release()
	var members []int32
	if t.Trace {
		members = r.Members()
	}
	found, stats, err := t.coverSub(ctx, r.ByLabel(), t.Gap, t.proof, t.report)
	if t.Trace {
		stats.Nodes, stats.LinkID = members, func(label int32) int64 { return list.At(int(label)).ID }
	}
	result := &Result{Links: make([]candidate.Link, len(found.Links)), Bound: found.Bound, Rewire: stats}
	for i, position := range found.Links {
		result.Links[i] = list.At(int(position))
	}
	return result, err
}

// coverByPricing covers the bridges with unlisted candidates that have costs.
func (t *task) coverByPricing(ctx context.Context) (*Result, error) {
	spanning := t.Sufficient()
	r, err := Coverable(t.Problem, spanning)
	if err != nil {
		return nil, err
	}
	for i, l := range spanning {
		spanning[i].U, spanning[i].V = r.Image(l.U), r.Image(l.V)
	}
	result, method := &Result{}, allpairs.Method{Effort: allpairs.ToTheEnd, Gap: t.Gap, Progress: t.report}
	method.Proof, method.Bridges = t.proof, r.Labels
	switch t.Method {
	case Fast:
		method.Effort = allpairs.ByAscent
	case Rewire:
		method.Effort = allpairs.ByLP
	}
	method.Solve = func(
		ctx context.Context, in *tree.Instance, gap float64, proof *prooflog.Log, progress allpairs.Progress,
	) (found tree.Solution, err error) {
		found, result.Rewire, err = t.coverTree(ctx, in, gap, proof, progress)
		return found, err
	}
	sources := candidate.Contract(t.SourcesByPart(), r.Image, 1)
	ctx, release := clock.Reserve(ctx, time.Duration(r.Len())*clock.FinishPerBridge)
	defer release()
	result.Links, result.Bound, err = allpairs.Cheapest(ctx, r.Tree, sources, spanning, method)
	if r := result.Rewire; r != nil { // its LPs had only the pairs that pricing listed
		r.LP.CutOptimal, r.LP.OddCutOptimal, r.LP.WideOptimal = false, false, false
	}
	return result, err
}

// coverTree covers an instance by the method of the options. The links are ascending.
func (t *task) coverTree(
	ctx context.Context, in *tree.Instance, gap float64, proof *prooflog.Log, progress func(cost, bound int64),
) (tree.Solution, *RewireRun, error) {
	if t.Method == Rewire {
		return t.coverSub(ctx, &tree.Sub{Instance: in}, gap, proof, progress)
	}
	return t.coverSub(ctx, in.Sorted(), gap, proof, progress)
}

// coverSub is coverTree for an instance that it may use up. The links are those of the larger instance.
func (t *task) coverSub(
	ctx context.Context, sub *tree.Sub, gap float64, proof *prooflog.Log, progress func(cost, bound int64),
) (found tree.Solution, stats *RewireRun, err error) {
	paper := rewire.Options{
		Width: t.Width, Randomized: t.Randomized, Seed: t.Seed, Threads: t.Threads, NoPresolve: t.NoPresolve,
		AsWritten: t.AsWritten, Trace: t.Trace,
	}
	switch t.Method {
	case Fast:
		found = heuristic.Fast(ctx, sub.Instance)
		found.Links = sub.Lift(found.Links)
	case Rewire:
		stats = new(RewireRun)
		found, stats.Stats, err = rewire.Solve(ctx, sub.Instance, paper)
		found.Links = sub.Lift(found.Links)
	default:
		found = exact.SolveSub(ctx, sub, exact.Options{
			Gap: gap, Threads: t.Threads, Seed: t.Seed, NoPresolve: t.NoPresolve,
			Progress: progress, Proof: proof, Stats: t.stats,
			Approximate: func(ctx context.Context, part *tree.Instance) tree.Solution {
				if solution, _, err := rewire.Solve(ctx, part, paper); err == nil {
					return solution
				}
				return heuristic.TwoApprox(part) // the search only takes what improves on its own
			},
		})
	}
	slices.Sort(found.Links)
	found.Links = slices.Compact(found.Links)
	return found, stats, err
}
