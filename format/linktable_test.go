package format

import (
	"strings"
	"testing"

	"github.com/bridgeless/bridgeless/format/internal/input"
)

func TestTablesAsPeopleSaveThem(t *testing.T) {
	var cases []fileCase
	for name, text := range map[string]string{
		"semicolons":               "source;target\na;b\nb;c\n",
		"tabs":                     "source\ttarget\na\tb\nb\tc\n",
		"bars":                     "source|target\na|b\nb|c\n",
		"hashes":                   "v_id_1#v_id_2#name\na#b#x, y\nb#c#z\n",
		"spaces":                   "  a   b\n  b   c\n",
		"tabs that align":          "a\t\tb\nb \tc\n",
		"spaces round cells":       "source , target\n a , b \nb,\u00a0c\n",
		"double quotes":            "\"source\",\"target\"\n\"a\",\"b\"\n\"b\", \"c\"\n",
		"single quotes":            "'source','target','note'\n'a','b','x,y'\n'b','c','z'\n",
		"a cell of two lines":      "from,to,note\na,b,\"x\ny,z\"\nb,c,\n",
		"Excel's separator line":   "sep=;\nfrom;to\na;b\nb;c\n",
		"title rows":               "Links, as of May\n\nsurveyed\nfrom,to\na,b\nb,c\n",
		"a padded title":           "The valley;;\n;;\nvon;nach;km\na;b;1,5\n;;\nb;c;2\n",
		"a title of words":         "Links from here to there\na b\nb c\n",
		"empty columns":            ",,from,to,,\n,,a,b,,\n,,b,c,,\n",
		"no header":                "a,b\nb,c\n",
		"no header, with weights":  "a,b,1.5\nb,c,2\n",
		"no header, decimal comma": "a;b;1,5\nb;c;2,5\n",
		"spaces, decimal comma":    "a b 1,5\nb c 2,5\n",
		"an index from pandas":     ",source,target\n0,a,b\n1,b,c\n",
		"pandas without names":     "0,1\na,b\nb,c\n",
		"an index from R":          "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n",
		"an index and no header":   "0,a,b\n1,b,c\n",
		"columns in another order": "length,target,id,source\n1,b,7,a\n2,c,8,b\n",
		"unknown names":            "here,there,km\na,b,1\nb,c,2\n",
		"an id, and unknown names": "id,here,there\n7,a,b\n9,b,c\n",
		"comments":                 "# a network\n% of two links\na,b\n// and\nb,c\n",
		"more comments than rows":  "# one\n# two\n# three\na,b\nb,c\n",
		"a long preamble":          strings.Repeat("# terms of use\n", input.ChunkBytes/4) + "from;to\na;b\nb;c\n",
		"arrows":                   "a -> b\nb -- c\n",
		"SNAP":                     "# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\na\tb\nb\tc\n",
		"NetworkX":                 "a b {'weight': 1, 'k': 2}\nb c {}\n",
		"notes after rows":         "a b # first\nb c # second\n",
		"a Markdown table":         "| from | to |\n|------|----|\n| a | b |\n| b | c |\n",
		"a short Markdown rule":    "|from|to|\n|-|-|\n|a|b|\n|b|c|\n",
		"a repeated header":        "from,to\na,b\nfrom,to\nb,c\n",
		"dates called from and to": "from_date,to_date,bus0,bus1\n2020,2021,a,b\n2020,2022,b,c\n",
		"ids before names":         "from_name,to_name,from_id,to_id\nx,y,a,b\ny,z,b,c\n",
		"a loop":                   "from,to\na,b\nb,b\nb,c\n",
	} {
		cases = append(cases, fileCase{name: name, text: text, want: "a-b b-c"})
	}
	for header := range strings.SplitSeq("From,To FROM,TO u,v U,V i,j bus0,bus1 Bus1,Bus2 v_id_1,v_id_2 node1,node2 Node_A,Node_B src,dst "+
		"fbus,tbus F_BUS,T_BUS from_bus,to_bus FromNode,ToNode start_node,end_node origin,destination source_id,target_id "+
		"hv_bus,lv_bus upstream,downstream us_node_id,ds_node_id A-End,Z-End parent,child von,nach :START_ID,:END_ID", " ") {
		cases = append(cases, fileCase{name: header, text: "kind,size," + header + "\nx,y,a,b\nx,y,b,c\n", want: "a-b b-c"})
	}
	runNetworks(t, "net.csv", cases)
}

