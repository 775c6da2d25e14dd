package rewire

import (
	"context"
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
)

// steinerLeaves is the most leaves that go to steinerCover, whose time triples
// with each.
const steinerLeaves = 8

// cheapestCover solves an instance with few leaves exactly, in time polynomial for
// any fixed number of them.
func cheapestCover(ctx context.Context, in *tree.Instance) ([]tree.LinkID, error) {
	return coverWith(ctx, in, obviousLinks(in), steinerLeaves)
}

// obviousLinks returns the links that are free, or the only cover of some edge.
func obviousLinks(in *tree.Instance) []tree.LinkID {
	var obvious []tree.LinkID
	count, sum := make([]int32, in.Len()), make([]int64, in.Len())
	for id, l := range in.Links {
		tree.AddPath(count, l, 1)
		tree.AddPath(sum, l, int64(id))
		if l.Cost == 0 {
			obvious = append(obvious, tree.LinkID(id))
		}
	}
	tree.SumUp(in.Tree, count)
	tree.SumUp(in.Tree, sum)
	for v := root + 1; v < in.Len(); v++ {
		if count[v] == 1 {
			obvious = append(obvious, tree.LinkID(sum[v]))
		}
	}
	return distinct(obvious)
}

// coverWith returns a cheapest cover among those that hold the given links.
func coverWith(ctx context.Context, in *tree.Instance, given []tree.LinkID, maxLeaves int) ([]tree.LinkID, error) {
	if in.Uncovered(given) == tree.None {
		return given, ctx.Err()
	}
	rest := in.Bare(given)
	var links []tree.LinkID
	var err error
	if leaves := leavesOf(rest.Tree); len(leaves) <= maxLeaves {
		links, err = steinerCover(ctx, rest.Instance, leaves)
	} else {
		links, err = tryCoversOfLeaf(ctx, rest.Instance, leaves, maxLeaves)
	}
	return append(rest.Lift(links), given...), err
}

// tryCoversOfLeaf tries each link at the leaf that has fewest. It keeps the memory
// of a wide subtree small, as the tables of steinerCover would not.
func tryCoversOfLeaf(ctx context.Context, in *tree.Instance, leaves []tree.Node, maxLeaves int) ([]tree.LinkID, error) {
	covers := in.CoverageOfAll()
	leaf := slices.MinFunc(leaves, func(u, v tree.Node) int { return int(covers[u] - covers[v]) })
	var best []tree.LinkID
	bestCost := int64(math.MaxInt64)
	for id, l := range in.Links {
		if !in.Covers(l, leaf) {
			continue
		}
		links, err := coverWith(ctx, in, []tree.LinkID{tree.LinkID(id)}, maxLeaves)
		if err != nil {
			return nil, err
		}
		if cost := in.Cost(links); cost < bestCost {
			best, bestCost = links, cost
		}
	}
	return best, nil
}

// leavesOf lists the leaves, among which the root never counts.
func leavesOf(t *tree.Tree) []tree.Node {
	var leaves []tree.Node
	for v := root + 1; v < t.Len(); v++ {
		if t.IsLeaf(v) {
			leaves = append(leaves, v)
		}
	}
	return leaves
}
