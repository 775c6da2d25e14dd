package engine

import (
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/check"
	"github.com/bridgeless/bridgeless/internal/goal"
	"github.com/bridgeless/bridgeless/internal/street"
)

const (
	// maxWayEnds is the most nodes and junctions between which all ways are listed, for one path.
	maxWayEnds = 1000
	// maxSearchedEnds is the most among which two or more paths get a search. Beyond it that takes long, and proves little.
	maxSearchedEnds = 40
)

// priceWholeRuns improves a result with Trenches whose runs have a price of their own.
//
// Pieces cannot bear that price at a junction: three that meet there would have to cost more
// than two pairs that pass. So this solves another relaxation, whose candidates are the cheapest ways
// between all ends, at their full price. It only overlooks that two of them may not share a stretch.
func (t *task) priceWholeRuns(ctx context.Context, r *Result) {
	ends := int(t.Trenches.Nodes()) + t.Streets.Junctions()
	asksForMore := t.Partial && t.K > 1 // since ways that share give more paths than the streets have
	if t.Trenches.PerLink == 0 || t.K*ends > maxWayEnds || asksForMore || t.Method == Fast || t.Certificate != nil ||
		ctx.Err() != nil || r.Gap() <= t.Gap {
		return
	}
	relaxed := check.Problem{Survey: t.InPiecesAgainstLinks().Survey, Candidates: candidate.NewList(cheapestWays(t.Trenches, t.K))}
	options := Options{Gap: t.Gap, Threads: t.Threads, Seed: t.Seed}
	if t.K > 1 && ends > maxSearchedEnds {
		options.Method = Fast
	}
	found, err := Solve(ctx, relaxed, options)
	if err != nil {
		return
	}
	r.Bound, r.Nodes, r.Iterations = max(r.Bound, found.Bound), r.Nodes+found.Nodes, r.Iterations+found.Iterations
	for _, runs := range [][]candidate.Run{t.layApart(found.Links), t.layTogether(found.Links)} {
		if links := t.Trenches.Links(runs); candidate.TotalCost(links) < r.Cost && t.meets(runs) {
			r.Runs, r.Links, r.Cost = runs, links, candidate.TotalCost(links)
		}
	}
}

// cheapestWays lists so many copies of the cheapest run between every two ends.
func cheapestWays(t *candidate.Trenches, copies int) (ways []candidate.Link) {
	search, ends := t.Streets.NewSearch(), t.Nodes()+int32(t.Streets.Junctions())
	for u := range ends {
		if t.Junction(u) == street.NoJunction {
			continue
		}
		costs := search.CostsFrom(t.Junction(u))
		for v := range u {
			if cost, reached := costs[t.Junction(v)]; reached {
				for range copies {
					ways = append(ways, candidate.Link{U: v, V: u, Cost: t.Cost(candidate.Run{U: v, V: u}) + cost, ID: int64(len(ways))})
				}
			}
		}
	}
	return ways
}

// layApart gives each link, the cheapest first, the cheapest way that the others leave. It returns nil if one has none.
func (t *task) layApart(links []candidate.Link) []candidate.Run {
	s := &splicer{nodes: t.Trenches.Nodes(), at: map[int32][]int{}}
	search, taken := t.Streets.NewSearch(), make([]bool, len(t.Streets.Stretches))
	for _, l := range goal.CheapestFirst(links) {
		stretches, found := search.Around(t.Trenches.Junction(l.U), t.Trenches.Junction(l.V), taken)
		if !found {
			return nil
		}
		for _, i := range stretches {
			taken[i] = true
		}
		s.add(candidate.Run{U: l.U, V: l.V, Stretches: stretches})
	}
	s.passPlainJunctions()
	return t.endAtNodes(s.kept())
}

// layTogether gives each link its cheapest way, and lets them branch where they would share a stretch.
func (t *task) layTogether(links []candidate.Link) []candidate.Run {
	search, none := t.Streets.NewSearch(), make([]bool, len(t.Streets.Stretches))
	ways := make([]candidate.Run, len(links))
	for i, l := range links {
		stretches, _ := search.Around(t.Trenches.Junction(l.U), t.Trenches.Junction(l.V), none)
		ways[i] = candidate.Run{U: l.U, V: l.V, Stretches: stretches}
	}
	var pieces []candidate.Link
	for _, id := range slices.Concat(t.Trenches.PiecesOf(ways)...) {
		pieces = append(pieces, candidate.Link{ID: id})
	}
	return t.joinPieces(pieces)
}
