package format

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/format/internal/input"
)

// candidatesOf reads candidates for net, and writes them as "a-b=1.5".
func candidatesOf(net *bridgeless.Network) func(*testing.T, string, Options) (string, error) {
	return func(_ *testing.T, path string, options Options) (string, error) {
		candidates, err := ReadCandidates(path, net, options)
		if err != nil {
			return "", err
		}
		var items []string
		for _, c := range candidates.Links {
			items = append(items, fmt.Sprintf("%s-%s=%v", net.Names[c.Source], net.Names[c.Target], bridgeless.Decimal{Units: c.Cost, Decimals: candidates.Decimals}))
		}
		return strings.Join(items, " "), nil
	}
}

func abc() *bridgeless.Network {
	return &bridgeless.Network{Names: []string{"a", "b", "c", "7", "Mill", "MILL"}}
}

func TestCandidatesInEveryLayout(t *testing.T) {
	var cases []fileCase
	for name, text := range map[string]string{
		"plain":               "source,target,cost\na,b,1200.5\nb,c,30\n",
		"no header":           "a b 1200.5\nb c 30\n",
		"decimal commas":      "von;nach;Kosten\na;b;1200,5\nb;c;30\n",
		"thousands":           "from,to,price\na,b,\"1,200.50\"\nb,c,30\n",
		"thousands by points": "from;to;Cost (EUR)\na;b;1.200,50 €\nb;c;30 €\n",
		"exponents":           "u,v,weight\na,b,1.2005e3\nb,c,3E+01\n",
		"cost before length":  "u,v,length,cost_per_km,total_cost\na,b,1,2,1200.5\nb,c,3,4,30\n",
		"unknown names":       "here,there,sum\na,b,1200.5\nb,c,30\n",
		"an index":            ",u,v,cost\n0,a,b,1200.5\n1,b,c,30\n",
		"a loop":              "u,v,cost\na,b,1200.5\nc,c,0.001\nb,c,30\n",
		"NetworkX":            "a b {'weight': 1200.5}\nb c {'k': 0, 'weight': 30}\n",
		"DOT":                 "graph { a -- b [cost=1200.5]; b -- c [cost=\"30\"] }",
		"JSON":                `[["a", "b", 1200.5], {"source": "b", "target": "c", "weight": 30}]`,
		"Pajek":               "*Vertices 3\n1 a\n2 b\n3 c\n*Edges\n1 2 1200.5\n2 3 30\n",
	} {
		cases = append(cases, fileCase{name: name, text: text, want: "a-b=1200.5 b-c=30"})
	}
	runCases(t, "offers.csv", cases, candidatesOf(abc()))
}

func TestCosts(t *testing.T) {
	const head = "u,v,cost\n"
	runCases(t, "offers.csv", []fileCase{
		{name: "none", text: "u,v\na,b\na,b\n", want: "a-b=1 a-b=1"},
		{name: "unread", text: head + "a,b,\n", options: Options{UnitCost: true}, want: "a-b=1"},
		{name: "an unknown column", text: "u,v,effort\na,b,5\n", want: "a-b=1", notice: `none of "effort" is read as the cost`},
		{name: "a named column", text: "u,v,cost,effort\na,b,4,5\n", options: Options{CostColumn: "effort"}, want: "a-b=5"},
		{name: "two columns", text: "u,v,cost_low,cost_high\na,b,4,5\n", err: `:1: "cost_low" and "cost_high" could both be the cost`},
		{name: "exact", text: head + "a,b,0.000001\nb,c,123456789\n", want: "a-b=0.000001 b-c=123456789"},
		{name: "printed floats", text: head + "a,b,0.30000000000000004\nb,c,1.1\n", want: "a-b=0.3 b-c=1.1", notice: "are rounded"},
		{name: "too large", text: head + strings.Repeat("a,b,999999999999999999\n", 9), err: ": the costs add up to more than"},
		{name: "blank", text: head + "a,b,1\nb,c,\n", err: `:3: the cost of "b"-"c" is blank`},
		{name: "negative", text: head + "a,b,-2\n", err: `:2: the cost of "a"-"b" is negative`},
		{name: "a word", text: head + "a,b,2k\n", err: `:2: the cost of "a"-"b", "2k", is not a number`},
		{name: "far down", text: head + strings.Repeat("a,b,1\n", 300) + "a,b,x\na,,1\n", err: ":302: the cost"},
		{name: "an unquoted decimal comma", text: head + "a,b,1,5\nb,c,2,5\n", err: ":2: the row has 4 cells"},
		{name: "one that no header betrays", text: "a,b,1,5\n", want: "a-b=1", notice: "the cells after the cost are not read"},
		{name: "ambiguous", text: "u;v;cost\na;b;900\nb;c;1.200\n", err: `:3: "1.200" is ambiguous`},
		{name: "thousands, as told", text: "u;v;cost\nb;c;1.200\n", options: Options{DecimalMark: ","}, want: "b-c=1200"},
		{name: "decimals, as told", text: "u;v;cost\nb;c;1.200\n", options: Options{DecimalMark: "."}, want: "b-c=1.2"},
		{name: "by custom", text: "u;v;cost\nb;c;1,200\n", want: "b-c=1.2", notice: "Options.DecimalMark"},
	}, candidatesOf(abc()))

	placed := abc()
	placed.Places = append([]bridgeless.Point{{X: 0, Y: 0}, {X: 3, Y: 4}}, slices.Repeat([]bridgeless.Point{bridgeless.Nowhere()}, 4)...)
	runCases(t, "offers.csv", []fileCase{
		{name: "by distance", text: "u,v\na,b\n", want: "a-b=5"},
		{name: "no place", text: "u,v\na,b\nb,c\n", err: `:3: the list has no costs, and node "c" has no place`},
		{
			name: "lines between places", want: "a-b=2",
			text: `{"type": "Feature", "properties": {"cost": 2}, "geometry": {"type": "LineString", "coordinates": [[0, 0], [3, 4]]}}`,
		},
		{name: "a line to nowhere", text: `{"type": "LineString", "coordinates": [[0, 0], [3, 5]]}`, err: ":1: no node of the network is at 3 5"},
	}, candidatesOf(placed))
}

