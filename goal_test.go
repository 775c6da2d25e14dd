package bridgeless

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/bridgeless/bridgeless/internal/text"
)

var widerGoals = map[string]Goal{
	"k=1": {K: 1}, "k=2": {K: 2}, "k=3": {K: 3}, "k=4": {K: 4}, "k=5": {K: 5}, "nodes": {K: 2, NodeFailures: true},
}

func goalSeeds(count uint64) uint64 {
	if testing.Short() {
		return count / 5
	}
	return count
}

func sameImpact(a, b float64) bool { return math.Abs(a-b) < 1e-9 }

func TestGoalsAgreeWithBruteForce(t *testing.T) {
	for name, goal := range widerGoals {
		t.Run(name, func(t *testing.T) {
			for seed := range goalSeeds(400) {
				if err := compareWithOracle(t.Context(), newCutOracle(randomGoalProblem(seed, 9, goal))); err != nil {
					t.Errorf("seed %d: %v", seed, err)
				}
			}
		})
	}
}

func compareWithOracle(ctx context.Context, o *cutOracle) error {
	plan, err := Solve(ctx, o.Problem, Options{})
	want := o.optimum()
	if want == math.MaxInt64 {
		if infeasible := new(InfeasibleError); !errors.As(err, &infeasible) {
			return errors.Join(fmt.Errorf("no plan exists, but got %v", plan), err)
		} else if !o.cutsOff(infeasible.Failure, math.MaxUint64) {
			return fmt.Errorf("this is no cut: %w", err)
		}
		return nil
	}
	if err != nil {
		return err
	}
	if chosen, valid := o.mask(plan.Links); !valid || !o.meets(chosen) {
		return fmt.Errorf("the plan %v does not meet the goal", plan.Links)
	}
	if plan.Cost.Units != want || plan.LowerBound.Units != want || plan.Status != Optimal {
		return fmt.Errorf("%s at %d with bound %d, want %d", plan.Status, plan.Cost.Units, plan.LowerBound.Units, want)
	}
	whole := o.Problem
	whole.Goal.Partial = false
	if possible := newCutOracle(whole).meets(math.MaxUint64); possible != (len(plan.Unprotected) == 0) {
		return fmt.Errorf("unprotected is %v, and the whole goal is possible: %v", plan.Unprotected, possible)
	}
	return nil
}

// cutsOff reports whether a failure parts its CutOff node from a terminal once some candidates are built.
func (o *cutOracle) cutsOff(f Failure, chosen uint64) bool {
	net, built := *o.Network, *o
	built.Network, net.Links = &net, slices.Clone(net.Links)
	for i, c := range o.offers {
		if chosen>>i&1 == 1 {
			net.Links = append(net.Links, Link{c.Source, c.Target})
		}
	}
	node := func(name string) Node { return Node(slices.Index(net.Names, name)) }
	lost, failed := uint(1)<<node(f.CutOff[0]), uint(0)
	if f.Node != "" {
		if failed = 1 << node(f.Node); failed&o.sources != 0 {
			failed = o.sources
		}
		net.Links = slices.DeleteFunc(net.Links, func(l Link) bool { return (failed>>l.Source|failed>>l.Target)&1 == 1 })
	}
	links := f.Links
	if f.Source != "" {
		links = [][2]string{{f.Source, f.Target}}
	}
	for _, ends := range links {
		u, v := node(ends[0]), node(ends[1])
		at := max(slices.Index(net.Links, Link{u, v}), slices.Index(net.Links, Link{v, u}))
		net.Links = slices.Delete(net.Links, at, at+1)
	}
	terminals, side := o.terminals&^failed, built.reach(lost)
	if o.Goal.PerComponent {
		terminals &= o.reach(lost)
	}
	return len(links) < o.Goal.K && side&terminals != 0 && terminals&^side != 0
}

