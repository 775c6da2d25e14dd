package tree

import (
	"math"
	"runtime"
	"slices"
)

// stepsPerGain is how many edges a walk may pass in the mean before a Fenwick tree is the quicker.
const stepsPerGain = 32

// Exposure holds the impact of the edges that no link covers yet.
type Exposure struct {
	*Tree
	impact []float64
	open   *Open
	own    []float64 // by link, or nil: what it gains beyond the edges of the tree

	// Gains are found by walking paths, until that has taken too many steps.
	stepsLeft int
	fenwick   []float64 // then its prefix sum at v is the uncovered impact between v and the root
}

// NewExposure takes an impact for each edge.
func NewExposure(t *Tree, impact []float64) *Exposure {
	return &Exposure{Tree: t, impact: impact, open: t.NewOpen(nil), stepsLeft: int(t.Len())}
}

func (e *Exposure) buildFenwick() {
	e.fenwick = make([]float64, e.Len()+1)
	for v := Node(1); v < e.Len(); v++ {
		if e.open.Has(v) {
			e.fenwick[v] += e.impact[v]
			e.fenwick[e.End[v]] -= e.impact[v]
		}
	}
	for i := Node(1); i < e.Len(); i++ {
		if above := i + i&-i; above < e.Len() {
			e.fenwick[above] += e.fenwick[i]
		}
	}
}

func (e *Exposure) add(from Node, amount float64) {
	for i := from; int(i) < len(e.fenwick); i += i & -i {
		e.fenwick[i] += amount
	}
}

func (e *Exposure) above(v Node) float64 {
	sum := 0.0
	for ; v > 0; v -= v & -v {
		sum += e.fenwick[v]
	}
	return sum
}

// gain returns the uncovered impact on the path of a link, in amortised logarithmic time.
func (e *Exposure) gain(l Link) (gain float64) {
	if e.fenwick != nil {
		if e.open.From(l.U) == e.open.From(l.V) {
			return 0
		}
		return e.above(l.U) + e.above(l.V) - 2*e.above(l.Top)
	}
	e.stepsLeft += stepsPerGain
	for edge := range e.open.On(l) {
		gain += e.impact[edge]
		e.stepsLeft--
	}
	if e.stepsLeft < 0 {
		e.buildFenwick()
	}
	return gain
}

// Cover marks the path of a link, and returns the impact that this removes.
func (e *Exposure) Cover(l Link) (removed float64) {
	for edge := range e.open.On(l) {
		removed += e.impact[edge]
		e.add(edge, -e.impact[edge])
		e.add(e.End[edge], e.impact[edge])
		e.open.Close(edge)
	}
	return removed
}

// BuyAll is [Exposure.BuyGreedily] without a budget, for the links of a plan.
// Most of its edges have one cover, whose gain from them never changes. Setting
// those aside leaves a tree that is small enough for the cache.
func (in *Instance) BuyAll(impact []float64, buy func(link int, removed float64)) {
	count, only := make([]int32, in.Len()), make([]int32, in.Len()) // only is the xor of the covers
	for id, l := range in.Links {
		AddPath(count, l, 1)
		only[l.U] ^= int32(id)
		only[l.V] ^= int32(id)
	}
	SumUp(in.Tree, count)
	own, shared := make([]float64, len(in.Links)), make([]bool, in.Len())
	for v := in.Len() - 1; v > 0; v-- {
		only[in.Parent[v]] ^= only[v]
		if count[v] == 1 {
			own[only[v]] += impact[v]
		}
		shared[v] = count[v] > 1
	}
	small, image := (&Instance{Tree: in.Tree}).contract(shared)
	sharedImpact, links := make([]float64, small.Len()), make([]Link, len(in.Links))
	for v, edge := range small.Edges {
		sharedImpact[v] = impact[edge]
	}
	for id, l := range in.Links {
		links[id] = l.movedTo(image)
	}
	e := NewExposure(small.Tree, sharedImpact)
	e.own = own
	e.BuyGreedily(links, math.MaxInt64, buy)
}

// BuyGreedily covers the link of best gain for its cost that still fits the
// budget, for as long as any gains. Taking one within 1% of the best bounds how
// often a link is looked at.
func (e *Exposure) BuyGreedily(links []Link, budget int64, buy func(link int, removed float64)) {
	for done := false; !done; {
		budget, done = e.buyUntilStale(links, budget, buy)
	}
}

