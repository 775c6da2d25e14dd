package draft

import (
	"math"
	"slices"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/format/internal/lists"
	"github.com/bridgeless/bridgeless/internal/text"
)

// SettleLinks deals with the loops and repeats of one file, and returns the repeats kept.
func (d *Draft) SettleLinks() int {
	d.SettleIDs()
	d.setSpareAside()
	d.NoticeStatus()
	if slices.Contains(d.Anonymous, false) || len(d.Anonymous) < d.Nodes.Len() { // places make no slips
		d.noticeSimilarNames()
		d.noticeRoundedNames()
		d.noticeFillers()
	}
	if !d.cutsLines() { // cutting may open the loops, and part the repeats
		d.keepRings()
		if loops := d.DropLoops(); loops > 0 {
			d.In.Assume("%s dropped", text.Plural(loops, "loop"))
		}
	}
	repeats := 0
	if !d.cutsLines() || len(d.Directed) > 0 {
		repeats = d.settleRepeats()
	}
	if d.In.Options.Parallel != "merge" {
		repeats += d.addCopies()
	}
	d.copies = nil
	return repeats
}

// AbsorbNodes adds the nodes of another file, and none of its links.
func (d *Draft) AbsorbNodes(nodes *Draft) error {
	nodes.KeepLinks(func(int) bool { return false })
	nodes.Markers, nodes.Spare, nodes.SpareIDs, nodes.Drawn = nil, nil, nil, false
	before := d.Nodes.Len()
	if err := d.Absorb(nodes, true); err != nil {
		return err
	}
	if added := d.Nodes.Len() - before; added > 0 && !slices.Contains(d.Anonymous, true) {
		nodes.In.Notice(0, "node %s has no link%s", text.Quote(d.Nodes.Names()[before]), text.AndMore(added))
	}
	nodes.In.Report(text.Plural(nodes.Nodes.Len(), "node"))
	return nil
}

// Finder returns a finder of the nodes so far.
func (d *Draft) Finder() *Finder { return newFinder(d.Nodes, d.Labels, d.NodeColumns.List) }

// Finish does what needs all the files. They have had notices of so many repeats.
func (d *Draft) Finish(noticedRepeats int, severalFiles bool) (*bridgeless.Network, error) {
	options := d.In.Options
	if d.Nodes.Len() == 0 {
		return nil, d.In.ErrorAt(0, "check that it is the right file, and that it has rows below its header", "the network is empty")
	}
	if options.CountColumn != "" && !d.HasCounts {
		return nil, d.In.ErrorAt(0, "check Options.CountColumn", "no link has a value for %s", text.Quote(options.CountColumn))
	}
	if len(d.Links) == 0 {
		d.Markers = nil // with no lines, the points are the network
	}
	if err := d.checkPlaces(); err != nil {
		return nil, err
	}
	if err := d.cutLines(); err != nil {
		return nil, err
	}
	joined, err := d.joinEnds()
	if err != nil {
		return nil, err
	}
	joined = joined || d.cutsLines()
	if (severalFiles || joined) && options.Parallel == "merge" {
		d.mergeRepeats()
	} else if (severalFiles || joined) && options.Parallel == "" {
		if repeats, example := d.countRepeats(); repeats > noticedRepeats {
			d.In.Notice(0, repeatsNotice, example, text.AndMore(repeats))
		}
	}
	if err := d.checkWeights(); err != nil {
		return nil, err
	}
	if err := d.settleFailing(); err != nil {
		return nil, err
	}
	d.noticePlaces()
	d.orientShapes()
	d.In.ReportNotices()
	return d.Result(), nil
}

func (d *Draft) checkWeights() error {
	column := d.In.Options.WeightColumn
	if column == "" {
		return nil
	}
	weighed := lists.Count(d.Demands, func(weight float64) bool { return !math.IsNaN(weight) })
	switch {
	case weighed == 0 && d.NodeKeys != nil:
		return d.In.ErrorAt(0, "give Options.WeightColumn one of "+text.QuoteAll(d.NodeKeys), "no node has a value for %s", text.Quote(column))
	case weighed == 0:
		return d.In.ErrorAt(0, "add a table with that column by Options.Nodes", "no node has a value for %s", text.Quote(column))
	case slices.ContainsFunc(d.Demands, func(weight float64) bool { return weight > 1e100 }):
		return d.In.ErrorAt(0, "give them in a larger unit", "the values of %s are too large to add up", text.Quote(column))
	case weighed < d.Nodes.Len():
		d.In.Notice(0, "%s without a value for %s will count as 0", text.Plural(d.Nodes.Len()-weighed, "node"), text.Quote(column))
	}
	return nil
}
