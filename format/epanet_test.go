package format

import (
	"fmt"
	"testing"

	"github.com/bridgeless/bridgeless"
)

func supplyOf(net *bridgeless.Network) string {
	return fmt.Sprintf("%v: feeds %v, demands %v, spare %v", net.Names, net.Feeds, net.Demands, net.Spare)
}

func TestEPANET(t *testing.T) {
	const nodes = "[JUNCTIONS]\na 0\nb 0\n"
	runNetworks(t, "net.inp", []fileCase{
		{name: "any order and case", text: "[pipes]\np a b ;c\n[Junctions] ; nodes\nb\na\nc\n[end]\n[PIPES]\nq b c\n", want: "a-b c"},
		{name: "quoted ids", text: "[PIPES]\n\"p 1\" \"Old mill\" b\n[END]", want: "Old mill-b"},
		{name: "opposite pipes are two", text: nodes + "[PIPES]\np a b\nq b a\n[END]", want: "a-b a-b", notice: "Options.Parallel merge"},
		{name: "a title in brackets", text: "[TITLE]\n[draft] town\n" + nodes + "[END]", want: "a b"},
		{name: "no end", text: nodes, want: "a b", notice: "no [END]"},
		{name: "an undeclared node", text: nodes + "[PIPES]\np a B\n", err: `:5: the link names node "B"`},
		{name: "a node twice", text: nodes + "[TANKS]\na 0\n", err: `:5: node "a" is declared twice`},
		{name: "half a pump", text: nodes + "[PUMPS]\np a\n", err: ":5: the pump is incomplete"},
		{name: "SWMM", text: nodes + "[CONDUITS]\nc a b\n", err: ":5: this is a SWMM file"},
	})
	runCases(t, "net.inp", []fileCase{
		{name: "the sample", text: sampleText(t, "valley.inp"), want: "[dam mill Töss port farm]: feeds [0], demands [0 1.5 30 4 0], spare []", notice: "if they are longitudes"},
		{name: "demands replace", text: "[DEMANDS]\na 1\na 2\n[JUNCTIONS]\na 0 9\nb 0 -4\n[END]", want: "[a b]: feeds [], demands [3 0], spare []"},
	}, describing(supplyOf))
}

func TestShapes(t *testing.T) {
	for _, file := range []string{"valley.inp", "valley.geojson"} {
		net := mustRead(t, Options{Shapes: true}, "testdata/"+file)
		if got := fmt.Sprint(net.Shapes); got != "[[{8.5 47.25} {8.51 47.25} {8.52 47.26}] [] [] [] []]" {
			t.Errorf("%s: got %s", file, got)
		}
	}
}
