package cover

import (
	"context"

	"github.com/bridgeless/bridgeless/internal/clock"
	"github.com/bridgeless/bridgeless/internal/solver/lp"
)

// pricingRounds is the most rounds that the proved bound lags behind the program.
const pricingRounds = 12

// priceMultipliers raises the bound to what the problem's own multipliers prove.
func (s *solver) priceMultipliers(ctx context.Context) {
	if s.Multipliers == nil {
		return
	}
	graced, release := clock.Grace(ctx)
	defer release()
	rows, y := make([]*Row, len(s.Multipliers)), make([]float64, len(s.Multipliers))
	for i, m := range s.Multipliers {
		rows[i], y[i] = m.Row, m.Value
	}
	d := newDuals(rows, y)
	bound := dualBound{duals: d, total: d.base}
	s.scanNegative(graced, d, func(c priced) { bound.total = bound.total.Plus(c.reduced) })
	if graced.Err() == nil && bound.rounded() > 0 {
		s.first = bound
		s.raiseBound(bound.rounded())
	}
}

// solveRoot optimises over all columns and rows, and cuts for as long as that
// pays, or for maxRounds if that is positive. It returns the multipliers that prove the best bound.
func (s *solver) solveRoot(ctx context.Context, r *relaxation, maxRounds int) dualBound {
	best := s.first
	if best.duals == nil {
		best.duals = newDuals(nil, nil)
	}
	var progress stall
	for round, nextPricing := 1, 2; ctx.Err() == nil && r.solve(ctx) == lp.Optimal; round++ {
		stalled := progress.note(r.Objective(), s.best.Cost)
		s.Thread.Yield()
		if round == maxRounds {
			s.round(ctx, r)
			s.price(ctx, r, &best)
			r.solve(ctx)
			break
		}
		// Only pricing gives a true bound, so a long run prices along the way.
		if round == nextPricing {
			nextPricing += min(round, pricingRounds)
			s.round(ctx, r)
			if s.price(ctx, r, &best) > 0 {
				progress = stall{}
				continue
			}
		}
		if !progress.isStuck(r) && r.strengthen(ctx, !stalled) > 0 {
			continue
		}
		s.round(ctx, r)
		if s.price(ctx, r, &best) == 0 {
			break
		}
		progress, nextPricing = stall{}, round+min(round, pricingRounds)
	}
	return best
}

// stall notices when rounds of cuts no longer close the gap.
type stall struct {
	objectives []float64
	stalled    bool
}

func (s *stall) note(objective float64, cost int64) bool {
	const (
		window   = 8
		minShare = 0.01 // of the gap, to be closed within the window
	)
	s.objectives = append(s.objectives, objective)
	if n := len(s.objectives); n > window {
		s.stalled = s.stalled || objective-s.objectives[n-1-window] < minShare*(float64(cost)-objective)
	}
	return s.stalled || objective > float64(cost)-0.5
}

// isStuck reports whether the model's own rows have long done nothing but move a fractional x among ties.
func (s *stall) isStuck(r *relaxation) bool {
	const window = 12
	n := len(s.objectives)
	return s.stalled && n > window && s.objectives[n-1]-s.objectives[n-1-window] < 1e-9*s.objectives[n-1] &&
		len(fractionalColumns(r.x)) > 0
}
