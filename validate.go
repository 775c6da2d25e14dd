package bridgeless

import (
	"cmp"
	"fmt"
	"math"

	"github.com/bridgeless/bridgeless/internal/engine"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
)

const (
	// maxItems keeps both ends of every link countable in an int32.
	maxItems = 1 << 29
	// maxMagnitude keeps the squares and sums of places and weights finite.
	maxMagnitude = 1e100
	// maxDecimals is past what a float can tell, and bounds the text of a Decimal.
	maxDecimals = 400
)

func inputError(field string, index int, format string, args ...any) error {
	if index >= 0 {
		field = fmt.Sprintf("%s[%d]", field, index)
	}
	return &InputError{Field: field, Cause: fmt.Sprintf(format, args...)}
}

// Validate returns an [*InputError] if n breaks a rule of its type. Analyze,
// Solve, Verify and Export call it themselves.
func (n *Network) Validate() error {
	if err := n.validateSize(); err != nil {
		return err
	}
	return cmp.Or(n.validateNames(), n.validateParts())
}

func (n *Network) validateSize() error {
	if n == nil || len(n.Names) == 0 {
		return &InputError{Cause: "the network has no node"}
	}
	if max(len(n.Names), len(n.Links)) > maxItems {
		return &InputError{Cause: fmt.Sprintf("the network has more than %d nodes or links", maxItems)}
	}
	return nil
}

func (n *Network) validateNames() error {
	if _, repeat := indexNames(n.Names); repeat >= 0 {
		return inputError("Network.Names", repeat, "%q is the name of an earlier node too", n.Names[repeat])
	}
	return nil
}

func (n *Network) validateParts() error {
	return cmp.Or(
		n.validateLinks("Network.Links", n.Links),
		n.validateLinks("Network.Spare", n.Spare),
		n.validateNodes("Network.Feeds", n.Feeds),
		n.validateLengths(),
		n.validatePlaces(),
	)
}

func (n *Network) has(v Node) bool { return v >= 0 && int(v) < len(n.Names) }

func (n *Network) validateNodes(field string, nodes []Node) error {
	for i, v := range nodes {
		if !n.has(v) {
			return inputError(field, i, "%d is not a position in Network.Names", v)
		}
	}
	return nil
}

func (n *Network) validateLinks(field string, links []Link) error {
	for i, l := range links {
		if !n.has(l.Source) || !n.has(l.Target) {
			return strayEnd(field, i, l)
		}
	}
	return nil
}

func strayEnd(field string, i int, l Link) error {
	return inputError(field, i, "%d or %d is not a position in Network.Names", l.Source, l.Target)
}

// validateLength accepts a slice that is empty or describes every item.
func validateLength(field string, index, length, items int) error {
	if length == 0 || length == items {
		return nil
	}
	return inputError(field, index, "has %d entries; give it %d or none", length, items)
}

func (n *Network) validateLengths() error {
	nodes, links := len(n.Names), len(n.Links)
	errs := []error{
		validateLength("Network.Labels", -1, len(n.Labels), nodes),
		validateLength("Network.Places", -1, len(n.Places), nodes),
		validateLength("Network.Demands", -1, len(n.Demands), nodes),
		validateLength("Network.Shapes", -1, len(n.Shapes), links),
		validateLength("Network.LinkIDs", -1, len(n.LinkIDs), links),
		validateLength("Network.SpareIDs", -1, len(n.SpareIDs), len(n.Spare)),
	}
	for i, attribute := range n.NodeAttributes {
		errs = append(errs, validateLength("Network.NodeAttributes", i, len(attribute.Values), nodes))
	}
	for i, attribute := range n.LinkAttributes {
		errs = append(errs, validateLength("Network.LinkAttributes", i, len(attribute.Values), links))
	}
	return cmp.Or(errs...)
}

func (n *Network) validatePlaces() error {
	if n.Coordinates != Planar && n.Coordinates != LonLat {
		return inputError("Network.Coordinates", -1, "%d is neither Planar nor LonLat", n.Coordinates)
	}
	for v, p := range n.Places[:min(len(n.Places), len(n.Names))] {
		switch {
		case !p.Known():
		case max(math.Abs(p.X), math.Abs(p.Y)) > maxMagnitude:
			return inputError("", -1, "node %q is at (%g, %g), too far out to measure; correct its place",
				n.Names[v], p.X, p.Y)
		case n.Coordinates == LonLat && math.Abs(p.Y) > 90:
			return inputError("", -1, "node %q has latitude %g; swap its coordinates, or use Network.Coordinates planar",
				n.Names[v], p.Y)
		}
	}
	return nil
}

