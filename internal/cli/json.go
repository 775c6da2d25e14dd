package cli

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"strconv"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/internal/text"
)

// writeJSON writes what encode does. The lists of a plan or an analysis can be as long as
// the network, and there reflection and one growing buffer took longer than finding them.
func writeJSON(w io.Writer, result any) error {
	switch r := result.(type) {
	case *bridgeless.Analysis:
		rest := *r
		rest.Bridges, rest.CutNodes = nil, nil
		return stream(w, &rest, listOf("bridges", r.Bridges, appendBridge), listOf("cut_nodes", r.CutNodes, appendCutNode))
	case *bridgeless.Plan:
		rest := *r
		rest.Links = nil
		return stream(w, &rest, listOf("links", r.Links, appendLink))
	}
	return encode(w, result)
}

func encode(w io.Writer, value any) error {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return err
	}
	_, err := w.Write(text.EscapeJSON(buffer.Bytes()))
	return err
}

// longList is a field that is written a row at a time.
type longList struct {
	key       string
	rows      int
	appendRow func(text []byte, i int) []byte
}

func listOf[T any](key string, rows []T, appendRow func([]byte, *T) []byte) longList {
	return longList{key, len(rows), func(text []byte, i int) []byte { return appendRow(text, &rows[i]) }}
}

// stream encodes a value, with the lists, in the order of its fields, in the places where it has null.
func stream(w io.Writer, value any, lists ...longList) error {
	var frame bytes.Buffer
	if err := encode(&frame, value); err != nil {
		return err
	}
	out, rest := bufio.NewWriterSize(w, 1<<16), frame.Bytes()
	put := func(piece []byte) { _, _ = out.Write(piece) } // Flush reports a failure
	for _, list := range lists {
		var head []byte
		head, rest, _ = bytes.Cut(rest, []byte(`"`+list.key+`":null`))
		put(head)
		put([]byte(`"` + list.key + `":[`))
		for i := range list.rows {
			row := out.AvailableBuffer()
			if i > 0 {
				row = append(row, ',')
			}
			put(list.appendRow(row, i))
		}
		put([]byte("]"))
	}
	put(rest)
	return out.Flush()
}

func appendBridge(row []byte, b *bridgeless.Bridge) []byte {
	row = appendImpact(append(appendEnds(row, b.Source, b.Target), `,"impact":`...), b.Impact)
	return append(appendID(row, b.ID), '}')
}

func appendCutNode(row []byte, c *bridgeless.CutNode) []byte {
	row = appendName(append(row, `{"node":`...), c.Node)
	return append(appendImpact(append(row, `,"impact":`...), c.Impact), '}')
}

func appendLink(row []byte, l *bridgeless.PlannedLink) []byte {
	if *l != (bridgeless.PlannedLink{Source: l.Source, Target: l.Target, Cost: l.Cost, Removes: l.Removes, Length: l.Length, ID: l.ID}) {
		return appendEncoded(row, l)
	}
	row = append(append(appendEnds(row, l.Source, l.Target), `,"cost":`...), l.Cost.String()...)
	if l.Removes != 0 {
		row = appendImpact(append(row, `,"impact_removed":`...), l.Removes)
	}
	if l.Length != (bridgeless.Decimal{}) {
		row = append(append(row, `,"length":`...), l.Length.String()...)
	}
	return append(appendID(row, l.ID), '}')
}

func appendEnds(row []byte, source, target string) []byte {
	return appendName(append(appendName(append(row, `{"source":`...), source), `,"target":`...), target)
}

func appendID(row []byte, id string) []byte {
	if id == "" {
		return row
	}
	return appendName(append(row, `,"id":`...), id)
}

func appendName(row []byte, name string) []byte {
	for _, c := range []byte(name) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			return appendEncoded(row, name)
		}
	}
	return append(append(append(row, '"'), name...), '"')
}

func appendImpact(row []byte, impact float64) []byte {
	if whole := int32(impact); float64(whole) == impact {
		return strconv.AppendInt(row, int64(whole), 10)
	}
	return appendEncoded(row, impact)
}

func appendEncoded(row []byte, value any) []byte {
	buffer := bytes.NewBuffer(row)
	_ = encode(buffer, value) // strings and finite numbers, into memory
	return bytes.TrimSuffix(buffer.Bytes(), []byte("\n"))
}
