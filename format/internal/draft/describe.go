package draft

import (
	"slices"

	"github.com/bridgeless/bridgeless/format/internal/heading"
	"github.com/bridgeless/bridgeless/format/internal/input"
	"github.com/bridgeless/bridgeless/format/internal/lists"
	"github.com/bridgeless/bridgeless/internal/text"
)

// This file takes from a link's fields what they say about the link itself.

// meaning is what the key of a field is taken for.
type meaning struct {
	role    heading.Role
	idRank  int
	counts  bool // it is Options.CountColumn
	failure failureColumns
}

func (d *Draft) meaningOf(key string) meaning {
	m, known := d.meanings[key]
	if !known {
		squashed := heading.Squash(key)
		m = meaning{role: heading.RoleOf(squashed), idRank: heading.IDRank(squashed)}
		m.counts = !d.IsList && heading.Find([]string{key}, d.In.Options.CountColumn) == 0
		m.failure = d.failureColumnsOf(key)
		if (d.IsPlan || m.failure != 0) && key != IDAttribute { // any other column may be the user's own numbering, or a duct's
			m.idRank = 0
		}
		if key == IDAttribute {
			m.idRank++ // it beats "ID"
		}
		if d.meanings[key] = m; len(d.meanings) > input.MaxColumns {
			d.In.Stop(d.In.OverLimit(d.In.Line, "there are more than %d different attributes", input.MaxColumns))
		}
	}
	return m
}

// Describes reports whether [Draft.AddLink] or [Draft.DescribeLink] has a use for a field with this key.
func (d *Draft) Describes(key string) bool {
	m := d.meaningOf(key)
	return m.idRank > 0 || m.role == heading.Status || m.role == heading.Count || m.counts || m.failure != 0
}

// DescribeLink takes the id, the status and the count of the last link from the
// fields of a row or a feature. OSMnx's fields make it an arc.
func (d *Draft) DescribeLink(fields []Field) {
	d.describe(fields)
	if Lookup(fields, "oneway") != "" && Lookup(fields, "key") != "" {
		lists.Put(&d.Directed, len(d.Links)-1, true, false)
	}
}

// describe takes the later of two fields with one key, since defaults come first.
func (d *Draft) describe(fields []Field) {
	d.checkFields(fields)
	id, idRank, counted := "", 0, false
	last := len(d.Links) - 1
	d.idsDiffer = d.idsDiffer || last > 0 && lists.At(d.LinkIDs, last-1) != lists.At(d.LinkIDs, 0)
	for _, f := range slices.Backward(fields) {
		m := d.meaningOf(f.Key)
		if m.idRank > 0 && !d.idsDiffer && !d.IsList {
			d.idColumns.set(last, f)
		}
		switch {
		case m.counts && !counted:
			counted = true
			d.takeCount(f)
		case m.role == heading.Status && !d.Picked:
			d.takeStatus(f)
		case m.role == heading.Count && !d.IsList:
			d.noticeCount(f)
		case f.Value != "" && m.idRank > idRank:
			id, idRank = f.Value, m.idRank
		}
	}
	d.Identify(id)
}

// AddDescribedLink adds a link of a graph format, whose fields may also hold its line.
func (d *Draft) AddDescribedLink(u, v node, directed bool, fields []Field) {
	d.AddLink(u, v, directed, fields)
	d.describe(fields)
	if !d.WantsShapes() {
		return
	}
	for _, f := range fields {
		if d.meaningOf(f.Key).role == heading.Geometry {
			if shape, ok := ParseWKT(f.Value); ok && !shape.IsPoint {
				lists.Put(&d.Shapes, len(d.Links)-1, slices.Concat(shape.Parts...), nil)
				if !d.statesCRS {
					d.SetCRS(shape.CRS)
				}
			}
		}
	}
}

// Identify gives the last link its id, unless that is empty.
func (d *Draft) Identify(id string) {
	if id != "" {
		lists.Put(&d.LinkIDs, len(d.Links)-1, id, "")
	}
}

// SettleIDs takes an id that all links share for a filler, such as the 0 that a GIS puts in a new
// layer's field Id. A network then gets the next best column whose values differ. Candidates get
// none, so that a plan which states the filler still matches them.
func (d *Draft) SettleIDs() {
	columns := d.idColumns.complete(len(d.Links))
	d.idColumns = attributes{}
	if len(d.LinkIDs) < max(2, len(d.Links)) || differ(d.LinkIDs) {
		return
	}
	d.In.Assume("%s is no id, as every link has it", text.Quote(d.LinkIDs[0]))
	d.LinkIDs = nil
	best := 0
	for _, column := range columns {
		if rank := d.meaningOf(column.Name).idRank; rank > best && differ(column.Values) {
			d.LinkIDs, best = column.Values, rank
		}
	}
}

func differ(values []string) bool {
	return slices.ContainsFunc(values, func(value string) bool { return value != values[0] })
}

// checkFields lets a reader stop collecting the fields of a node or a link just beyond the limit.
func (d *Draft) checkFields(fields []Field) {
	if len(fields) > input.MaxColumns {
		d.In.Stop(d.In.OverLimit(d.In.Line, "a node or a link has more than %d attributes", input.MaxColumns))
	}
}
