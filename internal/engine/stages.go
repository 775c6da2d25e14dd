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

// joinsUnderRisks reports whether a task must join components while risks fail. Any bridge or
// risk can then do harm, and leaves a piece for each component, so the general model is quadratic.
func (t *task) joinsUnderRisks() bool {
	if t.known != nil || !t.Joins() || !t.MindsRisks() {
		return false
	}
	rest := t.Rest()
	return joinsTerminals(rest.Survey, rest.With(rest.Sufficient()))
}

// joinInStages is Solve for such a task.
func (t *task) joinInStages(ctx context.Context, ranOut func() bool) (*Result, error) {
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
	quiet.Progress, quiet.Certificate = nil, nil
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
	if isDone && t.Certificate == nil {
		t.report(first.Cost, first.Bound)
		return first, nil
	}
	options.known = first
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
	r, err := Solve(stage, built, Options{Method: Fast, Threads: t.Threads, Seed: t.Seed})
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
