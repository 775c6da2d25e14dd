package tree

import (
	"slices"

	"github.com/bridgeless/bridgeless/internal/parallel"
)

// LinkEnd is a link as seen from one of its ends.
type LinkEnd struct {
	Link       LinkID
	Other, Top Node
}

// Incidence lists link ends by node. Since subtrees are ranges of nodes, the
// ends inside a subtree are one range too, and no path is ever stored.
type Incidence struct {
	tree  *Tree
	start []int32
	ends  []LinkEnd
	skip  []int32 // the next end whose Top has a lower number; built by the first Covering
}

// NewIncidence indexes the links of in, in linear time.
func NewIncidence(in *Instance) *Incidence {
	x := &Incidence{tree: in.Tree, start: make([]int32, in.Len()+2), ends: make([]LinkEnd, 2*len(in.Links))}
	for i := range in.Links {
		x.start[in.Links[i].U+2]++
		x.start[in.Links[i].V+2]++
	}
	for v := 2; v < len(x.start); v++ {
		x.start[v] += x.start[v-1]
	}
	// Each share of the ends is that of a range of nodes, so no two write to one place.
	next := x.start[1:]
	first := make([]Node, parallel.Shares(len(in.Links))+1)
	for share := range first {
		v, _ := slices.BinarySearch(next, int32(len(x.ends)*share/(len(first)-1)))
		first[share] = Node(v)
	}
	parallel.Split(len(in.Links), len(first)-1, func(share, _, _ int) {
		from, to := first[share], first[share+1]
		for i := range in.Links {
			l := &in.Links[i]
			if from <= l.U && l.U < to {
				x.ends[next[l.U]] = LinkEnd{LinkID(i), l.V, l.Top}
				next[l.U]++
			}
			if from <= l.V && l.V < to {
				x.ends[next[l.V]] = LinkEnd{LinkID(i), l.U, l.Top}
				next[l.V]++
			}
		}
	})
	return x
}

// At returns the ends at v, in the order of their links.
func (x *Incidence) At(v Node) []LinkEnd { return x.ends[x.start[v]:x.start[v+1]] }

// Below returns the ends in the subtree of v, by node.
func (x *Incidence) Below(v Node) []LinkEnd { return x.ends[x.start[v]:x.start[x.tree.End[v]]] }

// Covering appends the links that cover edge: those with an end below it and
// their top above it. It is not safe for concurrent use.
func (x *Incidence) Covering(edge Node, links []LinkID) []LinkID {
	if x.skip == nil {
		x.skip = make([]int32, len(x.ends))
		for i := int32(len(x.ends)) - 1; i >= 0; i-- {
			next := i + 1
			for int(next) < len(x.ends) && x.ends[next].Top >= x.ends[i].Top {
				next = x.skip[next]
			}
			x.skip[i] = next
		}
	}
	for i, end := x.start[edge], x.start[x.tree.End[edge]]; i < end; {
		if x.ends[i].Top < edge {
			links = append(links, x.ends[i].Link)
			i++
		} else {
			i = x.skip[i]
		}
	}
	return links
}
