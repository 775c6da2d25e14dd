package budget

import (
	"cmp"
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/heuristic"
	"github.com/bridgeless/bridgeless/internal/solver/bridges/presolve"
)

const (
	// windowNodes limits the search of a window.
	windowNodes = 100
	// greedyShortfall is about how much more a best plan pays for its last impact than a greedy one, which gets less far.
	greedyShortfall = 1.2
)

// exposure returns the impacts that no link covers yet.
func (s *solver) exposure(p *problem) *tree.Exposure {
	impact := make([]float64, p.Len())
	for edge, own := range p.impact {
		impact[edge] = float64(min(own, s.total)) // more would drown the others in the sums
	}
	return tree.NewExposure(p.Tree, impact)
}

// startGreedily offers a first plan, and takes the first rate from what it pays towards the end.
func (s *solver) startGreedily(p *problem) {
	var (
		plan  []tree.LinkID
		spent int64
	)
	s.rate = 1
	s.exposure(p).BuyGreedily(p.Links, p.budget, func(id int, removed float64) {
		if cost := p.Links[id].Cost; cost > 0 && spent < p.budget-p.budget/10 {
			s.rate, spent = greedyShortfall*float64(cost)/max(1, removed), spent+cost
		}
		plan = append(plan, tree.LinkID(id))
	})
	s.offer(s.planOf(p, plan))
}

// complete keeps what the budget allows of some links, and spends the rest greedily on others.
func (s *solver) complete(p *problem, links, others []tree.LinkID) []tree.LinkID {
	links = heuristic.Prune(p.Instance, links)
	if p.Cost(links) > p.budget {
		links = s.spend(p, nil, links)
	}
	return s.spend(p, links, others)
}

// spend returns a plan with some of the offers added, and without idle links.
func (s *solver) spend(p *problem, plan, offers []tree.LinkID) []tree.LinkID {
	exposure, left := s.exposure(p), p.budget-p.Cost(plan)
	for _, id := range plan {
		exposure.Cover(p.Links[id])
	}
	var links []tree.Link
	for _, id := range offers {
		if l := p.Links[id]; l.Cost <= left {
			l.Label = int32(id)
			links = append(links, l)
		}
	}
	exposure.BuyGreedily(links, left, func(i int, _ float64) { plan = append(plan, tree.LinkID(links[i].Label)) })
	return heuristic.Prune(p.Instance, plan)
}

// choice is a place where two plans differ. It shares no edge with any other.
type choice struct {
	cheap, dear []tree.LinkID
	links       []tree.LinkID // of those, and others that a cover had there
	extra       int64         // what dear costs more
	worth       float64       // the impact that it gains for each unit of that
}

// mix offers a plan made of two that spend less and more than the budget. Where they differ,
// it takes the dearer one's links at the places where those are worth most. With a window,
// it leaves about so many links around the last such place to a brief search.
func (r *relaxation) mix(ctx context.Context, window int) {
	if len(r.points) == 0 || r.isClosed() || window > 0 && ctx.Err() != nil {
		return
	}
	p := r.p
	plan, choices := p.choices(r.around(window))
	spent := p.Cost(plan)
	for _, c := range choices {
		spent += p.Cost(c.cheap)
	}
	taken := 0
	for ; taken < len(choices) && spent+choices[taken].extra <= p.budget; taken++ {
		spent += choices[taken].extra
	}
	from, to, free := taken, taken, make([]bool, len(p.Links))
	for size := 0; size < window && to-from < len(choices); {
		next := to
		if to == len(choices) || from > 0 && taken-from < to-taken {
			from--
			next = from
		} else {
			to++
		}
		size += len(choices[next].links)
		for _, id := range choices[next].links {
			free[id] = true
		}
	}
	for _, c := range choices[:from] {
		plan = append(plan, c.dear...)
	}
	for _, c := range choices[to:] {
		plan = append(plan, c.cheap...)
	}
	if window == 0 {
		var others []tree.LinkID
		if ctx.Err() == nil {
			others = p.All()
		}
		r.offer(r.planOf(p, r.complete(p, plan, others)))
		return
	}
	rest := r.buy(p, plan, free)
	rest.outside = 0
	if rest = r.presolve(ctx, rest); !r.settles(rest) && !r.enumerate(ctx, rest) {
		r.branch(ctx, rest, nil, windowNodes)
	}
}

