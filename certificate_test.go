package bridgeless

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// These tests are about what the solvers write. Those of package proof forge certificates of their own.

// anyProblem returns a small problem with any goal, and perhaps risks, a budget or a required link.
func anyProblem(seed uint64) Problem {
	r := rand.New(rand.NewPCG(seed, 17))
	goal := []Goal{{K: 1}, {K: 2}, {K: 2}, {K: 2, NodeFailures: true}, {K: 3}, {K: 4}, {K: 5}}[seed%7]
	p := randomGoalProblem(seed, 9, goal)
	if goal.K <= 2 && r.IntN(2) == 0 {
		p = randomRiskProblem(seed, goal)
	}
	offers := newCutOracle(p)
	if len(offers.offers) == 0 {
		return p
	}
	some := func() Candidate { return offers.offers[r.IntN(len(offers.offers))] }
	if goal.K == 2 && r.IntN(3) == 0 {
		p.Goal.PerComponent, p.Goal.Budget = true, &Decimal{some().Cost + some().Cost, offers.decimals}
	}
	if c := some(); r.IntN(5) == 0 && c.Source != c.Target {
		p.Require = []Choice{{Source: c.Source, Target: c.Target}}
	}
	if p.Candidates != nil { // so that a plan says which of two parallel ones it has
		for i := range p.Candidates.Links {
			p.Candidates.IDs = append(p.Candidates.IDs, fmt.Sprint("c", i))
		}
	}
	return p
}

// scattered returns a network of placed nodes that is too large for its pairs to be listed.
func scattered(seed uint64, nodes int, goal Goal) Problem {
	r := rand.New(rand.NewPCG(seed, 18))
	net := numbered(nodes)
	for v := range nodes {
		net.Places = append(net.Places, Point{float64(r.IntN(60)), float64(r.IntN(60))})
		if v > 0 && (seed%3 > 0 || r.IntN(12) > 0) {
			net.Links = append(net.Links, Link{Node(v), Node(r.IntN(v))})
		}
	}
	return Problem{Network: net, Goal: goal}
}

// certified solves with a certificate, and checks that it proves the plan's bound.
func certified(ctx context.Context, t *testing.T, seed uint64, p Problem, options Options) (*Plan, string) {
	t.Helper()
	var certificate bytes.Buffer
	options.Certificate = &certificate
	plan, err := Solve(ctx, p, options)
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	text := certificate.String()
	checked, err := Verify(t.Context(), p, plan.Links, &certificate)
	if err != nil || checked.Status != plan.Status || checked.LowerBound != plan.LowerBound || math.Abs(checked.Gap-plan.Gap) > 1e-9 {
		t.Fatalf("seed %d: Solve gives %+v, and Verify %+v, %v:\n%.3000s", seed, plan, checked, err, text)
	}
	return plan, text
}

// worth returns what the best plan has least of.
func worth(plan *Plan) float64 {
	if plan.Impact != nil {
		return plan.Impact.Before - plan.Impact.Removed
	}
	return plan.Cost.Float64()
}

func TestEveryOptimumHasACertificate(t *testing.T) {
	rules := map[string]bool{}
	for seed := range goalSeeds(2000) {
		p := anyProblem(seed)
		plain, err := Solve(t.Context(), p, Options{})
		if err != nil {
			continue
		}
		plan, text := certified(t.Context(), t, seed, p, Options{Curve: p.Goal.Budget != nil && seed%5 == 0, NoPresolve: seed%3 == 0})
		if plan.Status != Optimal || !sameImpact(worth(plan), worth(plain)) {
			t.Fatalf("seed %d: %+v with a certificate, and %+v without", seed, plan, plain)
		}
		for line := range strings.Lines(text) {
			rules[strings.Fields(line)[0]] = true
		}
	}
	for _, rule := range strings.Fields("model use waive lost pieces paths round price span tree into subsets") {
		if !rules[rule] && !testing.Short() {
			t.Errorf("no certificate has the rule %q", rule)
		}
	}
}

// Once a required link joins the components, a partial goal asks for every bridge that can be covered.
func TestNoValidPlanIsCheaperThanABoundWithRequiredLinks(t *testing.T) {
	p := Problem{
		Network: numbered(3, Link{0, 1}), Candidates: &Candidates{Links: []Candidate{{1, 2, 1}, {0, 1, 5}}},
		Require: []Choice{{Source: 1, Target: 2}}, Goal: Goal{Critical: []Node{0, 2}, Partial: true},
	}
	plan, _ := certified(t.Context(), t, 0, p, Options{})
	if cheaper, err := Verify(t.Context(), p, planned(t, "1-2"), nil); err == nil && cheaper.Cost.Units < plan.LowerBound.Units {
		t.Errorf("a plan of cost %s passes, against a bound of %s", cheaper.Cost, plan.LowerBound)
	}
}

