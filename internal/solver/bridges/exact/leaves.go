package exact

import (
	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/oddcut"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/presolve"
	"github.com/bridgeless/bridgeless/internal/solver/matching"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

const (
	// mostInnerShare is the share of a part's edges that may be no leaves for matching to be tried.
	mostInnerShare = 0.25
	// mostRematches is how many further matchings may be tried for a better plan.
	mostRematches = 4
	// A part is folded if one in foldShare of its edges can be, and at least fewestFolds.
	foldShare, fewestFolds = 50, 8
)

// matchLeaves solves a part with equal costs as if only its leaves needed cover.
// No link covers more than two, so that is a largest matching, plus a link for
// each leaf that it leaves out. Presolve turns many a shallow tree into little
// but leaves, and the simplex is slow at matching.
func (p *part) matchLeaves() {
	in, inner := p.in, 0
	for v := tree.Node(1); v < in.Len(); v++ {
		if !in.IsLeaf(v) {
			inner++
		}
	}
	if float64(inner) > mostInnerShare*float64(in.Len()) || !p.in.HasEqualCosts() {
		return
	}
	pairs := make([]graph.Edge, len(in.Links)) // the other links stay loops
	for id, l := range in.Links {
		if in.IsLeaf(l.U) && in.IsLeaf(l.V) {
			pairs[id] = graph.Edge{int32(l.U), int32(l.V)}
		}
	}
	largest, matched := p.match(pairs)
	leaves := int(in.Len()) - 1 - inner
	p.offer(heuristic.Complete(in, matched))
	if bound := in.Links[0].Cost * int64(leaves-len(matched)); largest.Role != nil && bound > p.bound {
		p.RaiseBound(bound)
		if p.log != nil {
			new(recorder{in: in}).bound(&p.proof, leafDuals(in, largest))
		}
	}
	// Another matching of that size may also cover the inner edges that this one leaves bare.
	for try, size := 0, len(matched); try < mostRematches && len(matched) == size && !p.Done(); try++ {
		if !unpairBelowBare(in, matched, pairs) {
			return
		}
		_, matched = p.match(pairs)
		p.offer(heuristic.Complete(in, matched))
	}
}

// match returns a largest matching among some links, given by their ends.
func (p *part) match(pairs []graph.Edge) (largest matching.Largest, matched []tree.LinkID) {
	largest = matching.FindLargest(p.ctx.Done(), graph.New(int(p.in.Len()), pairs))
	p.charge(int64(30 * len(pairs)))
	for v, id := range largest.Edge {
		if id != graph.None && pairs[id][0] == int32(v) {
			matched = append(matched, tree.LinkID(id))
		}
	}
	return largest, matched
}

// unpairBelowBare takes out of the pairs one matched link that turns just below each bare edge. It reports whether there is any.
func unpairBelowBare(in *tree.Instance, matched []tree.LinkID, pairs []graph.Edge) (found bool) {
	covers := in.Coverage(matched)
	for _, id := range matched {
		if top := in.Links[id].Top; top > 0 && covers[top] == 0 {
			pairs[id], covers[top], found = graph.Edge{}, 1, true
		}
	}
	return found
}

// solveFolded solves a part by way of [presolve.Fold], and reports whether it could.
// That shortens the long alternating paths on which the simplex is slow.
func (p *part) solveFolded(t *search.Thread) bool {
	if p.log != nil || p.NoPresolve {
		return false
	}
	folded := presolve.Fold(p.in, max(fewestFolds, int(p.in.Len())/foldShare))
	if folded == nil {
		return false
	}
	j, paid := p.job, folded.Paid
	j.cutoff, j.settled = p.cutoff-paid, p.settled+float64(paid)
	j.report = func(cost, bound int64) { p.report(min(p.cost, paid+cost), max(p.bound, paid+bound)) }
	solution := p.solver.solve(t, folded.Sub, j)
	p.offer(heuristic.Prune(p.in, folded.Unfold(solution.Links)))
	p.RaiseBound(paid + solution.Bound)
	p.report(p.cost, p.bound)
	return true
}

// leafDuals returns the multipliers that prove the bound of a largest matching
// of the leaves: half the cost of a link for a leaf that is paired, and all of it for an odd set.
func leafDuals(in *tree.Instance, largest matching.Largest) *oddcut.Duals {
	duals, cost := &oddcut.Duals{Scale: 2}, in.Links[0].Cost
	sets := make([][]oddcut.Multiple, in.Len())
	for v := tree.Node(1); v < in.Len(); v++ {
		switch row := (&oddcut.Row{Edge: v}); {
		case !in.IsLeaf(v):
		case largest.Role[v] == matching.Paired:
			duals.Multiples = append(duals.Multiples, oddcut.Multiple{Row: row, Times: cost})
		case largest.Role[v] == matching.Outer:
			sets[largest.Set[v]] = append(sets[largest.Set[v]], oddcut.Multiple{Row: row, Times: 1})
		}
	}
	for _, set := range sets {
		if len(set) == 1 {
			duals.Multiples = append(duals.Multiples, oddcut.Multiple{Row: set[0].Row, Times: 2 * cost})
		} else if len(set) > 1 {
			duals.Multiples = append(duals.Multiples, oddcut.Multiple{Row: &oddcut.Row{Multiples: set, Divisor: 2}, Times: 2 * cost})
		}
	}
	return duals
}
