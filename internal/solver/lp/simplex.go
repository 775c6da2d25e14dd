package lp

import "math"

const (
	// primalTolerance is how far a value may lie outside its bounds.
	primalTolerance = 1e-8
	// dualTolerance is how far a reduced cost may have the wrong sign, for
	// costs near 1; costPrecision, times the largest cost, takes over above that.
	dualTolerance = 1e-8
	costPrecision = 4e-14
	// perturbationSize, in dual tolerances, is the most added to a cost to break ties.
	perturbationSize = 1e4
	// spareSlots is the room for updates beyond those that prompt a refactoring.
	spareSlots = 64
	// staleShare is the work on updates, as a share of a refactoring's, that
	// prompts the next one. The average pivot is cheapest when the two are alike.
	staleShare = 0.6
)

// simplex is the working state. Variables are the columns, then the logicals.
type simplex struct {
	columns      int32
	rows         [][]Entry
	matrix       packed  // by variable
	largestBound float64 // of a column, in size

	lower, upper []float64
	trueCost     []float64
	state
	tolerance, perturbation float64

	lu         lu
	factorizer factorizer
	maxUpdates int
	factorWork int64 // what the last refactoring cost

	rho, column, tau, flipped, scratch vector
	pivotRow                           pivotRow
	candidates                         []candidate
	flips                              []int32
	raySign                            float64 // the dual is unbounded along rho times this
	duals                              []float64
	basicList                          []int32
	weightOf                           []float64
	saved                              state

	pivots int
	work   int64
}

// state is what a pivot changes, apart from the factors.
type state struct {
	cost    []float64 // perturbed, and shifted to keep reduced costs' signs
	reduced []float64 // not kept up for fixed variables
	move    []int8    // +1 at the lower bound, -1 at the upper, 0 if basic or fixed
	slot    []int32   // -1 if nonbasic

	head      []int32 // by slot: the variable, or -1 once retired
	basics    []basic // by slot
	violating bitset  // the slots that may be outside their bounds
	cursor    int     // the word of violating at which the next search starts
	objective float64
}

type basic struct {
	value, lower, upper float64
	weight              float64 // the squared norm of its row of B⁻¹
}

// load takes in the model and its basis after rows, columns or costs changed.
func (x *simplex) load(s *Solver) {
	n, m := len(s.columns), len(s.rows)
	x.columns, x.rows = int32(n), s.rows
	x.matrix.transpose(n, int32(m), func(i int32) []Entry { return s.rows[i] })
	for i := range int32(m) {
		x.matrix.entries = append(x.matrix.entries, Entry{i, -1})
		x.matrix.endVector()
	}
	x.lower, x.upper, x.trueCost = resized(x.lower, n+m), resized(x.upper, n+m), zeroed(x.trueCost, n+m)
	x.cost, x.reduced, x.move = resized(x.cost, n+m), resized(x.reduced, n+m), resized(x.move, n+m)
	x.slot, x.weightOf = unassigned(x.slot, n+m), resized(x.weightOf, n+m)
	x.pivotRow.reset(n + m)
	x.duals = resized(x.duals, m)

	x.maxUpdates = 100 + m/4
	x.lu.reserve(m + x.maxUpdates + spareSlots)
	for _, v := range x.vectors() {
		v.reset(m + x.maxUpdates + spareSlots)
	}
	x.head, x.basics = x.head[:0], x.basics[:0]
	largestCost := 0.0
	x.largestBound = 1
	for j := range int32(n + m) {
		v := s.variable(j)
		x.trueCost[j], x.move[j] = v.cost, 1
		if v.atUpper {
			x.move[j] = -1
		}
		if v.basic {
			x.head, x.basics = append(x.head, j), append(x.basics, basic{weight: float64(v.weight)})
		}
		if j < x.columns {
			largestCost, x.largestBound = max(largestCost, math.Abs(v.cost)), max(x.largestBound, -v.lower, v.upper)
		}
	}
	x.boxLogicals(s)
	x.tolerance = toleranceFor(largestCost)
	x.perturbation = perturbationSize * x.tolerance
	x.work += int64(4*len(x.matrix.entries) + 8*(n+m))
}

// forget makes the next program independent of the last, which differs with the number of threads.
func (x *simplex) forget() {
	x.pivots, x.work, x.lu.work = 0, 0, 0
	for _, v := range x.vectors() {
		v.recentSize = 0
	}
}

// toleranceFor returns how far a reduced cost may have the wrong sign.
func toleranceFor(largestCost float64) float64 {
	if largestCost == 0 {
		return dualTolerance
	}
	return max(dualTolerance*min(1, largestCost), costPrecision*largestCost)
}

func (x *simplex) vectors() []*vector {
	return []*vector{&x.rho, &x.column, &x.tau, &x.flipped, &x.scratch}
}

func (s *Solver) variable(j int32) *variable {
	if int(j) < len(s.columns) {
		return &s.columns[j]
	}
	return &s.logicals[int(j)-len(s.columns)]
}

