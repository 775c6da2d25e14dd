package main

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
)

// block is the length of one step along a street, in metres.
const block = 40

// district is an ellipse in which streets of one character grow.
type district struct {
	centre, radii point
	loops         float64 // the chance that a street joins one it meets, rather than stop short
	bends         float64 // how far a street may turn in a step, in radians
	steps         int     // from one side street to the next
	demand        float64 // litres a second at an average junction
}

var districts = []district{
	{centre: -100 + 60i, radii: 760 + 470i, loops: 1, bends: 0.01, steps: 2, demand: 0.26},      // the centre
	{centre: -1050 + 200i, radii: 560 + 470i, loops: 0.96, bends: 0.02, steps: 3, demand: 0.16}, // the west end
	{centre: 0 + 600i, radii: 950 + 400i, loops: 0.9, bends: 0.07, steps: 3, demand: 0.14},      // the hill
	{centre: 850 - 280i, radii: 430 + 420i, loops: 1, bends: 0.01, steps: 3, demand: 0.3},       // the works
	{centre: 1850 + 430i, radii: 520 + 440i, loops: 0.85, bends: 0.08, steps: 3, demand: 0.12},  // a new estate
	{centre: -720 - 780i, radii: 640 + 270i, loops: 0.9, bends: 0.04, steps: 3, demand: 0.12},   // over the river
	{centre: 1950 - 760i, radii: 300 + 200i, loops: 0.5, bends: 0.1, steps: 3, demand: 0.08},    // a village
	{centre: -2100 - 430i, radii: 230 + 200i, loops: 0.3, bends: 0.1, steps: 3, demand: 0.08},   // a hamlet
}

// parks are discs that no side street enters. A country road crosses the last.
var parks = []struct {
	name   string
	centre point
	radius float64
}{{"West Park", -480 + 330i, 130}, {"East Park", 350 + 330i, 110}, {"South Common", -1760 - 840i, 150}}

// mains are the roads that the town grew along. Each but the first starts on an
// earlier one. The first starts at one reservoir, and the second ends at the other.
var mains = [][]point{
	{-2150 + 780i, -1650 + 480i, -1000 + 180i, -400 + 40i, 200 - 30i, 800 - 300i, 1350 - 620i, 1800 - 730i, 2200 - 820i},
	{-50, 30 + 400i, 130 + 800i, 480 + 1090i, 800 + 1130i},
	{400 - 100i, 800 + 120i, 1250 + 230i, 1700 + 380i, 2100 + 520i, 2380 + 740i},
	{-300 + 20i, -370 - 400i, -520 - 760i, -900 - 900i, -1400 - 930i},
	{-1200 + 260i, -1370 - 150i, -1640 - 480i, -2050 - 470i, -2300 - 380i},
}

// town is a street plan, whose pipes follow its streets.
type town struct {
	plane
	random     *rand.Rand
	mainNodes  int // the first so many nodes lie on mains
	reservoirs [2]int
	growing    []street
}

// street is the growing end of one.
type street struct {
	end           int
	heading, bend float64
	steps         int
}

// growTown lays the mains, and lets side streets branch off until the districts are full.
func growTown() *town {
	t := &town{random: rand.New(rand.NewPCG(2, 0))}
	for i, road := range mains {
		if end := t.layMain(road); i == 1 {
			t.reservoirs[1] = end
		}
	}
	t.mainNodes = len(t.points)
	for len(t.growing) > 0 {
		next := t.growing[0]
		t.growing = t.growing[1:]
		t.extend(next)
	}
	return t
}

// layMain follows a smooth curve through the points, and returns its last node.
func (t *town) layMain(through []point) int {
	if len(t.points) == 0 {
		t.add(through[0])
	}
	s := street{end: t.byDistance(through[0])[0]}
	for along := 0.0; along < float64(len(through)-1); along += 0.002 {
		if step := spline(through, along) - t.points[s.end]; cmplx.Abs(step) >= block {
			s.heading = cmplx.Phase(step)
			s = t.advance(s, t.points[s.end]+step)
		}
	}
	return s.end
}

// spline is the Catmull-Rom curve that passes point i at along = i.
func spline(points []point, along float64) point {
	i := int(along)
	at := func(j int) point { return points[max(0, min(len(points)-1, i+j))] }
	t := complex(along-float64(i), 0)
	a, b, c, d := at(-1), at(0), at(1), at(2)
	return b + t*(c-a+t*(2*a-5*b+4*c-d+t*(3*(b-c)+d-a)))/2
}

// advance takes a street to a new node, where side streets may start.
func (t *town) advance(s street, to point) street {
	next := t.add(to)
	t.join(s.end, next)
	s.end, s.steps = next, s.steps+1
	if d := districtAt(to); d != nil && s.steps%d.steps == 0 {
		for _, turn := range []float64{-math.Pi / 2, math.Pi / 2} {
			if t.random.Float64() < 0.35+0.5*d.loops {
				t.growing = append(t.growing, street{end: next, heading: s.heading + turn, bend: d.bends * t.random.NormFloat64()})
			}
		}
	}
	return s
}

// extend takes a street one step on, joins it to a street in its way, or ends it.
func (t *town) extend(s street) {
	from := t.points[s.end]
	s.heading += s.bend
	to := from + cmplx.Rect(block, s.heading)
	d := districtAt(to)
	if d == nil {
		return
	}
	nearest := t.byDistance(to)[0]
	if cmplx.Abs(t.points[nearest]-to) > 0.85*block {
		if !t.crosses(from, to) {
			next := t.advance(s, to)
			t.growing = append(t.growing, next)
		}
		return
	}
	isAhead := math.Abs(cmplx.Phase((t.points[nearest]-from)/(to-from))) < 0.6
	if isAhead && !t.isJoined(s.end, nearest) && !t.crosses(from, t.points[nearest]) && t.random.Float64() < d.loops {
		t.join(s.end, nearest)
	}
}

func districtAt(p point) *district {
	for _, park := range parks {
		if cmplx.Abs(p-park.centre) < park.radius {
			return nil
		}
	}
	for i, d := range districts {
		if offset := p - d.centre; math.Hypot(real(offset)/real(d.radii), imag(offset)/imag(d.radii)) < 1 {
			return &districts[i]
		}
	}
	return nil
}
