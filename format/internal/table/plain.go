package table

import (
	"bytes"

	"github.com/bridgeless/bridgeless/format/internal/intern"
	"github.com/bridgeless/bridgeless/internal/parallel"
)

// This file looks ahead for plain rows: those whose cells need no trimming or
// unquoting. They are nearly all the rows of a large file, and need no judgement.

const (
	// stretchBytes of text hold enough names for their misses in the cache to overlap.
	stretchBytes = 4 << 10
	// mostStretches are enough to be worth sharing out, and still fit the cache.
	mostStretches = 256
	// doneForEachAhead is how many stretches must have been plain for each that is scanned ahead.
	doneForEachAhead = 16
	// rowsBetweenLooks are read one by one, so that a table without plain rows wastes little on looking for them.
	rowsBetweenLooks = 128
)

// stretch is some whole lines of a table.
type stretch struct {
	text   []byte
	starts []int32 // of each cell of the plain rows that it opens with, and then of the next row
	nodes  []int32 // the two that each of those rows names, or -1 for an unknown name
}

// lookahead keeps its memory from one look to the next.
type lookahead struct {
	stretches []stretch
	batches   []intern.Batch // for each processor
}

// canLookAhead reports whether the table is text with one separator between its cells.
func (t *linkTable) canLookAhead() bool {
	_, isText := t.rows.(*splitter)
	return isText && t.separator != ' ' && t.source >= 0
}

// lookAhead scans up to so many stretches side by side, and consumes nothing.
// It moves the text, and its result is valid until the input is read again.
func (t *linkTable) lookAhead(names *intern.Index, most int) []stretch {
	a, in := &t.ahead, t.in
	for len(in.Text) < most*stretchBytes && !in.Ended {
		in.Fill()
	}
	count := 0
	for text := in.Text; count < most; count++ {
		end := bytes.LastIndexByte(text[:min(len(text), stretchBytes)], '\n') + 1
		if end == 0 {
			break
		}
		if count == len(a.stretches) {
			a.stretches = append(a.stretches, stretch{})
		}
		a.stretches[count].text, text = text[:end], text[end:]
	}
	shares := parallel.Shares(count * stretchBytes / 8)
	for len(a.batches) < shares {
		a.batches = append(a.batches, intern.Batch{})
	}
	parallel.Split(count, shares, func(share, from, to int) {
		batch := a.batches[share] // a copy, since neighbours would share a line of the cache
		for i := from; i < to; i++ {
			t.scan(&a.stretches[i], names, &batch)
		}
		a.batches[share] = batch
	})
	return a.stretches[:count]
}

func (t *linkTable) scan(s *stretch, names *intern.Index, batch *intern.Batch) {
	width := t.width()
	s.starts = plainCells(s.starts, s.text, t.separator, width)
	batch.Reset(s.text)
	for row := s.starts; len(row) > width; row = row[width:] {
		batch.Add(row[t.source], row[t.source+1]-1)
		batch.Add(row[t.target], row[t.target+1]-1)
	}
	s.nodes = append(s.nodes[:0], names.FindAll(batch)...)
}

// plainCells returns [stretch.starts] for rows of so many cells.
func plainCells(starts []int32, text []byte, separator byte, width int) []int32 {
	start, column := 0, 0
	starts = append(starts[:0], 0)
	for i, c := range text {
		if c != separator && c != '\n' {
			continue
		}
		column++
		// Space, quotes and the marks of comments sort before '0', but for the backtick.
		if i == start || text[start]-'0' > 'z'-'0' || text[start] == '`' || text[i-1]-'(' > 'z'-'(' || (c == '\n') != (column == width) {
			break
		}
		start = i + 1
		starts = append(starts, int32(start))
		if c == '\n' {
			column = 0
		}
	}
	return starts[:len(starts)-(len(starts)-1)%width]
}

// fetchNames brings the entries for the next rows' names into the cache, all at once.
// It returns after how many rows to call it again.
func (t *linkTable) fetchNames(names *intern.Index) (rows int) {
	const cachedNames = 1 << 15
	if names.Len() > cachedNames && t.canLookAhead() {
		for _, s := range t.lookAhead(names, 1) {
			rows = len(s.nodes) / 2
		}
	}
	return max(rows, rowsBetweenLooks)
}
