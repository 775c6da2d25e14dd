package exact

import (
	"math/rand/v2"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/oddcut"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

// paperFactor is what the paper promises for equal costs.
const paperFactor = 1.458

// part is a job on an instance that does not split, with the best that is known of it.
type part struct {
	*solver
	job
	in     *tree.Instance
	random *rand.Rand

	plan        []tree.LinkID
	cost, bound int64
	ascent      heuristic.Dual
	ascentBound int64

	root         *nodeLP
	clones       []*nodeLP // of the other workers
	proof        search.Proof
	roundingWork int64
	pending      planSearch // runs beside the next solve of the root
}

// newPart gives a part its first plan and bound.
func (s *solver) newPart(in *tree.Instance, j job) *part {
	first, dual := heuristic.AscendWithin(s.ctx, in, 2)
	p := &part{solver: s, job: j, in: in, plan: first.Links, cost: first.Cost, bound: first.Bound, ascent: dual, ascentBound: first.Bound}
	p.report(p.cost, p.bound)
	return p
}

// UpperBound is the cost that a plan must stay below to be of interest.
func (p *part) UpperBound() int64 { return min(p.cutoff, p.cost) }

// allowedGap is how far below the upper bound the bound may stay.
func (p *part) allowedGap() float64 {
	return p.gap * (float64(p.UpperBound()) + p.settled) * (1 - 1e-12)
}

func (p *part) withinGap() bool { return float64(p.UpperBound()-p.bound) <= p.allowedGap() }

// withinFactor reports whether the plan keeps the paper's promise. For unequal
// costs that is 2, which the first plan keeps.
func (p *part) withinFactor() bool {
	return float64(p.UpperBound()) <= paperFactor*float64(p.bound) || !p.in.HasEqualCosts()
}

func (p *part) Done() bool {
	return p.bound >= p.UpperBound() || p.ctx.Err() != nil || p.withinGap() && p.withinFactor()
}

// offer takes a cover if it is the best so far, and reports whether it is.
func (p *part) offer(links []tree.LinkID) bool {
	cost := p.in.Cost(links)
	if links == nil || cost >= p.cost {
		return false
	}
	p.plan, p.cost = links, cost
	p.report(p.cost, p.bound)
	return true
}

// RaiseBound notes a bound that the certificate already has.
func (p *part) RaiseBound(bound int64) {
	bound = min(bound, p.UpperBound())
	if bound > p.bound {
		p.bound = bound
		p.report(p.cost, p.bound)
	}
}

func (p *part) solve(t *search.Thread) {
	p.log.Line("search")
	defer p.log.Line("end")
	recordAscent(p.log, p.in, p.ascent)
	if p.Done() {
		return
	}
	p.proof = search.Proof{Log: p.log, Label: func(link int32) int64 { return int64(p.in.Links[link].Label) }}
	p.matchLeaves()
	if p.Done() || p.solveFolded(t) {
		return
	}
	p.random = rand.New(rand.NewPCG(p.Seed, uint64(len(p.in.Links))))
	if p.withinGap() && p.Approximate != nil {
		p.offer(p.Approximate(p.ctx, p.in).Links)
	}
	if p.Done() {
		return
	}
	if p.gap > 0 { // local search may be all that is needed
		p.offer(p.searchLocally(t))
	} else {
		p.lookForPlan(t, p.searchLocally)
	}
	if p.Done() {
		return
	}
	relaxation := oddcut.NewRelaxationFrom(p.in, p.plan, p.ascent)
	relaxation.SolveLocally()
	relaxation.AddTwinCuts()
	p.root = &nodeLP{Relaxation: relaxation, part: p, recorder: recorder{in: p.in}}
	p.ascent = heuristic.Dual{}
	p.solveRoot(t)
	if !p.Done() {
		p.branchAndCut(t)
	}
	p.charge(p.roundingWork)
	for _, r := range append(p.clones, p.root) {
		p.charge(r.nestedWork)
		p.account(r.Relaxation)
	}
}

// account counts the work of a relaxation that is no longer in use.
func (p *part) account(r *oddcut.Relaxation) {
	p.charge(r.Work())
	p.Stats.Add(r.Pivots(), r.Work())
	r.Recycle()
}

// nested returns a job inside this one, which adds its work to spent.
func (p *part) nested(cutoff int64, quick bool, spent *int64) job {
	return job{cutoff: cutoff, quick: quick || p.quick, depth: p.depth + 1, spent: spent}
}