func TestNamesInTablesAreText(t *testing.T) {
	runNetworks(t, "net.csv", []fileCase{
		{name: "numbers", text: "from,to\n007,7\n7,NA\n", want: "007-7 7-NA"},
		{name: "spaces", text: "New York,Los Angeles\nLos Angeles,San Jose\n", want: "Los Angeles-New York Los Angeles-San Jose"},
		{name: "spaces between tabs", text: "New York\tLos Angeles\nLos Angeles\tSan Jose\n", want: "Los Angeles-New York Los Angeles-San Jose"},
		{name: "commas between semicolons", text: "Ulm, Ost;Ulm, West\nUlm, West;Au, Nord\n", want: "Au, Nord-Ulm, West Ulm, Ost-Ulm, West"},
		{name: "apostrophes", text: "from,to\n's-Gravenhage,'t Zand\nO'Hare,'t Zand\n", want: "'s-Gravenhage-'t Zand 't Zand-O'Hare"},
		{name: "quotes", text: "from,to\n\"a \"\"x\"\"\",12\" main\n\"Old\" Town,b\n", want: `"Old" Town-b 12" main-a "x"`},
		{name: "nodes called u and v", text: "u,v\nv,w\n", want: "u-v v-w"},
		{name: "nodes called bus1 and bus2", text: "bus1,bus2\nbus2,bus3\n", want: "bus1-bus2 bus2-bus3"},
		{name: "nodes called start and end", text: "start,a\na,end\nstart,end\n", want: "a-end a-start end-start"},
		{name: "a node called Total", text: "from,to\na,b\nTotal,a\n", want: "Total-a a-b"},
		{name: "hashes", text: "from,to\n#1,#2\n", want: "#1-#2", notice: `:2: "#1" is read as a name`},
		{name: "a filler", text: "from,to\na,UNKNOWN\nb,UNKNOWN\n", want: "UNKNOWN-a UNKNOWN-b", notice: `"UNKNOWN" is read as one node`},
		{name: "a full stop", text: "from,to\nMill,a\na,Mill.\n", want: "Mill-a Mill.-a", notice: `"Mill" and "Mill." are two nodes`},
		{name: "twins", text: "from,to\nMill,a\na,mill\n", want: "Mill-a a-mill", notice: `"Mill" and "mill" are two nodes`},
		{name: "rounded by a spreadsheet", text: "u,v\n1.23457E+11,5\n", want: "1.23457E+11-5", notice: `"1.23457E+11" looks like a number that a spreadsheet has rounded`},
	})
}

