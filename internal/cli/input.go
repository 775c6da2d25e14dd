package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/format"
)

// input is the arguments and flags that say what the problem is.
type input struct {
	app     *app
	paths   []string
	options format.Options
	problem bridgeless.Problem

	candidates        string
	spare             bool
	sources, critical []string
	budget            string
	ground
	failureFiles

	opened      opened
	networkTime time.Duration // what reading the network took
}

// needNetwork lets --nodes alone stand for a network that has no link yet.
func needNetwork(command *cobra.Command, args []string) error {
	if len(args) == 0 && !command.Flags().Changed("nodes") {
		return errors.New("no network file is given")
	}
	return nil
}

// addNetworkFlags adds all that analyze shares with the other commands.
func (in *input) addNetworkFlags(command *cobra.Command) {
	o, goal := &in.options, &in.problem.Goal
	section(command, "Goal", func(flags *pflag.FlagSet) {
		flags.IntVarP(&goal.K, "connectivity", "k", 2, "stay connected when any `K`-1 links fail")
		flags.BoolVar(&goal.NodeFailures, "node-failures", false, "stay connected when any one node fails")
		flags.BoolVar(&goal.PerComponent, "per-component", false, "take each component by itself, and do not join them")
		flags.StringArrayVar(&in.sources, "sources", nil,
			"the supply `NODES`: A,B or @FILE, or auto for a model's own")
		flags.StringArrayVar(&in.critical, "critical", nil, "only these `NODES` must stay connected: A,B or @FILE")
		flags.StringVar(&o.WeightColumn, "weight-column", "", "weigh nodes by this `COLUMN`, or by a model's demand or load")
	})
	in.addFailureFlags(command)
	section(command, "Reading", func(flags *pflag.FlagSet) {
		flags.StringVar(&o.Nodes, "nodes", "", "add nodes, labels and places from this `FILE`")
		flags.StringVar(&o.Format, "format", "", "read the network in this `FORMAT`, such as csv, epanet or metis")
		flags.StringVar(&o.Parallel, "parallel", "", "treat links between the same two nodes in this `WAY`: keep or merge")
		flags.BoolVar(&o.AllInService, "all-in-service", false, "count switched-off links as built, and not as spare")
		flags.StringVar(&o.Encoding, "encoding", "", "read text in this `CODEPAGE`, such as windows-1251")
	})
	section(command, "Reading tables", func(flags *pflag.FlagSet) {
		flags.StringVar(&o.SourceColumn, "source-column", "", "the `COLUMN` of a link's one end, by name or number")
		flags.StringVar(&o.TargetColumn, "target-column", "", "the `COLUMN` of its other end")
		flags.StringVar(&o.NodeColumn, "node-column", "", "the `COLUMN` of names in --nodes")
		flags.StringVar(&o.CountColumn, "count-column", "", "the `COLUMN` that says how many links a row stands for")
		flags.StringVar(&o.Header, "header", "", "whether the first row names the columns: `yes|no`")
		flags.StringVar(&o.Separator, "separator", "", "the `CHAR` between cells, or tab or space")
		flags.StringVar(&o.DecimalMark, "decimal-mark", "", "the `CHAR` before decimals: . or ,")
		flags.StringVar(&o.Sheet, "sheet", "", "read the worksheet of this `NAME`")
	})
	section(command, "Reading maps", func(flags *pflag.FlagSet) {
		flags.StringVar(&o.Layer, "layer", "", "read only these `LAYERS`; FILE:LAYERS does so for one file")
		flags.StringVar(&o.Tags, "tags", "", "read OpenStreetMap's ways with `KEY[=A,B]`, in place of its roads")
		flags.StringVar(&o.Join, "join", "", "`WHERE` lines join: ends (the default), vertices or touches")
		flags.Float64Var(&o.Snap, "snap", 0, "join line ends within this `DISTANCE` (m, for lon/lat places)")
		flags.StringVar(&o.CRS, "crs", "", "take files that name no coordinate system to be in `EPSG:N`")
		flags.StringVar(&o.Coordinates, "coordinates", "", "take places to be of this `KIND`: lonlat (degrees) or planar")
	})
	complete(command, "format", format.Formats()...)
	complete(command, "parallel", "keep", "merge")
	complete(command, "coordinates", "lonlat", "planar")
	complete(command, "join", "ends", "vertices", "touches")
	complete(command, "header", "yes", "no")
}

