package bridgeless

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/check"
	"github.com/bridgeless/bridgeless/internal/engine"
	"github.com/bridgeless/bridgeless/internal/goal"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/text"
)

// Junction is a point of the streets where three or more links of a plan meet.
// Its name is "junction-" and a number, and is that of no node.
type Junction struct {
	Name string  `json:"name"`
	X    float64 `json:"x"`
	Y    float64 `json:"y"`
}

// WithJunctions returns net with the plan's junctions as further nodes, so that it
// has both ends of every link. Without junctions that is net itself, and otherwise a copy.
func (p *Plan) WithJunctions(net *Network) *Network {
	if len(p.Junctions) == 0 {
		return net
	}
	wider, nodes := *net, len(net.Names)+len(p.Junctions)
	wider.Names, wider.Places = slices.Clone(net.Names), slices.Clone(net.Places)
	for _, j := range p.Junctions {
		wider.Names = append(wider.Names, j.Name)
		if len(net.Places) > 0 {
			wider.Places = append(wider.Places, Point{j.X, j.Y})
		}
	}
	wider.Labels, wider.Demands = padded(net.Labels, nodes), padded(net.Demands, nodes)
	wider.NodeAttributes = slices.Clone(net.NodeAttributes)
	for i, column := range net.NodeAttributes {
		wider.NodeAttributes[i].Values = padded(column.Values, nodes)
	}
	return &wider
}

// padded returns a longer copy of a column, unless that is absent.
func padded[T any](column []T, length int) []T {
	if len(column) == 0 {
		return column
	}
	return append(slices.Clip(column), make([]T, max(0, length-len(column)))...)
}

const whereLinksMeet = "where new links along Problem.Streets may meet at junctions"

// layTrenches sets Trenches if the failure of a new link along the streets counts.
func (p *numberedProblem) layTrenches() error {
	if p.Streets == nil || !p.Joins() && p.K < 3 {
		return nil
	}
	prices := p.given.tariff(p.metric.Extent)
	if err := p.refuseWithJunctions(prices); err != nil {
		return err
	}
	p.Trenches = &candidate.Trenches{Streets: p.Streets, PerLink: prices.perLink, Copies: p.K}
	search, noneTaken, drops := p.Streets.NewSearch(), make([]bool, len(p.Streets.Stretches)), map[int32]int{}
	for _, l := range p.Required {
		way, _ := search.Around(p.Trenches.Junction(l.U), p.Trenches.Junction(l.V), noneTaken)
		p.Trenches.Required = append(p.Trenches.Required, candidate.Run{U: l.U, V: l.V, Stretches: way})
		drops[l.U]++
		drops[l.V]++
		p.Trenches.Copies = max(p.Trenches.Copies, drops[l.U], drops[l.V])
	}
	pieces := float64(p.Trenches.Copies) * float64(p.Nodes())
	if pieces > engine.MaxListed || pieces*float64(prices.perLink) > tree.MaxTotalCost/4 {
		return optionError("Goal.K", "%d is not supported for so many nodes %s; give a lower one", p.K, whereLinksMeet)
	}
	return nil
}

// refuseWithJunctions refuses the settings that are about pairs of nodes, which a plan could evade by a junction.
func (p *numberedProblem) refuseWithJunctions(prices tariff) error {
	const unsupported = "is not supported " + whereLinksMeet + ", as for joining components or a Goal.K above 2; "
	switch given := p.given; {
	case len(given.narrowing()) > 0:
		return optionError(given.narrowing()[0], unsupported+"leave it out")
	case len(given.Forbid) > 0:
		return optionError("Problem.Forbid", unsupported+"close streets with Problem.Avoid")
	case given.UnitCost:
		return optionError("Problem.UnitCost", unsupported+"leave it out")
	case prices.perLength == 0:
		return optionError("Problem.CostPerLength", "0 "+unsupported+"give a price above 0")
	}
	return nil
}

// nameJunctions numbers the junctions of some links as they come up. The names are by junction, and "" for any other.
func (p *numberedProblem) nameJunctions(links []candidate.Link) []string {
	taken := map[string]bool{}
	for _, name := range p.net.Names {
		if folded := strings.ToLower(strings.TrimSpace(name)); text.IsJunctionName(folded) {
			taken[folded] = true
		}
	}
	names, number := make([]string, p.Streets.Junctions()), 0
	for _, l := range links {
		for _, end := range [2]int32{l.U, l.V} {
			for j := int(end) - p.Nodes(); j >= 0 && (names[j] == "" || taken[names[j]]); {
				number++
				names[j] = text.JunctionName(number)
			}
		}
	}
	return names
}

// junctionPlaces names every junction by where it lies, for one that is in no plan.
func (p *numberedProblem) junctionPlaces() []string {
	names := make([]string, p.Streets.Junctions())
	for j := range names {
		at := p.Trenches.Place(int32(p.Nodes() + j))
		names[j] = fmt.Sprintf("junction at %.9g %.9g", at.X, at.Y)
	}
	return names
}

