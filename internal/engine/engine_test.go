package engine

import (
	"context"
	"testing"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/check"
	"github.com/bridgeless/bridgeless/internal/goal"
	"github.com/bridgeless/bridgeless/internal/graph"
)

func TestFinishRefusesAWrongResult(t *testing.T) {
	ring, beside := candidate.Link{U: 0, V: 2, Cost: 5}, candidate.Link{U: 0, V: 1, Cost: 1, ID: 1}
	cheaper := ring
	cheaper.Cost--
	for name, c := range map[string]struct {
		result Result
		budget *int64
		passes bool
	}{
		"right":              {Result{Links: []candidate.Link{ring}, Bound: 5}, nil, true},
		"a bridge is left":   {Result{Links: []candidate.Link{beside}}, nil, false},
		"bound above cost":   {Result{Links: []candidate.Link{ring}, Bound: 6}, nil, false},
		"no candidate":       {Result{Links: []candidate.Link{cheaper}}, nil, false},
		"one used twice":     {Result{Links: []candidate.Link{ring, ring}}, nil, false},
		"within budget":      {Result{Links: []candidate.Link{beside}, Impact: &Impact{Removed: 1}}, new(int64(1)), true},
		"over budget":        {Result{Links: []candidate.Link{ring}, Impact: &Impact{Removed: 2}}, new(int64(4)), false},
		"overstated removal": {Result{Links: []candidate.Link{beside}, Impact: &Impact{Removed: 2}}, new(int64(1)), false},
	} {
		path := goal.New(3, []graph.Edge{{0, 1}, {1, 2}}, goal.Goal{K: 2})
		candidates := candidate.NewList([]candidate.Link{ring, beside})
		task := &task{Problem: check.Problem{Survey: path, Candidates: candidates, Budget: c.budget}}
		c.result.Cost = candidate.TotalCost(c.result.Links)
		if err := task.finish(&c.result); (err == nil) != c.passes {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestWithoutTimeTheCurveFollowsThePlansOrder(t *testing.T) {
	plan := Result{Links: []candidate.Link{{Cost: 2}, {Cost: 5}, {Cost: 1}}, Removes: []float64{0.1, 0.2, 4}}
	for limit, want := range map[int64]CurvePoint{1: {1, 0, 0, 9}, 6: {6, 2, 0.1, 9}, 7: {7, 7, 0.3, 9}} {
		if got := plan.firstLinks(limit, 9); got != want {
			t.Errorf("%+v, want %+v", got, want)
		}
	}
}

// The required link joins the components. What is left is a goal about bridges, for Solve and for Verify alike.
func TestVerifyAcceptsNothingBelowTheBoundOnceRequiredLinksJoinAll(t *testing.T) {
	joins, beside := candidate.Link{U: 1, V: 2, Cost: 1}, candidate.Link{U: 0, V: 1, Cost: 5, ID: 1}
	problem := check.Problem{
		Survey:     goal.New(3, []graph.Edge{{0, 1}}, goal.Goal{K: 2, Partial: true, Critical: []int32{0, 2}}),
		Candidates: candidate.NewList([]candidate.Link{joins, beside}), Required: []candidate.Link{joins},
	}
	best, err := Solve(t.Context(), problem, Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	if cheaper, err := Verify(t.Context(), problem, problem.Required, nil); err == nil && cheaper.Cost < best.Bound {
		t.Errorf("a plan for %d passes, against a bound of %d", cheaper.Cost, best.Bound)
	}
}

// joinByPairs compares that cost with its first tree's.
func TestConnectStatesTheCostOfItsPlan(t *testing.T) {
	problem := check.Problem{
		Survey:     goal.New(3, nil, goal.Goal{K: 1, Critical: []int32{0, 2}}),
		Candidates: candidate.NewList([]candidate.Link{{U: 0, V: 1, Cost: 2}, {U: 1, V: 2, Cost: 3, ID: 1}, {U: 0, V: 2, Cost: 9, ID: 2}}),
	}
	if r, err := (&task{Problem: problem}).connect(t.Context()); err != nil || r.Cost != 5 {
		t.Errorf("got %+v, %v", r, err)
	}
}

// A solver that has no time at all may return every candidate, and no bound.
func TestAHastyPlanEndsTidyAndWithABound(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	const nodes = 3000
	var path []graph.Edge
	var offers []candidate.Link
	for v := int32(1); v < nodes; v++ {
		path = append(path, graph.Edge{v - 1, v})
		for u := max(0, v-3); u < v; u++ {
			offers = append(offers, candidate.Link{U: u, V: v, Cost: int64(min(v%100, 1) * (v - u + 6)), ID: int64(len(offers))})
		}
	}
	for _, g := range []goal.Goal{{K: 3, Critical: []int32{10, 20, 30}}, {K: 2, NodeFailures: true, Critical: []int32{10, 20, 30}}} {
		task := &task{Problem: check.Problem{Survey: goal.New(nodes, path, g), Candidates: candidate.NewList(offers)}}
		r := &Result{Links: offers, Cost: candidate.TotalCost(offers)}
		task.settleFreeLinks(r)
		task.tidy(ended, r)
		if r.Bound != 7 || !task.Meets(r.Links) || len(r.Links) > 60 {
			t.Fatalf("%+v: %d links against a bound of %d", g, len(r.Links), r.Bound)
		}
		for i, l := range r.Links {
			if task.Meets(without(r.Links, r.Links[i:i+1])) {
				t.Errorf("%+v: %v is spare", g, l)
			}
		}
	}
}
