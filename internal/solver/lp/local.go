package lp

import (
	"context"
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/internal/parallel"
)

// This file solves a large program without ever factoring all of it.
//
// Where columns have few rows, a basis falls into small components, and a new
// row or column changes the optimum only nearby. So each sweep finds the faults,
// where the values and duals break the conditions of an optimum. It grows blocks of
// whole components around them, and solves those side by side with all other duals
// held. New faults can arise only at the edges of the blocks. Once none is left,
// the conditions hold everywhere, and that is the only thing relied on.

const (
	// fewestLocalRows is the size from which sweeps pay.
	fewestLocalRows = 1 << 14
	// firstBlockRows makes a block that stays in the cache.
	firstBlockRows = 1 << 12
	// firstRadius is how many steps from a fault a block reaches.
	firstRadius = 2
	// mostSetbacks is how many sweeps may fail to mend a third of the faults. Each
	// widens the blocks; with many ties in the costs even that does not help.
	mostSetbacks = 4
	// leastBlocks is the share of the rows, as one in so many, from which a block is no quicker than the whole.
	leastBlocks = 2
	// faultMargin, in tolerances, allows for the errors of several blocks in one sum.
	faultMargin = 8
)

// local is what sweeps work with.
type local struct {
	blockRows, fewestRows int // 0 if sweeps are not to be tried

	solved    bool   // the last solve was by sweeps, and left no factors
	matrix    packed // by column
	tolerance float64

	// A row or column is in doubt from when something near it changes until an audit finds it right.
	rowInDoubt, columnInDoubt []bool
	rowOwner, columnOwner     []int32 // the number of its block, or -1; a column has one only if it binds
	shares                    []int32 // by column: its entries in all blocks
	lookups                   *block  // for InverseRow
}

// SolveLocally lets later solves of a large program mend it where it changed. An
// optimum need then not be a vertex, and limits on work and cutoffs may be passed.
func (s *Solver) SolveLocally() {
	s.local.blockRows, s.local.fewestRows = firstBlockRows, fewestLocalRows
}

// sweep reports whether it has a verdict. If not, it leaves a good basis to go on from.
func (s *Solver) sweep(ctx context.Context) (status Status, decided bool) {
	l := &s.local
	l.load(s)
	size, radius, before := l.blockRows, firstRadius, math.MaxInt32/2
	for setbacks := 0; ; {
		faults := s.audit()
		switch {
		case faults == 0:
			s.objective = s.sumObjective(func(v *variable) float64 { return v.cost * v.value })
			return Optimal, true
		case ctx.Err() != nil:
			s.objective = s.sumObjective((*variable).dualTerm)
			return Stopped, true
		case 3*faults > 2*before:
			setbacks, size, radius = setbacks+1, 2*size, 2*radius
		}
		regions := s.growBlocks(size, radius)
		isLarge := func(r region) bool { return len(r.rows) > len(s.rows)/leastBlocks }
		if setbacks > mostSetbacks || slices.ContainsFunc(regions, isLarge) || !s.solveBlocks(ctx, regions) {
			s.local = local{}
			return Failed, false
		}
		before = faults
	}
}

func (l *local) load(s *Solver) {
	n, m := len(s.columns), len(s.rows)
	l.matrix.transpose(n, int32(m), func(i int32) []Entry { return s.rows[i] })
	l.rowInDoubt, l.columnInDoubt = filled(l.rowInDoubt, m, true), filled(l.columnInDoubt, n, true)
	l.rowOwner, l.columnOwner, l.shares = unassigned(l.rowOwner, m), unassigned(l.columnOwner, n), zeroed(l.shares, n)
	largestCost := 0.0
	for j := range s.columns {
		largestCost = max(largestCost, math.Abs(s.columns[j].cost))
	}
	l.tolerance, l.lookups = faultMargin*toleranceFor(largestCost), nil
	s.simplex.work += int64(4*len(l.matrix.entries) + 4*(n+m))
}