func TestVerifyNamesAFailureOfEveryWrongPlan(t *testing.T) {
	for name, goal := range widerGoals {
		for seed := range goalSeeds(300) {
			o, r := newCutOracle(randomGoalProblem(seed, 7, goal)), rand.New(rand.NewPCG(seed, 0))
			chosen := r.Uint64() | r.Uint64()
			_, err := Verify(t.Context(), o.Problem, o.planned(chosen), nil)
			wrong := new(PlanError)
			switch {
			case o.meets(chosen) != (err == nil):
				t.Errorf("%s, seed %d: meets the goal: %v, but Verify says %v", name, seed, o.meets(chosen), err)
			case err != nil && (!errors.As(err, &wrong) || wrong.Failure == nil || !o.cutsOff(*wrong.Failure, chosen)):
				t.Errorf("%s, seed %d: this is no cut: %v", name, seed, err)
			}
		}
	}
}

func TestBudgetAgreesWithBruteForce(t *testing.T) {
	for seed := range goalSeeds(600) {
		p := randomGoalProblem(seed, 12, Goal{K: 2, PerComponent: true})
		p.Goal.Partial = false
		o, r := newCutOracle(p), rand.New(rand.NewPCG(seed, 0))
		budget := int64(0)
		for range min(len(o.offers), r.IntN(4)) {
			budget += o.offers[r.IntN(len(o.offers))].Cost
		}
		p.Goal.Budget = &Decimal{10*budget + 9, o.decimals + 1}
		plan, err := Solve(t.Context(), p, Options{Curve: seed%10 == 0})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		chosen, valid := o.mask(plan.Links)
		removed, want := o.removal(), o.mostRemoved(budget)
		if !valid || plan.Cost.Units > budget || plan.Status != Optimal ||
			!sameImpact(removed(chosen), want) || !sameImpact(plan.Impact.Removed, want) || !sameImpact(plan.Impact.UpperBound, want) {
			t.Errorf("seed %d: %+v with %+v, want %g for %d", seed, plan, plan.Impact, want, budget)
		}
		for i, link := range plan.Links {
			before, _ := o.mask(plan.Links[:i])
			after, _ := o.mask(plan.Links[:i+1])
			if !sameImpact(link.Removes, removed(after)-removed(before)) || sameImpact(removed(chosen&^(after&^before)), want) {
				t.Errorf("seed %d: %+v removes something else, or nothing of its own", seed, link)
			}
		}
		for _, point := range plan.Curve {
			most := o.mostRemoved(point.Budget.Units)
			if point.Cost.Units > point.Budget.Units || !sameImpact(point.Removed, most) || point.UpperBound < most-1e-9 {
				t.Errorf("seed %d: %+v, want %g", seed, point, most)
			}
		}
	}
}

func TestAnalyzeListsEveryPairOfLinksThatCuts(t *testing.T) {
	for seed := range goalSeeds(500) {
		o := newCutOracle(randomGoalProblem(seed, 9, Goal{K: 3}))
		analysis, err := Analyze(t.Context(), o.Network, o.Goal)
		if err != nil {
			t.Fatal(err)
		}
		name := func(i int) [2]string {
			return [2]string{o.Network.Names[o.Network.Links[i].Source], o.Network.Names[o.Network.Links[i].Target]}
		}
		attained := make([]bool, len(analysis.Cuts))
		for a, l := range o.Network.Links {
			for b := range a {
				impact, _, cuts := o.impact(a, b)
				if !cuts || o.reach(1<<l.Source, a)>>l.Target&1 == 0 {
					continue
				}
				at := slices.IndexFunc(analysis.Cuts, func(c Cut) bool {
					links := slices.Concat(c.Links, c.Series)
					return slices.Contains(links, name(a)) && slices.Contains(links, name(b))
				})
				if at < 0 || analysis.Cuts[at].Impact < impact-1e-9 {
					t.Fatalf("seed %d: %v and %v cut off %g, but the cuts are %v", seed, name(a), name(b), impact, analysis.Cuts)
				}
				attained[at] = attained[at] || sameImpact(analysis.Cuts[at].Impact, impact)
			}
		}
		if slices.Contains(attained, false) {
			t.Errorf("seed %d: no pair matches one of %v", seed, analysis.Cuts)
		}
	}
}

