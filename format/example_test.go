package format_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/graph/multi"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/format"
)

func ExampleReadNetwork() {
	net, err := format.ReadNetwork([]string{"testdata/valley.inp"}, format.Options{
		Coordinates: "lonlat", // which an EPANET model does not say
		Notice:      func(text string) { fmt.Println(text) },
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(net.Names, "fed by", net.Names[net.Feeds[0]])
	// Output:
	// testdata/valley.inp: read 5 nodes and 5 links (EPANET; closed pipes are links too; longitudes and latitudes)
	// [dam mill Töss port farm] fed by dam
}

func ExampleReadCandidates() {
	net := &bridgeless.Network{Names: []string{"dam", "mill"}}
	table := strings.NewReader("von;nach;Kosten\ndam;mill;1.200,50 €\n")
	candidates, err := format.ReadCandidates("-", net, format.Options{Stdin: table})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(bridgeless.Decimal{Units: candidates.Links[0].Cost, Decimals: candidates.Decimals})
	// Output: 1200.5
}

func ExampleWritePlan() {
	net, err := format.ReadNetwork([]string{"testdata/valley.csv"}, format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	candidates, err := format.ReadCandidates("testdata/valley-candidates.csv", net, format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	plan, err := bridgeless.Solve(context.Background(), bridgeless.Problem{Network: net, Candidates: candidates}, bridgeless.Options{})
	if err != nil {
		log.Fatal(err)
	}
	folder, err := os.MkdirTemp("", "plans")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "plan.csv")
	if err := format.WritePlan(path, net, plan); err != nil {
		log.Fatal(err)
	}
	text, _ := os.ReadFile(path)
	fmt.Print(string(text))
	// Output:
	// source,target,cost,impact_removed
	// farm,port,45,1
	// port,mill,3000,2
}

func ExampleReadPlan() {
	net := &bridgeless.Network{Names: []string{"mill", "port", "farm"}}
	links, err := format.ReadPlan("testdata/plan-format-1.json", net, format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, link := range links {
		fmt.Println(link.Source, link.Target, link.Cost)
	}
	// Output:
	// farm port 45
	// port mill 3000
}

func ExampleFindNodes() {
	net := &bridgeless.Network{Names: []string{"dam", "mill", "port"}}
	fmt.Println(format.FindNodes("port,dam", net, format.Options{}))
	fmt.Println(format.FindNodes("mil", net, format.Options{}))
	// Output:
	// [2 0] <nil>
	// [] the network has no node "mil"; the nearest name is "mill"
}

func ExampleFromGonum() {
	g := multi.NewUndirectedGraph()
	for _, ends := range [][2]multi.Node{{10, 20}, {20, 10}, {20, 30}} {
		g.SetLine(g.NewLine(ends[0], ends[1]))
	}
	net := format.FromGonum(g)
	fmt.Println(net.Names, net.Links)
	// Output: [10 20 30] [{0 1} {0 1} {1 2}]
}

func ExampleError() {
	_, err := format.ReadNetwork([]string{"-"}, format.Options{Stdin: strings.NewReader("p edge 2 1\ne 1 3\n")})
	fmt.Println(err)
	// Output: standard input:2: "3" is not a node from 1 to 2; nodes count from 1 to the number in the header
}
