package goal

import (
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph"
)

// Risk is a set of links and nodes that fail together: a group, an area or a valve segment.
type Risk struct {
	Name         string // distinct, and "" for a segment
	Links, Nodes []int32

	// The candidates that fail with them once built: by ID, ascending, and by a test that may be nil.
	Candidates []int64
	Touches    func(id int64) bool

	Segment bool
	Valves  []Valve // of a segment: those that shut it off
}

// Takes reports whether a candidate fails with the risk.
func (r *Risk) Takes(id int64) bool {
	_, listed := slices.BinarySearch(r.Candidates, id)
	return listed || r.Touches != nil && r.Touches(id)
}

// TakesAny reports whether any candidate may fail with the risk.
func (r *Risk) TakesAny() bool { return len(r.Candidates) > 0 || r.Touches != nil }

// Valve can shut a link off from one of its nodes.
type Valve struct {
	Link, Node int32
}

// segmented returns the goal in which a link's failure takes out its whole
// segment: all that can be reached from it without passing a valve. The risks
// grow to whole segments, and the segments that can fail follow them as further
// risks. No link then fails by itself. It takes linear time.
func (g *Goal) segmented(nodes int, links []graph.Edge) Goal {
	s, valved := newSegments(nodes, links, g.Valves), *g
	valved.Risks, valved.Safe = nil, slices.Repeat([]bool{true}, len(links))
	for _, risk := range g.Risks {
		valved.Risks = append(valved.Risks, s.widen(risk))
	}
	for _, segment := range s.risks {
		if slices.ContainsFunc(segment.Links, func(link int32) bool { return !g.IsSafe(link) }) {
			valved.Risks = append(valved.Risks, segment)
		}
	}
	return valved
}

// segments is a network divided by its valves.
type segments struct {
	risks          []Risk
	ofLink, ofNode []int32
}

func newSegments(nodes int, links []graph.Edge, valves []Valve) *segments {
	shut := make(map[Valve]bool, len(valves))
	for _, valve := range valves {
		shut[valve] = true
	}
	offset, joined := int32(len(links)), graph.NewUnion(len(links)+nodes) // the links, and then the nodes
	for link, ends := range links {
		for _, v := range ends {
			if !shut[Valve{int32(link), v}] {
				joined.Join(int32(link), offset+v)
			}
		}
	}
	s, number, of := &segments{}, slices.Repeat([]int32{graph.None}, len(joined)), make([]int32, len(joined))
	for item := range int32(len(joined)) {
		leader := joined.Find(item)
		if number[leader] == graph.None {
			number[leader], s.risks = int32(len(s.risks)), append(s.risks, Risk{Segment: true})
		}
		of[item] = number[leader]
		if segment := &s.risks[of[item]]; item < offset {
			segment.Links = append(segment.Links, item)
		} else {
			segment.Nodes = append(segment.Nodes, item-offset)
		}
	}
	s.ofLink, s.ofNode = of[:offset], of[offset:]
	for _, valve := range valves {
		if a, b := s.ofLink[valve.Link], s.ofNode[valve.Node]; a != b && shut[valve] {
			s.risks[a].Valves, s.risks[b].Valves = append(s.risks[a].Valves, valve), append(s.risks[b].Valves, valve)
		}
		delete(shut, valve) // a repeat counts once
	}
	return s
}

// widen returns a risk that takes out the whole segment of each of its links and nodes.
func (s *segments) widen(risk Risk) Risk {
	var hit []int32
	for _, link := range risk.Links {
		hit = append(hit, s.ofLink[link])
	}
	for _, v := range risk.Nodes {
		hit = append(hit, s.ofNode[v])
	}
	slices.Sort(hit)
	risk.Links, risk.Nodes = nil, nil
	for _, segment := range slices.Compact(hit) {
		risk.Links = append(risk.Links, s.risks[segment].Links...)
		risk.Nodes = append(risk.Nodes, s.risks[segment].Nodes...)
	}
	return risk
}

// WithoutRisks returns the survey under a goal without risks, which every plan for this one meets.
func (s *Survey) WithoutRisks() *Survey {
	g := s.Goal
	g.Risks, g.Valves, g.Safe = nil, nil, slices.Clone(g.Safe)
	if len(s.Valves) > 0 && s.K == 2 && !s.Partial {
		s.bridgesOfSegments(func(link int32) { g.Safe[link] = false })
	}
	relaxed := survey(s.Nodes(), s.Forest.Graph.Edges, g)
	relaxed.Plain, relaxed.Built = s.Plain, s.Built
	return relaxed
}

// bridgesOfSegments yields the bridges whose failure a plan withstands if it withstands that of a segment which
// takes them out. The terminals outside the segment then stay together. So it is enough that each side of
// the bridge with a terminal in the segment has one outside it too.
func (s *Survey) bridgesOfSegments(yield func(link int32)) {
	f, isTerminal := s.Forest, marks(s.Nodes(), s.Terminals())
	sizes, terminals := f.Weigh(nil), s.terminals
	if terminals == nil {
		terminals = sizes
	}
	for _, segment := range s.Risks {
		if !segment.Segment {
			continue
		}
		var own []int32 // the visits of its terminals
		edges := slices.Clone(segment.Links)
		for _, v := range segment.Nodes {
			if isTerminal[v] || s.terminals == nil {
				own = append(own, f.Visit[v])
			}
			for _, arc := range f.Graph.Arcs(v) {
				edges = append(edges, arc.Edge)
			}
		}
		slices.Sort(own)
		for _, edge := range edges {
			i := max(f.Visit[f.Graph.Edges[edge][0]], f.Visit[f.Graph.Edges[edge][1]])
			from, _ := slices.BinarySearch(own, i)
			to, _ := slices.BinarySearch(own, i+int32(sizes.Below(i)))
			below, above := float64(to-from), float64(len(own)-to+from)
			if s.IsSafe(edge) && s.IsBridge(edge) && (below == 0 || terminals.Below(i) > below) && (above == 0 || terminals.Above(i) > above) {
				yield(edge)
			}
		}
	}
}
