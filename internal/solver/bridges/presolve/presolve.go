// Package presolve makes an instance smaller without changing its optimum, and
// splits it into parts that share no link.
//
// Every rule is a sweep over the tree or over the links, and none compares all
// pairs. Each step is written to the certificate as it is taken.
package presolve

import (
	"context"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/search/prooflog"
)

// An instance of up to smallSize is reduced to a fixed point. On a larger one a
// rule retires once it removes less than one part in worthwhile: the simplex is
// then quicker, and a long chain of consequences would take quadratic time.
const (
	smallSize  = 4000
	worthwhile = 40
	// With equal costs the simplex is slower, and less is worth removing.
	worthwhileIfEqual = 200
	// From hugeSize on the rules mostly wait for memory, and must remove more.
	hugeSize, worthwhileIfHuge = 2_000_000, 10
)

// Reduced is what is left of an instance. Its covers, lifted and with Bought
// added, are covers of the instance, and its optimal ones are optimal.
type Reduced struct {
	*tree.Sub
	Bought     []tree.LinkID
	BoughtCost int64
}

// Reduce applies the rules in turn until they stop paying or ctx ends. Every edge
// must have a cover. It works by [tree.Sub.Shrink], and so leads back to where sub did.
func Reduce(ctx context.Context, sub *tree.Sub, log *prooflog.Log) Reduced {
	r, share := Reduced{Sub: sub}, worthwhile
	if sub.HasEqualCosts() {
		share = worthwhileIfEqual
	} else if size(sub.Instance) >= hugeSize {
		share = worthwhileIfHuge
	}
	rules := []func(){
		func() { r.Shrink(nil, dropOverpriced(ctx, r.Instance, log)) }, // first, as it mostly removes the most
		func() {
			bought, keepEdge := settleEdges(r.Instance, log)
			r.Bought, r.BoughtCost = append(r.Bought, r.Lift(bought)...), r.BoughtCost+r.Cost(bought)
			r.Shrink(keepEdge, nil)
		},
		func() { r.Shrink(nil, dropContained(ctx, r.Instance, log)) },
	}
	// The rules take turns. One that retires is gone, and idle counts the others that have just changed nothing.
	for idle := 0; idle < len(rules) && r.Len() > 1 && ctx.Err() == nil; {
		rule, before := rules[0], size(r.Instance)
		rule()
		removed := before - size(r.Instance)
		rules = rules[1:]
		if before > smallSize && removed <= (before-smallSize)/share {
			continue
		}
		rules, idle = append(rules, rule), idle+1
		if removed > 0 {
			idle = 0
		}
	}
	return r
}

func size(in *tree.Instance) int { return 4*int(in.Len()) + len(in.Links) }

// lowPoints returns for each node the highest top of a link that ends there,
// or the node itself.
func lowPoints(in *tree.Instance) []tree.Node {
	low := make([]tree.Node, in.Len())
	for v := range low {
		low[v] = tree.Node(v)
	}
	for i := range in.Links {
		l := &in.Links[i]
		low[l.U], low[l.V] = min(low[l.U], l.Top), min(low[l.V], l.Top)
	}
	return low
}

// spreadUp turns each node's low point into that of its subtree.
func spreadUp(t *tree.Tree, low []tree.Node) {
	for v := t.Len() - 1; v > 0; v-- {
		low[t.Parent[v]] = min(low[t.Parent[v]], low[v])
	}
}
