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

// A certified run does not fold, so each way checks the other.
func TestFoldingFindsTheCertifiedOptimum(t *testing.T) {
	for seed := range rounds(150) {
		r := rand.New(rand.NewPCG(seed, 5))
		parent := []tree.Node{tree.None}
		for len(parent) < 300 {
			parent = append(parent, 0)
			if stem := tree.Node(len(parent) - 1); r.IntN(12) == 0 {
				parent = append(parent, stem, stem)
			}
		}
		in := &tree.Instance{Tree: tree.New(parent)}
		add := func(u, v tree.Node) { in.Links = append(in.Links, in.NewLink(u, v, 1, int32(len(in.Links)))) }
		for v := range in.Len() {
			in.Labels = append(in.Labels, int32(v)-1)
			for range 1 + r.IntN(3)/2 {
				add(v, (v+3+tree.Node(r.IntN(len(parent)-6)))%in.Len())
			}
			if v > 0 && !in.IsLeaf(v) {
				add(v+1, v+2)
			}
		}
		want, _ := certified(t.Context(), t, seed, in, Options{})
		got := Solve(t.Context(), in, Options{})
		if got.Cost != want.Cost || got.Bound != want.Cost || in.Cost(got.Links) != got.Cost || in.Uncovered(got.Links) != tree.None {
			t.Fatalf("seed %d: %d..%d, want %d", seed, got.Bound, got.Cost, want.Cost)
		}
	}
}