// addProblemFlags adds all that solve, verify and export share.
func (in *input) addProblemFlags(command *cobra.Command) {
	p := &in.problem
	in.addNetworkFlags(command)
	section(command, "Candidates", func(flags *pflag.FlagSet) {
		flags.StringVar(&in.candidates, "candidates", "", "a `FILE` of the links that may be built; else any pair of nodes")
		flags.StringVar(&in.options.CostColumn, "cost-column", "", "the `COLUMN` of their costs")
		flags.BoolVar(&in.spare, "spare", false, "offer the network's switched-off links, at cost 1")
		flags.IntVar(&p.Nearest, "nearest", 0, "keep the `N` shortest pairs at each node")
		flags.Float64Var(&p.MaxLength, "max-length", 0, "keep pairs up to this `DISTANCE` (km, for lon/lat places)")
		flags.BoolVar(&p.UnitCost, "unit-cost", false, "make every cost 1, to find the fewest links")
	})
	in.addGroundFlags(command)
	section(command, "Goal", func(flags *pflag.FlagSet) {
		flags.BoolVar(&p.Goal.Partial, "partial", false, "achieve all that the candidates can, and list the rest")
		flags.StringVar(&in.budget, "budget", "", "remove the most impact for at most this `COST`")
	})
}

// check finds wrong flags before any file is read.
func (in *input) check(command *cobra.Command, paths []string) error {
	in.paths = paths
	p, given := &in.problem, command.Flags().Changed
	narrowed := given("nearest") || given("max-length")
	switch {
	case p.Goal.K < 1:
		return usagef("-k %d is less than 1; use 2 to withstand one failure, or 1 to connect the network", p.Goal.K)
	case given("nearest") && p.Nearest < 1:
		return usagef("--nearest %d keeps no pair; give 1 or more, or leave it out for all pairs", p.Nearest)
	case given("max-length") && !(p.MaxLength > 0):
		return usagef("--max-length %v keeps no pair; give a positive distance, or leave it out for all pairs",
			p.MaxLength)
	case in.spare && in.candidates != "":
		return usagef("--spare and --candidates both give the candidates; leave one out")
	case in.spare && in.options.AllInService:
		return usagef("--all-in-service leaves no link for --spare; leave one out")
	case narrowed && (in.spare || in.candidates != ""):
		return usagef("--nearest and --max-length narrow the pairs of placed nodes, not --candidates or --spare; " +
			"leave one out")
	case in.options.CostColumn != "" && in.candidates == "":
		return usagef("--cost-column names a column of --candidates; give that file too")
	}
	if in.budget != "" {
		budget, err := bridgeless.ParseDecimal(in.budget)
		if err != nil || budget.Units < 0 {
			return usagef("--budget %q is not an amount; write one such as 2500 or 0.75", in.budget)
		}
		p.Goal.Budget = &budget
	}
	if err := in.options.Validate(); err != nil {
		return usagef("%v", err)
	}
	return cmp.Or(in.checkGround(), refuseBlankFlags(command), refuseSecondStdin(in.files()))
}

// refuseBlankFlags catches --candidates "$UNSET", which would pass for no flag at all.
func refuseBlankFlags(command *cobra.Command) (err error) {
	command.Flags().Visit(func(flag *pflag.Flag) {
		values := []string{flag.Value.String()}
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		if slices.Contains(values, "") {
			err = usagef("--%s is given an empty value; give it one, or leave it out", flag.Name)
		}
	})
	return err
}

func refuseSecondStdin(files []string) error {
	if at := slices.Index(files, "-"); at >= 0 && slices.Contains(files[at+1:], "-") {
		return usagef(`"-" is given twice, and standard input can be read only once; save one input as a file`)
	}
	return nil
}

// files returns every path that is read, and "" for each one not given.
func (in *input) files() []string {
	files := append([]string{in.candidates, in.options.Nodes, in.routes, in.avoid, in.require, in.forbid, in.hazards, in.valves}, in.paths...)
	for _, list := range slices.Concat(in.sources, in.critical) {
		if path, isFile := strings.CutPrefix(list, "@"); isFile {
			files = append(files, path)
		}
	}
	return files
}

