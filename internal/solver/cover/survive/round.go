package survive

import (
	"cmp"
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/solver/cover"
	"github.com/bridgeless/bridgeless/internal/solver/spare"
)

// Round implements [cover.Model].
func (m *Model) Round(ctx context.Context, matrix *cover.Matrix, x []float64) ([]cover.Column, bool) {
	plan, found := m.complete(ctx, matrix, x)
	if !found {
		return nil, false
	}
	return m.prune(ctx, plan), true
}

// complete takes the columns that x favours, and repairs the violated rows
// greedily until there is none.
func (m *Model) complete(ctx context.Context, matrix *cover.Matrix, x []float64) (plan []cover.Column, found bool) {
	taken := make([]float64, len(x))
	for j, share := range x {
		if share > 0.5 {
			taken[j] = 1
		}
	}
	for {
		rows := m.Separate(ctx, matrix, taken)
		if !repair(ctx, matrix, rows, x, taken) || ctx.Err() != nil {
			return nil, false
		}
		if len(rows) == 0 {
			break
		}
	}
	for j, c := range matrix.Columns {
		if taken[j] == 1 {
			plan = append(plan, c)
		}
	}
	return plan, true
}

// prune drops spare links, dearest first, until the context ends.
func (m *Model) prune(ctx context.Context, plan []cover.Column) []cover.Column {
	slices.SortStableFunc(plan, func(a, b cover.Column) int { return cmp.Compare(b.Cost, a.Cost) })
	among := spare.Network{Edges: m.goal.Edges, Terminal: m.goal.Terminal, K: m.goal.K, NodeFailures: m.goal.NodeFailures}.Among
	if r := m.blockTree(); r != nil { // which knows the nodes that do not fail
		among = r.spare
	}
	var needed []cover.Column
	for i, goes := range among(ctx, endsOf(plan)) {
		if !goes {
			needed = append(needed, plan[i])
		}
	}
	return needed
}

// repair takes columns until the rows are met, cheapest for the rows that they
// help first, and reports whether it could. A column is cheaper by its share in x.
func repair(ctx context.Context, matrix *cover.Matrix, rows []*cover.Row, x, taken []float64) bool {
	short, helps := make([]int64, len(rows)), make([][]int32, len(x))
	var useful []int32
	for i, row := range rows {
		if ctx.Err() != nil {
			return false
		}
		short[i] = row.Need()
		matrix.Crossing(row, func(j int32) {
			if taken[j] == 1 {
				short[i]--
			} else if helps[j] = append(helps[j], int32(i)); len(helps[j]) == 1 {
				useful = append(useful, j)
			}
		})
	}
	price := func(j int32) float64 { return float64(matrix.Columns[j].Cost) * (1 - x[j]) / float64(len(helps[j])) }
	// Each pass takes the columns up to a rising price. That is the greedy rule
	// to within the step, with no queue to keep.
	const step = 1.25
	for limit := 0.0; len(useful) > 0; {
		cheapest := -1.0
		useful = slices.DeleteFunc(useful, func(j int32) bool {
			if helps[j] = slices.DeleteFunc(helps[j], func(i int32) bool { return short[i] <= 0 }); len(helps[j]) == 0 {
				return true
			}
			if p := price(j); p > limit {
				if cheapest < 0 || p < cheapest {
					cheapest = p
				}
				return false
			}
			for _, i := range helps[j] {
				short[i]--
			}
			taken[j] = 1
			return true
		})
		limit = cheapest * step
	}
	return !slices.ContainsFunc(short, func(missing int64) bool { return missing > 0 })
}
