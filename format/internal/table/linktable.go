package table

import (
	"slices"

	"github.com/bridgeless/bridgeless/format/internal/draft"
	"github.com/bridgeless/bridgeless/format/internal/heading"
	"github.com/bridgeless/bridgeless/format/internal/input"
	"github.com/bridgeless/bridgeless/format/internal/lists"
	"github.com/bridgeless/bridgeless/format/internal/number"
	"github.com/bridgeless/bridgeless/internal/text"
)

// linkTable is a table with a link in each row.
type linkTable struct {
	*table
	source, target int          // -1 if only the drawing gives the ends
	ends           heading.Ends // those two, if they have usual names
	mayLackNames   bool         // in a row that has a line
	hasConductors  bool         // a name may end in the numbers of conductors, as in OpenDSS
	drawing        []int        // the columns that hold each link's line, or nil

	numbered      bool // the nodes are numbers, so a row of totals may add them up
	widest        int  // a row with more cells has been shifted
	skipped       int  // rows that name no node
	cutConductors bool // that has been said
	marked        bool // a row that opens like a comment has been noticed

	ahead lookahead
}

// openLinkTable finds the header and the columns of the two ends.
func openLinkTable(in *input.File, sheetNames ...string) (*linkTable, error) {
	plain, err := openTable(in, func(row []string) bool {
		_, found := heading.FindEnds(row)
		return found || heading.Find(row, in.Options.SourceColumn) >= 0 && !number.IsNumeral(in.Options.SourceColumn)
	}, sheetNames...)
	if err != nil {
		return nil, err
	}
	t := &linkTable{table: plain}
	if len(t.sample) == 0 {
		return nil, in.ErrorAt(0, "give it a row for each link, such as a,b", "the file is empty")
	}
	if t.isMatrix() {
		return nil, in.ErrorAt(0, "save it with a row for each link, or as Matrix Market; if it is one already, give Options.SourceColumn",
			"this looks like an adjacency matrix")
	}
	t.findHeader()
	t.drawing = t.findDrawing()
	if err := t.chooseEnds(); err != nil {
		return nil, err
	}
	t.hasConductors = t.hasEnds("bus1", "bus2")
	t.skipUnits()
	t.numbered = t.header != nil && len(t.sample) > 2 && allNumbers(t.sample[:len(t.sample)-1], t.source) && allNumbers(t.sample, t.target)
	if t.widest = t.width(); t.header == nil && t.in.IsNode == nil {
		t.widest = max(3, t.widest) // some rows of an edge list may have a weight
	}
	return t, nil
}

// next returns the next row that holds a link. A fault stops the input.
func (t *linkTable) next() ([][]byte, bool) {
	for {
		row, ok := t.rows.next()
		if !ok || t.in.Err != nil {
			return nil, false
		}
		if len(row) > t.widest && t.separator != 0 {
			t.in.Stop(t.tooWide(row))
			return nil, false
		}
		if t.hasConductors && max(t.source, t.target) < len(row) {
			row[t.source], row[t.target] = t.bus(row[t.source]), t.bus(row[t.target])
		}
		source, target := lists.At(row, t.source), lists.At(row, t.target)
		if t.numbered && isTotal(row[0]) && (t.in.IsNode == nil || !t.in.IsNode(string(row[0]))) {
			source, target = nil, nil
		}
		if len(source) > 0 && len(target) > 0 && source[0] >= '0' && target[0] >= '0' && source[0] != ':' && source[0] != '=' &&
			(t.header == nil || string(source) != t.header[t.source]) {
			return row, true
		}
		if t.source < 0 || t.holdsLink(row, source, target) {
			return row, true
		}
	}
}

