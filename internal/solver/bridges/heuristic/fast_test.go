package heuristic

import (
	"testing"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
)

// Each shake allocates, so that counts them.
func TestALongPathWithFewLinksIsShakenSeldom(t *testing.T) {
	const links, step = 100, 500
	parent := make([]tree.Node, links*step+1)
	for v := range parent {
		parent[v] = tree.Node(v - 1)
	}
	in := &tree.Instance{Tree: tree.New(parent)}
	for i := range tree.Node(links) {
		in.Links = append(in.Links, in.NewLink(i*step, (i+1)*step, 1, int32(i)))
	}
	if allocations := testing.AllocsPerRun(1, func() { Shake(in, in.All()) }); allocations > 500 {
		t.Errorf("%v allocations", allocations)
	}
}
