package tree_test

import (
	"cmp"
	"math"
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

func TestBuyAllAgreesWithBuyingGreedily(t *testing.T) {
	for seed := range uint64(300) {
		in := treetest.Random(seed, 40, int(seed%25), treetest.AllCosts()[seed%4])
		impact := make([]float64, in.Len())
		for v := range impact[1:] {
			impact[v+1] = float64(v * v % 17)
		}
		var got, want [][2]float64
		in.BuyAll(impact, func(link int, removed float64) { got = append(got, [2]float64{float64(link), removed}) })
		tree.NewExposure(in.Tree, impact).BuyGreedily(in.Links, math.MaxInt64, func(link int, removed float64) {
			want = append(want, [2]float64{float64(link), removed})
		})
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: %v, want %v", seed, got, want)
		}
	}
}

// On a path, the walks are long enough for the Fenwick tree to take over.
func TestEachLinkThatIsBoughtIsAboutTheBest(t *testing.T) {
	for seed := range uint64(40) {
		r, parent := rand.New(rand.NewPCG(seed, 0)), []tree.Node{tree.None}
		impact := []float64{0}
		for v := range tree.Node(600) {
			parent, impact = append(parent, v), append(impact, float64(r.IntN(9)))
		}
		in := &tree.Instance{Tree: tree.New(parent)}
		for range 150 {
			u := tree.Node(r.IntN(601))
			in.Links = append(in.Links, in.NewLink(u, max(0, u-tree.Node(r.Uint64N(4+10*seed))), 1+r.Int64N(50), 0))
		}
		left := slices.Clone(impact)
		gain := func(l tree.Link) (sum float64) {
			for edge := range in.Path(l) {
				sum += left[edge]
			}
			return sum
		}
		worth := func(l tree.Link) float64 { return gain(l) / float64(l.Cost) }
		best := func() tree.Link {
			return slices.MaxFunc(in.Links, func(a, b tree.Link) int { return cmp.Compare(worth(a), worth(b)) })
		}
		tree.NewExposure(in.Tree, impact).BuyGreedily(in.Links, math.MaxInt64, func(link int, removed float64) {
			if l := in.Links[link]; removed != gain(l) || worth(l) < 0.99*worth(best()) {
				t.Fatalf("seed %d: bought %v for %g, though %v is better", seed, l, removed, best())
			}
			for edge := range in.Path(in.Links[link]) {
				left[edge] = 0
			}
		})
		if gain(best()) > 0 {
			t.Fatalf("seed %d: %v is left", seed, best())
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