// buyUntilStale stops once so many links have lost worth that one sweep for all is the quicker way to find out.
func (e *Exposure) buyUntilStale(links []Link, budget int64, buy func(int, float64)) (left int64, done bool) {
	const fewestStale, sweptPerLook = 1 << 12, 24
	patience, bought := fewestStale+(int(e.Len())+len(links))/sweptPerLook, false
	worths, best := e.firstWorths(links, budget), 0.0
	for _, worth := range worths {
		best = max(best, worth)
	}
	var grades [][]ticket // best first
	file := func(position int, worth float64) {
		grade := gradesBetween(best, worth)
		if grade >= len(grades) {
			grades = append(grades, make([][]ticket, grade+1-len(grades))...)
		}
		grades[grade] = append(grades[grade], newTicket(position, worth))
	}
	for position, worth := range worths {
		if worth > 0 {
			file(position, worth)
		}
	}
	// Gains only fall, so a link that has kept its grade is about the best.
	offers := make([]offer, 0, offersAtOnce)
	for grade := 0; grade < len(grades); grade++ {
		if patience < 0 && bought {
			return budget, false
		}
		slices.Sort(grades[grade])
		for tickets := range slices.Chunk(grades[grade], offersAtOnce) {
			for _, o := range e.fetch(offers, links, tickets) {
				switch worth := o.worth(e.gain(o.Link)); {
				case worth <= 0 || o.Cost > budget:
				case gradesBetween(best, worth) > grade:
					file(o.position, worth)
					patience--
				default:
					budget, bought = budget-o.Cost, true
					buy(o.position, o.own+e.Cover(o.Link))
					if e.own != nil {
						e.own[o.position] = 0
					}
				}
			}
		}
		grades[grade] = nil
	}
	return budget, true
}

// firstWorths returns the gain of each link for its cost, or 0 if it is beyond the budget.
func (e *Exposure) firstWorths(links []Link, budget int64) []float64 {
	above, worths := make([]float64, e.Len()), make([]float64, len(links))
	for v := Node(1); v < e.Len(); v++ {
		above[v] = above[e.Parent[v]]
		if e.open.Has(v) {
			above[v] += e.impact[v]
		}
	}
	for i, l := range links {
		if l.Cost <= budget {
			worths[i] = e.offer(links, i).worth(above[l.U] + above[l.V] - 2*above[l.Top])
		}
	}
	return worths
}

// offer is a link with what it gains beyond the edges of the tree.
type offer struct {
	Link
	own      float64
	position int
}

func (e *Exposure) offer(links []Link, position int) offer {
	if e.own == nil {
		return offer{links[position], 0, position}
	}
	return offer{links[position], e.own[position], position}
}

// offersAtOnce is how many offers are fetched together.
const offersAtOnce = 64

// fetch appends the offers of some tickets, and brings their ends into the cache.
// The processor then waits for them all at once, and not for each in turn.
func (e *Exposure) fetch(offers []offer, links []Link, tickets []ticket) []offer {
	for _, t := range tickets {
		offers = append(offers, e.offer(links, int(uint32(t))))
	}
	sum := 0.0
	for i := range offers {
		u, v := offers[i].U, offers[i].V
		sum += e.impact[u] + e.impact[v] + float64(e.open.next[u]+e.open.next[v]+e.Parent[u]+e.Parent[v])
	}
	runtime.KeepAlive(sum)
	return offers
}

func (o offer) worth(gain float64) float64 { return (o.own + gain) / max(float64(o.Cost), 1e-30) }

// finerBits are those of a worth that do not change its grade.
const finerBits = 52 - 7

// ticket sorts the links of a grade by falling worth, and then by their position, which is its lower half.
type ticket uint64

func newTicket(position int, worth float64) ticket {
	return ticket(^math.Float64bits(worth)>>(finerBits-32)<<32 | uint64(position))
}

// gradesBetween counts the steps of under 1% from one positive worth down to
// another. Positive floats are ordered as their bits are.
func gradesBetween(high, low float64) int {
	return int(math.Float64bits(high)>>finerBits) - int(math.Float64bits(low)>>finerBits)
}
