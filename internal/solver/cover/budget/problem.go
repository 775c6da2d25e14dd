package budget

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/presolve"
)

const (
	// maxImpact is more than any plan leaves. Sums of impacts stop there.
	maxImpact = 1 << 53
	// Presolve goes on while a round removes one part in worthwhile.
	worthwhile = 30
)

// problem is what remains of an instance after some decisions. It never changes.
//
// Only plans that beat the best one matter. So an edge must be covered if its
// impact alone would make a plan no better, and raising its impact is how to demand that.
type problem struct {
	*tree.Instance // the Label of a link is its position in the list
	impact         []int64
	budget         int64 // that is left; below 0 if the decisions overspend

	bought  []candidate.Link
	lost    int64 // the impact that every plan of the problem leaves besides
	outside int64 // a better plan that the decisions rule out may leave as little as this; 0 if nothing is known
}

func (p *problem) size() int { return int(p.Len()) + len(p.Links) }

// restrict is [tree.Instance.Restrict].
func (p *problem) restrict(keepEdge, keepLink []bool) *problem {
	sub, rest := p.Restrict(keepEdge, keepLink), *p
	rest.Instance, rest.impact = sub.Instance, make([]int64, sub.Len())
	for v, edge := range sub.Edges {
		rest.impact[v] = p.impact[edge]
	}
	return &rest
}

// affordable drops the links that cost more than the budget.
func (p *problem) affordable() *problem {
	keep, rest := make([]bool, len(p.Links)), *p
	for id, l := range p.Links {
		keep[id] = l.Cost <= p.budget
	}
	if slices.Contains(keep, false) {
		rest.Instance = p.Restrict(nil, keep).Instance
	}
	return &rest
}

// withoutLost moves the impact of the edges without a cover to lost, and keeps the tree.
func (p *problem) withoutLost() *problem {
	rest := *p
	rest.impact = slices.Clone(p.impact)
	for edge, count := range p.CoverageOfAll() {
		if edge > 0 && count == 0 {
			rest.lost, rest.impact[edge] = min(rest.lost+p.impact[edge], maxImpact), 0
		}
	}
	return &rest
}

// buy returns the problem that some links leave, of the marked links and without the edges that have no impact.
func (s *solver) buy(p *problem, links []tree.LinkID, keepLink []bool) *problem {
	open := make([]bool, p.Len())
	for edge, count := range p.Coverage(links) {
		open[edge] = count == 0 && p.impact[edge] > 0
	}
	rest := p.restrict(open, keepLink)
	rest.bought, rest.budget = s.planOf(p, links), p.budget-p.Cost(links)
	return rest
}

// planOf returns the links that a problem has bought, and some of its own.
func (s *solver) planOf(p *problem, links []tree.LinkID) []candidate.Link {
	plan := slices.Grow(slices.Clone(p.bought), len(links))
	for _, id := range links {
		plan = append(plan, s.list.candidates[p.Links[id].Label])
	}
	return plan
}

// presolve returns a smaller problem with as good a plan, if that beats the best one.
func (s *solver) presolve(ctx context.Context, p *problem) *problem {
	for !s.NoPresolve && ctx.Err() == nil {
		before := p.size()
		p = p.affordable().withoutLost()
		p = s.buy(p, p.forced(s.left), nil)
		if len(p.Links) == 0 || ctx.Err() != nil {
			break
		}
		p = p.mergeEdges(s.left)
		p.Instance = presolve.DropDominated(ctx, p.Instance)
		if before-p.size() <= before/worthwhile {
			break
		}
	}
	return p
}

// forced returns the links that are free, or the only cover of an edge that a plan below the cutoff must cover.
func (p *problem) forced(cutoff int64) (links []tree.LinkID) {
	sum := make([]tree.LinkID, p.Len()) // wraps around, but is the link itself where there is only one
	for id, l := range p.Links {
		tree.AddPath(sum, l, tree.LinkID(id))
		if l.Cost == 0 {
			links = append(links, tree.LinkID(id))
		}
	}
	tree.SumUp(p.Tree, sum)
	for edge, count := range p.CoverageOfAll() {
		if count == 1 && p.lost+p.impact[edge] >= cutoff {
			links = append(links, sum[edge])
		}
	}
	slices.Sort(links)
	return slices.Compact(links)
}

// mergeEdges makes one edge of all those with the same covers. It also drops each that
// is covered whenever one is that a plan below the cutoff must cover. Every edge needs a cover.
func (p *problem) mergeEdges(cutoff int64) *problem {
	hash, random := make([]int64, p.Len()), rand.NewPCG(0, 0)
	for _, l := range p.Links {
		tree.AddPath(hash, l, int64(random.Uint64()))
	}
	tree.SumUp(p.Tree, hash)
	shared, count, open := presolve.SharedPaths(p.Instance), p.CoverageOfAll(), p.NewOpen(nil)
	merged, first := *p, make(map[int64]tree.Node, p.Len())
	merged.impact = slices.Clone(p.impact)
	for edge := p.Len() - 1; edge > 0; edge-- {
		// The hash only suggests a twin.
		if twin := first[hash[edge]]; twin > 0 && count[twin] == count[edge] && p.Covers(shared(twin), edge) {
			merged.impact[twin] = min(merged.impact[twin]+p.impact[edge], maxImpact)
			open.Close(edge)
		} else {
			first[hash[edge]] = edge
		}
	}
	for edge := p.Len() - 1; edge > 0; edge-- {
		if !open.Has(edge) || p.lost+merged.impact[edge] < cutoff {
			continue
		}
		for other := range open.On(shared(edge)) {
			if other != edge {
				open.Close(other)
			}
		}
	}
	keep := make([]bool, p.Len())
	for edge := range p.Len() {
		keep[edge] = open.Has(edge)
	}
	return merged.restrict(keep, nil)
}
