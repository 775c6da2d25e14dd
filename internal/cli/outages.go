package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/internal/goal"
	"github.com/bridgeless/bridgeless/internal/text"
)

// This file is what a summary says of groups, segments and rates.

// valvesWidth keeps the row of a segment on a terminal.
const valvesWidth = 60

func (p *page) hasRates() bool { return len(p.in.problem.Goal.Rates) > 0 }

// countOutages says how many groups and segments cut something off.
func (p *page) countOutages(a *bridgeless.Analysis) {
	verb := func(n int) string {
		if n == 1 {
			return "1 cuts"
		}
		return text.Grouped(strconv.Itoa(n)) + " cut"
	}
	g := p.in.problem.Goal
	if len(g.Risks) > 0 {
		p.line("Of %s that can fail at once, %s something off.", text.Counted(len(g.Risks), "group"), verb(len(a.Risks)))
	}
	if len(g.Valves) > 0 {
		harmless := func(o bridgeless.Outage) bool { return len(o.CutOff) == 0 }
		harmful := len(slices.DeleteFunc(slices.Clone(a.Segments), harmless))
		p.line("Of %s between valves, %s something off beyond.", text.Counted(len(a.Segments), "segment"), verb(harmful))
	}
}

// expectedLoss adds up the impacts, and what the segments lose inside.
func (p *page) expectedLoss(a *bridgeless.Analysis) {
	if !p.hasRates() {
		return
	}
	p.line("Expected loss: %s, as %s times %s, summed over all failures.",
		weight(a.ExpectedLoss), p.cutOffHead(), p.in.options.RateColumn)
	var inside []float64
	for _, segment := range a.Segments {
		inside = append(inside, segment.Inside*segment.Rate)
	}
	if lost := goal.Sum(inside); lost > 0 {
		p.line("A further %s is lost inside the segments, which no new link prevents.", weight(lost))
	}
}

// lossLeft says what is left of the expected loss with a plan built.
func (p *page) lossLeft(plan *bridgeless.Plan) {
	var impacts []float64
	for _, f := range plan.Unprotected {
		if f.Source != "" || f.Risk != "" || f.Segment != "" {
			impacts = append(impacts, f.Impact)
		}
	}
	if p.hasRates() {
		p.line("Expected loss with the plan: %s.", weight(goal.Sum(impacts)))
	}
}

func (p *page) outages(a *bridgeless.Analysis) {
	p.outageTable("Segments, worst first", []string{"of link", "valves to close"}, a.Segments)
	p.outageTable("Groups, worst first", []string{"group"}, a.Risks)
}

func (p *page) outageTable(title string, heads []string, outages []bridgeless.Outage) {
	what := cmp.Or(p.in.options.WeightColumn, "nodes")
	numbers := []string{"links", what + " inside", "cut off beyond"}
	if p.hasRates() {
		numbers = append(numbers, "rate", p.impactHead())
	}
	p.table(table{
		title: title, rows: len(outages), text: heads, numbers: numbers,
		row: func(i int) []string {
			o := outages[i]
			words := []string{o.Name, valvesToClose(o.Valves)}
			figures := []string{weight(float64(len(o.Links))), weight(o.Inside), weight(o.Beyond), weight(o.Rate), weight(o.Impact)}
			return append(words[:len(heads)], figures[:len(numbers)]...)
		},
	})
}

// valvesToClose lists the first valve, and as many more as fit.
func valvesToClose(valves []bridgeless.ClosedValve) string {
	var names []string
	for _, valve := range valves {
		longer := append(names, cmp.Or(valve.ID, valve.Link[0]+" - "+valve.Link[1])+" at "+valve.Node)
		if len(names) > 0 && len(strings.Join(longer, ", ")) > valvesWidth {
			break
		}
		names = longer
	}
	if more := len(valves) - len(names); more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	return cmp.Or(strings.Join(names, ", "), "none")
}
