package survive

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/solver/cover"
	"github.com/bridgeless/bridgeless/internal/solver/spare"
)

// Round implements [cover.Model].
func (m *Outages) Round(ctx context.Context, matrix *cover.Matrix, x []float64) ([]cover.Column, bool) {
	r := m.roundingOf(matrix, x)
	if !r.mendAll(ctx, ctx) {
		return nil, false
	}
	return m.Tidy(ctx, r.plan()), true
}

func (m *Outages) roundingOf(matrix *cover.Matrix, x []float64) *rounding {
	r := &rounding{Outages: m, matrix: matrix, x: x, taken: make([]float64, len(x)), left: math.MaxInt64}
	if m.Budget != nil {
		r.left = *m.Budget
	}
	return r
}

// newRounding starts from some columns, with others to choose from.
func (m *Outages) newRounding(nodes int, given, others []cover.Column) *rounding {
	offered := cover.Union(given, others)
	x := make([]float64, len(offered))
	for j := range given {
		x[j] = 1
	}
	return m.roundingOf(cover.NewMatrix(nodes, offered), x)
}

// mendAll takes the columns that x favours, and mends the outages that are left one after
// another for as long as mending lasts. It reports whether that gives a solution.
func (r *rounding) mendAll(ctx, mending context.Context) bool {
	matrix, x := r.matrix, r.x
	var favoured []int32
	for j, c := range matrix.Columns {
		if x[j] > 0.5 && !isWaiver(c) {
			favoured = append(favoured, int32(j))
		}
	}
	slices.SortStableFunc(favoured, func(i, j int32) int { return cmp.Compare(x[j], x[i]) })
	for _, j := range favoured {
		r.buy(j)
	}
	if r.Budget != nil { // what serves no outage in full is better spent on one
		r.keep(r.prune(ctx, r.plan()))
	}
	all := true
	for _, o := range r.open(mending) {
		if mending.Err() != nil {
			return false
		}
		links, found := r.mend(o)
		all = all && (found || r.Budget != nil)
		r.buy(links...)
	}
	return all && mending.Err() == nil
}

// Tidy returns a solution without its spare links, and with the waivers that it needs and no others.
func (m *Outages) Tidy(ctx context.Context, solution []cover.Column) []cover.Column {
	plan := m.prune(ctx, slices.DeleteFunc(slices.Clone(solution), isWaiver))
	if m.Budget == nil {
		return plan
	}
	built, whole := cover.NewMatrix(m.Nodes, plan), slices.Repeat([]float64{1}, len(plan))
	for i, o := range m.List {
		if !o.met(o.scenario(built, whole)) {
			plan = append(plan, m.waiver(i))
		}
	}
	return plan
}

// rounding is a plan under construction, from the columns of a matrix.
type rounding struct {
	*Outages
	matrix   *cover.Matrix
	x, taken []float64
	left     int64 // of the budget
}

// buy takes all of some columns, or none if they do not fit the budget.
func (r *rounding) buy(columns ...int32) {
	left := r.left
	for _, j := range columns {
		left -= r.matrix.Columns[j].Spend
	}
	if left >= 0 {
		r.left = left
		for _, j := range columns {
			r.taken[j] = 1
		}
	}
}

// keep returns all other columns for their money.
func (r *rounding) keep(columns []cover.Column) {
	kept := cover.IDs(columns)
	for j, c := range r.matrix.Columns {
		if r.taken[j] == 1 && !kept[c.ID] {
			r.taken[j], r.left = 0, r.left+c.Spend
		}
	}
}

func (r *rounding) plan() (plan []cover.Column) {
	for j, c := range r.matrix.Columns {
		if r.taken[j] == 1 {
			plan = append(plan, c)
		}
	}
	return plan
}

// price is the cost of a column, less its share in x.
func (r *rounding) price(j int32) float64 {
	c := &r.matrix.Columns[j]
	return float64(c.Cost+c.Spend) * (1 - r.x[j]) * (1 - r.taken[j])
}

