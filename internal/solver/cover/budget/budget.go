// Package budget removes the most impact from a tree of bridges for a given cost.
// It minimises the impact that is left.
//
// At a fixed rate of money for impact, that is tree augmentation: each edge gets a
// waiver, a link over that edge alone at the price of its impact. So the solvers
// for bridges give bounds and plans, by sums over the tree, and no row lists the
// links across an edge. A search goes through these stages, until the bound allows:
//
//  1. presolve drops links, and merges edges (problem.go);
//  2. the rate is sought at which the plan just spends the budget (rate.go), first by
//     dual ascent and local search, where a fast run ends (fast.go), and then by the cut LP (lp.go);
//  3. the plans at rates on either side are mixed into one that fits (mix.go);
//  4. reduced costs rule out links and waivers. The rest mostly falls into small
//     parts, and dynamic programming settles it (diagram.go). If not, it starts again at 1;
//  5. package cover settles what no longer shrinks, with the budget as a row (branch.go).
//
// Candidates that are too many to list are priced first (pairs.go).
package budget

import (
	"context"
	"math"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/clock"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/cover"
)

// restartShare is the share of its size that a problem must shrink to for another round to pay.
const restartShare = 0.85

// Instance is a tree whose edges have an impact, and candidates between its nodes.
type Instance struct {
	Tree    *tree.Tree
	Impact  []int64            // for each edge; positive, and below 2^53 in all
	Sources []candidate.Source // one for each component

	Options    cover.Options // all but Enough
	NoPresolve bool
	Proof      *cover.Proof // may be nil; its failure n is that of the edge n+1

	list *list // kept from one budget to the next
}

// Result is a plan in which every link removes some impact that no other does.
type Result struct {
	Links         []cover.Column // with the Cost of their candidates
	Removed, Most int64          // Removed <= optimum <= Most
}

// solver is the state of one call of Solve.
type solver struct {
	*Instance
	budget, total int64

	plan        []candidate.Link
	left, bound int64   // the impact that the plan leaves, and that any does
	rate        float64 // where the next search for one starts

	enough func(Result) bool
	stop   context.CancelFunc
}

// Solve improves on the start, which must fit the budget, until the optimum is
// proved, enough returns true for a better result, or the context ends.
func (in *Instance) Solve(ctx context.Context, budget int64, start []cover.Column, enough func(Result) bool) Result {
	s := &solver{Instance: in, budget: budget, enough: enough}
	for _, impact := range in.Impact[1:] {
		s.total += impact
	}
	s.left = s.total
	if in.Proof == nil {
		s.run(ctx, start)
		return s.result()
	}
	// The checker has no rule for these stages, so they only supply the plan.
	stage, release := clock.Share(ctx, clock.BeforeProof)
	s.run(stage, start)
	release()
	s.prove(ctx)
	return s.result()
}

func (s *solver) run(ctx context.Context, start []cover.Column) {
	ctx, s.stop = context.WithCancel(ctx)
	defer s.stop()
	s.offer(cover.Candidates(start))
	if len(s.Sources) == 1 && s.Sources[0].AnyPairAtCostOne() {
		pairs, most := s.pairLeaves(s.budget)
		s.offer(pairs)
		s.raiseBound(s.total - most)
	}
	if s.bound >= s.left {
		return
	}
	if s.list == nil {
		s.list = s.newList(ctx)
	}
	p := s.whole()
	s.raiseBound(p.lost)
	s.startGreedily(p)
	if s.list.complete {
		s.search(ctx, p)
	} else {
		s.raiseBound(p.boundAtLeaves())
		s.searchPairs(ctx)
	}
}

// search looks for the best plan of a problem, and raises the bound as far as the problem allows.
func (s *solver) search(ctx context.Context, p *problem) {
	for first := true; ; first = false {
		if p = s.presolve(ctx, p); s.settles(p) {
			return
		}
		r := s.relax(p)
		if first {
			r.ascend(ctx)
			r.searchLocally(ctx)
		}
		if s.Options.Fast || ctx.Err() != nil {
			return
		}
		r.optimise(ctx, farStep)
		r.tighten(ctx)
		if ctx.Err() != nil || r.isClosed() {
			return
		}
		rest := s.presolve(ctx, r.withinGap())
		if s.settles(rest) || s.enumerate(ctx, rest) {
			return
		}
		if s.NoPresolve || float64(rest.size()) > restartShare*float64(p.size()) {
			s.branch(ctx, p, r.hints(), 0)
			return
		}
		p = rest
	}
}

// settles reports whether a problem leaves no choice that could beat the plan, and if so draws the conclusions.
func (s *solver) settles(p *problem) bool {
	switch {
	case p.budget < 0 || p.lost >= s.left:
	case len(p.Links) == 0:
		s.offer(p.bought)
	default:
		return false
	}
	s.raiseBound(p.outside)
	return true
}

// whole returns the problem of the listed links that fit the budget.
func (s *solver) whole() *problem {
	p := &problem{Instance: s.list.Instance, impact: s.Impact, budget: s.budget, outside: math.MaxInt64}
	return p.affordable().withoutLost()
}

// offer keeps a plan, without its idle links, if it fits the budget and is the best so far.
func (s *solver) offer(plan []candidate.Link) {
	in := &tree.Instance{Tree: s.Tree, Links: make([]tree.Link, len(plan))}
	for i, l := range plan {
		in.Links[i] = s.Tree.NewLink(tree.Node(l.U), tree.Node(l.V), l.Cost, 0)
	}
	left := leftBy(in, in.All(), s.Impact)
	if left >= s.left {
		return
	}
	needed := heuristic.Prune(in, in.All())
	if in.Cost(needed) > s.budget {
		return
	}
	s.plan, s.left = make([]candidate.Link, len(needed)), left
	for i, id := range needed {
		s.plan[i] = plan[id]
	}
	s.report()
}

// leftBy returns the impact of the edges that none of some links covers.
func leftBy(in *tree.Instance, links []tree.LinkID, impact []int64) (left int64) {
	for edge, count := range in.Coverage(links) {
		if edge > 0 && count == 0 {
			left = min(left+impact[edge], maxImpact)
		}
	}
	return left
}

// raiseBound notes that no plan better than the best leaves less than bound.
func (s *solver) raiseBound(bound int64) {
	if bound = min(bound, s.left); bound > s.bound {
		s.bound = bound
		s.report()
	}
}

func (s *solver) report() {
	if s.enough(s.result()) || s.bound >= s.left {
		s.stop()
	}
}

func (s *solver) result() Result {
	return Result{cover.ColumnsOf(s.plan), s.total - s.left, s.total - s.bound}
}
