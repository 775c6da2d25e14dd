package report

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/bridgeless/bridgeless"
)

// awkwardName would end the page's script if it were not kept as text.
const awkwardName = `</script><b>"Tom" & <!--`

// village is a ring a-b-c with two tails, c-d-e-f and a-(awkwardName):
//
//	awk   b       e - f
//	 |   / \      |
//	 +- a - c --- d
func village() *bridgeless.Network {
	return &bridgeless.Network{
		Names:  []string{"a", "b", "c", "d", "e", "=f", awkwardName},
		Labels: []string{"", "Église", "", "", "", "", ""},
		Places: []bridgeless.Point{{X: 1}, {X: 2, Y: 2}, {X: 3}, {X: 6}, {X: 6, Y: 2}, {X: 8, Y: 3}, {Y: 2}},
		Links:  links(0, 1, 1, 2, 2, 0, 2, 3, 3, 4, 4, 5, 0, 6),
	}
}

func links(ends ...bridgeless.Node) (list []bridgeless.Link) {
	for pair := range slices.Chunk(ends, 2) {
		list = append(list, bridgeless.Link{Source: pair[0], Target: pair[1]})
	}
	return list
}

// planned returns the village with the first `count` links of its plan.
func planned(count int) Input {
	plan := &bridgeless.Plan{Status: bridgeless.Optimal, Cost: bridgeless.Decimal{Decimals: 2}}
	for _, l := range []bridgeless.PlannedLink{
		{Source: "b", Target: "=f", Cost: bridgeless.Decimal{Units: 1025, Decimals: 2}},
		{Source: awkwardName, Target: "b", Cost: bridgeless.Decimal{Units: 200, Decimals: 2}},
	}[:count] {
		plan.Links, plan.Cost.Units = append(plan.Links, l), plan.Cost.Units+l.Cost.Units
	}
	return Input{Title: awkwardName, Problem: bridgeless.Problem{Network: village()}, Plan: plan}
}

// withIdentity gives ids to most links of the planned village, after a loop that
// is not drawn, and a route and attributes to the first new link.
func withIdentity() Input {
	in := planned(2)
	net, plan := in.Problem.Network, in.Plan
	net.Links = append(links(4, 4), net.Links...)
	net.LinkIDs = []string{"loop", "P1", "P2", "P3", "P4", "=P5", "", awkwardName}
	plan.Links[0].ID = "R8"
	plan.Links[0].Route = bridgeless.NewLine([]bridgeless.Point{{X: 2, Y: 2}, {X: 2, Y: 4}, {X: 8, Y: 4}, {X: 8, Y: 3}})
	plan.Links[0].Attributes = bridgeless.NewProperties([]bridgeless.Property{
		{Name: "=firm", Value: "Delve & Söhne"}, {Name: "metres", Value: "1.50", Numeric: true},
	})
	plan.Links[1].Attributes = bridgeless.NewProperties([]bridgeless.Property{{Name: awkwardName, Value: awkwardName}})
	return in
}

func analyzed(net *bridgeless.Network, goal bridgeless.Goal) Input {
	return Input{Problem: bridgeless.Problem{Network: net, Goal: goal}}
}