// withJunctions returns what names the links between nodes and junctions, as it would those of a list.
func (p *numberedProblem) withJunctions(names []string) *numberedProblem {
	named := &numberedProblem{Problem: check.Problem{Survey: p.Survey, Required: p.Required}, namer: p.namer}
	named.net = &Network{Names: slices.Concat(p.net.Names, names), LinkIDs: p.net.LinkIDs}
	return named
}

// planOfRuns is plan for a problem with Trenches, whose junctions have these names.
func (p *numberedProblem) planOfRuns(r *engine.Result, names []string) *Plan {
	named := p.withJunctions(names)
	named.Survey, named.required = p.ForRuns(r.Runs), p.requiredRuns(r.Runs)
	named.risksOf = named.riskNamer()
	plan := named.plan(r)
	plan.Network = summarise(p.Survey)
	var total int64
	listed := map[int32]bool{}
	for i, l := range r.Links {
		route := p.Trenches.Route(r.Runs[l.ID])
		link, length := &plan.Links[i], p.lengthOf(route.Points)
		link.Route, link.Streets = NewLine(publicPoints(route.Points)), strings.Join(route.Streets, "; ")
		link.Length, total = p.measured(length), total+length
		for _, end := range [2]int32{l.U, l.V} {
			if at := p.Trenches.Place(end); end >= p.Trenches.Nodes() && !listed[end] {
				plan.Junctions, listed[end] = append(plan.Junctions, Junction{named.net.Names[end], at.X, at.Y}), true
			}
		}
	}
	if len(r.Links) > 0 {
		plan.Length, plan.SharedLength, plan.LengthUnit = p.measured(total), p.measured(0), p.net.LengthUnit()
	}
	served := p.bestServed()
	for i, f := range r.Left {
		plan.Unprotected[i].Reason = p.whyApart(f, served)
	}
	return plan
}

// junctionNotices says how much of a gap may be the price of links at junctions.
func (p *numberedProblem) junctionNotices(r *engine.Result) []string {
	var unbounded int64
	for _, run := range r.Runs {
		for _, end := range [2]int32{run.U, run.V} {
			if end >= p.Trenches.Nodes() {
				unbounded += p.Trenches.PerLink
			}
		}
	}
	if unbounded = min(unbounded/2, r.Cost-r.Bound); unbounded == 0 {
		return nil
	}
	return []string{fmt.Sprintf("the bound may leave out up to %s of Problem.CostPerLink, which is half for each end of a link "+
		"at a junction; a plan with fewer junctions may cost less", p.amount(unbounded))}
}

// requiredRuns marks, by position, the runs that hold a part of a required link.
func (p *numberedProblem) requiredRuns(runs []candidate.Run) map[int64]bool {
	stretches, pairs, marked := map[int32]bool{}, map[int64]bool{}, map[int64]bool{}
	for _, r := range p.Trenches.Required {
		for _, stretch := range r.Stretches {
			stretches[stretch] = true
		}
		for _, end := range [2]int32{r.U, r.V} {
			pairs[candidate.PairID(end, p.Trenches.Nodes()+int32(p.Trenches.Junction(end)))] = true
		}
		pairs[candidate.PairID(r.U, r.V)] = true
	}
	for i, r := range runs {
		marked[int64(i)] = len(r.Stretches) == 0 && pairs[candidate.PairID(r.U, r.V)] ||
			slices.ContainsFunc(r.Stretches, func(stretch int32) bool { return stretches[stretch] })
	}
	return marked
}

// explainRuns is explain for a problem with Trenches. Junctions without a name go by their places.
func (p *numberedProblem) explainRuns(err error, links []candidate.Link, names []string) error {
	all := p.junctionPlaces()
	for j, name := range names {
		if name != "" {
			all[j] = name
		}
	}
	named := p.withJunctions(all)
	e, infeasible := errors.AsType[*engine.Infeasible](err)
	if !infeasible {
		return named.explain(err, links)
	}
	reason := p.whyApart(e.Failure, p.bestServed())
	if reason == "" {
		reason = "the streets offer no further way, and each stretch of them is built only once"
	}
	return &InfeasibleError{Failure: named.failure(e.Failure), Others: e.Others, reason: reason}
}

// whyApart says why no street leads from the best-served node to the one that a failure cuts off, or returns "".
func (p *numberedProblem) whyApart(f goal.Failure, served int32) string {
	if f.CutOff < 0 || f.CutOff >= p.Trenches.Nodes() || p.Streets.Ties[f.CutOff].Region == p.Streets.Ties[served].Region {
		return ""
	}
	return p.whyNoWay(f.CutOff, served)
}

// bestServed returns the first node from which the streets reach the most others.
func (p *numberedProblem) bestServed() (best int32) {
	for v, tie := range p.Streets.Ties {
		if tie.Reach > p.Streets.Ties[best].Reach {
			best = int32(v)
		}
	}
	return best
}