func TestTablesInDoubt(t *testing.T) {
	runNetworks(t, "net.csv", []fileCase{
		{name: "units", text: "from,to,length\n(id),(id),(km)\na,b,1\nb,c,2\n", want: "a-b b-c", notice: ":2: the row"},
		{name: "a total", text: "from,to,km\na,b,1\nb,c,2\nTotal,,3\n", want: "a-b b-c", notice: ":4: this row names no link"},
		{name: "a total of every column", text: "id,from,to,km\n1,1,2,1\n2,2,3,2\nTotal,3,5,3\n", want: "1-2 2-3", notice: ":4: this row names no link"},
		{name: "a total in place of a node", text: "from,to,km\n1,2,1\n2,3,2\nTotal,5,3\n", want: "1-2 2-3", notice: ":4: this row names no link"},
		{name: "a header or a link", text: "here,there\na,b\nb,c\n", want: "a-b b-c here-there", notice: "use Options.Header yes"},
		{name: "a header, as told", text: "here,there\na,b\nb,c\n", options: Options{Header: "yes"}, want: "a-b b-c"},
		{name: "a link, as told", text: "from,to\na,b\n", options: Options{Header: "no"}, want: "a-b from-to"},
		{name: "counts or a link", text: "3 2\n1 2\n2 3\n", want: "1-2 2-3 2-3", notice: "use Options.Header yes"},
		{name: "a title or half a link", text: "3\n1,2\n2,3\n", want: "1-2 2-3", notice: `:1: "3" is skipped as a title`},
		{name: "half of the first link", text: ",2\n2,3\n3,1\n", want: "1-3 2-3", notice: `:1: "2" is skipped as a title`},
		{name: "an index or nodes", text: "0,5,6\n1,6,7\n", want: "0-5 1-6", notice: "Options.SourceColumn 2"},
		{name: "ids or nodes", text: "L7,a,b\nL9,b,c\n", want: "L7-a L9-b", notice: "Options.SourceColumn 2"},
		{name: "lists of neighbours", text: "a b c\nb c\n", want: "a-b b-c", notice: "if they list neighbours"},
		{name: "some rows have weights", text: "a b 5\nb c\n", want: "a-b b-c"},
		{name: "named columns", text: "p,q,r\nx,a,b\ny,b,c\n", options: Options{SourceColumn: "Q", TargetColumn: "r"}, want: "a-b b-c"},
		{name: "numbered columns", text: "x,a,b\ny,b,c\n", options: Options{SourceColumn: "2", TargetColumn: "3"}, want: "a-b b-c"},
		{name: "a named separator", text: "a:b\nb:c\n", options: Options{Separator: ":"}, want: "a-b b-c"},
	})
}

