package budget

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/allpairs"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/oddcut"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/presolve"
	"github.com/bridgeless/bridgeless/internal/solver/int128"
)

const (
	// fewPairs is how many pairs are simply listed.
	fewPairs = 2000
	// A list starts with firstNeighbours pairs at each node, and a scan adds up to pricedPerNode.
	firstNeighbours, pricedPerNode = 5, 3
	// manyPerNode is how many violated pairs show that prices are far off.
	manyPerNode = 30
	// maxContenders bounds the memory for the pairs that prices cannot rule out.
	maxContenders = 2_000_000
	// fastScans is how often a fast run scans.
	fastScans = 4
)

// list is the candidates that have been worth a look. It only grows. It always
// has a cheapest cover of each edge.
type list struct {
	*tree.Instance                  // without some that others replace
	candidates     []candidate.Link // by Label
	complete       bool             // no other is needed
	cheapest       map[[2]int32]int64
}

func (in *Instance) newList(ctx context.Context) *list {
	l := &list{Instance: &tree.Instance{Tree: in.Tree}, complete: true}
	for _, source := range in.Sources {
		all, listed := source.All(fewPairs)
		if !listed {
			all, l.complete = slices.Concat(source.Spanning(), source.Near(ctx, firstNeighbours, 0)), false
		}
		l.candidates = append(l.candidates, all...)
	}
	if !l.complete {
		pairs := l.candidates
		l.candidates, l.cheapest = nil, map[[2]int32]int64{}
		l.add(pairs)
		return l
	}
	l.Links = in.Tree.SortLinks(len(l.candidates), func(from int, batch []tree.Link) {
		for i, c := range l.candidates[from:][:len(batch)] {
			batch[i] = tree.Link{U: tree.Node(c.U), V: tree.Node(c.V), Cost: c.Cost, Label: int32(from + i)}
		}
	})
	in.Tree.SetTops(l.Links)
	if !in.NoPresolve && ctx.Err() == nil {
		l.Instance = presolve.DropDominated(ctx, l.Instance)
	}
	return l
}

func ends(pair candidate.Link) [2]int32 { return [2]int32{min(pair.U, pair.V), max(pair.U, pair.V)} }

// lacks reports whether a pair is cheaper than all that are listed between its ends.
func (l *list) lacks(pair candidate.Link) bool {
	cost, listed := l.cheapest[ends(pair)]
	return pair.U != pair.V && (!listed || pair.Cost < cost)
}

func (l *list) add(pairs []candidate.Link) {
	l.Instance = &tree.Instance{Tree: l.Tree, Links: l.Links}
	for _, pair := range pairs {
		if l.lacks(pair) {
			l.Links = append(l.Links, l.NewLink(tree.Node(pair.U), tree.Node(pair.V), pair.Cost, int32(len(l.candidates))))
			l.candidates, l.cheapest[ends(pair)] = append(l.candidates, pair), pair.Cost
		}
	}
}

// boundAtLeaves needs no scan: the list has the cheapest link at each leaf, and a link serves
// at most two. So at best the budget buys half links, for the leaves of most impact for their cost.
func (p *problem) boundAtLeaves() int64 {
	cheapest := slices.Repeat([]int64{p.budget}, int(p.Len()))
	for _, l := range p.Links {
		cheapest[l.U], cheapest[l.V] = min(cheapest[l.U], l.Cost), min(cheapest[l.V], l.Cost)
	}
	var leaves []tree.Node
	for v := tree.Node(1); v < p.Len(); v++ {
		if p.IsLeaf(v) && p.impact[v] > 0 {
			leaves = append(leaves, v)
		}
	}
	slices.SortFunc(leaves, func(u, v tree.Node) int {
		return int128.Product(cheapest[u], p.impact[v]).Compare(int128.Product(cheapest[v], p.impact[u]))
	})
	left, spent := p.lost, int64(0)
	for _, v := range leaves {
		if (spent+1)/2 > p.budget {
			left += p.impact[v]
		} else {
			spent += cheapest[v]
		}
	}
	return left
}