// audit works out the activities and reduced costs that are in doubt, and counts the faults among them.
func (s *Solver) audit() int {
	l := &s.local
	parallel.Ranges(len(s.columns), func(from, to int) {
		for j := from; j < to; j++ {
			if v := &s.columns[j]; l.columnInDoubt[j] {
				v.reduced = v.cost
				for _, e := range l.matrix.at(int32(j)) {
					v.reduced -= e.Value * s.logicals[e.Index].reduced
				}
				l.columnInDoubt[j] = v.isFaulty(l.tolerance)
			}
		}
	})
	parallel.Ranges(len(s.rows), func(from, to int) {
		for i := from; i < to; i++ {
			if v := &s.logicals[i]; l.rowInDoubt[i] {
				v.value = 0
				for _, e := range s.rows[i] {
					v.value += e.Value * s.columns[e.Index].value
				}
				l.rowInDoubt[i] = v.isFaulty(l.tolerance)
			}
		}
	})
	faults := 0
	for _, doubts := range [][]bool{l.rowInDoubt, l.columnInDoubt} {
		for _, faulty := range doubts {
			if faulty {
				faults++
			}
		}
	}
	return faults
}

// isFaulty reports whether a variable is out of bounds, or off the bound that its reduced cost prefers.
func (v *variable) isFaulty(tolerance float64) bool {
	const margin = faultMargin * primalTolerance
	above, below := v.value-v.lower, v.upper-v.value
	return !(above >= -margin && below >= -margin) ||
		v.reduced > tolerance && above > margin || v.reduced < -tolerance && below > margin
}

// dualTerm is what a variable adds to the bound that the duals give.
func (v *variable) dualTerm() float64 {
	if v.reduced == 0 {
		return 0
	}
	return v.reduced * v.sideFor(v.reduced)
}

func (s *Solver) sumObjective(term func(*variable) float64) (sum float64) {
	for _, variables := range [][]variable{s.columns, s.logicals} {
		for i := range variables {
			sum += term(&variables[i])
		}
	}
	return sum
}

// A row binds if it is tight or faulty, and a column if it is in use or faulty.
// Those that bind and share an entry belong to one component.
func (s *Solver) rowBinds(i int32) bool { return !s.logicals[i].basic || s.local.rowInDoubt[i] }

func (s *Solver) columnBinds(j int32) bool {
	return s.columns[j].basic || s.columns[j].value != 0 || s.local.columnInDoubt[j]
}

// region is the rows of a block, and the columns that bind in them.
type region struct {
	rows, columns []int32
}

// takeComponent adds the component of a row that no block owns.
func (s *Solver) takeComponent(r *region, row, owner int32) {
	l, next := &s.local, len(r.rows)
	l.rowOwner[row], r.rows = owner, append(r.rows, row)
	for ; next < len(r.rows); next++ {
		for _, e := range s.rows[r.rows[next]] {
			if l.columnOwner[e.Index] >= 0 || !s.columnBinds(e.Index) {
				continue
			}
			l.columnOwner[e.Index], r.columns = owner, append(r.columns, e.Index)
			for _, other := range l.matrix.at(e.Index) {
				if l.rowOwner[other.Index] < 0 && s.rowBinds(other.Index) {
					l.rowOwner[other.Index], r.rows = owner, append(r.rows, other.Index)
				}
			}
		}
	}
}

// growBlocks covers the faults with regions of about this many rows.
func (s *Solver) growBlocks(size, radius int) (regions []region) {
	l := &s.local
	var (
		r     region
		reach []int // by row of r: how many more steps the region may grow from it
	)
	take := func(row int32, steps int) {
		if l.rowOwner[row] >= 0 || !s.rowBinds(row) {
			return
		}
		s.takeComponent(&r, row, int32(len(regions)))
		for _, i := range r.rows[len(reach):] {
			reach = append(reach, steps)
			if l.rowInDoubt[i] {
				reach[len(reach)-1] = radius
			}
		}
	}
	growFrom := func(seed int32) {
		next := len(r.rows)
		for take(seed, radius); next < len(r.rows) && len(r.rows) < size; next++ {
			if reach[next] == 0 {
				continue
			}
			for _, e := range s.rows[r.rows[next]] {
				if l.shares[e.Index] == 0 { // here it marks the columns that have been followed
					l.shares[e.Index] = 1
					for _, other := range l.matrix.at(e.Index) {
						take(other.Index, reach[next]-1)
					}
				}
			}
		}
		if 2*len(r.rows) >= size {
			regions, r, reach = append(regions, r), region{}, reach[:0]
		}
	}
	for j, faulty := range l.columnInDoubt {
		if faulty {
			l.doubtRowsOf(int32(j))
		}
	}
	for i, faulty := range l.rowInDoubt {
		if faulty {
			growFrom(int32(i))
		}
	}
	clear(l.shares)
	if len(r.rows) > 0 {
		regions = append(regions, r)
	}
	return regions
}