// Validate returns an [*InputError] or an [*OptionError] if n is not valid, or g
// is no goal for it. Analyze, Solve, Verify and Export call it themselves.
func (g Goal) Validate(n *Network) error {
	if err := n.Validate(); err != nil {
		return err
	}
	return g.validateFor(n)
}

func (g Goal) validateFor(n *Network) error {
	switch {
	case g.K < 0:
		return optionError("Goal.K", "%d is negative; use 2 to withstand one failure", g.K)
	case g.Budget != nil && g.Budget.Units < 0:
		return optionError("Goal.Budget", "is negative; give the most that may be spent")
	case g.Budget != nil && !usableDecimals(g.Budget.Decimals):
		return optionError("Goal.Budget", "has more than %d digits", maxDecimals)
	}
	for v, weight := range g.Weights {
		if !(weight >= 0 && weight <= maxMagnitude) {
			return inputError("Goal.Weights", v, "%g is not a weight; use 0 for a node that does not count", weight)
		}
	}
	return cmp.Or(
		n.validateNodes("Goal.Sources", g.Sources),
		n.validateNodes("Goal.Critical", g.Critical),
		validateLength("Goal.Weights", -1, len(g.Weights), len(n.Names)),
		g.validateFailures(n),
	)
}

func usableDecimals(n int) bool { return -maxDecimals <= n && n <= maxDecimals }

// narrowing returns those of Nearest and MaxLength that are set.
func (p Problem) narrowing() (settings []string) {
	if p.Nearest != 0 {
		settings = append(settings, "Problem.Nearest")
	}
	if p.MaxLength != 0 {
		settings = append(settings, "Problem.MaxLength")
	}
	return settings
}

// validateNarrowing checks Nearest and MaxLength, which need distances.
func (p Problem) validateNarrowing() error {
	option, nodes := entry(p.narrowing(), 0), len(p.Network.Names)
	switch {
	case option == "":
		return nil
	case p.Nearest < 0:
		return optionError("Problem.Nearest", "%d is negative; give a number of neighbours", p.Nearest)
	case !(p.MaxLength >= 0):
		return optionError("Problem.MaxLength", "%v is not a length", p.MaxLength)
	case p.Candidates != nil:
		return optionError(option, "narrows the pairs of placed nodes, not a list of candidates; leave one out")
	case !p.Network.hasPlaces():
		return needsPlaces(option)
	case min(p.Nearest, nodes) > 2*engine.MaxListed/nodes:
		return optionError("Problem.Nearest", "%d makes more than %d candidates; use fewer, or leave it out for all pairs",
			p.Nearest, engine.MaxListed)
	}
	return nil
}

func (c *Candidates) validate(n *Network, unitCost bool) error {
	if c == nil {
		return nil
	}
	if len(c.Links) > maxItems {
		return inputError("Candidates.Links", -1, "has more than %d entries", maxItems)
	}
	if !unitCost && !usableDecimals(c.Decimals) {
		return inputError("Candidates.Decimals", -1, "%d is beyond %d", c.Decimals, maxDecimals)
	}
	if c.ByDistance && !n.hasPlaces() {
		return needsPlaces("Candidates.ByDistance")
	}
	var total int64
	for i, l := range c.Links {
		switch {
		case !n.has(l.Source) || !n.has(l.Target):
			return strayEnd("Candidates.Links", i, Link{l.Source, l.Target})
		case c.ByDistance && (!n.Places[l.Source].Known() || !n.Places[l.Target].Known()):
			return inputError("Candidates.Links", i, "an end has no place to measure from")
		case unitCost:
		case l.Cost < 0:
			return inputError("Candidates.Links", i, "the cost is negative; use 0 for a free link")
		case l.Cost > tree.MaxTotalCost-total:
			return costsTooLong(c.Decimals)
		}
		total += l.Cost
	}
	errs := []error{
		validateLength("Candidates.IDs", -1, len(c.IDs), len(c.Links)),
		validateLength("Candidates.Shapes", -1, len(c.Shapes), len(c.Links)),
	}
	for i, attribute := range c.Attributes {
		errs = append(errs, validateLength("Candidates.Attributes", i, len(attribute.Values), len(c.Links)))
	}
	return cmp.Or(errs...)
}

func costsTooLong(decimals int) error {
	return inputError("", -1, "the candidates cost more than %s in all, too many digits to add exactly; "+
		"round the costs, or use a larger unit", Decimal{tree.MaxTotalCost, decimals})
}
