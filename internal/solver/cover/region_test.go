package cover

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// within solves a region by brute force. It keeps even the rows that lie
// outside, so its bounds are the highest that any relaxation could give.
func (s *sample) within(_ context.Context, region Region, _ Options) Result {
	best := Result{Cost: math.MaxInt64}
	var barred uint
	for _, c := range s.columns {
		if slices.Contains(region.Nodes, c.U) || slices.Contains(region.Nodes, c.V) {
			barred |= 1 << c.ID
		}
	}
	barred &^= maskOf(region.Columns)
	for _, solution := range s.solutions {
		var cost int64
		for _, c := range region.Columns {
			cost += c.Cost * int64(solution>>c.ID&1)
		}
		if solution&barred == 0 && cost < best.Cost {
			own := slices.DeleteFunc(slices.Clone(region.Columns), func(c Column) bool { return solution>>c.ID&1 == 0 })
			best = Result{own, cost, cost}
		}
	}
	return best
}

func TestRegionsRaiseTheBoundButNeverAboveTheOptimum(t *testing.T) {
	raised := 0
	for seed := range seeds(1200) {
		s, p := draw(seed)
		r, want := rand.New(rand.NewPCG(seed, 2)), s.optimum()
		p.Within, p.Rows = s.within, s.rows
		root := newRelaxation(t.Context(), &p)
		root.solve(t.Context())
		if seed%3 == 0 {
			root.strengthen(t.Context(), true)
			root.solve(t.Context())
		}
		// A solution just above the optimum lets reduced costs decide the most.
		p.Solution = s.columns
		for range 20 {
			if other := s.chosen(s.solutions[r.IntN(len(s.solutions))]); want < TotalCost(other) && TotalCost(other) < TotalCost(p.Solution) {
				p.Solution = other
			}
		}
		solver := newTestSolver(p)
		v := solver.newDivision(root, nil, math.MaxInt64)
		if seed%2 == 0 && solver.best.Cost > want {
			v.fix(v.bound, solver.best.Cost)
		}
		regions, region := 1+r.IntN(3), make([]int32, sampleNodes)
		for node := range region {
			region[node] = max(nowhere, min(int32(regions)-1, r.Int32N(5)-1))
		}
		solver.solveRegions(t.Context(), v, region, regions, false)
		if solver.best.Bound > want || solver.best.Bound < min(want, v.bound.rounded()) {
			t.Errorf("seed %d: a bound of %d, from %d, for an optimum of %d", seed, solver.best.Bound, v.bound.rounded(), want)
		}
		if solver.best.Bound > v.bound.rounded() {
			raised++
		}
	}
	if raised < 5 {
		t.Errorf("regions raised only %d bounds", raised)
	}
}

func TestTilesHoldEveryNodeAndStaySmall(t *testing.T) {
	const side = 150
	var columns []Column
	for v := range int32(side * (side - 1)) {
		columns = append(columns, Column{U: v, V: v + side})
		if v%side > 0 {
			columns = append(columns, Column{U: v, V: v - 1})
		}
	}
	region, regions := tiles(NewMatrix(side*side, columns), side*side, tileNodes)
	sizes := make([]int, regions)
	for _, own := range region {
		sizes[own]++
	}
	if slices.Max(sizes) > 3*tileNodes || regions > 2*side*side/tileNodes {
		t.Errorf("tiles of %v", sizes)
	}
}

func TestAToleranceIsAllThatTheBoundFallsShort(t *testing.T) {
	for seed := range seeds(200) {
		s, p := draw(seed)
		want := s.optimum()
		got := Solve(t.Context(), p, Options{Tolerance: want / 4})
		if got.Bound > want || got.Cost != TotalCost(got.Columns) || got.Cost-got.Bound > want/4 {
			t.Errorf("seed %d: %+v for an optimum of %d", seed, got, want)
		}
	}
}

func TestAscentGivesATrueBoundEvenOnUnseenColumns(t *testing.T) {
	var bounds, optima float64
	for seed := range seeds(600) {
		s, p := draw(seed)
		if seed%2 == 0 {
			p.Solution = s.chosen(s.solutions[0])
		}
		got, want := Solve(t.Context(), p, Options{Fast: true}), s.optimum()
		if got.Bound > want {
			t.Errorf("seed %d: a bound of %d for an optimum of %d", seed, got.Bound, want)
		}
		if seed%2 == 1 && want > 0 {
			bounds, optima = bounds+float64(got.Bound)/float64(want), optima+1
		}
	}
	if bounds < 0.85*optima {
		t.Errorf("the mean bound is %.2f of the optimum", bounds/optima)
	}
}