func mustSubject(t testing.TB, in Input, mostDrawn int) *subject {
	t.Helper()
	s, err := newSubject(in, mostDrawn)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestHeadlines(t *testing.T) {
	ring, apart := village(), village()
	ring.Links = links(0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 0)
	apart.Links = apart.Links[:6]
	joined, needless := planned(2), planned(0)
	joined.Problem.Network, needless.Problem.Network = apart, ring
	whole, parted := analyzed(village(), bridgeless.Goal{}), analyzed(apart, bridgeless.Goal{})
	for want, in := range map[string]Input{
		"The network has 4 single points of failure":                                         whole,
		"The network has 3 single points of failure, and is in 2 separate parts":             parted,
		"The network has no single point of failure, so nothing needs adding":                needless,
		"The network has 4 single points of failure; the plan adds no link":                  planned(0),
		"1 new link removes 3 of 4 single points of failure":                                 planned(1),
		"2 new links remove all 4 single points of failure":                                  planned(2),
		"2 new links join 2 separate parts and remove 3 single points of failure, leaving 1": joined,
	} {
		if got := mustSubject(t, in, mostNodes).headline(); got != want {
			t.Errorf("got  %q\nwant %q", got, want)
		}
	}
}

func TestFiguresNeverFlatterAPlan(t *testing.T) {
	in := planned(1)
	in.Plan.Status, in.Plan.Gap = bridgeless.Feasible, 0.02501
	in.Plan.LowerBound = bridgeless.Decimal{Units: 9999, Decimals: 3}
	want := []figure{
		{Name: "Single points of failure", Value: "4", After: "1", Remark: "links with no way round"},
		{Name: "Worst failure cuts off", Value: "3", After: "1", Unit: "node", Remark: "c – d", IsWorst: true},
		{Name: "Links to add", Value: "1", Remark: "to 7 existing"},
		{Name: "Cost", Value: "10.3", Remark: "straight-line length"},
		{Name: "Quality of the plan", Value: "Gap of 2.6%", Remark: "the best costs at least 9.99"},
	}
	if got := mustSubject(t, in, mostNodes).figures(); !slices.Equal(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestNumbers(t *testing.T) {
	for want, got := range map[string]string{
		"0": number(0), "0.00123": number(0.0012345), "100": number(99.96), "1,234,568": number(1234567.8),
		"under 1%": percent(0.001), "over 99%": percent(0.999), "100%": percent(1), "0.0011%": gapPercent(0.0000101),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestCurveFollowsTheBuildOrderOrTheBudgets(t *testing.T) {
	in := planned(2)
	want := []curveMark{{83.67, 14.29, "1", "10.3", "86%"}, {100, 0, "2", "12.3", "100%"}}
	if got := mustSubject(t, in, mostNodes).curve().Marks; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	amount := func(units int64) bridgeless.Decimal { return bridgeless.Decimal{Units: units} }
	in.Plan.Curve = []bridgeless.CurvePoint{
		{Budget: amount(3), Cost: amount(2), Removed: 1}, {Budget: amount(9), Cost: amount(8), Removed: 7},
	}
	want = []curveMark{{25, 85.71, "3", "2", "14%"}, {100, 0, "9", "8", "100%"}}
	if got := mustSubject(t, in, mostNodes).curve().Marks; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPictureLeavesOutALabelThatManyNodesBear(t *testing.T) {
	net := village()
	net.Labels = []string{"None", "Twin", "None", "Twin", "None", "", ""}
	picture := mustSubject(t, analyzed(net, bridgeless.Goal{}), mostNodes).picture(false)
	if strings.Contains(picture, ">None<") || strings.Count(picture, ">Twin<") != 2 {
		t.Errorf("want two twins named, and no None, in %s", picture)
	}
}

func TestPictureIsXMLWithNamesAsText(t *testing.T) {
	in := planned(2)
	in.Problem.Network.Labels[0] = "bell\a\xff"
	var out strings.Builder
	if err := WriteSVG(&out, in); err != nil {
		t.Fatal(err)
	}
	var picture struct {
		Texts []string `xml:"text"`
		Paths []struct {
			Stroke string `xml:"stroke,attr"`
			Data   string `xml:"d,attr"`
		} `xml:"path"`
	}
	if err := xml.Unmarshal([]byte(out.String()), &picture); err != nil {
		t.Fatal(err)
	}
	const headline = "2 new links remove all 4 single points of failure"
	for _, want := range []string{awkwardName, "Église", "bell\uFFFD\uFFFD", headline} {
		if !slices.Contains(picture.Texts, want) {
			t.Errorf("no text %q in %q", want, picture.Texts)
		}
	}
	lines := map[string]int{} // in the first path of each colour; the legend's come later
	for _, path := range slices.Backward(picture.Paths) {
		lines[path.Stroke] = strings.Count(path.Data, "M")
	}
	for colour, want := range map[string]int{"link": 3, "new": 2, "shade": 2, "level-1": 2, "level-2": 2} {
		if lines[palette[colour]] != want {
			t.Errorf("%d lines in %s, want %d", lines[palette[colour]], colour, want)
		}
	}
}

func TestPictureShowsIDsRoutesAndAttributes(t *testing.T) {
	var picture struct {
		Texts []string `xml:"text"`
		Paths []struct {
			Data  string `xml:"d,attr"`
			Title string `xml:"title"`
		} `xml:"path"`
	}
	if err := xml.Unmarshal([]byte(mustSubject(t, withIdentity(), mostNodes).picture(true)), &picture); err != nil {
		t.Fatal(err)
	}
	for id, want := range map[string]bool{"R8": true, "P4": true, "=P5": true, "P1": false, "loop": false} {
		if slices.Contains(picture.Texts, id) != want {
			t.Errorf("%s is written: %t", id, !want)
		}
	}
	points := map[string]int{}
	for _, path := range picture.Paths {
		if path.Title != "" {
			points[path.Title] = len(strings.Fields(path.Data)) / 2
		}
	}
	want := map[string]int{
		"R8: Église – =f\n=firm: Delve & Söhne\nmetres: 1.50":          4,
		awkwardName + " – Église\n" + awkwardName + ": " + awkwardName: 2,
		awkwardName + ": a – " + awkwardName:                           2,
		"P4: c – d":                                                    2,
		"=P5: d – e":                                                   2,
	}
	if !maps.Equal(points, want) {
		t.Errorf("the tooltips and their numbers of points are %v, want %v", points, want)
	}
}

func TestPictureHasThePagesColours(t *testing.T) {
	for name, colour := range palette {
		style := string(plainFrame().Style)
		if !strings.Contains(style, "--"+name+": "+colour) {
			t.Errorf("theme.css does not set --%s to %s", name, colour)
		}
		if count := strings.Count(style, "--"+name+": "); count != 2 {
			t.Errorf("--%s is set %d times, want once for light and once for dark", name, count)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestErrors(t *testing.T) {
	stranger := planned(1)
	stranger.Plan.Links[0].Target = "nowhere"
	unknownSource := analyzed(village(), bridgeless.Goal{Sources: []bridgeless.Node{99}})
	for _, write := range []func(io.Writer, Input) error{WriteHTML, WriteSVG} {
		for _, in := range []Input{{}, stranger, unknownSource} {
			if err := write(fullDisk{}, in); !errors.As(err, new(*bridgeless.InputError)) {
				t.Errorf("got %v, want an InputError before anything is written", err)
			}
		}
		err := write(fullDisk{}, analyzed(village(), bridgeless.Goal{NodeFailures: true, K: 3}))
		if want := "Goal.NodeFailures is not drawn together with Goal.K 3; leave one out"; fmt.Sprint(err) != want {
			t.Errorf("got %v, want %s", err, want)
		}
		if err := write(fullDisk{}, planned(2)); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("got %v, want the writer's error", err)
		}
	}
}
