// Package cover chooses links at least cost so that enough of them cross each
// of a family of partitions, by branch and cut.
//
// Neither the partitions nor the links are ever listed in full. A [Model] names
// the partitions that a point violates, and the links that are cheap enough to
// matter. The solver goes through four stages, and stops when the bound allows:
//
//  1. root: the linear program over a core of columns gains violated rows,
//     rounding cuts (cuts.go), and columns of negative reduced cost (price.go);
//  2. dives and searches near its optimum find good solutions (primal.go), and
//     regions are solved alone where the model allows (region.go, divide.go);
//  3. the kernel, the columns whose reduced cost allows them in a cheaper
//     solution, replaces the core (price.go);
//  4. package search settles the rest by branching (node.go).
//
// A fast run takes dual ascent in place of all four (ascent.go).
//
// Floats only guide: every bound is recomputed in integers (duals.go). Effort is
// budgeted in counted work, so a run that finishes gives the same solution on
// any number of threads.
package cover

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/bridgeless/bridgeless/internal/solver/search"
	"github.com/bridgeless/bridgeless/internal/solver/search/prooflog"
)

// Model is the part of a problem that is not listed. Several threads may call
// its methods at once. They may return early, with any result, once the context has ended.
type Model interface {
	// Separate returns rows that x, a value for each column of m, violates. If
	// x is whole and within the Problem's rows, none means it is a solution.
	Separate(ctx context.Context, m *Matrix, x []float64) []*Row

	// Round returns a solution made of columns of m that is close to x, if it finds one.
	Round(ctx context.Context, m *Matrix, x []float64) (solution []Column, found bool)

	// Scan yields, once each, at least the columns that reach admits.
	Scan(ctx context.Context, reach Reach, yield func(Column))
}

// Improver is a [Model] that can improve a solution piece by piece.
type Improver interface {
	// Improve returns a solution that costs no more, having looked where it departs
	// from x. The options are for the solves that it starts.
	Improve(ctx context.Context, m *Matrix, x []float64, solution []Column, options Options) []Column
}

// Cutter is a [Model] that knows rows beyond those that define its solutions.
type Cutter interface {
	// Cuts returns rows that no solution violates, and that x violates or nearly
	// does. The latter serve as sources of roundings.
	Cuts(ctx context.Context, m *Matrix, x []float64, random *rand.Rand) []*Row
}

// Reach admits the columns with Cost + SpendRate*Spend <= Node[U] + Node[V].
type Reach struct {
	Node      []float64
	SpendRate float64
}

// Problem is a model and a place to start from.
type Problem struct {
	Model    Model
	Nodes    int
	Rows     []*Row   // these always stay in the linear program
	Core     []Column // columns that are likely to be useful
	Listed   []Column // if not nil, all columns, and the model is never asked to scan
	Solution []Column // any solution
	Bound    int64    // no solution costs less
	Cutoff   int64    // if positive, only cheaper solutions are wanted, and the result's Cost is at most this
	Copies   int      // no solution needs more columns than this between two nodes
	Proof    *Proof   // may be nil

	// Multipliers of any rows that hold give a first bound, even if the time is just up.
	Multipliers []Multiplier

	// Within, if not nil, solves a region. Only the IDs and costs of its result have a meaning.
	Within func(ctx context.Context, region Region, options Options) Result
	// TileNodes, if not 0, is the size of the regions that a large problem is tiled with.
	TileNodes int
}

// Multiplier is a row with a value for its dual.
type Multiplier struct {
	Row   *Row
	Value float64
}

// Options steer a run. With the zero Options it ends at the optimum.
type Options struct {
	// Enough is told each better solution or bound, and ends the run by returning true.
	Enough func(Result) bool
	// Fast asks only for dual ascent, which takes no linear program and writes no Proof.
	Fast bool
	// MaxRounds, if positive, asks only for as many rounds at the root, and a dive.
	MaxRounds int
	// MaxNodes, if positive, asks only for a brief search with as many nodes.
	MaxNodes int
	// Tolerance is how far the bound may end below the cost.
	Tolerance int64

	Threads int            // 0 is one for each processor
	Thread  *search.Thread // of a caller that has threads already; Threads is then ignored
	Seed    uint64
	Stats   *search.Stats
}

