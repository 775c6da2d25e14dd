// Package exact solves tree augmentation to a proved optimum, by branch and cut.
//
// An instance is presolved and split into parts. Each part goes through ever
// costlier stages until its plan meets its bound: dual ascent and local search;
// the LP with cuts, and plans rounded from it; and a search that bans links by
// reduced cost, branches, and starts over on what is left once that is small.
//
// Floats only guide. Every bound that ends a stage or prunes a node is an
// integer from [oddcut.Duals], and goes to the certificate as it is used. Effort
// is budgeted in counted work, so a run that finishes gives the same plan on any
// number of threads.
package exact

import (
	"context"
	"math"
	"time"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/search"
	"github.com/bridgeless/bridgeless/internal/solver/search/prooflog"
)

// Options steer a solve. The zero value asks for the optimum on all processors.
type Options struct {
	Gap        float64 // stop once (cost - bound) / cost is at most this
	Threads    int
	Thread     *search.Thread // of a caller that has threads already; Threads is then ignored
	Seed       uint64
	NoPresolve bool
	Stats      *search.Stats

	// Progress is called now and then, by one thread at a time.
	Progress func(cost, bound int64)
	// Proof receives the steps behind the bound. It names edges and links by their labels.
	Proof *prooflog.Log
	// Approximate is the paper's method. It is called on a part with equal costs
	// that Gap would leave outside the paper's factor.
	Approximate func(context.Context, *tree.Instance) tree.Solution
}

// noCutoff is the cutoff of a job that wants a plan at any cost.
const noCutoff = math.MaxInt64 / 2

// solver is what all the jobs of one call share.
type solver struct {
	Options
	ctx   context.Context
	small bool // so that all its parts can be shaken in a moment
}

// job asks for an instance's optimum, if that is below the cutoff. Its answer
// always has a plan. Unless it is cut short, its bound reaches the cutoff or
// the plan's cost, or comes within the gap.
type job struct {
	cutoff int64
	gap    float64
	// settled is cost elsewhere in the plan that is known to be optimal. The gap
	// is a share of the whole cost, so this widens the job's own.
	settled float64
	// quick marks a job that only looks for a good plan, and gives up early.
	quick  bool
	depth  int    // how many jobs it is nested in
	spent  *int64 // if not nil, the job adds its work here
	log    *prooflog.Log
	report func(cost, bound int64) // is called by one thread at a time
}

// Solve returns the optimum or, if ctx ends first, the best plan so far with a
// true bound. The first plan takes near-linear time, and the proof exponential time at worst.
func Solve(ctx context.Context, in *tree.Instance, options Options) tree.Solution {
	return SolveSub(ctx, in.Sorted(), options)
}

// SolveSub is [Solve] for an instance that it may use up, and that is best sorted.
// The plan is one of the larger instance.
func SolveSub(ctx context.Context, sub *tree.Sub, options Options) tree.Solution {
	if options.Thread == nil {
		options.Thread = search.NewThread(options.Threads)
	}
	s := &solver{Options: options, ctx: ctx, small: len(sub.Links) <= heuristic.FewLinks}
	whole := job{cutoff: noCutoff, gap: options.Gap, log: options.Proof, report: throttle(options.Progress)}
	solution := s.solve(options.Thread, sub, whole)
	if options.Progress != nil {
		options.Progress(solution.Cost, solution.Bound)
	}
	return solution
}

func throttle(progress func(cost, bound int64)) func(cost, bound int64) {
	if progress == nil {
		return nil
	}
	var last time.Time
	return func(cost, bound int64) {
		if time.Since(last) > 20*time.Millisecond {
			last = time.Now()
			progress(cost, bound)
		}
	}
}

func (j *job) charge(work int64) {
	if j.spent != nil {
		*j.spent += work
	}
}
