// Package spare finds the links that a plan can do without, in near-linear time.
//
// It tries them in order, and drops each one without which the terminals withstand
// as much as before. A check of the whole network for each link would take quadratic
// time. So it decides the first half of the links with the second half built, and then
// the second half with what is left of the first. Each time the network shrinks to the
// part that those links can still change (shrink.go), and a weak spot is in few such parts.
package spare

import (
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/graph/flow"
)

// flowWork is how often the flows for single links may pass over the network in all. They mostly stay
// near their link, and are then quicker than halving. Beyond a K of 3, halving takes flows too, and they get more.
const flowWork, highFlowWork = 30, 1000

// Network is a graph, and the failures that matter to its terminals.
type Network struct {
	Edges    []graph.Edge
	Terminal []bool // for each node

	K            int  // up to so many separate paths count
	NodeFailures bool // the failure of any one node counts instead
}

// Among reports which links can go. Those that it has not tried when the context ends stay.
func (n Network) Among(ctx context.Context, links []graph.Edge) []bool {
	s := &search{n.K, n.NodeFailures, make([]bool, len(links))}
	all, tried := part{edges: n.Edges, need: make([]int, len(n.Terminal))}, 0
	for v, terminal := range n.Terminal {
		if terminal {
			all.need[v] = n.K
		}
	}
	for i, ends := range links {
		all.links = append(all.links, link{ends, i})
	}
	if !n.NodeFailures {
		tried = s.byFlows(ctx, n, links)
	}
	if tried < len(links) {
		s.halve(ctx, s.deciding(all, all.links[tried:], all.links[:tried]))
	}
	return s.spare
}

type search struct {
	k         int
	nodesFail bool
	spare     []bool // for each link
}

// part is some links to decide, in a network that holds all the others.
type part struct {
	edges []graph.Edge
	need  []int // for each node, the most paths that a terminal there can use
	links []link
}

type link struct {
	ends     graph.Edge
	position int
}

// byFlows decides the first links, for as long as a flow between their ends tells quickly. It returns how many.
func (s *search) byFlows(ctx context.Context, n Network, links []graph.Edge) (tried int) {
	network := flow.New(len(n.Terminal), slices.Concat(links, n.Edges), nil)
	most := flowWork * len(network.Capacity)
	if s.k > flow.MaxLinearNeed {
		most = highFlowWork * len(network.Capacity)
	}
	for i, ends := range links {
		if network.Work() > most || ctx.Err() != nil {
			return i
		}
		network.Capacity[i] = 0
		if s.spare[i] = ends[0] == ends[1] || network.Connects(ends[0], ends[1], float64(s.k)); s.spare[i] {
			continue
		}
		if !n.Terminal[ends[0]] || !n.Terminal[ends[1]] {
			return i
		}
		network.Capacity[i] = 1
	}
	return len(links)
}

func (s *search) halve(ctx context.Context, p part) {
	if ctx.Err() != nil {
		return
	}
	if s.nodesFail {
		p = s.shrinkBlocks(p)
	} else {
		p = s.shrinkClasses(ctx, p)
	}
	p = s.shortenChains(p)
	switch half := len(p.links) / 2; {
	case len(p.links) == 1:
		s.spare[p.links[0].position] = !s.needs(p, p.links[0].ends)
	case half > 0:
		s.halve(ctx, s.deciding(p, p.links[:half], p.links[half:]))
		s.halve(ctx, s.deciding(p, p.links[half:], p.links[:half]))
	}
}

// deciding returns a part with only some of its links. The others are built, unless they are spare.
func (s *search) deciding(p part, some, others []link) part {
	edges := append(make([]graph.Edge, 0, len(p.edges)+len(others)), p.edges...)
	for _, l := range others {
		if !s.spare[l.position] {
			edges = append(edges, l.ends)
		}
	}
	return part{edges, p.need, some}
}

// needs reports whether the only link of a shrunk part does anything for two terminals.
func (s *search) needs(p part, ends graph.Edge) bool {
	if min(p.need[ends[0]], p.need[ends[1]]) == s.k {
		return true
	}
	built, terminal := append(slices.Clip(p.edges), ends), make([]bool, len(p.need))
	for paths := 1; paths <= s.k; paths++ {
		for v, need := range p.need {
			terminal[v] = need >= paths
		}
		if s.nodesFail {
			_, parted := graph.NewRemnants(p.edges, terminal).FindBreach(true, graph.NewRemnants(built, terminal))
			return parted
		}
		with := flow.Together(context.Background(), built, flow.OneGroup(terminal), paths)
		if _, parted := flow.New(len(terminal), p.edges, nil).Parted(context.Background(), with, float64(paths)); parted {
			return true
		}
	}
	return false
}
