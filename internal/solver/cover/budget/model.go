package budget

import (
	"context"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/cover"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

// model is a problem for package cover. A link spends money and is otherwise
// free, and a waiver costs its impact. An edge gets its row once that is violated.
type model struct {
	*solver
	p *problem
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
	for edge, count := range in.CoverageOfAll() {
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
		if covered[edge] > 1-10*search.IntegralityTolerance {
			run = 0
			continue
		}
		if run%8 == 0 || m.p.Parent[edge+1] != edge {
			rows, run = append(rows, m.row(edge)), 0
		}
		run++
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
