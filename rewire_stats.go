package bridgeless

import (
	"fmt"
	"io"
	"math"

	"github.com/bridgeless/bridgeless/internal/engine"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/rewire"
)

// RewireStats says what each step of the method [Rewire] did for the plan that is
// returned. Required links count in Factor, and in no other field.
type RewireStats struct {
	Width     int     `json:"width"`     // the paper's k, after any doubling
	Pieces    int     `json:"pieces"`    // k-wide pieces of the decomposition
	Rewirings int     `json:"rewirings"` // pairs of active vertices served by one link
	RawCost   Decimal `json:"raw_cost"`  // the plan before redundant links are dropped

	// The raw plan had no piece been rewired, and had every piece been. The second can
	// cost more, since a piece may give up a link that another piece or a core still needs.
	UnrewiredCost Decimal `json:"unrewired_cost"`
	RewiredCost   Decimal `json:"rewired_cost"`

	Rounds         int `json:"rounds"`          // calls of the separation oracle, over all widths
	OracleCuts     int `json:"oracle_cuts"`     // rows that it added to the LP
	CoreEdges      int `json:"core_edges"`      // edges contracted into the roots of pieces
	CoreLinks      int `json:"core_links"`      // links bought for those alone
	Subtrees       int `json:"subtrees"`        // principal subtrees
	LocalSolutions int `json:"local_solutions"` // columns of the k-wide LPs
	OddCuts        int `json:"odd_cuts"`        // Chvátal–Gomory rows of the k-wide LPs
	ActiveVertices int `json:"active_vertices"` // ends of cross-links in the chosen local solutions
	Replacements   int `json:"replacements"`    // rewirings that turned two different links into one
	MergedPieces   int `json:"merged_pieces"`   // pieces whose LP had a λ for each set of ends, not of links
	SplitWins      int `json:"split_wins"`      // pieces where lossless rounding beat rewiring

	// The LPs were too slow, and the plan does not come from them. It is the
	// star's if Width is 1, and the 2-approximation's if Pieces is 0.
	Fallback bool `json:"fallback"`

	AsWritten bool     `json:"as_written"`
	LP        LPValues `json:"lp"`
	Factor    float64  `json:"factor"` // what the run proved: the plan's cost over its lower bound
	Target    float64  `json:"target"` // what it set out to prove: 1.458, or 1.499 with unequal costs

	// Why an LP was left unsolved, if one was. Factor may then be up to 2.
	OutOfWork        bool `json:"out_of_work"`
	NumericalFailure bool `json:"numerical_failure"`
}

// LPValues are the values that the LPs of the method [Rewire] reached.
type LPValues struct {
	Cut    float64 `json:"cut"`     // the plain cut LP
	OddCut float64 `json:"odd_cut"` // the same with odd cuts, on the whole tree
	Wide   float64 `json:"wide"`    // the sum of the pieces' k-wide LPs; no lower bound in general

	// Whether each is the optimum of its LP, with all links and all rows.
	CutOptimal    bool `json:"cut_optimal"`
	OddCutOptimal bool `json:"odd_cut_optimal"`
	WideOptimal   bool `json:"wide_optimal"`
}

func (n namer) rewireStats(r *engine.Result) *RewireStats {
	s, values := r.Rewire, LPValues(r.Rewire.LP)
	for _, value := range []*float64{&values.Cut, &values.OddCut, &values.Wide} {
		*value = rewire.Denoised(*value / math.Pow10(n.decimals))
	}
	return &RewireStats{
		Width: s.Width, Pieces: s.Pieces, Rewirings: s.Rewirings, RawCost: n.amount(s.RawCost),
		UnrewiredCost: n.amount(s.UnrewiredCost), RewiredCost: n.amount(s.RewiredCost),
		Rounds: s.Rounds, OracleCuts: s.OracleCuts, CoreEdges: s.CoreEdges, CoreLinks: s.CoreLinks,
		Subtrees: s.Subtrees, LocalSolutions: s.LocalSolutions, OddCuts: s.OddCuts,
		ActiveVertices: s.ActiveVertices, Replacements: s.Replacements, SplitWins: s.SplitWins, Fallback: s.Fallback,
		MergedPieces: s.MergedPieces,
		AsWritten:    s.AsWritten, LP: values, Factor: provedFactor(r.Cost, r.Bound), Target: s.Target,
		OutOfWork: s.OutOfWork, NumericalFailure: s.NumericalFailure,
	}
}

// provedFactor is 0 if a run was stopped before it had any bound.
func provedFactor(cost, bound int64) float64 {
	switch {
	case cost == bound:
		return 1
	case bound == 0:
		return 0
	}
	return float64(cost) / float64(bound)
}

func (p *numberedProblem) writeTrace(w io.Writer, r *engine.Result) error {
	if w == nil {
		return nil
	}
	run := r.Rewire
	if run == nil {
		return optionError("Options.Trace", "has nothing to show, as this goal leaves no tree to cover; leave it out")
	}
	return run.Trace.Write(w, rewire.Names{
		Scale: math.Pow10(p.decimals),
		Node: func(v tree.Node) string {
			if run.Nodes == nil {
				return fmt.Sprint("#", v)
			}
			return p.net.Names[run.Nodes[v]]
		},
		Link: func(label int32) (source, target, id string) {
			link, _ := p.Candidates.Link(run.LinkID(label))
			named := p.plannedLink(link)
			return named.Source, named.Target, named.ID
		},
	})
}