// searchPairs is search for a list that is not complete. The list takes in the pairs that
// violate its prices until none does, and then those that a better plan has room for.
func (s *solver) searchPairs(ctx context.Context) {
	r := s.relax(s.unfinished())
	for scans, reach := 1, int64(0); ; scans++ {
		byAscent := s.Options.Fast || scans == 1 // which gives an early bound
		if byAscent {
			r.ascend(ctx)
		} else {
			r.optimise(ctx, farStep)
		}
		listed := len(s.list.Links)
		complete := r.price(ctx, s.budget, manyPerNode*int(s.Tree.Len()))
		added := len(s.list.Links) - listed
		if ctx.Err() != nil {
			return
		}
		if s.Options.Fast && complete && (scans >= fastScans || added <= listed/worthwhile) {
			s.relax(s.presolve(ctx, s.unfinished())).searchLocally(ctx)
			return
		}
		if !byAscent && complete && added == 0 {
			break
		}
		if !complete { // the short pairs among so many mend the prices as well as any
			reach = min(s.budget, max(2*reach, 1+2*(r.p.Cost(r.p.All())/int64(1+len(r.p.Links)))))
			r.price(ctx, reach, math.MaxInt)
		}
		r.extend(s.unfinished())
	}
	r.searchWindows(ctx)
	rest, listed := r.withinGap(), len(s.list.Links)
	rest.outside = r.listContenders(ctx)
	rest.Links = append(rest.Links, s.list.Links[listed:]...)
	if ctx.Err() == nil {
		s.search(ctx, rest)
	}
}

// unfinished returns the problem of a list that is not complete, which proves nothing by itself.
func (s *solver) unfinished() *problem {
	p := s.whole()
	p.outside = 0
	return p
}

// scan visits the unlisted pairs up to some cost whose reduced cost is below a limit.
func (r *relaxation) scan(ctx context.Context, limit, maxCost int64, take func(pair candidate.Link, reduced int64) bool) (complete bool) {
	duals := &oddcut.Duals{Scale: r.best.Scale * r.unit, Multiples: r.best.Multiples}
	return allpairs.ScanBelow(ctx, r.Tree, r.Sources, duals, limit, maxCost, func(pair candidate.Link, reduced int64) bool {
		return !r.list.lacks(pair) || take(pair, reduced)
	})
}

// price lists the pairs up to some cost that violate the best prices most. It reports whether
// it saw all that do, which it does not if they are more than most. All of them give a bound.
func (r *relaxation) price(ctx context.Context, maxCost int64, most int) (complete bool) {
	type offer struct {
		candidate.Link
		reduced int64
	}
	order := func(a, b offer) int {
		return cmp.Or(cmp.Compare(a.reduced, b.reduced), cmp.Compare(a.Scattered(), b.Scattered()))
	}
	best, deficit := make([][]offer, r.p.Len()), int64(0)
	complete = r.scan(ctx, 0, maxCost, func(pair candidate.Link, reduced int64) bool {
		for _, v := range ends(pair) {
			best[v] = candidate.KeepBest(best[v], pricedPerNode, offer{pair, reduced}, order)
		}
		deficit, most = max(-farOut, deficit+reduced), most-1
		return most > 0
	})
	if complete && maxCost == r.budget && deficit > -farOut {
		r.raiseBound(r.boundWith(deficit))
	}
	var pairs []candidate.Link
	for _, o := range slices.Concat(best...) {
		pairs = append(pairs, o.Link)
	}
	r.list.add(pairs)
	return complete
}

// listContenders lists the pairs that a better plan could use, or the most promising if those are
// too many. It returns the least that a plan leaves if it uses a pair that is still not listed.
// No pair may violate the best prices.
func (r *relaxation) listContenders(ctx context.Context) int64 {
	var found []candidate.Link
	take := func(pair candidate.Link, _ int64) bool {
		found = append(found, pair)
		return len(found) < maxContenders
	}
	for limit := r.room() + 1; limit > 0 && ctx.Err() == nil; limit /= 4 {
		found = found[:0]
		if r.scan(ctx, limit, r.budget, take) {
			r.list.add(found)
			return r.boundWith(limit)
		}
	}
	return 0
}
