package bridgeless

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// event is a failure as bit masks of nodes, links and candidates.
type event struct {
	nodes, links, offers uint
	rate                 float64
}

// riskOracle tries every plan against every event.
type riskOracle struct {
	*cutOracle
	events []event
}

// randomRiskProblem adds groups, an area, valves, safe links and rates to a small problem.
func randomRiskProblem(seed uint64, goal Goal) Problem {
	r := rand.New(rand.NewPCG(seed, 14))
	p := randomGoalProblem(seed, 6, goal)
	links, g := p.Network.Links, &p.Goal
	if p.Candidates != nil {
		p.Candidates.Links = p.Candidates.Links[:min(len(p.Candidates.Links), 10)]
	}
	some := func(count int) (positions []int) {
		for range min(count, r.IntN(4)) {
			positions = append(positions, r.IntN(count))
		}
		return positions
	}
	for i := range r.IntN(4) {
		risk := Risk{Name: fmt.Sprint("r", i), Links: some(len(links))}
		if p.Candidates != nil {
			risk.Candidates = some(len(p.Candidates.Links))
		}
		if r.IntN(4) == 0 {
			risk.Nodes = []Node{Node(r.IntN(len(p.Network.Names)))}
		}
		if x, y := r.Float64()*20, r.Float64()*20; p.Network.Places != nil {
			risk.Areas = []Area{{{{x - 3, y - 2}, {x + 3, y - 2}, {x, y + 4}}}}
		}
		g.Risks = append(g.Risks, risk)
	}
	valved, safe, rated := r.IntN(3) == 0, r.IntN(3) == 0, r.IntN(3) == 0 && !goal.NodeFailures
	for i, l := range links {
		for _, v := range []Node{l.Source, l.Target} {
			if valved && r.IntN(3) > 0 {
				g.Valves = append(g.Valves, Valve{i, v})
			}
		}
		if safe {
			g.Safe = append(g.Safe, r.IntN(3) == 0)
		}
		if rated {
			g.Rates = append(g.Rates, float64(r.IntN(4))/2)
		}
	}
	return p
}

// widened spreads an event until valves stop it.
func (o *riskOracle) widened(e event) event {
	for range len(o.Goal.Valves) + 2*len(o.Network.Links)*min(1, len(o.Goal.Valves)) {
		for i, l := range o.Network.Links {
			for _, v := range []Node{l.Source, l.Target} {
				if !slices.Contains(o.Goal.Valves, Valve{i, v}) && (e.links>>i|e.nodes>>v)&1 == 1 {
					e.links, e.nodes = e.links|1<<i, e.nodes|1<<v
				}
			}
		}
	}
	e.rate = 1
	if o.Goal.Rates != nil {
		e.rate = 0
		for i, rate := range o.Goal.Rates {
			e.rate += rate * float64(e.links>>i&1)
		}
	}
	return e
}

func newRiskOracle(p Problem) *riskOracle {
	whole := p // so that every candidate keeps its position
	whole.Goal.PerComponent = false
	o, g := &riskOracle{cutOracle: newCutOracle(whole), events: []event{{}}}, p.Goal
	o.Problem = p
	for i := range p.Network.Links {
		e := o.widened(event{links: 1 << i})
		if !entry(g.Safe, i) && (g.K == 2 && !g.NodeFailures || len(g.Valves) > 0) && !slices.Contains(o.events, e) {
			o.events = append(o.events, e)
		}
	}
	for j := 0; g.K == 2 && !g.NodeFailures && j < len(o.offers); j++ {
		o.events = append(o.events, event{offers: 1 << j})
	}
	for v := 0; g.NodeFailures && v < len(p.Network.Names); v++ {
		if o.sources>>v&1 == 0 {
			o.events = append(o.events, event{nodes: 1 << v, rate: 1})
		} else if Node(v) == g.Sources[0] {
			o.events = append(o.events, event{nodes: o.sources, rate: 1})
		}
	}
	for _, risk := range g.Risks {
		resolved := risk.resolve(p.Network, p.Network.extents)
		e := event{nodes: nodeMask(resolved.Nodes)}
		for _, i := range resolved.Links {
			e.links |= 1 << i
		}
		for j, c := range o.offers {
			if slices.Contains(risk.Candidates, j) || risk.Areas != nil && p.Network.touches(geoAreas(risk.Areas), p.Network.segments(nil, c.Source, c.Target, nil)...) {
				e.offers |= 1 << j
			}
		}
		o.events = append(o.events, o.widened(e))
	}
	return o
}

