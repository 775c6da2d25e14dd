// Package draft holds a network while it is read. A reader adds nodes, links and
// drawn lines; the draft settles what all formats share.
package draft

import (
	"math"
	"slices"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/format/internal/heading"
	"github.com/bridgeless/bridgeless/format/internal/input"
	"github.com/bridgeless/bridgeless/format/internal/intern"
	"github.com/bridgeless/bridgeless/format/internal/lists"
	"github.com/bridgeless/bridgeless/format/internal/number"
)

type (
	node  = bridgeless.Node
	link  = bridgeless.Link
	point = bridgeless.Point
)

const lonLat = bridgeless.LonLat

// Draft is a network as a parser builds it. Its slices for nodes and for links
// reach only as far as the last entry that was set, until finish pads them.
// A demand that is not set is NaN.
type Draft struct {
	bridgeless.Network // but Names, and the attributes
	Nodes              *intern.Index
	In                 *input.File

	IsList      bool // candidates or a plan: every row counts, with its attributes and line
	IsPlan      bool
	Claims      []Field // what a plan says of itself
	LineNumbers []int   // for each link of a list

	Directed []bool    // for each link, whether it is directed
	Off      []bool    // for each link, whether it is switched off
	copies   []int     // for each link, how many more it stands for
	failing  []failing // for each link
	Physical bool      // links are equipment, so opposite ones are never one link told twice
	Picked   bool      // Options.Tags has picked the links, so each counts, whatever its status or its twins

	declaresNodes bool      // so each name is meant as one
	hasBadPlace   bool      // one has been noticed
	Degrees       []point   // longitudes and latitudes, which beat any x and y
	Drawn         bool      // Shapes holds lines that place the nodes, and that Options.Join may cut
	rings         [][]point // the closed lines that were dropped as loops
	Anonymous     []bool    // for each node, whether it is only the end of a line
	Markers       []bool    // for each node, whether it is only a point among lines

	statesCRS, assumesLonLat bool // the file names its system; its format has degrees by default
	converted                bool // some places have come from another system, and so are rounded

	NodeColumns, LinkColumns attributes
	idColumns                attributes // all that could be the ids, until idsDiffer
	idsDiffer                bool
	meanings                 map[string]meaning
	statuses                 []statusColumn
	failureColumns           failureColumns // those that have been met
	HasCounts                bool           // a column that counts links has been met
	NodeKeys                 []string       // what could have been the column of weights
	PriceColumn              string         // the column of a table that holds money, if there is one
}

// New returns the empty draft of a file.
func New(in *input.File) *Draft {
	return &Draft{Nodes: &intern.Index{}, In: in, meanings: map[string]meaning{}}
}

// Node returns the node of a name, and adds it if it is new.
func (d *Draft) Node(name []byte) bridgeless.Node { return node(d.Nodes.Add(name)) }

// Named is [Draft.Node] for a string.
func (d *Draft) Named(name string) bridgeless.Node { return d.Node([]byte(name)) }

// PlaceOf returns a node's place, which may be unknown.
func (d *Draft) PlaceOf(v bridgeless.Node) bridgeless.Point {
	if int(v) < len(d.Places) {
		return d.Places[v]
	}
	return bridgeless.Nowhere()
}

// Place gives a node its place, unless that is not finite.
func (d *Draft) Place(v bridgeless.Node, p bridgeless.Point) {
	if IsFinite(p) {
		lists.Put(&d.Places, int(v), p, bridgeless.Nowhere())
	}
}

// IsFinite reports whether distances from a place can be computed without overflow.
func IsFinite(p bridgeless.Point) bool { return math.Abs(p.X) < 1e100 && math.Abs(p.Y) < 1e100 }

// Demand records the load that a format gives, unless another weight is asked for.
func (d *Draft) Demand(v node, amount float64) {
	if want := heading.Squash(d.In.Options.WeightColumn); slices.Contains([]string{"", "demand", "demands", "load", "loads", "pd"}, want) {
		lists.Put(&d.Demands, int(v), max(0, amount), math.NaN()) // an inflow is not worth protecting less than nothing
	}
}

// ReserveLinks makes room for so many more links.
func (d *Draft) ReserveLinks(n int) { d.Links = slices.Grow(d.Links, n) }

// WantsFields reports whether a link's fields would be kept or read.
func (d *Draft) WantsFields() bool { return d.keepsFields() || d.readsFailures() }

func (d *Draft) keepsFields() bool { return d.IsList || d.In.Options.Attributes }

// WantsShapes reports whether a link's drawn line would be kept.
func (d *Draft) WantsShapes() bool {
	return d.IsList || d.In.Options.Shapes || d.In.Options.RateColumn != ""
}

