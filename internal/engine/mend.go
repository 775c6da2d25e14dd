package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/check"
	"github.com/bridgeless/bridgeless/internal/goal"
	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/solver/steiner"
	"github.com/bridgeless/bridgeless/internal/solver/steiner/weighted"
)

// mender makes a plan of pieces withstand the failures of nodes and risks, one Steiner tree for
// each. Among the many optional nodes of streets that gives far better plans than package cover has early on.
type mender struct {
	task   *task
	pieces check.Problem
}

// mend returns a plan that meets the goal, from one that need not. If there is none or the context
// ends first, it returns false and how far it got.
//
// Unless the method is fast, it then takes out each run in turn and mends the rest, while that pays.
func (m mender) mend(ctx context.Context, start []candidate.Link) (plan []candidate.Link, found bool) {
	if plan, found = m.complete(ctx, slices.Clone(start), nil); !found {
		return plan, false
	}
	plan = m.prune(ctx, plan)
	for improved := m.task.Method != Fast; improved && ctx.Err() == nil; {
		improved = false
		for _, run := range m.runs(plan) {
			next, found := m.complete(ctx, without(plan, run), run)
			if found {
				next = m.prune(ctx, next)
			}
			if found && candidate.TotalCost(next) < candidate.TotalCost(plan) {
				plan, improved = next, true
			}
		}
	}
	return plan, true
}

// complete mends the worst failure until none is left, and takes none of the banned pieces.
func (m mender) complete(ctx context.Context, plan, banned []candidate.Link) (completed []candidate.Link, found bool) {
	offers, _ := m.pieces.Candidates.All(MaxListed)
	for ctx.Err() == nil {
		built := m.pieces.With(plan)
		failures := built.Failures()
		if len(failures) == 0 {
			return plan, true
		}
		p := remnantOf(built, failures[0], without(offers, slices.Concat(plan, banned)))
		if !p.IsConnected() {
			break
		}
		tree, _ := steiner.Solve(ctx, p, steiner.Options{Options: weighted.Options{Fast: true}})
		if len(tree) == 0 {
			break
		}
		for _, l := range tree {
			piece, _ := m.pieces.Candidates.Link(l.ID)
			plan = append(slices.Clip(plan), piece)
		}
	}
	return plan, false
}

// remnantOf returns the problem of joining the terminals that a failure leaves, with the offers that it spares.
func remnantOf(built *goal.Survey, f goal.Failure, offers []candidate.Link) steiner.Problem {
	whole, failed := built.Merged(), make([]bool, built.Nodes())
	if f.Risk == 0 && len(f.Nodes) > 0 && slices.Contains(built.Sources, f.Nodes[0]) {
		f.Nodes = built.Sources
	}
	for _, v := range f.Nodes {
		failed[v], whole.Terminal[v] = true, false
	}
	for _, v := range built.Sources {
		whole.Terminal[built.Sources[0]] = whole.Terminal[built.Sources[0]] || !failed[v]
	}
	p := steiner.Problem{Terminal: whole.Terminal, K: 1}
	for edge, ends := range built.Forest.Graph.Edges {
		if !failed[ends[0]] && !failed[ends[1]] && !slices.Contains(f.Links, built.Link(int32(edge))) {
			p.Existing = append(p.Existing, graph.Edge{whole.Representative[ends[0]], whole.Representative[ends[1]]})
		}
	}
	for _, l := range offers {
		if !failed[l.U] && !failed[l.V] && (f.Risk == 0 || !built.Risks[f.Risk-1].Takes(l.ID)) {
			l.U, l.V = whole.Representative[l.U], whole.Representative[l.V]
			p.Candidates = append(p.Candidates, l)
		}
	}
	return p
}

// prune drops the runs that a plan can do without.
func (m mender) prune(ctx context.Context, plan []candidate.Link) []candidate.Link {
	for _, run := range m.runs(plan) {
		if rest := without(plan, run); ctx.Err() == nil && m.pieces.Meets(rest) {
			plan = rest
		}
	}
	return plan
}

// runs groups the pieces that are not required by the run that they lie on, the dearest first.
func (m mender) runs(plan []candidate.Link) (runs [][]candidate.Link) {
	trenches, at := m.task.Trenches, map[int32][]int32{}
	plan = without(plan, m.pieces.Required)
	for i, l := range plan {
		piece := trenches.Piece(l.ID)
		at[piece.U], at[piece.V] = append(at[piece.U], int32(i)), append(at[piece.V], int32(i))
	}
	joined, byLeader := graph.NewUnion(len(plan)), make([][]candidate.Link, len(plan))
	for end, pieces := range at {
		if end >= trenches.Nodes() && len(pieces) == 2 {
			joined.Join(pieces[0], pieces[1])
		}
	}
	for i, l := range plan {
		byLeader[joined.Find(int32(i))] = append(byLeader[joined.Find(int32(i))], l)
	}
	runs = slices.DeleteFunc(byLeader, func(run []candidate.Link) bool { return run == nil })
	slices.SortFunc(runs, func(a, b []candidate.Link) int {
		return cmp.Or(cmp.Compare(candidate.TotalCost(b), candidate.TotalCost(a)), cmp.Compare(a[0].ID, b[0].ID))
	})
	return runs
}

// without returns a copy of some links, less those with the IDs of some others.
func without(links, gone []candidate.Link) []candidate.Link {
	isGone := make(map[int64]bool, len(gone))
	for _, l := range gone {
		isGone[l.ID] = true
	}
	return slices.DeleteFunc(slices.Clone(links), func(l candidate.Link) bool { return isGone[l.ID] })
}
