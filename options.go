package bridgeless

import "io"

// Method is a way to find a plan.
type Method string

const (
	// Auto returns the best plan and bound that the time allows. It is the default.
	Auto Method = "auto"
	// Exact runs until the optimum is proved. It is the search of Auto, which
	// the command runs without a time limit.
	Exact Method = "exact"
	// Rewire is the approximation of Grandoni, Kalaitzis and Zenklusen.
	Rewire Method = "rewire"
	// Fast takes near-linear time. Against bridges it costs at most twice its own bound.
	Fast Method = "fast"
)

// Options say how to search. The zero value asks for a proved optimum, on
// every processor. A time limit comes by the context.
type Options struct {
	Method     Method  // "" means Auto
	Gap        float64 // stop once (cost - bound) / cost is at most this
	Threads    int     // of the search; 0 uses every processor; a run that finishes does not depend on it
	Seed       uint64  // breaks ties, and draws the samples of Randomized
	NoPresolve bool    // skip the reductions before the search

	Width      int  // the k of Rewire; 0 picks one
	Randomized bool // let Rewire sample instead of derandomising
	AsWritten  bool // let Rewire take none of our shortcuts
	// Trace, if not nil, receives what each step of Rewire did, as JSON; see docs/paper.md.
	Trace io.Writer

	// Curve asks for [Plan.Curve]: the impact removed over a range of budgets.
	Curve bool

	// Certificate, if not nil, receives the proof of the lower bound, for [Verify].
	Certificate io.Writer
	// Progress, if not nil, is told when the plan or the bound improves. Calls
	// do not overlap, and the search waits for them.
	Progress func(Progress)
	// Notice, if not nil, is told what a planner should know of the streets and the plan.
	Notice func(message string)
}

// Progress is the state of a search: the best plan's cost, and a bound on any other.
// With a budget the gap is on impact, and the bound is 0.
type Progress struct {
	Cost, LowerBound Decimal
	Gap              float64
}

// Validate returns an [*OptionError] if a field has no meaning, or none for the method.
func (o Options) Validate() error {
	approximate := o.Method == Rewire || o.Method == Fast
	switch {
	case !approximate && o.Method != "" && o.Method != Auto && o.Method != Exact:
		return optionError("Options.Method", "%q is unknown; use auto, exact, rewire or fast", o.Method)
	case !(o.Gap >= 0 && o.Gap <= 1):
		return optionError("Options.Gap", "%v is not between 0 and 1; write 0.01 for one per cent", o.Gap)
	case o.Threads < 0:
		return optionError("Options.Threads", "%d is negative; use 0 for every processor", o.Threads)
	case o.Width < 0:
		return optionError("Options.Width", "%d is negative; leave it out to have one picked", o.Width)
	case o.Width != 0 && o.Method != Rewire:
		return optionError("Options.Width", "belongs to Options.Method rewire; add that, or leave it out")
	case o.Randomized && o.Method != Rewire:
		return optionError("Options.Randomized", "belongs to Options.Method rewire; add that, or leave it out")
	case o.AsWritten && o.Method != Rewire:
		return optionError("Options.AsWritten", "belongs to Options.Method rewire; add that, or leave it out")
	case o.Trace != nil && o.Method != Rewire:
		return optionError("Options.Trace", "belongs to Options.Method rewire; add that, or leave it out")
	case o.Gap != 0 && approximate:
		return optionError("Options.Gap", "does not apply to Options.Method %s; use Options.Method auto", o.Method)
	case o.Certificate != nil && approximate:
		return optionError("Options.Certificate", "is not written by Options.Method %s; use Options.Method auto or exact", o.Method)
	}
	return nil
}

// ModelFormat is a file format for integer programs.
type ModelFormat string

const (
	// MPS is the free MPS format.
	MPS ModelFormat = "mps"
	// LP is the CPLEX LP format.
	LP ModelFormat = "lp"
)

// GenerateOptions say which member of a family to make.
type GenerateOptions struct {
	Size     int // about this many nodes; 0 means 1,000
	Seed     uint64
	UnitCost bool // every candidate costs 1
}

func (o Options) tell(notices []string) {
	for _, notice := range notices {
		if o.Notice != nil {
			o.Notice(notice)
		}
	}
}
