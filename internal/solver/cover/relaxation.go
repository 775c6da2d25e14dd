package cover

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/internal/solver/int128"
	"github.com/bridgeless/bridgeless/internal/solver/lp"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

const (
	// maxIdle is how many rounds a row may be slack before it leaves the program.
	maxIdle = 12
	// maxPool is how many rows that left the program are kept.
	maxPool = 300
	// maxEntries keeps a program within memory. One that is full takes no more
	// rows or columns, which weakens its bound.
	maxEntries = 12 << 20
	// separationWork is about what a round of separation costs for each node.
	separationWork = 200
)

// relaxation is the linear program over some of the columns and some of the rows.
type relaxation struct {
	*Matrix
	problem *Problem
	lp      *lp.Solver
	state   []search.State // for each column
	x       []float64      // for each column, at the last solve
	optimal bool           // the last solve reached an optimum

	rows []*Row          // the problem's own rows come first
	idle []int           // for each row, the rounds since it was last tight
	keys map[uint64]bool // of rows
	pool []*Row          // rows that left the program, oldest first

	costUnit, spendUnit float64 // what 1 stands for in the program
	gomoryColumn        int     // counts the columns tried for Gomory cuts
	work                int64   // outside the simplex
}

func newRelaxation(ctx context.Context, p *Problem) *relaxation {
	r := &relaxation{Matrix: NewMatrix(p.Nodes, nil), problem: p, lp: lp.New(), keys: map[uint64]bool{}}
	r.costUnit = unitOf(p.Solution, func(c Column) int64 { return c.Cost }, 1e3)
	r.spendUnit = unitOf(p.Core, func(c Column) int64 { return c.Spend }, 1)
	r.addColumns(slices.Concat(p.Solution, p.Core))
	r.addRows(ctx, p.Rows)
	return r
}

// unitOf returns a power of two in which the mean amount is about size, or 1
// if the amounts are smaller than that.
func unitOf(columns []Column, amount func(Column) int64, size float64) float64 {
	total := 0.0
	for _, c := range columns {
		total += float64(amount(c))
	}
	return math.Exp2(math.Floor(math.Log2(max(1, total/float64(len(columns)+1)/size))))
}

// clone returns a copy with the same basis, for another thread.
func (r *relaxation) clone() *relaxation {
	c := *r
	c.Matrix = &Matrix{r.Columns, r.start, r.ends, r.hull, maps.Clone(r.Matrix.rows), make([]int64, len(r.sum))}
	c.lp, c.keys, c.work = r.lp.Clone(), maps.Clone(r.keys), 0
	c.state, c.x = slices.Clone(r.state), slices.Clone(r.x)
	c.rows, c.idle, c.pool = slices.Clone(r.rows), slices.Clone(r.idle), slices.Clone(r.pool)
	return &c
}

func (r *relaxation) rowUnit(row *Row) float64 {
	if row.budget {
		return r.spendUnit
	}
	return 1
}

// size returns the number of entries.
func (r *relaxation) size() (entries int) {
	for _, row := range r.rows {
		entries += len(r.entries(row))
	}
	return entries
}

// fitting returns how many of some columns, in order, have no more than so many
// entries in the partitions.
func (r *relaxation) fitting(ctx context.Context, columns []Column, entries int) int {
	if len(columns)*len(r.rows) <= entries {
		return len(columns)
	}
	m, count := NewMatrix(r.problem.Nodes, columns), make([]int, len(columns))
	for _, row := range r.rows {
		if ctx.Err() != nil {
			return 0
		}
		m.Crossing(row, func(j int32) { count[j]++ })
	}
	for j, own := range count {
		entries -= own
		if entries < 0 {
			return j
		}
	}
	return len(columns)
}

// addRows adds the rows that are new, and returns how many those are.
func (r *relaxation) addRows(ctx context.Context, rows []*Row) int {
	before, size := len(r.rows), r.size()
	for _, row := range rows {
		if size > maxEntries || ctx.Err() != nil {
			break
		}
		if r.keys[row.key] {
			continue
		}
		unit, entries := r.rowUnit(row), r.entries(row)
		size += len(entries)
		line := make([]lp.Entry, len(entries))
		for i, e := range entries {
			line[i] = lp.Entry{Index: e.column, Value: float64(e.value) / unit}
		}
		r.lp.AddRow(float64(row.need)/unit, math.Inf(1), line)
		r.rows, r.idle, r.keys[row.key] = append(r.rows, row), append(r.idle, 0), true
	}
	return len(r.rows) - before
}

