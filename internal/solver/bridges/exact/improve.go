package exact

import (
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

// maxHeat is the hottest start of an annealing; see [heuristic.Schedule].
const maxHeat = 0.2

// neighbourhoodSearch is large neighbourhood search, guided by the root's LP.
type neighbourhoodSearch struct {
	part      *part
	x         []float64 // the root's LP solution
	promising []bool    // by link: its reduced cost at the root is small
	incidence *tree.Incidence
	window    int // how many links of the plan a neighbourhood frees
}

// heuristics returns those that run beside the search. It must follow the root's solve.
func (p *part) heuristics() []search.Heuristic {
	m := &neighbourhoodSearch{part: p, x: slices.Clone(p.root.X()), window: 40}
	m.promising = make([]bool, len(p.in.Links))
	duals := p.root.Duals()
	for id, reduced := range duals.Reduced {
		m.promising[id] = reduced/duals.Scale <= p.cost/int64(len(p.plan))/4
	}
	return []search.Heuristic{p.anneal, m.resolve}
}

// offerLater returns the offer of a heuristic's plan. One at the same cost
// replaces the old plan too, so that the next tries start from somewhere else.
func (p *part) offerLater(plan []tree.LinkID) func() bool {
	return func() bool {
		if plan != nil && p.in.Cost(plan) == p.cost {
			p.plan = plan
		}
		return p.offer(plan)
	}
}

func (p *part) anneal(_ *search.Thread, random *rand.Rand, work int64) func() bool {
	sweeps := 2 + int(work)/8/len(p.in.Links)
	schedule := heuristic.Schedule{Sweeps: sweeps, Heat: maxHeat * random.Float64(), Seed: random.Uint64()}
	return p.offerLater(heuristic.Improve(p.ctx, p.in, p.plan, schedule))
}

// weighting returns a search that takes up where its last call ended.
func (p *part) weighting() search.Heuristic {
	start := sync.OnceValue(func() *heuristic.Weighting { return heuristic.NewWeighting(p.in, p.plan) })
	return func(_ *search.Thread, random *rand.Rand, work int64) func() bool {
		var plan []tree.LinkID
		if w := start(); w != nil {
			plan = w.Run(random, p.UpperBound(), work)
		}
		return func() bool { return plan != nil && p.offer(heuristic.Prune(p.in, plan)) }
	}
}

// resolve frees the plan around places where it disagrees with the
// LP, and solves for the edges that this leaves uncovered.
func (m *neighbourhoodSearch) resolve(t *search.Thread, random *rand.Rand, work int64) func() bool {
	p, plan := m.part, m.part.plan
	if m.incidence == nil {
		m.incidence = tree.NewIncidence(p.in)
	}
	for spent := int64(0); spent < work && p.ctx.Err() == nil; spent += int64(20 * len(p.in.Links)) {
		kept := m.keptLinks(plan, random)
		rest := p.in.Bare(kept)
		freed := p.in.Cost(plan) - p.in.Cost(kept)
		solution := p.solver.solve(t, rest, p.nested(freed+1, true, &spent))
		if solution.Cost <= freed {
			plan = heuristic.Prune(p.in, append(kept, solution.Links...))
		}
		if solution.Bound >= min(solution.Cost, freed) {
			m.window = min(len(plan)*3/4, m.window+1+m.window/8)
		} else {
			m.window = max(10, m.window-m.window/6)
		}
	}
	return p.offerLater(plan)
}

// keptLinks returns the links of the plan that stay. It grows a region
// along tree edges and promising links, and frees those that end inside it.
func (m *neighbourhoodSearch) keptLinks(plan []tree.LinkID, random *rand.Rand) []tree.LinkID {
	in := m.part.in
	stays, visited := make([]bool, len(in.Links)), make([]bool, in.Len())
	var seeds []tree.LinkID
	for _, link := range plan {
		stays[link] = true
		if m.x[link] < 1-search.IntegralityTolerance {
			seeds = append(seeds, link)
		}
	}
	if len(seeds) == 0 {
		seeds = plan
	}
	var frontier []tree.Node
	visit := func(v tree.Node) {
		if v >= 0 && !visited[v] {
			visited[v], frontier = true, append(frontier, v)
		}
	}
	visit(in.Links[seeds[random.IntN(len(seeds))]].U)
	for next, freed := 0, 0; next < len(frontier) && freed < m.window; next++ {
		v := frontier[next]
		for _, end := range m.incidence.At(v) {
			if stays[end.Link] {
				stays[end.Link] = false
				freed++
				visit(end.Other)
			} else if m.x[end.Link] > search.IntegralityTolerance || m.promising[end.Link] && random.IntN(2) == 0 {
				visit(end.Other)
			}
		}
		visit(in.Parent[v])
		for child, count := v+1, 0; child < in.End[v] && count < 4; child, count = in.End[child], count+1 {
			visit(child)
		}
	}
	return slices.DeleteFunc(slices.Clone(plan), func(link tree.LinkID) bool { return !stays[link] })
}
