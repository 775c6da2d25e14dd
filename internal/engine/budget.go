package engine

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/check/proof"
	"github.com/bridgeless/bridgeless/internal/clock"
	"github.com/bridgeless/bridgeless/internal/goal"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/cover"
	"github.com/bridgeless/bridgeless/internal/solver/cover/budget"
)

const (
	// impactDigits is how many digits of the total impact the search tells apart.
	impactDigits = 12
	// curveSteps is how many budgets above 0 a curve has.
	curveSteps = 10
	// curveGap is near enough for a point that is only looked at.
	curveGap = 0.002
)

// Impact is what a plan on a budget achieves.
type Impact struct {
	Before, Removed, UpperBound float64
	Gap                         float64 // above 0 even if the difference is too small to show in the others

	rounding  float64 // the most by which the search's own Removed can be off
	leastLeft int64   // the bound on the impact that any plan leaves, in the units of a spending
}

// confirm puts the impact that the check finds removed in the place of the search's own.
func (i *Impact) confirm(removed float64) error {
	if math.Abs(removed-i.Removed) > i.rounding {
		return fmt.Errorf("it removes %g, but was said to remove %g", removed, i.Removed)
	}
	i.Removed, i.UpperBound = removed, min(i.Before, goal.Round(removed+max(0, i.UpperBound-i.Removed)))
	return nil
}

// unproved returns what some links achieve, with all the impact as the only bound.
func (t *task) unproved(links []candidate.Link) *Impact {
	i := &Impact{Before: t.Removable(nil), Removed: t.Removed(links)}
	i.UpperBound = i.Before
	if i.Removed < i.Before {
		i.Gap = 1 - i.Removed/i.Before
	}
	return i
}

// CurvePoint is the best plan found for one budget.
type CurvePoint struct {
	Budget, Cost        int64
	Removed, UpperBound float64
}

// spending is a budget problem, with its impacts as whole numbers.
type spending struct {
	failures []proof.Failure // those with any impact
	lost     []proof.Failure // those of them that no plan removes
	impacts  []int64         // of the failures, from position 1 on
	stakes   map[proof.Failure]int64

	unit              float64 // the impact that 1 stands for
	total, attainable int64   // of all failures, and what all candidates together remove
	before            float64 // the total as an impact

	solve func(ctx context.Context, limit int64, start []cover.Column, enough func(budget.Result) bool) budget.Result
}

// newSpending lists the failures. A certificate rests on their whole impacts.
func (t *task) newSpending() *spending {
	s := &spending{before: t.Removable(nil), stakes: map[proof.Failure]int64{}}
	var impacts []float64
	if t.OnlyBridges() {
		var visits []int32
		visits, impacts = t.Impacts()
		for _, i := range visits {
			s.failures = append(s.failures, proof.Failure{Kind: proof.LinkFails, Index: int64(t.Forest.Via[i])})
		}
	} else {
		for _, o := range t.Outages() {
			if o.Impact > 0 {
				s.failures, impacts = append(s.failures, failureOf(o)), append(impacts, o.Impact)
			}
		}
	}
	s.impacts, s.unit = wholeImpacts(impacts)
	for i, f := range s.failures {
		s.stakes[f], s.total = s.impacts[i+1], s.total+s.impacts[i+1]
	}
	return s
}

// bridgeSpending takes links that protect every bridge that the candidates can.
// It also returns those of them that remove any impact.
func (t *task) bridgeSpending(full []candidate.Link) (s *spending, needed []candidate.Link) {
	visits, _ := t.Impacts()
	r := t.Reduce(visits, full)
	s = t.newSpending()
	for edge, count := range r.CoverageOfAll() {
		if count > 0 {
			s.attainable += s.impacts[edge]
		} else if edge > 0 {
			s.lost = append(s.lost, s.failures[edge-1])
		}
	}
	copies := 1
	if t.proof != nil {
		copies = math.MaxInt32
	}
	s.solve = (&budget.Instance{
		Tree: r.Tree, Impact: s.impacts, Options: t.coverOptions(), NoPresolve: t.NoPresolve,
		Sources: candidate.Contract(t.SourcesByPart(), r.Image, copies), Proof: t.coverProof(r.Image, s.failures),
	}).Solve
	covered, _ := r.Coverable()
	r = t.Reduce(covered, full)
	return s, r.Chosen(heuristic.Prune(r.Instance, r.All()), full)
}

func (s *spending) impact(whole int64) float64 { return goal.Round(float64(whole) * s.unit) }

