package exact

import (
	"context"
	"maps"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/oddcut"
	"github.com/bridgeless/bridgeless/internal/solver/lp"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

const (
	// restartShare is the share of its links that a node may have left free for it
	// to be presolved, split and solved as an instance of its own. The root does so
	// sooner, as that happens once.
	restartShare, rootRestartShare = 0.15, 0.6
	// Every cutEvery levels, a node adds odd cuts of up to nodeCutSize rows.
	cutEvery, nodeCutSize = 4, 50
	// minPooledViolation is how far a cut must be violated to come back from the pool.
	minPooledViolation = 0.1
)

// nodeLP is the [search.Relaxation] of a part. Its columns are the links.
type nodeLP struct {
	*oddcut.Relaxation
	part          *part
	recorder      recorder
	optimal       bool  // the last solve reached an optimum
	nestedWork    int64 // of its restarts
	restartedRoot bool
}

// branchAndCut takes over from the root's relaxation.
func (p *part) branchAndCut(t *search.Thread) {
	s := search.Search{
		Incumbent: p, Root: p.root, Bound: p.bound, MinEpoch: int64(2000 * p.in.Len()),
		Branching: search.Branching{Reliability: 1, Lookahead: 4, ProbeIterations: 10},
		Random:    p.random, Proof: p.proof, Stats: p.Stats,
	}
	if p.quick {
		s.MaxWork = 2*p.root.Work() + search.FirstEpoch
	} else {
		s.Heuristics, s.Late = p.heuristics(), p.weighting()
	}
	s.Run(p.ctx, t)
}

func (r *nodeLP) Clone() search.Relaxation {
	clone := &nodeLP{Relaxation: r.Relaxation.Clone(), part: r.part, recorder: r.recorder}
	clone.recorder.cuts = maps.Clone(r.recorder.cuts)
	r.part.clones = append(r.part.clones, clone)
	return clone
}

func (r *nodeLP) Cost(link int32) int64 { return r.part.in.Links[link].Cost }

func (r *nodeLP) Work() int64 { return r.Relaxation.Work() + r.nestedWork }

func (r *nodeLP) Solve(ctx context.Context, upperBound int64) lp.Status {
	status := r.SolveBelow(ctx, upperBound)
	r.optimal = status == lp.Optimal
	return status
}

func (r *nodeLP) Fractional() (columns []int32) {
	if !r.optimal {
		return nil
	}
	for _, link := range fractional(r.Relaxation) {
		columns = append(columns, int32(link))
	}
	return columns
}

func (r *nodeLP) Evaluate(ctx context.Context, w *search.Worker, n *search.Node, status lp.Status) search.Outcome {
	in := r.part.in
	if status == lp.Optimal && n.Depth > 0 && n.Depth%cutEvery == 0 {
		r.RetireIdleRows()
		r.AddOddCuts(nodeCutSize)
		r.AddPooledCuts(minPooledViolation)
		status = r.Solve(ctx, w.UpperBound())
	}
	if status == lp.Infeasible {
		if edge := in.Uncovered(r.linksIn(search.Free, search.Forced)); edge != tree.None {
			w.Proof.Edges("bare", in, edge)
			return search.Closed
		}
	}
	if status == lp.Optimal && len(fractional(r.Relaxation)) == 0 {
		r.offer(w, heuristic.Complete(in, taken(r.Relaxation)))
	}
	if duals := r.Duals(); status != lp.Infeasible && duals.Value > 0 {
		r.recorder.bound(&w.Proof, duals)
		n.Bound = max(n.Bound, duals.Bound())
		if n.Bound >= w.UpperBound() {
			return search.Closed
		}
		r.banByReducedCost(w, duals)
	}
	share := restartShare
	if n.Depth == 0 {
		share = rootRestartShare
	}
	switch {
	case status == lp.Stopped:
		return search.Unfinished
	case float64(w.FreeColumns()) <= share*float64(len(in.Links)):
		return r.restart(w, n)
	default:
		return search.Branch
	}
}

func (r *nodeLP) offer(w *search.Worker, plan []tree.LinkID) {
	w.Offer(r.part.in.Cost(plan), func() { r.part.offer(plan) })
}

func (r *nodeLP) linksIn(states ...search.State) []tree.LinkID {
	return slices.DeleteFunc(r.part.in.All(), func(link tree.LinkID) bool {
		return !slices.Contains(states, r.State(int32(link)))
	})
}

// banByReducedCost bans the links that no plan below the upper bound can use.
func (r *nodeLP) banByReducedCost(w *search.Worker, duals *oddcut.Duals) {
	var banned []tree.LinkID
	threshold, x := duals.FixingThreshold(w.UpperBound()), r.X()
	for link, reduced := range duals.Reduced {
		if reduced >= threshold && r.State(int32(link)) == search.Free && x[link] <= search.IntegralityTolerance {
			banned = append(banned, tree.LinkID(link))
			w.Fix(int32(link), search.Banned)
		}
	}
	w.Proof.Links("ban", r.part.in, banned...)
}

// restart solves what a node leaves free as a job of its own.
func (r *nodeLP) restart(w *search.Worker, n *search.Node) search.Outcome {
	p, forced := r.part, r.linksIn(search.Forced)
	uncovered, free := make([]bool, p.in.Len()), make([]bool, len(p.in.Links))
	for link := range free {
		free[link] = r.State(int32(link)) == search.Free
	}
	for edge, count := range p.in.Coverage(forced) {
		uncovered[edge] = count == 0
	}
	rest, paid := p.in.Restrict(uncovered, free), p.in.Cost(forced)
	if edge := rest.Uncovered(rest.All()); edge != tree.None {
		w.Proof.Edges("bare", rest.Instance, edge)
		return search.Closed
	}

	j := p.nested(w.UpperBound()-paid, false, &r.nestedWork)
	j.log = w.Proof.Log
	// The root's job stands for the whole part, so it may use the part's gap. If
	// the part is not within its gap afterwards, the root comes again without one.
	if n.Depth == 0 && !r.restartedRoot {
		r.restartedRoot = true
		j.gap, j.settled = p.gap, p.settled
		j.report = func(cost, bound int64) {
			p.report(min(p.cost, cost), max(p.bound, min(bound, cost, w.UpperBound())))
		}
	}
	j.log.Line("solve")
	solution := p.solver.solve(w.Thread, rest, j)
	r.offer(w, heuristic.Prune(p.in, append(forced, solution.Links...)))
	n.Bound = max(n.Bound, paid+solution.Bound)
	if n.Bound < w.UpperBound() {
		return search.Unfinished
	}
	return search.Closed
}
