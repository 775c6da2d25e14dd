package cover

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/internal/solver/int128"
	"github.com/bridgeless/bridgeless/internal/solver/lp"
)

const (
	// batchSize is how many columns are written out at a time.
	batchSize = 1 << 13
	// maxKernel keeps the search within memory. A problem that needs a larger
	// kernel ends with a gap.
	maxKernel = 1 << 21
)

// priced is a column with its reduced cost.
type priced struct {
	Column
	reduced int128.Int
}

// comparePriced puts the cheapest first. Ties are scattered, since with equal
// costs the first few would otherwise all meet at one node.
func comparePriced(a, b priced) int {
	if order := a.reduced.Compare(b.reduced); order != 0 {
		return order
	}
	return cmp.Compare(mix(uint64(a.ID)), mix(uint64(b.ID)))
}

// scan visits every column of the model whose reduced cost is at most gap.
// Unless they are listed, it may miss some once the context has ended.
func (s *solver) scan(ctx context.Context, d *duals, gap int128.Int, visit func(priced)) {
	var batch []Column
	flush := func(ctx context.Context) {
		for j, reduced := range d.reducedCostsWithin(ctx, NewMatrix(s.Nodes, batch)) {
			if reduced.Compare(gap) <= 0 {
				visit(priced{batch[j], reduced})
			}
		}
		batch = batch[:0]
	}
	if s.Listed != nil {
		batch = s.Listed
		flush(context.WithoutCancel(ctx))
		return
	}
	s.Model.Scan(ctx, d.reach(s.Nodes, gap), func(c Column) {
		batch = append(batch, c)
		if len(batch) >= max(batchSize, s.Nodes) {
			flush(ctx)
		}
	})
	flush(ctx)
}

func (s *solver) scanNegative(ctx context.Context, d *duals, visit func(priced)) {
	s.scan(ctx, d, int128.From(-1), visit)
}

// price values the present multipliers over all columns, and keeps them in
// bound if they are the best so far. It then adds the two most promising
// columns at each node, and returns how many it added.
func (s *solver) price(ctx context.Context, r *relaxation, bound *dualBound) int {
	d := r.duals()
	total, present := d.base, IDs(r.Columns)
	noise := -1e-9 * r.costUnit * float64(d.one)
	best := make([][2]priced, s.Nodes)
	s.scanNegative(ctx, d, func(c priced) {
		total = total.Plus(c.reduced)
		if c.reduced.Float() > noise || present[c.ID] {
			return
		}
		for _, v := range [2]int32{c.U, c.V} {
			if pair := &best[v]; comparePriced(c, pair[0]) < 0 {
				pair[0], pair[1] = c, pair[0]
			} else if comparePriced(c, pair[1]) < 0 {
				pair[1] = c
			}
		}
	})
	if ctx.Err() != nil {
		return 0 // the scan may have missed columns
	}
	if v := (dualBound{duals: d, total: total}); v.rounded() >= bound.rounded() {
		*bound = v
		s.raiseBound(v.rounded())
	}
	var promising []priced
	for _, pair := range best {
		for _, c := range pair {
			if c.reduced.Negative() {
				promising = append(promising, c)
			}
		}
	}
	slices.SortFunc(promising, comparePriced)
	columns := columnsOf(slices.Compact(promising))
	return r.addColumns(columns[:r.fitting(ctx, columns, min(maxEntries/16, maxEntries-r.size()))])
}

func columnsOf(list []priced) []Column {
	columns := make([]Column, len(list))
	for j, c := range list {
		columns[j] = c.Column
	}
	return columns
}

func firstKernel(r *relaxation) int { return min(maxKernel, max(20_000, 8*len(r.rows))) }

// kernelColumns returns the columns that a cheaper solution can use, or the
// most promising of them, up to size and within memory. A cheaper
// solution that needs any other column costs at least outside.
func (s *solver) kernelColumns(
	ctx context.Context, root *relaxation, bound dualBound, size int,
) (columns []Column, outside int64) {
	list := kernelList{size: size, copies: s.Copies}
	s.scan(ctx, bound.duals, bound.gap(s.best.Cost), list.add)
	list.trim()
	list.keep(root.fitting(ctx, columnsOf(list.kept), maxEntries))
	if ctx.Err() != nil {
		return nil, 0
	}
	outside = math.MaxInt64
	if list.full {
		if list.cutoff.reduced.Negative() {
			list.cutoff.reduced = int128.Int{}
		}
		outside = bound.total.Plus(list.cutoff.reduced).Ceil(bound.shift)
	}
	return Union(columnsOf(list.kept), s.namedColumns(root, bound.duals)), outside
}

// kernel returns the relaxation over the kernelColumns, with those fixed that their reduced costs decide.
func (s *solver) kernel(
	ctx context.Context, root *relaxation, bound dualBound, size int,
) (r *relaxation, outside int64) {
	columns, outside := s.kernelColumns(ctx, root, bound, size)
	if ctx.Err() != nil {
		return nil, 0
	}
	gap := bound.gap(s.best.Cost)
	r, wanted := root.clone(), IDs(columns)
	r.dropColumns(func(j int) bool { return !wanted[r.Columns[j].ID] })
	r.addColumns(columns)
	bound.reduced = bound.reducedCosts(r.Matrix)
	for j := range r.Columns {
		r.SetState(int32(j), bound.fixing(j, gap))
	}
	return r, outside
}

// kernelList keeps the columns of least reduced cost.
type kernelList struct {
	size, copies int
	kept         []priced
	full         bool
	cutoff       priced // if full, the best column that had no place
}

func (l *kernelList) add(c priced) {
	if l.full && comparePriced(c, l.cutoff) > 0 {
		return
	}
	l.kept = append(l.kept, c)
	if len(l.kept) > 2*l.size {
		l.trim()
	}
}

func (l *kernelList) trim() {
	l.kept = lp.Without(l.kept, dominated(columnsOf(l.kept), l.copies))
	slices.SortFunc(l.kept, comparePriced)
	l.keep(l.size)
}

// keep cuts a sorted list down to a size.
func (l *kernelList) keep(size int) {
	if len(l.kept) > size {
		l.kept, l.cutoff, l.full = l.kept[:size], l.kept[size], true
	}
}
