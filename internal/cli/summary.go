package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/internal/text"
)

// viewOf names the way in which a goal makes some weak points harmless, or returns "".
func viewOf(goal bridgeless.Goal) string {
	switch {
	case len(goal.Valves) > 0: // segments take the place of bridges
	case len(goal.Critical) > 0:
		return "For the critical nodes"
	case len(goal.Sources) > 1:
		return "With the sources taken as one"
	case slices.Contains(goal.Safe, true):
		return "Without the safe links"
	}
	return ""
}

// view counts the weak points that matter to the goal, where these are not all.
func (p *page) view(a *bridgeless.Analysis) {
	if view := viewOf(p.in.problem.Goal); view != "" {
		p.line("%s: %s and %s.", view, text.Counted(len(a.Bridges), "bridge"), text.Counted(len(a.CutNodes), "cut node"))
	}
	p.countOutages(a)
	p.expectedLoss(a)
}

func (p *page) analysis(a *bridgeless.Analysis) {
	p.network(a.Network)
	p.view(a)
	impact := []string{p.impactHead()}
	if len(a.Components) > 1 {
		p.table(table{
			title: "Components, largest first", rows: len(a.Components),
			text: []string{"with node"}, numbers: []string{"nodes"},
			row: func(i int) []string {
				return []string{p.node(a.Components[i].Node), text.Grouped(strconv.Itoa(a.Components[i].Nodes))}
			},
		})
	}
	p.outages(a)
	p.table(table{
		title: "Bridges, worst first", rows: len(a.Bridges), text: []string{"from", "to"}, numbers: impact,
		row: func(i int) []string {
			b := a.Bridges[i]
			return []string{p.node(b.Source), p.node(b.Target), weight(b.Impact)}
		},
		id: func(i int) string { return a.Bridges[i].ID },
	})
	p.table(table{
		title: "Cut nodes, worst first", rows: len(a.CutNodes), text: []string{"node"}, numbers: []string{p.cutOffHead()},
		row: func(i int) []string { return []string{p.node(a.CutNodes[i].Node), weight(a.CutNodes[i].Impact)} },
	})
	p.table(table{
		title: "Links that cut the network together, worst first", rows: len(a.Cuts),
		text: []string{"links"}, numbers: impact,
		row: func(i int) []string {
			cut := a.Cuts[i]
			links := p.links(cut.Links)
			if len(cut.Series) > 0 {
				links += fmt.Sprintf(" (any two of %d in series)", len(cut.Series))
			}
			return []string{links, weight(cut.Impact)}
		},
		id: func(i int) string { return joinIDs(a.Cuts[i].IDs) },
	})
}

// solved describes a plan. Its search was ended by stoppedBy, if it was cut short.
func (p *page) solved(plan *bridgeless.Plan, stoppedBy string) {
	p.network(plan.Network)
	if goal := p.in.problem.Goal; viewOf(goal) != "" || len(goal.Risks)+len(goal.Valves)+len(goal.Rates) > 0 {
		plain := goal
		plain.K, plain.NodeFailures = 2, false
		a, err := bridgeless.Analyze(context.Background(), p.in.problem.Network, plain)
		if err == nil { // Solve has accepted both
			p.view(a)
		}
	}
	p.line("Goal: %s.", describeGoal(p.in.problem))
	p.additions(plan)
	p.junctions(plan.Junctions)
	p.unprotected(plan.Unprotected)
	p.curve(plan.Curve)
	p.rewiring(plan)
	p.line("")
	if len(plan.Links) == 0 {
		p.line("No link is added.")
	}
	p.length(plan)
	p.lossLeft(plan)
	if plan.Stopped {
		p.line("Stopped by %s; this is the best plan found so far.", stoppedBy)
	}
	p.worth(plan)
}

// additions shows the impact that each link removes where single failures are the whole goal.
func (p *page) additions(plan *bridgeless.Plan) {
	links := plan.Links
	title, numbers := "Add "+text.Counted(len(links), "link"), []string{headed("cost", costUnit(p.in.problem))}
	withLengths, withImpacts := p.lengthsAreNews(plan), p.in.problem.Goal.K == 2
	if withLengths {
		numbers = append(numbers, headed("length", plan.LengthUnit))
	}
	if withImpacts {
		numbers = append(numbers, "impact removed")
	}
	if len(links) > 1 {
		title += ", in a good order to build them"
	}
	p.table(table{
		title: title, rows: len(links), text: []string{"from", "to"}, numbers: numbers,
		row: func(i int) []string {
			l := links[i]
			cells := []string{p.node(l.Source), p.node(l.Target), amount(l.Cost)}
			if withLengths {
				cells = append(cells, amount(l.Length))
			}
			if withImpacts {
				cells = append(cells, weight(l.Removes))
			}
			return cells
		},
		id: func(i int) string { return links[i].ID },
	})
}

func (p *page) junctions(junctions []bridgeless.Junction) {
	coordinate := func(x float64) string { return strconv.FormatFloat(x, 'g', 9, 64) }
	p.table(table{
		title: "They meet at " + text.Counted(len(junctions), "new junction"), rows: len(junctions),
		text: []string{"name"}, numbers: []string{"x", "y"},
		row: func(i int) []string {
			return []string{junctions[i].Name, coordinate(junctions[i].X), coordinate(junctions[i].Y)}
		},
	})
}

// lengthsAreNews reports whether the links have lengths that their costs do not tell.
func (p *page) lengthsAreNews(plan *bridgeless.Plan) bool {
	return plan.Length != bridgeless.Decimal{} && !p.in.problem.CostsAreLengths()
}

