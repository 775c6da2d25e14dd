package cli

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/format"
)

// ground is the flags that say where new links may lie, and what they cost.
type ground struct {
	routes, avoid, require, forbid string // paths
	perLink, perLength             string
}

func (in *input) addGroundFlags(command *cobra.Command) {
	section(command, "Routes and prices", func(flags *pflag.FlagSet) {
		flags.StringVar(&in.routes, "routes", "", "lay new links along the lines in this `FILE`, such as streets")
		flags.StringVar(&in.options.FactorColumn, "route-factor-column", "",
			"multiply the cost along each line by this `COLUMN`")
		flags.Float64Var(&in.problem.Separation, "separation", 0,
			"keep routes this `DISTANCE` from old links (m, for lon/lat)")
		flags.StringVar(&in.avoid, "avoid", "", "let no new link touch the polygons in this `FILE`")
		flags.StringVar(&in.perLength, "cost-per-length", "", "the `PRICE` of a unit of length (a km, for lon/lat places)")
		flags.StringVar(&in.perLink, "cost-per-link", "", "add this `PRICE` to the cost of every link")
		flags.StringVar(&in.require, "require", "", "build the links in this `FILE`, given as pairs or ids")
		flags.StringVar(&in.forbid, "forbid", "", "build none of the links in this `FILE`")
	})
}

// checkGround finds wrong flags before any file is read, and fills in the prices.
func (in *input) checkGround() error {
	p := &in.problem
	switch {
	case in.routes != "" && (in.spare || in.candidates != ""):
		return usagef("--routes makes every two nodes a candidate; leave it out, or leave out --candidates and --spare")
	case in.routes == "" && in.options.FactorColumn != "":
		return usagef("--route-factor-column names a column of --routes; give that file too")
	}
	perLink, err := price("--cost-per-link", in.perLink)
	if perLink != nil {
		p.CostPerLink = *perLink
	}
	if err == nil {
		p.CostPerLength, err = price("--cost-per-length", in.perLength)
	}
	if err == nil && p.UnitCost && in.perLink+in.perLength != "" {
		return usagef("--unit-cost makes every cost 1; leave it out, or leave out --cost-per-link and --cost-per-length")
	}
	return err
}

// price returns nil if the flag is not given.
func price(flag, value string) (*bridgeless.Decimal, error) {
	if value == "" {
		return nil, nil
	}
	amount, err := bridgeless.ParseDecimal(value)
	if err != nil || amount.Units < 0 {
		return nil, usagef("%s %q is not a price; write one such as 9000 or 2.5", flag, value)
	}
	return &amount, nil
}

// readGround reads the files of these flags, once the network and its candidates are known.
func (in *input) readGround() (err error) {
	p := &in.problem
	if in.routes != "" {
		if p.Streets, err = format.ReadStreets(in.routes, p.Network, in.options); err != nil {
			return err
		}
	}
	if in.avoid != "" {
		if p.Avoid, err = format.ReadAreas(in.avoid, p.Network, in.options); err != nil {
			return err
		}
	}
	if in.require != "" {
		if p.Require, err = format.ReadChoices(in.require, p.Network, p.Candidates, in.options); err != nil {
			return err
		}
	}
	if in.forbid != "" {
		p.Forbid, err = format.ReadChoices(in.forbid, p.Network, p.Candidates, in.options)
	}
	return err
}
