package goal

import (
	"cmp"
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
)

// Joining splits links into those that join two components which the links
// before them do not, and the rest. It keeps their order.
func (s *Survey) Joining(links []candidate.Link) (joins, rest []candidate.Link) {
	if len(s.Forest.Roots) == 1 {
		return nil, links
	}
	component, joined := s.Forest.Components(), graph.NewUnion(len(s.Forest.Roots))
	for _, l := range links {
		if joined.Join(component[l.U], component[l.V]) {
			joins = append(joins, l)
		} else {
			rest = append(rest, l)
		}
	}
	return joins, rest
}

// CheapestFirst returns a sorted copy of some links.
func CheapestFirst(links []candidate.Link) []candidate.Link {
	const halfBits = 32
	keys, sorted := make([]uint64, len(links)), make([]candidate.Link, len(links))
	for i, l := range links {
		if uint64(l.Cost)>>halfBits != 0 { // too dear to share a word with its position, which sorts several times faster
			copy(sorted, links)
			slices.SortStableFunc(sorted, func(a, b candidate.Link) int { return cmp.Compare(a.Cost, b.Cost) })
			return sorted
		}
		keys[i] = uint64(l.Cost)<<halfBits | uint64(i)
	}
	slices.Sort(keys)
	for i, key := range keys {
		sorted[i] = links[uint32(key)]
	}
	return sorted
}

// Order puts links in a good order to build them: those that join components,
// then those that remove the most impact for their cost, and then the rest,
// cheapest first. It also returns what [Survey.Removes] gives for that order.
func (s *Survey) Order(links []candidate.Link) (ordered []candidate.Link, removes []float64) {
	ordered, rest := s.Joining(CheapestFirst(links))
	joined := s.With(slices.Clip(ordered))
	exact := !s.NodeFailures && len(joined.HarmfulRisks()) == 0
	r, impacts := joined.exposed(rest, exact)
	removes, placed := make([]float64, len(links)), make([]bool, len(rest))
	r.BuyAll(impacts, func(i int, removed float64) {
		removes[len(ordered)] = Round(removed)
		ordered, placed[r.Links[i].Label] = append(ordered, rest[r.Links[i].Label]), true
	})
	for i, l := range rest {
		if !placed[i] {
			ordered = append(ordered, l)
		}
	}
	if !exact {
		removes = s.Removes(ordered)
	}
	return ordered, removes
}

// Removes returns the impact that each link removes once those before it are
// built: that of the risks, and of cut nodes or bridges as the goal is that
// nodes or links fail. Impacts are those of the network with its components joined, and the
// links that join them remove none. No two links may have the same ID.
func (s *Survey) Removes(links []candidate.Link) []float64 {
	joins, rest := s.Joining(links)
	joined, ofRest := s.With(joins), make([]float64, len(rest))
	if s.NodeFailures {
		ofRest = joined.removesCutNodes(rest)
	} else {
		r, impacts := joined.exposed(rest, true)
		exposure := tree.NewExposure(r.Tree, impacts)
		for _, l := range r.Links {
			ofRest[l.Label] = Round(exposure.Cover(l))
		}
	}
	joined.creditRisks(rest, ofRest)
	removes := make([]float64, len(links))
	for i, l := range links {
		if len(rest) > 0 && l == rest[0] {
			removes[i], rest, ofRest = ofRest[0], rest[1:], ofRest[1:]
		}
	}
	return removes
}

// Removable returns the impact that there is to remove once these links have
// joined what components they can.
func (s *Survey) Removable(links []candidate.Link) float64 {
	joins, _ := s.Joining(links)
	joined := s.With(joins)
	_, impacts := joined.Impacts()
	if s.NodeFailures {
		impacts = nil
		for _, r := range joined.CutNodes() {
			impacts = append(impacts, r.Impact)
		}
	}
	for _, o := range joined.HarmfulRisks() {
		impacts = append(impacts, o.Impact)
	}
	return Sum(impacts)
}

// exposed returns a tree, and for each edge the impact that links can remove:
// exactly that of the bridges, or else a guide to that of all failures.
func (s *Survey) exposed(links []candidate.Link, bridgesOnly bool) (*Reduction, []float64) {
	visits, impacts := s.Impacts()
	if !bridgesOnly {
		visits, impacts = nil, nil
		for i, impact := range s.spreadImpacts() {
			if impact > 0 {
				visits, impacts = append(visits, int32(i)), append(impacts, impact)
			}
		}
	}
	return s.Reduce(visits, links), slices.Insert(impacts, 0, 0)
}

// spreadImpacts spreads the impact of each failure over the edges of the forest
// above the pieces that it leaves, by the visit below each. That is only a guide:
// a link that ends at a failed node covers such an edge in vain.
func (s *Survey) spreadImpacts() []float64 {
	spread := make([]float64, s.Nodes())
	for _, o := range s.Outages() {
		var tops []int32
		next := int32(0) // pieces are numbered as the ranges meet them
		for _, r := range o.Ranges {
			if r.Piece == next && s.Forest.Parent[r.From] != graph.None {
				tops = append(tops, r.From)
			}
			next = max(next, r.Piece+1)
		}
		for _, i := range tops {
			spread[i] += o.Impact / float64(len(tops))
		}
	}
	return spread
}