// wholeImpacts returns the impacts, by edge, in the largest unit that measures them all.
func wholeImpacts(impacts []float64) (whole []int64, unit float64) {
	total := goal.Sum(impacts)
	whole, unit = make([]int64, len(impacts)+1), 1
	if total == 0 {
		return whole, unit
	}
	unit = math.Pow10(max(-300, int(math.Ceil(math.Log10(total)))-impactDigits))
	var divisor int64
	for i, impact := range impacts {
		whole[i+1] = max(1, int64(math.Round(impact/unit)))
		for rest := whole[i+1]; rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	for i := range whole {
		whole[i] /= divisor
	}
	return whole, unit * float64(divisor)
}

// spendBudget removes the most impact of bridges that the budget can.
func (t *task) spendBudget(ctx context.Context) (*Result, error) {
	full, err := t.protectAll(ctx)
	if err != nil {
		return nil, err
	}
	s, links := t.bridgeSpending(full.Links)
	ctx, release := clock.Reserve(ctx, time.Duration(len(s.failures))*clock.FinishPerBridge)
	defer release()
	return t.spend(ctx, s, links), nil
}

// spend takes links that remove all that can be, and searches unless they fit the budget.
func (t *task) spend(ctx context.Context, s *spending, links []candidate.Link) *Result {
	best := budget.Result{Removed: s.attainable, Most: s.attainable}
	if candidate.TotalCost(links) > *t.Budget {
		best = s.solve(ctx, *t.Budget, nil, func(r budget.Result) bool {
			gap := relativeGap(r.Most, r.Removed)
			if t.Progress != nil {
				t.Progress(cover.TotalCost(r.Links), 0, gap)
			}
			return gap <= t.Gap
		})
		links = cover.Candidates(best.Links)
	} else {
		t.proveLost(s)
	}
	return &Result{Links: links, Impact: &Impact{
		Before: s.before, Removed: s.impact(best.Removed), UpperBound: s.impact(best.Most),
		Gap:       relativeGap(best.Most, best.Removed),
		leastLeft: s.total - best.Most,
		rounding:  float64(len(s.impacts)+2) * s.before * math.Pow10(1-impactDigits),
	}}
}

// protectAll returns a plan for every bridge that the candidates can cover. It
// is the cheapest such plan, unless even that would be beyond the budget.
func (t *task) protectAll(ctx context.Context) (*Result, error) {
	ctx, release := clock.Share(ctx, clock.ProtectAll)
	defer release()
	partial, unlimited := *t.Survey, *t
	partial.Partial = true
	unlimited.Survey, unlimited.Budget, unlimited.Curve, unlimited.proof = &partial, nil, false, nil
	unlimited.Progress = func(_, bound int64, _ float64) {
		if bound > *t.Budget {
			release()
		}
	}
	return unlimited.run(ctx)
}

// curve returns the points at even steps from a budget of 0 to the plan's.
// Once the time is up they come from the plan alone.
func (t *task) curve(ctx context.Context, plan *Result) (points []CurvePoint) {
	removed := t.Removed(plan.Links)
	last, full := CurvePoint{plan.Cost, plan.Cost, removed, removed}, plan.Links
	if t.Budget != nil {
		last.Budget, last.UpperBound, full = *t.Budget, plan.Impact.UpperBound, nil
	}
	var limits []int64
	for step := range int64(curveSteps + 1) {
		limits = append(limits, last.Budget/curveSteps*step+last.Budget%curveSteps*step/curveSteps)
	}
	limits = slices.Compact(limits)
	var s *spending
	switch {
	case !t.OnlyBridges():
		s, _ = t.outageSpending()
	case full == nil:
		s, _ = t.bridgeSpending(t.Sufficient())
	default:
		s, _ = t.bridgeSpending(full)
	}
	var best budget.Result
	graced, release := clock.Grace(ctx)
	defer release()
	for i, limit := range limits[:len(limits)-1] {
		if graced.Err() != nil {
			points = append(points, plan.firstLinks(limit, last.UpperBound))
			continue
		}
		stage, release := clock.Share(ctx, 1/float64(len(limits)-1-i))
		best = s.solve(stage, limit, best.Links, func(r budget.Result) bool {
			return relativeGap(r.Most, r.Removed) <= max(t.Gap, curveGap)
		})
		release()
		most := min(s.impact(best.Most), last.UpperBound)
		points = append(points, CurvePoint{limit, cover.TotalCost(best.Links), s.impact(best.Removed), most})
	}
	return append(points, last)
}

// firstLinks returns the point of building a plan in its order, as far as a budget allows.
func (r *Result) firstLinks(limit int64, upperBound float64) CurvePoint {
	point := CurvePoint{Budget: limit, UpperBound: upperBound}
	for i := 0; i < len(r.Links) && point.Cost+r.Links[i].Cost <= limit; i++ {
		point.Cost += r.Links[i].Cost
		point.Removed += r.Removes[i]
	}
	point.Removed = goal.Round(point.Removed)
	return point
}
