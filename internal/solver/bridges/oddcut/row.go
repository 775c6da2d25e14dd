package oddcut

import "github.com/bridgeless/bridgeless/internal/graph/tree"

// Row is an inequality that every plan satisfies: its links, each times its
// coefficient, sum to at least Need. It is one of three kinds:
//
//   - an edge's row, with Edge set;
//   - a rounding cut: the sum of Multiples, divided by Divisor, with both sides
//     rounded up and no coefficient above Need;
//   - a row given by the caller, with neither.
//
// A Row never changes, so copies of a relaxation share it.
type Row struct {
	Edge      tree.Node
	Multiples []Multiple
	Divisor   int64
	Need      int64

	terms []term  // nil for an edge, whose links the tree gives
	unit  float64 // what it is multiplied by in the LP
	rank  int     // 0 for an edge, and one more than its multiples' for a cut
}

// Multiple is a row taken a number of times.
type Multiple struct {
	Row   *Row
	Times int64
}

type term struct {
	link        tree.LinkID
	coefficient int64
}

func (r *Relaxation) edgeRow(edge tree.Node) *Row { return &r.edgeRows[edge] }

// eachOnce returns the rows of these edges.
func (r *Relaxation) eachOnce(edges []tree.Node) []Multiple {
	multiples := make([]Multiple, len(edges))
	for i, edge := range edges {
		multiples[i] = Multiple{r.edgeRow(edge), 1}
	}
	return multiples
}

// fits reports whether a cut of these multiples is no larger than size ordinary
// rows. An edge high in a deep tree counts for many, as so many links cover it.
func (r *Relaxation) fits(multiples []Multiple, size int) bool {
	if r.coverCounts == nil {
		r.coverCounts = r.in.CoverageOfAll()
	}
	terms := 0
	for _, multiple := range multiples {
		terms += len(multiple.Row.terms) + int(r.coverCounts[multiple.Row.Edge])
	}
	return len(multiples) <= size && terms/(32+8*len(r.in.Links)/len(r.covered)) <= size
}

// round returns the rounding cut of these multiples.
func (r *Relaxation) round(multiples []Multiple, divisor int64) *Row {
	row := &Row{Multiples: multiples, Divisor: divisor, unit: 1}
	for _, multiple := range multiples {
		row.Need += multiple.Times * multiple.Row.Need
		row.rank = max(row.rank, multiple.Row.rank+1)
	}
	row.Need = (row.Need + divisor - 1) / divisor
	row.terms = r.sum(multiples)
	for i := range row.terms {
		t := &row.terms[i]
		t.coefficient = min(row.Need, (t.coefficient+divisor-1)/divisor)
	}
	return row
}

// sum returns the terms of the multiples, added up.
func (r *Relaxation) sum(multiples []Multiple) []term {
	touched := r.touched[:0]
	add := func(link tree.LinkID, amount int64) {
		if r.totals[link] == 0 {
			touched = append(touched, link)
		}
		r.totals[link] += amount
	}
	for _, multiple := range multiples {
		for _, t := range multiple.Row.terms {
			add(t.link, multiple.Times*t.coefficient)
		}
		r.work += int64(2 * len(multiple.Row.terms))
		if multiple.Row.Edge > 0 {
			for _, link := range r.Covering(multiple.Row.Edge) {
				add(link, multiple.Times)
			}
		}
	}
	terms := make([]term, len(touched))
	for i, link := range touched {
		terms[i], r.totals[link] = term{link, r.totals[link]}, 0
	}
	r.touched = touched
	return terms
}

// Covering returns the links over an edge. The slice is valid until the next call on r.
func (r *Relaxation) Covering(edge tree.Node) []tree.LinkID {
	if r.incidence == nil {
		r.incidence = tree.NewIncidence(r.in)
	}
	r.covering = r.incidence.Covering(edge, r.covering[:0])
	r.work += int64(4 * len(r.covering))
	return r.covering
}

// violation returns by how much x violates a row that is not an edge's.
func (row *Row) violation(x []float64) float64 {
	missing := float64(row.Need)
	for _, t := range row.terms {
		missing -= float64(t.coefficient) * x[t.link]
	}
	return missing
}
