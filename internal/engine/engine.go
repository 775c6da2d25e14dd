// Package engine takes a problem to a checked plan. It picks a strategy from one
// table (table.go), runs it against the clock, has package check examine the
// result, and puts the links in an order to build them.
package engine

import (
	"context"
	"fmt"
	"io"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/check"
	"github.com/bridgeless/bridgeless/internal/clock"
	"github.com/bridgeless/bridgeless/internal/goal"
	"github.com/bridgeless/bridgeless/internal/parallel"
	"github.com/bridgeless/bridgeless/internal/solver/cover"
	"github.com/bridgeless/bridgeless/internal/solver/search"
	"github.com/bridgeless/bridgeless/internal/solver/search/prooflog"
)

// Method is a way to find a plan, named as in the public Options.
type Method string

// The methods that are not the default search.
const (
	Rewire Method = "rewire"
	Fast   Method = "fast"
)

// Options say how to search. Their fields are those of the public Options.
type Options struct {
	Method      Method
	Gap         float64
	Threads     int
	Seed        uint64
	NoPresolve  bool
	Width       int
	Randomized  bool
	AsWritten   bool
	Trace       bool
	Curve       bool
	Certificate io.Writer
	Progress    func(cost, bound int64, gap float64) // may be nil

	staged bool    // this is one of the stages of another search
	known  *Result // a plan from earlier stages, or nil
}

// Result is a plan. A strategy gives Links, Bound, Impact and Rewire, and the engine the rest.
type Result struct {
	Links       []candidate.Link // a strategy need only give their IDs
	Cost, Bound int64
	Impact      *Impact // with a budget, where it takes the place of Bound
	Rewire      *RewireRun
	Runs        []candidate.Run // with Trenches: the way of each link, by its ID

	Removes           []float64 // for each link
	Left              []goal.Failure
	Curve             []CurvePoint
	Nodes, Iterations int64 // of branch and bound, and of the simplex method
	Stopped           bool  // the time ran out before the gap that was asked for
}

// Gap returns how far from the best a plan may be, as a share. It is 0 only if the plan is optimal.
func (r *Result) Gap() float64 {
	if r.Impact != nil {
		return r.Impact.Gap
	}
	return relativeGap(r.Cost, r.Bound)
}

func relativeGap(upper, lower int64) float64 {
	if upper == 0 {
		return 0
	}
	return float64(upper-lower) / float64(upper)
}

// Infeasible says that not even all candidates together meet the goal.
type Infeasible struct {
	Failure goal.Failure
	Others  int
}

func (e *Infeasible) Error() string { return "no plan exists" }

// infeasible takes the failures of a survey, worst first.
func infeasible(s *goal.Survey, failures []goal.Failure) error {
	if len(failures) == 0 {
		return nil
	}
	return &Infeasible{s.Explain(failures[0]), len(failures) - 1}
}

// task is a problem with the options of one search.
type task struct {
	check.Problem
	Options
	stats *search.Stats
	proof *prooflog.Log // nil unless this search is the one that the certificate is about
}

// coverOptions returns the options of a search by package cover.
func (t *task) coverOptions() cover.Options {
	return cover.Options{Fast: t.Method == Fast, Threads: t.Threads, Seed: t.Seed, Stats: t.stats}
}

// report passes on the progress of a search for the least cost.
func (t *task) report(cost, bound int64) {
	if t.Progress != nil {
		t.Progress(cost, bound, relativeGap(cost, bound))
	}
}

// Solve returns the best plan that it finds before ctx ends. An error is a
// [*Refusal], an [*Infeasible], or one in writing the certificate.
func Solve(ctx context.Context, problem check.Problem, options Options) (*Result, error) {
	ctx, ranOut := clock.Start(ctx)
	t := &task{Problem: problem, Options: options, stats: new(search.Stats)}
	solve := t.solve
	switch {
	case t.Trenches != nil:
		solve = t.dig
	case t.needsStages():
		solve = t.solveInStages
	case len(t.Required) > 0:
		solve = t.solveRest
	}
	result, err := solve(ctx, ranOut)
	if err != nil {
		return nil, err
	}
	result.Stopped = result.Stopped && result.Gap() > t.Gap
	return result, nil
}

// solve is Solve for a task without required links.
func (t *task) solve(ctx context.Context, ranOut func() bool) (*Result, error) {
	t.proof = prooflog.New(t.Certificate)
	result, err := t.run(ctx)
	if err == nil {
		err = t.proof.Finish(result.claim())
	}
	if err != nil {
		return nil, err
	}
	t.proof = nil
	result.Stopped = ranOut()
	result.Nodes, result.Iterations = t.stats.Nodes.Load(), t.stats.Iterations.Load()
	t.settleFreeLinks(result)
	t.tidy(ctx, result)
	if err := t.finish(result); err != nil {
		return nil, err
	}
	if t.Curve {
		result.Curve = t.curve(ctx, result)
	}
	return result, nil
}

// run runs the strategy of the table, and returns its links as candidates of the network.
func (t *task) run(ctx context.Context) (*Result, error) {
	solve, err := t.dispatch(0)
	if err != nil {
		return nil, err
	}
	if t.Curve {
		stage, release := clock.Share(ctx, clock.BeforeCurve)
		defer release()
		ctx = stage
	}
	result, err := solve(t, ctx)
	if err != nil {
		return nil, err
	}
	for i, l := range result.Links {
		if link, exists := t.Candidates.Link(l.ID); exists {
			result.Links[i] = link
		}
	}
	result.Cost = candidate.TotalCost(result.Links)
	return result, nil
}

// finish checks a result, and orders its links.
func (t *task) finish(r *Result) error {
	if t.staged { // the search that it serves does both
		return nil
	}
	var (
		err     error
		ordered []candidate.Link
	)
	parallel.Do(t.Nodes(), func() { err = t.confirm(r) }, func() { ordered, r.Removes = t.Order(r.Links) })
	if err != nil {
		return ownFault(err)
	}
	r.Links = ordered
	return nil
}

// ownFault keeps only the text of a failed check, so that nobody takes it for a fault of the input.
func ownFault(err error) error {
	return fmt.Errorf("the plan found fails its check: %s; this is a bug, please report it", err.Error())
}

// confirm checks a result, and fills in the failures that it leaves.
func (t *task) confirm(r *Result) (err error) {
	if r.Left, err = t.Plan(r.Links); err != nil {
		return err
	}
	if r.Bound < 0 || r.Bound > r.Cost {
		return fmt.Errorf("it costs %d units, against a lower bound of %d", r.Cost, r.Bound)
	}
	if r.Impact != nil {
		return r.Impact.confirm(t.Removed(r.Links))
	}
	return nil
}

// Verify checks a plan, and gives it the bound that a certificate proves, if
// there is one. Its errors are those of package check, and a [*Refusal].
func Verify(ctx context.Context, problem check.Problem, links []candidate.Link, certificate io.Reader) (*Result, error) {
	t := &task{Problem: problem}
	if _, err := t.dispatch(verifying); err != nil {
		return nil, err
	}
	left, err := problem.Plan(links)
	if err != nil {
		return nil, err
	}
	r := &Result{Links: links, Cost: candidate.TotalCost(links), Left: left}
	if t.traits()&bridges == 0 { // as released: only a plan for bridges keeps its order
		r.Links, r.Removes = t.Order(links)
	}
	if t.Budget != nil {
		r.Impact = t.unproved(links)
	}
	if certificate != nil {
		err = t.replay(ctx, r, certificate)
	}
	return r, err
}
