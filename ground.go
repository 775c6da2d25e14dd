package bridgeless

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/geo"
	"github.com/bridgeless/bridgeless/internal/goal"
	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/street"
	"github.com/bridgeless/bridgeless/internal/text"
)

const sameCoordinates = "check that both are of one place and in one coordinate system"

// layOut gives the links of a plan their routes and lengths, and the plan its own.
func (p *numberedProblem) layOut(plan *Plan, links []candidate.Link) {
	if p.metric == nil || len(links) == 0 {
		return
	}
	var search *street.Search
	if p.Streets != nil {
		search = p.Streets.NewSearch()
	}
	var total, shared int64
	users := map[geo.Segment][2]int{} // the first and the last link on each segment
	for i, l := range links {
		own := p.metric.Cost(l.U, l.V)
		if search != nil {
			route, _ := search.Route(l.U, l.V)
			plan.Links[i].Route = NewLine(publicPoints(route.Points))
			plan.Links[i].Streets, own = strings.Join(route.Streets, "; "), 0
			for j, to := range route.Points[1:] {
				s := geo.Segment{A: route.Points[j], B: to}.Sorted()
				units := p.lengthOf([]geo.Point{s.A, s.B})
				own += units
				if seen, known := users[s]; !known {
					users[s] = [2]int{i, i}
				} else if seen[0] == seen[1] && seen[0] != i {
					users[s], shared = [2]int{seen[0], i}, shared+units
				}
			}
		}
		plan.Links[i].Length, total = p.measured(own), total+own
	}
	plan.Length, plan.LengthUnit = p.measured(total), p.net.LengthUnit()
	if search != nil {
		plan.SharedLength = p.measured(shared)
	}
}

func publicPoints(points []geo.Point) []Point {
	return each(points, func(p geo.Point) Point { return Point(p) })
}

// lengthOf returns the length of a line in the units of the metric. Each segment is rounded by itself, as its cost is.
func (p *numberedProblem) lengthOf(line []geo.Point) (units int64) {
	for i, to := range line[1:] {
		units += int64(math.Round(math.Pow10(p.metric.Decimals) * geo.Distance(line[i], to, p.net.Coordinates == LonLat)))
	}
	return units
}

// measured returns a length in those units, which is never the zero Decimal.
func (p *numberedProblem) measured(units int64) Decimal {
	if units == 0 {
		return Decimal{Decimals: 1}
	}
	return Decimal{units, p.metric.Decimals}
}

// distance writes a length for a message.
func (p *numberedProblem) distance(length float64) string {
	unit := p.net.LengthUnit()
	if unit == "km" && length < 1 {
		length, unit = 1000*length, "m"
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(length, 'g', 3, 64), 64)
	return strings.TrimSpace(text.Grouped(strconv.FormatFloat(rounded, 'f', -1, 64)) + " " + unit)
}

// checkFit refuses streets that are not those of the network's place.
func (p *numberedProblem) checkFit() error {
	nearest, network, layer := math.Inf(1), p.metric.Extent, p.Streets.Extent
	for _, tie := range p.Streets.Ties {
		if tie.Length < nearest {
			nearest = tie.Length
		}
	}
	switch {
	case nearest > network && nearest > min(layer/10, 10*network):
		return &InputError{Field: "Problem.Streets", Cause: fmt.Sprintf(
			"misses the network: the nearest node is %s from a street; %s", p.distance(nearest), sameCoordinates)}
	case layer < network/100:
		return &InputError{Field: "Problem.Streets", Cause: fmt.Sprintf(
			"misses the network: it is %s across, and the network %s; %s", p.distance(layer), p.distance(network), sameCoordinates)}
	}
	return nil
}

// checkAreas refuses areas that lie nowhere near the network, since a plan would pass through them unawares.
func (p *numberedProblem) checkAreas() error {
	if p.areas == nil {
		return nil
	}
	bounds := geo.Bounds(geoPoints(p.net.Places))
	size := max(bounds.High.X-bounds.Low.X, bounds.High.Y-bounds.Low.Y)
	around := func(margin float64) geo.Rectangle { return geo.FlatAround(bounds.Low, false).Widen(bounds, margin) }
	p.areasMiss = !p.areas.Bounds().Meets(around(size / 2))
	if !p.areas.Bounds().Meets(around(20 * size)) {
		return &InputError{Field: "Problem.Avoid", Cause: "misses the network by far; " + sameCoordinates}
	}
	return nil
}

