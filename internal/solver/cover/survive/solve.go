package survive

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/bridgeless/bridgeless/internal/clock"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/exact"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/cover"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

const (
	// blockTreeRounds is how often the block tree is covered before the LP takes over.
	blockTreeRounds = 3
	// briefGap is near enough for a tile, which loses more than that at its border.
	briefGap = 0.001
)

// Options steer a solve. The zero value asks for the optimum on all processors.
type Options struct {
	Gap     float64 // stop once (cost - bound) / cost is at most this
	Fast    bool    // stop after near-linear work, whatever the gap
	Threads int
	Seed    uint64
	// NoPresolve leaves out the reductions, the split into parts, the block tree and the regions.
	NoPresolve bool
	// Known, if not empty, is a plan for outages. It leads to the first one, or is the result if there is no time for that.
	Known []cover.Column
	Stats *search.Stats
	// Progress, if not nil, is called by one thread at a time.
	Progress func(cost, bound int64)

	nested cover.Options  // of a region: its thread and its limits
	guess  map[int64]bool // the IDs of a good plan
}

// Solve returns the cheapest links for some independent models or, if ctx ends
// first, the best so far with a true bound. Only their IDs and costs have a meaning.
func Solve(ctx context.Context, models []*Model, options Options) cover.Result {
	var bought []cover.Column
	var parts []part
	for _, m := range models {
		own := []*Model{m}
		if !options.NoPresolve {
			var links []cover.Column
			links, own = m.presolve(ctx)
			bought = append(bought, links...)
		}
		for _, p := range own {
			parts = append(parts, p)
		}
	}
	return solveParts(ctx, bought, parts, options)
}

// part is a model that shares no link with the others, but for those that are bought.
type part interface {
	size() int
	// start returns the problem with a first plan, even if the context has ended, unless a plan is known.
	start(ctx context.Context, options Options) cover.Problem
	// solve tells enough each better result, until that returns true or nothing is left to try.
	solve(ctx context.Context, t *search.Thread, p cover.Problem, options Options, enough func(cover.Result) bool)
}

// solveParts gives each part a first plan, and then solves them side by side, the largest first.
func solveParts(ctx context.Context, bought []cover.Column, parts []part, options Options) cover.Result {
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(b.size(), a.size()) })
	thread, problems := options.nested.Thread, make([]cover.Problem, len(parts))
	if thread == nil {
		thread = search.NewThread(options.Threads)
	}
	options.nested.Tolerance /= int64(max(1, len(parts)))
	graced, release := clock.Grace(ctx)
	defer release()
	if len(options.Known) > 0 {
		graced = ctx
	}
	thread.Each(len(parts), func(_ *search.Thread, i int) { problems[i] = parts[i].start(graced, options) })
	if graced.Err() != nil && len(options.Known) > 0 {
		return cover.Result{Columns: options.Known, Cost: cover.TotalCost(options.Known)}
	}

	total := cover.Result{Columns: bought, Cost: cover.TotalCost(bought), Bound: cover.TotalCost(bought)}
	results := make([]cover.Result, len(parts))
	for i, p := range problems {
		results[i] = cover.Result{Columns: p.Solution, Cost: cover.TotalCost(p.Solution), Bound: p.Bound}
		total.Cost, total.Bound = total.Cost+results[i].Cost, total.Bound+p.Bound
	}
	var mutex sync.Mutex
	thread.Each(len(parts), func(t *search.Thread, i int) {
		enough := func(r cover.Result) bool {
			mutex.Lock()
			defer mutex.Unlock()
			total.Cost, total.Bound = total.Cost+r.Cost-results[i].Cost, total.Bound+r.Bound-results[i].Bound
			results[i] = r
			if options.Progress != nil {
				options.Progress(total.Cost, total.Bound)
			}
			return float64(r.Cost-r.Bound) <= options.Gap*float64(r.Cost)*(1-1e-12)
		}
		parts[i].solve(ctx, t, problems[i], options, enough)
		m, isModel := parts[i].(*Model)
		wasCutShort := options.Fast || ctx.Err() != nil
		if isModel && wasCutShort && options.guess == nil && m.Nodes() <= maxPolished && !enough(results[i]) {
			p := problems[i]
			p.Solution, p.Bound = results[i].Columns, results[i].Bound
			m.polish(graced, t, p, options, shakeWork/len(parts), enough)
		}
	})
	for _, r := range results {
		total.Columns = append(total.Columns, r.Columns...)
	}
	total.Columns = cover.Union(nil, total.Columns)
	return total
}

// forPart returns the options of one part's solve.
func (o Options) forPart(t *search.Thread, enough func(cover.Result) bool) cover.Options {
	own := o.nested
	own.Enough, own.Fast, own.Thread, own.Seed, own.Stats = enough, o.Fast, t, o.Seed, o.Stats
	return own
}

func nestedOptions(region cover.Region, options cover.Options) Options {
	own := Options{Seed: options.Seed, Stats: options.Stats, nested: options, guess: region.Guess}
	if options.MaxRounds > 0 {
		own.Gap = briefGap
	}
	return own
}

func (m *Model) size() int { return m.Nodes() }

func (m *Model) start(ctx context.Context, options Options) cover.Problem {
	p := m.Start(ctx, options.NoPresolve)
	if options.guess != nil {
		m.follow(ctx, &p, options.guess)
	}
	return p
}

func (m *Model) solve(
	ctx context.Context, t *search.Thread, p cover.Problem, options Options, enough func(cover.Result) bool,
) {
	if m.blockTree() != nil && !options.NoPresolve {
		done := func() bool {
			return enough(cover.Result{Columns: p.Solution, Cost: cover.TotalCost(p.Solution), Bound: p.Bound})
		}
		stage, release := clock.Share(ctx, clock.BlockTree)
		m.coverBlockTree(ctx, &p, blockTreeRounds, func(in *tree.Instance) tree.Solution {
			if options.Fast {
				return heuristic.Fast(stage, in)
			}
			return exact.Solve(stage, in, exact.Options{
				Gap: options.Gap / 2, Thread: t, Seed: options.Seed, Stats: options.Stats,
			})
		}, func() bool { return done() || stage.Err() != nil })
		release()
		if done() || options.Fast && p.Listed != nil {
			return
		}
	}
	if m.hasRegions() && !options.NoPresolve {
		p.Within = m.within
	}
	cover.Solve(ctx, p, options.forPart(t, enough))
}
