package heuristic

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
)

// leg is the way from an end of a link up to its top, with what is still unpaid of its share of the cost.
type leg struct {
	slack int64
	link  tree.LinkID
	top   tree.Node
}

// isTighter prefers, of two legs equally tight, the one that reaches higher: it is the better buy.
func (l leg) isTighter(other leg) bool {
	return l.slack < other.slack || l.slack == other.slack && l.top < other.top
}

// run is legs over one edge, each tighter than the one before and reaching less high.
// Any other leg could never be the tightest.
type run struct {
	legs []leg
	paid int64 // is still to be taken off each slack
	edge tree.Node
}

func (r *run) at(i int) leg { return leg{r.legs[i].slack - r.paid, r.legs[i].link, r.legs[i].top} }

// class is the same for runs of about one length, and for all short ones.
func (r *run) class() int { return bits.Len(uint(len(r.legs) >> 3)) }

// openLegs holds the legs over the edges that a sweep in reverse preorder has yet to come to.
// An edge has at most one run of each class, so that a leg is copied O(log m) times in the mean.
type openLegs struct {
	runs   []run // a stack, with those of the edge at hand on top
	moving []run
	spare  [][]leg
}

// first returns where the runs of the edge at hand begin.
func (o *openLegs) first(edge tree.Node) int {
	first := len(o.runs)
	for first > 0 && o.runs[first-1].edge == edge {
		first--
	}
	return first
}

func (o *openLegs) newSlice() []leg {
	if len(o.spare) == 0 {
		return make([]leg, 0, 8)
	}
	legs := o.spare[len(o.spare)-1]
	o.spare = o.spare[:len(o.spare)-1]
	return legs[:0]
}

// start adds the legs that begin with an edge. It reorders them.
func (o *openLegs) start(edge tree.Node, legs []leg) {
	if len(legs) == 0 {
		return
	}
	tightest, higher := legs[0], legs[:0]
	for _, l := range legs {
		if l.isTighter(tightest) {
			tightest = l
		}
	}
	for _, l := range legs {
		if l.top < tightest.top {
			higher = append(higher, l)
		}
	}
	slices.SortFunc(higher, func(a, b leg) int {
		if a.top != b.top {
			return int(a.top - b.top)
		}
		return cmp.Or(cmp.Compare(a.slack, b.slack), int(a.link-b.link))
	})
	kept := o.newSlice()
	for _, l := range higher {
		kept = appendIfTighter(kept, l)
	}
	o.add(run{legs: append(kept, tightest), edge: edge})
}

func appendIfTighter(legs []leg, l leg) []leg {
	if len(legs) == 0 || l.slack < legs[len(legs)-1].slack {
		return append(legs, l)
	}
	return legs
}

func (o *openLegs) add(r run) {
	for i := len(o.runs) - 1; i >= 0 && o.runs[i].edge == r.edge; i-- {
		if last := len(o.runs) - 1; o.runs[i].class() == r.class() {
			r = o.merge(&r, &o.runs[i])
			o.runs[i], o.runs, i = o.runs[last], o.runs[:last], last
		}
	}
	o.runs = append(o.runs, r)
}

func (o *openLegs) merge(a, b *run) run {
	legs, i, j := o.newSlice(), 0, 0
	for i < len(a.legs) && j < len(b.legs) {
		if x, y := a.at(i), b.at(j); y.top < x.top || y.top == x.top && y.slack < x.slack {
			legs, j = appendIfTighter(legs, y), j+1
		} else {
			legs, i = appendIfTighter(legs, x), i+1
		}
	}
	for ; i < len(a.legs); i++ {
		legs = appendIfTighter(legs, a.at(i))
	}
	for ; j < len(b.legs); j++ {
		legs = appendIfTighter(legs, b.at(j))
	}
	o.spare = append(o.spare, a.legs, b.legs)
	return run{legs: legs, edge: a.edge}
}

// pay takes the slack of the tightest leg over the edge at hand off them all, and
// returns that leg. Those that reach further pass on to the edge above.
func (o *openLegs) pay(edge, above tree.Node) leg {
	first := o.first(edge)
	if first == len(o.runs) {
		panic("heuristic: an edge has no cover")
	}
	o.moving, o.runs = append(o.moving[:0], o.runs[first:]...), o.runs[:first]
	tightest := leg{slack: 1<<63 - 1}
	for i := range o.moving {
		if l := o.moving[i].at(len(o.moving[i].legs) - 1); l.isTighter(tightest) {
			tightest = l
		}
	}
	for _, r := range o.moving {
		for len(r.legs) > 0 && r.legs[len(r.legs)-1].top >= above {
			r.legs = r.legs[:len(r.legs)-1]
		}
		if len(r.legs) == 0 {
			o.spare = append(o.spare, r.legs)
		} else {
			o.add(run{r.legs, r.paid + tightest.slack, above})
		}
	}
	return tightest
}