// reached returns, for each node, the nodes that it reaches after an event with a plan built.
func (o *riskOracle) reached(e event, plan uint) []uint {
	reach := make([]uint, len(o.Network.Names))
	join := func(nodes uint) {
		var all uint
		for v := range reach {
			all |= reach[v] * (nodes >> v & 1)
		}
		for v := range reach {
			reach[v] |= all * (all >> v & 1)
		}
	}
	for v := range reach {
		reach[v] = 1 << v &^ e.nodes
	}
	join(o.sources)
	for i, l := range o.Network.Links {
		if e.links>>i&1 == 0 {
			join(1<<l.Source | 1<<l.Target)
		}
	}
	for j, c := range o.offers {
		if (plan&^e.offers)>>j&1 == 1 {
			join(1<<c.Source | 1<<c.Target)
		}
	}
	return reach
}

// parted counts the pairs of terminals that should be together after an event, and are not.
func (o *riskOracle) parted(e event, plan uint) (pairs int) {
	component, live := o.reached(event{}, 0), o.terminals&^e.nodes
	for v, reach := range o.reached(e, plan) {
		wanted := live
		if o.Goal.PerComponent {
			wanted &= component[v]
		}
		pairs += int(live>>v&1) * bits.OnesCount(wanted&^reach)
	}
	return pairs
}

// usable returns the candidates that may be built.
func (o *riskOracle) usable() (plan uint) {
	component := o.reached(event{}, 0)
	for j, c := range o.offers {
		if !o.Goal.PerComponent || component[c.Source]>>c.Target&1 == 1 {
			plan |= 1 << j
		}
	}
	return plan
}

// eachPlan visits every plan with its cost.
func (o *riskOracle) eachPlan(visit func(plan uint, cost int64)) {
	usable := o.usable()
	for plan := usable; ; plan = (plan - 1) & usable {
		var cost int64
		for j, c := range o.offers {
			cost += c.Cost * int64(plan>>j&1)
		}
		visit(plan, cost)
		if plan == 0 {
			return
		}
	}
}

// impact weighs what an event cuts off in the network as it is, if that parts any terminals.
func (o *riskOracle) impact(e event) (impact float64) {
	if o.parted(e, 0) == 0 {
		return 0
	}
	component, reach := o.reached(event{}, 0), o.reached(e, 0)
	weight := func(nodes uint) (sum float64) {
		for v := range reach {
			sum += float64(nodes>>v&1) * weightOf(o.Goal.Weights, v)
		}
		return sum
	}
	for _, own := range slices.Compact(slices.Sorted(slices.Values(component))) {
		kept, fed := 0.0, own&o.sources&^e.nodes
		for v := range reach {
			if own>>v&1 == 1 && (fed == 0 || fed>>v&1 == 1) {
				kept = max(kept, weight(reach[v]))
			}
		}
		impact += weight(own&^e.nodes) - kept
	}
	return impact * e.rate
}

func weightOf(weights []float64, v int) float64 {
	if weights == nil {
		return 1
	}
	return weights[v]
}

