package oddcut

import "slices"

const (
	// idleRounds is how long a slack cut stays in the LP.
	idleRounds = 2
	// pooledPerRow bounds the pool, in cuts for each row of the LP.
	pooledPerRow = 2
)

// AddOddCuts adds violated odd cuts of up to size ordinary rows, and returns how many.
func (r *Relaxation) AddOddCuts(size int) int { return r.AddSeparated(Separate(r.in, r.x), size) }

// AddSeparated is AddOddCuts for what [Separate] has returned for X.
func (r *Relaxation) AddSeparated(cuts []Cut, size int) int {
	added := 0
	r.work += int64(60*len(r.covered) + len(r.x))
	for _, cut := range cuts {
		if multiples := r.eachOnce(cut); r.fits(multiples, size) {
			if row := r.round(multiples, 2); row.violation(r.x) > minViolation/4 {
				r.addRow(row)
				added++
			}
		}
	}
	return added
}

// AddTwinCuts adds the odd cut round each node whose only children are two leaves
// with a link between them. The LP takes such a link nearly everywhere, and to
// start with the cuts is much quicker than to mend that.
func (r *Relaxation) AddTwinCuts() {
	in, added := r.in, make([]bool, r.in.Len())
	for i := range in.Links {
		l := &in.Links[i]
		if stem := l.Top; stem > 0 && in.End[stem] == stem+3 && in.IsLeaf(l.U) && in.IsLeaf(l.V) && !added[stem] {
			added[stem] = true
			r.addRow(r.round(r.eachOnce(Cut{stem, stem + 1, stem + 2}), 2))
		}
	}
}

// AddPooledCuts brings back the retired cuts that are violated by more than
// the threshold, and returns how many.
func (r *Relaxation) AddPooledCuts(threshold float64) int {
	before := len(r.pool)
	r.pool = slices.DeleteFunc(r.pool, func(row *Row) bool {
		r.work += int64(len(row.terms))
		needed := row.violation(r.x) > threshold
		if needed {
			r.addRow(row)
		}
		return needed
	})
	return before - len(r.pool)
}

// RetireIdleRows moves to the pool the cuts that have been slack for some
// calls in a row, which keeps the simplex small. It must follow a solve.
func (r *Relaxation) RetireIdleRows() {
	drop, kept := make([]bool, len(r.rows)), 0
	for i, row := range r.rows {
		idle := r.idle[i] + 1
		if !r.lp.RowIsBasic(i) {
			idle = 0
		}
		drop[i] = row.Multiples != nil && idle > idleRounds
		if drop[i] {
			r.pool = append(r.pool, row)
		} else {
			r.rows[kept], r.idle[kept] = row, idle
			kept++
		}
	}
	if kept < len(drop) {
		r.rows, r.idle = r.rows[:kept], r.idle[:kept]
		r.lp.RemoveRows(drop)
	}
	r.pool = slices.Delete(r.pool, 0, max(0, len(r.pool)-pooledPerRow*len(r.rows)))
}
