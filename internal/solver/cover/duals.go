package cover

import (
	"context"
	"math"

	"github.com/bridgeless/bridgeless/internal/solver/int128"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

// maxShift limits the bits that multipliers keep after the point.
const maxShift = 60

// duals are multipliers y >= 0 for some rows, in units of 2^-shift. Whatever
// they are, every solution x costs at least
//
//	sum of y * need + sum of reduced cost * x,
//
// where a reduced cost is a column's cost less the sum of y * coefficient. So
// the simplex only has to suggest good ones, and all the rest is exact.
type duals struct {
	rows  []*Row
	y     []int64
	shift uint
	one   int64      // 1 in those units; 0 ignores the costs, to prove that there is no x
	base  int128.Int // the sum of y * need
}

func newDuals(rows []*Row, y []float64) *duals {
	largest := 1.0
	for _, value := range y {
		if value > largest {
			largest = min(value, 0x1p61)
		}
	}
	_, exponent := math.Frexp(largest)
	d := &duals{shift: uint(min(maxShift, 62-exponent))}
	d.one = 1 << d.shift
	for i, value := range y {
		if scaled := math.Round(min(value, largest) * float64(d.one)); scaled > 0 { // false for NaN
			d.rows, d.y = append(d.rows, rows[i]), append(d.y, int64(scaled))
			d.base = d.base.Plus(int128.Product(int64(scaled), rows[i].need))
		}
	}
	return d
}

// coarsened returns about the same multipliers in units of 2^-shift, unless theirs are coarser.
func (d *duals) coarsened(shift uint) *duals {
	if shift >= d.shift {
		return d
	}
	c := &duals{shift: shift, one: 1 << shift}
	for i, row := range d.rows {
		if y := (d.y[i]>>(d.shift-shift-1) + 1) / 2; y > 0 {
			c.rows, c.y, c.base = append(c.rows, row), append(c.y, y), c.base.Plus(int128.Product(y, row.need))
		}
	}
	return c
}

// reducedCosts returns the reduced cost of each column of m.
func (d *duals) reducedCosts(m *Matrix) []int128.Int {
	return d.reducedCostsWithin(context.Background(), m)
}

// reducedCostsWithin returns nil once the context has ended. On a deep tree each column may be in most rows.
func (d *duals) reducedCostsWithin(ctx context.Context, m *Matrix) []int128.Int {
	reduced := make([]int128.Int, len(m.Columns))
	for j, c := range m.Columns {
		reduced[j] = int128.Product(c.Cost, d.one)
	}
	for i, row := range d.rows {
		if ctx.Err() != nil {
			return nil
		}
		m.each(row, func(e entry) { reduced[e.column] = reduced[e.column].Minus(int128.Product(d.y[i], e.value)) })
	}
	return reduced
}

// dualBound is what some duals prove about the solutions within some bounds.
type dualBound struct {
	*duals
	reduced []int128.Int // for each column
	total   int128.Int   // no such solution costs less
}

func (d *duals) bound(m *Matrix, state []search.State) dualBound {
	v := dualBound{d, d.reducedCosts(m), d.base}
	for j, reduced := range v.reduced {
		if state[j] == search.Forced || state[j] == search.Free && reduced.Negative() {
			v.total = v.total.Plus(reduced)
		}
	}
	return v
}

// rounded returns the least that a solution can cost.
func (v dualBound) rounded() int64 { return v.total.Ceil(v.shift) }

// gap returns how much a solution cheaper than cost can exceed the total by.
func (v dualBound) gap(cost int64) int128.Int { return int128.Product(cost-1, v.one).Minus(v.total) }

// fixing returns the state that a column has in every solution within the gap.
// None of them can go against the sign of a larger reduced cost.
func (v dualBound) fixing(column int, gap int128.Int) search.State {
	switch reduced := v.reduced[column]; {
	case reduced.Abs().Compare(gap) <= 0:
		return search.Free
	case reduced.Negative():
		return search.Forced
	}
	return search.Banned
}

// reach describes the columns whose reduced cost can be at most gap.
//
// No coefficient of a link exceeds the sum of those of two links that join its
// ends to a node outside every span, so the load of those links is enough to go by.
func (d *duals) reach(nodes int, gap int128.Int) Reach {
	const margin = 1 + 1e-9 // covers the rounding of the floats
	reach := Reach{Node: make([]float64, nodes)}
	for v, reduced := range d.ofStubs(nodes) {
		reach.Node[v] = (gap.Float()/2 - reduced.Float()) / float64(d.one) * margin
	}
	for i, row := range d.rows {
		if row.budget && row.knapsack.divisor == 0 { // its roundings only raise reduced costs
			reach.SpendRate = float64(d.y[i]) / float64(d.one)
		}
	}
	return reach
}

// ofStubs returns, for each node, the reduced cost of a free link to a node outside every span.
// A partition is charged to its spans as wholes, since those of a deep tree hold quadratically many nodes.
func (d *duals) ofStubs(nodes int) []int128.Int {
	others, steps := &duals{}, make([]int128.Int, nodes+1)
	for i, row := range d.rows {
		if row.spans == nil || row.lost != nil {
			others.rows, others.y = append(others.rows, row), append(others.y, d.y[i])
			continue
		}
		for _, s := range row.spans {
			if y := int128.From(d.y[i]); s.Part != Failed {
				steps[s.From] = steps[s.From].Plus(y)
				steps[s.To] = steps[s.To].Minus(y)
			}
		}
	}
	stubs := make([]Column, nodes)
	for v := range stubs {
		stubs[v] = Column{U: int32(v), V: int32(nodes), ID: math.MinInt64}
	}
	reduced, load := others.reducedCosts(NewMatrix(nodes+1, stubs)), int128.Int{}
	for v := range reduced {
		load = load.Plus(steps[v])
		reduced[v] = reduced[v].Minus(load)
	}
	return reduced
}
