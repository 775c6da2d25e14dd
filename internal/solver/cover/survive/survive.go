// Package survive finds the cheapest links that keep the terminals of a network
// together when links or a node fail.
//
// Every such goal says that enough new links must cross each of a family of
// partitions, which is the model of package cover. The goals differ only in how
// a violated partition is found: by flows for links (links.go), and among the
// pieces that a failure leaves for nodes (nodes.go). Plans come from sparse.go,
// pairing.go and round.go, and large ones are improved in window.go. [Solve]
// presolves a model and runs its parts.
package survive

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/solver/cover"
)

// Goal is a network and the failures that its terminals must withstand.
type Goal struct {
	Edges    []graph.Edge
	Terminal []bool // for each node

	K            int  // any K-1 links may fail
	NodeFailures bool // any one node may fail; K is then 2

	// Partial asks only for what the network achieves with every candidate.
	Partial bool

	Members []int32 // the nodes of the candidates, for a proof

	merged []bool // if not nil, the nodes that stand for several, and so do not fail
}

// requirement is the part of a model that depends on what fails.
type requirement interface {
	// Met reports whether the network meets the goal as it is.
	Met() bool

	// violated returns rows that the network does not meet with a share of each link.
	violated(ctx context.Context, links []graph.Edge, shares []float64) []*cover.Row

	// neededEnds lists nodes, some more than once, if every plan has as many link
	// ends. No plan has fewer links than half of them, nor than fewest.
	neededEnds(ctx context.Context) (ends []int32, fewest int)

	// formulate adds the requirement to a compact integer program.
	formulate(p *program)
}

// Model is a goal, shrunk and renumbered, with its candidates.
type Model struct {
	goal   Goal
	source candidate.Source
	image  []int32 // for each node of the goal that it was made from
	copies int     // of a link, that can be of use
	requirement

	// A proof starts again from the candidates as they were given.
	offered candidate.Source
	class   func(v int32) int32
}

// New returns the model of a goal that its candidates can meet, or a partial
// one. Node v of the candidates is node local(v) of the goal.
func New(ctx context.Context, goal Goal, candidates candidate.Source, local func(v int32) int32) *Model {
	m := &Model{copies: goal.K}
	var class []int32
	if goal.NodeFailures {
		class, m.copies = blockClasses(goal), 1
	} else {
		class = linkClasses(ctx, goal)
	}
	image, nodes := preorder(goal.Edges, class)
	m.goal, m.image = goal.renamed(image, nodes), image
	m.offered, m.class = candidates, func(v int32) int32 { return image[local(v)] }
	m.source = candidates.Contract(m.class, m.copies)

	var full []graph.Edge
	if goal.Partial {
		full = slices.Concat(m.goal.Edges, candidate.Edges(m.source.Backbone(goal.K)))
	}
	if goal.NodeFailures || goal.K == 1 {
		m.requirement = newNodeRequirement(m.goal, full)
	} else {
		m.requirement = newLinkRequirement(m.goal, full)
	}
	return m
}

// with returns the model of what is left to do once some links are built, with other candidates.
func (m *Model) with(ctx context.Context, built, offered []cover.Column) *Model {
	goal := m.goal
	goal.Edges = slices.Concat(goal.Edges, endsOf(built))
	return New(ctx, goal, candidate.NewList(cover.Candidates(offered)), identity)
}

func identity(v int32) int32 { return v }

// renamedColumns takes columns of the model that m was made from, and drops the loops.
func (m *Model) renamedColumns(columns []cover.Column) (renamed []cover.Column) {
	for _, c := range columns {
		c.U, c.V = m.image[c.U], m.image[c.V]
		if c.U != c.V {
			renamed = append(renamed, c)
		}
	}
	return renamed
}

// among returns the columns that have the IDs of some chosen ones.
func among(columns, chosen []cover.Column) []cover.Column {
	ids := cover.IDs(chosen)
	return slices.DeleteFunc(slices.Clone(columns), func(c cover.Column) bool { return !ids[c.ID] })
}

// Nodes returns the number of nodes that are left after shrinking.
func (m *Model) Nodes() int { return len(m.goal.Terminal) }

func (m *Model) backbone() []cover.Column { return cover.ColumnsOf(m.source.Backbone(m.goal.K)) }

// preorder numbers the classes, which go by the name of one of their nodes, as
// a depth-first search meets them. A side of a cut is then only a few spans.
func preorder(edges []graph.Edge, class []int32) (image []int32, nodes int) {
	forest := graph.New(len(class), rename(edges, class)).Search(class[0])
	number := make([]int32, len(class))
	for _, v := range forest.Node {
		if class[v] == v {
			number[v] = int32(nodes)
			nodes++
		}
	}
	image = make([]int32, len(class))
	for v := range image {
		image[v] = number[class[v]]
	}
	return image, nodes
}

// rename moves the ends of the edges, and drops the loops.
func rename(edges []graph.Edge, image []int32) []graph.Edge {
	var renamed []graph.Edge
	for _, e := range edges {
		if u, v := image[e[0]], image[e[1]]; u != v {
			renamed = append(renamed, graph.Edge{u, v})
		}
	}
	return renamed
}

func (g Goal) renamed(image []int32, nodes int) Goal {
	terminal, merged, seen := make([]bool, nodes), make([]bool, nodes), make([]bool, nodes)
	for v, to := range image {
		terminal[to] = terminal[to] || g.Terminal[v]
		merged[to], seen[to] = seen[to] || g.merged != nil && g.merged[v], true
	}
	g.Edges, g.Terminal, g.merged = rename(g.Edges, image), terminal, merged
	return g
}

func endsOf(columns []cover.Column) []graph.Edge {
	edges := make([]graph.Edge, len(columns))
	for i, c := range columns {
		edges[i] = graph.Edge{c.U, c.V}
	}
	return edges
}

func count(marks []bool) int {
	total := 0
	for _, marked := range marks {
		if marked {
			total++
		}
	}
	return total
}

// Separate implements [cover.Model].
func (m *Model) Separate(ctx context.Context, matrix *cover.Matrix, x []float64) []*cover.Row {
	links, shares := support(matrix, x)
	return smallest(matrix, m.violated(ctx, links, shares))
}

// smallest returns the rows with the fewest nodes, up to a number of entries in
// proportion to the columns. The links for these meet most of the others.
func smallest(matrix *cover.Matrix, rows []*cover.Row) []*cover.Row {
	slices.SortStableFunc(rows, func(a, b *cover.Row) int { return cmp.Compare(a.Size(), b.Size()) })
	entries := 100_000 + 4*len(matrix.Columns)
	for i, row := range rows {
		matrix.Crossing(row, func(int32) { entries-- })
		if entries < 0 {
			return rows[:i+1]
		}
	}
	return rows
}

// support returns the links that have any share in x, and their shares.
func support(matrix *cover.Matrix, x []float64) (links []graph.Edge, shares []float64) {
	for j, share := range x {
		if c := matrix.Columns[j]; share > 0 {
			links, shares = append(links, graph.Edge{c.U, c.V}), append(shares, share)
		}
	}
	return links, shares
}

// Scan implements [cover.Model].
func (m *Model) Scan(ctx context.Context, reach cover.Reach, yield func(cover.Column)) {
	m.source.Scan(ctx, candidate.Limit{Weight: reach.Node, MaxCost: math.MaxInt64}, func(l candidate.Link) bool {
		yield(cover.ColumnOf(l))
		return true
	})
}