// takeSlackRows adds the rows that do not bind and rest on the region's columns alone.
func (s *Solver) takeSlackRows(r *region, owner int32) {
	const notOwned = math.MaxInt32 // so that no row is examined twice
	l := &s.local
	isForeign := func(e Entry) bool { return l.columnOwner[e.Index] != owner && s.columnBinds(e.Index) }
	for _, j := range r.columns {
		for _, e := range l.matrix.at(j) {
			if l.rowOwner[e.Index] >= 0 {
				continue
			}
			l.rowOwner[e.Index] = notOwned
			if !slices.ContainsFunc(s.rows[e.Index], isForeign) {
				l.rowOwner[e.Index], r.rows = owner, append(r.rows, e.Index)
			}
		}
	}
}

// solveBlocks reports whether each had an optimum, or was stopped.
func (s *Solver) solveBlocks(ctx context.Context, regions []region) bool {
	l, rows := &s.local, 0
	for owner := range regions {
		s.takeSlackRows(&regions[owner], int32(owner))
		for _, i := range regions[owner].rows {
			for _, e := range s.rows[i] {
				l.shares[e.Index]++
			}
		}
		rows += len(regions[owner].rows)
	}
	results := make([]blockResult, len(regions))
	parallel.Each(len(regions), parallel.Shares(4*rows), func() func(int) {
		b := newBlock(s)
		return func(i int) { results[i] = b.solve(ctx, regions[i].rows) }
	})
	ok := true
	for _, r := range regions {
		for _, j := range r.columns {
			s.setColumn(j, variable{})
		}
	}
	for _, result := range results {
		for i, j := range result.used {
			if use := result.uses[i]; !s.columns[j].basic || use.value > s.columns[j].value {
				s.setColumn(j, use)
			}
		}
		s.simplex.pivots += result.pivots
		s.simplex.work += result.work
		ok = ok && (result.status == Optimal || result.status == Stopped)
	}
	for j, share := range l.shares {
		l.columnInDoubt[j] = l.columnInDoubt[j] || share > 0
	}
	for _, r := range regions {
		for _, i := range r.rows {
			l.rowInDoubt[i] = true
		}
	}
	l.rowOwner, l.columnOwner = unassigned(l.rowOwner, len(s.rows)), unassigned(l.columnOwner, len(s.columns))
	clear(l.shares)
	return ok
}

// setColumn takes a column's place in the basis and its value from a block.
func (s *Solver) setColumn(j int32, from variable) {
	v := &s.columns[j]
	v.value, v.basic, v.atUpper, v.weight = from.value, from.basic, from.atUpper, from.weight
	s.local.doubtRowsOf(j)
}

func (l *local) doubtRowsOf(column int32) {
	for _, e := range l.matrix.at(column) {
		l.rowInDoubt[e.Index] = true
	}
}

// inverseRowLocally is [Solver.InverseRow] after sweeps. It factors the column's component.
func (s *Solver) inverseRowLocally(column int32, entries []Entry) []Entry {
	l := &s.local
	at := slices.IndexFunc(l.matrix.at(column), func(e Entry) bool { return s.rowBinds(e.Index) })
	if at < 0 || !s.columns[column].basic {
		return entries
	}
	if l.lookups == nil {
		l.lookups = newBlock(s)
	}
	b := l.lookups
	if b.own[column] < 0 || !b.columns[b.own[column]].basic {
		var r region
		s.takeComponent(&r, l.matrix.at(column)[at].Index, 0)
		for _, i := range r.rows {
			l.rowOwner[i] = -1
		}
		for _, j := range r.columns {
			l.columnOwner[j] = -1
		}
		b.load(r.rows, func(j int32) bool { return s.columns[j].basic })
		b.simplex.load(&b.Solver)
		b.simplex.factorize()
	}
	first := len(entries)
	entries = b.InverseRow(int(b.own[column]), entries)
	for i := range entries[first:] {
		entries[first+i].Index = b.rowOrigin[entries[first+i].Index]
	}
	s.simplex.work += b.Work()
	b.simplex.work, b.simplex.lu.work = 0, 0
	return entries
}
