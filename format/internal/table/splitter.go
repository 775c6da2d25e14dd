package table

import (
	"bytes"

	"github.com/bridgeless/bridgeless/format/internal/input"
)

// splitter cuts lines into cells, and allocates nothing once it is warm.
// encoding/csv cannot take its place: it allocates for each row, and knows
// neither single quotes nor runs of spaces.
type splitter struct {
	in        *input.File
	separator byte // ' ' stands for any run of white space

	cells        [][]byte
	unquoted     []byte // the cells of a row that has quotes, end to end
	ends         []int
	singleQuotes bool // a cell has stood in single quotes, so they may span lines

	comments    int
	lastComment []byte // before the first row: it may name the columns
	started     bool
}

// next returns the next row that is neither empty nor a comment, without empty
// cells at its end. The row is valid until the next call.
func (s *splitter) next() ([][]byte, bool) {
	for {
		line, ok := s.in.NextLine()
		if !ok {
			return nil, false
		}
		if len(line) > 0 && line[0] <= '`' && s.isComment(line) {
			continue
		}
		row := s.split(line)
		if len(row) > input.MaxColumns {
			s.in.Stop(s.in.OverLimit(s.in.Line, "the row has more than %d cells", input.MaxColumns))
			return nil, false
		}
		for len(row) > 0 && len(row[len(row)-1]) == 0 {
			row = row[:len(row)-1]
		}
		if len(row) > 0 {
			s.started = true
			return row, s.in.Err == nil
		}
	}
}

// isComment takes "# a,b" for a comment, but "#1,#2" for a row.
func (s *splitter) isComment(line []byte) bool {
	if line[0] > '/' && line[0] != '`' {
		return false
	}
	line = bytes.TrimLeft(line, " ")
	text := bytes.TrimLeft(line, "#%/`")
	mark := string(line[:len(line)-len(text)])
	switch {
	case mark == "", mark == "/", mark == "`", mark[0] == s.separator:
		return false
	case s.separator != ' ' && len(text) > 0 && text[0] != ' ' && bytes.IndexByte(text, s.separator) >= 0:
		return false
	}
	if s.comments++; !s.started {
		s.lastComment = append(s.lastComment[:0], text...)
	}
	return true
}

func (s *splitter) split(line []byte) [][]byte {
	if s.separator == ' ' {
		return s.splitWords(line)
	}
	cells, start := s.cells[:0], 0
	for i := 0; i <= len(line); i++ {
		if i < len(line) && line[i] != s.separator {
			continue
		}
		cell := line[start:i]
		// Space, quotes and control characters all sort before '('.
		if n := len(cell); n > 0 && (cell[0]-'(' > 'z'-'(' || cell[n-1]-'(' > 'z'-'(') {
			if cell = input.Trim(cell); len(cell) > 0 && (cell[0] == '"' || cell[0] == '\'') {
				return s.splitQuoted(line)
			}
		}
		if cells, start = append(cells, cell), i+1; len(cells) > input.MaxColumns {
			break
		}
	}
	s.cells = cells
	return cells
}

// splitWords ends the row at a lone "#", and takes NetworkX's {...} as one cell.
func (s *splitter) splitWords(line []byte) [][]byte {
	s.cells = input.Words(s.cells[:0], line)
	for i, word := range s.cells {
		switch {
		case word[0] == '"' || word[0] == '\'':
			return s.splitQuoted(line)
		case i >= 2 && word[0] == '#':
			return s.cells[:i]
		case i == 2 && word[0] == '{':
			return append(s.cells[:i], input.Trim(line[cap(line)-cap(word):]))
		}
	}
	return s.cells
}

// splitQuoted copies the cells, because a quote may run on over further lines.
func (s *splitter) splitQuoted(rest []byte) [][]byte {
	s.unquoted, s.ends = s.unquoted[:0], s.ends[:0]
	for more := true; more && len(s.ends) <= input.MaxColumns; {
		rest = s.skipSpace(rest)
		if len(rest) > 0 && s.opensQuote(rest) {
			rest = s.readQuoted(rest[0], rest[1:])
		}
		end := s.cellEnd(rest)
		s.unquoted = append(s.unquoted, input.Trim(rest[:end])...)
		s.ends = append(s.ends, len(s.unquoted))
		if more = end < len(rest); more {
			rest = rest[end+max(1, input.SpaceAt(rest, end)):]
		}
	}
	s.cells = s.cells[:0]
	start := 0
	for _, end := range s.ends {
		s.cells, start = append(s.cells, s.unquoted[start:end]), end
	}
	return s.cells
}

func (s *splitter) skipSpace(text []byte) []byte {
	for len(text) > 0 && input.SpaceAt(text, 0) > 0 && (text[0] != s.separator || s.separator == ' ') {
		text = text[input.SpaceAt(text, 0):]
	}
	return text
}

func (s *splitter) cellEnd(text []byte) int {
	for i, c := range text {
		if c == s.separator || s.separator == ' ' && input.SpaceAt(text, i) > 0 {
			return i
		}
	}
	return len(text)
}

// closes reports whether a quote that is followed by rest ends its cell.
func (s *splitter) closes(rest []byte) bool {
	if s.separator != ' ' {
		rest = s.skipSpace(rest)
	}
	return s.cellEnd(rest[:min(2, len(rest))]) == 0
}

// opensQuote tells a quoted cell from 's-Hertogenbosch or "Old" Town.
func (s *splitter) opensQuote(cell []byte) bool {
	mark := cell[0]
	if mark != '"' && mark != '\'' {
		return false
	}
	for i := 1; i < len(cell); i++ {
		switch {
		case cell[i] != mark:
		case i+1 < len(cell) && cell[i+1] == mark:
			i++
		case s.closes(cell[i+1:]):
			s.singleQuotes = s.singleQuotes || mark == '\''
			return true
		case cell[i-1] == '\\':
		default: // a quote inside the cell, which its writer may have failed to double
			return mark == '"' && bytes.Contains(cell[i+1:], []byte{mark}) && i > s.cellEnd(cell)
		}
	}
	return mark == '"' || s.singleQuotes
}

// readQuoted copies up to the closing quote, and returns what follows it.
func (s *splitter) readQuoted(mark byte, rest []byte) []byte {
	opened := s.in.Line
	for {
		before, after, found := bytes.Cut(rest, []byte{mark})
		s.unquoted, rest = append(s.unquoted, before...), after
		switch {
		case !found:
			s.unquoted = append(s.unquoted, '\n')
			if rest, found = s.in.NextLine(); !found || len(s.unquoted) > input.MaxLineBytes {
				return s.unclosed(opened)
			}
		case len(rest) > 0 && rest[0] == mark:
			s.unquoted, rest = append(s.unquoted, mark), rest[1:]
		case s.closes(rest):
			return rest
		case bytes.HasSuffix(before, []byte{'\\'}):
			s.unquoted[len(s.unquoted)-1] = mark
		case s.in.Line > opened: // this opens a later cell, and rows have been swallowed
			return s.unclosed(opened)
		default:
			s.unquoted = append(s.unquoted, mark)
		}
	}
}

func (s *splitter) unclosed(line int) []byte {
	s.in.Stop(s.in.ErrorAt(line, "close it, or remove it", "a quote opens here and is not closed"))
	return nil
}
