package exact

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/bridgeless/bridgeless/internal/clock"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/presolve"
	"github.com/bridgeless/bridgeless/internal/solver/search"
	"github.com/bridgeless/bridgeless/internal/solver/search/prooflog"
)

// solve presolves an instance, which uses it up, and solves its parts. The plan is one of the larger instance.
func (s *solver) solve(t *search.Thread, in *tree.Sub, j job) tree.Solution {
	j.charge(int64(2000 + 300*len(in.Links)))
	reduced := presolve.Reduced{Sub: in}
	if !s.NoPresolve {
		stage, release := s.ctx, func() {}
		if in.Len() >= largePart {
			stage, release = clock.Reserve(s.ctx, time.Duration(len(in.Links))*clock.FirstPlanPerLink)
		}
		reduced = presolve.Reduce(stage, in, j.log)
		release()
	}
	subs, links, bought := presolve.Split(reduced.Instance), len(reduced.Links), reduced.BoughtCost
	reduced.Instance = nil // only the way back is still needed
	slices.SortStableFunc(subs, func(a, b *tree.Sub) int { return cmp.Compare(len(b.Links), len(a.Links)) })
	var cost, bound atomic.Int64
	cost.Store(bought)
	bound.Store(bought)

	var reporting sync.Mutex // the parts may be solved side by side
	parts := make([]*part, len(subs))
	begin := func(_ *search.Thread, i int) {
		own := j
		own.settled = (j.settled + float64(bought)) * float64(len(subs[i].Links)) / float64(links)
		var lastCost, lastBound int64
		own.report = func(partCost, partBound int64) {
			total, least := cost.Add(partCost-lastCost), bound.Add(partBound-lastBound)
			lastCost, lastBound = partCost, partBound
			if j.report != nil && parts[i] != nil {
				reporting.Lock()
				defer reporting.Unlock()
				j.report(total, least)
			}
		}
		parts[i] = s.newPart(subs[i].Instance, own)
	}
	plans := make([][]tree.LinkID, len(subs))
	finish := func(t *search.Thread, i int) {
		parts[i].log.Edges("part", subs[i].Instance, 1)
		parts[i].solve(t)
		if p := parts[i]; s.small && j.depth == 0 && s.ctx.Err() != nil && p.bound < p.cost {
			p.offer(heuristic.Shake(p.in, p.plan))
		}
		plans[i], parts[i], subs[i] = reduced.Lift(subs[i].Lift(parts[i].plan)), nil, nil
	}

	j.log.Line("split")
	if j.depth == 0 {
		t.Each(len(subs), begin)
		if j.report != nil {
			j.report(cost.Load(), bound.Load())
		}
		logs := make([]*prooflog.Log, len(subs))
		t.Each(len(subs), func(t *search.Thread, i int) {
			logs[i] = j.log.Fork()
			parts[i].log = logs[i]
			finish(t, i)
		})
		j.log.Join(logs...)
	} else {
		for i := range subs {
			begin(t, i)
		}
		// Small parts first: what they prove tightens the cutoff of the large ones.
		for i := len(subs) - 1; i >= 0; i-- {
			parts[i].cutoff = j.cutoff - (bound.Load() - parts[i].bound)
			finish(t, i)
		}
	}
	j.log.Line("end")
	plan := slices.Concat(append(plans, reduced.Bought)...)
	return tree.Solution{Links: plan, Cost: cost.Load(), Bound: bound.Load()}
}
