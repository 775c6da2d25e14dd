// Package flow finds the small cuts of an undirected graph with capacities.
//
// Every question here is whether a flow reaches some small need, so it is
// answered by a few breadth-first augmentations that stop at the first sink.
// Their cost is the part of the graph that they explore, which is usually a
// small neighbourhood. Whole capacities give exact answers.
package flow

import (
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph"
)

const (
	// saturated is the spare capacity below which an edge counts as full.
	saturated = 1e-9
	// shortfall is how far below its need a cut must be to be reported. It is
	// well above the noise in the solution of a linear program.
	shortfall = 1e-4
)

// Network is a graph with the scratch space for its flows.
type Network struct {
	// Capacity may be changed between calls; 0 takes an edge out.
	Capacity []float64

	graph *graph.Graph
	flow  []float64 // for each edge, from its first end to its second
	used  []int32   // the edges that may carry flow
	self  []int32   // labels each node with itself
	work  int       // the arcs that the waves before the present ones have looked at

	forward, backward wave
	seen              []int   // for each node, the stamp of the last wave that reached it
	via               []int32 // for each node, the edge that it was reached by
}

// wave is a breadth-first search along spare capacity, or against it.
type wave struct {
	reached []int32
	next    int // the first of them that has not been expanded
	work    int // the arcs of those that have
	stamp   int
	sign    float64 // 1 along, -1 against
}

// New returns the network with these edges. Nil capacities are all 1.
func New(nodes int, edges []graph.Edge, capacity []float64) *Network {
	if capacity == nil {
		capacity = slices.Repeat([]float64{1}, len(edges))
	}
	n := &Network{
		Capacity: capacity, graph: graph.New(nodes, edges), flow: make([]float64, len(edges)), self: make([]int32, nodes),
		forward: wave{stamp: 1, sign: 1}, backward: wave{stamp: 2, sign: -1}, seen: make([]int, nodes), via: make([]int32, nodes),
	}
	for v := range n.self {
		n.self[v] = int32(v)
	}
	return n
}

// sinks is the set of nodes with a given label.
type sinks struct {
	label []int32
	want  int32
}

// Connects reports whether need can flow between u and v.
func (n *Network) Connects(u, v int32, need float64) bool {
	return n.push(u, sinks{n.self, v}, v, need) == nil
}

// push sends need from the source to some sinks, in place of any earlier flow.
// If it cannot, it returns one side of a cut below need, from its source or sink on.
//
// Unless sink is None it also searches back from that one. Then a cut costs about
// as much as its smaller side, and paths meet at a busy node without leaving it.
func (n *Network) push(source int32, to sinks, sink int32, need float64) (side []int32) {
	for _, e := range n.used {
		n.flow[e] = 0
	}
	n.used = n.used[:0]
	for need > shortfall {
		n.begin(&n.forward, source)
		n.begin(&n.backward, sink)
		edge, from := graph.None, graph.None
		for edge == graph.None {
			w := n.nextWave()
			if w.next == len(w.reached) {
				return w.reached
			}
			edge, from = n.expand(w, to)
		}
		need -= n.augment(edge, from, need)
	}
	return nil
}

// Work returns how many arcs all flows so far have looked at.
func (n *Network) Work() int { return n.work + n.forward.work + n.backward.work }

func (n *Network) begin(w *wave, from int32) {
	n.work += w.work
	w.reached, w.next, w.work, w.stamp = w.reached[:0], 0, 0, w.stamp+2
	if from != graph.None {
		w.reached, n.seen[from], n.via[from] = append(w.reached, from), w.stamp, graph.None
	}
}

// nextWave returns the wave that has ended, or else the one that will have done less.
func (n *Network) nextWave() *wave {
	const headStart = 16 // most searches end within this many arcs
	f, b := &n.forward, &n.backward
	switch {
	case f.next == len(f.reached) || len(b.reached) == 0:
		return f
	case b.next == len(b.reached):
		return b
	case f.work+len(n.graph.Arcs(f.reached[f.next])) <= b.work+len(n.graph.Arcs(b.reached[b.next]))+headStart:
		return f
	}
	return b
}

// expand takes one step of a wave. If that completes a path, it returns the edge
// by which the path leaves the forward wave, and its end there.
func (n *Network) expand(w *wave, to sinks) (edge, from int32) {
	v := w.reached[w.next]
	arcs := n.graph.Arcs(v)
	w.next, w.work = w.next+1, w.work+len(arcs)
	for _, arc := range arcs {
		seen := n.seen[arc.To]
		switch {
		case seen == w.stamp || n.Capacity[arc.Edge]-w.sign*n.outflow(arc.Edge, v) < saturated:
		case seen == n.forward.stamp:
			return arc.Edge, arc.To
		case seen == n.backward.stamp || w == &n.forward && to.label[arc.To] == to.want:
			return arc.Edge, v
		default:
			w.reached, n.seen[arc.To], n.via[arc.To] = append(w.reached, arc.To), w.stamp, arc.Edge
		}
	}
	return graph.None, graph.None
}

// outflow returns what leaves a node along an edge.
func (n *Network) outflow(edge, from int32) float64 {
	if n.graph.Edges[edge][0] == from {
		return n.flow[edge]
	}
	return -n.flow[edge]
}

func (n *Network) otherEnd(edge, v int32) int32 {
	return n.graph.Edges[edge][0] ^ n.graph.Edges[edge][1] ^ v
}

// walk calls step with each edge of the path that the waves found, and the end that it leaves.
func (n *Network) walk(middle, from int32, step func(edge, from int32)) {
	step(middle, from)
	for v := from; n.via[v] != graph.None; {
		edge := n.via[v]
		v = n.otherEnd(edge, v)
		step(edge, v)
	}
	for v := n.otherEnd(middle, from); n.seen[v] == n.backward.stamp && n.via[v] != graph.None; v = n.otherEnd(n.via[v], v) {
		step(n.via[v], v)
	}
}

// augment sends up to an amount along that path, and returns how much.
func (n *Network) augment(middle, from int32, amount float64) float64 {
	n.walk(middle, from, func(edge, from int32) { amount = min(amount, n.Capacity[edge]-n.outflow(edge, from)) })
	n.walk(middle, from, func(edge, from int32) {
		if n.flow[edge] == 0 {
			n.used = append(n.used, edge)
		}
		if n.graph.Edges[edge][0] == from {
			n.flow[edge] += amount
		} else {
			n.flow[edge] -= amount
		}
	})
	return amount
}
