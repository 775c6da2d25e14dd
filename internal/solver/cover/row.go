package cover

import (
	"cmp"
	"slices"
)

// Failed is the part of a node whose links do not count.
const Failed int32 = -1

// Span puts the nodes From, ..., To-1 in one part. Nodes in no span are in part 0.
type Span struct {
	From, To, Part int32
}

// Row is an inequality "sum of coefficient * x >= need". It is kept as a rule
// that gives the coefficient of any link, so it also holds for links that have
// not been looked at yet. A Row never changes.
type Row struct {
	need int64
	key  uint64 // equal rows have equal keys

	// A partition counts the links between different parts.
	spans   []Span              // sorted
	size    int32               // the nodes in them
	above   []int32             // if the parts form a tree; see [TreeOfParts]
	lost    func(id int64) bool // if not nil, the columns that do not count
	waiver  int64               // if not 0, the ID of a column that meets the whole need
	failure int32               // see [Row.After]; one more than that

	// A rounding adds up multiples of its parents, divides the sum, and rounds it
	// up. A capped column is rounded down instead, by adding enough of -x >= -1.
	parents []parent
	divisor int64
	capped  []int64 // sorted IDs
	rank    int     // the depth of roundings that it rests on

	// The budget counts -Spend, or a rounding of that.
	budget   bool
	knapsack knapsack // zero for the budget itself
}

// parent is a positive multiple of a row.
type parent struct {
	*Row
	weight int64
}

// Partition returns the row that asks for need links between different parts.
// It keeps the spans, which must not overlap.
func Partition(spans []Span, need int64) *Row {
	slices.SortFunc(spans, func(a, b Span) int { return cmp.Compare(a.From, b.From) })
	row := &Row{need: need, spans: spans, key: mix(uint64(need))}
	for _, s := range spans {
		row.size += s.To - s.From
		row.key = mix(mix(row.key+uint64(s.From)<<32+uint64(s.To)) + uint64(s.Part))
	}
	return row
}

// Cut returns the row that asks for need links between the nodes in some spans,
// which are sorted and all of part 1, and the other nodes.
func Cut(spans []Span, nodes int32, need int64) *Row {
	if row := Partition(spans, need); 2*row.size <= nodes {
		return row
	}
	// The smaller side is quicker to write out, and gives a shorter reach.
	var others []Span
	var from int32
	for _, s := range append(spans, Span{From: nodes}) {
		if from < s.From {
			others = append(others, Span{from, s.From, 1})
		}
		from = s.To
	}
	return Partition(others, need)
}

// TreeOfParts returns a partition in which a link between two of the parts 1, 2,
// ... counts twice, unless they are neighbours in a tree. The parent of part p
// is above[p-1]+1.
func TreeOfParts(spans []Span, above []int32, need int64) *Row {
	row := Partition(spans, need)
	row.above = above
	for _, parent := range above {
		row.key = mix(row.key + uint64(parent))
	}
	return row
}

// Except makes a new partition leave out the columns that fail with it, if lost
// is not nil. The key tells one such test from another.
func (r *Row) Except(lost func(id int64) bool, key uint64) *Row {
	if lost != nil {
		r.lost, r.key = lost, mix(r.key+key)
	}
	return r
}

// After names the failure that a new partition is about, for a [Proof]. It is -1 if nothing fails.
func (r *Row) After(failure int32) *Row {
	r.failure = failure + 1
	return r
}

// WaivedBy lets one column that crosses a new partition meet its whole need.
func (r *Row) WaivedBy(id int64) *Row {
	r.waiver = id
	return r
}

// coefficient returns what a column that crosses a partition counts.
func (r *Row) coefficient(c *Column) int64 {
	if r.waiver != 0 && c.ID == r.waiver {
		return r.need
	}
	if r.above != nil {
		if u, v := r.PartOf(c.U), r.PartOf(c.V); min(u, v) > 0 && r.above[u-1] != v-1 && r.above[v-1] != u-1 {
			return 2
		}
	}
	return 1
}

// Budget returns the row that limits the total Spend.
func Budget(limit int64) *Row { return &Row{need: -limit, budget: true} }

// PartOf returns the part of a node in a partition.
func (r *Row) PartOf(v int32) int32 {
	low, high := 0, len(r.spans)
	for low < high {
		if mid := (low + high) / 2; r.spans[mid].To <= v {
			low = mid + 1
		} else {
			high = mid
		}
	}
	if low < len(r.spans) && r.spans[low].From <= v {
		return r.spans[low].Part
	}
	return 0
}

// Inside reports whether a column has an end in a span of a partition, and yet does not cross it.
func (r *Row) Inside(c Column) bool {
	u, v := r.PartOf(c.U), r.PartOf(c.V)
	return u > 0 && (u == v || v == Failed) || v > 0 && u == Failed
}

// Equal reports whether two rows are the same, but for a negligible chance.
func (r *Row) Equal(other *Row) bool { return r.key == other.key }

// SingleNode returns the node of a partition that counts only links with an end there.
func (r *Row) SingleNode() (v int32, single bool) {
	nodes := int32(0)
	for _, s := range r.spans {
		if s.Part != Failed {
			v, nodes = s.From, nodes+s.To-s.From
		}
	}
	return v, nodes == 1
}

// Size returns the number of nodes in the spans of a partition.
func (r *Row) Size() int32 { return r.size }

// Need returns the right-hand side.
func (r *Row) Need() int64 { return r.need }

// mix is the finaliser of SplitMix64.
func mix(h uint64) uint64 {
	h += 0x9e3779b97f4a7c15
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}
