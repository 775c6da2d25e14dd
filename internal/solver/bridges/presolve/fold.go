package presolve

import (
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
)

// Folded is an instance with equal costs after Karp and Sipser's rule for matchings.
//
// Let the leaf v have just two links, to its sibling leaves a and b. If other
// links cover a or b, one more covers both v and the remaining leaf. If none does,
// both links are needed, and any other link at a or b can stand in for one of them.
// So v can go and a and b become one leaf, and the optimum falls by one link.
// A certificate has no such step.
type Folded struct {
	*tree.Sub
	Paid int64 // the optimum of the larger instance, less that of this one

	larger *tree.Instance
	folds  []fold
	// Each fold makes a class of leaves, numbered after the nodes, of two earlier ones.
	mergedInto []int32
}

// fold is a leaf that is gone: its two links, the leaves that they lead to, and the class of the first.
type fold struct {
	links [2]tree.LinkID
	ends  [2]tree.Node
	first int32
}

// Fold folds leaves in one pass. It returns nil if the costs differ, or fewer than so many can go.
func Fold(in *tree.Instance, fewest int) *Folded {
	if len(in.Links) == 0 || !in.HasEqualCosts() {
		return nil
	}
	f := &Folded{larger: in, mergedInto: slices.Repeat([]int32{-1}, int(in.Len()))}
	index, classes := tree.NewIncidence(in), tree.NewSets(in.Len())
	degree, class := make([]int, in.Len()), make([]int32, in.Len()) // by the leader of a class
	stays, merged := slices.Repeat([]bool{true}, int(in.Len())), make([]bool, in.Len())
	for v := range in.Len() {
		degree[v], class[v] = len(index.At(v)), int32(v)
	}
	for v := tree.Node(1); v < in.Len(); v++ {
		ends := index.At(v)
		isSibling := func(u tree.Node) bool { return in.IsLeaf(u) && in.Parent[u] == in.Parent[v] }
		if !in.IsLeaf(v) || merged[v] || len(ends) != 2 || !isSibling(ends[0].Other) || !isSibling(ends[1].Other) {
			continue
		}
		a, b := classes.Leader(ends[0].Other), classes.Leader(ends[1].Other)
		if a == b || degree[a]+degree[b] == 2 {
			continue
		}
		joint := int32(len(f.mergedInto))
		f.folds = append(f.folds, fold{[2]tree.LinkID{ends[0].Link, ends[1].Link}, [2]tree.Node{ends[0].Other, ends[1].Other}, class[a]})
		f.mergedInto[class[a]], f.mergedInto[class[b]] = joint, joint
		f.mergedInto = append(f.mergedInto, -1)
		classes.Join(a, b)
		degree[min(a, b)], class[min(a, b)] = degree[a]+degree[b]-2, joint
		stays[v], stays[max(a, b)], merged[a], merged[b] = false, false, true, true
	}
	if len(f.folds) < max(1, fewest) {
		return nil
	}
	f.Sub, f.Paid = f.build(classes, stays), int64(len(f.folds))*in.Links[0].Cost
	return f
}

// build moves the links of each class to its leader, and contracts the edges that do not stay.
func (f *Folded) build(classes tree.Sets, stays []bool) *tree.Sub {
	moved := &tree.Instance{Tree: f.larger.Tree, Links: slices.Clone(f.larger.Links), Labels: f.larger.Labels}
	for id := range moved.Links {
		l := &moved.Links[id]
		l.U, l.V = classes.Leader(l.U), classes.Leader(l.V)
		if l.U == l.V { // it covers its class, and nothing else
			l.V = l.Top
		}
	}
	keep := slices.Repeat([]bool{true}, len(moved.Links))
	for _, fold := range f.folds {
		keep[fold.links[0]], keep[fold.links[1]] = false, false
	}
	return moved.Restrict(stays, keep)
}

// Unfold completes a lifted cover of the folded instance, with a link for each fold.
func (f *Folded) Unfold(links []tree.LinkID) []tree.LinkID {
	covered := make([]bool, len(f.mergedInto)) // by class: one of its leaves is
	cover := func(leaf tree.Node) {
		for class := int32(leaf); class >= 0 && !covered[class]; class = f.mergedInto[class] {
			covered[class] = true
		}
	}
	for _, id := range links {
		cover(f.larger.Links[id].U)
		cover(f.larger.Links[id].V)
	}
	for _, fold := range slices.Backward(f.folds) {
		side := 0
		if covered[fold.first] {
			side = 1
		}
		links = append(links, fold.links[side])
		cover(fold.ends[side])
	}
	return links
}