func TestNamesInASecondFile(t *testing.T) {
	runCases(t, "offers.csv", []fileCase{
		{name: "exact", text: "u,v\nMill,MILL\n", want: "Mill-MILL=1"},
		{name: "loose", text: "u,v\na,b\nA,7.0\n", want: "a-b=1 a-7=1", notice: `:3: "A" is taken as node "a" (and 1 more)`},
		{name: "several", text: "u,v\na,mill\n", err: `:2: "mill" fits several nodes`},
		{name: "zeros count", text: "u,v\na,007\n", err: `:2: the network has no node "007"`},
		{name: "misspelt", text: "u,v\na,Mills\n", err: `:2: the network has no node "Mills"; the nearest name is "Mill"`},
		{name: "misspelt in the first row", text: "a,bb\na,b\n", err: `:1: the network has no node "bb"`},
	}, candidatesOf(abc()))
	runCases(t, "offers.csv", []fileCase{
		{name: "a label", text: "u,v,cost\nOld mill,farm,1\n", want: "mill-farm=1", notice: `is taken as node "mill"`},
	}, candidatesOf(valley(t)))
	runCases(t, "offers.csv", []fileCase{
		{name: "the ids of GML", text: "u,v,cost\n2,5,1\n", want: "mill-farm=1", notice: `is taken as node "mill"`},
	}, candidatesOf(mustRead(t, Options{}, "testdata/valley.gml")))
}

func TestFindNodes(t *testing.T) {
	net := &bridgeless.Network{Names: []string{"a", "b", "Ulm, Ost"}}
	for list, want := range map[string]string{
		"b, a,b":       "[1 0] <nil>",
		"Ulm, Ost":     "[2] <nil>",
		`a,"Ulm, Ost"`: "[0 2] <nil>",
		"a,bb":         `[] the network has no node "bb"; the nearest name is "b"`,
		",":            "[] the list names no node; separate the names by commas or line ends",
		"@" + save(t, "list.txt", "\ufeffname\r\n# vital\r\nUlm, Ost\r\nA,b\r\n"): "[2 0 1] <nil>",
	} {
		if got := fmt.Sprint(FindNodes(list, net, Options{})); got != want {
			t.Errorf("%s: got %s, want %s", list, got, want)
		}
	}
}