// length says how long the links are, and how much ground their routes share.
func (p *page) length(plan *bridgeless.Plan) {
	rounded := func(d bridgeless.Decimal) string {
		for d.Decimals > 0 && d.Units >= 100_000 { // five digits are enough to read
			d = bridgeless.Decimal{Units: (d.Units + 5) / 10, Decimals: d.Decimals - 1}
		}
		return withUnit(d, p.in.problem.Network.LengthUnit())
	}
	switch {
	case plan.SharedLength.Units > 0:
		p.line("Length %s along the streets. Two or more links share %s of trench.", rounded(plan.Length), rounded(plan.SharedLength))
	case plan.SharedLength != bridgeless.Decimal{}:
		p.line("Length %s along the streets. No two links share a trench.", rounded(plan.Length))
	case p.lengthsAreNews(plan):
		p.line("Length %s.", rounded(plan.Length))
	}
}

func (p *page) verified(plan *bridgeless.Plan, certified bool) {
	p.line("The plan is valid: %s, for the goal to %s.",
		text.Counted(len(plan.Links), "link"), describeGoal(p.in.problem))
	p.unprotected(plan.Unprotected)
	p.length(plan)
	p.lossLeft(plan)
	switch {
	case certified:
		p.line("The certificate is valid.")
		p.worth(plan)
	case plan.Impact != nil:
		p.removal(plan)
	default:
		p.line("Cost %s.", p.cost(plan.Cost))
	}
}

func (p *page) removal(plan *bridgeless.Plan) {
	p.line("Cost %s. It removes %s of the %s %s, summed over all failures.",
		p.cost(plan.Cost), weight(plan.Impact.Removed), weight(plan.Impact.Before), p.impactHead())
}

// worth says what a plan costs, and how far from the best that can be.
func (p *page) worth(plan *bridgeless.Plan) {
	cost, optimal := p.cost(plan.Cost), plan.Status == bridgeless.Optimal
	if impact := plan.Impact; impact != nil {
		p.removal(plan)
		if optimal {
			p.line("That is proved optimal for the budget.")
		} else {
			p.line("No plan within the budget removes more than %s, a gap of %s.",
				weight(impact.UpperBound), percent(plan.Gap))
		}
	} else if optimal {
		p.line("Cost %s, proved optimal.", cost)
	} else {
		p.line("Cost %s. No plan costs less than %s, a gap of %s.", cost, p.cost(plan.LowerBound), percent(plan.Gap))
	}
}

// costUnit is that of the lengths, where those are the costs, and otherwise unknown.
func costUnit(problem bridgeless.Problem) string {
	if problem.CostsAreLengths() {
		return problem.Network.LengthUnit()
	}
	return ""
}

func withUnit(d bridgeless.Decimal, unit string) string {
	return strings.TrimSpace(amount(d) + " " + unit)
}

// headed returns the heading of a column with its unit, as in "cost, m".
func headed(name, unit string) string { return strings.TrimSuffix(name+", "+unit, ", ") }

func (p *page) cost(d bridgeless.Decimal) string { return withUnit(d, costUnit(p.in.problem)) }

func (p *page) unprotected(failures []bridgeless.Failure) {
	p.table(table{
		title: "Left unprotected, " + text.Counted(len(failures), "failure"), rows: len(failures),
		text: []string{"of"}, numbers: []string{p.impactHead()},
		row: func(i int) []string { return []string{p.failure(failures[i]), weight(failures[i].Impact)} },
		id: func(i int) string {
			if failures[i].Risk+failures[i].Segment != "" {
				return ""
			}
			return cmp.Or(failures[i].ID, joinIDs(failures[i].IDs))
		},
	})
}

// failure names what fails.
func (p *page) failure(f bridgeless.Failure) string {
	switch {
	case f.Risk != "":
		return "group " + f.Risk
	case f.Segment != "":
		return "the segment of " + f.Segment
	case f.Node != "":
		return "node " + p.node(f.Node)
	case len(f.Links) > 0:
		return p.links(f.Links)
	case f.Source != "" || f.Target != "":
		return p.links([][2]string{{f.Source, f.Target}})
	}
	return f.String()
}

func (p *page) curve(points []bridgeless.CurvePoint) {
	defer func(top int) { p.top = top }(p.top)
	p.top = 0 // a curve is read whole
	unit := costUnit(p.in.problem)
	p.table(table{
		title: "What a budget buys", rows: len(points),
		numbers: []string{headed("budget", unit), headed("cost", unit), "impact removed", "at most"},
		row: func(i int) []string {
			point := points[i]
			return []string{amount(point.Budget), amount(point.Cost), weight(point.Removed), weight(point.UpperBound)}
		},
	})
}

func describeGoal(problem bridgeless.Problem) string {
	goal, what := problem.Goal, "the network"
	switch {
	case len(goal.Critical) > 0:
		what = "the critical nodes"
	case goal.PerComponent:
		what = "each component"
	}
	connected := " connected"
	if len(goal.Sources) > 0 {
		connected += " to a source"
	}
	fails := text.WhatFails(goal.K == 2 && !goal.NodeFailures, goal.NodeFailures, len(goal.Valves) > 0, len(goal.Risks) > 0)
	text := "keep " + what + connected
	switch {
	case goal.K > 2:
		text += fmt.Sprintf(" when any %d links fail", goal.K-1)
	case fails == "":
		text = "get " + what + connected
	default:
		text += " when any one " + fails + " fails"
	}
	if goal.Budget != nil {
		return text + ", as far as a budget of " + withUnit(*goal.Budget, costUnit(problem)) + " allows"
	}
	if goal.Partial {
		return text + ", as far as the candidates allow"
	}
	return text
}
