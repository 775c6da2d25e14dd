package rewire

import (
	"encoding/json"
	"io"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
)

// Trace is what each step of a run did. traceformat.go has its JSON form.
type Trace struct {
	run     *reduction
	divisor int64 // of the costs that the run saw
}

// Names says how the user knows the parts of an instance.
type Names struct {
	Node  func(tree.Node) string
	Link  func(label int32) (source, target, id string)
	Scale float64 // the instance's units in one of the user's
}

// Write writes the trace as JSON.
func (t *Trace) Write(w io.Writer, names Names) error {
	e := &traceEncoder{Trace: t, names: names, position: map[tree.LinkID]int{}}
	return json.NewEncoder(w).Encode(e.file())
}

// traceEncoder numbers the links as they are mentioned, so that a trace lists no other.
type traceEncoder struct {
	*Trace
	names    Names
	links    []traceLink
	position map[tree.LinkID]int
}

func (e *traceEncoder) file() traceFile {
	r := e.run
	f := traceFile{
		Format: traceFormat, AsWritten: r.options.AsWritten, Randomized: r.options.Randomized,
		Width: r.best.stats.Width, Fallback: r.best.stats.Fallback, LowerBound: e.amount(float64(r.bound)),
		Nodes: make([]traceNode, r.in.Len()), Rounds: each(r.rounds, e.round),
		X: []traceValue{}, Pieces: []tracePiece{}, CoreLinks: e.cover(r.best.coreLinks), Plan: e.cover(r.best.Links),
		Dropped: e.cover(without(r.best.raw, distinct(slices.Clone(r.best.Links)))),
	}
	for v, parent := range r.in.Parent {
		f.Nodes[v] = traceNode{e.names.Node(tree.Node(v)), parent}
	}
	if v := r.best.from; v != nil {
		f.Rounds[r.best.round].Shown = true
		f.X = each(v.support, func(id tree.LinkID) traceValue {
			return traceValue{traceShadow{e.link(id), v.Links[id].U, v.Links[id].V}, Denoised(v.x[id])}
		})
		for i := range v.pieces {
			f.Pieces = append(f.Pieces, e.piece(v, i))
		}
		for edge, inCore := range v.core {
			if inCore {
				f.Pieces[v.owner[edge]].Core = append(f.Pieces[v.owner[edge]].Core, tree.Node(edge))
			}
		}
	}
	f.Links = append([]traceLink{}, e.links...)
	return f
}

func (e *traceEncoder) amount(cost float64) float64 {
	return Denoised(cost * float64(e.divisor) / e.names.Scale)
}

func (e *traceEncoder) link(id tree.LinkID) int {
	if _, known := e.position[id]; !known {
		l := e.run.in.Links[id]
		named := traceLink{U: l.U, V: l.V, Cost: e.amount(float64(l.Cost))}
		named.Source, named.Target, named.ID = e.names.Link(l.Label)
		e.position[id], e.links = len(e.links), append(e.links, named)
	}
	return e.position[id]
}

func (e *traceEncoder) cover(links []tree.LinkID) traceCover {
	return traceCover{e.amount(float64(e.run.in.Cost(links))), each(links, e.link)}
}

func (e *traceEncoder) round(r round) traceRound {
	rows := each(r.rows, func(row coverRow) traceRow { return traceRow{row.edges, e.amount(float64(row.need))} })
	return traceRound{Width: r.width, LP: e.amount(r.value), Rows: rows, Cost: e.amount(float64(r.cost))}
}

// pieceEncoder turns the names within a piece into those of the whole tree.
type pieceEncoder struct {
	*traceEncoder
	*wideSteps
	original []tree.Node // by node of the piece; for its root, the top of the core
}

