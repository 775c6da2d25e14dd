package survive

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/bridgeless/bridgeless/internal/solver/cover"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

const (
	// shakeWork is how many columns and edges all the shakes of one solve may pass over: about a tenth of a second.
	shakeWork = 200_000
	// shakesPerColumn is enough for a small plan.
	shakesPerColumn = 4
	// maxPolished is the most nodes for which the fast method ends within the grace of a first plan.
	maxPolished = 5000
)

// polish improves the solution of a search that was fast or ran out of time, with no linear program.
func (m *Model) polish(
	ctx context.Context, t *search.Thread, p cover.Problem, options Options, work int, enough func(cover.Result) bool,
) {
	best, done := cover.Result{Columns: p.Solution, Cost: cover.TotalCost(p.Solution), Bound: p.Bound}, false
	if !options.Fast && ctx.Err() == nil {
		options.Fast = true
		m.solve(ctx, t, p, options, func(r cover.Result) bool {
			best, done = r, enough(r)
			return done
		})
	}
	if !done {
		best.Columns = m.shake(ctx, best.Columns, p.Core, work, options.Seed)
		best.Cost = cover.TotalCost(best.Columns)
		enough(best)
	}
}

// shake returns a plan that costs no more. Time and again it builds a random column in place of the links
// at its ends, and repairs the plan. On a small network a greedy plan is a matter of luck, and this evens that out.
func (m *Model) shake(ctx context.Context, plan, core []cover.Column, work int, seed uint64) []cover.Column {
	offered := cover.Union(plan, core)
	shakes := min(shakesPerColumn*len(offered), work/(1+len(offered)+len(m.goal.Edges)))
	if shakes == 0 {
		return plan
	}
	matrix, x := cover.NewMatrix(m.Nodes(), offered), make([]float64, len(offered))
	random, planned := rand.New(rand.NewPCG(seed, 3)), cover.IDs(plan)
	for ; shakes > 0 && ctx.Err() == nil; shakes-- {
		chosen := random.IntN(len(offered))
		ends := []int32{offered[chosen].U, offered[chosen].V}
		for j, c := range offered {
			switch isBeside := slices.Contains(ends, c.U) || slices.Contains(ends, c.V); {
			case planned[c.ID] && (j == chosen || isBeside && random.IntN(3) > 0):
				x[j] = 0
			case planned[c.ID] || j == chosen:
				x[j] = 1
			default:
				x[j] = random.Float64() / 3 // a discount, which varies the repair
			}
		}
		if next, found := m.Round(ctx, matrix, x); found && cover.TotalCost(next) <= cover.TotalCost(plan) {
			plan, planned = next, cover.IDs(next)
		}
	}
	return plan
}