// AddLink adds a link that stands on the last line read.
func (d *Draft) AddLink(u, v node, directed bool, fields []Field) {
	i := len(d.Links)
	if i == cap(d.Links) {
		if i >= input.MaxLinks {
			d.In.Stop(d.In.OverLimit(d.In.Line, "there are more than %d links", input.MaxLinks))
		}
		d.ReserveLinks(max(1, min(i+64, input.MaxLinks-i)))
	}
	d.Links = append(d.Links, link{Source: u, Target: v})
	if directed {
		lists.Put(&d.Directed, i, true, false)
	}
	if d.IsList {
		d.LineNumbers = append(d.LineNumbers, d.In.Line)
	}
	if len(fields) > 0 && d.readsFailures() {
		d.takeFailing(fields)
	}
	if len(fields) > 0 && d.keepsFields() {
		d.Keep(&d.LinkColumns, i, fields)
	}
}

// copyLink adds a link with the id and the attributes of link i, and returns its position.
func (d *Draft) copyLink(i int, ends link, line []point) int {
	added := len(d.Links)
	d.AddLink(ends.Source, ends.Target, false, nil)
	d.Identify(lists.At(d.LinkIDs, i))
	if i < len(d.failing) {
		lists.Put(&d.failing, added, d.failing[i], failing{})
	}
	if line != nil {
		lists.Put(&d.Shapes, added, line, nil)
	}
	for _, column := range d.LinkColumns.List {
		d.LinkColumns.set(added, Field{column.Name, lists.At(column.Values, i), column.Numeric})
	}
	return added
}

// IDAttribute keeps the numbers of nodes that are named by their labels, so that
// other files can refer to them in either way.
const IDAttribute = "id"

// NameByLabel names the nodes by their labels, if these tell them all apart.
func (d *Draft) NameByLabel(labels []string) {
	if len(labels) < d.Nodes.Len() || !TellApart(labels) || slices.Equal(labels, d.Nodes.Names()) {
		return
	}
	for v, id := range d.Nodes.Names() {
		d.Keep(&d.NodeColumns, v, []Field{{Key: IDAttribute, Value: id, Numeric: number.IsPlain(id)}})
	}
	d.Nodes = intern.Of(labels)
	d.In.Assume("nodes named by their labels")
}

// TellApart reports whether there are labels, and none is blank or repeated.
func TellApart(labels []string) bool {
	var seen intern.Index
	for i, label := range labels {
		if label == "" || int(seen.Add([]byte(label))) != i {
			return false
		}
	}
	return len(labels) > 0
}

// KeepLinks drops the links that keep refuses.
func (d *Draft) KeepLinks(keep func(i int) bool) {
	d.Shapes, d.Directed = lists.Filter(d.Shapes, keep), lists.Filter(d.Directed, keep)
	d.LinkIDs, d.LineNumbers = lists.Filter(d.LinkIDs, keep), lists.Filter(d.LineNumbers, keep)
	d.copies, d.failing = lists.Filter(d.copies, keep), lists.Filter(d.failing, keep)
	for i := range d.LinkColumns.List {
		d.LinkColumns.List[i].Values = lists.Filter(d.LinkColumns.List[i].Values, keep)
	}
	d.Links = lists.Filter(d.Links, keep)
}

// DropLoops returns how many links it dropped.
func (d *Draft) DropLoops() int {
	isLoop := func(l link) bool { return l.Source == l.Target }
	d.SpareIDs = lists.Filter(d.SpareIDs, func(i int) bool { return !isLoop(d.Spare[i]) })
	d.SpareGroups = lists.Filter(d.SpareGroups, func(i int) bool { return !isLoop(d.Spare[i]) })
	d.Spare = slices.DeleteFunc(d.Spare, isLoop)
	loops := lists.Count(d.Links, isLoop)
	if loops > 0 {
		d.KeepLinks(func(i int) bool { return !isLoop(d.Links[i]) })
	}
	return loops
}

// Result returns the draft with every slice at its full length, or nil.
func (d *Draft) Result() *bridgeless.Network {
	net, n, m := d.Network, d.Nodes.Len(), len(d.Links)
	net.Names = d.Nodes.Names()
	for v, label := range net.Labels {
		if label == net.Names[v] {
			net.Labels[v] = ""
		}
	}
	isSet := func(text string) bool { return text != "" }
	net.Labels = lists.Complete(net.Labels, n, "", isSet)
	net.LinkIDs, net.SpareIDs = lists.Complete(net.LinkIDs, m, "", isSet), lists.Complete(net.SpareIDs, len(net.Spare), "", isSet)
	net.SpareGroups = lists.Complete(net.SpareGroups, len(net.Spare), "", isSet)
	net.Places = lists.Complete(net.Places, n, bridgeless.Nowhere(), point.Known)
	net.Shapes = lists.Complete(net.Shapes, m, nil, func(shape []point) bool { return shape != nil && net.Places != nil })
	net.Demands = lists.Complete(net.Demands, n, 0, func(demand float64) bool { return !math.IsNaN(demand) })
	for v, demand := range net.Demands {
		if math.IsNaN(demand) {
			net.Demands[v] = 0
		}
	}
	net.NodeAttributes, net.LinkAttributes = d.NodeColumns.complete(n), d.LinkColumns.complete(m)
	return &net
}