func TestRisksAgreeWithBruteForce(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	solved := 0
	for seed := range goalSeeds(2000) {
		p := randomRiskProblem(seed, []Goal{{K: 2}, {K: 2}, {K: 2}, {K: 1}, {K: 2, NodeFailures: true}}[seed%5])
		o, g := newRiskOracle(p), p.Goal
		joins := !g.PerComponent && o.reached(event{}, 0)[0] != 1<<len(p.Network.Names)-1
		if g.Partial && len(g.Critical) > 0 && joins && g.K == 2 && !g.NodeFailures {
			continue // with risks this is refused, and without it asks for less
		}
		least, want := make([]int, len(o.events)), int64(math.MaxInt64)
		for i, e := range o.events {
			if p.Goal.Partial {
				least[i] = o.parted(e, o.usable())
			}
		}
		meets := func(plan uint) bool {
			for i, e := range o.events {
				if o.parted(e, plan) > least[i] {
					return false
				}
			}
			return true
		}
		o.eachPlan(func(plan uint, cost int64) {
			if cost < want && meets(plan) {
				want = cost
			}
		})
		options := Options{}
		if seed%7 == 0 {
			options.Method = Fast
		}
		plan, err := Solve(t.Context(), p, options)
		if _, none := errors.AsType[*InfeasibleError](err); none && want == math.MaxInt64 {
			continue
		}
		if err != nil || plan.LowerBound.Units > want || plan.Cost.Units < want || seed%7 > 0 && plan.Status != Optimal {
			t.Fatalf("seed %d: %+v, %v; the optimum is %d", seed, plan, err, want)
		}
		solved++
		hurried, err := Solve(ended, p, Options{})
		if err != nil || !isUsefulBound(hurried, want) {
			t.Fatalf("seed %d, without time: %+v, %v; the optimum is %d", seed, hurried, err, want)
		}
		for i := range hurried.Links {
			if _, err := Verify(t.Context(), p, slices.Delete(slices.Clone(hurried.Links), i, i+1), nil); err == nil {
				t.Fatalf("seed %d, without time: link %d of %+v is spare", seed, i, hurried.Links)
			}
		}

		other := uint(rand.New(rand.NewPCG(seed, 1)).Uint32()) & o.usable()
		var links []PlannedLink
		for j, c := range o.offers {
			if other>>j&1 == 1 {
				links = append(links, PlannedLink{Source: p.Network.Names[c.Source], Target: p.Network.Names[c.Target], ID: fmt.Sprint("c", j)})
			}
			if p.Candidates != nil {
				p.Candidates.IDs = append(p.Candidates.IDs, fmt.Sprint("c", j))
			}
		}
		if _, err := Verify(t.Context(), p, links, nil); (err == nil) != meets(other) {
			t.Fatalf("seed %d: Verify says %v of %v", seed, err, links)
		}
	}
	if solved < 50 {
		t.Errorf("only %d problems have a plan", solved)
	}
}

// So many bridges go through stages, of which the first knows no risk.
func TestALongPathWithGroupsHasAPlanAndABoundWithoutTime(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	const nodes = 20_011
	p := Problem{Network: &Network{}, Candidates: &Candidates{}}
	for v := range Node(nodes) {
		if p.Network.Names = append(p.Network.Names, fmt.Sprint(v)); v > 0 {
			p.Network.Links = append(p.Network.Links, Link{v - 1, v})
		}
		if v > 0 && v%10 == 0 {
			p.Candidates.Links = append(p.Candidates.Links, Candidate{v - 10, v, 2}, Candidate{v - 10, v, 3})
		}
	}
	p.Goal.Risks = []Risk{{Name: "duct", Links: []int{5}, Candidates: []int{0}}}
	plan, err := Solve(ended, p, Options{})
	if want := int64(2 * (nodes / 10)); err != nil || plan.Cost.Units != want+1 || plan.LowerBound.Units != want || !plan.Stopped {
		t.Fatalf("got %v above %v, %v", plan.Cost, plan.LowerBound, err)
	}
}

