package oddcut

import (
	"cmp"
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/internal/solver/lp"
)

const (
	// maxDivisor keeps a cut's coefficients small, and its multipliers easy to
	// recognise in floats.
	maxDivisor = 24
	// maxRank bounds how many cuts a cut may rest on, one upon the other.
	maxRank = 50
	// A round takes a Gomory cut for every rowsPerGomoryCut rows, and looks for them for gomoryWork a row.
	rowsPerGomoryCut, gomoryWork = 20, 1000
)

// GomoryRound returns as many of [Relaxation.GomoryCuts] as are worth adding at once.
func (r *Relaxation) GomoryRound(size int) []*Row {
	cuts := r.GomoryCuts(size, int64(gomoryWork*r.Rows()))
	return cuts[:min(len(cuts), 10+r.Rows()/rowsPerGomoryCut)]
}

// GomoryCuts returns rounding cuts of up to size ordinary rows that X violates,
// strongest first. It must follow a solve directly, and stops looking once it
// has done this much work.
//
// The row of B⁻¹ for a fractional link combines the tight rows into one that is
// whole on every link in use, and fractional on the right. So are its fractional
// parts, which are not negative; rounding up then raises the right side alone.
// These cuts build on earlier ones, and so reach where odd cuts cannot.
func (r *Relaxation) GomoryCuts(size int, work int64) []*Row {
	type scored struct {
		row      *Row
		efficacy float64
	}
	var found []scored
	seen, stop := map[uint64]bool{}, r.Work()+work
	for range r.core {
		// Start where the last call stopped, so that every link gets its turn.
		r.gomoryColumn = (r.gomoryColumn + 1) % len(r.core)
		if r.Work() > stop {
			break
		}
		if value := r.x[r.core[r.gomoryColumn]]; math.Abs(value-math.Round(value)) < 0.01 {
			continue
		}
		r.entries = r.lp.InverseRow(r.gomoryColumn, r.entries[:0])
		r.work += int64(10 * len(r.entries))
		multiples, divisor, key := r.gomorySum(r.entries, size)
		if multiples == nil || seen[key] || !r.fits(multiples, size) {
			continue
		}
		seen[key] = true
		row := r.round(multiples, divisor)
		if violation := row.violation(r.x); violation > 0.05 {
			norm := 0.0
			for _, t := range row.terms {
				norm += float64(t.coefficient * t.coefficient)
			}
			found = append(found, scored{row, violation / math.Sqrt(norm)})
		}
	}
	slices.SortStableFunc(found, func(a, b scored) int { return cmp.Compare(b.efficacy, a.efficacy) })
	rows := make([]*Row, len(found))
	for i := range found {
		rows[i] = found[i].row
	}
	return rows
}

// AddCuts adds rounding cuts of this relaxation or of a copy.
func (r *Relaxation) AddCuts(cuts []*Row) {
	for _, row := range cuts {
		r.addRow(row)
	}
}

// gomorySum returns the fractional parts of the multipliers over a small divisor,
// scaled so that rounding gains the most. The key tells one result from another.
func (r *Relaxation) gomorySum(multipliers []lp.Entry, size int) (multiples []Multiple, divisor int64, key uint64) {
	residues, divisor := lp.FractionalParts(multipliers, maxDivisor, size)
	need := int64(0)
	for _, m := range residues {
		row := r.rows[m.Row]
		if row.rank >= maxRank || row.unit != 1 {
			return nil, 0, 0
		}
		need += m.Numerator * row.Need
	}
	factor, least := int64(0), divisor
	for f := int64(1); f < divisor; f++ {
		if left := need * f % divisor; left > 0 && left < least {
			factor, least = f, left
		}
	}
	for _, m := range residues {
		if times := m.Numerator * factor % divisor; times > 0 {
			multiples = append(multiples, Multiple{r.rows[m.Row], times})
			key += mix(uint64(m.Row)<<32 | uint64(times)<<16 | uint64(divisor))
		}
	}
	return multiples, divisor, key
}

// mix scrambles a number, as a hash or to break ties.
func mix(x uint64) uint64 {
	x = (x + 1) * 0x9E3779B97F4A7C15
	x = (x ^ x>>29) * 0xBF58476D1CE4E5B9
	return x ^ x>>32
}