// open returns the outages that the plan does not meet, in a good order to mend
// them. The dearest come first, since their links tend to serve others too; with
// a budget, those that remove the most for their price.
func (r *rounding) open(ctx context.Context) (open []*Outage) {
	plan := r.plan()
	built, whole := cover.NewMatrix(r.Nodes, plan), slices.Repeat([]float64{1}, len(plan))
	urgency := map[*Outage]float64{}
	for _, o := range r.List {
		if ctx.Err() != nil || o.met(o.scenario(built, whole)) {
			continue
		}
		links, _ := r.mend(o)
		for _, j := range links {
			urgency[o] += r.price(j)
		}
		if r.Budget != nil {
			urgency[o] = float64(o.Impact) / max(urgency[o], 1e-30)
		}
		open = append(open, o)
	}
	slices.SortStableFunc(open, func(a, b *Outage) int { return cmp.Compare(urgency[b], urgency[a]) })
	return open
}

// mend returns further columns that meet an outage: one spanning forest of its
// pieces for each path, less the links that lead to no terminal.
func (r *rounding) mend(o *Outage) (columns []int32, found bool) {
	s := o.scenario(r.matrix, r.taken)
	if o.met(s) {
		return nil, true
	}
	order := make([]int, len(s.ids))
	for n := range order {
		order[n] = n
	}
	byPrice := func(a, b int) int {
		return cmp.Or(cmp.Compare(s.shares[b], s.shares[a]), cmp.Compare(r.price(s.ids[a]), r.price(s.ids[b])), a-b)
	}
	if len(s.pieces) == 2 && o.Paths == 1 && len(order) > 0 {
		return []int32{s.ids[slices.MinFunc(order, byPrice)]}, true
	}
	slices.SortFunc(order, byPrice)
	forests := &scenario{pieces: s.pieces, group: s.group, need: s.need}
	for range o.Paths {
		joined := graph.NewUnion(len(s.pieces))
		order = slices.DeleteFunc(order, func(n int) bool {
			joins := joined.Join(s.links[n][0], s.links[n][1])
			if joins {
				forests.links, forests.ids = append(forests.links, s.links[n]), append(forests.ids, s.ids[n])
			}
			return joins
		})
	}
	forests.shares = slices.Repeat([]float64{1}, len(forests.ids))
	if !o.met(forests) {
		return nil, false
	}
	network := spare.Network{Terminal: make([]bool, len(s.pieces)), K: o.Paths}
	for piece, group := range s.group {
		network.Terminal[piece] = group != graph.None
	}
	var links []graph.Edge
	for n, j := range slices.Backward(forests.ids) {
		if r.taken[j] == 1 {
			network.Edges = append(network.Edges, forests.links[n])
		} else {
			links, columns = append(links, forests.links[n]), append(columns, j)
		}
	}
	if slices.Contains(network.Terminal, false) {
		for n, goes := range slices.Backward(network.Among(context.Background(), links)) {
			if goes {
				columns[n], columns = columns[len(columns)-1], columns[:len(columns)-1]
			}
		}
	}
	return columns, true
}

// spares takes a link out of a scenario, unless the outage is then not met.
func (o *Outage) spares(s *scenario, link int) bool {
	s.shares[link] = 0
	if !o.met(s) {
		s.shares[link] = 1
	}
	return s.shares[link] == 0
}

// prune drops, dearest first, the links without which every outage that the plan meets is
// still met. The end of the context stops it only after work in proportion to the plan, which is mostly enough.
func (m *Outages) prune(ctx context.Context, plan []cover.Column) (needed []cover.Column) {
	slices.SortStableFunc(plan, func(a, b cover.Column) int { return cmp.Compare(b.Cost+b.Spend, a.Cost+a.Spend) })
	const leastWork = 200 // pieces and links of scenarios, for each link and outage
	work := leastWork * (len(plan) + len(m.List))
	isOver := func() bool { return work < 0 && ctx.Err() != nil }
	type use struct {
		*Outage
		scenario *scenario
		link     int
	}
	built, whole, uses := cover.NewMatrix(m.Nodes, plan), slices.Repeat([]float64{1}, len(plan)), make([][]use, len(plan))
	for _, o := range m.List {
		s := o.scenario(built, whole)
		if work -= s.size(); isOver() {
			return plan
		}
		if s.need > 0 && o.met(s) {
			for link, j := range s.ids {
				uses[j] = append(uses[j], use{o, s, link})
			}
		}
	}
	for j, c := range plan {
		goes := true
		for _, u := range uses[j] {
			work -= u.scenario.size()
			if goes = !isOver() && u.spares(u.scenario, u.link); !goes {
				break
			}
		}
		if !goes {
			needed = append(needed, c)
			for _, u := range uses[j] {
				u.scenario.shares[u.link] = 1
			}
		}
	}
	return needed
}
