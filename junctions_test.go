package bridgeless

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// townVariants change a random town, and return the pieces that every plan must then hold.
func townVariants() map[string]func(t *town, seed uint64) (forced uint) {
	inner := func(t *town, seed uint64) (i int, at Point) { // a point on one segment of the streets
		i = int(seed % uint64(len(t.Streets)))
		return i, between(t.points[t.pieces[i].ends[0]], t.points[t.pieces[i].ends[1]], 0.3)
	}
	return map[string]func(*town, uint64) uint{
		"plain":   func(*town, uint64) uint { return 0 },
		"partial": func(t *town, _ uint64) uint { t.Goal.Partial = true; return 0 },
		"sources": func(t *town, _ uint64) uint { t.Goal.Sources = []Node{1, 0}; return 0 },
		"critical": func(t *town, _ uint64) uint {
			t.Goal.Critical = []Node{0, Node(t.nodes() - 1), Node(t.nodes() / 2)}
			return 0
		},
		"priced": func(t *town, seed uint64) uint {
			t.CostPerLink = Decimal{Units: int64(1 + seed%9)}
			for i, p := range t.pieces {
				if p.ends[0] < t.nodes() {
					t.pieces[i].cost += t.CostPerLink.Float64() / 2
				}
			}
			return 0
		},
		"avoided": func(t *town, seed uint64) uint {
			i, at := inner(t, seed)
			t.Avoid, t.pieces = []Area{squareAt(at)}, slices.Delete(t.pieces, i, i+1)
			return 0
		},
		"flooded": func(t *town, seed uint64) uint {
			_, at := inner(t, seed)
			t.Goal.Risks, t.flood = []Risk{{Areas: []Area{squareAt(at)}}}, &at
			return 0
		},
		"required": func(t *town, _ uint64) (forced uint) {
			t.Require = []Choice{{Source: 0, Target: 1}}
			p, err := t.numbered()
			if err != nil || p.Trenches == nil {
				return 0
			}
			line := publicPoints(p.Trenches.Route(p.Trenches.Required[0]).Points)
			for i, piece := range t.pieces {
				from, to := slices.Index(line, t.points[piece.ends[0]]), slices.Index(line, t.points[piece.ends[1]])
				isLastDrop := piece.ends[0] < 2 && (i+1 == len(t.pieces) || t.pieces[i+1] != piece)
				if isLastDrop || piece.ends[0] >= t.nodes() && min(from, to) >= 0 && max(from-to, to-from) == 1 {
					forced |= 1 << i
				}
			}
			return forced
		},
	}
}

func TestPlansWithJunctionsMatchBruteForce(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	seeds, solved, junctions := uint64(60), 0, 0
	if testing.Short() {
		seeds /= 6
	}
	for name, vary := range townVariants() {
		for seed := range 4 * seeds {
			town := randomTown(seed, []Goal{{K: 1}, {}, {K: 3}, {NodeFailures: true}}[seed%4])
			forced := vary(town, seed/4)
			if p, err := town.numbered(); err != nil || p.Trenches == nil {
				continue
			}
			plan, err := Solve(t.Context(), town.Problem, Options{Threads: 1})
			_, infeasible := errors.AsType[*InfeasibleError](err)
			_, refused := errors.AsType[*OptionError](err)
			switch possible := town.Goal.Partial || town.lacks(math.MaxUint) == 0; {
			case refused && (town.Goal.NodeFailures && (name == "partial" || name == "flooded") || town.k() == 3 && name == "flooded"):
				continue
			case infeasible && !possible:
				continue
			case err != nil || !possible:
				t.Fatalf("%s, seed %d: %v, and a plan is possible: %t", name, seed, err, possible)
			}
			solved, junctions = solved+1, junctions+len(plan.Junctions)
			optimum := town.optimum(plan.Cost.Float64()+1, forced)
			isExact := math.Abs(plan.LowerBound.Float64()-optimum) < 1e-5 && plan.Status == Optimal
			if !isExact && (name != "priced" || plan.LowerBound.Float64() < optimum-1e-5) { // that optimum is itself a bound
				t.Fatalf("%s, seed %d: cost %v and bound %v for the optimum %v", name, seed, plan.Cost, plan.LowerBound, optimum)
			}
			if seed%5 == 0 {
				if err := certify(t.Context(), town.Problem, optimum); err != nil {
					t.Fatalf("%s, seed %d: %v", name, seed, err)
				}
			}
			hurried, err := Solve(ended, town.Problem, Options{Threads: 1})
			if err != nil || hurried.LowerBound.Float64() > optimum+1e-5 {
				t.Fatalf("%s, seed %d, without time: %+v, %v", name, seed, hurried, err)
			}
			for _, plan := range []*Plan{plan, hurried} {
				if err := town.faultOf(plan); err != nil {
					t.Fatalf("%s, seed %d: %v", name, seed, err)
				}
				again, err := Verify(t.Context(), town.Problem, turned(plan.Links), nil)
				if err != nil || again.Cost != plan.Cost || len(again.Junctions) != len(plan.Junctions) {
					t.Fatalf("%s, seed %d: Verify gives %+v, %v", name, seed, again, err)
				}
			}
		}
	}
	if solved < 12*int(seeds) || junctions < int(seeds) {
		t.Errorf("only %d plans, with %d junctions", solved, junctions)
	}
}

