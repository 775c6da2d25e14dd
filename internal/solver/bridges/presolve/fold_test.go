package presolve

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/graph/tree/treetest"
)

// bushy has a few inner nodes, and about two links at each leaf.
func bushy(seed uint64) *tree.Instance {
	r := rand.New(rand.NewPCG(seed, 1))
	inner, nodes := 1+r.IntN(3), 7+r.IntN(12)
	var edges [][2]tree.Node
	for v := 1; v < nodes; v++ {
		edges = append(edges, [2]tree.Node{tree.Node(v), tree.Node(r.IntN(min(v, inner)) * r.IntN(2))})
	}
	t, _ := tree.FromEdges(edges, 0)
	in := &tree.Instance{Tree: t}
	for len(in.Links) < nodes-2 || in.Uncovered(in.All()) != tree.None {
		u, v := max(in.Uncovered(in.All()), tree.Node(r.IntN(nodes))), tree.Node(r.IntN(nodes))
		if u != v {
			in.Links = append(in.Links, t.NewLink(u, v, 3, int32(len(in.Links))))
		}
	}
	return in
}

func TestFoldingKeepsTheOptimumAndEveryCoverUnfolds(t *testing.T) {
	several := 0
	for seed := range uint64(6000) {
		in := bushy(seed)
		folded := Fold(in, 1)
		if folded == nil {
			continue
		}
		several += min(1, len(folded.folds)-1)
		if got, want := folded.Paid+treetest.Optimum(folded.Instance), treetest.Optimum(in); got != want {
			t.Fatalf("seed %d: the optimum is %d, want %d", seed, got, want)
		}
		cover := folded.All()
		for _, id := range rand.New(rand.NewPCG(seed, 2)).Perm(len(cover)) {
			rest := slices.DeleteFunc(slices.Clone(cover), func(l tree.LinkID) bool { return int(l) == id })
			if folded.Uncovered(rest) == tree.None {
				cover = rest
			}
		}
		plan := folded.Unfold(folded.Lift(cover))
		if in.Uncovered(plan) != tree.None || in.Cost(plan) != folded.Paid+folded.Cost(cover) {
			t.Fatalf("seed %d: %v leaves edge %d bare, or has the wrong cost", seed, plan, in.Uncovered(plan))
		}
	}
	if several < 500 {
		t.Errorf("only %d instances had several folds", several)
	}
}
