package oddcut

import (
	"cmp"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/lp"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

const (
	// smallCore is the number of links up to which pricing does not pay.
	smallCore = 3000
	// firstPerNode is how many links of each node the first core takes.
	firstPerNode = 6
	// pricedPerNode is how many more a round of pricing may add.
	pricedPerNode = 2
	// A link over more than shortLink rows is priced in only while fewer than
	// pricedPerRow others of its round lie over those that make it gain.
	shortLink, pricedPerRow = 8, 3
)

// bestLinks keeps the links with the least reduced cost at each node.
type bestLinks struct {
	perNode int
	places  []ranked
}

type ranked struct {
	reduced int64
	tie     uint32      // spreads equal links over the nodes
	link    tree.LinkID // -1 for an empty place
}

func (a ranked) before(b ranked) bool {
	return a.reduced < b.reduced || a.reduced == b.reduced && a.tie < b.tie
}

func newBestLinks(nodes tree.Node, perNode int) bestLinks {
	return bestLinks{perNode, slices.Repeat([]ranked{{reduced: 1<<63 - 1, link: -1}}, int(nodes)*perNode)}
}

func (s bestLinks) offer(id tree.LinkID, l *tree.Link, reduced int64) {
	offered := ranked{reduced, uint32(mix(uint64(id))), id}
	for _, end := range [2]tree.Node{l.U, l.V} {
		places := s.places[int(end)*s.perNode:][:s.perNode]
		at := s.perNode
		for ; at > 0 && offered.before(places[at-1]); at-- {
			if at < s.perNode {
				places[at] = places[at-1]
			}
		}
		if at < s.perNode {
			places[at] = offered
		}
	}
}

func (s bestLinks) appendLinks(links []tree.LinkID) []tree.LinkID {
	for _, place := range s.places {
		if place.link >= 0 {
			links = append(links, place.link)
		}
	}
	slices.Sort(links)
	return slices.Compact(links)
}

// firstCore takes a cover, and at each node the links that come nearest to being
// paid for by the dual, unless they miss by the cost of a whole link.
func (r *Relaxation) firstCore(cover []tree.LinkID, dual heuristic.Dual) []tree.LinkID {
	if len(r.in.Links) <= smallCore {
		return r.in.All()
	}
	load := slices.Clone(dual.Edge)
	tree.SumDown(r.in.Tree, load)
	best, limit := newBestLinks(r.in.Len(), firstPerNode), dual.Total()/int64(max(1, len(cover)))
	for id := range r.in.Links {
		l := &r.in.Links[id]
		if reduced := dual.Scale*l.Cost - load[l.U] - load[l.V] + 2*load[l.Top]; reduced <= limit {
			best.offer(tree.LinkID(id), l, reduced)
		}
	}
	return best.appendLinks(slices.Clone(cover))
}

// priceColumns adds links with a negative reduced cost, and reports whether there are any.
func (r *Relaxation) priceColumns() bool {
	if len(r.core) == len(r.in.Links) {
		return false
	}
	var best bestLinks
	for id, reduced := range r.duals.Reduced {
		if reduced < -r.duals.roundingError && r.columnOf[id] < 0 && r.states[id] == search.Free {
			if best.places == nil {
				best = newBestLinks(r.in.Len(), pricedPerNode)
			}
			best.offer(tree.LinkID(id), &r.in.Links[id], reduced)
		}
	}
	r.addColumns(r.spreadOut(best.appendLinks(nil)))
	return best.places != nil
}

// spreadOut keeps the links that gain most, up to a total of entries in the simplex.
// While the duals of a long path are unsettled, thousands of long links price
// out over the same few rows, and a few of them are enough.
func (r *Relaxation) spreadOut(links []tree.LinkID) []tree.LinkID {
	if len(links) < 2 {
		return links
	}
	rowsAbove := make([]int32, r.in.Len())
	for v := tree.Node(1); v < r.in.Len(); v++ {
		rowsAbove[v] = rowsAbove[r.in.Parent[v]]
		if r.edgeInLP[v] {
			rowsAbove[v]++
		}
	}
	offers := make([]ranked, len(links))
	for i, link := range links {
		offers[i] = ranked{reduced: r.duals.Reduced[link], link: link}
	}
	slices.SortFunc(offers, func(a, b ranked) int { return cmp.Or(cmp.Compare(a.reduced, b.reduced), cmp.Compare(a.link, b.link)) })

	load, uses := r.duals.load, make([]uint8, r.in.Len())
	dual := func(edge tree.Node) int64 { return load[edge] - load[r.in.Parent[edge]] }
	open := r.in.NewOpen(func(edge tree.Node) bool { return dual(edge) > 0 })
	kept, budget := links[:0], 2*len(r.rows)+10*smallCore
	for _, o := range offers {
		l := r.in.Links[o.link]
		entries := 1 + int(rowsAbove[l.U]+rowsAbove[l.V]-2*rowsAbove[l.Top])
		reduced := o.reduced + load[l.U] + load[l.V] - 2*load[l.Top] // by the open rows alone
		for edge := range open.On(l) {
			reduced -= dual(edge)
		}
		if reduced >= 0 && entries > shortLink {
			continue
		}
		kept, budget = append(kept, o.link), budget-entries
		if budget < 0 {
			break
		}
		for edge := range open.On(l) {
			uses[edge]++
			if uses[edge] == pricedPerRow {
				open.Close(edge)
			}
		}
	}
	slices.Sort(kept)
	return kept
}

// priceByRay adds the free links in the rows that the core cannot satisfy, and
// reports whether there are any.
func (r *Relaxation) priceByRay() bool {
	var multiples []Multiple
	for i, y := range r.lp.Ray() {
		if y > noise {
			multiples = append(multiples, Multiple{r.rows[i], 1})
		}
	}
	var links []tree.LinkID
	for _, t := range r.sum(multiples) {
		if r.columnOf[t.link] < 0 && r.states[t.link] == search.Free {
			links = append(links, t.link)
		}
	}
	r.addColumns(links)
	return len(links) > 0
}

func (r *Relaxation) addColumns(links []tree.LinkID) {
	if len(links) == 0 {
		return
	}
	first := int32(len(r.core))
	for i, link := range links {
		r.columnOf[link] = first + int32(i)
	}
	r.core = append(r.core, links...)
	r.lp.Reserve(len(links)+len(links)/8, 0) // more may price out

	inCuts, rowOf := map[int32][]lp.Entry{}, make([]int32, r.in.Len())
	for i, row := range r.rows {
		rowOf[row.Edge] = int32(i) + 1
		for _, t := range row.terms {
			if at := r.columnOf[t.link] - first; at >= 0 {
				inCuts[at] = append(inCuts[at], lp.Entry{Index: int32(i), Value: float64(t.coefficient) * row.unit})
			}
		}
		r.work += int64(len(row.terms)) + 4
	}
	hasRow := r.in.NewOpen(func(v tree.Node) bool { return rowOf[v] > 0 })
	for i, link := range links {
		r.entries = append(r.entries[:0], inCuts[int32(i)]...)
		for edge := range hasRow.On(r.in.Links[link]) {
			r.entries = append(r.entries, lp.Entry{Index: rowOf[edge] - 1, Value: 1})
		}
		lower, upper := bounds(r.states[link])
		r.lp.AddColumn(float64(r.in.Links[link].Cost), lower, upper, r.entries)
	}
}