// title names the network for people.
func (in *input) title() string {
	paths := in.paths
	if len(paths) == 0 {
		paths = []string{in.options.Nodes}
	}
	names := make([]string, len(paths))
	for i, path := range paths {
		names[i] = filepath.Base(path)
		if path == "-" {
			names[i] = "standard input"
		}
	}
	return strings.Join(names, " + ")
}

// readNetwork fills in the network and the nodes and weights of the goal.
func (in *input) readNetwork() (err error) {
	p := &in.problem
	in.options.Notice, in.options.UnitCost = in.app.notice, p.UnitCost
	in.options.Opened = in.opened.add
	in.options.SharedColumns = in.candidates != ""
	in.options.Shapes = in.options.Shapes || p.Separation > 0 || in.hazards+in.valves != ""
	start := time.Now()
	p.Network, err = format.ReadNetwork(in.paths, in.options)
	if err != nil {
		return err
	}
	in.networkTime = time.Since(start)
	p.Goal.Sources, err = in.findNodes("--sources", in.sources)
	if err != nil {
		return err
	}
	p.Goal.Critical, err = in.findNodes("--critical", in.critical)
	if err != nil {
		return err
	}
	if len(p.Goal.Critical) == 1 && len(p.Goal.Sources) == 0 {
		in.app.notice("--critical names one node, which nothing can part from itself; " +
			"name what feeds it with --sources")
	}
	if in.options.WeightColumn != "" {
		p.Goal.Weights = p.Network.Demands
	}
	return nil
}

func (in *input) findNodes(flag string, lists []string) ([]bridgeless.Node, error) {
	var nodes []bridgeless.Node
	net := in.problem.Network
	for _, list := range lists {
		if flag == "--sources" && list == "auto" {
			if len(net.Feeds) == 0 {
				return nil, fmt.Errorf("%s: has no reservoir or slack bus for --sources auto; "+
					"name the sources, as in --sources A,B", in.title())
			}
			in.app.notice("--sources auto takes " + sampleNames(net, net.Feeds))
			nodes = append(nodes, net.Feeds...)
			continue
		}
		found, err := format.FindNodes(list, net, in.options)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", flag, err)
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("%s: %q names no node; give at least one", flag, list)
		}
		nodes = append(nodes, found...)
	}
	return nodes, nil
}

// readProblem fills in the whole problem.
func (in *input) readProblem() (err error) {
	if err := in.readNetwork(); err != nil {
		return err
	}
	p := &in.problem
	switch {
	case in.candidates != "":
		p.Candidates, err = format.ReadCandidates(in.candidates, p.Network, in.options)
		p.UnitCost = p.UnitCost && err == nil && !allCostOne(p.Candidates) // saves a copy of the list
	case in.spare:
		p.Candidates = p.Network.SpareCandidates()
		if len(p.Network.Spare) == 0 {
			in.app.notice(in.title() + ": has no switched-off link, so --spare gives no candidate")
		}
	case in.routes == "":
		in.explainPairs()
	}
	if err != nil {
		return err
	}
	if err := in.readFailures(); err != nil {
		return err
	}
	return in.readGround()
}

func allCostOne(list *bridgeless.Candidates) bool {
	isNotOne := func(c bridgeless.Candidate) bool { return c.Cost != 1 }
	return list.Decimals == 0 && !slices.ContainsFunc(list.Links, isNotOne)
}

// explainPairs says which candidates are implied, since the user named none.
func (in *input) explainPairs() {
	p := &in.problem
	if !slices.ContainsFunc(p.Network.Places, bridgeless.Point.Known) {
		in.app.notice("no --candidates and no places: any two nodes without a link may be joined, at cost 1")
		return
	}
	which, cost := "any two placed nodes without a link may be joined", "their distance"
	if p.Nearest > 0 || p.MaxLength > 0 {
		which += " if near enough"
	}
	if p.UnitCost {
		cost = "cost 1"
	} else if !p.CostsAreLengths() {
		cost = "the price of their distance"
	}
	if unit := p.Network.LengthUnit(); !p.UnitCost && unit != "" {
		cost += " in " + strings.Replace(unit, "km", "kilometres", 1)
	}
	in.app.notice(fmt.Sprintf("no --candidates: %s, at %s", which, cost))
}
