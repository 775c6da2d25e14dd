package table

import (
	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/format/internal/draft"
	"github.com/bridgeless/bridgeless/format/internal/heading"
	"github.com/bridgeless/bridgeless/format/internal/input"
	"github.com/bridgeless/bridgeless/format/internal/linklist"
	"github.com/bridgeless/bridgeless/format/internal/output"
)

// listTable is a table of candidates, or a plan.
type listTable struct {
	*linkTable
	list   *linklist.List
	cost   int           // the column, or -1
	others []namedColumn // those that go with a link to the plan

	// The memory that each row reuses.
	cells   [][]byte
	details []draft.Field
}

// ReadList reads a table of candidates, or a plan.
func ReadList(in *input.File, l *linklist.List) (err error) {
	sheets := []string{"candidates", "options", "offers"}
	if l.IsPlan {
		sheets = []string{output.PlanLayer}
	}
	t := &listTable{list: l}
	if t.linkTable, err = openLinkTable(in, sheets...); err != nil {
		return err
	}
	l.Guarded = l.IsPlan && t.separator != 0
	if t.cost, err = t.costColumn(l); err != nil {
		return err
	}
	ignoredCost := -1 // which is no attribute either
	if costs := heading.CostColumns(t.header); !l.WantCosts && len(costs) == 1 && heading.Squash(t.header[costs[0]]) == "cost" {
		ignoredCost = costs[0]
	}
	t.others = t.columnsWhere(func(column int, name string) bool {
		l.Draft.Describes(name) // which notes a column of groups, even if it stays blank
		return t.header != nil && column != t.source && column != t.target && column != t.cost && column != ignoredCost
	})
	l.Links = make([]bridgeless.Candidate, 0, in.ExpectedLines())
	if err := t.readRows(); err != nil || l.Costs == nil {
		return err
	}
	return t.settle(l.Costs)
}

// readRows takes plain rows in bulk, and any other by itself.
func (t *listTable) readRows() error {
	for {
		if err := t.addPlainRows(); err != nil {
			return err
		}
		for range rowsBetweenLooks {
			row, ok := t.next()
			if !ok {
				return nil
			}
			if err := t.list.AddRow(t.in, row[t.source], row[t.target], costCell(row, t.cost)); err != nil {
				return err
			}
			t.describe(row)
		}
	}
}

// describe keeps the other cells of the row that was added last.
func (t *listTable) describe(row [][]byte) {
	if t.others != nil {
		t.details = t.fields(t.details[:0], row, t.others)
		t.list.Draft.AddDescribedLink(0, 0, false, t.details)
	}
}

// addPlainRows adds the next rows, as long as they are plain and name two nodes exactly.
// It looks the further ahead, the longer that has held, and so takes little memory for a short table.
func (t *listTable) addPlainRows() error {
	if !t.canLookAhead() || t.list.Guarded || t.cost >= t.width() {
		return nil
	}
	for done := 0; ; {
		stretches := t.lookAhead(t.list.Finder.Names, min(1+done/doneForEachAhead, mostStretches))
		if len(stretches) == 0 {
			return nil
		}
		for _, s := range stretches {
			taken, err := t.addStretch(s)
			if err != nil || t.in.Err != nil {
				return err
			}
			t.in.Text = t.in.Text[taken:]
			if taken < len(s.text) {
				return nil
			}
			done++
		}
	}
}

// addStretch returns how many of its bytes it has read.
func (t *listTable) addStretch(s stretch) (taken int, err error) {
	row, width := s.starts, t.width()
	for ends := s.nodes; len(ends) > 0 && err == nil; ends, row = ends[2:], row[width:] {
		if ends[0] < 0 || ends[1] < 0 || t.numbered && isTotal(s.text[row[0]:row[1]-1]) {
			break
		}
		var cost []byte
		if t.cost >= 0 {
			cost = s.text[row[t.cost] : row[t.cost+1]-1]
		}
		t.in.Line++
		err = t.list.Add(t.in, bridgeless.Node(ends[0]), bridgeless.Node(ends[1]), cost)
		if t.others != nil {
			t.cells = t.cells[:0]
			for column := range width {
				t.cells = append(t.cells, s.text[row[column]:row[column+1]-1])
			}
			t.describe(t.cells)
		}
	}
	return int(row[0]), err
}
