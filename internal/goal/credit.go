package goal

import (
	"cmp"
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/graph"
)

// linkEnd is an end of one of some links, at a visit.
type linkEnd struct {
	visit, other, link int32 // other is the visit of its other end
}

// creditRisks adds the impact of each risk to the link that, built in order,
// rejoins its terminals. No link may join two components.
func (s *Survey) creditRisks(links []candidate.Link, removes []float64) {
	if len(s.HarmfulRisks()) == 0 {
		return
	}
	var ends []linkEnd
	for n, l := range links {
		u, v := s.Forest.Visit[l.U], s.Forest.Visit[l.V]
		ends = append(ends, linkEnd{u, v, int32(n)}, linkEnd{v, u, int32(n)})
	}
	slices.SortFunc(ends, func(a, b linkEnd) int { return cmp.Compare(a.visit, b.visit) })
	for _, o := range s.HarmfulRisks() {
		if n := s.rejoiner(o, links, ends); n != graph.None {
			removes[n] = Round(removes[n] + o.Impact)
		}
	}
}

// rejoiner returns the first link with which an outage is harmless, or None.
// It looks only at the links that leave a piece that is cut off.
func (s *Survey) rejoiner(o *Outage, links []candidate.Link, ends []linkEnd) int32 {
	var near []int32
	for _, r := range o.Ranges {
		if r.Piece == graph.None || !o.Pieces[r.Piece].CutOff {
			continue
		}
		at, _ := slices.BinarySearchFunc(ends, r.From, func(e linkEnd, visit int32) int { return cmp.Compare(e.visit, visit) })
		for ; at < len(ends) && ends[at].visit < r.To; at++ {
			if e := ends[at]; e.other < r.From || e.other >= r.To {
				near = append(near, e.link)
			}
		}
	}
	slices.Sort(near)
	joined, terminal, roots, apart := graph.NewUnion(len(o.Pieces)), make([]bool, len(o.Pieces)), map[int32]bool{}, 0
	for i, p := range o.Pieces {
		terminal[i] = p.Terminal != graph.None
		if terminal[i] && roots[p.Root] {
			apart++
		}
		roots[p.Root] = roots[p.Root] || terminal[i]
	}
	for _, n := range near {
		a, b := s.PieceOf(o, links[n].U), s.PieceOf(o, links[n].V)
		if a == graph.None || b == graph.None || joined.Find(a) == joined.Find(b) || s.Risks[o.Risk].Takes(links[n].ID) {
			continue
		}
		first, second := terminal[joined.Find(a)], terminal[joined.Find(b)]
		joined.Join(a, b)
		terminal[joined.Find(a)] = first || second
		if first && second {
			apart--
		}
		if apart == 0 {
			return n
		}
	}
	return graph.None
}

// removesCutNodes credits each cut node to the link that rejoins its terminals.
// No link may join two components.
func (s *Survey) removesCutNodes(links []candidate.Link) []float64 {
	merged, impact := s.Merged(), make([]float64, s.Nodes())
	for _, r := range s.CutNodes() {
		impact[r.Item] = r.Impact
	}
	blocks := graph.NewBlocks(graph.New(s.Nodes(), merged.Edges).Search(0), merged.Terminal)
	removes := make([]float64, len(links))
	for n, l := range links {
		blocks.Add(merged.Representative[l.U], merged.Representative[l.V], func(v int32) { removes[n] += impact[v] })
		removes[n] = Round(removes[n])
	}
	return removes
}