// boxLogicals replaces an infinite side of a row by one that no point reaches.
func (x *simplex) boxLogicals(s *Solver) {
	for i, row := range s.rows {
		beyond := 1.0
		for _, e := range row {
			beyond += math.Abs(e.Value) * x.largestBound
		}
		lower, upper := s.logicals[i].lower, s.logicals[i].upper
		if math.IsInf(lower, -1) {
			lower = min(-beyond, upper-1)
		}
		if math.IsInf(upper, 1) {
			upper = max(beyond, lower+1)
		}
		x.lower[int(x.columns)+i], x.upper[int(x.columns)+i] = lower, upper
	}
}

// factorize factors the basis afresh, which renumbers the slots.
func (x *simplex) factorize() {
	x.basicList = x.basicList[:0]
	for slot, j := range x.head {
		if j >= 0 {
			x.basicList = append(x.basicList, j)
			x.slot[j], x.weightOf[j] = -2, x.basics[slot].weight
		}
	}
	before := x.lu.work
	x.head = x.factorizer.factorize(&x.lu, &x.matrix, x.basicList, len(x.rows), x.head)
	x.basics = resized(x.basics, len(x.head))
	for slot, j := range x.head {
		if x.slot[j] == -1 { // a logical that repairs a singular basis
			x.weightOf[j] = 1
		}
		x.slot[j], x.move[j], x.basics[slot].weight = int32(slot), 0, x.weightOf[j]
	}
	for _, j := range x.basicList {
		x.slot[j] = max(x.slot[j], -1)
	}
	x.factorWork, x.lu.updatesWork = x.lu.work-before+int64(len(x.matrix.entries)+4*len(x.move)), 0
}

// factorsAreStale weighs a refactoring against what the updates cost.
func (x *simplex) factorsAreStale() bool {
	return x.lu.updates() >= x.maxUpdates || float64(x.lu.updatesWork) > staleShare*float64(x.factorWork)
}

// perturb sets the working costs. Each column keeps its share from solve to
// solve, so that a warm start stays dual feasible.
func (x *simplex) perturb(s *Solver) {
	copy(x.cost, x.trueCost)
	for j := range s.columns {
		x.cost[j] += x.perturbation * float64(s.columns[j].noise)
	}
}

// computeDuals solves for the row multipliers that price the basis at cost.
func (x *simplex) computeDuals(cost []float64) {
	for slot, j := range x.head {
		if j >= 0 && cost[j] != 0 {
			x.scratch.add(int32(slot), cost[j])
		}
	}
	x.lu.solveTransposed(&x.scratch, false)
	for row, slot := range x.lu.slotOfRow {
		x.duals[row] = x.scratch.value[slot]
	}
	x.scratch.clear()
}

// recompute derives the reduced costs, the side of each nonbasic variable and
// the basic values from the factors, so that the basis is dual feasible.
func (x *simplex) recompute() {
	x.computeDuals(x.cost)
	x.objective = 0
	for j := range int32(len(x.move)) {
		x.reduced[j] = 0
		if x.slot[j] >= 0 {
			continue
		}
		if x.lower[j] == x.upper[j] {
			x.move[j] = 0
		} else {
			x.settleSide(j, x.cost[j]-dot(x.matrix.at(j), x.duals))
		}
		if value := x.nonbasicValue(j); value != 0 {
			x.addColumn(&x.scratch, j, -value)
			x.objective += x.cost[j] * value
		}
	}
	x.lu.solve(&x.scratch, false)
	x.violating.reset(len(x.scratch.value))
	x.cursor = 0
	for slot, j := range x.head {
		if j >= 0 {
			b := &x.basics[slot]
			b.value, b.lower, b.upper = x.scratch.value[slot], x.lower[j], x.upper[j]
			x.objective += x.cost[j] * b.value
			x.noteIfViolating(int32(slot))
		}
	}
	x.scratch.clear()
	x.work += int64(len(x.matrix.entries) + 4*len(x.move))
}

// settleSide puts a nonbasic variable at the bound that its reduced cost
// prefers. A slightly wrong sign is shifted away instead, as a flip costs pivots.
func (x *simplex) settleSide(j int32, reduced float64) {
	if x.move[j] == 0 {
		x.move[j] = 1
	}
	switch slack := reduced * float64(x.move[j]); {
	case slack < -max(x.tolerance, x.perturbation/16):
		x.move[j] = -x.move[j]
	case slack < 0:
		x.cost[j] -= reduced
		reduced = 0
	}
	x.reduced[j] = reduced
}

func (x *simplex) nonbasicValue(j int32) float64 {
	if x.move[j] < 0 {
		return x.upper[j]
	}
	return x.lower[j]
}

// addColumn adds factor times variable j's column to v.
func (x *simplex) addColumn(v *vector, j int32, factor float64) {
	for _, e := range x.matrix.at(j) {
		v.add(x.lu.slotOfRow[e.Index], factor*e.Value)
	}
}

func (b *basic) violation() float64 {
	if b.value < b.lower {
		return b.lower - b.value
	}
	return b.value - b.upper
}

func (x *simplex) noteIfViolating(slot int32) {
	if x.basics[slot].violation() > primalTolerance {
		x.violating.set(slot)
	}
}