func (e *traceEncoder) piece(v *separation, i int) tracePiece {
	p, r := v.pieces[i], v.results[i]
	pe := pieceEncoder{e, r.steps, make([]tree.Node, p.wide.Len())}
	pe.original[p.topImage] = p.top
	for _, edge := range p.edges {
		pe.original[v.image[edge]] = edge
	}
	piece := tracePiece{
		Root: pe.original[root], Core: []tree.Node{}, XCost: e.amount(v.lpCost[i]), LP: e.amount(r.value),
		CrossLinks: []traceValue{}, FixedMatching: pe.fixedPairs(), Active: []traceActive{},
		Rewirings: each(r.pairs, pe.rewiring), Unrewired: e.cover(r.before), Rewired: e.cover(r.after),
		SplitWon: r.splitWon, Merged: r.merged,
	}
	for j, local := range pe.chosen {
		piece.Subtrees = append(piece.Subtrees, pe.subtree(j))
		for _, u := range local.active {
			piece.Active = append(piece.Active, traceActive{pe.original[u], pe.point.critical(u), pe.ownLink(u)})
		}
	}
	for _, id := range pe.point.crossLinks {
		if l, x := pe.point.Links[id], pe.point.x[id]; x > 0 {
			piece.CrossLinks = append(piece.CrossLinks, traceValue{pe.shadow(id, l.U, l.V), Denoised(x)})
		}
	}
	if pe.split != nil {
		split := e.cover(labelsOf(pe.point.Instance, pe.split))
		piece.Split = &split
	}
	return piece
}

func (e pieceEncoder) node(v tree.Node) tree.Node { return e.original[v] }

func (e pieceEncoder) shadow(id tree.LinkID, u, v tree.Node) traceShadow {
	return traceShadow{e.link(tree.LinkID(e.point.Links[id].Label)), e.node(u), e.node(v)}
}

func (e pieceEncoder) ownLink(u tree.Node) traceShadow { return e.from(u, e.own[u]) }

// from leads from an active vertex to the far end of a cross-link.
func (e pieceEncoder) from(u tree.Node, id tree.LinkID) traceShadow {
	l := e.point.Links[id]
	if e.point.Contains(u, l.U) {
		return e.shadow(id, u, l.V)
	}
	return e.shadow(id, u, l.U)
}

func (e pieceEncoder) subtree(i int) traceSubtree {
	var s traceSubtree
	top := e.point.subtrees[i].outside(1)
	for v := top; v < e.point.End[top]; v++ {
		s.Edges = append(s.Edges, [2]tree.Node{e.node(e.point.Parent[v]), e.node(v)})
	}
	s.LocalSolutions = each(e.point.mixtures[i], func(local term) traceLocalSolution {
		inLinks := each(local.cover, func(l shadow) traceShadow { return e.shadow(l.of, l.U, l.V) })
		crossLinks := []traceShadow{}
		for j, id := range local.crossLinks {
			crossLinks = append(crossLinks, e.from(local.active[j], id))
		}
		chosen := local.localSolution == e.chosen[i]
		return traceLocalSolution{Denoised(local.lambda), each(local.active, e.node), crossLinks, inLinks, chosen}
	})
	return s
}

func (e pieceEncoder) fixedPairs() [][2]tree.Node {
	pairs := [][2]tree.Node{}
	if e.fixed == nil {
		return pairs
	}
	for u, v := range e.fixed.partner {
		if tree.Node(u) < v {
			pairs = append(pairs, [2]tree.Node{e.original[u], e.original[v]})
		}
	}
	return pairs
}

func (e pieceEncoder) rewiring(m rewiredPair) traceRewiring {
	return traceRewiring{[2]traceShadow{e.ownLink(m.u), e.ownLink(m.v)}, e.shadow(m.link, m.u, m.v)}
}

// each maps a slice. The result is never nil, so JSON shows an empty list.
func each[From, To any](items []From, f func(From) To) []To {
	mapped := make([]To, len(items))
	for i, item := range items {
		mapped[i] = f(item)
	}
	return mapped
}