func TestEveryMethodRaisesAnOddConnectivity(t *testing.T) {
	for seed := range goalSeeds(200) {
		r, k := rand.New(rand.NewPCG(seed, 0)), 4+2*int(seed%2)
		p := randomGoalProblem(seed, 8, Goal{K: k - 1})
		p.Goal.Critical, p.Goal.PerComponent, p.Goal.Partial = nil, false, false
		for nodes := len(p.Network.Names); !newCutOracle(p).meets(0); {
			p.Network.Links = append(p.Network.Links, Link{Node(r.IntN(nodes)), Node(r.IntN(nodes))})
		}
		p.Goal.K = k
		o := newCutOracle(p)
		want := o.optimum()
		if want == math.MaxInt64 || o.meets(0) {
			continue
		}
		for method, factor := range map[Method]int64{Auto: 1, Exact: 1, Rewire: 2, Fast: 2} {
			plan, err := Solve(t.Context(), p, Options{Method: method})
			if err != nil {
				t.Fatalf("seed %d, %s: %v", seed, method, err)
			}
			chosen, valid := o.mask(plan.Links)
			if !valid || !o.meets(chosen) || plan.LowerBound.Units > want || plan.Cost.Units > factor*want || (plan.Rewire != nil) != (method == Rewire) {
				t.Errorf("seed %d, %s: %+v, want %d", seed, method, plan, want)
			}
		}
	}
}

func TestSourcesThatFailAsOneAreBypassed(t *testing.T) {
	net := &Network{Names: []string{"a", "b", "c", "d", "e", "f"}, Links: []Link{{0, 3}, {1, 4}, {2, 5}}}
	if err := compareWithOracle(t.Context(), newCutOracle(Problem{Network: net, Goal: Goal{K: 2, NodeFailures: true, Sources: []Node{0, 1, 2}}})); err != nil {
		t.Error(err)
	}
}

func TestEveryGoalHasATidyPlanAndABoundAboveZeroWithoutTime(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for name, goal := range widerGoals {
		for seed := range goalSeeds(500) {
			o := newCutOracle(randomGoalProblem(seed, 8, goal))
			if !o.meets(math.MaxUint64) {
				continue
			}
			plan, err := Solve(ended, o.Problem, Options{})
			if err != nil {
				t.Fatalf("%s, seed %d: %v", name, seed, err)
			}
			chosen, valid := o.mask(plan.Links)
			if !valid || !isMinimal(chosen, o.meets) || !isUsefulBound(plan, o.optimum()) {
				t.Errorf("%s, seed %d: %+v", name, seed, plan)
			}
		}
	}
}

func isMinimal(chosen uint64, meets func(uint64) bool) bool {
	for rest := chosen; rest != 0; rest &= rest - 1 {
		if meets(chosen &^ (rest & -rest)) {
			return false
		}
	}
	return meets(chosen)
}

// isUsefulBound reports whether a plan that had no time has a true bound, which is 0 only if the plan is free.
func isUsefulBound(plan *Plan, optimum int64) bool {
	bound := plan.LowerBound.Units
	return bound <= optimum && (bound > 0 || plan.Cost.Units == 0) && plan.Stopped != (plan.Status == Optimal)
}

func TestUnsupportedCombinationsAreRefusedByName(t *testing.T) {
	apart := &Network{Names: []string{"a", "b", "c", "d"}, Links: []Link{{0, 1}, {2, 3}}}
	money := &Decimal{Units: 5}
	for _, c := range []struct {
		goal    Goal
		options Options
		names   []string
	}{
		{Goal{K: 3, NodeFailures: true}, Options{}, []string{"--node-failures", "-k 3"}},
		{Goal{K: 3, Budget: money}, Options{}, []string{"--budget", "-k 3"}},
		{Goal{K: 3}, Options{Curve: true}, []string{"--curve", "-k 3"}},
		{Goal{K: 3, Valves: []Valve{{0, 0}}}, Options{}, []string{"-k 3", "not supported"}},
		{Goal{Budget: money}, Options{}, []string{"--budget", "--per-component"}},
		{Goal{K: 1}, Options{Method: Rewire}, []string{"rewire", "-k 1"}},
		{Goal{K: 3}, Options{Method: Rewire}, []string{"rewire", "-k 3"}},
	} {
		_, err := Solve(t.Context(), Problem{Network: apart, Goal: c.goal}, c.options)
		for _, name := range c.names {
			if refusal := new(OptionError); !errors.As(err, &refusal) || !strings.Contains(text.AsFlags(err.Error()), name) {
				t.Errorf("%+v: got %v, want a refusal that names %s", c.goal, err, name)
			}
		}
	}
}

