package format

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/format/internal/lists"
)

func TestLinksKeepTheirIDs(t *testing.T) {
	const want = "a-b:P1 b-c:007"
	runCases(t, "net", []fileCase{
		{name: "an id column", text: "name,from,to,ID\nx,a,b,P1\ny,b,c,007\n", want: want},
		{name: "a name, rather than a row number", text: "fid,name,from,to\n1,P1,a,b\n2,007,b,c\n", want: want},
		{name: "loops and repeats dropped", text: "pipe_id,u,v\nL,a,a\nP1,a,b\nP2,b,a\n007,b,c\n", options: Options{Parallel: "merge"}, want: want},
		{name: "one id for all", text: "Id,fid,name,from,to\n0,1,P1,a,b\n0,2,007,b,c\n", want: want, notice: `"0" is no id`},
		{name: "one id and one name for all", text: "Id,name,from,to\n0,main,a,b\n0,main,b,c\n", want: "a-b: b-c:"},
		{name: "one id for most", text: "id,name,from,to\n0,x,a,b\n0,y,b,c\n1,z,c,d\n", want: "a-b:0 b-c:0 c-d:1"},
		{name: "NetworkX's keys", want: want, text: `<graphml><graph><edge id="0" source="a" target="b"><data key="name">P1</data></edge>
			<edge id="0" source="b" target="c"><data key="name">007</data></edge></graph></graphml>`},
		{name: "a blank id", text: "id,from,to\nP1,a,b\n,b,c\n", want: "a-b:P1 b-c:"},
		{name: "none", text: "from,to,length\na,b,1\nb,c,2\n", want: "a-b: b-c:"},
		{name: "EPANET", text: "[JUNCTIONS]\na\nb\nc\n[PIPES]\nP1 a b\n[PUMPS]\n007 b c\n[END]", want: want},
		{name: "DOT", text: `graph { a -- b [id=P1]; b -- c [id="007"] }`, want: want},
		{name: "GML", text: `graph [ edge [source "a" target "b" id "P1"] edge [source "b" target "c" id "007"] ]`, want: want},
		{name: "GraphML", want: want, text: `<graphml><graph><edge id="P1" source="a" target="b"><data key="name">x</data></edge>
			<edge source="b" target="c"><data key="id">007</data></edge></graph></graphml>`},
		{name: "JSON", want: want, text: `{"edges": [{"ID": 5, "id": "P1", "source": "a", "target": "b", "attributes": {"id": 6}},
			{"key": "007", "source": "b", "target": "c"}]}`},
		{name: "GeoJSON", want: want, text: `{"features": [{"id": "P1", "geometry": null, "properties": {"from": "a", "to": "b"}},
			{"geometry": null, "properties": {"from": "b", "to": "c", "id": "007"}}]}`},
		{name: "MATPOWER", want: "1-2:1 1-3:3 spare 2-3:2", text: "mpc.bus = [1 3; 2 1; 3 1];\n" +
			"mpc.branch = [1 2 0 0 0 0 0 0 0 0 1; 2 3 0 0 0 0 0 0 0 0 0; 1 3 0 0 0 0 0 0 0 0 1];"},
	}, describing(idsOf))
}

// idsOf writes the links in their order as "a-b:id", and then the spare ones.
func idsOf(net *bridgeless.Network) string {
	var items []string
	for i, l := range net.Links {
		items = append(items, net.Names[l.Source]+"-"+net.Names[l.Target]+":"+lists.At(net.LinkIDs, i))
	}
	for i, l := range net.Spare {
		items = append(items, "spare "+net.Names[l.Source]+"-"+net.Names[l.Target]+":"+lists.At(net.SpareIDs, i))
	}
	return strings.Join(items, " ")
}

func TestIDsOfSeveralFiles(t *testing.T) {
	net := mustRead(t, Options{}, save(t, "a.csv", "from,to\na,b\n"), save(t, "b.csv", "id,from,to\nP2,b,c\n"))
	if got := idsOf(net); got != "a-b: b-c:P2" {
		t.Errorf("got %q", got)
	}
}

