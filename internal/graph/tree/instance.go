package tree

import (
	"iter"
	"slices"

	"github.com/bridgeless/bridgeless/internal/parallel"
)

// MaxTotalCost bounds the sum of an instance's costs, which leaves the solvers
// room to add and double them in an int64.
const MaxTotalCost = 1 << 60

// LinkID is a position in [Instance.Links].
type LinkID int32

// Link is a candidate. Its path climbs from U and from V to Top.
type Link struct {
	U, V, Top Node
	Label     int32 // the caller's name for it, kept through contraction
	Cost      int64
}

// Instance is a tree augmentation problem: cover every edge at least cost.
// Solvers expect that some link covers each edge and that none is a loop.
type Instance struct {
	*Tree
	Links  []Link
	Labels []int32 // the caller's name for each edge, kept through contraction; may be nil
}

// Solution is a cover of an instance, with Bound <= optimum <= Cost.
type Solution struct {
	Links       []LinkID
	Cost, Bound int64
}

// NewLink returns the link between u and v.
func (t *Tree) NewLink(u, v Node, cost int64, label int32) Link {
	return Link{U: u, V: v, Top: t.LCA(u, v), Label: label, Cost: cost}
}

// Covers reports whether edge lies on the path of l.
func (t *Tree) Covers(l Link, edge Node) bool {
	return t.Contains(edge, l.U) != t.Contains(edge, l.V)
}

// PathLen returns the number of edges that l covers.
func (t *Tree) PathLen(l Link) int32 { return t.Depth[l.U] + t.Depth[l.V] - 2*t.Depth[l.Top] }

// Path yields the edges that l covers: upwards from U, then upwards from V.
func (t *Tree) Path(l Link) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for _, end := range [2]Node{l.U, l.V} {
			for v := end; v != l.Top; v = t.Parent[v] {
				if !yield(v) {
					return
				}
			}
		}
	}
}

// AddPath notes amount on the path of l, so that [SumUp] gives each edge its total.
func AddPath[T Number](x []T, l Link, amount T) {
	x[l.U] += amount
	x[l.V] += amount
	x[l.Top] -= 2 * amount
}

// Cost returns the total cost of the links.
func (in *Instance) Cost(links []LinkID) int64 {
	var total int64
	for _, id := range links {
		total += in.Links[id].Cost
	}
	return total
}

// Dearest returns the highest cost of the links, or 0 if there are none.
func Dearest(links []Link) (cost int64) {
	for i := range links {
		cost = max(cost, links[i].Cost)
	}
	return cost
}

// Coverage returns how many of the links cover each edge.
func (in *Instance) Coverage(links []LinkID) []int32 {
	count := make([]int32, in.Len())
	for _, id := range links {
		AddPath(count, in.Links[id], 1)
	}
	SumUp(in.Tree, count)
	return count
}

// CoverageOfAll is [Instance.Coverage] by all the links.
func (in *Instance) CoverageOfAll() []int32 {
	count, tops := make([]int32, in.Len()), make([]int32, in.Len())
	parallel.Do(len(in.Links), func() {
		for i := range in.Links {
			count[in.Links[i].V]++
		}
	}, func() {
		for i := range in.Links {
			tops[in.Links[i].U]++
			tops[in.Links[i].Top] -= 2
		}
	})
	for v := range count {
		count[v] += tops[v]
	}
	SumUp(in.Tree, count)
	return count
}

// Uncovered returns an edge that none of the links covers, or None.
func (in *Instance) Uncovered(links []LinkID) Node {
	for v, count := range in.Coverage(links) {
		if v > 0 && count == 0 {
			return Node(v)
		}
	}
	return None
}

// All returns every link of the instance.
func (in *Instance) All() []LinkID {
	all := make([]LinkID, len(in.Links))
	for i := range all {
		all[i] = LinkID(i)
	}
	return all
}

// Sub is an instance made from a larger one, with the way back.
type Sub struct {
	*Instance
	Edges  []Node   // for each edge, the same edge in the larger instance; nil if they are all the same
	Origin []LinkID // for each link, the same link in the larger instance; nil if they are all the same
}

// Lift returns the links of the larger instance that these links stand for.
func (s *Sub) Lift(links []LinkID) []LinkID {
	lifted := make([]LinkID, len(links))
	for i, id := range links {
		lifted[i] = id
		if s.Origin != nil {
			lifted[i] = s.Origin[id]
		}
	}
	return lifted
}

// Restrict contracts the edges that keepEdge does not mark and drops the links
// that keepLink does not mark, or that become loops. A nil slice marks all.
// The order of edges and of links is kept. It takes linear time.
func (in *Instance) Restrict(keepEdge, keepLink []bool) *Sub {
	sub, image := in.contract(keepEdge)
	stays := func(id int) bool {
		return (keepLink == nil || keepLink[id]) && image[in.Links[id].U] != image[in.Links[id].V]
	}
	start := make([]int, parallel.Shares(len(in.Links))+1)
	parallel.Split(len(in.Links), len(start)-1, func(share, from, to int) {
		count := 0
		for id := from; id < to; id++ {
			if stays(id) {
				count++
			}
		}
		start[share+1] = count
	})
	for share := range len(start) - 1 {
		start[share+1] += start[share]
	}
	sub.Links, sub.Origin = make([]Link, start[len(start)-1]), make([]LinkID, start[len(start)-1])
	parallel.Split(len(in.Links), len(start)-1, func(share, from, to int) {
		for id, next := from, start[share]; id < to; id++ {
			if stays(id) {
				sub.Links[next], sub.Origin[next] = in.Links[id].movedTo(image), LinkID(id)
				next++
			}
		}
	})
	return sub
}

