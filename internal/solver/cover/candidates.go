package cover

import (
	"math"

	"github.com/bridgeless/bridgeless/internal/candidate"
)

// ColumnOf returns the column of a candidate.
func ColumnOf(l candidate.Link) Column { return Column{U: l.U, V: l.V, Cost: l.Cost, ID: l.ID} }

// ColumnsOf returns the columns of some candidates.
func ColumnsOf(links []candidate.Link) []Column {
	columns := make([]Column, len(links))
	for j, l := range links {
		columns[j] = ColumnOf(l)
	}
	return columns
}

// Candidates is the inverse of [ColumnsOf].
func Candidates(columns []Column) []candidate.Link {
	links := make([]candidate.Link, len(columns))
	for j, c := range columns {
		links[j] = candidate.Link{U: c.U, V: c.V, Cost: c.Cost, ID: c.ID}
	}
	return links
}

// Limit returns the limit on the candidates that a reach admits. With a budget
// their cost is the Spend of their columns.
func (r Reach) Limit(budget *int64) candidate.Limit {
	if budget == nil {
		return candidate.Limit{Weight: r.Node, MaxCost: math.MaxInt64}
	}
	worth := make([]float64, len(r.Node))
	for v, gain := range r.Node {
		switch {
		case r.SpendRate > 0:
			worth[v] = gain / r.SpendRate
		case gain >= 0: // while money is worth nothing, even a gain of 0 admits a link of any cost
			worth[v] = math.Inf(1)
		}
	}
	return candidate.Limit{Weight: worth, MaxCost: *budget}
}
