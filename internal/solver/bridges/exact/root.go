package exact

import (
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/parallel"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/oddcut"
	"github.com/bridgeless/bridgeless/internal/solver/lp"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

const (
	// stallRounds of cuts must close stallShare of the gap for more to follow.
	stallRounds = 5
	stallShare  = 0.03
	// Dense cuts slow the simplex, so their size, in ordinary rows, grows only
	// when the smaller ones stall.
	firstCutSize, cutGrowth, lastCutSize = 100, 4, 1600
	// lpPerRounding is the LP's work for each unit that extra roundings may take.
	// With equal costs the LP wanders among many optima, and few round well.
	lpPerRounding = 4
	// An LP is slow once it has taken slowSlices of the simplex.
	slowSlices = 2
	// largePart is the number of edges from which a part looks for plans beside its LP, and not in turn with it.
	largePart = 20_000
)

// solveRoot solves the LP and adds cuts while they pay, with plans rounded from
// it on the way.
func (p *part) solveRoot(t *search.Thread) {
	r := p.root.Relaxation
	best := rootBound{part: p}
	defer best.record()

	var objectives []float64
	size, exhausted := firstCutSize, false
	for round, nextRounding := 0, 2; ; round++ {
		status := p.solveCore(t)
		best.note(r.Duals())
		if status != lp.Optimal || p.Done() {
			return
		}
		if whole := len(fractional(r)) == 0; whole || round >= nextRounding || p.canAffordRounding(round) {
			nextRounding = round + 2 + round/2
			if rounding := p.rounding(r); whole {
				p.offer(rounding(t))
			} else {
				p.lookForPlan(t, rounding)
			}
			if p.Done() {
				return
			}
		}
		objectives = append(objectives, r.Objective())
		if !exhausted && !p.stalled(objectives) {
			exhausted = !p.strengthen(size, round)
			continue
		}
		if size >= r.Rows() || size >= lastCutSize || p.quick {
			break
		}
		size, objectives = size*cutGrowth, objectives[len(objectives)-1:]
		exhausted = !p.strengthen(size, round)
	}
	status := r.SolveBelow(p.ctx, p.UpperBound())
	best.note(r.Duals())
	if status == lp.Optimal {
		p.offer(p.rounding(r)(t))
	}
	if !p.Done() {
		p.offer(p.dive(r.Clone()))
	}
}

// canAffordRounding reports whether one more rounding is cheap beside the LP's
// work so far. The first rounds round badly, and count only if the LP is slow.
func (p *part) canAffordRounding(round int) bool {
	r := p.root
	return !p.quick && lpPerRounding*p.roundingWork < r.Work() && (round > 2 || r.Work() > slowSlices*p.slice())
}

// planSearch returns a cover or nil. It leaves the part's plan, bound and LP alone.
type planSearch func(t *search.Thread) []tree.LinkID

// lookForPlan runs a search at once, which may spare the part its next solve, or for a large part beside that.
func (p *part) lookForPlan(t *search.Thread, look planSearch) {
	if p.in.Len() < largePart {
		p.offer(look(t))
	} else {
		p.pending = look
	}
}

// searchLocally improves the plan for as long as that closes the gap quickly.
// Where the first bound is tight, as on instances close to matching, it gets
// there long before the simplex would.
func (p *part) searchLocally(t *search.Thread) []tree.LinkID {
	plan, cost := p.plan, p.cost
	sweeps := 3
	if p.in.Len() >= largePart && p.gap == 0 && !p.in.HasEqualCosts() {
		sweeps = 1 // it cannot end the search, and serves only if the time runs out early
	}
	for ; ; sweeps *= 2 {
		before := cost
		plan = heuristic.Improve(p.ctx, p.in, plan, heuristic.Schedule{Sweeps: sweeps, Seed: p.random.Uint64()})
		cost = p.in.Cost(plan)
		p.report(cost, p.bound)
		// A part within the gap may still miss the paper's factor.
		toClose := max(0, before-p.bound-int64(p.allowedGap()))
		t.Yield()
		if before-cost <= toClose/5 || before-cost >= toClose || p.quick || p.in.Len() < 100 {
			return plan
		}
	}
}

// solveCore runs the simplex in slices, so that other parts get their turn.
func (p *part) solveCore(t *search.Thread) (status lp.Status) {
	tasks := []func(*search.Thread){func(t *search.Thread) {
		for again := true; again; again = status == lp.Stopped && p.ctx.Err() == nil {
			status = p.root.SolveCore(p.ctx, p.UpperBound(), p.slice())
			t.Yield()
		}
	}}
	var plan []tree.LinkID
	if look := p.pending; look != nil {
		tasks = slices.Insert(tasks, 0, func(t *search.Thread) { plan = look(t) })
	}
	t.Together(tasks)
	p.pending = nil
	p.offer(plan)
	return status
}

func (p *part) slice() int64 { return max(1<<25, 2000*int64(p.root.Rows())) }

// strengthen adds the columns, rows and cuts that the last solve calls for, and
// reports whether there are any.
func (p *part) strengthen(size, round int) bool {
	r := p.root
	unpriced := r.Duals().Bound() < p.ascentBound
	if unpriced && r.Grow() {
		return true // so many links price out that cuts would be for a solution of no interest
	}
	var (
		gomory []*oddcut.Row
		odd    []oddcut.Cut
		grown  bool
	)
	parallel.Do(int(p.in.Len()), func() { odd = oddcut.Separate(p.in, r.X()) }, func() {
		if round >= 2 { // odd cuts are cheaper, and plenty at first
			gomory = r.GomoryRound(size)
		}
		r.RetireIdleRows()
		grown = !unpriced && r.Grow()
		r.AddCuts(gomory)
	})
	return len(gomory)+r.AddSeparated(odd, size) > 0 || grown
}

// rootBound keeps the best duals of the root, so that only they are written.
type rootBound struct {
	*part
	duals *oddcut.Duals
}

func (b *rootBound) note(duals *oddcut.Duals) {
	if min(duals.Bound(), b.UpperBound()) > b.bound {
		b.RaiseBound(duals.Bound())
		if b.log != nil {
			b.duals = duals.Clone()
		}
	}
}

func (b *rootBound) record() {
	if b.duals != nil {
		b.root.recorder.bound(&b.proof, b.duals)
	}
}

// stalled reports whether the last rounds did little to bring the LP to the upper bound.
func (p *part) stalled(objectives []float64) bool {
	last := len(objectives) - 1
	rounds, share := stallRounds, stallShare
	if p.quick {
		rounds, share = 2, 0.1
	} else if p.in.Len() >= largePart { // where a round costs much, however little it changes
		rounds = 2
	}
	gap := float64(p.UpperBound()) - objectives[last]
	return last >= rounds && objectives[last]-objectives[last-rounds] < share*gap
}
