package budget

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/oddcut"
)

const (
	// dearestLink is about what the dearest link costs once all are scaled, so that whole prices for the waivers are fine enough.
	dearestLink = 1 << 30
	// farOut is above every scaled reduced cost that matters, and leaves room in an int64.
	farOut = 1 << 61
	// maxRate is beyond any cost over any impact.
	maxRate = 0x1p70
	// maxTries and maxStep limit a search for the rate, and the factor between two that it tries.
	maxTries, maxStep = 40, 16
)

// relaxation is a problem with its budget moved into the objective.
//
// Let each waiver cost at most rate times its edge's impact. A plan within the
// budget that leaves some impact is then a cover of cost at most budget + rate * impact.
// So a bound on the covers, at any rate, bounds the impact.
type relaxation struct {
	*solver
	p *problem

	priced *tree.Instance // the waiver of edge v is link v-1, and those of the problem follow
	unit   int64          // what a cost of 1 is in priced
	lp     *oddcut.Relaxation

	points []*point // of the present search
	best   prices
}

// prices are duals of the priced instance at a rate.
type prices struct {
	*oddcut.Duals
	rate  float64
	least *big.Rat // the impact that they show every plan to leave, beyond what is lost
}

// point is a best cover at a rate, as far as an oracle can tell.
type point struct {
	rate        float64
	spend, left float64       // of the cover, which may be fractional
	plan        []tree.LinkID // of the problem: the links of a whole cover near it
	support     []tree.LinkID // those that it has a fraction of
}

func (at *point) isFractional() bool { return len(at.support) > 0 }

func (s *solver) relax(p *problem) *relaxation {
	r := &relaxation{solver: s, p: p, priced: &tree.Instance{Tree: p.Tree, Links: make([]tree.Link, 0, p.size())}}
	r.unit = 1
	if dearest := tree.Dearest(p.Links); dearest > 0 {
		r.unit = max(1, dearestLink/dearest)
	}
	for v := tree.Node(1); v < p.Len(); v++ {
		r.priced.Links = append(r.priced.Links, tree.Link{U: v, V: p.Parent[v], Top: p.Parent[v]})
	}
	r.extend(p)
	return r
}

// extend goes on with a problem that has further links.
func (r *relaxation) extend(p *problem) {
	r.p, r.best = p, prices{}
	for _, l := range p.Links[len(r.priced.Links)-r.waivers():] {
		l.Cost *= r.unit
		r.priced.Links = append(r.priced.Links, l)
	}
	if r.lp != nil {
		r.lp.Extend()
	}
}

func (r *relaxation) waivers() int { return int(r.p.Len()) - 1 }

// stake returns the impact of an edge, up to what rules a plan out.
func (r *relaxation) stake(edge int) float64 { return float64(min(r.p.impact[edge], r.left)) }

// setRate prices the waivers. One that is far dearer than any link would only blunt the simplex.
func (r *relaxation) setRate(rate float64) {
	const roundDown = 1 - 0x1p-50 // more than the products can be off
	most := min(4*float64(1+tree.Dearest(r.priced.Links[r.waivers():])), float64(tree.MaxTotalCost/4/int64(r.p.Len())))
	for i := range r.waivers() {
		r.priced.Links[i].Cost = int64(min(most, rate*float64(r.unit)*r.stake(i+1)*roundDown))
	}
}

// worth returns what an impact is worth at a rate, in the priced instance.
func (r *relaxation) worth(rate float64, impact int64) *big.Rat {
	worth := new(big.Rat).SetFloat64(rate)
	return worth.Mul(worth, product(impact, r.unit))
}

// perImpact returns what an impact of 1 is worth in the scale of some prices.
func (r *relaxation) perImpact(y prices) *big.Rat { return r.worth(y.rate, y.Scale) }

func product(factors ...int64) *big.Rat {
	result := big.NewInt(1)
	for _, f := range factors {
		result.Mul(result, big.NewInt(f))
	}
	return new(big.Rat).SetInt(result)
}