func TestUnlistedPairsAreNotNamed(t *testing.T) {
	for seed := range goalSeeds(15) {
		p := scattered(seed, 150, Goal{PerComponent: true, Partial: true})
		p.UnitCost, p.CostPerLink = seed%5 == 4, Decimal{Units: int64(seed%2*20) * int64(1-seed%5/4)}
		if plan, text := certified(t.Context(), t, seed, p, Options{}); plan.Status != Optimal || len(strings.Fields(text)) > 150*149/2 {
			t.Errorf("seed %d: %s, in %d words", seed, plan.Status, len(strings.Fields(text)))
		}
	}
}

func TestThreadsDoNotChangeACertificate(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	p, err := Generate("grid", GenerateOptions{Size: 6000, Seed: 1}) // enough for presolve to share out its passes
	if err != nil {
		t.Fatal(err)
	}
	_, want := certified(t.Context(), t, 1, p, Options{Threads: 1})
	for _, threads := range []int{2, 4} {
		if _, got := certified(t.Context(), t, 1, p, Options{Threads: threads}); got != want {
			t.Errorf("%d threads give another certificate than one", threads)
		}
	}
}

func TestASearchThatBranchesHasACertificate(t *testing.T) {
	// Few problems this small need a branch, so each goal starts at a seed that did.
	for first, goal := range map[uint64]Goal{
		52: {K: 3}, 7: {PerComponent: true, Budget: &Decimal{Units: 700}},
		10: {K: 1, Critical: []Node{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}},
	} {
		var branches int
		for seed := first; seed < first+200 && branches == 0; seed++ {
			p, r := scattered(seed, 26, goal), rand.New(rand.NewPCG(seed, 21))
			p.Candidates, p.Goal.Partial = &Candidates{}, true
			if goal.Budget == nil {
				p.Network.Links = nil
			}
			for range 75 {
				c := Candidate{Node(r.IntN(26)), Node(r.IntN(26)), 100 + r.Int64N(30)}
				if goal.K == 1 { // like set cover, which is hard for directed cuts
					c.Target = 12 + c.Target/2
				}
				p.Candidates.Links = append(p.Candidates.Links, c)
			}
			plan, text := certified(t.Context(), t, seed, p, Options{Threads: 2, NoPresolve: true})
			if branches += strings.Count(text, "branch"); plan.Status != Optimal {
				t.Errorf("%+v, seed %d: %s", goal, seed, plan.Status)
			}
		}
		if branches == 0 {
			t.Errorf("%+v: no search branched", goal)
		}
	}
}

func TestABudgetWithNoTimeStillProvesABound(t *testing.T) {
	ended, end := context.WithCancel(t.Context())
	end()
	for seed := range uint64(5) {
		plan, _ := certified(ended, t, seed, scattered(seed, 60, Goal{PerComponent: true, Budget: &Decimal{Units: 5}}), Options{})
		if plan.Impact.UpperBound >= plan.Impact.Before {
			t.Errorf("seed %d: %+v", seed, plan.Impact)
		}
	}
}

// The LP can nearly afford the two links that protect node 1, so money is worth
// nothing to it. The link from 3 to 5 gains nothing, and a proof must still name it.
func TestABudgetThatIsBarelyTooSmallHasACertificate(t *testing.T) {
	const dear = 1_000_000_000_000
	p := Problem{
		Network:    numbered(7, Link{0, 1}, Link{1, 2}, Link{0, 3}, Link{1, 4}, Link{1, 5}, Link{1, 6}, Link{4, 6}, Link{5, 0}),
		Candidates: &Candidates{Links: []Candidate{{5, 6, dear + 2}, {5, 4, dear}, {3, 5, dear}, {2, 3, dear + 2}, {4, 1, dear}}},
		Goal:       Goal{NodeFailures: true, Budget: &Decimal{Units: 2*dear + 1}, Weights: []float64{3, 3, 0, 0, 1, 2, 0}},
	}
	if plan, _ := certified(t.Context(), t, 0, p, Options{}); plan.Status != Optimal || plan.Impact.Removed != 0 {
		t.Errorf("%s, with %+v", plan.Status, plan.Impact)
	}
}

