package cli

import (
	"io"
	"math"

	"github.com/spf13/pflag"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/internal/atomicfile"
	"github.com/bridgeless/bridgeless/internal/text"
)

func (s *solver) addRewireFlags(flags *pflag.FlagSet) {
	o := &s.search
	flags.IntVar(&o.Width, "width", 0, "cut the tree into pieces `K` leaves wide")
	flags.BoolVar(&o.Randomized, "randomized", false, "sample instead of derandomising")
	flags.BoolVar(&o.AsWritten, "as-written", false, "follow the paper, without our shortcuts")
	flags.StringVar(&s.tracePath, "trace", "", "write each step to this JSON `FILE`; --report then shows them")
}

func (s *solver) writeTrace() error {
	if s.tracePath == "" {
		return nil
	}
	return atomicfile.Write(s.tracePath, func(w io.Writer) error {
		_, err := w.Write(s.output.trace.Bytes())
		return err
	})
}

// rewiring says what the paper's method did, if it ran.
func (p *page) rewiring(plan *bridgeless.Plan) {
	r := plan.Rewire
	if r == nil || r.RawCost.Units == 0 {
		return
	}
	manner := "with our shortcuts"
	if r.AsWritten {
		manner = "as written"
	}
	p.line("")
	p.line("Method: the rewiring of Grandoni, Kalaitzis and Zenklusen, %s.", manner)
	if r.LP.Cut > 0 {
		p.line("  The cut LP is %s, and with odd cuts %s.",
			lpValue(r.LP.Cut, r.LP.CutOptimal), lpValue(r.LP.OddCut, r.LP.OddCutOptimal))
	}
	if r.Fallback {
		p.line("  The plan is a fallback: it does not come from the LPs.")
	} else {
		p.rewiringSteps(r)
	}
	switch {
	case r.NumericalFailure:
		p.line("  The simplex method failed numerically on an LP. The plan and its bound are true all the same.")
	case r.OutOfWork:
		p.line("  An LP reached its limit on work.")
	}
	factor := weight(math.Ceil(r.Factor*1000-1e-9) / 1000)
	if r.Factor == 0 {
		p.line("  The run proved no factor.")
	} else if r.Factor > r.Target {
		p.line("  The run proved a factor of only %s, short of its target of %s.", factor, weight(r.Target))
	} else {
		p.line("  The run proved a factor of %s; its target was %s.", factor, weight(r.Target))
	}
}

// rewiringSteps goes by costs, since a rewiring need not save anything.
func (p *page) rewiringSteps(r *bridgeless.RewireStats) {
	wide := lpValue(r.LP.Wide, r.LP.WideOptimal)
	if r.Pieces == 1 {
		p.line("  At width %d the tree is one piece, whose k-wide LP is %s.", r.Width, wide)
	} else {
		p.line("  At width %d the tree is %s, whose k-wide LPs add up to %s.", r.Width, text.Counted(r.Pieces, "piece"), wide)
	}
	if r.AsWritten && r.MergedPieces > 0 {
		p.line("  The paper's LP is too large in %s, so a weaker one stands in.", text.Counted(r.MergedPieces, "piece"))
	}
	before, after := r.UnrewiredCost, r.RewiredCost
	if saved := before.Units - after.Units; saved > 0 {
		p.line("  The local solutions cost %s. Rewiring %s saves %s.", p.cost(before),
			text.Counted(r.Replacements, "pair"), p.cost(bridgeless.Decimal{Units: saved, Decimals: before.Decimals}))
	} else {
		p.line("  The local solutions cost %s, and rewiring saves nothing.", p.cost(before))
	}
	if r.SplitWins > 0 {
		p.line("  Lossless rounding is cheaper in %s.", text.Counted(r.SplitWins, "piece"))
	}
	p.line("  That makes %s, before redundant links are dropped.", p.cost(r.RawCost))
}

// lpValue marks a value that is not known to be its LP's optimum.
func lpValue(value float64, optimal bool) string {
	if value >= 1 {
		value = math.Round(value*1000) / 1000
	}
	if optimal {
		return weight(value)
	}
	return weight(value) + " (not solved in full)"
}
