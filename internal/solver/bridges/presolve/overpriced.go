package presolve

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"

	"github.com/bridgeless/bridgeless/internal/clock"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/parallel"
	"github.com/bridgeless/bridgeless/internal/solver/search/prooflog"
)

const (
	// offersKept is how many ways up each edge remembers: one line of the cache.
	offersKept = 4
	// stepsTried bounds the search for a cheaper chain of links.
	stepsTried = 24
)

// dropOverpriced drops each link that costs at least as much as two chains of
// other links, one up each of its legs. It returns nil if all links stay.
//
// A witness must come before the link by cost, and then by position. So no
// links vouch for each other, and every link can be judged by itself.
func dropOverpriced(ctx context.Context, in *tree.Instance, log *prooflog.Log) (keep []bool) {
	least, most := int64(tree.MaxTotalCost), int64(0)
	for i := range in.Links {
		least, most = min(least, in.Links[i].Cost), max(most, in.Links[i].Cost)
	}
	if most < 2*least {
		return nil // two links always cost more than one
	}
	up := collectOffers(ctx, in)
	if ctx.Err() != nil {
		return nil
	}
	keep = slices.Repeat([]bool{true}, len(in.Links))
	var mayVouch []bool
	if log != nil {
		mayVouch = offered(up, len(in.Links))
	}
	logs := make([]*prooflog.Log, parallel.Shares(len(in.Links)))
	parallel.Split(len(in.Links), len(logs), func(share, from, to int) {
		c, own := chains{in: in, up: up}, log.Fork()
		for id := from; id < to && !clock.Due(ctx, id); id++ {
			fetchOffers(up, 0, in.Links, id)
			keep[id] = !c.undercut(tree.LinkID(id))
			if !keep[id] && log != nil && !mayVouch[id] {
				own.Links("drop", in, c.witness...)
			}
		}
		logs[share] = own
	})
	log.Join(logs...)
	if log != nil {
		logWitnesses(chains{in: in, up: up}, mayVouch, keep, log)
	}
	if !slices.Contains(keep, false) {
		return nil
	}
	return keep
}

// logWitnesses writes the drops of the links that may have vouched for others,
// dearest first: a certificate wants each witness to be there still.
func logWitnesses(c chains, mayVouch, keep []bool, log *prooflog.Log) {
	dropped := slices.DeleteFunc(c.in.All(), func(id tree.LinkID) bool { return keep[id] || !mayVouch[id] })
	slices.SortFunc(dropped, func(a, b tree.LinkID) int {
		return cmp.Or(cmp.Compare(c.in.Links[b].Cost, c.in.Links[a].Cost), cmp.Compare(b, a))
	})
	for _, id := range dropped {
		c.undercut(id)
		log.Links("drop", c.in, c.witness...)
	}
}

// offer is a link as a way up from an edge.
type offer struct {
	cost int64
	top  tree.Node
	link tree.LinkID
}

// noOffer fills the places that are free. It is beyond every budget.
const noOffer = math.MaxInt64 / 2

// offers are the cheapest ways up from an edge and the highest, in that order.
// Each costs more and reaches higher than the one before.
type offers [offersKept]offer

func (o *offers) add(next offer) {
	at := 0
	for ; at < offersKept && o[at].cost <= next.cost; at++ {
		if o[at].top <= next.top {
			return
		}
	}
	rest := at
	if at > 0 && o[at-1].cost == next.cost {
		at--
	}
	for rest < offersKept && o[rest].cost != noOffer && o[rest].top >= next.top {
		rest++
	}
	old := *o
	o[min(at, offersKept-1)] = next
	for at++; rest < offersKept && old[rest].cost != noOffer; at, rest = at+1, rest+1 {
		o[min(at, offersKept-1)] = old[rest] // the last place is for the highest
	}
	for ; at < offersKept; at++ {
		o[at].cost = noOffer
	}
}

// collectOffers is incomplete if ctx ends.
func collectOffers(ctx context.Context, in *tree.Instance) []offers {
	up := make([]offers, in.Len())
	parallel.Ranges(len(up), func(from, to int) {
		own := up[from:to]
		for v := range own {
			own[v] = offers{{cost: noOffer}, {cost: noOffer}, {cost: noOffer}, {cost: noOffer}}
		}
		for id := range in.Links {
			if clock.Due(ctx, id) {
				return
			}
			fetchOffers(own, from, in.Links, id) // other goroutines are writing the rest
			l := &in.Links[id]
			for _, end := range [2]tree.Node{l.U, l.V} {
				if v := uint(int(end) - from); v < uint(len(own)) && end != l.Top {
					own[v].add(offer{l.Cost, l.Top, tree.LinkID(id)})
				}
			}
		}
	})
	for v := in.Len() - 1; v > 0; v-- {
		for _, o := range &up[v] {
			if o.cost != noOffer && o.top < in.Parent[v] {
				up[in.Parent[v]].add(o)
			}
		}
	}
	return up
}

// fetchOffers brings into the cache, every so many links, the offers at the far ends of
// the next ones. The processor then waits for them all at once, and not for each in turn.
// It reads only those of up, which begins at the node first.
func fetchOffers(up []offers, first int, links []tree.Link, id int) {
	const ahead = 64
	if id%ahead != 0 {
		return
	}
	var sum int64
	for _, l := range links[id:min(id+ahead, len(links))] {
		sum += up[min(uint(int(l.V)-first), uint(len(up)-1))][0].cost
	}
	runtime.KeepAlive(sum)
}

// offered marks the links that are among the offers.
func offered(up []offers, links int) []bool {
	marks := make([]bool, links)
	for v := range up {
		for _, o := range &up[v] {
			if o.cost != noOffer {
				marks[o.link] = true
			}
		}
	}
	return marks
}

// chains looks for links that climb a leg one after the other.
type chains struct {
	in      *tree.Instance
	up      []offers
	witness []tree.LinkID // the link in question, and then the chains
	cost    int64         // of the link in question
	steps   int
}

// undercut reports whether it finds two chains that cost no more than a link.
func (c *chains) undercut(id tree.LinkID) bool {
	l := &c.in.Links[id]
	c.witness, c.cost, c.steps = append(c.witness[:0], id), l.Cost, 0
	reserve := int64(0)
	if l.V != l.Top {
		reserve = c.up[l.V][0].cost
	}
	spent, ok := c.climb(l.U, l.Top, l.Cost-reserve)
	if ok {
		_, ok = c.climb(l.V, l.Top, l.Cost-spent)
	}
	return ok
}

// climb appends a chain from a node up to top within the budget, if it finds
// one. It takes the cheapest offers, and the best way to finish with one more.
func (c *chains) climb(from, top tree.Node, budget int64) (spent int64, ok bool) {
	if from == top {
		return 0, budget >= 0
	}
	var last tree.LinkID
	length, chain := 0, int64(0)
	for ; c.steps < stepsTried; c.steps++ {
		var step *offer
		for i := range offersKept {
			o := &c.up[from][i]
			if chain+o.cost > budget {
				break
			}
			if o.cost == c.cost && o.link >= c.witness[0] {
				continue
			}
			if o.top <= top {
				spent, ok, last, length = chain+o.cost, true, o.link, len(c.witness)
				budget = spent - 1
				break
			}
			if step == nil {
				step = o
			}
		}
		if step == nil {
			break
		}
		from, chain, c.witness = step.top, chain+step.cost, append(c.witness, step.link)
	}
	if ok {
		c.witness = append(c.witness[:length], last)
	}
	return spent, ok
}
