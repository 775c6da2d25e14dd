// Package lp is a sparse, bounded dual simplex for
//
//	minimise c·x  subject to  lower ≤ Ax ≤ upper,  l ≤ x ≤ u.
//
// Row i gets a logical variable r_i with A_i·x - r_i = 0. Every column must
// have finite bounds, which imply finite bounds on the logicals too. Any basis
// can then be made dual feasible by moving each nonbasic variable to the bound
// that its reduced cost prefers. So there is no phase one and no primal
// simplex, and the last basis is a warm start after any change to the model.
//
// The method follows Koberstein's thesis (2005): dual steepest edge, a
// bound-flipping ratio test with Harris's tolerance, cost perturbation, and a
// Markowitz LU with Forrest–Tomlin updates. A run is deterministic. The model
// is not scaled, so coefficients should be of moderate size.
package lp

import (
	"math"
	"slices"
	"sync"
)

// Entry is a coefficient of a row or of a column.
type Entry struct {
	Index int32
	Value float64
}

// Status is the outcome of a solve.
type Status int

// The outcomes. After any but Optimal, the duals still give a lower bound.
const (
	Optimal    Status = iota // the values are an optimal vertex
	Infeasible               // see [Solver.Ray]
	Stopped                  // the context ended or the pivots ran out
	Cutoff                   // the optimum is above [Limits.Cutoff]
	Failed                   // rounding errors prevented progress
)

func (s Status) String() string {
	return [...]string{"optimal", "infeasible", "stopped", "cut off", "failed"}[s]
}

// variable is what the solver keeps of a column or a logical between solves.
type variable struct {
	cost, lower, upper float64
	value, reduced     float64 // from the last solve
	weight             float32 // steepest-edge weight, while basic
	noise              float32 // in [0, 1): its share of the perturbation
	basic, atUpper     bool
}

// Solver is a linear program with its last basis.
type Solver struct {
	columns, logicals []variable
	rows              [][]Entry
	chunk             []Entry // free memory for short rows
	noiseState        uint64

	// reshaped means that simplex must be loaded again before it runs.
	reshaped  bool
	simplex   simplex
	local     local
	objective float64
	ray       []float64
}

// New returns an empty program.
func New() *Solver {
	if s, ok := recycled.Get().(*Solver); ok {
		return s
	}
	return &Solver{reshaped: true}
}

// recycled holds empty programs with memory to work in. For a small one, getting that takes as long as solving it.
var recycled sync.Pool

// Recycle gives the memory of a program that will not be used again to a later one.
func (s *Solver) Recycle() {
	if len(s.rows) >= fewestLocalRows {
		return
	}
	clear(s.rows)
	s.simplex.forget()
	*s = Solver{columns: s.columns[:0], logicals: s.logicals[:0], rows: s.rows[:0], simplex: s.simplex, reshaped: true}
	recycled.Put(s)
}

// Rows returns the number of rows.
func (s *Solver) Rows() int { return len(s.rows) }

// Columns returns the number of columns.
func (s *Solver) Columns() int { return len(s.columns) }

// Reserve makes room for so many more columns and rows.
func (s *Solver) Reserve(columns, rows int) {
	s.columns, s.logicals, s.rows = slices.Grow(s.columns, columns), slices.Grow(s.logicals, rows), slices.Grow(s.rows, rows)
}

// AddColumn adds a variable with entries in distinct rows, and returns its index.
func (s *Solver) AddColumn(cost, lower, upper float64, entries []Entry) int {
	mustBeBox(lower, upper)
	column := len(s.columns)
	s.noiseState = s.noiseState*6364136223846793005 + 1442695040888963407
	noise := float32(s.noiseState>>40) / (1 << 24)
	s.columns = append(s.columns, variable{cost: cost, lower: lower, upper: upper, value: lower, noise: noise})
	for _, e := range entries {
		s.rows[e.Index] = append(s.rows[e.Index], Entry{int32(column), e.Value})
	}
	s.reshaped = true
	return column
}

// AddRow adds lower ≤ entries·x ≤ upper over distinct columns, and returns its
// index. Either side may be infinite. The entries are copied.
func (s *Solver) AddRow(lower, upper float64, entries []Entry) int {
	s.logicals = append(s.logicals, variable{lower: lower, upper: upper, weight: 1, basic: true})
	s.rows = append(s.rows, s.keep(entries))
	s.reshaped = true
	return len(s.rows) - 1
}