// notices returns what a planner should know before the search.
func (p *numberedProblem) notices() (notices []string) {
	if len(p.idleBans) > 0 {
		notices = append(notices, fmt.Sprintf("Problem.Forbid names %s that cannot be built anyway, such as %s",
			text.Plural(len(p.idleBans), "link"), p.idleBans[0]))
	}
	if p.areasMiss {
		notices = append(notices, "no area of Problem.Avoid lies near the network; "+sameCoordinates)
	}
	if p.Streets == nil {
		return notices
	}
	if left := p.Streets.LeftOut; left.Pieces > 0 {
		notices = append(notices, fmt.Sprintf("Problem.Streets: left out %s that the main streets do not reach, of length %s; "+
			"streets join only where they share a vertex", text.Plural(left.Pieces, "piece"), p.distance(left.Length)))
	}
	limit, far, farthest := p.longDrop(), 0, 0
	for v, tie := range p.Streets.Ties {
		if tie.Length > limit {
			far++
			if !(p.Streets.Ties[farthest].Length >= tie.Length) {
				farthest = v
			}
		}
	}
	if far > 0 {
		notices = append(notices, fmt.Sprintf("Problem.Streets: no street is within %s of %s; the farthest is %q, at %s. "+
			"A link from there starts with a straight drop", p.distance(limit), text.Plural(far, "node"),
			p.net.Names[farthest], p.distance(p.Streets.Ties[farthest].Length)))
	}
	return notices
}

// longDrop is the length above which a node counts as far from the streets:
// twice that of the average link, or a tenth of the way across the network.
func (p *numberedProblem) longDrop() float64 {
	var total, count float64
	for _, l := range p.net.Links {
		if length := p.metric.Length(int32(l.Source), int32(l.Target)); length > 0 {
			total, count = total+length, count+1
		}
	}
	if count == 0 {
		return p.metric.Extent / 10
	}
	return min(2*total/count, p.metric.Extent/10)
}

// planNotices returns what a planner should know of a plan.
func (p *numberedProblem) planNotices(plan *Plan) (notices []string) {
	var free []PlannedLink
	for _, l := range plan.Links {
		if l.Length != (Decimal{}) && l.Length.Units == 0 && l.Cost.Units == 0 {
			free = append(free, l)
		}
	}
	if len(free) > 0 {
		notices = append(notices, fmt.Sprintf("the plan has %s of no length and no cost, such as %s; "+
			"Problem.CostPerLink gives each link a price", text.Plural(len(free), "link"), describeLink(free[0].Source, free[0].Target, "")))
	}
	closed := slices.DeleteFunc(slices.Clone(plan.Unprotected), func(f Failure) bool { return f.Reason == "" })
	if len(closed) > 0 {
		notices = append(notices, fmt.Sprintf("no open way protects against %s; at the worst, %s",
			text.Plural(len(closed), "failure"), closed[0].Reason))
	}
	return notices
}

// whyOnTheGround says what keeps every new link from a failure, or returns "" if the ground does not.
func (p *numberedProblem) whyOnTheGround(f goal.Failure) string {
	u, v := f.CutOff, graph.None
	switch {
	case f.Risk > 0:
	case len(f.Links) > 0:
		u, v = f.Links[0].U, f.Links[0].V
	case len(f.Nodes) > 0:
		v = f.Nodes[0]
	}
	if p.areas == nil && p.Streets == nil || u == graph.None || v == graph.None {
		return ""
	}
	if p.Streets != nil {
		if p.Streets.Ties[u].Region == p.Streets.Ties[v].Region {
			return ""
		}
		return p.whyNoWay(u, v)
	}
	for _, end := range []int32{u, v} {
		if at := geo.Point(p.net.Places[end]); at.Known() && p.areas.Touches(geo.Segment{A: at, B: at}) {
			return fmt.Sprintf("%q lies in an area of Problem.Avoid", p.net.Names[end])
		}
	}
	return ""
}

// whyNoWay says why no open way joins two nodes. It speaks of the one that reaches fewer others.
func (p *numberedProblem) whyNoWay(u, v int32) string {
	if p.Streets.Ties[v].Reach < p.Streets.Ties[u].Reach {
		u, v = v, u
	}
	tie, name, other := p.Streets.Ties[u], p.net.Names[u], p.net.Names[v]
	var causes []string
	if tie.ClosedBy&street.Beside != 0 {
		causes = append(causes, "runs beside an existing link within Problem.Separation")
	}
	if tie.ClosedBy&street.Avoided != 0 {
		causes = append(causes, "touches an area of Problem.Avoid")
	}
	switch {
	case !p.net.Places[u].Known():
		return fmt.Sprintf("%q has no place for a new link to end at", name)
	case tie.Junction == street.NoJunction:
		return fmt.Sprintf("the drop from %q to the nearest street touches an area of Problem.Avoid", name)
	case causes == nil:
		return fmt.Sprintf("the streets at %q do not join those at %q", name, other)
	}
	return fmt.Sprintf("every way from %q to %q %s", name, other, strings.Join(causes, " or "))
}
