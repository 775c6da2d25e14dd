package budget

import (
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/clock"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/cover"
)

const (
	// fewEdges is the size up to which a model starts with all its rows and columns.
	fewEdges = 300
	// A link is nearly paid for if its reduced cost is at most one part in nearlyPaid of its cost.
	nearlyPaid = 20
)

// hints say which rows and columns a model should start with.
type hints struct {
	edges []tree.Node
	links []tree.LinkID
}

// hints returns the edges that the best prices rest on, and the links that they nearly pay for.
func (r *relaxation) hints() *hints {
	if r.p.Len() <= fewEdges || r.best.Duals == nil {
		return nil
	}
	h := &hints{}
	for _, m := range r.best.Multiples {
		if m.Row.Edge > 0 {
			h.edges = append(h.edges, m.Row.Edge)
		}
	}
	for id, reduced := range r.best.Reduced[r.waivers():] {
		if reduced/r.best.Scale <= r.p.Links[id].Cost*r.unit/nearlyPaid {
			h.links = append(h.links, tree.LinkID(id))
		}
	}
	return h
}

// start returns the problem for cover, but for its solution. Without hints it has all rows and columns.
func (m *model) start(h *hints) cover.Problem {
	p := cover.Problem{Model: m, Nodes: int(m.p.Len()), Rows: []*cover.Row{cover.Budget(m.p.budget)}, Copies: 1, Core: m.waivers()}
	if h == nil {
		h = &hints{links: m.p.All()}
		for edge := tree.Node(1); edge < m.p.Len(); edge++ {
			h.edges = append(h.edges, edge)
		}
	}
	for _, edge := range h.edges {
		p.Rows = append(p.Rows, m.row(edge))
	}
	p.Core = append(p.Core, m.columns(h.links)...)
	return p
}

// branch solves a problem by branch and cut, with at most so many nodes if that is positive.
func (s *solver) branch(ctx context.Context, p *problem, h *hints, nodes int) {
	capped := *p // so that the costs stay near each other
	capped.impact = make([]int64, p.Len())
	for edge, impact := range p.impact {
		capped.impact[edge] = min(impact, s.left-p.lost)
	}
	m := &model{s, &capped}
	problem := m.start(h)
	problem.Listed = append(m.waivers(), m.columns(p.All())...)
	problem.Solution, problem.Cutoff = m.withWaivers(m.columns(s.spend(p, nil, p.All()))), s.left-p.lost
	problem.Bound = min(max(0, s.bound-p.lost), problem.Cutoff)
	m.solve(ctx, problem, nodes)
}

// solve runs cover, and passes on each better plan and bound.
func (m *model) solve(ctx context.Context, problem cover.Problem, nodes int) {
	byID := make(map[int64]candidate.Link, len(m.p.Links))
	for _, l := range m.p.Links {
		byID[m.list.candidates[l.Label].ID] = m.list.candidates[l.Label]
	}
	options := m.Options
	options.MaxNodes, options.Enough = nodes, func(r cover.Result) bool {
		if m.p.lost+r.Cost < m.left {
			plan := slices.Clone(m.p.bought)
			for _, c := range r.Columns {
				if l, listed := byID[c.ID]; listed {
					plan = append(plan, l)
				} else if !isWaiver(c) { // from a scan, on the whole tree
					plan = append(plan, candidate.Link{U: c.U, V: c.V, Cost: c.Spend, ID: c.ID})
				}
			}
			m.offer(plan)
		}
		m.raiseBound(min(m.p.lost+r.Bound, m.p.outside))
		return false
	}
	cover.Solve(ctx, problem, options)
}

// prove finds the bound anew, in steps that a certificate can hold: by branch and cut on the whole instance.
func (s *solver) prove(ctx context.Context) {
	ctx, s.stop = context.WithCancel(ctx)
	defer s.stop()
	if s.list == nil {
		s.list = s.newList(ctx)
	}
	s.bound, s.rate = 0, max(s.rate, 1/maxRate)
	p := s.unfinished()
	r := s.relax(p)
	m := &model{s, &problem{Instance: p.Instance, impact: s.Impact, budget: s.budget, outside: maxImpact}}
	r.ascend(ctx)
	multipliers := m.multipliers(r)
	if p.Len() > fewEdges && ctx.Err() == nil {
		stage, release := clock.Share(ctx, clock.BeforeProof)
		r.optimise(stage, farStep)
		release()
	}
	problem := m.start(r.hints())
	problem.Multipliers = multipliers
	for _, l := range s.plan {
		problem.Solution = append(problem.Solution, columnOf(l))
	}
	problem.Proof, problem.Solution = s.Proof, m.withWaivers(problem.Solution)
	m.solve(ctx, problem, 0)
}

// multipliers returns the prices of an ascent on the model's tree, in units of impact.
func (m *model) multipliers(r *relaxation) []cover.Multiplier {
	multipliers := []cover.Multiplier{{Row: cover.Budget(m.p.budget), Value: 1 / r.best.rate}}
	perImpact, _ := r.perImpact(r.best).Float64()
	for _, y := range r.best.Multiples {
		multipliers = append(multipliers, cover.Multiplier{Row: m.row(y.Row.Edge), Value: float64(y.Times) / perImpact})
	}
	for edge := tree.Node(1); edge < m.p.Len(); edge++ {
		if r.p.impact[edge] == 0 { // it is lost
			multipliers = append(multipliers, cover.Multiplier{Row: m.row(edge), Value: float64(m.p.impact[edge])})
		}
	}
	return multipliers
}
