package goal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/graph"
)

func TestEveryPlanAgainstSegmentsMeetsTheGoalWithoutRisks(t *testing.T) {
	seeds, binding := uint64(2000), 0
	if testing.Short() {
		seeds /= 10
	}
	for seed := range seeds {
		r := rand.New(rand.NewPCG(seed, 0))
		nodes, g := 3+r.Int32N(6), Goal{K: 2}
		var links []graph.Edge
		for v := range nodes {
			if v > 0 && r.IntN(5) > 0 {
				links = append(links, graph.Edge{v, r.Int32N(v)})
			}
			if seed%3 == 0 && r.IntN(2) == 0 {
				g.Critical = append(g.Critical, v)
			}
			if seed%4 == 0 && r.IntN(4) == 0 {
				g.Sources = append(g.Sources, v)
			}
		}
		for link, ends := range links {
			g.Safe = append(g.Safe, r.IntN(6) == 0)
			for _, v := range ends {
				if r.IntN(2) == 0 {
					g.Valves = append(g.Valves, Valve{int32(link), v})
				}
			}
		}
		offers := make([]candidate.Link, 5)
		for id := range offers {
			offers[id] = candidate.Link{U: r.Int32N(nodes), V: r.Int32N(nodes), ID: int64(id)}
		}
		s := New(int(nodes), links, g)
		relaxed := s.WithoutRisks()
		if len(g.Valves) > 0 && len(relaxed.Weak) > 0 {
			binding++
		}
		for chosen := range 1 << len(offers) {
			plan := slices.DeleteFunc(slices.Clone(offers), func(l candidate.Link) bool { return chosen>>l.ID&1 == 0 })
			if len(relaxed.With(plan).Failures()) > 0 && len(s.With(plan).Failures()) == 0 {
				t.Fatalf("seed %d: %v withstands the segments, but not the bridges", seed, plan)
			}
		}
	}
	if binding < int(seeds)/4 {
		t.Errorf("only %d relaxations have a bridge", binding)
	}
}
