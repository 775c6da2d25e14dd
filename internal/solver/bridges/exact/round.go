package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/oddcut"
	"github.com/bridgeless/bridgeless/internal/solver/lp"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

func linksBetween(r *oddcut.Relaxation, above, below float64) []tree.LinkID {
	var links []tree.LinkID
	for _, link := range r.Core() {
		if value := r.X()[link]; value > above && value < below {
			links = append(links, link)
		}
	}
	return links
}

func fractional(r *oddcut.Relaxation) []tree.LinkID {
	return linksBetween(r, search.IntegralityTolerance, 1-search.IntegralityTolerance)
}

func taken(r *oddcut.Relaxation) []tree.LinkID {
	return linksBetween(r, 1-search.IntegralityTolerance, math.Inf(1))
}

// rounding keeps the links that are now 1 in the LP, and solves for the
// edges that they leave uncovered. Those mostly fall into small parts.
func (p *part) rounding(r *oddcut.Relaxation) planSearch {
	p.roundingWork += int64(30 * (len(p.in.Links) + int(p.in.Len())))
	kept := taken(r)
	return func(t *search.Thread) []tree.LinkID {
		rest := p.in.Bare(kept)
		if 2*rest.Len() > p.in.Len() {
			return nil
		}
		j := p.nested(p.UpperBound()-p.in.Cost(kept), true, &p.roundingWork)
		solution := p.solver.solve(t, rest, j)
		return heuristic.Prune(p.in, append(kept, solution.Links...))
	}
}

// dive forces fractional links and solves again until the LP gives a plan. It
// forces one in each cluster at a time, as clusters hardly affect each other.
func (p *part) dive(r *oddcut.Relaxation) []tree.LinkID {
	defer p.account(r)
	for r.SolveBelow(p.ctx, p.UpperBound()) == lp.Optimal {
		links, x := fractional(r), r.X()
		if len(links) == 0 {
			return heuristic.Complete(p.in, taken(r))
		}
		slices.SortStableFunc(links, func(a, b tree.LinkID) int { return cmp.Compare(x[b], x[a]) })
		clusters := tree.NewSets(p.in.Len())
		for _, link := range links {
			clusters.Join(p.in.Links[link].U, p.in.Links[link].V)
		}
		r.RetireIdleRows()
		served := map[tree.Node]bool{}
		for _, link := range links {
			if cluster := clusters.Leader(p.in.Links[link].U); !served[cluster] {
				served[cluster] = true
				r.SetState(int32(link), search.Forced)
			}
		}
	}
	return nil
}
