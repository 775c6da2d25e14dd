package bridgeless

import (
	"cmp"
	"math/big"
	"slices"
	"sync"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/check"
	"github.com/bridgeless/bridgeless/internal/engine"
	"github.com/bridgeless/bridgeless/internal/export"
	"github.com/bridgeless/bridgeless/internal/geo"
	"github.com/bridgeless/bridgeless/internal/goal"
	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/parallel"
)

// numberedProblem is a valid problem as the internal packages take it, with the way back to its names.
type numberedProblem struct {
	check.Problem
	namer
	given Problem

	metric *geo.Metric // nil unless links are measured
	areas  *geo.Areas

	required  map[int64]bool // by ID
	forbidden map[int64]candidate.Link
	idleBans  []string // the choices of Forbid that name no candidate
	areasMiss bool

	risksOf func(candidate.Link) string
}

func init() {
	goal.OfPublic = func(net, g any) (*goal.Survey, error) { return survey(net.(*Network), g.(Goal)) }
}

// survey validates a network and a goal, and surveys the one under the other.
func survey(net *Network, g Goal) (*goal.Survey, error) {
	var (
		s      *goal.Survey
		err    = net.validateSize()
		repeat error
	)
	if err != nil {
		return nil, err
	}
	parallel.Do(len(net.Names), func() { repeat = net.validateNames() }, func() {
		if err = net.validateParts(); err == nil {
			err = g.validateFor(net)
		}
		if err == nil {
			s = surveyValid(net, g)
		}
	})
	if err := cmp.Or(repeat, err); err != nil {
		return nil, err
	}
	return s, nil
}

func surveyValid(net *Network, g Goal) *goal.Survey {
	edges := make([]graph.Edge, len(net.Links))
	for i, l := range net.Links {
		edges[i] = graph.Edge{int32(l.Source), int32(l.Target)}
	}
	numbered := goal.Goal{
		K: min(cmp.Or(g.K, 2), maxItems), NodeFailures: g.NodeFailures, PerComponent: g.PerComponent, Partial: g.Partial,
		Sources: numbers(g.Sources), Critical: numbers(g.Critical), Weights: g.Weights, Safe: g.Safe, Rates: g.Rates,
	}
	extents := sync.OnceValue(net.extents)
	for i, risk := range g.Risks {
		risk = risk.resolve(net, extents)
		candidates := each(risk.Candidates, func(row int) int64 { return int64(row) })
		slices.Sort(candidates)
		numbered.Risks = append(numbered.Risks, goal.Risk{
			Name: risk.nameAt(i), Links: numbers(risk.Links), Nodes: numbers(risk.Nodes), Candidates: slices.Compact(candidates),
		})
	}
	for _, valve := range g.Valves {
		numbered.Valves = append(numbered.Valves, goal.Valve{Link: int32(valve.Link), Node: int32(valve.Node)})
	}
	return goal.New(len(net.Names), edges, numbered)
}

func numbers[T Node | int](nodes []T) (numbers []int32) {
	for _, v := range nodes {
		numbers = append(numbers, int32(v))
	}
	return numbers
}

// numbered validates a problem.
func (p Problem) numbered() (*numberedProblem, error) {
	s, err := survey(p.Network, p.Goal)
	if err != nil {
		return nil, err
	}
	err = cmp.Or(p.validateNarrowing(), p.Candidates.validate(p.Network, p.UnitCost),
		p.validatePrices(), p.validateGround(), p.validateChoices(), p.validateRisks())
	if err != nil {
		return nil, err
	}
	names := newNamer(p.Network, p.Candidates, p.Goal.Risks)
	n := &numberedProblem{Problem: check.Problem{Survey: s}, namer: names, given: p}
	if err := n.findCandidates(); err != nil {
		return nil, err
	}
	n.watchAreas()
	n.risksOf = n.riskNamer()
	if p.Goal.Budget != nil {
		n.Budget = new(p.Goal.Budget.unitsDown(n.decimals))
	}
	return n, cmp.Or(n.checkAreas(), n.applyChoices(), n.layTrenches())
}

// unitsDown returns d with so many decimals, rounded down, and no more than all candidates can cost.
func (d Decimal) unitsDown(decimals int) int64 {
	units, shift := big.NewInt(d.Units), decimals-d.Decimals
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(shift, -shift))), nil)
	if shift < 0 {
		units.Quo(units, power)
	} else {
		units.Mul(units, power)
	}
	if !units.IsInt64() {
		return tree.MaxTotalCost
	}
	return min(units.Int64(), tree.MaxTotalCost)
}

func (p *numberedProblem) options(o Options) engine.Options {
	options := engine.Options{
		Method: engine.Method(o.Method), Gap: o.Gap, Threads: o.Threads, Seed: o.Seed, NoPresolve: o.NoPresolve,
		Width: o.Width, Randomized: o.Randomized, Curve: o.Curve, Certificate: o.Certificate,
		AsWritten: o.AsWritten, Trace: o.Trace != nil,
	}
	if o.Progress != nil {
		options.Progress = func(cost, bound int64, gap float64) { o.Progress(Progress{p.amount(cost), p.amount(bound), gap}) }
	}
	return options
}

func (p *numberedProblem) program() export.Program {
	describe := p.describe
	if p.Trenches != nil {
		describe = p.withJunctions(p.junctionPlaces()).describe
	}
	return export.Program{
		Problem: p.Problem, Describe: describe, MaxTerms: export.MaxPathTerms, Rows: p.list != nil,
		Amount: func(cost int64) float64 { return p.amount(cost).Float64() },
	}
}