// searchWindows tries a small window, and with the plan from that a larger one.
func (r *relaxation) searchWindows(ctx context.Context) {
	r.mix(ctx, 40)
	r.mix(ctx, 160)
}

// around returns the points nearest to the budget, by what they spend: two, or so many that the outer ones differ in some links.
func (r *relaxation) around(links int) []*point {
	points, spend := r.points, func(at *point) int64 { return r.p.Cost(at.plan) }
	slices.SortStableFunc(points, func(a, b *point) int { return cmp.Compare(spend(a), spend(b)) })
	over := 0
	for over < len(points)-1 && spend(points[over]) <= r.p.budget {
		over++
	}
	under := max(0, over-1)
	differ := func() int {
		both := slices.Concat(points[under].plan, points[over].plan)
		slices.Sort(both)
		return 2*len(slices.Compact(both)) - len(both)
	}
	for over-under < len(points)-1 && differ() < links {
		if over == len(points)-1 || under > 0 && r.p.budget-spend(points[under]) < spend(points[over])-r.p.budget {
			under--
		} else {
			over++
		}
	}
	return points[under : over+1]
}

// choices returns the links that all points have in full, and the places where the first and last differ, best first.
func (p *problem) choices(points []*point) (common []tree.LinkID, choices []choice) {
	count, met := make([]int, len(p.Links)), make([]bool, len(p.Links))
	for _, at := range points {
		for _, id := range at.plan {
			count[id], met[id] = count[id]+1, true
		}
		for _, id := range at.support {
			count[id], met[id] = count[id]-1, true
		}
	}
	var open []tree.LinkID
	for id := range tree.LinkID(len(met)) {
		if count[id] == len(points) {
			common = append(common, id)
		} else if met[id] {
			open = append(open, id)
		}
	}
	disputed, settled := make([]bool, p.Len()), p.Coverage(common)
	for edge, covers := range p.Coverage(open) {
		disputed[edge] = covers > 0 && settled[edge] == 0
	}
	rest := p.Restrict(disputed, met)
	if rest.Len() == 1 {
		return common, nil
	}
	var has [2][]bool
	for side, at := range [2]*point{points[0], points[len(points)-1]} {
		has[side] = make([]bool, len(p.Links))
		for _, id := range at.plan {
			has[side][id] = true
		}
	}
	for _, part := range presolve.Split(rest.Instance) {
		choices = append(choices, p.choiceIn(rest, part, has))
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(b.worth, a.worth) })
	return common, choices
}

// choiceIn compares two plans, given by the links that each has, on a part of the rest of the problem.
func (p *problem) choiceIn(rest, part *tree.Sub, has [2][]bool) choice {
	c, impact := choice{links: rest.Lift(part.Lift(part.All()))}, make([]int64, part.Len())
	for v := range impact {
		edge := tree.Node(v)
		if part.Edges != nil {
			edge = part.Edges[v]
		}
		impact[v] = p.impact[rest.Edges[edge]]
	}
	var (
		plans      [2][]tree.LinkID
		cost, left [2]int64
	)
	for side := range plans {
		own := slices.DeleteFunc(part.All(), func(id tree.LinkID) bool { return !has[side][c.links[id]] })
		plans[side], cost[side], left[side] = rest.Lift(part.Lift(own)), part.Cost(own), leftBy(part.Instance, own, impact)
	}
	cheap, dear := 0, 1
	if cmp.Or(cmp.Compare(cost[1], cost[0]), cmp.Compare(left[1], left[0])) < 0 {
		cheap, dear = 1, 0
	}
	if left[dear] >= left[cheap] {
		dear = cheap
	}
	c.cheap, c.dear, c.extra = plans[cheap], plans[dear], cost[dear]-cost[cheap]
	c.worth = float64(left[cheap]-left[dear]) / float64(max(1, c.extra))
	return c
}
