package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/internal/atomicfile"
	"github.com/bridgeless/bridgeless/internal/generate"
	"github.com/bridgeless/bridgeless/internal/text"
)

func (a *app) generateCommand() *cobra.Command {
	var options bridgeless.GenerateOptions
	var folder string
	var about strings.Builder
	for _, family := range generate.Families() {
		fmt.Fprintf(&about, "\n  %-9s %s", family.Name, family.About)
	}
	command := &cobra.Command{
		Use:   "generate FAMILY",
		Short: "Write an instance to try",
		Long: `Write network.csv and candidates.csv, and nodes.csv where there are places,
replacing any files of these names in the folder. The same flags give the same files,
and a plan always exists. The families are:
` + about.String(),
		Example: `  bridgeless generate grid --size 10000 -o try
  bridgeless solve try/network.csv --candidates try/candidates.csv`,
		ValidArgs: bridgeless.Families(),
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("name one family: %s", strings.Join(bridgeless.Families(), ", "))
			}
			return nil
		},
		RunE: a.action(func(command *cobra.Command, args []string) error {
			if options.Size < 1 {
				return usagef("--size %d is not a number of nodes; give one such as 1000", options.Size)
			}
			if err := refuseBlankFlags(command); err != nil {
				return err
			}
			if folder == "" {
				folder = fmt.Sprintf("%s-%d", args[0], options.Size)
			}
			return a.generate(args[0], options, folder)
		}),
	}
	section(command, "Instance", func(flags *pflag.FlagSet) {
		flags.IntVarP(&options.Size, "size", "n", generate.DefaultSize, "make about `N` nodes")
		flags.Uint64Var(&options.Seed, "seed", 0, "draw with this `NUMBER`")
		flags.BoolVar(&options.UnitCost, "unit-cost", false, "make every cost 1")
		flags.StringVarP(&folder, "output", "o", "", "the `FOLDER` to write in (default FAMILY-SIZE)")
	})
	return command
}

func (a *app) generate(family string, options bridgeless.GenerateOptions, folder string) error {
	problem, err := bridgeless.Generate(family, options)
	if err != nil {
		return err
	}
	files, err := writeInstance(folder, problem)
	if err != nil {
		return err
	}
	return a.print(written{1, files}, func(w io.Writer) error {
		command := "bridgeless solve"
		for i, flag := range []string{" ", " --candidates ", " --nodes "}[:len(files)] {
			if strings.Contains(folder, " ") {
				command += flag + `"` + files[i] + `"`
			} else {
				command += flag + files[i]
			}
		}
		_, err := fmt.Fprintf(w, "Wrote %s and %s. Try:\n  %s\n",
			text.Counted(len(problem.Network.Names), "node"), text.Counted(len(problem.Candidates.Links), "candidate"),
			text.Printable(command))
		return err
	})
}

// writeInstance needs no quoting, since generated names and costs are whole numbers.
func writeInstance(folder string, problem bridgeless.Problem) (files []string, err error) {
	net, candidates := problem.Network, problem.Candidates.Links
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, fmt.Errorf("%s: cannot be created: %w; choose another folder", folder, errors.Unwrap(err))
	}
	table := func(name, header string, rows int, row func(w io.Writer, i int)) {
		if err != nil || rows == 0 {
			return
		}
		files = append(files, filepath.Join(folder, name))
		err = atomicfile.Write(files[len(files)-1], func(w io.Writer) error {
			fmt.Fprintln(w, header)
			for i := range rows {
				row(w, i)
			}
			return nil // atomicfile reports a write that failed
		})
	}
	table("network.csv", "source,target", len(net.Links), func(w io.Writer, i int) {
		fmt.Fprintf(w, "%s,%s\n", net.Names[net.Links[i].Source], net.Names[net.Links[i].Target])
	})
	table("candidates.csv", "source,target,cost", len(candidates), func(w io.Writer, i int) {
		fmt.Fprintf(w, "%s,%s,%d\n",
			net.Names[candidates[i].Source], net.Names[candidates[i].Target], candidates[i].Cost)
	})
	table("nodes.csv", "id,x,y", len(net.Places), func(w io.Writer, v int) {
		fmt.Fprintf(w, "%s,%.0f,%.0f\n", net.Names[v], net.Places[v].X, net.Places[v].Y)
	})
	return files, err
}
