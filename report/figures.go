package report

import (
	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/internal/text"
	"github.com/bridgeless/bridgeless/report/internal/scene"
)

// figure is one of the large numbers at the top.
type figure struct {
	Name, Value string
	After       string // the value with the plan built, where the plan changes it
	Unit        string
	Remark      string
	IsWorst     bool // Remark names the worst failure
}

func (s *subject) figures() []figure {
	singles := func(state *scene.State) (count int) {
		for _, w := range state.Weak {
			if w.IsSingle() {
				count++
			}
		}
		return count
	}
	remark := "links with no way round"
	if s.Problem.Goal.NodeFailures {
		remark = "nodes with no way round"
	}
	var figures []figure
	if !s.hasValves() || s.Problem.Goal.NodeFailures {
		figures = append(figures, s.change("Single points of failure", remark, singles))
	}
	if s.hasValves() {
		figures = append(figures, s.change("Weak segments", "cut something off beyond", countOf(scene.Segment)))
	}
	if s.hasGroups() {
		figures = append(figures, s.change("Weak groups", "cut something off as one", countOf(scene.Group)))
	}
	if k := s.Problem.Goal.K; k > 2 {
		remark = "pairs or runs of links"
		if k > 3 {
			remark = "of up to " + text.Counted(k-1, "link")
		}
		figures = append(figures, s.change("Larger cuts", remark,
			func(state *scene.State) int { return countOf(scene.LinkCut)(state) - singles(state) }))
	}
	if len(s.whole.Before.Islands()) > 0 {
		figures = append(figures, s.change("Separate parts", "before anything fails",
			func(state *scene.State) int { return len(state.Islands()) + 1 }))
	}
	if worst := s.whole.Before.Worst(); worst != nil && s.isRated() {
		figures = append(figures, s.expectedLoss(worst))
	} else if worst != nil {
		figures = append(figures, s.worstFailure(worst))
	}
	if s.Plan == nil {
		return append(figures, s.exposure())
	}
	links := figure{Name: "Links to add", Value: number(len(s.Plan.Links))}
	links.Remark = "to " + number(s.whole.FirstNew) + " existing"
	if junctions := s.whole.Junctions; junctions > 0 {
		links.Remark += ", with " + text.Counted(junctions, "new junction")
	}
	if impact := s.Plan.Impact; impact != nil && impact.Before > 0 {
		links.Remark = "to remove " + percent(impact.Removed/impact.Before) + " of the impact"
	}
	return append(figures, links, s.cost(), s.quality())
}

func countOf(kind scene.Kind) func(*scene.State) int {
	return func(state *scene.State) (count int) {
		for _, w := range state.Weak {
			if w.Kind == kind {
				count++
			}
		}
		return count
	}
}

func (s *subject) expectedLoss(worst *scene.WeakPoint) figure {
	total := func(state *scene.State) (loss float64) {
		for _, w := range state.Failures() {
			loss += w.Impact
		}
		return loss
	}
	f := figure{Name: "Expected loss", Value: number(total(s.whole.Before)), IsWorst: true}
	f.Remark = "worst: " + describe(s.whole, worst)
	if s.whole.After != nil {
		f.After = number(total(s.whole.After))
	}
	return f
}

func (s *subject) change(name, remark string, count func(*scene.State) int) figure {
	f := figure{Name: name, Value: number(count(s.whole.Before)), Remark: remark}
	if after := s.whole.After; after != nil && max(count(after), count(s.whole.Before)) > 0 {
		f.After = number(count(after))
	}
	return f
}

func (s *subject) worstFailure(worst *scene.WeakPoint) figure {
	f := figure{Name: "Worst failure cuts off", Value: number(worst.Impact), Unit: "nodes"}
	f.Remark, f.IsWorst = describe(s.whole, worst), true
	last := worst.Impact
	if after := s.whole.After; after != nil {
		last = 0
		if after.Worst() != nil {
			last = after.Worst().Impact
		}
		f.After = number(last)
	}
	if s.isWeighted() {
		f.Unit = "by weight"
	} else if last == 1 {
		f.Unit = "node"
	}
	return f
}

// exposure counts the nodes that some failure cuts off.
func (s *subject) exposure() figure {
	nodes := len(s.whole.Names)
	change := make([]int, nodes+1) // by rank, in the number of failures that cut a node off
	for _, w := range s.whole.Before.Failures() {
		for _, r := range w.Ranges {
			if r.Part > 0 {
				change[r.From]++
				change[r.From+r.Size]--
			}
		}
	}
	exposed, failures := 0, 0
	for _, step := range change {
		failures += step
		exposed += min(failures, 1)
	}
	share := percent(float64(exposed) / float64(nodes))
	return figure{Name: "Nodes that can be cut off", Value: number(exposed), Remark: share + " of all nodes"}
}

func (s *subject) cost() figure {
	f := figure{Name: "Cost", Value: number(s.Plan.Cost.Float64()), Unit: s.costUnit()}
	switch p := s.Problem; {
	case p.Goal.Budget != nil:
		f.Remark = "of a budget of " + number(p.Goal.Budget.Float64())
	case p.UnitCost:
		f.Remark = "at 1 for each link"
	case p.Candidates != nil:
		f.Remark = "chosen from " + text.Counted(len(p.Candidates.Links), "candidate")
	case s.Plan.Cost.Float64() == float64(len(s.Plan.Links)) && s.whole.Ruler == nil:
		f.Remark = "at 1 for each link"
	case s.hasLengths() && (len(p.Streets) > 0 || !p.CostsAreLengths()):
		f.Remark = s.length()
	default:
		f.Remark = "straight-line length"
	}
	return f
}

func (s *subject) quality() figure {
	plan := s.Plan
	f := figure{Name: "Quality of the plan", Value: "Proved optimal", Remark: "no plan costs less"}
	if plan.Impact != nil {
		f.Remark = "no plan in budget removes more"
	}
	if plan.Status == bridgeless.Optimal {
		return f
	}
	f.Value = "Gap of " + gapPercent(plan.Gap)
	f.Remark = "the best costs at least " + withUnit(number(roundedDown(plan.LowerBound.Float64())), s.costUnit())
	if plan.Impact != nil {
		f.Remark = "removes " + number(plan.Impact.Removed) + " of at most " + number(plan.Impact.UpperBound)
	}
	if plan.Stopped {
		f.Remark += "; the search was cut short"
	}
	return f
}