// scatteredTree returns a random tree with places, and all pairs as candidates.
func scatteredTree(seed uint64, nodes int, goal Goal) Problem {
	r, net := rand.New(rand.NewPCG(seed, 0)), &Network{}
	for v := range nodes {
		net.Names, net.Places = append(net.Names, fmt.Sprint(v)), append(net.Places, Point{r.Float64(), r.Float64()})
		if v > 0 {
			net.Links = append(net.Links, Link{Node(v), Node(r.IntN(v))})
		}
	}
	return Problem{Network: net, Goal: goal}
}

func TestPricedPairsGiveTheOptimumOfListedPairs(t *testing.T) {
	goals := []Goal{{K: 3}, {K: 4}, {NodeFailures: true}, {Budget: &Decimal{5, 1}}, {K: 3, Critical: []Node{5, 20, 30, 39}}}
	for seed := range goalSeeds(25) {
		p := scatteredTree(seed, 40, goals[seed%5])
		priced, err := Solve(t.Context(), p, Options{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		if again, _ := Solve(t.Context(), p, Options{Threads: 4}); !reflect.DeepEqual(priced, again) {
			t.Errorf("seed %d: the plan depends on the threads", seed)
		}
		p.Nearest = 40
		listed, err := Solve(t.Context(), p, Options{})
		if err != nil || priced.Status != Optimal || !reflect.DeepEqual(priced.Impact, listed.Impact) || priced.LowerBound != listed.LowerBound {
			t.Errorf("seed %d: priced %+v, listed %+v, %v", seed, priced, listed, err)
		}
	}
}

func TestASearchCutShortHasAPlanAndATrueBound(t *testing.T) {
	p := scatteredTree(1, 60, Goal{K: 3})
	var steps []Progress
	best, err := Solve(t.Context(), p, Options{Progress: func(p Progress) { steps = append(steps, p) }})
	if err != nil || len(steps) < 3 || steps[len(steps)-1].Gap != 0 {
		t.Fatalf("%v after %v", err, steps)
	}
	for stopAt := range len(steps) - 1 {
		ctx, cancel := context.WithCancel(t.Context())
		seen := 0
		plan, err := Solve(ctx, p, Options{Progress: func(Progress) {
			if seen++; seen > stopAt {
				cancel()
			}
		}})
		cancel()
		if err != nil || plan.LowerBound.Units > best.Cost.Units || plan.Stopped == (plan.Status == Optimal) {
			t.Errorf("stopped at step %d: %+v, %v", stopAt, plan, err)
		}
	}
	loose, err := Solve(t.Context(), p, Options{Gap: 0.9})
	if err != nil || loose.Gap > 0.9 || loose.Status == Optimal || loose.Stopped {
		t.Errorf("with a gap: %+v, %v", loose, err)
	}
}

// The first candidates at cost 1 are drawn at random, and here the draws can all miss.
func TestTheOnlyOpenPairIsFound(t *testing.T) {
	for nodes := 56; nodes <= 72; nodes += 2 {
		net := &Network{}
		for v := range Node(nodes) {
			net.Names = append(net.Names, string(rune('a'+v)))
			for u := range v {
				if v > 1 {
					net.Links = append(net.Links, Link{u, v})
				}
			}
		}
		plan, err := Solve(t.Context(), Problem{Network: net, Goal: Goal{K: nodes - 1}}, Options{Threads: 1})
		if err != nil || len(plan.Links) != 1 || plan.Status != Optimal {
			t.Errorf("%d nodes: got %+v, %v", nodes, plan, err)
		}
	}
}