// Plain rows are read in bulk, and must mean what they do when quoted.
func TestPlainRowsAmongOthers(t *testing.T) {
	odd := []string{"", "# a,b,1", "// a,b,1", "u,v,cost", " a,b,2", "A,7.0,3", "a,b,4 ", "a,b,5,", "'a',b,6", ",,", "c,c,7", "a,b,0.5"}
	random := rand.New(rand.NewPCG(1, 2))
	plain, quoted := []string{"u,v,cost"}, []string{"u,v,cost"}
	for i := range 3 * input.ChunkBytes / 10 {
		if random.IntN(200) == 0 {
			row := odd[random.IntN(len(odd))]
			plain, quoted = append(plain, row), append(quoted, row)
		}
		u, v := abc().Names[random.IntN(3)], abc().Names[3+random.IntN(3)]
		plain, quoted = append(plain, fmt.Sprintf("%s,%s,%d", u, v, i)), append(quoted, fmt.Sprintf("%q,%s,%d", u, v, i))
	}
	for _, last := range []string{"", "a,b,x\n"} {
		read := func(rows []string) string {
			return fmt.Sprint(candidatesOf(abc())(t, "-", Options{Stdin: strings.NewReader(strings.Join(rows, "\n") + "\n" + last)}))
		}
		if got, want := read(plain), read(quoted); got != want || strings.Contains(got, fmt.Sprintf("input:%d:", len(plain)+1)) != (last != "") {
			t.Errorf("with the last row %q: got %.200s\nwant %.200s", last, got, want)
		}
	}
}

func TestCostsAreExact(t *testing.T) {
	for seed := range uint64(200) {
		random, table := rand.New(rand.NewPCG(seed, 0)), "u,v,cost\n"
		var want []*big.Rat
		for range 1 + random.IntN(5) {
			cost := fmt.Sprintf("%d.%de%d", random.IntN(1000), random.IntN(1000), random.IntN(9)-4)
			if random.IntN(2) == 0 {
				cost, _, _ = strings.Cut(cost, []string{"e", "."}[random.IntN(2)])
			}
			value, _ := new(big.Rat).SetString(cost)
			table, want = table+"a,b,"+cost+"\n", append(want, value)
		}
		got, err := ReadCandidates("-", abc(), Options{Stdin: strings.NewReader(table)})
		if err != nil || !slices.EqualFunc(got.Links, want, func(c bridgeless.Candidate, cost *big.Rat) bool {
			return big.NewRat(c.Cost, int64(math.Pow10(got.Decimals))).Cmp(cost) == 0
		}) {
			t.Fatalf("seed %d: got %v and the error %v, from\n%s", seed, got, err, table)
		}
	}
}

// At this size the plain rows are scanned side by side, and the network's names are fetched ahead.
func TestLongTablesAreReadAsShortOnesAre(t *testing.T) {
	const nodes, rows = 40_000, 300_000
	r := rand.New(rand.NewPCG(1, 2))
	name := func(v int) string { return []string{"", "n"}[v%2] + fmt.Sprint(v) }
	var network, table strings.Builder
	network.WriteString("source,target\n")
	for v := 1; v < nodes; v++ {
		fmt.Fprintf(&network, "%s,%s\n", name(v-1), name(v))
	}
	net := mustRead(t, Options{}, save(t, "network.csv", network.String()))
	if len(net.Names) != nodes || net.Links[nodes-2] != (bridgeless.Link{Source: nodes - 2, Target: nodes - 1}) {
		t.Fatalf("%d nodes, and the last link is %v", len(net.Names), net.Links[len(net.Links)-1])
	}
	table.WriteString("source,target,cost\n")
	var want []bridgeless.Candidate
	for row := range rows {
		u, step, cost, layout := r.IntN(nodes), 1+r.IntN(nodes-1), r.Int64N(900), "%s,%s,%d\n"
		if row%(rows-1000) < 20_000 && r.IntN(500) == 0 {
			layout = []string{"\"%s\",%s,%d\n", "%s, %s,%d\r\n", "# a note\n%s,%s,%d\n"}[r.IntN(3)]
		}
		fmt.Fprintf(&table, layout, name(u), name((u+step)%nodes), cost)
		want = append(want, bridgeless.Candidate{Source: bridgeless.Node(u), Target: bridgeless.Node((u + step) % nodes), Cost: cost})
	}
	got, err := ReadCandidates(save(t, "list.csv", table.String()), net, Options{})
	if err != nil || !slices.Equal(got.Links, want) {
		t.Fatalf("the candidates differ, or %v", err)
	}
	line := strings.Count(table.String(), "\n") + 1
	_, err = ReadCandidates(save(t, "list.csv", table.String()+"0,2,x\n0,4,1\n"), net, Options{})
	if fault, ok := errors.AsType[*Error](err); !ok || fault.Line != line {
		t.Errorf("got %v, want an error at line %d", err, line)
	}
}
