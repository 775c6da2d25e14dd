package allpairs

import (
	"context"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/oddcut"
)

// ScanBelow hands over every pair up to some cost whose reduced cost is below limit,
// for a caller with an LP of its own. Of the duals it reads only Scale and Multiples.
// It reports whether it got to the end before ctx ended or take returned false.
func ScanBelow(
	ctx context.Context, t *tree.Tree, sources []candidate.Source, duals *oddcut.Duals, limit, maxCost int64,
	take func(pair candidate.Link, reduced int64) bool,
) (complete bool) {
	return newShortlist(t, sources).scan(ctx, pricesOf(t, duals), limit, maxCost, func(o offer) bool { return take(o.Link, o.reduced) })
}
