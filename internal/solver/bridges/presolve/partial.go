package presolve

import (
	"context"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
)

// This file has what also holds for plans that may leave edges uncovered.

// DropDominated returns the instance, with the same tree, without links that others replace at no more cost.
func DropDominated(ctx context.Context, in *tree.Instance) *tree.Instance {
	r := &tree.Sub{Instance: in}
	r.Shrink(nil, dropOverpriced(ctx, r.Instance, nil))
	if ctx.Err() == nil {
		r.Shrink(nil, dropContained(ctx, r.Instance, nil))
	}
	return r.Instance
}

// SharedPaths returns a function that gives, for an edge, the path that all its
// covers have in common. Every edge must have a cover.
func SharedPaths(in *tree.Instance) func(edge tree.Node) tree.Link {
	shared := &sharedPaths{tree: in.Tree}
	shared.paintByTop(in)
	shared.paintByEnd(in)
	return shared.pathThrough
}
