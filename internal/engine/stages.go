package engine

import (
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/check"
	"github.com/bridgeless/bridgeless/internal/clock"
)

// mending completes the plan of a relaxation, or goes as far as it can before the context ends.
type mending func(ctx context.Context, start []candidate.Link) (plan []candidate.Link, found bool)

// needsStages reports whether a first plan from the general model of risks could take quadratic time. That model
// has an outage for each bridge, with every candidate across it, and while joining with a piece for each component.
func (t *task) needsStages() bool {
	const manyBridges = 20_000
	if t.staged || t.Budget != nil || t.Curve || t.K > 2 || !t.MindsRisks() {
		return false
	}
	if !t.Joins() {
		return t.Nodes() > manyBridges && t.K == 2 && len(t.WithoutRisks().Weak) > manyBridges
	}
	rest := t.Rest()
	return joinsTerminals(rest.Survey, rest.With(rest.Sufficient()))
}

// solveInStages is Solve for such a task.
func (t *task) solveInStages(ctx context.Context, ranOut func() bool) (*Result, error) {
	if err := t.refused(t.traits()); err != nil {
		return nil, err
	}
	relaxed := t.Problem
	relaxed.Survey = t.WithoutRisks()
	r, err := inStages(ctx, t.Problem, relaxed, t.Options, nil)
	if err != nil {
		return nil, err
	}
	r.Stopped = r.Stopped || ranOut()
	return r, t.finish(r)
}

// inStages solves a problem by way of a relaxation that has far better solvers. It takes the relaxation's
// bound and mends its plan, and turns to the general search only if a gap and time are left. Mend may be nil.
func inStages(ctx context.Context, whole, relaxed check.Problem, options Options, mend mending) (*Result, error) {
	t, quiet := &task{Problem: whole, Options: options}, options
	quiet.Progress, quiet.Certificate, quiet.staged = nil, nil, true
	if !whole.Joins() { // the general search then soon has a better bound, so it gets the time
		quiet.Method = Fast
	}
	if whole.MindsRisks() { // so that the error names a risk, and not a link that fails only in the relaxation
		if err := Feasible(whole.Rest()); err != nil {
			return nil, err
		}
	}
	stage, release := clock.Share(ctx, clock.LinksAlone)
	first, err := Solve(stage, relaxed, quiet)
	release()
	if err != nil {
		return nil, err
	}
	for i, l := range first.Links { // along streets, the relaxation has other nodes for the junctions
		first.Links[i], _ = whole.Candidates.Link(l.ID)
	}
	if first.Links, err = t.completed(ctx, first.Links, mend); err != nil {
		return nil, err
	}
	first.Cost = candidate.TotalCost(first.Links)
	isDone := t.Method == Fast || ctx.Err() != nil || relativeGap(first.Cost, first.Bound) <= t.Gap
	if isDone && t.Certificate == nil && (first.Bound > 0 || first.Cost == 0) {
		t.report(first.Cost, first.Bound)
		return first, nil
	}
	options.staged, options.known = true, first
	r, err := Solve(ctx, whole, options)
	if err != nil {
		return nil, err
	}
	if first.Cost < r.Cost {
		r.Links, r.Cost = first.Links, first.Cost
	}
	if t.Certificate == nil {
		r.Bound = max(r.Bound, first.Bound)
	}
	r.Nodes, r.Iterations = r.Nodes+first.Nodes, r.Iterations+first.Iterations
	return r, nil
}

// completed returns a plan from that of a relaxation, even if the context has ended.
// With those links built the terminals are together, and few failures are left.
func (t *task) completed(ctx context.Context, start []candidate.Link, mend mending) ([]candidate.Link, error) {
	stage, release := clock.Share(ctx, clock.Mending)
	defer release()
	if mend != nil {
		graced, releaseGrace := clock.Grace(stage)
		defer releaseGrace()
		var found bool
		if start, found = mend(graced, start); found {
			return start, nil
		}
	}
	built := t.Problem
	built.Required = start
	r, err := Solve(stage, built, Options{Method: Fast, staged: true, Threads: t.Threads, Seed: t.Seed})
	if err != nil {
		return nil, err
	}
	// The further links may have made some of the first ones spare.
	rest, own := &task{Problem: t.Rest()}, without(r.Links, t.Required)
	if !rest.MindsRisks() {
		return slices.Concat(t.Required, rest.withoutSpare(own, r.Cost)), nil
	}
	p := rest.draftOf(own)
	p.judge = rest.judgeByCheck(context.Background(), own, r.Cost)
	p.apply(p.drops(r.Cost))
	return slices.Concat(t.Required, p.kept(nil)), nil
}
