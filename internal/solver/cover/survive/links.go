package survive

import (
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/graph/flow"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
)

// linkRequirement is the requirement that links may fail. Nodes are numbered as
// a depth-first search visits them.
type linkRequirement struct {
	graph   *graph.Graph
	tree    *tree.Tree // of its depth-first search; further components hang on the root
	k       int
	levels  []flow.Level // by rising need
	degree  []int        // for each node, the highest need that it has
	uniform bool         // all nodes need k
}

// linkClasses returns the classes of nodes that already withstand the failures.
// If the context ends first, each node is a class of its own.
func linkClasses(ctx context.Context, g Goal) []int32 {
	class := flow.Together(ctx, g.Edges, make([]int32, len(g.Terminal)), g.K)
	for v := len(class); v < len(g.Terminal); v++ {
		class = append(class, int32(v))
	}
	return class
}

func groupSizes(group []int32) []int {
	size := make([]int, len(group))
	for _, g := range group {
		if g != graph.None {
			size[g]++
		}
	}
	return size
}

// newLinkRequirement takes, for a partial goal, the network with all its candidates.
func newLinkRequirement(g Goal, full []graph.Edge) *linkRequirement {
	r := &linkRequirement{graph: graph.New(len(g.Terminal), g.Edges), k: g.K}
	r.levels = []flow.Level{{Need: g.K, Group: flow.OneGroup(g.Terminal)}}
	parent := []tree.Node{tree.None}
	for _, above := range r.graph.Search(0).Parent[1:] {
		parent = append(parent, tree.Node(max(0, above)))
	}
	r.tree = tree.New(parent)
	if g.Partial {
		r.levels = flow.Levels(full, g.Terminal, g.K)
	}
	r.degree = make([]int, len(g.Terminal))
	for _, l := range r.levels {
		size := groupSizes(l.Group)
		for v, group := range l.Group {
			if group != graph.None && size[group] > 1 {
				r.degree[v] = l.Need
			}
		}
	}
	if len(r.levels) == 1 {
		only := r.levels[0]
		r.uniform = only.Need == g.K && slices.Min(only.Group) == slices.Max(only.Group) && only.Group[0] != graph.None
	}
	return r
}

func (r *linkRequirement) Met() bool {
	network := flow.New(r.graph.Nodes(), r.graph.Edges, nil)
	return !slices.ContainsFunc(r.levels, func(l flow.Level) bool {
		_, parted := network.Parted(context.Background(), l.Group, float64(l.Need))
		return parted
	})
}
