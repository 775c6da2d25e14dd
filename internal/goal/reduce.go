package goal

import (
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
)

// Reduction is a network shrunk to a tree whose edges are some of its bridges.
// The trees of separate components share their root.
//
// The Label of a link is its position in the list of candidates, and that of
// an edge is its position in the network.
type Reduction struct {
	*tree.Instance
	Piece  []tree.Node // for each node of the network, its node in the tree
	Visits []int32     // the edge v is the bridge above Visits[v-1]
}

// Reduce contracts every link but those above these ascending visits. It leaves
// out the candidates that cover none, or that join two components which must
// stay apart. The search met the pieces in preorder, so they need no renumbering.
func (s *Survey) Reduce(visits []int32, candidates []candidate.Link) *Reduction {
	r := s.contract(visits)
	if len(visits) == 0 || len(candidates) == 0 {
		return r
	}
	r.Links = make([]tree.Link, len(candidates))
	r.fill(r.Links, candidate.NewList(candidates), 0, s.Parts())
	r.Links = slices.DeleteFunc(r.Links, func(l tree.Link) bool { return l.U == l.V })
	r.SetTops(r.Links)
	return r
}

// ReduceSorted is [Survey.Reduce] with the links as [tree.Tree.SortLinks] leaves them.
func (s *Survey) ReduceSorted(visits []int32, candidates *candidate.List) *Reduction {
	r, part := s.contract(visits), s.Parts()
	r.Links = r.SortLinks(candidates.Len(), func(from int, batch []tree.Link) { r.fill(batch, candidates, from, part) })
	r.SetTops(r.Links)
	return r
}

// fill makes links, without tops, of the candidates from a position on. One that is left out becomes a loop.
func (r *Reduction) fill(links []tree.Link, candidates *candidate.List, from int, part []int32) {
	for i := range links {
		c := candidates.At(from + i)
		if part != nil && part[c.U] != part[c.V] {
			c.V = c.U
		}
		links[i] = tree.Link{U: tree.Node(c.U), V: tree.Node(c.V), Label: int32(from + i), Cost: c.Cost}
	}
	for i := range links { // a loop of its own, so that its misses in the cache overlap
		links[i].U, links[i].V = r.Piece[links[i].U], r.Piece[links[i].V]
	}
}

func (s *Survey) contract(visits []int32) *Reduction {
	f := s.Forest
	piece := make([]tree.Node, f.Len())
	parent := append(make([]tree.Node, 0, len(visits)+1), tree.None)
	labels := append(make([]int32, 0, len(visits)+1), graph.None)
	for i, node := range f.Node {
		if f.Parent[i] != graph.None {
			piece[node] = piece[f.Node[f.Parent[i]]]
		}
		if next := len(parent); next <= len(visits) && visits[next-1] == int32(i) {
			parent, labels = append(parent, piece[node]), append(labels, f.Via[i])
			piece[node] = tree.Node(next)
		}
	}
	return &Reduction{&tree.Instance{Tree: tree.New(parent), Labels: labels}, piece, visits}
}

// Image returns the node of the tree that holds a node of the network.
func (r *Reduction) Image(v int32) int32 { return int32(r.Piece[v]) }

// Members returns for each node of the tree the first node of the network that it holds.
func (r *Reduction) Members() []int32 {
	members := make([]int32, r.Len())
	for v := len(r.Piece) - 1; v >= 0; v-- {
		members[r.Piece[v]] = int32(v)
	}
	return members
}

// Coverable splits the visits by whether some link covers their bridge.
func (r *Reduction) Coverable() (covered, uncovered []int32) {
	count := r.CoverageOfAll()
	covered = make([]int32, 0, len(r.Visits))
	for n, i := range r.Visits {
		if count[n+1] > 0 {
			covered = append(covered, i)
		} else {
			uncovered = append(uncovered, i)
		}
	}
	return covered, uncovered
}

// Chosen returns the candidates that these links of r stand for.
func (r *Reduction) Chosen(links []tree.LinkID, candidates []candidate.Link) []candidate.Link {
	chosen := make([]candidate.Link, len(links))
	for i, id := range links {
		chosen[i] = candidates[r.Links[id].Label]
	}
	return chosen
}