// addColumns adds the columns that are new, and returns how many those are.
func (r *relaxation) addColumns(columns []Column) int {
	fresh := Union(r.Columns, columns)[len(r.Columns):]
	if len(fresh) == 0 {
		return 0
	}
	batch, lines := NewMatrix(r.problem.Nodes, fresh), make([][]lp.Entry, len(fresh))
	for i, row := range r.rows {
		for _, e := range batch.entries(row) {
			value := float64(e.value) / r.rowUnit(row)
			lines[e.column] = append(lines[e.column], lp.Entry{Index: int32(i), Value: value})
		}
	}
	for j, c := range fresh {
		r.lp.AddColumn(float64(c.Cost)/r.costUnit, 0, 1, lines[j])
		r.state, r.x = append(r.state, search.Free), append(r.x, 0)
	}
	r.Matrix = r.extended(r.problem.Nodes, batch, slices.Concat(r.rows, r.pool))
	return len(fresh)
}

// dropColumns removes the unwanted columns, apart from those that the basis rests on.
func (r *relaxation) dropColumns(unwanted func(column int) bool) {
	drop := make([]bool, len(r.Columns))
	for j := range drop {
		drop[j] = unwanted(j) && !r.lp.IsBasic(j) && r.lp.Value(j) == 0
	}
	r.lp.RemoveColumns(drop)
	r.Matrix = r.withoutColumns(r.problem.Nodes, drop)
	r.state, r.x = lp.Without(r.state, drop), lp.Without(r.x, drop)
}

func (r *relaxation) SetState(column int32, c search.State) {
	if r.state[column] != c {
		r.state[column] = c
		lower, upper := c.Bounds()
		r.lp.SetBounds(int(column), lower, upper)
	}
}

// retire moves the rows that have long had no multiplier to the pool.
func (r *relaxation) retire() {
	drop, due := make([]bool, len(r.rows)), 0
	for i := len(r.problem.Rows); i < len(r.rows); i++ {
		row := r.rows[i]
		r.idle[i]++
		// A tight partition is worth keeping as a parent of roundings.
		if !r.lp.RowIsBasic(i) || row.parents == nil && r.lp.Activity(i) < float64(row.need)+maxLoss {
			r.idle[i] = 0
		}
		drop[i] = r.idle[i] > maxIdle
		if drop[i] {
			due++
		}
	}
	if due < 5+len(r.rows)/20 { // removing rows costs a new factorisation
		return
	}
	for i, row := range r.rows {
		if drop[i] {
			r.pool = append(r.pool, row)
			delete(r.keys, row.key)
		}
	}
	r.lp.RemoveRows(drop)
	r.rows, r.idle = lp.Without(r.rows, drop), lp.Without(r.idle, drop)
	r.pool = r.pool[max(0, len(r.pool)-maxPool):]
}

// solve optimises over the present rows and columns.
func (r *relaxation) solve(ctx context.Context) lp.Status {
	status := r.lp.Solve(ctx)
	r.optimal = status == lp.Optimal
	for j := range r.x {
		r.x[j] = min(1, max(0, r.lp.Value(j)))
		if fraction(r.x[j]) < search.IntegralityTolerance {
			r.x[j] = math.Round(r.x[j])
		}
	}
	return status
}

// Work returns a count of the arithmetic so far; see [lp.Solver.Work].
func (r *relaxation) Work() int64 { return r.work + r.lp.Work() }

// Objective returns the cost of x.
func (r *relaxation) Objective() float64 { return r.lp.Objective() * r.costUnit }

// strengthen adds rows that x violates, and counts them: those of the model,
// and if wanted also cuts, unless the model's are many enough for one round.
func (r *relaxation) strengthen(ctx context.Context, wantCuts bool) int {
	r.work += int64(separationWork * (r.problem.Nodes + r.size()/10))
	rows := r.problem.Model.Separate(ctx, r.Matrix, r.x)
	if wantCuts && len(rows) <= len(r.rows)/20 {
		rows = slices.Concat(rows, r.cuts(ctx), r.knapsackCuts())
	}
	if !slices.ContainsFunc(rows, func(row *Row) bool { return !r.keys[row.key] }) {
		return 0
	}
	r.retire()
	added := r.addRows(ctx, rows)
	r.retain(r.rows, r.pool)
	return added
}

// duals returns the multipliers of the last solve.
func (r *relaxation) duals() *duals {
	y := make([]float64, len(r.rows))
	for i, row := range r.rows {
		y[i] = r.lp.Dual(i) * r.costUnit / r.rowUnit(row)
	}
	return newDuals(r.rows, y)
}

// refutation returns the ray of the last solve if it proves that no x exists, and otherwise nil.
func (r *relaxation) refutation() *duals {
	y := slices.Clone(r.lp.Ray())
	for i := range y {
		y[i] = math.Abs(y[i]) / r.rowUnit(r.rows[i])
	}
	d := newDuals(r.rows, y)
	d.one = 0
	if d.bound(r.Matrix, r.state).total.Compare(int128.Int{}) <= 0 {
		return nil
	}
	return d
}

func fraction(x float64) float64 { return min(x, 1-x) }

func fractionalColumns(x []float64) []int32 {
	var columns []int32
	for j, value := range x {
		if fraction(value) > 0 {
			columns = append(columns, int32(j))
		}
	}
	return columns
}
