package workbook

import (
	"bytes"
	"encoding/xml"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/bridgeless/bridgeless/format/internal/input"
	"github.com/bridgeless/bridgeless/format/internal/lists"
	"github.com/bridgeless/bridgeless/format/internal/number"
	"github.com/bridgeless/bridgeless/internal/text"
)

// Uncomputed is the text of a formula that was saved without its value.
const Uncomputed = "#formula without a value"

// Cell is a cell that is not blank.
type Cell struct {
	Text     string // a number as it is stored, and a date as 2024-03-01
	Row      int32  // counted from 1
	Column   uint16 // counted from 0
	IsNumber bool
}

// Cells returns the cells of a sheet, row by row.
func (b *Book) Cells(sheet Sheet) (cells []Cell, err error) {
	if b.parts[partKey(sheet.path)] == nil {
		return nil, b.damaged("the sheet " + text.Quote(sheet.Name) + " is missing")
	}
	row, column, spanned := 0, -1, 0
	var zeros []int // the formulas whose value is 0
	computed := !b.unsaved
	err = b.walk(sheet.path, func(tag xml.StartElement, rest *tokens) {
		if tag.Name.Local == "row" {
			row, column = rowAfter(row, tag), -1
			if row > input.MaxCount {
				b.in.Stop(b.damaged("a row's number is not between 1 and " + strconv.Itoa(input.MaxCount)))
			}
		}
		if tag.Name.Local != "c" {
			return
		}
		if stated := columnOf(input.XMLAttribute(tag, "r")); 0 <= stated && stated <= column {
			b.in.Stop(b.damaged("the cells of row " + strconv.Itoa(row) + " are out of order")) // they would slip into other columns
		}
		column = columnAfter(column, tag)
		cell, isFormula := b.readCell(tag, rest)
		if cell.Text == "" {
			return
		}
		cell.Row, cell.Column = int32(row), uint16(column)
		spanned += column + 1
		if last := lists.At(cells, len(cells)-1); last.Row == cell.Row {
			spanned -= int(last.Column) + 1
		}
		if spanned > input.MaxAttributes || column >= input.MaxColumns {
			b.in.Stop(b.in.OverLimit(row, "the sheet spans more than %d cells, or %d columns", input.MaxAttributes, input.MaxColumns))
		}
		if isFormula && cell.Text == "0" {
			zeros = append(zeros, len(cells))
		} else if isFormula && cell.Text != Uncomputed {
			computed = true
		}
		cells = append(cells, cell)
	})
	for _, i := range zeros {
		if !computed { // a library such as XlsxWriter stores 0 for every formula
			cells[i].Text, cells[i].IsNumber = Uncomputed, false
		}
	}
	return cells, err
}

// rowAfter returns the number of a row, which its tag need not state.
// It is above input.MaxCount if the tag states no number that a Cell can hold.
func rowAfter(last int, tag xml.StartElement) int {
	written := strings.TrimSpace(input.XMLAttribute(tag, "r"))
	stated, ok := number.Natural([]byte(written))
	if !ok && written != "" {
		return input.MaxCount + 1
	}
	return max(last+1, stated)
}

func columnAfter(last int, tag xml.StartElement) int {
	return max(last+1, columnOf(input.XMLAttribute(tag, "r")))
}

// columnOf returns 27 for "AB3", and -1 for no reference.
func columnOf(reference string) (column int) {
	for _, c := range []byte(reference) {
		if letter := (c | 0x20) - 'a'; letter < 26 && column <= input.MaxColumns {
			column = 26*column + int(letter) + 1
		}
	}
	return column - 1
}

func (b *Book) readCell(tag xml.StartElement, rest *tokens) (cell Cell, isFormula bool) {
	var stored []byte
	hasValue := false
	rest.inside(func(element string, text []byte) {
		isFormula = isFormula || element == "f"
		if element == "v" || element == "t" {
			hasValue, stored = true, append(stored, text...)
		}
	})
	switch kind := input.XMLAttribute(tag, "t"); {
	case isFormula && len(stored) == 0 && (!hasValue || kind != "str"): // else it gives an empty text
		cell.Text = Uncomputed
	case kind == "s":
		if i, ok := number.Natural(bytes.TrimSpace(stored)); ok && i < len(b.texts) {
			cell.Text = b.texts[i]
		} else if len(stored) > 0 {
			b.in.Stop(b.damaged("a cell's text is missing"))
		}
	case (kind == "" || kind == "n") && number.IsPlain(string(stored)):
		style, _ := number.Natural([]byte(input.XMLAttribute(tag, "s")))
		cell = b.numberCell(string(stored), lists.At(b.looks, style))
	default:
		cell.Text = unescape(string(stored))
	}
	return cell, isFormula
}

// numberCell takes the stored value, since formats round. But 7 shown as 007 is
// the name 007, and 1.1 stored as 1.1000000000000001 is 1.1.
func (b *Book) numberCell(stored string, l look) Cell {
	const lastDay = 2958465 // of the year 9999
	switch value := number.ParseFloat(stored); {
	case l.isDate && 0 <= value && value <= lastDay:
		day, share := math.Modf(value)
		date := b.epoch.AddDate(0, 0, int(day)).Add(time.Duration(math.Round(share*86400)) * time.Second)
		return Cell{Text: strings.TrimSuffix(date.Format(time.DateTime), " 00:00:00")}
	case strings.ContainsAny(stored, "eE") || strings.Contains(stored, ".") && (len(stored) > number.FloatDigits || strings.HasSuffix(stored, "0")):
		stored = strconv.FormatFloat(value, 'f', -1, 64)
	}
	if !strings.ContainsAny(stored, "-.") && len(stored) < l.digits {
		stored = strings.Repeat("0", l.digits-len(stored)) + stored
	}
	return Cell{Text: stored, IsNumber: true}
}
