package rewire

import (
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
)

// wideInstance is a k-wide instance, seen as principal subtrees (Definition 2).
type wideInstance struct {
	*tree.Instance
	unit       bool // every link costs 1
	asWritten  bool // draw and match as the paper does
	subtrees   []*subtree
	subtreeOf  []int32 // by node, the root apart
	crossLinks []tree.LinkID

	listed  bool            // the links are all shadows, and each R has its own λ
	crossAt [][]tree.LinkID // then, by node: the cross-links that end there
}

// subtree is the root, one of its children and all that is below that child.
type subtree struct {
	offset     tree.Node      // the node v is called v-offset in local, the root apart
	local      *tree.Instance // with the in-links only
	inLinks    []tree.LinkID  // the links of local, as the whole instance names them
	crossLinks []tree.LinkID  // those with an end here
	ends       []tree.Node    // where they end, ascending
}

// localSolution is the paper's R ∪ C(i, R): a cover of one principal subtree. Of
// the cross-links R it mostly holds only the ends here, and stands for every such R.
type localSolution struct {
	ends   []tree.Node // where real cross-links must end
	active []tree.Node // where each ends once shortened (Definition 10): an antichain
	cover  []shadow    // C(i, R)
	cost   int64       // of cover

	crossLinks []tree.LinkID // R, by end, in a listed instance
}

func newWideInstance(in *tree.Instance, unit bool) *wideInstance {
	w := &wideInstance{Instance: in, unit: unit, subtreeOf: make([]int32, in.Len())}
	for child := root + 1; child < in.Len(); child = in.End[child] {
		s, parents := &subtree{offset: child - 1}, []tree.Node{tree.None}
		for v := child; v < in.End[child]; v++ {
			w.subtreeOf[v] = int32(len(w.subtrees))
			parents = append(parents, s.inside(in.Parent[v]))
		}
		s.local = &tree.Instance{Tree: tree.New(parents)}
		w.subtrees = append(w.subtrees, s)
	}
	for id := range tree.LinkID(len(in.Links)) {
		w.assign(id)
	}
	for _, s := range w.subtrees {
		slices.Sort(s.ends)
		s.ends = slices.Compact(s.ends)
	}
	return w
}

func (w *wideInstance) assign(id tree.LinkID) {
	l := w.Links[id]
	if kindOf(l) != crossLink {
		s := w.subtrees[w.subtreeOf[max(l.U, l.V)]]
		s.inLinks, s.local.Links = append(s.inLinks, id), append(s.local.Links, renamed(l, s.inside))
		return
	}
	w.crossLinks = append(w.crossLinks, id)
	for _, end := range [2]tree.Node{l.U, l.V} {
		s := w.subtrees[w.subtreeOf[end]]
		s.crossLinks, s.ends = append(s.crossLinks, id), append(s.ends, end)
	}
}

// critical reports whether v is not the root and has a degree other than 2.
func (w *wideInstance) critical(v tree.Node) bool {
	return v != root && (w.IsLeaf(v) || w.End[v+1] < w.End[v])
}

func (s *subtree) inside(v tree.Node) tree.Node { return max(v-s.offset, root) }

func (s *subtree) outside(v tree.Node) tree.Node {
	if v == root {
		return root
	}
	return v + s.offset
}

func renamed(l tree.Link, name func(tree.Node) tree.Node) tree.Link {
	l.U, l.V, l.Top = name(l.U), name(l.V), name(l.Top)
	return l
}

// antichains lists the sets of ends, none above another, that in-links can complete
// to a cover. It returns nil if there are more than limit.
func (s *subtree) antichains(limit int) [][]tree.Node {
	t, covers := s.local.Tree, s.local.CoverageOfAll()
	below := make([][][]tree.Node, t.Len()) // the empty set, where it will do, comes first
	for v := t.Len() - 1; v > root; v-- {
		sets := below[v]
		if t.IsLeaf(v) {
			sets = [][]tree.Node{nil}
		}
		if len(sets[0]) == 0 {
			if _, isEnd := slices.BinarySearch(s.ends, s.outside(v)); isEnd {
				sets = append(sets, []tree.Node{s.outside(v)})
			}
			if covers[v] == 0 {
				sets = sets[1:]
			}
		}
		siblings := &below[t.Parent[v]]
		if len(sets)*max(len(*siblings), 1) > limit {
			return nil
		}
		*siblings = unions(sets, *siblings)
	}
	return below[root]
}

// unions returns the union of each set of a with each of b, or a if b is nil.
func unions(a, b [][]tree.Node) [][]tree.Node {
	if b == nil {
		return a
	}
	sets := make([][]tree.Node, 0, len(a)*len(b))
	for _, left := range a {
		for _, right := range b {
			sets = append(sets, slices.Concat(left, right))
		}
	}
	return sets
}

// complete returns the cheapest local solution that is given cross-links at ends.
func (s *subtree) complete(ctx context.Context, ends []tree.Node) (*localSolution, error) {
	solution, _, err := s.cheapest(ctx, nil, ends, make([]int64, len(ends)))
	return solution, err
}

// cheapest covers the subtree at the least price. The in-links have linkPrices, or
// their costs if that is nil, and a cross-link to ends[i] has endPrices[i]. The
// result is shadow-minimal, so by Lemma 9 it has at most k active vertices.
func (s *subtree) cheapest(
	ctx context.Context, linkPrices []int64, ends []tree.Node, endPrices []int64,
) (*localSolution, int64, error) {
	priced := &tree.Instance{Tree: s.local.Tree, Links: slices.Concat(s.local.Links, make([]tree.Link, len(ends)))}
	for i, price := range linkPrices {
		priced.Links[i].Cost = price
	}
	for i, end := range ends {
		priced.Links[len(s.inLinks)+i] = tree.Link{U: s.inside(end), V: root, Top: root, Cost: endPrices[i]}
	}
	chosen, err := cheapestCover(ctx, priced)
	if err != nil {
		return nil, 0, err
	}
	var links []shadow
	var stubs []tree.Node
	for _, id := range chosen {
		if int(id) < len(s.inLinks) {
			links = append(links, shadow{s.local.Links[id], s.inLinks[id]})
		} else {
			stubs = append(stubs, priced.Links[id].U)
		}
	}
	return s.shortened(links, stubs), priced.Cost(chosen), nil
}

// shortened makes a local solution of a cover that is given in the names of local.
func (s *subtree) shortened(links []shadow, ends []tree.Node) *localSolution {
	solution, stubs := &localSolution{}, slices.Clone(ends)
	shorten(s.local.Tree, links, stubs)
	for i, stub := range stubs {
		if stub != root {
			solution.ends = append(solution.ends, s.outside(ends[i]))
			solution.active = append(solution.active, s.outside(stub))
		}
	}
	for _, l := range links {
		if !l.empty() {
			solution.cover = append(solution.cover, shadow{renamed(l.Link, s.outside), l.of})
			solution.cost += l.Cost
		}
	}
	return solution
}
