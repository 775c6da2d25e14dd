package oddcut

import (
	"context"
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/lp"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

const (
	// columnBound is each link's upper bound in the LP. A plan needs no more than 1,
	// but a bound that is never reached leaves the whole proof in the rows' duals,
	// and makes every fractional link the source of a rounding cut.
	columnBound = 2
	// minViolation is the violation from which a row is added.
	minViolation = 1e-6
)

// Relaxation is the cut LP of an instance. The simplex holds only a core of the
// links and the rows that have been violated; the other links are priced and
// the other edges checked by sums over the tree, in constant time each.
type Relaxation struct {
	in       *tree.Instance
	lp       *lp.Solver
	costGCD  int64
	maxCost  int64
	rows     []*Row        // by LP row
	core     []tree.LinkID // by LP column
	columnOf []int32       // by link; -1 outside the core
	states   []search.State
	edgeRows []Row
	edgeInLP []bool
	idle     []int  // by LP row: the rounds since it was last tight
	pool     []*Row // cuts that have left the LP

	x       []float64 // by link
	covered []float64 // by edge
	duals   Duals
	work    int64

	gomoryColumn int // where the last search for Gomory cuts stopped

	incidence         *tree.Incidence
	coverCounts       []int32 // by edge
	totals            []int64
	touched, covering []tree.LinkID
	entries           []lp.Entry
}

// NewRelaxation returns the unsolved cut LP of in.
func NewRelaxation(in *tree.Instance) *Relaxation {
	plan, dual := heuristic.Ascend(in, 2)
	return NewRelaxationFrom(in, plan.Links, dual)
}

// NewRelaxationFrom is NewRelaxation with a cover and a dual at hand, which
// suggest the first rows and columns.
func NewRelaxationFrom(in *tree.Instance, cover []tree.LinkID, dual heuristic.Dual) *Relaxation {
	m := len(in.Links)
	r := &Relaxation{
		in: in, lp: lp.New(), costGCD: in.Grain(), maxCost: tree.Dearest(in.Links),
		columnOf: slices.Repeat([]int32{-1}, m), states: make([]search.State, m),
		edgeRows: make([]Row, in.Len()), edgeInLP: make([]bool, in.Len()),
		x: make([]float64, m), covered: make([]float64, in.Len()), totals: make([]int64, m),
	}
	r.addColumns(r.firstCore(cover, dual))
	var edges []tree.Node
	for v := tree.Node(1); v < in.Len(); v++ {
		r.edgeRows[v] = Row{Edge: v, Need: 1, unit: 1}
		if in.IsLeaf(v) || dual.Edge[v] > 0 {
			edges = append(edges, v)
		}
	}
	r.addEdgeRows(edges)
	return r
}

// SolveLocally makes a large relaxation much quicker; see [lp.Solver.SolveLocally].
func (r *Relaxation) SolveLocally() { r.lp.SolveLocally() }

// Recycle ends the use of a relaxation; see [lp.Solver.Recycle].
func (r *Relaxation) Recycle() {
	r.lp.Recycle()
	r.lp = nil
}

// Clone returns a copy with the same basis, for another thread.
func (r *Relaxation) Clone() *Relaxation {
	return &Relaxation{
		in: r.in, lp: r.lp.Clone(), costGCD: r.costGCD, maxCost: r.maxCost, edgeRows: r.edgeRows,
		rows: slices.Clone(r.rows), core: slices.Clone(r.core), columnOf: slices.Clone(r.columnOf),
		states: slices.Clone(r.states), edgeInLP: slices.Clone(r.edgeInLP),
		idle: slices.Clone(r.idle), pool: slices.Clone(r.pool),
		x: slices.Clone(r.x), covered: slices.Clone(r.covered), totals: make([]int64, len(r.totals)),
	}
}

// Extend takes in the links that have been appended to the instance, and keeps
// the basis. Its rows must all be edges or rounding cuts.
func (r *Relaxation) Extend() {
	added := r.in.Links[len(r.x):]
	if len(added) == 0 {
		return
	}
	r.maxCost = max(r.maxCost, tree.Dearest(added))
	r.columnOf = append(r.columnOf, slices.Repeat([]int32{-1}, len(added))...)
	r.states, r.x = append(r.states, make([]search.State, len(added))...), append(r.x, make([]float64, len(added))...)
	r.totals = make([]int64, len(r.in.Links))
	r.costGCD, r.duals, r.pool, r.incidence, r.coverCounts = r.in.Grain(), Duals{}, nil, nil, nil
	renewed := map[*Row]*Row{}
	for i, row := range r.rows {
		r.rows[i] = r.renew(row, renewed)
	}
	r.computeDuals()
}

// renew returns a row with the terms of all links that the instance has now.
func (r *Relaxation) renew(row *Row, renewed map[*Row]*Row) *Row {
	if row.Edge > 0 {
		return row
	}
	if renewed[row] == nil {
		multiples := slices.Clone(row.Multiples)
		for i, m := range multiples {
			multiples[i].Row = r.renew(m.Row, renewed)
		}
		renewed[row] = r.round(multiples, row.Divisor)
	}
	return renewed[row]
}

// Rows returns the number of rows in the simplex.
func (r *Relaxation) Rows() int { return len(r.rows) }

// Pivots returns the number of pivots so far.
func (r *Relaxation) Pivots() int { return r.lp.Pivots() }

// Probe estimates how much the objective rises if a fractional link gets this
// state; see [lp.Solver.Probe].
func (r *Relaxation) Probe(link int32, state search.State, pivots int, enough float64) float64 {
	lower, upper := bounds(state)
	return r.lp.Probe(int(r.columnOf[link]), lower, upper, pivots, enough)
}

// X returns the last solution, by link. The slice changes with the next solve.
func (r *Relaxation) X() []float64 { return r.x }

// Objective returns the cost of X.
func (r *Relaxation) Objective() float64 { return r.lp.Objective() }

// Core returns the links that the simplex holds; X is zero on the others.
func (r *Relaxation) Core() []tree.LinkID { return r.core }

// Work returns a count of the arithmetic so far; see [lp.Solver.Work].
func (r *Relaxation) Work() int64 { return r.work + r.lp.Work() }

// State returns what has been decided about a link.
func (r *Relaxation) State(link int32) search.State { return r.states[link] }

// SetState decides a link, or frees it again.
func (r *Relaxation) SetState(link int32, state search.State) {
	r.states[link] = state
	if column := r.columnOf[link]; column >= 0 {
		lower, upper := bounds(state)
		r.lp.SetBounds(int(column), lower, upper)
	} else if state == search.Forced {
		r.addColumns([]tree.LinkID{tree.LinkID(link)})
	}
}

func bounds(state search.State) (lower, upper float64) {
	if state == search.Free {
		return 0, columnBound
	}
	return state.Bounds()
}

// Solve optimises over all links, all edges and the cuts in the LP.
func (r *Relaxation) Solve(ctx context.Context) lp.Status { return r.SolveBelow(ctx, math.MaxInt64) }

// SolveBelow is Solve, but returns Cutoff as soon as [Relaxation.Duals] proves
// that no plan costs less than cutoff.
func (r *Relaxation) SolveBelow(ctx context.Context, cutoff int64) lp.Status {
	for {
		if status := r.SolveCore(ctx, cutoff, 0); status != lp.Optimal || !r.Grow() {
			return status
		}
	}
}

// SolveCore is SolveBelow for the links and rows that the simplex holds now. If
// work is positive, it returns Stopped after about that much.
func (r *Relaxation) SolveCore(ctx context.Context, cutoff, work int64) lp.Status {
	const aboveRounding = 0.01
	wanted := (cutoff - 1) / r.costGCD * r.costGCD // the highest cost that a plan below the cutoff can have
	limits := lp.Limits{Work: work, Cutoff: float64(wanted) + aboveRounding, HasCutoff: cutoff < math.MaxInt64}
	for {
		status := r.lp.SolveWithin(ctx, limits)
		if status == lp.Infeasible {
			if !r.priceByRay() {
				return status
			}
			continue
		}
		r.readSolution()
		r.computeDuals()
		if r.duals.Bound() >= cutoff {
			return lp.Cutoff
		}
		if status != lp.Cutoff {
			return status
		}
		// The simplex reached the cutoff but the exact bound did not. Either links
		// outside the core price out, or rounding is to blame and the cutoff must go.
		limits.HasCutoff = r.priceColumns()
	}
}

// Grow adds the edges that the last solution leaves short and the links that
// would improve it. It reports whether there are any.
func (r *Relaxation) Grow() bool {
	uncovered := r.violatedEdges()
	priced := r.priceColumns()
	r.addEdgeRows(uncovered)
	return priced || len(uncovered) > 0
}

// Tighten solves, and adds odd cuts until none is violated or, if rounds is
// positive, it has done so that many times.
func (r *Relaxation) Tighten(ctx context.Context, rounds int) lp.Status {
	status := r.Solve(ctx)
	for round := 0; status == lp.Optimal && (rounds <= 0 || round < rounds); round++ {
		r.RetireIdleRows()
		if r.AddOddCuts(math.MaxInt) == 0 {
			break
		}
		status = r.Solve(ctx)
	}
	return status
}

func (r *Relaxation) readSolution() {
	for column, link := range r.core {
		r.x[link] = max(0, r.lp.Value(column))
	}
}

// violatedEdges returns edges that X covers less than once. Of a run of edges with the
// same violation it takes one in eight, since one link tends to cover them all.
func (r *Relaxation) violatedEdges() []tree.Node {
	clear(r.covered)
	for _, link := range r.core {
		if r.x[link] > noise {
			tree.AddPath(r.covered, r.in.Links[link], r.x[link])
		}
	}
	tree.SumUp(r.in.Tree, r.covered)
	r.work += int64(2 * (len(r.covered) + len(r.core)))
	var edges []tree.Node
	run := 0
	for v := r.in.Len() - 1; v > 0; v-- {
		if r.covered[v] > 1-minViolation || r.edgeInLP[v] {
			run = 0
			continue
		}
		if run == 0 || r.in.Parent[v+1] != v {
			run = 0
		}
		if run%8 == 0 {
			edges = append(edges, v)
		}
		run++
	}
	return edges
}

func (r *Relaxation) addEdgeRows(edges []tree.Node) {
	if len(edges) == 0 {
		return
	}
	place := make([]int32, r.in.Len())
	for i, edge := range edges {
		place[edge] = int32(i) + 1
	}
	added, start := r.in.NewOpen(func(v tree.Node) bool { return place[v] > 0 }), make([]int32, len(edges)+2)
	for _, link := range r.core {
		for edge := range added.On(r.in.Links[link]) {
			start[place[edge]+1]++
		}
	}
	columns := make([]int32, startsFromCounts(start))
	for column, link := range r.core {
		for edge := range added.On(r.in.Links[link]) {
			columns[start[place[edge]]] = int32(column)
			start[place[edge]]++
		}
	}
	r.lp.Reserve(0, len(edges)+len(edges)/4) // cuts will follow
	for i, edge := range edges {
		r.entries = r.entries[:0]
		for _, column := range columns[start[i]:start[i+1]] {
			r.entries = append(r.entries, lp.Entry{Index: column, Value: 1})
		}
		r.install(r.edgeRow(edge), r.entries)
	}
	r.work += int64(4 * (len(place) + len(r.core)))
}

// addRow puts a row that has terms into the LP.
func (r *Relaxation) addRow(row *Row) {
	r.entries = r.entries[:0]
	for _, t := range row.terms {
		if column := r.columnOf[t.link]; column >= 0 {
			r.entries = append(r.entries, lp.Entry{Index: column, Value: float64(t.coefficient) * row.unit})
		}
	}
	r.install(row, r.entries)
}

func (r *Relaxation) install(row *Row, entries []lp.Entry) {
	r.lp.AddRow(float64(row.Need)*row.unit, math.Inf(1), entries)
	r.rows, r.idle, r.edgeInLP[row.Edge] = append(r.rows, row), append(r.idle, 0), true
}

// AddCover adds the row that the links over any of these edges number at least
// need or, with byCost, cost at least need. The caller vouches for it.
func (r *Relaxation) AddCover(edges []tree.Node, need int64, byCost bool) {
	row := &Row{Need: need, terms: r.sum(r.eachOnce(edges)), unit: 1}
	largest := int64(1)
	for i := range row.terms {
		t := &row.terms[i]
		t.coefficient = 1
		if byCost {
			t.coefficient = min(need, r.in.Links[t.link].Cost)
		}
		largest = max(largest, t.coefficient)
	}
	row.unit /= float64(largest)
	r.addRow(row)
}
