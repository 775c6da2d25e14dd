package engine

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/check"
)

// dig is Solve for a task with Trenches. It solves for their pieces, and joins those into runs.
func (t *task) dig(ctx context.Context, ranOut func() bool) (r *Result, err error) {
	if err := t.refused(t.traits()); err != nil {
		return nil, err
	}
	if r, err = t.solvePieces(ctx); err != nil {
		return nil, err
	}
	r.Runs, r.Bound = t.joinPieces(r.Links), t.Trenches.Unscaled(r.Bound)
	r.Links = t.Trenches.Links(r.Runs)
	r.Cost = candidate.TotalCost(r.Links)
	t.priceWholeRuns(ctx, r)
	r.Stopped = r.Stopped || ranOut()
	return r, t.finishRuns(r)
}

// solvePieces solves the task in pieces. Its progress and its errors are in the terms of the task.
func (t *task) solvePieces(ctx context.Context) (r *Result, err error) {
	pieces, options := t.InPieces(), t.Options
	if tell := options.Progress; tell != nil {
		options.Progress = func(cost, bound int64, gap float64) {
			tell(t.Trenches.Unscaled(cost), t.Trenches.Unscaled(bound), gap)
		}
	}
	if t.NodeFailures || t.MindsRisks() {
		r, err = inStages(ctx, pieces, t.InPiecesAgainstLinks(), options, mender{t, pieces}.mend)
	} else {
		r, err = Solve(ctx, pieces, options)
	}
	if e, is := errors.AsType[*Infeasible](err); is {
		e.Failure = pieces.With(pieces.Sufficient()).CutOffBelow(e.Failure, t.Trenches.Nodes())
	}
	return r, err
}

func (t *task) meets(runs []candidate.Run) bool {
	_, err := t.Runs(runs)
	return err == nil
}

// finishRuns checks a result, and orders its links.
func (t *task) finishRuns(r *Result) (err error) {
	if r.Left, err = t.Runs(r.Runs); err == nil && r.Bound > r.Cost {
		err = fmt.Errorf("it costs %d units, against a lower bound of %d", r.Cost, r.Bound)
	}
	if err != nil {
		return ownFault(err)
	}
	r.Links, r.Removes = t.ForRuns(r.Runs).Order(r.Links)
	return nil
}

// VerifyRuns is [Verify] for a problem with Trenches. A certificate is about their pieces.
func VerifyRuns(ctx context.Context, problem check.Problem, runs []candidate.Run, certificate io.Reader) (*Result, error) {
	t := &task{Problem: problem}
	if err := t.refused(t.traits() | verifying); err != nil {
		return nil, err
	}
	left, err := t.Runs(runs)
	if err != nil {
		return nil, err
	}
	r := &Result{Runs: runs, Left: left}
	r.Links, r.Removes = t.ForRuns(runs).Order(t.Trenches.Links(runs))
	r.Cost = candidate.TotalCost(r.Links)
	if certificate == nil {
		return r, nil
	}
	pieces := t.InPieces()
	var built []candidate.Link
	for _, id := range slices.Concat(t.Trenches.PiecesOf(runs)...) {
		if piece, offered := pieces.Candidates.Link(id); offered { // or else it is a drop to spare
			built = append(built, piece)
		}
	}
	proved, err := Verify(ctx, pieces, built, certificate)
	if err != nil {
		return nil, err
	}
	r.Bound = t.Trenches.Unscaled(proved.Bound)
	return r, nil
}
