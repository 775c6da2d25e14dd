package budget

import (
	"cmp"
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/allpairs"
)

// pairLeaves is for candidates that are all pairs at cost 1. So many links cover
// no more than a subtree with twice as many leaves, and pairing those leaves half
// way round covers all of it. It returns the pairs that are candidates, and the bound.
func (in *Instance) pairLeaves(budget int64) (pairs []candidate.Link, most int64) {
	leaves, most := in.heaviestSubtree(2 * int(min(budget, int64(in.Tree.Len()))))
	slices.Sort(leaves)
	return allpairs.PairLeaves(in.Sources[0], leaves, nil), most
}

// heaviestSubtree returns the subtree of most impact with at most count leaves.
// It holds an end of the heaviest path, and the heaviest branches from there.
func (in *Instance) heaviestSubtree(count int) (leaves []tree.Node, impact int64) {
	if count < 2 || in.Tree.Len() < 2 {
		return nil, 0
	}
	depth, edges := make([]int64, in.Tree.Len()), make([][2]tree.Node, 0, in.Tree.Len())
	for v := tree.Node(1); v < in.Tree.Len(); v++ {
		depth[v], edges = depth[in.Tree.Parent[v]]+in.Impact[v], append(edges, [2]tree.Node{v, in.Tree.Parent[v]})
	}
	end := tree.Node(slices.Index(depth, slices.Max(depth)))
	t, renamed := tree.FromEdges(edges, end)
	type branch struct {
		leaf   tree.Node
		impact int64
	}
	heaviest, above := make([]branch, t.Len()), make([]int64, t.Len())
	for v, to := range renamed {
		heaviest[to].leaf = tree.Node(v)
	}
	for _, e := range edges {
		above[max(renamed[e[0]], renamed[e[1]])] = in.Impact[e[0]]
	}
	var branches []branch
	for v := t.Len() - 1; v > 0; v-- {
		b, rival := branch{heaviest[v].leaf, heaviest[v].impact + above[v]}, &heaviest[t.Parent[v]]
		if b.impact > rival.impact {
			b, *rival = *rival, b
		}
		if b.impact > 0 {
			branches = append(branches, b)
		}
	}
	branches = append(branches, heaviest[0])
	slices.SortStableFunc(branches, func(a, b branch) int { return cmp.Compare(b.impact, a.impact) })
	leaves = []tree.Node{end}
	for _, b := range branches[:min(len(branches), count-1)] {
		leaves, impact = append(leaves, b.leaf), impact+b.impact
	}
	return leaves, impact
}
