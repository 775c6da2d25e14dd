package check

import (
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/goal"
	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/street"
)

// SharesStreet is the fault of a run that takes a stretch a second time.
const SharesStreet Kind = "takes a stretch of street that the plan has taken already, so the two would fail together"

// Runs is [Problem.Plan] for a problem with Trenches. It examines the runs themselves,
// and not their pieces: two runs may cross at a junction without meeting there.
func (p *Problem) Runs(runs []candidate.Run) (left []goal.Failure, err error) {
	if err := p.laid(runs); err != nil {
		return nil, err
	}
	links := p.Trenches.Links(runs)
	built := p.ForRuns(runs).With(links)
	left = built.Failures()
	if p.NodeFailures && len(left) == 0 { // this adds something only for two terminals
		built = p.withJunctions(p.againstLinks()).With(links)
		left = built.Failures()
	}
	for i, f := range left {
		left[i] = built.CutOffBelow(f, p.Trenches.Nodes())
	}
	if len(left) == 0 {
		return nil, nil
	}
	failure, unmet := built.Explain(left[0]), true
	if p.Partial {
		failure, unmet = p.shortOf(built, p.withJunctions(p.Goal).With(p.Trenches.Pieces()))
	}
	if unmet {
		return nil, &Fault{Kind: Unmet, Failure: built.CutOffBelow(failure, p.Trenches.Nodes())}
	}
	return left, nil
}

// laid checks that the runs follow the streets, take no stretch twice, and hold the required pieces.
func (p *Problem) laid(runs []candidate.Run) error {
	t := p.Trenches
	taken := make([]bool, len(t.Streets.Stretches))
	for i, r := range runs {
		end, isWalk := t.Streets.End(t.Junction(r.U), r.Stretches)
		if !isWalk || end != t.Junction(r.V) || end == street.NoJunction || r.U == r.V {
			return &Fault{Kind: NoCandidate, Link: i}
		}
		for _, stretch := range r.Stretches {
			if taken[stretch] {
				return &Fault{Kind: SharesStreet, Link: i}
			}
			taken[stretch] = true
		}
	}
	if len(t.Required) == 0 {
		return nil
	}
	held := map[int64]bool{}
	for _, id := range slices.Concat(t.PiecesOf(runs)...) {
		held[id] = true
	}
	for i, pieces := range t.PiecesOf(t.Required) {
		if slices.ContainsFunc(pieces, func(id int64) bool { return !held[id] }) {
			return &Fault{Kind: Missing, Link: i}
		}
	}
	return nil
}

func (p *Problem) withJunctions(g goal.Goal) *goal.Survey {
	return p.WithOptional(g, p.Streets.Junctions(), nil)
}

// againstLinks returns the goal without the failures of nodes and risks.
func (p *Problem) againstLinks() goal.Goal {
	g := p.Goal
	g.NodeFailures, g.Risks, g.Valves = false, nil, nil
	return g
}

// ForRuns returns the network with all junctions, in which a risk takes the run
// at a position if it takes one of its pieces.
func (p *Problem) ForRuns(runs []candidate.Run) *goal.Survey {
	g := p.Goal
	g.Risks = slices.Clone(g.Risks)
	var pieces [][]int64
	for i, risk := range g.Risks {
		if risk.Touches == nil {
			continue
		}
		if pieces == nil {
			pieces = p.Trenches.PiecesOf(runs)
		}
		g.Risks[i].Touches = func(run int64) bool { return slices.ContainsFunc(pieces[run], risk.Touches) }
	}
	return p.withJunctions(g)
}

// InPieces returns a problem with Trenches as one with listed candidates: their pieces,
// between optional nodes. The pieces of any plan of runs are a plan of it.
func (p *Problem) InPieces() Problem {
	pieces := p.Trenches.Pieces()
	switch {
	case p.NodeFailures && len(p.Failures()) > 0: // or else only a lone link between two terminals can be lacking
		ports, rings := p.spreadJunctions(pieces)
		return p.listing(p.WithOptional(p.Goal, ports, rings), pieces)
	case p.MindsRisks():
		return p.listing(p.withJunctions(p.listingRisks(pieces)), pieces)
	}
	return p.listing(p.withJunctions(p.againstLinks()), pieces)
}

// InPiecesAgainstLinks is the relaxation of [Problem.InPieces] in which only single links fail.
func (p *Problem) InPiecesAgainstLinks() Problem {
	g := p.WithoutRisks().Goal
	g.NodeFailures = false
	return p.listing(p.withJunctions(g), p.Trenches.Pieces())
}

// listingRisks returns the goal with each risk's pieces listed, since a test of their lines is slow to repeat.
func (p *Problem) listingRisks(pieces []candidate.Link) goal.Goal {
	g := p.Goal
	g.Risks = slices.Clone(g.Risks)
	for i, risk := range p.Risks {
		for j := 0; risk.Touches != nil && j < len(pieces); j++ {
			if risk.Touches(pieces[j].ID) {
				g.Risks[i].Candidates = append(g.Risks[i].Candidates, pieces[j].ID)
			}
		}
		g.Risks[i].Touches = nil
	}
	return g
}

func (p *Problem) listing(s *goal.Survey, pieces []candidate.Link) Problem {
	listed := Problem{Survey: s, Candidates: candidate.NewList(pieces)}
	ids := slices.Concat(p.Trenches.PiecesOf(p.Trenches.Required)...)
	for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
		piece, _ := listed.Candidates.Link(id)
		listed.Required = append(listed.Required, piece)
	}
	return listed
}

// spreadJunctions gives each piece a node of its own at each of its junctions, and
// joins those of one junction in a ring. The failure of such a port is that of its piece
// alone, which suits runs that pass the junction without meeting.
func (p *Problem) spreadJunctions(pieces []candidate.Link) (ports int, rings []graph.Edge) {
	nodes, at := p.Trenches.Nodes(), make([][]int32, p.Streets.Junctions())
	for i := range pieces {
		for _, end := range [2]*int32{&pieces[i].U, &pieces[i].V} {
			if junction := *end - nodes; junction >= 0 {
				*end = nodes + int32(ports)
				at[junction], ports = append(at[junction], *end), ports+1
			}
		}
	}
	for _, ring := range at {
		for i := 1; i < len(ring); i++ {
			rings = append(rings, graph.Edge{ring[i-1], ring[i]})
		}
		if len(ring) > 2 {
			rings = append(rings, graph.Edge{ring[len(ring)-1], ring[0]})
		}
	}
	return ports, rings
}
