package spare

import (
	"context"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/graph/flow"
)

// withstood lists, for each failure that counts and each two terminals, the paths between them. It tries every cut.
func withstood(n Network, links []graph.Edge) (paths []int) {
	nodes, failures, most := int32(len(n.Terminal)), int32(0), n.K
	if n.NodeFailures {
		failures, most = nodes, 1
	}
	edges, across := slices.Concat(n.Edges, links), make([]int, 1<<(nodes-1))
	for failed := graph.None; failed < failures; failed++ {
		clear(across)
		for _, e := range edges {
			for side := 0; side < len(across) && e[0] != failed && e[1] != failed; side++ {
				across[side] += (side>>e[0] ^ side>>e[1]) & 1
			}
		}
		for u := range nodes {
			for v := int32(0); v < u && n.Terminal[u] && u != failed; v++ {
				least := most
				for side := 0; side < len(across) && n.Terminal[v] && v != failed; side++ {
					if (side>>u^side>>v)&1 == 1 {
						least = min(least, across[side])
					}
				}
				paths = append(paths, least)
			}
		}
	}
	return paths
}

func draw(seed uint64) (n Network, links []graph.Edge) {
	r := rand.New(rand.NewPCG(seed, 0))
	nodes, share := 3+r.Int32N(6), 0.3+r.Float64()
	n = Network{K: 1 + r.IntN(4), NodeFailures: r.IntN(3) == 0}
	if n.NodeFailures {
		n.K = 2
	}
	for v := range nodes {
		if n.Terminal = append(n.Terminal, r.Float64() < share); v > 0 && r.IntN(4) > 0 {
			n.Edges = append(n.Edges, graph.Edge{v, max(r.Int32N(v), r.Int32N(v))})
		}
	}
	for range r.IntN(2 * n.K) {
		n.Edges = append(n.Edges, graph.Edge{r.Int32N(nodes), r.Int32N(nodes)})
	}
	for range 1 + r.IntN(9) {
		links = append(links, graph.Edge{r.Int32N(nodes), r.Int32N(nodes)})
	}
	return n, links
}

func seeds(count uint64) uint64 {
	if testing.Short() {
		return count / 10
	}
	return count
}

func TestItDropsWhatTryingEachLinkDoes(t *testing.T) {
	for seed := range seeds(4000) {
		n, links := draw(seed)
		all, left, want := withstood(n, links), slices.Clone(links), make([]bool, len(links))
		for i := range links {
			left[i] = graph.Edge{}
			if want[i] = slices.Equal(withstood(n, left), all); !want[i] {
				left[i] = links[i]
			}
		}
		if got := n.Among(t.Context(), links); !slices.Equal(got, want) {
			t.Fatalf("seed %d, %+v with %v: %v, want %v", seed, n, links, got, want)
		}
	}
}

// These are too large for all cuts, and have the long chains that shrinking shortens.
func TestItLeavesAMinimalPlanOfLongPaths(t *testing.T) {
	for seed := range seeds(1500) {
		r := rand.New(rand.NewPCG(seed, 1))
		n, links := Network{K: 2 + r.IntN(2), NodeFailures: seed%2 == 0}, []graph.Edge{}
		if n.NodeFailures {
			n.K = 2
		}
		nodes, share := 10+r.Int32N(30), r.Float64()*1.3
		for v := range nodes {
			if n.Terminal = append(n.Terminal, r.Float64() < share); v > 0 && r.IntN(10) > 0 {
				n.Edges = append(n.Edges, graph.Edge{v, v - 1})
			}
		}
		for range 2 + r.IntN(14) {
			links = append(links, graph.Edge{r.Int32N(nodes), r.Int32N(nodes)})
		}
		left, full := slices.Concat(links, n.Edges), slices.Concat(links, n.Edges)
		for i, got := range n.Among(t.Context(), links) {
			left[i] = graph.Edge{}
			if want := isAsGood(n, left, full); got != want {
				t.Fatalf("seed %d: link %d is spare: %t, want %t", seed, i, got, want)
			} else if !want {
				left[i] = links[i]
			}
		}
	}
}

func isAsGood(n Network, edges, full []graph.Edge) bool {
	if n.NodeFailures {
		_, parted := graph.NewRemnants(edges, n.Terminal).FindBreach(true, graph.NewRemnants(full, n.Terminal))
		return !parted
	}
	return reflect.DeepEqual(flow.Levels(edges, n.Terminal, n.K), flow.Levels(full, n.Terminal, n.K))
}

// Each flow goes round the whole ring, so halving must take over.
func TestALongRingLosesOnlyItsChord(t *testing.T) {
	const nodes = 1000
	var links []graph.Edge
	for v := range int32(nodes) {
		links = append(links, graph.Edge{v, (v + 1) % nodes})
	}
	links = slices.Insert(links, nodes/2, graph.Edge{5, 700})
	for _, nodesFail := range []bool{false, true} {
		spare := Network{K: 2, NodeFailures: nodesFail, Terminal: slices.Repeat([]bool{true}, nodes)}.Among(t.Context(), links)
		if slices.Index(spare, true) != nodes/2 || slices.Contains(spare[nodes/2+1:], true) {
			t.Errorf("link %d is the first that is spare", slices.Index(spare, true))
		}
	}
}

func TestWithoutTimeAllLinksStay(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	n := Network{K: 1, Terminal: []bool{true, true}, Edges: []graph.Edge{{0, 1}}}
	if n.Among(ended, n.Edges)[0] || !n.Among(t.Context(), n.Edges)[0] {
		t.Error("the link is spare, but only with time to see so")
	}
}
