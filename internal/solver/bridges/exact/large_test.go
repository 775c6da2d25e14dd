package exact

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/graph/tree/treetest"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

// star has a link from each leaf to one of the next few, and so many more.
func star(seed uint64, leaves, more, reach int, costs treetest.Costs) *tree.Instance {
	r, parent := rand.New(rand.NewPCG(seed, 4)), make([]tree.Node, leaves+1)
	parent[0] = tree.None
	in := &tree.Instance{Tree: tree.New(parent)}
	for v := range in.Len() {
		in.Labels = append(in.Labels, int32(v)-1)
	}
	for i := range leaves + more {
		u := i % leaves
		v := (u + 1 + r.IntN(min(reach, leaves-1))) % leaves
		in.Links = append(in.Links, in.NewLink(tree.Node(u+1), tree.Node(v+1), costs(r), int32(i)))
	}
	return in
}

func TestAStarWithEqualCostsIsProvedByMatching(t *testing.T) {
	for seed := range rounds(300) {
		in := star(seed, 5+int(seed), int(seed%9), 2+int(seed%5), func(*rand.Rand) int64 { return 7 })
		var stats search.Stats
		s, _ := certified(t.Context(), t, seed, in, Options{NoPresolve: true, Stats: &stats})
		if s.Bound != s.Cost || stats.Iterations.Load() > 0 {
			t.Fatalf("seed %d: %d..%d, after %d pivots", seed, s.Bound, s.Cost, stats.Iterations.Load())
		}
	}
}

// This size has the passes that run side by side, and an LP that is solved by sweeps.
func TestALargePartHasOneProvedPlanOnAnyNumberOfThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	in := star(1, largePart+2000, 2*largePart, 12, func(r *rand.Rand) int64 { return 400 + r.Int64N(600) })
	var plans [][]tree.LinkID
	for _, threads := range []int{3, 1} {
		runtime.GOMAXPROCS(threads)
		s, _ := certified(t.Context(), t, 1, in, Options{Threads: threads})
		if s.Bound != s.Cost {
			t.Fatalf("%d threads: %d..%d", threads, s.Bound, s.Cost)
		}
		if testing.Short() {
			return // the race detector has seen the threads
		}
		plans = append(plans, slices.Sorted(slices.Values(s.Links)))
	}
	if !slices.Equal(plans[0], plans[1]) {
		t.Error("the plans differ")
	}
}

// addBush hangs about 300 more nodes on the root, mostly leaves with few links, which all cost 1.
func addBush(r *rand.Rand, in *tree.Instance) {
	parent, first := slices.Clone(in.Parent), in.Len()
	for len(parent) < int(first)+300 {
		parent = append(parent, 0)
		if stem := tree.Node(len(parent) - 1); r.IntN(12) == 0 {
			parent = append(parent, stem, stem)
		}
	}
	in.Tree = tree.New(parent)
	for v, size := first, in.Len()-first; v < in.Len(); v++ {
		in.Labels = append(in.Labels, int32(v)-1)
		for range 1 + r.IntN(3)/2 {
			addUnitLink(in, v, first+(v-first+3+tree.Node(r.IntN(int(size)-6)))%size)
		}
		if !in.IsLeaf(v) {
			addUnitLink(in, v+1, v+2)
		}
	}
}

func addUnitLink(in *tree.Instance, u, v tree.Node) {
	in.Links = append(in.Links, in.NewLink(u, v, 1, int32(len(in.Links))))
}

// A certified run does not fold, so each way checks the other. The bushes meet
// in a ring of four leaves. Folding settles that, and they are then solved side by side.
func TestFoldingFindsTheCertifiedOptimum(t *testing.T) {
	for seed := range rounds(60) {
		r := rand.New(rand.NewPCG(seed, 5))
		in := &tree.Instance{Tree: tree.New([]tree.Node{tree.None, 0, 0, 0, 0}), Labels: []int32{-1, 0, 1, 2, 3}}
		for v := range tree.Node(4) {
			addUnitLink(in, 1+v, 1+(v+1)%4)
		}
		for range 1 + seed%4 {
			addBush(r, in)
			addUnitLink(in, 4, in.Len()-1)
		}
		want, _ := certified(t.Context(), t, seed, in, Options{})
		got := Solve(t.Context(), in, Options{Threads: 4})
		if got.Cost != want.Cost || got.Bound != want.Cost || in.Cost(got.Links) != got.Cost || in.Uncovered(got.Links) != tree.None {
			t.Fatalf("seed %d: %d..%d, want %d", seed, got.Bound, got.Cost, want.Cost)
		}
	}
}