func TestAPriceForEachLinkMatchesBruteForce(t *testing.T) {
	plans, proved := 0, 0
	for seed := range goalSeeds(1000) {
		town, price := randomTown(seed, Goal{K: 1 + int(seed%4/3)}), float64(1+seed%13)
		town.CostPerLink = Decimal{Units: int64(price)}
		if p, err := town.numbered(); err != nil || p.Trenches == nil || town.lacks(math.MaxUint) > 0 {
			continue
		}
		plan, err := Solve(t.Context(), town.Problem, Options{Threads: 1})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		optimum := town.optimumOfRuns(plan.Cost.Float64()+1e-3, price)
		if err := town.faultOf(plan); err != nil || plan.LowerBound.Float64() > optimum+1e-5 || plan.Cost.Float64() < optimum-1e-5 {
			t.Fatalf("seed %d: cost %v and bound %v for the optimum %v: %v", seed, plan.Cost, plan.LowerBound, optimum, err)
		}
		if len(plan.Junctions) > 0 {
			if plans++; plan.Status == Optimal {
				proved++
			}
		}
	}
	if 2*proved <= plans {
		t.Errorf("only %d of %d plans with junctions are proved", proved, plans)
	}
}

// certify solves with a certificate, which must prove this bound.
func certify(ctx context.Context, p Problem, bound float64) error {
	var certificate bytes.Buffer
	plan, err := Solve(ctx, p, Options{Threads: 1, Certificate: &certificate})
	if err == nil {
		plan, err = Verify(ctx, p, plan.Links, &certificate)
	}
	if err == nil && math.Abs(plan.LowerBound.Float64()-bound) > 1e-5 {
		return fmt.Errorf("the certificate proves %v, not %v", plan.LowerBound, bound)
	}
	return err
}

// turned returns the links in the opposite order, and every other one with its route turned round.
func turned(links []PlannedLink) []PlannedLink {
	links = slices.Clone(links)
	slices.Reverse(links)
	for i := 0; i < len(links); i += 2 {
		line := links[i].Route.Points()
		slices.Reverse(line)
		links[i].Route = NewLine(line)
	}
	return links
}

// crossroads has a site at the end of each of four streets that meet at 0, 0, and a ring road through the sites.
func crossroads(goal Goal) Problem {
	places := []Point{{0, 10}, {10, 0}, {0, -10}, {-10, 0}}
	p := Problem{Network: &Network{Names: []string{"n", "e", "s", "Junction-1"}, Places: places}, Goal: goal}
	for i, place := range places {
		p.Streets = append(p.Streets, Street{Points: []Point{place, {}}}, Street{Points: []Point{place, places[(i+1)%4]}, Factor: 2})
	}
	return p
}

func TestAJunctionTakesNoNameOfANode(t *testing.T) {
	plan, err := Solve(t.Context(), crossroads(Goal{K: 1}), Options{})
	if want := []Junction{{Name: "junction-2"}}; err != nil || !reflect.DeepEqual(plan.Junctions, want) || len(plan.Links) != 4 {
		t.Fatalf("got %+v, %v", plan, err)
	}
}

func TestARingIsProvedAtAPriceThatDoesNotHalve(t *testing.T) {
	p := crossroads(Goal{})
	p.Streets = slices.DeleteFunc(p.Streets, func(s Street) bool { return s.Factor == 0 })
	p.CostPerLength, p.CostPerLink = &Decimal{Units: 100_000}, Decimal{Units: 900_055, Decimals: 2}
	plan, err := Solve(t.Context(), p, Options{})
	if err != nil || plan.Status != Optimal || plan.Cost.Decimals != 2 {
		t.Fatalf("got %+v, %v", plan, err)
	}
}

