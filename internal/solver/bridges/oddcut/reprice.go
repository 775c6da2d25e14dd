package oddcut

// Reprice takes in changed costs of the instance's links, and keeps the basis.
// No row may rest on the costs, as one of [Relaxation.AddCover] can.
func (r *Relaxation) Reprice() {
	r.maxCost, r.costGCD = 0, r.in.Grain()
	for i := range r.in.Links {
		r.maxCost = max(r.maxCost, r.in.Links[i].Cost)
	}
	for column, link := range r.core {
		r.lp.SetCost(column, float64(r.in.Links[link].Cost))
	}
	r.duals.Scale, r.duals.costGCD = 0, r.costGCD
}
