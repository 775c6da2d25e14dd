package budget

import (
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/cover"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

// fewEdges is the size up to which a model starts with all its rows and columns.
const fewEdges = 300

// model is a problem for package cover. A link spends money and is otherwise
// free, and a waiver costs its impact. An edge gets its row once that is violated.
type model struct {
	*solver
	p *problem
}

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
		if reduced/r.best.Scale <= r.p.Links[id].Cost*r.unit/20 {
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
	problem.Solution, problem.Cutoff = m.solution(s.complete(p, nil, p.All())), s.left-p.lost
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
	if p.Len() > fewEdges && ctx.Err() == nil {
		r.optimise(ctx, farStep)
	}
	m := &model{s, &problem{Instance: p.Instance, impact: s.Impact, budget: s.budget, outside: maxImpact}}
	problem := m.start(r.hints())
	for _, l := range s.plan {
		problem.Solution = append(problem.Solution, columnOf(l))
	}
	problem.Proof, problem.Solution = s.Proof, m.withWaivers(problem.Solution)
	m.solve(ctx, problem, 0)
}

func (m *model) row(edge tree.Node) *cover.Row {
	below := []cover.Span{{From: int32(edge), To: int32(m.p.End[edge]), Part: 1}}
	return cover.Cut(below, int32(m.p.Len()), 1).After(int32(edge) - 1)
}

// waiver returns the column that leaves an edge uncovered.
func (m *model) waiver(edge tree.Node) cover.Column {
	return cover.Column{U: int32(edge), V: int32(m.p.Parent[edge]), Cost: m.p.impact[edge], ID: -int64(edge)}
}

func isWaiver(c cover.Column) bool { return c.ID < 0 }

func (m *model) waivers() []cover.Column { return m.withWaivers(nil) }

// withWaivers adds the waivers of the edges that some columns leave uncovered.
func (m *model) withWaivers(columns []cover.Column) []cover.Column {
	in := m.instanceOf(columns)
	for edge, count := range in.Coverage(in.All()) {
		if edge > 0 && count == 0 {
			columns = append(columns, m.waiver(tree.Node(edge)))
		}
	}
	return columns
}

func (m *model) instanceOf(columns []cover.Column) *tree.Instance {
	in := &tree.Instance{Tree: m.p.Tree, Links: make([]tree.Link, len(columns))}
	for j, c := range columns {
		in.Links[j] = in.NewLink(tree.Node(c.U), tree.Node(c.V), c.Spend, 0)
	}
	return in
}

// columns returns those of some links.
func (m *model) columns(links []tree.LinkID) []cover.Column {
	columns := make([]cover.Column, len(links))
	for j, id := range links {
		l := m.p.Links[id]
		columns[j] = cover.Column{U: int32(l.U), V: int32(l.V), Spend: l.Cost, ID: m.list.candidates[l.Label].ID}
	}
	return columns
}

func (m *model) solution(links []tree.LinkID) []cover.Column { return m.withWaivers(m.columns(links)) }

func columnOf(l candidate.Link) cover.Column {
	return cover.Column{U: l.U, V: l.V, Spend: l.Cost, ID: l.ID}
}

// Separate implements [cover.Model]. Of a run of violated edges it takes one
// in eight, since one link tends to cover them all.
func (m *model) Separate(_ context.Context, matrix *cover.Matrix, x []float64) (rows []*cover.Row) {
	covered := make([]float64, m.p.Len())
	for j, c := range matrix.Columns {
		if x[j] > 0 {
			tree.AddPath(covered, m.p.NewLink(tree.Node(c.U), tree.Node(c.V), 0, 0), x[j])
		}
	}
	tree.SumUp(m.p.Tree, covered)
	for edge, run := m.p.Len()-1, 0; edge > 0; edge-- {
		if run > 0 && m.p.Parent[edge+1] != edge || covered[edge] > 1-10*search.IntegralityTolerance {
			run = 0
		}
		if covered[edge] <= 1-10*search.IntegralityTolerance {
			if run%8 == 0 {
				rows = append(rows, m.row(edge))
			}
			run++
		}
	}
	return rows
}

// Scan implements [cover.Model]. Only a run with a proof asks, which has the whole tree.
func (m *model) Scan(ctx context.Context, reach cover.Reach, yield func(cover.Column)) {
	for _, c := range m.waivers() {
		yield(c)
	}
	limit := reach.Limit(&m.p.budget)
	for _, s := range m.Sources {
		s.Scan(ctx, limit, func(l candidate.Link) bool {
			yield(columnOf(l))
			return true
		})
	}
}

// Round implements [cover.Model].
func (m *model) Round(_ context.Context, matrix *cover.Matrix, x []float64) ([]cover.Column, bool) {
	p := *m.p
	p.Instance = m.instanceOf(matrix.Columns)
	var favoured, others []tree.LinkID
	for j, c := range matrix.Columns {
		if !isWaiver(c) {
			others = append(others, tree.LinkID(j))
			if x[j] > 0.5 {
				favoured = append(favoured, tree.LinkID(j))
			}
		}
	}
	var columns []cover.Column
	for _, j := range m.complete(&p, favoured, others) {
		columns = append(columns, matrix.Columns[j])
	}
	return m.withWaivers(columns), true
}