func TestVerifyFindsWhatIsWrongAlongStreets(t *testing.T) {
	link := func(source, target string, line ...Point) PlannedLink {
		return PlannedLink{Source: source, Target: target, Route: NewLine(line)}
	}
	n, e, s, w, middle := Point{0, 10}, Point{10, 0}, Point{0, -10}, Point{-10, 0}, Point{}
	for want, links := range map[string][]PlannedLink{
		"is not connected to the rest": {link("n", "s", n, middle, s), link("e", "Junction-1", e, middle, w)}, // they only cross
		"has taken already":            {link("n", "s", n, middle, s), link("n", "e", n, middle, e)},
		"does not follow the open":     {link("n", "s", n, s)},
		"from the one end":             {link("n", "s", n, middle, e)},
		"nothing says where":           {link("n", "junction-7")},
		"give a junction one name":     {link("n", "junction-7", n, middle), link("s", "junction-8", s, middle)},
		"leave it no way":              {link("n", "s"), link("n", "s"), link("n", "s"), link("n", "s")},
		"has no node":                  {link("n", "west", n, w)},
		"costs 20, not 19":             {{Source: "n", Target: "s", Cost: Decimal{Units: 19}}},
		"is not a candidate":           {link("n", "n", n, e, middle, n)},
	} {
		_, err := Verify(t.Context(), crossroads(Goal{K: 1}), links, nil)
		if _, is := errors.AsType[*PlanError](err); !is || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a PlanError with %q", err, want)
		}
	}
	pairs := []PlannedLink{link("n", "s"), link("n", "e"), link("s", "Junction-1")}
	required := crossroads(Goal{K: 1})
	if plan, err := Verify(t.Context(), required, pairs, nil); err != nil || math.Abs(plan.Cost.Float64()-20-40*math.Sqrt2) > 1e-5 {
		t.Errorf("a list of pairs gives %+v, %v", plan, err)
	}
	required.Require = []Choice{{Source: 1, Target: 3}}
	if _, err := Verify(t.Context(), required, pairs, nil); err == nil || !strings.Contains(err.Error(), "Problem.Require") {
		t.Errorf("without a required link: %v", err)
	}
}

func TestWhatDoesNotGoWithJunctionsIsRefusedByName(t *testing.T) {
	for flag, change := range map[string]func(p *Problem){
		"--nearest":         func(p *Problem) { p.Nearest = 2 },
		"--max-length":      func(p *Problem) { p.MaxLength = 30 },
		"--forbid":          func(p *Problem) { p.Forbid = []Choice{{Source: 0, Target: 1}} },
		"--unit-cost":       func(p *Problem) { p.UnitCost = true },
		"--cost-per-length": func(p *Problem) { p.CostPerLength = &Decimal{} },
		"--per-component":   func(p *Problem) { p.Goal = Goal{K: 3, PerComponent: true} },
		"--partial":         func(p *Problem) { p.Goal = Goal{NodeFailures: true, Partial: true} },
		"--budget":          func(p *Problem) { p.Goal.Budget = &Decimal{Units: 5} },
		"-k":                func(p *Problem) { p.Goal.K = 1 << 30 },
	} {
		p := crossroads(Goal{})
		change(&p)
		_, err := Solve(t.Context(), p, Options{})
		if refusal, is := errors.AsType[*OptionError](err); !is || refusal.Option != flag {
			t.Errorf("%s: got %v", flag, err)
		}
	}
	priced := crossroads(Goal{})
	priced.CostPerLink = Decimal{Units: 1}
	for _, p := range []Problem{priced, crossroads(Goal{NodeFailures: true})} {
		if _, is := errors.AsType[*OptionError](Export(t.Context(), io.Discard, p, LP)); !is {
			t.Errorf("the export of %+v is not refused", p.Goal)
		}
	}
}

// No node's failure parts two terminals that share a link, but along streets the failure of that link counts too.
func TestTwoLinkedTerminalsGetASecondWayAlongStreets(t *testing.T) {
	p := Problem{
		Network: &Network{Names: []string{"a", "b", "apart"}, Places: []Point{{0, 0}, {10, 0}, {20, 0}}, Links: []Link{{0, 1}}},
		Streets: []Street{{Points: []Point{{0, 0}, {10, 0}, {20, 0}}}},
		Goal:    Goal{NodeFailures: true, Critical: []Node{0, 1}},
	}
	plan, err := Solve(t.Context(), p, Options{Threads: 1})
	if err != nil || plan.Cost.Float64() != 10 || plan.Status != Optimal {
		t.Fatalf("got %+v, %v", plan, err)
	}
	if err := certify(t.Context(), p, 10); err != nil {
		t.Error(err)
	}
}
