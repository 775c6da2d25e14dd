package rewire

import "github.com/bridgeless/bridgeless/internal/graph/tree"

// traceFormat is the version of the JSON below, which users store. Fields may be
// added within a version; any other change needs a new one.
const traceFormat = 1

// traceFile names a node by its position in Nodes, an edge by its lower node, and a
// link by its position in Links.
type traceFile struct {
	Format     int          `json:"format"`
	AsWritten  bool         `json:"as_written"`
	Randomized bool         `json:"randomized"`
	Fallback   bool         `json:"fallback"` // if so, there is no X and no Pieces
	Width      int          `json:"width"`
	LowerBound float64      `json:"lower_bound"`
	Nodes      []traceNode  `json:"nodes"`  // the tree of bridges
	Links      []traceLink  `json:"links"`  // those that the trace mentions
	Rounds     []traceRound `json:"rounds"` // each call of Algorithm 1
	X          []traceValue `json:"x"`      // the point of the cut LP
	Pieces     []tracePiece `json:"pieces"`
	CoreLinks  traceCover   `json:"core_links"` // bought for the cores
	Dropped    traceCover   `json:"dropped"`    // as redundant
	Plan       traceCover   `json:"plan"`
}

type traceNode struct {
	Name   string    `json:"name"`   // of a network node in it, or #N for a goal beyond bridges
	Parent tree.Node `json:"parent"` // -1 at the top
}

type traceLink struct {
	Source string    `json:"source"`
	Target string    `json:"target"`
	ID     string    `json:"id,omitempty"`
	Cost   float64   `json:"cost"`
	U      tree.Node `json:"u"` // its ends in the tree
	V      tree.Node `json:"v"`
}

type traceRound struct {
	Width int        `json:"width"`
	LP    float64    `json:"lp"`    // the cost of x
	Rows  []traceRow `json:"rows"`  // added in this round
	Cost  float64    `json:"cost"`  // of its plan
	Shown bool       `json:"shown"` // the rest of the trace is of this round
}

type traceRow struct {
	Edges []tree.Node `json:"edges"`
	Need  float64     `json:"need"`
}

// traceShadow is the part of a link from U to V.
type traceShadow struct {
	Link int       `json:"link"`
	U    tree.Node `json:"u"`
	V    tree.Node `json:"v"`
}

type traceValue struct {
	traceShadow
	X float64 `json:"x"`
}

type traceCover struct {
	Cost  float64 `json:"cost"`
	Links []int   `json:"links"`
}

type tracePiece struct {
	Root          tree.Node       `json:"root"`
	Core          []tree.Node     `json:"core"`        // the edges contracted into Root
	XCost         float64         `json:"x_cost"`      // the cost of x on the piece
	LP            float64         `json:"lp"`          // the value of its k-wide LP
	Merged        bool            `json:"merged"`      // whether that is the merged LP
	CrossLinks    []traceValue    `json:"cross_links"` // with their x in that LP
	Subtrees      []traceSubtree  `json:"subtrees"`
	FixedMatching [][2]tree.Node  `json:"fixed_matching"` // the pairs of Lemma 20; empty when sampling
	Active        []traceActive   `json:"active"`
	Rewirings     []traceRewiring `json:"rewirings"` // one for each matched pair
	Unrewired     traceCover      `json:"unrewired"` // the cover before rewiring
	Rewired       traceCover      `json:"rewired"`
	Split         *traceCover     `json:"split"`     // that of Corollary 6; null if skipped
	SplitWon      bool            `json:"split_won"` // whether Split was kept, and not Rewired
}

type traceSubtree struct {
	Edges          [][2]tree.Node       `json:"edges"`           // each as [upper, lower]
	LocalSolutions []traceLocalSolution `json:"local_solutions"` // those with a positive λ
}

type traceLocalSolution struct {
	Lambda     float64       `json:"lambda"`
	Active     []tree.Node   `json:"active"`
	CrossLinks []traceShadow `json:"cross_links"` // the set R; empty if merged
	InLinks    []traceShadow `json:"in_links"`
	Chosen     bool          `json:"chosen"`
}

type traceActive struct {
	Vertex   tree.Node   `json:"vertex"`
	Critical bool        `json:"critical"`
	Own      traceShadow `json:"own"` // the paper's ℓᵤ
}

type traceRewiring struct {
	Removed [2]traceShadow `json:"removed"`
	Added   traceShadow    `json:"added"`
}
