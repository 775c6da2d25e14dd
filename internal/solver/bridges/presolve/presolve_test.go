package presolve

import (
	"slices"
	"testing"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/graph/tree/treetest"
)

func TestReducingAndSplittingKeepTheOptimum(t *testing.T) {
	for seed := range uint64(3000) {
		in := treetest.Random(seed, 2+int(seed%19), 5+int(seed%31), treetest.AllCosts()[seed%4])
		reduced := Reduce(t.Context(), &tree.Sub{Instance: in}, nil)
		total, plan := in.Cost(reduced.Bought), reduced.Bought
		for _, part := range Split(reduced.Instance) {
			total += treetest.Optimum(part.Instance)
			plan = append(plan, reduced.Lift(part.Lift(part.All()))...)
			if len(Split(part.Instance)) != 1 {
				t.Fatalf("seed %d: a part splits again", seed)
			}
		}
		if optimum := treetest.Optimum(in); total != optimum || in.Uncovered(plan) != tree.None {
			t.Fatalf("seed %d: the parts cost %d, want %d; edge %d is bare", seed, total, optimum, in.Uncovered(plan))
		}
	}
}

func TestSharedPathsAreTheIntersectionsOfTheCovers(t *testing.T) {
	for seed := range uint64(2000) {
		in := treetest.Random(seed, 2+int(seed%40), int(seed%23), treetest.Unit)
		shared := &sharedPaths{tree: in.Tree}
		shared.paintByEnd(in)
		shared.paintByTop(in)
		for edge := tree.Node(1); edge < in.Len(); edge++ {
			var want []tree.Node
			for other := tree.Node(1); other < in.Len(); other++ {
				if !slices.ContainsFunc(in.Links,
					func(l tree.Link) bool { return in.Covers(l, edge) && !in.Covers(l, other) }) {
					want = append(want, other)
				}
			}
			if got := slices.Sorted(in.Path(shared.pathThrough(edge))); !slices.Equal(got, want) {
				t.Fatalf("seed %d: the covers of %d share %v, want %v", seed, edge, got, want)
			}
		}
	}
}

func TestNoLinkIsLeftInsideOneThatCostsNoMore(t *testing.T) {
	for seed := range uint64(1000) {
		in := Reduce(t.Context(), treetest.Random(seed, 20, 40, treetest.AllCosts()[seed%4]).Sorted(), nil).Instance
		for i, inner := range in.Links {
			for j, outer := range in.Links {
				sticksOut := slices.ContainsFunc(slices.Collect(in.Path(inner)),
					func(e tree.Node) bool { return !in.Covers(outer, e) })
				if i != j && !sticksOut && outer.Cost <= inner.Cost {
					t.Fatalf("seed %d: %v is inside %v", seed, inner, outer)
				}
			}
		}
	}
}