// holdsLink judges a row that is out of the ordinary.
func (t *linkTable) holdsLink(row [][]byte, source, target []byte) bool {
	switch {
	case t.header != nil && string(source) == t.header[t.source] && string(target) == t.header[t.target] && t.isRepeatedHeader(row):
		t.in.Assume("header repeated")
	case t.in.IsNode != nil && t.in.IsNode(string(source)) && t.in.IsNode(string(target)),
		t.mayLackNames && (len(source) == 0 || len(target) == 0) && len(lists.At(row, t.drawing[0])) > 0:
		return true
	case len(source) == 0 && len(target) == 0, isRule(source) && isRule(target),
		(len(source) == 0 || len(target) == 0) && slices.ContainsFunc(row, isTotal):
		if t.skipped++; t.skipped == 1 && !isRule(source) {
			t.in.Notice(t.in.Line, "this row names no link, and is skipped; so is any other like it")
		}
	case len(source) == 0 || len(target) == 0:
		missing := t.source
		if len(target) == 0 {
			missing = t.target
		}
		t.in.Stop(t.in.Errorf("fill it in or remove the row; a node without links belongs in Options.Nodes",
			"the row %s has no node in %s", text.QuoteAll(texts(row)), t.columnName(missing)))
	case isSpreadsheetError(source) || isSpreadsheetError(target):
		t.in.Stop(t.failedFormula(row))
	default:
		if !t.marked && len(row[0]) > 0 && (row[0][0] == '#' || row[0][0] == '%') && t.separator != 0 {
			t.marked = true
			t.in.Notice(t.in.Line, "%s is read as a name; to make the line a comment, put a space after %c", text.Quote(row[0]), row[0][0])
		}
		return true
	}
	return false
}

// isRepeatedHeader tells files that were joined from a link between nodes "u" and "v".
func (t *linkTable) isRepeatedHeader(row [][]byte) bool {
	return slices.Equal(texts(row), t.header) && !t.namesNodes(t.header, t.source, t.target)
}

// readLinks reads a table as a network.
func readLinks(in *input.File, d *draft.Draft) error {
	t, err := openLinkTable(in, "network", "links", "edges", "lines", "pipes", "branches")
	if err != nil {
		return err
	}
	if t.source < 0 && t.drawing == nil {
		return t.addPointLayer(d)
	}
	d.PriceColumn = heading.PriceColumn(t.header)
	d.ReserveLinks(in.ExpectedLines())
	d.Nodes.Reserve(in.ExpectedLines() + 1)
	var fields []draft.Field
	omitted := []int{t.source, t.target}
	columns := t.columnsWhere(func(column int, name string) bool {
		return !slices.Contains(omitted, column) && (d.Describes(name) || in.Options.Attributes)
	})
	for _, option := range []string{in.Options.CountColumn, in.Options.RiskColumn, in.Options.SafeColumn, in.Options.RateColumn} {
		if column := t.column(option); column >= 0 && heading.Find(t.header, option) < 0 {
			columns = append(columns, namedColumn{column, option}) // it is given by its position
		}
	}
	cables, third := t.newCables(), t.ends.Third(t.header)
	var drawn *drawnRows
	if t.drawing != nil {
		drawn = t.newDrawnRows(d)
		t.mayLackNames = drawn.layer != nil
	}
	for fetched := 0; ; fetched-- {
		if fetched == 0 {
			fetched = t.fetchNames(d.Nodes)
		}
		row, ok := t.next()
		if !ok {
			break
		}
		if cables != nil && cables.isMirror(row) {
			continue
		}
		if cell := lists.At(row, third); !input.IsMissing(cell) && string(cell) != "0" {
			in.Notice(in.Line, "each row is one link from %s to %s, and the third node in %s is not read; "+
				"to include it, give each of the three a row to a new node", t.columnName(t.source), t.columnName(t.target), t.columnName(third))
			third = -1
		}
		fields = t.fields(fields[:0], row, columns)
		if drawn == nil {
			d.AddLink(d.Node(row[t.source]), d.Node(row[t.target]), false, fields)
			d.DescribeLink(fields)
		} else if err := drawn.add(row, fields); err != nil {
			return err
		}
	}
	if drawn != nil {
		if err := in.Outcome(drawn.finish()); err != nil {
			return err
		}
	}
	if t.isOSMnx() {
		d.Directed = slices.Repeat([]bool{true}, len(d.Links))
	}
	if cables != nil && cables.mirrored > 0 {
		d.Physical = true
		in.Notice(0, "%s listed from both ends, with the same ports, and read once; Options.Parallel keep makes every row a link",
			text.Plural(cables.mirrored, "cable"))
	}
	t.noticeFirstRow(d)
	t.noticeNeighbourLists(d)
	return nil
}

// noticeNeighbourLists points out bare rows of unequal length, whose third cells are nodes.
func (t *linkTable) noticeNeighbourLists(d *draft.Draft) {
	if t.header != nil || t.in.Options.SourceColumn != "" || isRectangle(t.sample) {
		return
	}
	if !slices.ContainsFunc(t.sample, func(row []string) bool { return len(row) > 2 && d.Nodes.Find([]byte(row[2])) < 0 }) {
		t.in.Notice(0, "the rows differ in length, and only two cells of each are read; if they list neighbours, save a row for each link")
	}
}
