package cover

import (
	"math"
	"slices"
)

// maxKnapsackDivisors limits how many divisors a round tries for the budget.
const maxKnapsackDivisors = 8

// knapsack is a mixed-integer rounding of the budget. It counts each column in whole
// divisors, and its remainder only as far as that is above the budget's. The capped
// columns of its row count by what leaving them out would free.
type knapsack struct {
	divisor, remainder int64
}

// rounded is superadditive and never falls, so it keeps a row of whole columns true.
func (k knapsack) rounded(amount int64) int64 {
	remainder := (amount%k.divisor + k.divisor) % k.divisor
	return (amount-remainder)/k.divisor*(k.divisor-k.remainder) + max(0, remainder-k.remainder)
}

// spend returns what a column counts against a budget or a rounding of it.
func (r *Row) spend(c *Column) int64 {
	if r.knapsack.divisor == 0 {
		return c.Spend
	}
	if _, capped := slices.BinarySearch(r.capped, c.ID); capped {
		return -r.knapsack.rounded(-c.Spend)
	}
	return r.knapsack.rounded(c.Spend)
}

// roundedBudget returns the rounding of a budget by a divisor, given the columns to cap.
func roundedBudget(budget *Row, divisor int64, capped []Column) *Row {
	row, left := &Row{budget: true, key: mix(uint64(divisor))}, -budget.need
	for _, c := range capped {
		row.capped, row.key, left = append(row.capped, c.ID), row.key+mix(mix(uint64(c.ID))), left-c.Spend
	}
	slices.Sort(row.capped)
	row.knapsack = knapsack{divisor, (left%divisor + divisor) % divisor}
	row.need = -row.knapsack.rounded(left)
	for i := range capped {
		row.need -= row.spend(&capped[i])
	}
	return row
}

// knapsackCuts returns the rounding of the budget that x violates most, if there is
// one. It closes much of the gap where the budget buys few links, or all cost about the same.
func (r *relaxation) knapsackCuts() []*Row {
	if r.problem.Proof != nil || len(r.rows) == 0 || !r.rows[0].budget { // a certificate has no rule for it
		return nil
	}
	var (
		used        []int
		links       float64
		divisors    []int64
		whole, most []Column
	)
	for j, c := range r.Columns {
		if r.x[j] == 0 || c.Spend == 0 {
			continue
		}
		used, links = append(used, j), links+r.x[j]
		if r.x[j] > 0.5 {
			most = append(most, c)
		}
		if r.x[j] == 1 {
			whole = append(whole, c)
		} else if len(divisors) < maxKnapsackDivisors {
			divisors = append(divisors, c.Spend)
		}
	}
	if links > 0 { // the least cost at which the budget does not buy so many
		divisors = append(divisors, -r.rows[0].need/int64(math.Ceil(links))+1)
	}
	var best []*Row
	highest := minViolation
	for _, divisor := range divisors {
		for _, capped := range [...][]Column{nil, whole, most} {
			row := roundedBudget(r.rows[0], divisor, capped)
			excess := float64(row.need)
			for _, j := range used {
				excess += r.x[j] * float64(row.spend(&r.Columns[j]))
			}
			if violation := excess / math.Max(1, float64(divisor-row.knapsack.remainder)); violation > highest {
				best, highest = []*Row{row}, violation
			}
		}
	}
	return best
}
