package tree_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/graph/tree/treetest"
)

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

// With so many links over the same edges, their worths are swept afresh several times.
func TestALongGreedyOrderRemovesAllImpactAtFallingRates(t *testing.T) {
	in := treetest.Random(3, 5000, 40_000, treetest.Close)
	impact, total := make([]float64, in.Len()), 0.0
	for v := tree.Node(1); v < in.Len(); v++ {
		impact[v] = float64(in.End[v] - v)
		total += impact[v]
	}
	last, bought := math.Inf(1), map[int]bool{}
	in.BuyAll(impact, func(link int, removed float64) {
		rate := removed / float64(in.Links[link].Cost)
		if bought[link] || rate > 1.01*last {
			t.Fatalf("link %d comes again, or at %g after %g", link, rate, last)
		}
		last, bought[link], total = min(last, rate), true, total-removed
	})
	if total != 0 {
		t.Errorf("%g is left", total)
	}
}
