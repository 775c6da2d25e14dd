// Package heuristic finds good plans and bounds without a linear program.
package heuristic

import (
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/parallel"
)

// Dual is a feasible dual of the cut LP: no link's path carries more than its cost.
type Dual struct {
	Scale int64
	Edge  []int64 // by edge, times Scale
}

// Total returns the sum of the duals, times Scale.
func (d Dual) Total() int64 {
	var total int64
	for _, y := range d.Edge {
		total += y
	}
	return total
}

// TwoApprox returns a plan that costs at most twice its bound, and the optimum
// if every link is an up-link. It takes O(m log m) time.
func TwoApprox(in *tree.Instance) tree.Solution {
	solution, _ := Ascend(in, 1)
	return solution
}

// Ascend is the 2-approximation of Frederickson and JáJá in primal-dual form,
// with the dual that proves it.
//
// Each link is split at its top into legs that share its cost equally. Covering
// with legs is solved exactly: from the leaves up, each edge's dual rises until
// a leg over it is paid for. A link bought for one leg costs at most twice that
// leg. Further passes share out what is left of the costs, for a better bound.
func Ascend(in *tree.Instance, passes int) (tree.Solution, Dual) {
	return AscendWithin(context.Background(), in, passes)
}

// AscendWithin is [Ascend], but leaves out the further passes once ctx has ended.
func AscendWithin(ctx context.Context, in *tree.Instance, passes int) (tree.Solution, Dual) {
	var links []tree.LinkID
	a, dual := newAscent(in), Dual{Scale: 2, Edge: make([]int64, in.Len())}
	stoppedBy := a.raise(dual)
	parallel.Do(len(in.Links), func() { links = Prune(in, buyFromTheTop(in, stoppedBy)) }, func() {
		for pass := 1; pass < passes && ctx.Err() == nil; pass++ {
			a.raise(dual)
		}
	})
	bound := tree.RoundUp(dual.Total(), dual.Scale, in.Grain())
	return tree.Solution{Links: links, Cost: in.Cost(links), Bound: bound}, dual
}

// legsAtOnce is how many legs are made together, so that their misses in the cache overlap.
const legsAtOnce = 256

// ascent makes each leg only as the sweep comes to its lower end.
type ascent struct {
	in    *tree.Instance
	start []int32       // the legs from v are those of links[start[v]:start[v+1]]
	links []tree.LinkID // by the lower ends of their legs
	open  openLegs
}

func newAscent(in *tree.Instance) *ascent {
	start := make([]int32, in.Len()+2)
	for i := range in.Links {
		l := &in.Links[i]
		for _, end := range [2]tree.Node{l.U, l.V} {
			if end != l.Top {
				start[end+2]++
			}
		}
	}
	for v := 2; v < len(start); v++ {
		start[v] += start[v-1]
	}
	links := make([]tree.LinkID, start[len(start)-1])
	for i := range in.Links {
		l := &in.Links[i]
		for _, end := range [2]tree.Node{l.U, l.V} {
			if end != l.Top {
				links[start[end+1]] = tree.LinkID(i)
				start[end+1]++
			}
		}
	}
	return &ascent{in: in, start: start, links: links}
}

// raise adds to the dual, and returns for each edge the link whose leg stopped it.
func (a *ascent) raise(dual Dual) []tree.LinkID {
	in := a.in
	var load []int64
	if dual.Total() > 0 {
		load = slices.Clone(dual.Edge)
		tree.SumDown(in.Tree, load)
	}
	stoppedBy := make([]tree.LinkID, in.Len())
	batch, first := make([]leg, 0, min(legsAtOnce, len(a.links))), int32(len(a.links))
	for v := in.Len() - 1; v > 0; v-- {
		from, to := a.start[v], a.start[v+1]
		if from < first {
			first = min(from, max(0, to-legsAtOnce))
			batch = a.appendLegs(batch[:0], a.links[first:to], dual.Scale, load)
		}
		a.open.start(v, batch[from-first:to-first])
		tightest := a.open.pay(v, in.Parent[v])
		dual.Edge[v], stoppedBy[v] = dual.Edge[v]+tightest.slack, tightest.link
	}
	return stoppedBy
}

// appendLegs appends a leg of each link, with its share of what the load leaves of the cost.
func (a *ascent) appendLegs(legs []leg, links []tree.LinkID, scale int64, load []int64) []leg {
	for _, id := range links {
		l := &a.in.Links[id]
		slack, halvings := scale*l.Cost, 0
		if load != nil {
			slack -= load[l.U] + load[l.V] - 2*load[l.Top]
		}
		if min(l.U, l.V) != l.Top {
			halvings = 1
		}
		legs = append(legs, leg{slack: slack >> halvings, link: id, top: l.Top})
	}
	return legs
}

// buyFromTheTop buys each uncovered edge's link, highest edge first. No edge with a
// positive dual is then under two of the legs that were paid for.
func buyFromTheTop(in *tree.Instance, stoppedBy []tree.LinkID) []tree.LinkID {
	var links []tree.LinkID
	uncovered := in.NewOpen(nil)
	for v := tree.Node(1); v < in.Len(); v++ {
		if uncovered.Has(v) {
			links = append(links, stoppedBy[v])
			uncovered.ClosePath(in.Links[stoppedBy[v]])
		}
	}
	return links
}
