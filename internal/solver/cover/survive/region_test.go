package survive

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/solver/cover"
)

func TestARegionIsARelaxation(t *testing.T) {
	positive := 0
	forSamples(t, func(seed uint64, s *sample) {
		m, r := s.model(t.Context()), rand.New(rand.NewPCG(seed, 1))
		if m.Met() || !m.hasRegions() {
			return
		}
		var region cover.Region
		for v := range int32(m.Nodes()) {
			if r.IntN(4) > 0 {
				region.Nodes = append(region.Nodes, v)
			}
		}
		costs := map[int64]int64{}
		for _, c := range m.backbone() {
			if slices.Contains(region.Nodes, c.U) || slices.Contains(region.Nodes, c.V) {
				c.Cost = r.Int64N(6)
				region.Columns, costs[c.ID] = append(region.Columns, c), c.Cost
			}
		}
		want := s.least(func(plan []cover.Column) (cost int64) {
			if maskOf(plan)&^maskOf(m.backbone()) != 0 {
				return math.MaxInt64
			}
			for _, c := range plan {
				cost += costs[c.ID]
			}
			return cost
		})
		got := m.within(t.Context(), region, cover.Options{})
		if got.Bound > want || got.Bound != got.Cost || len(region.Nodes) == m.Nodes() && got.Bound != want {
			t.Errorf("seed %d: %+v, where a plan pays %d", seed, got, want)
		}
		positive += int(min(1, got.Bound))
	})
	if positive < 20 {
		t.Errorf("only %d regions cost anything", positive)
	}
}

// town returns a tree of random places, with candidates to the nearest ones.
func town(seed uint64, nodes int32) (edges []graph.Edge, offers []candidate.Link) {
	r, x, y := rand.New(rand.NewPCG(seed, 0)), make([]float64, nodes), make([]float64, nodes)
	for v := range nodes {
		x[v], y[v] = 20*float64(v)+100*r.Float64(), 200*r.Float64()
		var before []candidate.Link
		for u := max(0, v-12); u < v; u++ {
			before = append(before, candidate.Link{U: u, V: v, Cost: int64(math.Hypot(x[u]-x[v], y[u]-y[v]))})
		}
		slices.SortStableFunc(before, func(a, b candidate.Link) int { return cmp.Compare(a.Cost, b.Cost) })
		for i, l := range before[:min(6, len(before))] {
			if l.ID = int64(len(offers)); i == 0 {
				edges = append(edges, graph.Edge{l.U, l.V})
			} else {
				offers = append(offers, l)
			}
		}
	}
	return edges, offers
}

// Towns are too large for brute force, and just large enough for patches and restarts.
func TestPresolveAndRegionsKeepTheOptimumOnAnyThreads(t *testing.T) {
	const nodes = 120
	for seed := range seeds(6) {
		edges, offers := town(seed, nodes)
		goal := Goal{Edges: edges, Terminal: slices.Repeat([]bool{true}, nodes), K: 3, Partial: true}
		if seed%3 == 0 {
			goal.K, goal.NodeFailures = 2, true
		}
		solve := func(options Options) cover.Result {
			return Solve(t.Context(), []*Model{New(t.Context(), goal, candidate.NewList(offers), identity)}, options)
		}
		want, one, two := solve(Options{NoPresolve: true}), solve(Options{Threads: 1}), solve(Options{Threads: 2})
		if one.Cost != want.Cost || one.Bound != want.Cost || !slices.Equal(one.Columns, two.Columns) {
			t.Errorf("seed %d: %d to %d, and %d on two threads; want %d", seed, one.Bound, one.Cost, two.Cost, want.Cost)
		}
	}
}

// noRounding leaves a search with its first plan, so that no better one caps a bound that is too high.
type noRounding struct{ cover.Model }

func (noRounding) Round(context.Context, *cover.Matrix, []float64) ([]cover.Column, bool) {
	return nil, false
}

func TestTilesKeepTheOptimumAndGiveTrueBounds(t *testing.T) {
	const nodes = 100
	tiled, raised := 0, 0
	for seed := range seeds(25) {
		edges, offers := town(seed, nodes)
		goal := Goal{Edges: edges, Terminal: slices.Repeat([]bool{true}, nodes), K: 3, Partial: true}
		switch seed % 4 {
		case 0:
			goal.K, goal.NodeFailures = 2, true
		case 1:
			goal.K, goal.Edges = 2, edges[:nodes/2]
		}
		m := New(t.Context(), goal, candidate.NewList(offers), identity)
		want := Solve(t.Context(), []*Model{m}, Options{NoPresolve: true, Threads: 1}).Cost

		p, tiles := m.Start(t.Context(), true), 0
		p.TileNodes, p.Within = m.Nodes()/5, func(ctx context.Context, r cover.Region, options cover.Options) cover.Result {
			tiles += min(1, options.MaxRounds)
			return m.within(ctx, r, options)
		}
		got := cover.Solve(t.Context(), p, cover.Options{Threads: 1})
		if got.Cost != want || got.Bound != want || !m.with(t.Context(), got.Columns, nil).Met() {
			t.Errorf("seed %d: %d to %d, want a plan of %d", seed, got.Bound, got.Cost, want)
		}
		tiled += min(1, tiles)

		var before, after int64 // the bounds around the tiles
		p.Model, p.Solution, tiles = noRounding{m}, m.backbone(), 0
		cover.Solve(t.Context(), p, cover.Options{Threads: 1, Enough: func(r cover.Result) bool {
			if after = r.Bound; tiles == 0 {
				before = r.Bound
			}
			return tiles > 0
		}})
		if after > want {
			t.Errorf("seed %d: the tiles bound %d by %d", seed, want, after)
		} else if after > before {
			raised++
		}
	}
	if least := int(seeds(25)) / 5; tiled < least || raised < least {
		t.Errorf("only %d towns were tiled, and %d bounds raised", tiled, raised)
	}
}
