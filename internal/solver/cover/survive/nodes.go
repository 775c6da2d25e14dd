package survive

import (
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/solver/cover"
)

// nodeRequirement is the requirement that the terminals be connected, and stay
// so when any one node fails. With K = 1 no node does.
//
// Each failure leaves a few pieces, which the links must connect: a scenario.
// Nodes are numbered as pieces visits them, so node and visit are the same.
type nodeRequirement struct {
	*graph.Remnants
	nodesFail bool
	fallible  []bool           // for each node
	full      *graph.Remnants  // with every candidate built; nil unless the goal is partial
	implied   *linkRequirement // if not nil, follows from this one and has stronger rows
	block     []int32          // for each node, the nearest at or above it that starts a block
}

// newNodeRequirement takes, for a partial goal, the network with all its
// candidates.
func newNodeRequirement(g Goal, full []graph.Edge) *nodeRequirement {
	n := len(g.Terminal)
	r := &nodeRequirement{
		Remnants: graph.NewRemnants(g.Edges, g.Terminal), nodesFail: g.NodeFailures, fallible: make([]bool, n),
		block: make([]int32, n),
	}
	for v := range r.Len() {
		r.fallible[v] = g.NodeFailures && !g.merged[v]
		switch {
		case r.Parent[v] == graph.None:
			r.block[v] = graph.None
		case r.StartsBlock(v):
			r.block[v] = v
		default:
			r.block[v] = r.block[r.Parent[v]]
		}
	}
	if g.Partial {
		r.full = graph.NewRemnants(full, g.Terminal)
	} else if g.NodeFailures && len(r.Roots) > 1 && count(g.Terminal) > 2 {
		// A lone link has two terminals on one side, and its end there would cut one off.
		r.implied = newLinkRequirement(g, nil)
	}
	return r
}

// incidence sorts links by the failures after which they join two pieces.
type incidence struct {
	links   []graph.Edge
	shares  []float64
	between []int32   // the links between components, which matter after any failure
	around  [][]int32 // for each node, the other links that get around it
	fails   []int32   // the failures that can do harm, None among them

	position []int32 // for each piece, its position in the scenario in hand
}

func (r *nodeRequirement) incidence(links []graph.Edge, shares []float64) *incidence {
	in := &incidence{links: links, shares: shares, around: make([][]int32, r.Len()), position: make([]int32, r.Len())}
	carries := make([]bool, r.Len())
	for i, link := range links {
		if r.Root[link[0]] != r.Root[link[1]] {
			in.between, carries[link[0]], carries[link[1]] = append(in.between, int32(i)), true, true
		} else {
			r.bypassed(link, func(v int32) { in.around[v] = append(in.around[v], int32(i)) })
		}
	}
	if len(r.Roots) > 1 {
		in.fails = append(in.fails, graph.None)
	}
	for v := range r.Len() {
		if r.fallible[v] && (carries[v] || r.Splits(v)) {
			in.fails = append(in.fails, v)
		}
	}
	return in
}

// bypassed calls yield with each node whose failure would part the ends of a
// link inside one component.
func (r *nodeRequirement) bypassed(link graph.Edge, yield func(v int32)) {
	for side, end := range link {
		other := link[1-side]
		for b := r.block[end]; b != graph.None && !r.Contains(b, other); b = r.block[r.Parent[b]] {
			// Both ends climb to a node that they hang on separately.
			if v := r.Parent[b]; r.fallible[v] && v != other && (side == 0 || r.Of(v, other) == r.Root[v]) {
				yield(v)
			}
		}
	}
}

// scenario returns the pieces that a failure leaves, and the links between them.
func (r *nodeRequirement) scenario(in *incidence, failed int32) *scenario {
	s := &scenario{failed: failed, pieces: r.All(failed)}
	s.group = make([]int32, len(s.pieces))
	leader := map[int32]int32{} // of the pieces that the candidates can connect
	for i, piece := range s.pieces {
		in.position[piece], s.group[i] = int32(i), graph.None
		if r.TerminalIn(failed, piece) == graph.None {
			continue
		}
		reach := r.reach(failed, piece)
		if _, known := leader[reach]; !known {
			leader[reach] = int32(i)
		}
		s.group[i] = leader[reach]
		s.need++
	}
	s.need -= len(leader)
	ids := in.between
	if failed != graph.None {
		ids = slices.Concat(ids, in.around[failed])
	}
	for _, id := range ids {
		if u, v := in.links[id][0], in.links[id][1]; u != failed && v != failed && in.shares[id] > 0 {
			s.links = append(s.links, graph.Edge{in.position[r.Of(failed, u)], in.position[r.Of(failed, v)]})
			s.shares, s.ids = append(s.shares, in.shares[id]), append(s.ids, id)
		}
	}
	return s
}

