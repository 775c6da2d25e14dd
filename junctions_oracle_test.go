package bridgeless

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// block is the side of a block of the random towns.
const block = 10

// town is a small problem along streets, with what an oracle needs to know of it.
type town struct {
	Problem
	points []Point // the nodes, and then the vertices of the streets
	pieces []piece // the segments of the streets, and K drops for each node
	flood  *Point  // the middle of a hazard area, which lies on one segment
}

type piece struct {
	ends [2]int
	cost float64
}

// randomTown has up to four nodes, at corners of two blocks or off the middle of their sides.
func randomTown(seed uint64, goal Goal) *town {
	r := rand.New(rand.NewPCG(seed, 15))
	nodes := 2 + r.IntN(3)
	t := &town{Problem: Problem{Network: &Network{}, Goal: goal}}
	var sides [][2]Point
	for x := 0.0; x <= 2*block; x += block {
		sides = append(sides, [2]Point{{x, 0}, {x, block}})
		if x > 0 {
			sides = append(sides, [2]Point{{x - block, 0}, {x, 0}}, [2]Point{{x - block, block}, {x, block}})
		}
	}
	if gone := r.IntN(2 * len(sides)); gone < len(sides) {
		sides = slices.Delete(sides, gone, gone+1)
	}
	var ties []Point
	for v := range nodes {
		side := sides[r.IntN(len(sides))]
		tie := side[r.IntN(2)]
		place := tie
		if r.IntN(2) == 0 {
			tie = between(side[0], side[1], 0.5)
			away := float64(r.IntN(5)-2) / block
			place = Point{tie.X + away*(side[1].Y-side[0].Y), tie.Y + away*(side[1].X-side[0].X)}
		}
		ties, t.points = append(ties, tie), append(t.points, place)
		t.Network.Names = append(t.Network.Names, fmt.Sprint("n", v))
	}
	t.Network.Places = slices.Clone(t.points)
	for range r.IntN(nodes + 2*max(0, goal.K-2)) {
		if u, v := r.IntN(nodes), r.IntN(nodes); u != v {
			t.Network.Links = append(t.Network.Links, Link{Node(u), Node(v)})
		}
	}
	for _, side := range sides {
		factor, line := float64(1+r.IntN(3)), []Point{side[0], side[1]}
		t.Streets = append(t.Streets, Street{Points: slices.Clone(line), Factor: factor})
		if middle := between(side[0], side[1], 0.5); slices.Contains(ties, middle) {
			line = slices.Insert(line, 1, middle)
		}
		for i, to := range line[1:] {
			t.pieces = append(t.pieces, piece{[2]int{t.vertex(line[i]), t.vertex(to)}, factor * gap(line[i], to)})
		}
	}
	for v, tie := range ties {
		for range t.k() {
			t.pieces = append(t.pieces, piece{[2]int{v, t.vertex(tie)}, gap(t.points[v], tie)})
		}
	}
	return t
}

func between(a, b Point, share float64) Point {
	return Point{a.X + share*(b.X-a.X), a.Y + share*(b.Y-a.Y)}
}

