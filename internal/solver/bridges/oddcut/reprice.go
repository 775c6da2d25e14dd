package oddcut

import "github.com/bridgeless/bridgeless/internal/graph/tree"

// Reprice takes in changed costs of the instance's links, and keeps the basis.
// No row may rest on the costs, as one of [Relaxation.AddCover] can.
func (r *Relaxation) Reprice() {
	r.maxCost, r.costGCD = tree.Dearest(r.in.Links), r.in.Grain()
	for column, link := range r.core {
		r.lp.SetCost(column, float64(r.in.Links[link].Cost))
	}
	r.duals.Scale, r.duals.costGCD = 0, r.costGCD
}