// keep copies a row. Short ones share their memory, which spares the collector.
func (s *Solver) keep(row []Entry) []Entry {
	const short, longestChunk = 16, 1 << 12
	if len(row) > short {
		return slices.Clone(row)
	}
	if len(s.chunk) < len(row) {
		s.chunk = make([]Entry, min(2*short+2*len(s.rows), longestChunk))
	}
	kept := append(s.chunk[:0:len(row)], row...)
	s.chunk = s.chunk[len(row):]
	return kept
}

func mustBeBox(lower, upper float64) {
	if !(lower <= upper) || math.IsInf(lower, 0) || math.IsInf(upper, 0) {
		panic("lp: a column needs finite, ordered bounds")
	}
}

// Bounds returns the bounds of a column.
func (s *Solver) Bounds(column int) (lower, upper float64) {
	return s.columns[column].lower, s.columns[column].upper
}

// SetBounds changes the bounds of a column.
func (s *Solver) SetBounds(column int, lower, upper float64) {
	mustBeBox(lower, upper)
	s.columns[column].lower, s.columns[column].upper = lower, upper
	if !s.reshaped && max(-lower, upper) > s.simplex.largestBound {
		s.reshaped = true // the logicals' implied bounds no longer hold
	}
}

// SetCost changes the cost of a column.
func (s *Solver) SetCost(column int, cost float64) {
	s.columns[column].cost = cost
	s.reshaped = true
}

// RemoveRows removes the marked rows; the others keep their order. The basis
// stays as good as it was if the rows are basic.
func (s *Solver) RemoveRows(drop []bool) {
	s.rows, s.logicals = Without(s.rows, drop), Without(s.logicals, drop)
	s.reshaped = true
}

// RemoveColumns removes the marked columns; the others keep their order. The
// basis stays as good as it was if the columns are nonbasic at zero.
func (s *Solver) RemoveColumns(drop []bool) {
	renamed, kept := make([]int32, len(drop)), int32(0)
	for j, dropped := range drop {
		renamed[j] = kept
		if !dropped {
			kept++
		}
	}
	for i, row := range s.rows {
		s.rows[i] = row[:0]
		for _, e := range row {
			if !drop[e.Index] {
				s.rows[i] = append(s.rows[i], Entry{renamed[e.Index], e.Value})
			}
		}
	}
	s.columns = Without(s.columns, drop)
	s.reshaped = true
}

// Without removes the marked items in place, as RemoveRows and RemoveColumns do.
func Without[T any](items []T, drop []bool) []T {
	kept := items[:0]
	for i, item := range items {
		if !drop[i] {
			kept = append(kept, item)
		}
	}
	return kept
}

// Clone returns an independent copy with the same basis and results.
func (s *Solver) Clone() *Solver {
	clone := New()
	clone.columns, clone.logicals = append(clone.columns, s.columns...), append(clone.logicals, s.logicals...)
	clone.noiseState, clone.objective, clone.ray = s.noiseState, s.objective, s.ray
	clone.local = local{blockRows: s.local.blockRows, fewestRows: s.local.fewestRows}
	clone.rows = slices.Grow(clone.rows, len(s.rows))
	for _, row := range s.rows {
		clone.rows = append(clone.rows, clone.keep(row))
	}
	return clone
}

// Objective returns the optimum, or after any other status the lower bound
// that the duals give.
func (s *Solver) Objective() float64 { return s.objective }

// Value returns a column's value in the last solve.
func (s *Solver) Value(column int) float64 { return s.columns[column].value }

// IsBasic reports whether a column is in the basis.
func (s *Solver) IsBasic(column int) bool { return s.columns[column].basic }

// Dual returns a row's multiplier: positive at its lower bound, negative at its upper.
func (s *Solver) Dual(row int) float64 { return s.logicals[row].reduced }

// Activity returns a row's entries times the values.
func (s *Solver) Activity(row int) float64 { return s.logicals[row].value }

// RowIsBasic reports whether a row's logical is in the basis, so that its dual is zero.
func (s *Solver) RowIsBasic(row int) bool { return s.logicals[row].basic }

// Ray returns, after Infeasible, row multipliers with the signs of duals whose
// combination of the rows no point within the column bounds satisfies.
func (s *Solver) Ray() []float64 { return s.ray }

// Pivots returns the number of pivots since New or Clone.
func (s *Solver) Pivots() int { return s.simplex.pivots }

// Work returns a count of the arithmetic since New or Clone, roughly in
// multiplications. Unlike time it repeats, so budgets in it keep a run deterministic.
func (s *Solver) Work() int64 { return s.simplex.work + s.simplex.lu.work }