func placedABC() *bridgeless.Network {
	return &bridgeless.Network{
		Names: []string{"a", "b", "c"}, Links: []bridgeless.Link{{Source: 0, Target: 1}, {Source: 1, Target: 2}},
		LinkIDs: []string{"D1", "D2"}, Places: []bridgeless.Point{{X: 0, Y: 0}, {X: 1, Y: 0}, {X: 2, Y: 0}},
	}
}

func TestCandidatesKeepTheirDetails(t *testing.T) {
	const want = "[R7 R8] [[] [{0 0} {1 1} {2 0}]] [{firm false [Acme ]} {weeks true [3 4]}]"
	runCases(t, "quotes", []fileCase{
		{name: "a table", want: want, text: "id,from,to,cost,firm,weeks,wkt\nR6,a,a,1,Loop,1,\nR7,a,c,9,Acme,3,\n" +
			`R8,a,c,5,,4,"LINESTRING (2 0, 1 1, 0 0)"`},
		{name: "plain rows", text: "from,to,cost,id,weeks\na,c,9,R7,3\na,c,5,R8,4\n", want: "[R7 R8] [] [{weeks true [3 4]}]"},
		{name: "one id for all", text: "from,to,cost,id,name\na,c,9,0,x\na,c,5,0,y\n", want: "[] [] [{id true [0 0]} {name false [x y]}]"},
		{name: "three columns", text: "from,to,cost\na,c,9\n", want: "[] [] []"},
		{name: "GeoJSON", want: want, text: `{"features": [
			{"properties": {"id": "R7", "from": "a", "to": "c", "cost": 9, "firm": "Acme", "weeks": 3},
			 "geometry": {"type": "LineString", "coordinates": [[0, 0], [2, 0]]}},
			{"properties": {"id": "R8", "from": "a", "to": "c", "cost": 5, "weeks": 4},
			 "geometry": {"type": "LineString", "coordinates": [[2, 0], [1, 1], [0, 0]]}}]}`, options: Options{Coordinates: "planar"}},
	}, func(_ *testing.T, path string, options Options) (string, error) {
		c, err := ReadCandidates(path, placedABC(), options)
		if err != nil {
			return "", err
		}
		return fmt.Sprint(c.IDs, c.Shapes, c.Attributes), nil
	})
}

func TestPlansCarryTheirDetails(t *testing.T) {
	link := bridgeless.PlannedLink{
		Source: "a", Target: "c", Cost: bridgeless.Decimal{Units: 5}, ID: "=R8",
		Route: bridgeless.NewLine([]bridgeless.Point{{X: 0, Y: 0}, {X: 1, Y: 1.75}, {X: 2, Y: 0}}),
		Attributes: bridgeless.NewProperties([]bridgeless.Property{
			{Name: "firm", Value: "Acme"}, {Name: "source", Value: "b"}, {Name: "cost", Value: "7", Numeric: true},
			{Name: "id", Value: "other"}, {Name: "new", Value: "0", Numeric: true},
		}),
	}
	bare := bridgeless.PlannedLink{Source: "a", Target: "c", Cost: bridgeless.Decimal{Units: 9}}
	plan := &bridgeless.Plan{Format: 1, Links: []bridgeless.PlannedLink{link, bare}}
	want := []bridgeless.PlannedLink{{Source: "a", Target: "c", Cost: link.Cost, ID: link.ID, Route: link.Route}, bare}
	for _, extension := range planExtensions {
		net := placedABC()
		net.Coordinates = bridgeless.LonLat // which KML needs
		path, content := written(t, extension, net, plan)
		if got, err := ReadPlan(path, placedABC(), Options{}); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: read back %v and the error %v", extension, got, err)
		}
		parts := []string{"Acme", "1.75"}
		if slices.Contains(graphExtensions, extension) {
			parts = append(parts, "D2")
		}
		for _, part := range parts {
			if !slices.Contains([]string{".xlsx", ".gpkg", ".shp", ".kmz"}, extension) && !strings.Contains(content, part) {
				t.Errorf("%s lacks %s:\n%s", extension, part, content)
			}
		}
		const header = "source,target,cost,id,firm,own_source,own_cost,own_id,own_new,wkt\n"
		if extension == ".csv" && !strings.HasPrefix(content, header) {
			t.Errorf("got\n%s", content)
		}
	}
}