// reach returns a name that two nodes share if they must be connected after a failure.
func (r *nodeRequirement) reach(failed, v int32) int32 {
	if r.full == nil {
		return 0
	}
	return r.full.Piece(failed, v)
}

func (r *nodeRequirement) violated(ctx context.Context, links []graph.Edge, shares []float64) []*cover.Row {
	var rows []*cover.Row
	if r.implied != nil {
		// While these are violated, most scenarios would only repeat them.
		if rows = r.implied.violated(ctx, links, shares); len(rows) > 0 {
			return rows
		}
	}
	in := r.incidence(links, shares)
	var built *graph.Remnants // if not nil, only its cut nodes can do harm
	if len(r.Roots) > 1 && !slices.ContainsFunc(shares, func(share float64) bool { return share < 1 }) {
		built = r.built(in)
	}
	var degree []float64
	if r.implied != nil && r.implied.uniform {
		degree = r.implied.degrees(links, shares)
	}
	for _, failed := range in.fails {
		if ctx.Err() != nil {
			break
		}
		// Every cut has 2 by now, so p parts have p between them, less half of the failed node's degree.
		if degree != nil && (failed == graph.None || degree[failed] < 2+minViolation) {
			continue
		}
		if built != nil && failed != graph.None && !built.Splits(built.Visit[failed]) {
			continue
		}
		s := r.scenario(in, failed)
		s.violated(ctx, func(part []int32, need int) { rows = append(rows, r.row(s, part, need)) })
		if failed == graph.None && len(rows) > 0 {
			break
		}
	}
	return rows
}

// row returns the row that asks for links between these parts of the pieces.
func (r *nodeRequirement) row(s *scenario, part []int32, need int) *cover.Row {
	size := make([]int32, len(part))
	for i, piece := range s.pieces {
		r.Ranges(s.failed, piece, func(from, to int32) { size[part[i]] += to - from })
	}
	largest := int32(slices.Index(size, slices.Max(size)))
	var spans []cover.Span
	if s.failed != graph.None {
		spans = append(spans, cover.Span{From: s.failed, To: s.failed + 1, Part: cover.Failed})
	}
	for i, piece := range s.pieces {
		if part[i] != largest {
			r.Ranges(s.failed, piece, func(from, to int32) { spans = append(spans, cover.Span{From: from, To: to, Part: part[i] + 1}) })
		}
	}
	return cover.Partition(spans, int64(need)).After(s.failed)
}

// spare returns which links of a plan can go, having tried them in order. The network must be connected.
func (r *nodeRequirement) spare(ctx context.Context, plan []graph.Edge) []bool {
	in, spare := r.incidence(plan, slices.Repeat([]float64{1}, len(plan))), make([]bool, len(plan))
	for i := 0; i < len(plan) && ctx.Err() == nil; i++ {
		in.shares[i], spare[i] = 0, true
		r.bypassed(plan[i], func(v int32) { spare[i] = spare[i] && r.scenario(in, v).connected() })
		if !spare[i] {
			in.shares[i] = 1
		}
	}
	return spare
}

func (r *nodeRequirement) Met() bool {
	none := r.incidence(nil, nil)
	if len(r.Roots) > 1 {
		_, found := r.built(none).FindBreach(r.nodesFail, r.full) // here every node can fail
		return !found
	}
	return !slices.ContainsFunc(none.fails, func(v int32) bool { return r.scenario(none, v).need > 0 })
}

// built returns the pieces of the network with the links that have any share.
func (r *nodeRequirement) built(in *incidence) *graph.Remnants {
	edges := slices.Clone(r.Graph.Edges)
	for i, link := range in.links {
		if in.shares[i] > 0 {
			edges = append(edges, link)
		}
	}
	terminal := make([]bool, r.Len())
	for v := range terminal {
		terminal[v] = r.Terminals[v+1] > r.Terminals[v]
	}
	return graph.NewRemnants(edges, terminal)
}

// blockClasses merges the nodes of each block that are not cut nodes. In a
// connected network their failure does no harm, and no other failure parts them.
func blockClasses(g Goal) []int32 {
	p := graph.NewRemnants(g.Edges, g.Terminal)
	class := make([]int32, p.Len())
	block, member := make([]int32, p.Len()), slices.Repeat([]int32{graph.None}, len(class))
	for i, v := range p.Node {
		switch class[v] = v; {
		case len(p.Roots) > 1:
			continue
		case i == 0:
			block[i] = min(1, p.Len()-1) // that of its first child
		case p.StartsBlock(int32(i)):
			block[i] = int32(i)
		default:
			block[i] = block[p.Parent[i]]
		}
		if b := block[i]; !p.Splits(int32(i)) {
			if member[b] == graph.None {
				member[b] = v
			}
			class[v] = member[b]
		}
	}
	return class
}