func TestARunCutShortProvesItsBound(t *testing.T) {
	for seed := range goalSeeds(30) {
		goal := []Goal{{K: 3}, {NodeFailures: true}, {PerComponent: true, Partial: true}, {PerComponent: true, Budget: &Decimal{Units: 40}}, {K: 1, Critical: []Node{0, 3, 5, 8, 13, 21, 34}}}[seed%5]
		ctx, end := context.WithCancel(t.Context())
		reports := seed / 5
		progress := func(Progress) {
			if reports--; reports == 0 {
				end()
			}
		}
		if reports == 0 {
			end()
		}
		certified(ctx, t, seed, scattered(seed, 110, goal), Options{Progress: progress, Gap: 0.01})
		end()
	}
}

// mutated changes, drops or repeats something in a certificate.
func mutated(r *rand.Rand, lines []string) []string {
	lines = slices.Clone(lines)
	at := r.IntN(len(lines))
	words := strings.Fields(lines[at])
	switch word := r.IntN(len(words)); r.IntN(8) {
	case 0:
		return slices.Delete(lines, at, at+1)
	case 1:
		return slices.Insert(lines, at, lines[r.IntN(len(lines))])
	case 2:
		words = append(words, strconv.Itoa(r.IntN(9)))
	case 3:
		words = slices.Delete(words, max(1, word), min(len(words), max(1, word)+1+r.IntN(3)))
	default:
		n, _ := strconv.ParseInt(words[word], 10, 64)
		words[word] = strconv.FormatInt([]int64{n + 1, n + 1, n - 1, 2 * n, -n, n / 2, 1 << 61, r.Int64N(9)}[r.IntN(8)], 10)
	}
	lines[at] = strings.Join(words, " ")
	return lines
}

// Verify refuses any bound above the plan's own, but only after the replay, and without a line.
func assertNoFalseBound(t *testing.T, seed uint64, p Problem, optimal *Plan, certificate string) {
	t.Helper()
	_, err := Verify(t.Context(), p, optimal.Links, strings.NewReader(certificate))
	if fault, ok := errors.AsType[*CertificateError](err); err != nil && (!ok || fault.Line == 0) {
		t.Fatalf("seed %d: %v:\n%s", seed, err, certificate)
	}
}

func TestAMutatedCertificateNeverProvesMoreThanTheOptimum(t *testing.T) {
	for seed := range goalSeeds(200) {
		p, r := anyProblem(seed), rand.New(rand.NewPCG(seed, 19))
		var certificate strings.Builder
		plan, err := Solve(t.Context(), p, Options{Certificate: &certificate})
		lines := strings.Split(certificate.String(), "\n")
		if err != nil || len(lines) < 4 {
			continue
		}
		steps := lines[1 : len(lines)-2]
		claim, _ := strconv.ParseInt(strings.TrimPrefix(lines[len(lines)-2], "proves "), 10, 64)
		for range 40 {
			mutant := mutated(r, steps)
			if len(mutant) > 0 && r.IntN(2) == 0 {
				mutant = mutated(r, mutant)
			}
			assertNoFalseBound(t, seed, p, plan, fmt.Sprintf("%s\n%s\nproves %d\n", lines[0], strings.Join(mutant, "\n"), claim+1))
		}
	}
}

func TestACertificateNeverProvesTooMuchOfAnEasierProblem(t *testing.T) {
	for seed := range goalSeeds(1000) {
		p, r := anyProblem(seed), rand.New(rand.NewPCG(seed, 20))
		var certificate strings.Builder
		if _, err := Solve(t.Context(), p, Options{Certificate: &certificate}); err != nil {
			continue
		}
		g, node := &p.Goal, func() Node { return Node(r.IntN(len(p.Network.Names))) }
		switch change := r.IntN(8); {
		case change == 0 && g.K > 1 && !g.NodeFailures:
			g.K--
		case change == 1:
			g.Critical = []Node{node(), node(), node()}
		case change == 2:
			g.Sources = append(g.Sources, node(), node())
		case change == 3 && g.Budget != nil:
			g.Budget.Units *= 2
		case change == 4:
			g.NodeFailures, g.Risks, g.Partial = false, nil, true
		case p.Candidates != nil && len(p.Candidates.Links) > 0:
			c := &p.Candidates.Links[r.IntN(len(p.Candidates.Links))]
			c.Cost /= 3
			if change == 5 {
				c.Target = node()
			}
		case p.Network.Places != nil:
			p.Network.Places[node()] = Point{10, 10}
		}
		if plan, err := Solve(t.Context(), p, Options{}); err == nil {
			assertNoFalseBound(t, seed, p, plan, certificate.String())
		}
	}
}
