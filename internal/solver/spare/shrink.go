package spare

import (
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/graph/flow"
)

// shrinkClasses shrinks a part against the failures of links. It merges the nodes that
// k paths join, and then each idle node that only ends or passes on a way with its neighbour.
func (s *search) shrinkClasses(ctx context.Context, p part) part {
	class := flow.Together(ctx, p.edges, make([]int32, len(p.need)), s.k)
	if class == nil {
		return part{}
	}
	p = s.merged(p, class)
	f, isEnd := graph.New(len(p.need), p.edges).Search(0), p.ends()
	degree, all := make([]int, len(p.need)), make([]int32, len(p.need)) // all is the XOR of a node's edges
	for id, e := range p.edges {
		for _, v := range e {
			degree[v], all[v] = degree[v]+1, all[v]^int32(id)
		}
	}
	into := graph.NewUnion(len(p.need))
	for i, v := range slices.Backward(f.Node) {
		if f.Parent[i] == graph.None || isEnd[v] || degree[v] > 2 {
			continue
		}
		above, shared := f.Node[f.Parent[i]], 1
		if degree[v] == 2 {
			if other := p.edges[all[v]^f.Via[i]]; into.Find(other[0]) == above || into.Find(other[1]) == above {
				shared = 2
			}
		}
		if need := min(p.need[v], degree[v]); need <= shared {
			into[v], p.need[v], p.need[above] = above, 0, max(need, p.need[above])
			degree[above], all[above] = degree[above]+degree[v]-2*shared, all[above]^all[v]
		}
	}
	return s.merged(p.withoutIdleComponents(f, isEnd), leaders(into))
}

// shrinkBlocks shrinks a part against the failures of nodes. A block becomes a ring through its
// nodes that lead to a link, and one further terminal. A terminal that merely hangs on a node counts as that node.
func (s *search) shrinkBlocks(p part) part {
	f := graph.New(len(p.need), p.edges).Search(0)
	block := make([]int32, f.Len()) // for each visit, the first in the block of the edge above it
	for i := range f.Len() {
		if block[i] = i; f.Parent[i] != graph.None && !f.StartsBlock(i) {
			block[i] = block[f.Parent[i]]
		}
	}
	p.links = s.dropping(p.links, func(ends graph.Edge) bool {
		i, j := max(f.Visit[ends[0]], f.Visit[ends[1]]), min(f.Visit[ends[0]], f.Visit[ends[1]])
		return block[i] == block[j] || f.Parent[block[i]] == j
	})
	leads, rings := p.ends(), part{need: slices.Clone(p.need), links: p.links}
	type ring struct{ first, last, terminal int32 }
	open := slices.Repeat([]ring{{graph.None, graph.None, graph.None}}, len(block))
	extend := func(r *ring, v int32) {
		if r.first == graph.None {
			r.first = v
		} else {
			rings.edges = append(rings.edges, graph.Edge{r.last, v})
		}
		r.last = v
	}
	for i, v := range slices.Backward(f.Node) {
		r := &open[block[i]]
		if leads[v] {
			extend(r, v)
		} else if rings.need[v] > 0 {
			r.terminal = v
		}
		if !f.StartsBlock(int32(i)) {
			continue
		}
		top := f.Node[f.Parent[i]]
		if r.first == graph.None {
			if r.terminal != graph.None {
				rings.need[top] = s.k
			}
			continue
		}
		if r.terminal != graph.None {
			extend(r, r.terminal)
		}
		if leads[top] = true; r.first != r.last {
			extend(r, top)
		}
		rings.edges = append(rings.edges, graph.Edge{top, r.first})
	}
	return s.merged(rings, leaders(graph.NewUnion(len(block))))
}

// shortenChains shortens each chain of nodes that only pass on a way. Neighbours in it that are no terminals
// are as good as one. Three terminals already ask for a way round the whole chain, so more add nothing.
func (s *search) shortenChains(p part) part {
	const enough = 3
	nodes := len(p.need)
	degree, isEnd, chains := make([]int32, nodes), p.ends(), graph.NewUnion(nodes)
	for _, e := range p.edges {
		degree[e[0]]++
		degree[e[1]]++
	}
	var inner []graph.Edge
	for _, e := range p.edges {
		if degree[e[0]] <= 2 && degree[e[1]] <= 2 && !isEnd[e[0]] && !isEnd[e[1]] && chains.Join(e[0], e[1]) {
			inner = append(inner, e)
		}
	}
	if len(inner) < enough {
		return p
	}
	length, terminals, into := make([]int32, nodes), make([]int32, nodes), graph.NewUnion(nodes)
	for v, need := range p.need {
		chain := chains.Find(int32(v))
		if length[chain]++; need >= 2 {
			terminals[chain]++
		}
	}
	for _, e := range inner {
		chain := chains.Find(e[0])
		if terminals[chain] >= enough {
			p.need[e[0]], p.need[e[1]] = 2, 2
		}
		if terminals[chain] >= enough && length[chain] > enough || p.need[e[0]]+p.need[e[1]] == 0 {
			into.Join(e[0], e[1])
			length[chain]--
		}
	}
	return s.merged(p, leaders(into))
}

// withoutIdleComponents takes the edges from the components that no link ends in.
func (p part) withoutIdleComponents(f *graph.Forest, isEnd []bool) part {
	component, busy := f.Components(), make([]bool, len(f.Roots))
	for v, own := range component {
		busy[own] = busy[own] || isEnd[v]
	}
	p.edges = slices.DeleteFunc(p.edges, func(e graph.Edge) bool { return !busy[component[e[0]]] })
	return p
}

// merged moves each node to its leader, and numbers anew the nodes that still have an edge or a link.
// The links that become loops are spare, and so are all once a single terminal is left.
func (s *search) merged(p part, leader []int32) part {
	var next part
	number := slices.Repeat([]int32{graph.None}, len(leader))
	renamed := func(e graph.Edge) graph.Edge {
		for side, v := range e {
			if number[leader[v]] == graph.None {
				number[leader[v]], next.need = int32(len(next.need)), append(next.need, 0)
			}
			e[side] = number[leader[v]]
		}
		return e
	}
	isLoop := func(e graph.Edge) bool { return leader[e[0]] == leader[e[1]] }
	next.links = s.dropping(p.links, isLoop)
	for i, l := range next.links {
		next.links[i].ends = renamed(l.ends)
	}
	for _, e := range p.edges {
		if !isLoop(e) {
			next.edges = append(next.edges, renamed(e))
		}
	}
	terminals := 0
	for v, need := range p.need {
		if to := number[leader[v]]; to != graph.None && need > next.need[to] {
			terminals += 1 - min(1, next.need[to])
			next.need[to] = need
		}
	}
	if terminals < 2 {
		return part{links: s.dropping(next.links, func(graph.Edge) bool { return true })}
	}
	return next
}

// dropping notes some links as spare, and returns a list of the others.
func (s *search) dropping(links []link, isSpare func(ends graph.Edge) bool) []link {
	rest := make([]link, 0, len(links))
	for _, l := range links {
		if s.spare[l.position] = isSpare(l.ends); !s.spare[l.position] {
			rest = append(rest, l)
		}
	}
	return rest
}

// ends marks the nodes at which a link ends.
func (p part) ends() []bool {
	isEnd := make([]bool, len(p.need))
	for _, l := range p.links {
		isEnd[l.ends[0]], isEnd[l.ends[1]] = true, true
	}
	return isEnd
}

func leaders(classes graph.Union) []int32 {
	leader := make([]int32, len(classes))
	for v := range leader {
		leader[v] = classes.Find(int32(v))
	}
	return leader
}