// ByLabel returns the instance as one made from the list that the labels of its links count in.
func (in *Instance) ByLabel() *Sub {
	origin := make([]LinkID, len(in.Links))
	for id := range in.Links {
		origin[id] = LinkID(in.Links[id].Label)
	}
	return &Sub{Instance: in, Origin: origin}
}

// Shrink is [Instance.Restrict] with a way back that still leads to the larger
// instance. If s has an Origin, its links are its own, and are overwritten.
func (s *Sub) Shrink(keepEdge, keepLink []bool) {
	if keepEdge == nil && keepLink == nil {
		return
	}
	if s.Origin == nil {
		*s = *s.Restrict(keepEdge, keepLink)
		return
	}
	smaller, image := s.contract(keepEdge)
	for i := 0; s.Edges != nil && i < len(smaller.Edges); i++ {
		smaller.Edges[i] = s.Edges[smaller.Edges[i]]
	}
	links, origin, kept := s.Links, s.Origin, make([][2]int, parallel.Shares(len(s.Links)))
	parallel.Split(len(links), len(kept), func(share, from, to int) {
		next := from
		for id := from; id < to; id++ {
			if keepLink != nil && !keepLink[id] {
				continue
			}
			l := links[id]
			if keepEdge != nil {
				l = l.movedTo(image)
			}
			if l.U != l.V {
				links[next], origin[next] = l, origin[id]
				next++
			}
		}
		kept[share] = [2]int{from, next}
	})
	smaller.Links, smaller.Origin = closeUp(links, kept), closeUp(origin, kept)
	*s = *smaller
}

// closeUp joins ascending ranges of a slice: in place, unless that would hold on to much unused memory.
func closeUp[T any](items []T, ranges [][2]int) []T {
	const worthFreeing = 1 << 16
	total := 0
	for _, r := range ranges {
		total += r[1] - r[0]
	}
	joined := items[:ranges[0][1]]
	if cap(items) > 2*total+worthFreeing {
		joined = append(make([]T, 0, total), joined...)
	}
	for _, r := range ranges[1:] {
		joined = append(joined, items[r[0]:r[1]]...)
	}
	return joined
}

func (l Link) movedTo(image []Node) Link {
	return Link{image[l.U], image[l.V], image[l.Top], l.Label, l.Cost}
}

// contract returns the tree of the marked edges, without links, and the node that each node becomes.
func (in *Instance) contract(keepEdge []bool) (sub *Sub, image []Node) {
	image, nodes := make([]Node, in.Len()), Node(1)
	for v := Node(1); v < in.Len(); v++ {
		image[v] = image[in.Parent[v]]
		if keepEdge == nil || keepEdge[v] {
			image[v] = nodes
			nodes++
		}
	}
	sub = &Sub{Instance: &Instance{Tree: in.Tree, Labels: in.Labels}, Edges: make([]Node, 1, nodes)}
	for v := Node(1); v < in.Len(); v++ {
		if keepEdge == nil || keepEdge[v] {
			sub.Edges = append(sub.Edges, v)
		}
	}
	if nodes < in.Len() {
		parent := make([]Node, nodes)
		parent[0] = None
		for v := Node(1); v < nodes; v++ {
			parent[v] = image[in.Parent[sub.Edges[v]]]
		}
		sub.Tree, sub.Labels = New(parent), in.LabelsOf(sub.Edges)
	}
	return sub, image
}

// LabelsOf returns the labels of these edges, or nil if the instance has none.
func (in *Instance) LabelsOf(edges []Node) []int32 {
	if in.Labels == nil {
		return nil
	}
	labels := make([]int32, len(edges))
	for i, edge := range edges {
		labels[i] = in.Labels[edge]
	}
	return labels
}

// Bare returns the instance of the edges that none of the links covers.
func (in *Instance) Bare(links []LinkID) *Sub {
	bare := make([]bool, in.Len())
	for v, count := range in.Coverage(links) {
		bare[v] = count == 0
	}
	return in.Restrict(bare, nil)
}

// Grain returns the greatest common divisor of the costs, at least 1. Every
// plan costs a multiple of it, so a bound may be rounded up to one.
func (in *Instance) Grain() int64 {
	var grain int64
	for i := 0; i < len(in.Links) && grain != 1; i++ {
		for rest := in.Links[i].Cost; rest != 0; {
			grain, rest = rest, grain%rest
		}
	}
	return max(grain, 1)
}

// HasEqualCosts reports whether all links cost the same.
func (in *Instance) HasEqualCosts() bool {
	return !slices.ContainsFunc(in.Links, func(l Link) bool { return l.Cost != in.Links[0].Cost })
}

// RoundUp returns the least multiple of grain that is at least value / scale, and at least 0.
func RoundUp(value, scale, grain int64) int64 {
	if value <= 0 {
		return 0
	}
	return ((value-1)/scale/grain + 1) * grain
}