func TestFaultsInTables(t *testing.T) {
	runNetworks(t, "net.csv", []fileCase{
		{name: "a missing end", text: "from,to\na,b\n\nc,\n", err: `:4: the row "c" has no node in "to"`},
		{name: "a shifted row", text: "from,to\na,b\nUlm, Ost,b\n", err: ":3: the row has 3 cells"},
		{name: "an open quote", text: "from,to\na,b\n\"b,c\nc,d\n", err: ":3: a quote opens here"},
		{name: "a quote that swallows rows", text: "from,to\n\"a,b\nb,c\n\"c\",d\n", err: ":2: a quote opens here"},
		{name: "a failed formula", text: "from,to\na,#REF!\n", err: ":2: the row"},
		{name: "one column", text: "a\nb\n", err: ":1: the table has only one column"},
		{name: "a column of ends is missing", text: "source,cost\na,1\nb,2\n", err: ":1: it is not clear which"},
		{name: "no ends", text: "kind,owner,colour,km\nx,y,z,1\np,q,r,2\n", err: ":1: it is not clear which"},
		{name: "nodes", text: "id,lon,lat\na,1,2\n", err: ":1: with the columns"},
		{name: "a matrix", text: ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", err: ": this looks like an adjacency matrix"},
		{name: "a bare matrix", text: "0 1 0\n1 0 1\n0 1 0\n", err: ": this looks like an adjacency matrix"},
		{name: "a matrix with only a header", text: "a,b,c\n0,1,0\n1,0,1\n0,1,0\n", err: ": this looks like an adjacency matrix"},
		{name: "a matrix of distances", text: "0.0 2.5 4.0\n2.5 0.0 1.5\n4.0 1.5 0.0\n", err: ": this looks like an adjacency matrix"},
		{name: "no such column", text: "from,to\na,b\n", options: Options{SourceColumn: "start"}, err: `:1: there is no column "start"`},
		{name: "only comments", text: "# a\n# b\n", err: ": the file is empty"},
		{name: "only a header", text: "from,to\n", err: ": the network is empty"},
		{name: "control characters", text: "from,to\n\x1b[2J,\n", err: `:2: the row "\x1b[2J"`},
	})
}

func TestTablesWithLines(t *testing.T) {
	runCases(t, "net.csv", []fileCase{
		{name: "named ends", text: "u,v,geometry\na,b,\"LINESTRING (0 0, 1 5, 2 0)\"\nc,b,\"LINESTRING (2 0, 3 0)\"\n", want: "planar a(0 0) b(2 0) c(3 0)"},
		{name: "from QGIS", text: "WKT,id\n\"MULTILINESTRING Z ((0 0 9,2 0 9))\",1\n", want: "planar 0 0(0 0) 2 0(2 0)"},
		{name: "in degrees", text: "u,v,geom\na,b,\"SRID=4326;LINESTRING(8 47,9 47)\"\n", want: "lonlat a(8 47) b(9 47)"},
		{name: "any system in degrees", text: "u,v,geom\na,b,\"SRID=4258;LINESTRING(8 47,9 47)\"\n", want: "lonlat a(8 47) b(9 47)"},
		{name: "house numbers", text: "from,to,wkt\n1,9,\"LINESTRING(0 0,5 0)\"\n11,19,\"LINESTRING(5 0,9 0)\"\n",
			want: "planar 0 0(0 0) 5 0(5 0) 9 0(9 0)", notice: "the drawing joins the lines"},
		{name: "map tags", text: "source,destination,wkt\nsurvey,,\"LINESTRING(0 0,5 0)\"\n,,\"LINESTRING(5 0,9 0)\"\n,,\"LINESTRING(9 0,9 9)\"\n",
			want: "planar 0 0(0 0) 5 0(5 0) 9 0(9 0) 9 9(9 9)"},
		{name: "buses far from their lines", text: "bus0,bus1,wkt\na,b,\"LINESTRING(0 0,1 0)\"\nb,c,\"LINESTRING(50 0,51 0)\"\n",
			want: "planar a(0 0) b(1 0) c(51 0)"},
		{name: "not a line", text: "WKT,id\n\"LINESTRING (0 0,2 0)\",1\nPOINT (1 1),2\n", err: `:3: "POINT (1 1)" is not a line`},
		{name: "a line of one point", text: "WKT,id\n\"LINESTRING (0 0,2 0)\",1\nLINESTRING (1 1),2\n", err: `:3: "LINESTRING (1 1)" is not a line`},
		{name: "only places", text: "x1;y1;x2;y2\n0;0;1,5;0\n1,5;0;0;1\n", want: "planar 0 0(0 0) 0 1(0 1) 1.5 0(1.5 0)"},
		{name: "a missing place", text: "x1,y1,x2,y2\n0,0,1,0\n1,0,,\n", err: `:3: "1 0  " is not a line`},
		{name: "places in columns", text: "from,to,from_lon,from_lat,to_lon,to_lat\na,b,8,47,9,48\n", want: "lonlat a(8 47) b(9 48)"},
	}, describing(placesOf))
}

func TestRepeatedLinks(t *testing.T) {
	const bothWays = "from,to\na,b\nb,a\nb,c\nc,b\n"
	runNetworks(t, "net.csv", []fileCase{
		{name: "kept", text: "from,to\na,b\nb,a\nb,c\n", want: "a-b a-b b-c", notice: "Options.Parallel merge"},
		{name: "merged", text: "from,to\na,b\nb,a\nb,c\n", options: Options{Parallel: "merge"}, want: "a-b b-c"},
		{name: "all in both directions", text: bothWays, want: "a-b b-c", notice: "Options.Parallel keep"},
		{name: "the larger count", text: bothWays + "a,b\n", want: "a-b a-b b-c", notice: "Options.Parallel merge"},
		{name: "every row", text: bothWays, options: Options{Parallel: "keep"}, want: "a-b a-b b-c b-c"},
	})
}