func TestBudgetsForRisksAndCutNodesAgreeWithBruteForce(t *testing.T) {
	for seed := range goalSeeds(1000) {
		p := randomRiskProblem(seed, Goal{K: 2, PerComponent: true, NodeFailures: seed%3 == 0})
		if p.Goal.NodeFailures && len(p.Goal.Sources) > 0 { // the sources' own impact counts only parts with terminals
			p.Goal.Critical = nil
		}
		o, r := newRiskOracle(p), rand.New(rand.NewPCG(seed, 2))
		var budget int64
		for range min(len(o.offers), r.IntN(3)) {
			budget += o.offers[r.IntN(len(o.offers))].Cost
		}
		before, want, impacts := 0.0, 0.0, each(o.events, o.impact)
		for _, impact := range impacts {
			before += impact
		}
		o.eachPlan(func(plan uint, cost int64) {
			removed := 0.0
			for i := 0; i < len(impacts) && cost <= budget; i++ {
				if impacts[i] > 0 && o.parted(o.events[i], plan) == 0 {
					removed += impacts[i]
				}
			}
			want = max(want, removed)
		})
		p.Goal.Budget = &Decimal{budget, o.decimals}
		plan, err := Solve(t.Context(), p, Options{Curve: seed%10 == 0})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		credited := 0.0
		for _, link := range plan.Links {
			credited += link.Removes
		}
		if plan.Status != Optimal || !sameImpact(plan.Impact.Before, before) || !sameImpact(plan.Impact.Removed, want) || !sameImpact(credited, want) {
			t.Fatalf("seed %d: %+v with %+v, want %g of %g", seed, plan, plan.Impact, want, before)
		}
		if seed%5 > 0 || len(o.offers) == 0 {
			continue
		}
		p.UnitCost, p.Goal.Budget = true, &Decimal{Units: 1}
		assertExportAgrees(t, seed, p)
		p.Goal.Budget, p.Goal.PerComponent = nil, seed%2 == 0
		assertExportAgrees(t, seed, p)
	}
}

func assertExportAgrees(t *testing.T, seed uint64, p Problem) {
	plan, err := Solve(t.Context(), p, Options{})
	if err != nil {
		return
	}
	want := plan.Cost.Float64()
	if plan.Impact != nil {
		want = plan.Impact.Removed
	}
	numbered, _ := p.numbered()
	model, err := numbered.program().Model(t.Context())
	if err != nil || math.Abs(branchAndBound(t.Context(), model)-want) > 1e-4 {
		t.Fatalf("seed %d: the exported program does not have the optimum %g: %v", seed, want, err)
	}
}

func TestAnalyzeListsSegmentsWithTheirValves(t *testing.T) {
	// 0 -a- 1 |b- 2 -c| 3 -d- 4, fed at 0.
	net := numbered(5, Link{0, 1}, Link{1, 2}, Link{2, 3}, Link{3, 4})
	net.LinkIDs = []string{"a", "b", "c", "d"}
	goal := Goal{Sources: []Node{0}, Valves: []Valve{{1, 1}, {2, 3}}, Rates: []float64{1, 2, 0.5, 1}}
	analysis, err := Analyze(t.Context(), net, goal)
	if err != nil {
		t.Fatal(err)
	}
	const want = "{b [[1 2] [2 3]] [b c] [2] [{[1 2] b 1} {[2 3] c 3}] 1 2 2.5 5 [3]}"
	if got := fmt.Sprint(analysis.Segments[0]); len(analysis.Segments) != 3 || len(analysis.Bridges) != 0 || got != want {
		t.Errorf("%+v, want first %s", analysis, want)
	}
	_, err = Solve(t.Context(), Problem{Network: net, Candidates: &Candidates{}, Goal: goal}, Options{})
	if e, ok := errors.AsType[*InfeasibleError](err); !ok || e.Failure.Segment != "b" {
		t.Errorf("%v, want the segment of b to be named", err)
	}
}