// floor rounds down, to within -farOut and farOut.
func floor(x *big.Rat) int64 {
	whole := new(big.Int).Div(x.Num(), x.Denom())
	if !whole.IsInt64() {
		return int64(whole.Sign()) * farOut
	}
	return max(-farOut, min(farOut, whole.Int64()))
}

// note keeps duals, and raises the bound, if they prove the most so far.
func (r *relaxation) note(duals *oddcut.Duals, rate float64) {
	y := prices{duals, rate, product(duals.Value)}
	y.least.Sub(y.least, product(y.Scale, r.unit, r.p.budget-r.unspent()))
	y.least.Quo(y.least, r.perImpact(y))
	if r.best.Duals == nil || y.least.Cmp(r.best.least) > 0 {
		r.best = prices{duals.Clone(), rate, y.least}
		r.raiseBound(min(r.boundWith(0), r.p.outside))
	}
}

// unspent returns what no plan can spend of the budget, as all costs are multiples of one.
func (r *relaxation) unspent() int64 {
	if r.p.outside == 0 { // there may be unlisted links
		return 0
	}
	return r.p.budget % r.p.Grain()
}

// boundWith returns the least that a plan leaves whose reduced costs, under the best prices, add this much to their value.
func (r *relaxation) boundWith(reduced int64) int64 {
	least := new(big.Rat).Quo(product(reduced), r.perImpact(r.best))
	return r.p.lost - floor(least.Neg(least.Add(least, r.best.least)))
}

func (r *relaxation) isClosed() bool { return r.best.Duals != nil && r.boundWith(0) >= r.left }

// gap returns about how much less than the best plan the best prices allow.
func (r *relaxation) gap() float64 {
	least, _ := r.best.least.Float64()
	return float64(r.left-r.p.lost) - least
}

// room returns the most reduced cost that a better plan has room for.
func (r *relaxation) room() int64 {
	room := product(r.left - 1 - r.p.lost)
	return floor(room.Mul(room.Sub(room, r.best.least), r.perImpact(r.best)))
}

// withinGap returns the problem without the links and waivers that have no place in a better plan.
func (r *relaxation) withinGap() *problem {
	room, rest, keep := r.room(), *r.p, make([]bool, len(r.p.Links))
	rest.impact = slices.Clone(rest.impact)
	for id, reduced := range r.best.Reduced {
		if id >= r.waivers() {
			keep[id-r.waivers()] = reduced <= room
		} else if reduced > room {
			rest.impact[id+1] = maxImpact
		}
	}
	return rest.restrict(nil, keep)
}

// seek looks for the rate at which the oracle's cover just spends the budget. It goes by
// growing steps until it has a point on either side, and then to the rate at which those two
// are equally good. It ends once they spend within some share of the budget of each other,
// or no point lies between them. The oracle returns nil to end the search.
func (r *relaxation) seek(ctx context.Context, step, share float64, oracle func(ctx context.Context, rate float64) *point) {
	var under, over *point
	budget, rate := float64(r.p.budget-r.unspent()), r.rate
	for range maxTries {
		rate = max(1/maxRate, min(maxRate, rate))
		at := oracle(ctx, rate)
		if at == nil {
			return
		}
		r.points, r.rate = append(r.points, at), rate
		if ctx.Err() != nil || r.isClosed() || at.left == 0 && at.spend <= budget {
			return
		}
		between := under == nil || over == nil || at.spend > under.spend+1e-6 && at.spend < over.spend-1e-6
		if at.spend <= budget {
			under, rate = at, rate*step
		} else {
			over, rate = at, rate/step
		}
		step = min(step*step, maxStep)
		if under == nil || over == nil {
			continue
		}
		if !between || over.spend-under.spend <= share*budget {
			return
		}
		rate = (over.spend - under.spend) / (under.left - over.left)
		if !(rate >= under.rate && rate <= over.rate) { // the oracle is not exact
			rate = math.Sqrt(under.rate * over.rate)
		}
	}
}
