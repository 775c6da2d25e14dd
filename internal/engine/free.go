package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
)

// settleFreeLinks sees to a plan that costs something against a bound of 0, which a search without
// time can leave. Either the free candidates alone are a plan, or every plan pays for at least one other.
//
// A certificate has no rule for that, and the bound must be the one that it proves.
func (t *task) settleFreeLinks(r *Result) {
	if r.Bound > 0 || r.Cost == 0 || t.Budget != nil || t.Certificate != nil {
		return
	}
	var free []candidate.Link
	for _, source := range t.SourcesByPart() {
		source.Scan(context.Background(), candidate.Limit{Weight: make([]float64, t.Nodes())}, func(l candidate.Link) bool {
			free = append(free, l)
			return len(free) <= MaxListed
		})
	}
	switch {
	case len(free) > MaxListed:
	case t.Meets(free):
		r.Links, r.Cost = free, 0
	default:
		r.Bound = t.leastPrice()
	}
}

// leastPrice returns at most the cost of any candidate that is not free. There must be one.
func (t *task) leastPrice() int64 {
	list, listed := t.Candidates.(*candidate.List)
	if !listed {
		return 1
	}
	paid := list.Where(func(l candidate.Link) bool { return l.Cost > 0 }).Slice()
	return slices.MinFunc(paid, func(a, b candidate.Link) int { return cmp.Compare(a.Cost, b.Cost) }).Cost
}
