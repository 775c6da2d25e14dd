package linklist

import (
	"cmp"
	"slices"
	"strings"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/format/internal/draft"
	"github.com/bridgeless/bridgeless/format/internal/heading"
	"github.com/bridgeless/bridgeless/format/internal/input"
	"github.com/bridgeless/bridgeless/format/internal/lists"
	"github.com/bridgeless/bridgeless/internal/text"
)

// addDetails drops the loops, and gives the other candidates their ids, lines and attributes.
func (l *List) addDetails(c *bridgeless.Candidates) {
	d := l.Draft
	d.SettleIDs()
	if l.loops > 0 {
		isLink := func(i int) bool { return c.Links[i].Source != c.Links[i].Target }
		d.KeepLinks(isLink)
		c.Links = lists.Filter(c.Links, isLink)
	}
	for i, line := range d.Shapes {
		if l.Net.Places != nil { // else the line is all that is known
			d.Shapes[i] = draft.Orient(line, l.Net.Places[c.Links[i].Source], l.Net.Places[c.Links[i].Target])
		}
	}
	n := len(c.Links)
	c.IDs = lists.Complete(d.LinkIDs, n, "", func(id string) bool { return id != "" })
	c.Shapes = lists.Complete(d.Shapes, n, nil, func(line []bridgeless.Point) bool { return line != nil })
	for _, column := range d.LinkColumns.List {
		lists.Pad(&column.Values, n, "")
		key := heading.Squash(column.Name)
		isID := heading.IDRank(key) > 0 && slices.Equal(column.Values, c.IDs)
		if !isID && column.Name != l.CostName && heading.RoleOf(key) != heading.Geometry {
			c.Attributes = append(c.Attributes, column)
		}
	}
}

// planned returns the cell of link i as it was before it was written.
func (l *List) planned(column []string, i int) string {
	cell := text.RestoreControls(lists.At(column, i))
	if l.Guarded {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}

// noticeMixedUnits points out a column that gives the costs different units.
func (l *List) noticeMixedUnits(in *input.File, columns []bridgeless.Attribute) {
	for _, column := range columns {
		if l.Costs == nil || !heading.IsUnitOf(column.Name, l.CostName) {
			continue
		}
		first := ""
		for _, unit := range column.Values {
			if first = cmp.Or(first, unit); unit != "" && !strings.EqualFold(unit, first) {
				in.Notice(0, "the costs are added as they stand, though %s says %s and %s; convert them to one unit",
					text.Quote(column.Name), text.Quote(first), text.Quote(unit))
				break
			}
		}
	}
}
