package cover

import (
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/internal/solver/lp"
)

// entry is a coefficient of a row.
type entry struct {
	column int32
	value  int64
}

// end is a column seen from one of its nodes.
type end struct {
	column, other int32
}

// hull is the least and the greatest other node of some ends.
type hull struct {
	low, high int32
}

// endsPerLeaf is how many ends a leaf of the tree of hulls stands for.
const endsPerLeaf = 16

// Matrix writes rows out over a list of columns.
type Matrix struct {
	Columns []Column

	start []int32 // the ends at node v are ends[start[v]:start[v+1]]
	ends  []end
	hull  []hull // a binary tree over the ends: entry i has the children 2i and 2i+1
	rows  map[*Row][]entry
	sum   []int64 // for each column, 0 between calls
}

// NewMatrix indexes columns between the nodes 0, ..., nodes-1, and keeps the slice.
func NewMatrix(nodes int, columns []Column) *Matrix {
	start := make([]int32, nodes+2)
	for _, c := range columns {
		start[c.U+2]++
		start[c.V+2]++
	}
	for v := 1; v < len(start); v++ {
		start[v] += start[v-1]
	}
	ends := make([]end, 2*len(columns))
	for j, c := range columns {
		ends[start[c.U+1]] = end{int32(j), c.V}
		start[c.U+1]++
		ends[start[c.V+1]] = end{int32(j), c.U}
		start[c.V+1]++
	}
	return &Matrix{columns, start, ends, hullsOf(ends), map[*Row][]entry{}, make([]int64, len(columns))}
}

func hullsOf(ends []end) []hull {
	leaves := (len(ends) + endsPerLeaf - 1) / endsPerLeaf
	hulls := slices.Repeat([]hull{{math.MaxInt32, 0}}, 2*leaves)
	for i, e := range ends {
		h := &hulls[leaves+i/endsPerLeaf]
		h.low, h.high = min(h.low, e.other), max(h.high, e.other)
	}
	for i := leaves - 1; i > 0; i-- {
		hulls[i] = hull{min(hulls[2*i].low, hulls[2*i+1].low), max(hulls[2*i].high, hulls[2*i+1].high)}
	}
	return hulls
}

// Crossing calls yield with the position of each column that a partition counts.
// It takes logarithmic time for each column that leaves a span, however long that is.
func (m *Matrix) Crossing(r *Row, yield func(column int32)) {
	for _, s := range r.spans {
		if s.Part == Failed {
			continue
		}
		first, last := int(m.start[s.From]), int(m.start[s.To])
		from, to := (first+endsPerLeaf-1)/endsPerLeaf, last/endsPerLeaf
		if to-from < 4 {
			m.leaving(r, s, m.ends[first:last], yield)
			continue
		}
		m.leaving(r, s, m.ends[first:from*endsPerLeaf], yield)
		m.leaving(r, s, m.ends[to*endsPerLeaf:last], yield)
		for from, to = from+len(m.hull)/2, to+len(m.hull)/2; from < to; from, to = (from+1)/2, to/2 {
			if from%2 == 1 {
				m.descend(r, s, from, yield)
			}
			if to%2 == 1 {
				m.descend(r, s, to-1, yield)
			}
		}
	}
}

// descend is leaving for the ends below one entry of the tree of hulls.
func (m *Matrix) descend(r *Row, s Span, at int, yield func(column int32)) {
	switch leaf := at - len(m.hull)/2; {
	case s.From <= m.hull[at].low && m.hull[at].high < s.To:
	case leaf >= 0:
		m.leaving(r, s, m.ends[leaf*endsPerLeaf:][:endsPerLeaf], yield)
	default:
		m.descend(r, s, 2*at, yield)
		m.descend(r, s, 2*at+1, yield)
	}
}

// leaving yields the columns that cross the partition, of some ends in one span.
func (m *Matrix) leaving(r *Row, s Span, ends []end, yield func(column int32)) {
	for _, e := range ends {
		if s.From <= e.other && e.other < s.To {
			continue
		}
		// A column between two listed parts is met twice.
		other := r.PartOf(e.other)
		if (other == 0 || other > s.Part) && (r.lost == nil || !r.lost(m.Columns[e.column].ID)) {
			yield(e.column)
		}
	}
}

