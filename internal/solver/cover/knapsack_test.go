package cover

import (
	"math/rand/v2"
	"testing"
)

func TestARoundedBudgetHoldsForEveryPlanThatFits(t *testing.T) {
	stricter := 0
	for seed := range uint64(3000) {
		random, scale := rand.New(rand.NewPCG(seed, 0)), int64(4)<<(seed%6*10)
		var columns, capped []Column
		for id := range int64(7) {
			columns = append(columns, Column{Spend: random.Int64N(scale), ID: id * 5 % 7})
			if random.IntN(3) == 0 {
				capped = append(capped, columns[id])
			}
		}
		budget := random.Int64N(3 * scale)
		row := roundedBudget(Budget(budget), 1+random.Int64N(scale), capped)
		for plan := range 1 << len(columns) {
			var spent, counted int64
			for j := range columns {
				if plan>>j&1 == 1 {
					spent, counted = spent+columns[j].Spend, counted+row.spend(&columns[j])
				}
			}
			if -counted < row.need {
				if spent <= budget {
					t.Fatalf("seed %d: plan %b spends %d of %d, and is cut off", seed, plan, spent, budget)
				}
				stricter++
			}
		}
	}
	if stricter == 0 {
		t.Error("no rounding cuts anything off")
	}
}
