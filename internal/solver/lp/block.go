package lp

import "context"

// block is a program made of some rows of a larger one. One block after another reuses its memory.
type block struct {
	Solver
	whole                   *Solver
	own                     []int32 // by column of the whole: the same column here, or -1
	columnOrigin, rowOrigin []int32 // the other way
	storage                 []Entry // of the rows
}

// blockResult is what a block must not write into the whole while others run.
type blockResult struct {
	status Status
	used   []int32    // the columns of the whole that are basic or not zero
	uses   []variable // their state in the block
	pivots int
	work   int64
}

func newBlock(whole *Solver) *block {
	return &block{whole: whole, own: unassigned(nil, len(whole.columns))}
}

// load takes these rows, and the wanted columns in them, with their basis. A column
// costs what the rows' duals charge it, and of its reduced cost the share that its entries here have.
func (b *block) load(rows []int32, wanted func(column int32) bool) {
	for _, j := range b.columnOrigin {
		b.own[j] = -1
	}
	b.columns, b.logicals, b.rows, b.storage = b.columns[:0], b.logicals[:0], b.rows[:0], b.storage[:0]
	b.columnOrigin, b.rowOrigin, b.reshaped = b.columnOrigin[:0], rows, true
	for _, i := range rows {
		start, logical := len(b.storage), b.whole.logicals[i]
		for _, e := range b.whole.rows[i] {
			column := &b.whole.columns[e.Index]
			if !wanted(e.Index) {
				continue
			}
			if b.own[e.Index] < 0 {
				b.own[e.Index] = int32(len(b.columns))
				b.columns, b.columnOrigin = append(b.columns, *column), append(b.columnOrigin, e.Index)
				b.columns[len(b.columns)-1].cost = 0
			}
			b.columns[b.own[e.Index]].cost += e.Value*logical.reduced + column.reduced/float64(max(1, b.whole.local.shares[e.Index]))
			b.storage = append(b.storage, Entry{b.own[e.Index], e.Value})
		}
		b.logicals, b.rows = append(b.logicals, logical), append(b.rows, b.storage[start:])
	}
}

// solve stores the state of the rows in the whole, and returns that of the columns, which blocks may share.
func (b *block) solve(ctx context.Context, rows []int32) (result blockResult) {
	b.load(rows, func(int32) bool { return true })
	b.simplex.forget()
	result.status = b.Solve(ctx)
	for k, i := range rows {
		b.whole.logicals[i] = b.logicals[k]
	}
	for k, j := range b.columnOrigin {
		if v := &b.columns[k]; v.basic || v.value != 0 {
			result.used, result.uses = append(result.used, j), append(result.uses, *v)
		}
	}
	result.pivots, result.work = b.Pivots(), b.Work()
	return result
}