// Result is a solution, with Bound <= optimum <= Cost.
type Result struct {
	Columns     []Column
	Cost, Bound int64
}

// solver is the state that all stages share.
type solver struct {
	Problem
	Options
	best  Result    // its Cost is less the Tolerance, so that nothing above that is searched
	first dualBound // of the Multipliers
	stop  context.CancelFunc
	work  int64 // of the relaxations that are no longer in use

	attempt *attempt      // the proof that is being written
	proved  *prooflog.Log // the best that is done
}

// Solve improves the problem's solution and bound until they meet or the context
// ends. That takes exponential time at worst.
func Solve(ctx context.Context, p Problem, options Options) Result {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	if options.Thread == nil {
		options.Thread = search.NewThread(options.Threads)
	}
	if p.Proof != nil {
		p.Bound, p.Copies, p.Within = 0, max(p.Copies, p.Proof.Paths), nil
	}
	p.TileNodes = cmp.Or(p.TileNodes, tileNodes)
	s := &solver{Problem: p, Options: options, stop: stop}
	s.best = Result{p.Solution, TotalCost(p.Solution) - s.Tolerance, p.Bound}
	if p.Cutoff > 0 {
		s.best.Cost = min(s.best.Cost, p.Cutoff-s.Tolerance)
	}
	s.report()
	switch {
	case ctx.Err() != nil && s.Multipliers == nil:
	case s.Fast:
		s.ascend(ctx)
	default:
		s.run(ctx)
	}
	return s.result()
}

func (s *solver) result() Result {
	return Result{s.best.Columns, s.best.Cost + s.Tolerance, s.best.Bound}
}

func (s *solver) run(ctx context.Context) {
	s.priceMultipliers(ctx)
	r := newRelaxation(ctx, &s.Problem)
	if s.Within != nil && s.Nodes >= minTiles*s.TileNodes {
		s.solveRoot(ctx, r, roundsBeforeTiles)
		if ctx.Err() == nil {
			s.solveTiles(ctx, r)
		}
	}
	if s.Within != nil && s.MaxRounds == 0 && s.Nodes >= minPatched {
		s.patchEarly(ctx, r)
	}
	bound := s.solveRoot(ctx, r, s.MaxRounds)
	if s.MaxNodes > 0 {
		s.branchAndCut(ctx, r, 0, s.MaxNodes)
		return
	}
	defer s.account(r)
	defer s.finishProof(r, bound.duals)
	if ctx.Err() == nil {
		s.dive(ctx, r.clone())
	}
	if s.MaxRounds > 0 {
		return
	}
	if s.Within != nil && ctx.Err() == nil {
		s.restart(ctx, s.solvePatches(ctx, r, bound, s.Nodes/2), bound)
	}
	s.improve(ctx, r)
	for size := firstKernel(r); ctx.Err() == nil && size <= maxKernel; size *= 4 {
		kernel, outside := s.kernel(ctx, r, bound, size)
		if ctx.Err() != nil {
			return
		}
		s.openProof(kernel.Columns, kernel.state, bound.duals, outside)
		s.branchAndCut(ctx, kernel, outside, 0)
		s.closeProof()
	}
}

// account counts the work of a relaxation that is no longer in use.
func (s *solver) account(r *relaxation) {
	s.work += r.Work()
	s.Stats.Add(r.lp.Pivots(), r.Work())
}

func (s *solver) nextSeed() uint64 {
	s.Seed = mix(s.Seed)
	return s.Seed
}

// offer keeps a solution if it is the best so far.
func (s *solver) offer(solution []Column) {
	if cost := TotalCost(solution) - s.Tolerance; cost < s.best.Cost {
		s.best.Columns, s.best.Cost = slices.Clone(solution), cost
		s.report()
	}
}

// raiseBound notes that no solution cheaper than the best costs less than bound.
func (s *solver) raiseBound(bound int64) {
	bound = min(bound, s.best.Cost)
	if bound > s.best.Bound {
		s.best.Bound = bound
		s.report()
	}
}

func (s *solver) report() {
	if s.Enough != nil && s.Enough(s.result()) || s.best.Bound >= s.best.Cost {
		s.stop()
	}
}
