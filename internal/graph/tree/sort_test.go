package tree_test

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/graph/tree/treetest"
)

func TestSortedIsAStableSortByTheLaterEnd(t *testing.T) {
	for seed, nodes := range []int{2, 30, 512, 513, 9000} {
		in := treetest.Random(uint64(seed), nodes, 4*nodes, treetest.Close)
		want := in.All()
		later := func(id tree.LinkID) int { return int(max(in.Links[id].U, in.Links[id].V)) }
		slices.SortStableFunc(want, func(a, b tree.LinkID) int { return later(a) - later(b) })
		sorted := in.Sorted()
		if !slices.Equal(sorted.Lift(sorted.All()), want) {
			t.Fatalf("%d nodes: the order is wrong", nodes)
		}
		for i, l := range sorted.Links {
			original := in.Links[want[i]]
			original.U, original.V = max(original.U, original.V), min(original.U, original.V)
			if l != original {
				t.Fatalf("%d nodes: link %d is %v, want %v", nodes, i, l, original)
			}
		}
		if sorted.Sorted().Instance != sorted.Instance {
			t.Errorf("%d nodes: a sorted instance is copied", nodes)
		}
	}
}

// These sizes share the passes out.
func TestShrinkingInPlaceIsRestricting(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	for seed, kept := range []int{1, 9} {
		in, r := treetest.Random(uint64(seed), 3000, 100_000, treetest.Close), rand.New(rand.NewPCG(1, 1))
		marks := func(count, tenths int) (keep []bool) {
			for range count {
				keep = append(keep, r.IntN(10) < tenths)
			}
			return keep
		}
		keepEdge, keepLink := marks(int(in.Len()), 5), marks(len(in.Links), kept)
		want, got := in.Restrict(keepEdge, keepLink), in.ByLabel()
		got.Shrink(keepEdge, keepLink)
		if !slices.Equal(got.Links, want.Links) || !slices.Equal(got.Origin, want.Origin) || !slices.Equal(got.Edges, want.Edges) {
			t.Fatalf("keeping %d tenths: they differ", kept)
		}
		index, ends := tree.NewIncidence(got.Instance), make([][]tree.LinkEnd, got.Len())
		for id, l := range got.Links {
			ends[l.U] = append(ends[l.U], tree.LinkEnd{Link: tree.LinkID(id), Other: l.V, Top: l.Top})
			ends[l.V] = append(ends[l.V], tree.LinkEnd{Link: tree.LinkID(id), Other: l.U, Top: l.Top})
		}
		for v := range got.Len() {
			if !slices.Equal(index.At(v), ends[v]) {
				t.Fatalf("keeping %d tenths: the ends at %d are %v, want %v", kept, v, index.At(v), ends[v])
			}
		}
		if !slices.Equal(got.CoverageOfAll(), got.Coverage(got.All())) {
			t.Fatalf("keeping %d tenths: the coverage differs", kept)
		}
	}
}
