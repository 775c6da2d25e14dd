package cli

import (
	"cmp"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/bridgeless/bridgeless"
)

func (a *app) analyzeCommand() *cobra.Command {
	in, out := &input{app: a}, &output{}
	command := &cobra.Command{
		Use:   "analyze NETWORK...",
		Short: "List the bridges and cut nodes, worst first",
		Long: `List the components of a network, and the links (bridges) and nodes (cut nodes)
whose failure cuts something off, ranked by how much.`,
		Example: `  bridgeless analyze town.inp --sources auto --report weak.html
  bridgeless analyze lines.csv transformers.csv --nodes buses.csv --json
  bridgeless analyze mains.shp --join touches -o weak.gpkg
  bridgeless analyze backbone.gml -k 3`,
		Args: needNetwork,
		RunE: a.action(func(command *cobra.Command, args []string) error {
			return analyze(command, args, in, out)
		}),
	}
	section(command, "Output", func(flags *pflag.FlagSet) { out.addFlags(flags, "the weak points") })
	in.addNetworkFlags(command)
	return command
}

func analyze(command *cobra.Command, args []string, in *input, out *output) error {
	in.options.Shapes = len(out.paths) > 0
	if err := cmp.Or(in.check(command, args), out.prepare(in, "")); err != nil {
		return err
	}
	if err := in.readNetwork(); err != nil {
		return err
	}
	if err := in.readFailures(); err != nil {
		return err
	}
	if err := cmp.Or(in.checkOpened(), out.checkFit(in)); err != nil {
		return err
	}
	analysis, err := bridgeless.Analyze(command.Context(), in.problem.Network, in.problem.Goal)
	if err != nil {
		return err
	}
	if err := out.write(in, nil, analysis); err != nil {
		return err
	}
	return in.print(analysis, out.top, func(p *page) {
		p.analysis(analysis)
		p.wrote(append(out.layerFiles(), out.report)...)
	})
}
