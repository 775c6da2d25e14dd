package survive

import (
	"context"

	"github.com/bridgeless/bridgeless/internal/graph/flow"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
)

// IsTree reports whether the model raises an odd connectivity by one, for all
// nodes. The cuts to cross are then the edges of a tree (Cheriyan, Jordán and Ravi).
func (m *Model) IsTree() bool {
	r, links := m.requirement.(*linkRequirement)
	if !links || !r.uniform || r.k%2 == 1 {
		return false
	}
	_, parted := flow.New(m.Nodes(), m.goal.Edges, nil).Parted(context.Background(), r.levels[0].Group, float64(r.k-1))
	return !parted
}

// Tree returns one tree augmentation instance for some models for which IsTree
// holds and whose candidates are lists. Their trees share the root. A link's Label
// is its position in ids.
func Tree(models []*Model) (in *tree.Instance, ids []int64) {
	var edges [][2]tree.Node
	var links []tree.Link
	for _, m := range models {
		own, place := flow.New(m.Nodes(), m.goal.Edges, nil).CutTree(m.goal.K - 1)
		offset := tree.Node(len(edges))
		shifted := func(v int32) tree.Node { return tree.Node(v) + offset*tree.Node(min(v, 1)) }
		for _, e := range own {
			edges = append(edges, [2]tree.Node{shifted(e[0]), shifted(e[1])})
		}
		for _, c := range m.source.Backbone(m.goal.K) {
			link := tree.Link{U: shifted(place[c.U]), V: shifted(place[c.V]), Cost: c.Cost}
			ids, links = append(ids, c.ID), append(links, link)
		}
	}
	t, renamed := tree.FromEdges(edges, 0)
	for i, l := range links {
		links[i] = t.NewLink(renamed[l.U], renamed[l.V], l.Cost, int32(i))
	}
	return &tree.Instance{Tree: t, Links: links}, ids
}