// entries returns the coefficients of a row that are not 0, and remembers them.
func (m *Matrix) entries(r *Row) []entry {
	entries, known := m.rows[r]
	if known {
		return entries
	}
	switch {
	case r.budget:
		for j := range m.Columns {
			if spend := r.spend(&m.Columns[j]); spend != 0 {
				entries = append(entries, entry{int32(j), -spend})
			}
		}
	case r.parents != nil:
		entries = m.round(r, m.addUp(r.parents))
	default:
		m.Crossing(r, func(j int32) { entries = append(entries, entry{j, r.coefficient(&m.Columns[j])}) })
	}
	m.rows[r] = entries
	return entries
}

// each visits the entries of a row, without remembering those of a partition.
func (m *Matrix) each(r *Row, visit func(entry)) {
	if _, known := m.rows[r]; !known && r.spans != nil {
		m.Crossing(r, func(j int32) { visit(entry{j, r.coefficient(&m.Columns[j])}) })
		return
	}
	for _, e := range m.entries(r) {
		visit(e)
	}
}

// addUp returns the coefficients of a sum of rows.
func (m *Matrix) addUp(parents []parent) []entry {
	longest := 0
	for _, p := range parents {
		longest = max(longest, len(m.entries(p.Row))) // before m.sum is in use
	}
	sums := make([]entry, 0, longest)
	for _, p := range parents {
		for _, e := range m.rows[p.Row] {
			if m.sum[e.column] == 0 {
				sums = append(sums, entry{column: e.column})
			}
			m.sum[e.column] += p.weight * e.value
		}
	}
	for i, e := range sums {
		sums[i].value, m.sum[e.column] = m.sum[e.column], 0
	}
	return sums
}

// round turns the sum of a rounding's parents into its own coefficients, in place.
func (m *Matrix) round(r *Row, sums []entry) []entry {
	kept := sums[:0]
	for _, e := range sums {
		value := e.value / r.divisor
		if value*r.divisor < e.value {
			if _, capped := slices.BinarySearch(r.capped, m.Columns[e.column].ID); !capped {
				value++
			}
		}
		// A column that meets the whole need alone gains nothing from more.
		e.value = min(value, r.need)
		if e.value > 0 {
			kept = append(kept, e)
		}
	}
	return kept
}

// extended returns the matrix with the columns of another after its own.
func (m *Matrix) extended(nodes int, more *Matrix, rows []*Row) *Matrix {
	both := NewMatrix(nodes, slices.Concat(m.Columns, more.Columns))
	for _, r := range rows {
		entries := slices.Concat(m.entries(r), more.entries(r))
		for i := len(m.entries(r)); i < len(entries); i++ {
			entries[i].column += int32(len(m.Columns))
		}
		both.rows[r] = entries
	}
	return both
}

// withoutColumns returns the matrix without the marked columns.
func (m *Matrix) withoutColumns(nodes int, drop []bool) *Matrix {
	rest := NewMatrix(nodes, lp.Without(slices.Clone(m.Columns), drop))
	position, next := make([]int32, len(drop)), int32(0)
	for j, dropped := range drop {
		position[j] = next
		if !dropped {
			next++
		}
	}
	for r, entries := range m.rows {
		var kept []entry
		for _, e := range entries {
			if !drop[e.column] {
				kept = append(kept, entry{position[e.column], e.value})
			}
		}
		rest.rows[r] = kept
	}
	return rest
}

// retain forgets the coefficients of all rows but these.
func (m *Matrix) retain(lists ...[]*Row) {
	kept := map[*Row][]entry{}
	for _, rows := range lists {
		for _, r := range rows {
			if entries, known := m.rows[r]; known {
				kept[r] = entries
			}
		}
	}
	m.rows = kept
}

// Slack returns by how much x exceeds the need of a row.
func (m *Matrix) Slack(r *Row, x []float64) float64 {
	slack := -float64(r.need)
	for _, e := range m.entries(r) {
		slack += float64(e.value) * x[e.column]
	}
	return slack
}