func gap(a, b Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

func (t *town) nodes() int { return len(t.Network.Names) }

func (t *town) k() int {
	if t.Goal.K == 0 {
		return 2
	}
	return t.Goal.K
}

func (t *town) vertex(p Point) int {
	if !slices.Contains(t.points[t.nodes():], p) {
		t.points = append(t.points, p)
	}
	return t.nodes() + slices.Index(t.points[t.nodes():], p)
}

// squareAt returns an area that only the lines through a point touch.
func squareAt(p Point) Area {
	const half = 1e-7
	return Area{{{p.X - half, p.Y - half}, {p.X + half, p.Y - half}, {p.X + half, p.Y + half}, {p.X - half, p.Y + half}}}
}

func passes(a, b, p Point) bool { return gap(a, p)+gap(p, b) < gap(a, b)+1e-9 }

func (t *town) floods(a, b Point) bool { return t.flood != nil && passes(a, b, *t.flood) }

// capacities counts the links between every two points.
type capacities [16][16]int8

// flow counts the separate paths between two points, up to some number. If there are fewer, seen is a side of a least cut.
func (c capacities) flow(from, to, most int) (count int, seen uint) {
	var push func(v int) bool
	push = func(v int) bool {
		seen |= 1 << v
		for w := 0; w < len(c) && v != to; w++ {
			if c[v][w] > 0 && seen>>w&1 == 0 && push(w) {
				c[v][w]--
				c[w][v]++
				return true
			}
		}
		return v == to
	}
	for ; count < most && push(from); seen = 0 {
		count++
	}
	return count, seen
}

// townLink is a new link between two points, and whether the flood takes it.
type townLink struct {
	ends    [2]int
	flooded bool
}

// missing counts, over each way to fail and each two terminals, the paths that they lack.
// The points below fallible can fail, if nodes can.
func (t *town) missing(links []townLink, fallible int) (paths int) {
	one := func(v int) int {
		if slices.Contains(t.Goal.Sources, Node(v)) {
			return int(t.Goal.Sources[0])
		}
		return v
	}
	links = slices.Clone(links)
	for _, l := range t.Network.Links {
		ends := [2]int{int(l.Source), int(l.Target)}
		links = append(links, townLink{ends, t.floods(t.points[ends[0]], t.points[ends[1]])})
	}
	var terminals []int
	for v := range t.nodes() {
		if one(v) == v && (t.Goal.Critical == nil || slices.Contains(t.Goal.Critical, Node(v)) || slices.Contains(t.Goal.Sources, Node(v))) {
			terminals = append(terminals, v)
		}
	}
	count := func(failed int, flood bool, most int) {
		var c capacities
		for _, l := range links {
			if u, v := one(l.ends[0]), one(l.ends[1]); u != failed && v != failed && (!flood || !l.flooded) {
				c[u][v]++
				c[v][u]++
			}
		}
		for i, u := range terminals {
			for _, v := range terminals[:i] {
				if u != failed && v != failed {
					found, _ := c.flow(u, v, most)
					paths += most - found
				}
			}
		}
	}
	count(-1, false, t.k())
	if t.flood != nil {
		count(-1, true, 1)
	}
	for v := 0; t.Goal.NodeFailures && v < fallible; v++ {
		count(v, false, 1)
	}
	return paths
}

// lacks returns how many paths some of the pieces lack in all. Their junctions do not fail.
func (t *town) lacks(allowed uint) (missing int) {
	var links []townLink
	for i, p := range t.pieces {
		if allowed>>i&1 == 1 {
			links = append(links, townLink{p.ends, t.floods(t.points[p.ends[0]], t.points[p.ends[1]])})
		}
	}
	return t.missing(links, t.nodes())
}

// optimum tries every set of pieces that costs less than a limit and achieves what all do.
func (t *town) optimum(limit float64, forced uint) float64 {
	const all = math.MaxUint
	least := t.lacks(all)
	var decide func(i int, allowed uint, cost float64)
	decide = func(i int, allowed uint, cost float64) {
		switch {
		case cost >= limit:
		case i == len(t.pieces):
			limit = cost
		default:
			isSecondCopy := i > 0 && t.pieces[i-1] == t.pieces[i] && allowed>>(i-1)&1 == 1
			if without := allowed &^ (1 << i); !isSecondCopy && forced>>i&1 == 0 && t.pieces[i].cost > 0 && t.lacks(without) == least {
				decide(i+1, without, cost)
			}
			decide(i+1, allowed, cost+t.pieces[i].cost)
		}
	}
	decide(0, all, 0)
	return limit
}

// wholeRun is a link along some segments, which are a bit mask of pieces.
type wholeRun struct {
	piece
	segments uint
}

// wholeRuns lists every way between two points that passes no vertex twice, with its drops and its price.
func (t *town) wholeRuns(price float64) (runs []wholeRun) {
	var extend func(r wholeRun, passed uint)
	extend = func(r wholeRun, passed uint) {
		at := r.ends[1]
		if r.ends[0] < at {
			runs = append(runs, r)
		}
		for i, p := range t.pieces {
			to, isDrop := p.ends[0]+p.ends[1]-at, p.ends[0] < t.nodes()
			isCopy, hasEnded := i > 0 && t.pieces[i-1] == p, at < t.nodes() && at != r.ends[0]
			if slices.Contains(p.ends[:], at) && passed>>to&1 == 0 && !isCopy && !hasEnded {
				next := wholeRun{piece{[2]int{r.ends[0], to}, r.cost + p.cost}, r.segments}
				if !isDrop {
					next.segments |= 1 << i
				}
				extend(next, passed|1<<to)
			}
		}
	}
	for v := range t.points {
		extend(wholeRun{piece: piece{[2]int{v, v}, price}}, 1<<v)
	}
	return runs
}

// optimumOfRuns is optimum with a price for each link, where all nodes count and only links fail.
// It tries each run across a cut that is still too small.
func (t *town) optimumOfRuns(limit, price float64) float64 {
	var extend func(c capacities, runs []wholeRun, cost float64)
	extend = func(c capacities, runs []wholeRun, cost float64) {
		var side uint
		for v := 1; v < t.nodes() && side == 0; v++ {
			_, side = c.flow(0, v, t.k())
		}
		if side == 0 {
			limit = min(limit, cost)
			return
		}
		tried := make([]bool, len(runs))
		for i, r := range runs {
			if u, v := r.ends[0], r.ends[1]; (side>>u^side>>v)&1 == 1 && cost+r.cost < limit {
				var left []wholeRun
				for j, other := range runs {
					if !tried[j] && other.segments&r.segments == 0 && cost+r.cost+other.cost < limit {
						left = append(left, other)
					}
				}
				next := c
				next[u][v]++
				next[v][u]++
				extend(next, left, cost+r.cost)
				tried[i] = true
			}
		}
	}
	var c capacities
	for _, l := range t.Network.Links {
		c[l.Source][l.Target]++
		c[l.Target][l.Source]++
	}
	extend(c, t.wholeRuns(price), 0)
	return limit
}

// faultOf examines a plan by its names and its lines alone. Its junctions fail as nodes do.
func (t *town) faultOf(plan *Plan) error {
	net, degree := plan.WithJunctions(t.Network), map[string]int{}
	taken, total := map[[2]Point]bool{}, 0.0
	var links []townLink
	for _, l := range plan.Links {
		link := townLink{ends: [2]int{slices.Index(net.Names, l.Source), slices.Index(net.Names, l.Target)}}
		line, cost := l.Route.Points(), t.CostPerLink.Float64()
		if line[0] != net.Places[link.ends[0]] || line[len(line)-1] != net.Places[link.ends[1]] {
			return fmt.Errorf("%v does not run between its ends", l)
		}
		for i, to := range line[1:] {
			from, factor := line[i], 1.0
			for _, s := range t.Streets {
				if from != to && passes(s.Points[0], s.Points[1], from) && passes(s.Points[0], s.Points[1], to) {
					if taken[[2]Point{from, to}] {
						return fmt.Errorf("%v-%v is built twice", from, to)
					}
					taken[[2]Point{from, to}], taken[[2]Point{to, from}], factor = true, true, s.Factor
				}
			}
			cost, link.flooded = cost+factor*gap(from, to), link.flooded || t.floods(from, to)
		}
		if math.Abs(cost-l.Cost.Float64()) > 1e-5 {
			return fmt.Errorf("%v costs %v", l, cost)
		}
		degree[l.Source]++
		degree[l.Target]++
		links, total = append(links, link), total+cost
	}
	for _, j := range plan.Junctions {
		if degree[j.Name] < 3 {
			return fmt.Errorf("only %d links meet at %v", degree[j.Name], j)
		}
	}
	if missing := t.missing(links, len(net.Names)); missing != t.lacks(math.MaxUint) {
		return fmt.Errorf("%d paths are missing", missing)
	}
	if math.Abs(total-plan.Cost.Float64()) > 1e-5 {
		return fmt.Errorf("the links cost %v", total)
	}
	return nil
}
