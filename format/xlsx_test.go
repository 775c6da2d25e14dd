package format

import (
	"archive/zip"
	"bytes"
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"
)

type testSheet struct {
	name   string
	rows   [][]any
	look   string // the format of every number
	hidden bool
}

func savedBook(t *testing.T, sheets ...testSheet) string {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	book := excelize.NewFile()
	defer book.Close()
	for _, s := range sheets {
		_, err := book.NewSheet(s.name)
		check(err)
		for r, row := range s.rows {
			start, _ := excelize.CoordinatesToCellName(1, r+1)
			check(book.SetSheetRow(s.name, start, &row))
		}
		if s.look != "" {
			style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &s.look})
			check(err)
			check(book.SetCellStyle(s.name, "A1", "F9", style))
		}
		check(book.SetSheetVisible(s.name, !s.hidden))
	}
	check(book.DeleteSheet("Sheet1"))
	file, err := book.WriteToBuffer()
	check(err)
	return file.String()
}

func linkSheet(name, source, target string) testSheet {
	return testSheet{name: name, rows: [][]any{{"from", "to"}, {source, target}}}
}

func TestWorkbooks(t *testing.T) {
	notes, old := testSheet{name: "Notes", rows: [][]any{{"Surveyed", "in May"}}}, linkSheet("Old", "x", "y")
	links := linkSheet("Links", "x", "y")
	old.hidden, links.hidden = true, true
	two := savedBook(t, linkSheet("2020", "a", "b"), linkSheet("2030", "b", "c"))
	runNetworks(t, "net.xlsx", []fileCase{
		{name: "titles and gaps", text: savedBook(t, testSheet{name: "A", rows: [][]any{{"Valley"}, {}, {nil, "From", "To"}, {nil, " a ", 7}, {}, {nil, 7.0, "007"}}}), want: "007-7 7-a"},
		{name: "zeros that are only shown", text: savedBook(t, testSheet{name: "A", look: "000", rows: [][]any{{"u", "v"}, {7, 1234}}}), want: "007-1234"},
		{name: "long numbers", text: savedBook(t, testSheet{name: "A", look: "#,##0.00", rows: [][]any{{"u", "v"}, {123456789012, 1.1}}}), want: "1.1-123456789012"},
		{name: "the sheet with a header", text: savedBook(t, notes, linkSheet("Data", "a", "b")), want: "a-b", notice: "Options.Sheet names another"},
		{name: "the sheet with a usual name", text: savedBook(t, linkSheet("Offers", "x", "y"), linkSheet("Pipes", "a", "b")), want: "a-b"},
		{name: "a hidden sheet", text: savedBook(t, old, linkSheet("Data", "a", "b")), want: "a-b"},
		{name: "a hidden sheet with a usual name", text: savedBook(t, linkSheet("Data", "a", "b"), links), want: "a-b", notice: `"Links" is hidden`},
		{name: "a hidden sheet, named", text: savedBook(t, linkSheet("Data", "a", "b"), links), options: Options{Sheet: "links"}, want: "x-y"},
		{name: "the named sheet", text: two, options: Options{Sheet: "2030"}, want: "b-c"},
		{name: "no such sheet", text: two, options: Options{Sheet: "2040"}, err: `: there is no sheet "2040"; give Options.Sheet one of "2020", "2030"`},
		{name: "no such sheet, beside candidates", text: two, options: Options{Sheet: "2040", SharedColumns: true}, want: "a-b", notice: "one sheet is read"},
		{name: "the number of a row", text: savedBook(t, testSheet{name: "A", rows: [][]any{{"u", "v"}, {}, {}, {"a"}}}), err: `:4: the row "a" has no node`},
		{name: "compressed", text: compress("gzip", savedBook(t, linkSheet("A", "a", "b"))), want: "a-b"},
		{name: "cut short", text: two[:len(two)/2], err: ": cannot be read: zip"},
	})
}

func TestCostsInWorkbooks(t *testing.T) {
	costs := func(look string, first, second any) string {
		return savedBook(t, linkSheet("Links", "a", "c"), testSheet{name: "Candidates", look: look, rows: [][]any{{"u", "v", "cost"}, {"a", "b", first}, {"b", "c", second}}})
	}
	comma := Options{DecimalMark: ","}
	runCases(t, "offers.xlsx", []fileCase{
		{name: "as stored, not as shown", text: costs(`#,##0 "€"`, 1200.55, 1.1), want: "a-b=1200.55 b-c=1.1"},
		{name: "a date", text: costs("d-mmm", 45352, 3), err: `:2: the cost of "a"-"b" is a date or a time: "2024-03-01"`},
		{name: "a unit that spells a date", text: costs(`[Red]General "days";0\ \m`, 45352, 3), want: "a-b=45352 b-c=3"},
		{name: "numbers have points", text: costs("", 1.125, 3), options: comma, want: "a-b=1.125 b-c=3"},
		{name: "texts may have commas", text: costs("", 2.5, "1,5"), want: "a-b=2.5 b-c=1.5"},
		{name: "a text in doubt", text: costs("", "1.125", 3), want: "a-b=1.125 b-c=3", notice: "Options.DecimalMark"},
		{name: "a text, as told", text: costs("", "1.125", 3), options: comma, want: "a-b=1125 b-c=3"},
		{name: "a text with a comma in doubt", text: costs("", "1,125", 2.5), want: "a-b=1125 b-c=2.5", notice: `:2: "1,125" is read with "."`},
		{name: "a text with a comma, as told", text: costs("", "1,125", 2.125), options: comma, want: "a-b=1.125 b-c=2.125"},
	}, candidatesOf(abc()))
}

// rawBook returns a workbook with these rows, as a program other than our library may write it.
func rawBook(settings, rows string) string {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, content := range map[string]string{
		"xl/workbook.xml":            `<x:workbook><x:sheets><x:sheet name="A" r:id="s"/></x:sheets>` + settings + `</x:workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="s" Target="/xl/One.xml"/></Relationships>`,
		"xl/sharedStrings.xml":       `<sst><si><r><t>_x0061_</t></r><rPh><t>ah</t></rPh></si><si><t>b</t></si></sst>`,
		"xl/one.xml":                 `<worksheet><sheetData>` + rows + `</sheetData></worksheet>`,
	} {
		part, _ := archive.Create(name) // a buffer cannot fail
		fmt.Fprint(part, content)
	}
	archive.Close()
	return file.String()
}

func TestFormulasInWorkbooks(t *testing.T) {
	const header = `<row><c t="str"><v>u</v></c><c t="inlineStr"><is><t>v</t></is></c><c t="str"><v>cost</v></c></row>`
	const reload, bare = `<x:calcPr fullCalcOnLoad="1"/>`, `<c><f>A2</f><v/></c>`
	row := func(cost string) string { return `<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c>` + cost + `</row>` }
	runCases(t, "offers.xlsx", []fileCase{
		{name: "computed", text: rawBook("", header+row(`<c><f>1+1</f><v>2</v></c>`)), want: "a-b=2"},
		{name: "computed as 0", text: rawBook("", header+row(`<c><f>1-1</f><v>0</v></c>`)), want: "a-b=0"},
		{name: "0 for any formula", text: rawBook(reload, header+row(`<c><f>1+1</f><v>0</v></c>`)), err: `:2: the cost of "a"-"b" is a formula`},
		{name: "a cost without a value", text: rawBook("", header+row(bare)), err: `:2: the cost of "a"-"b" is a formula`},
		{name: "a row without values", text: rawBook("", header+row(`<c><v>1</v></c>`)+"<row>"+bare+bare+bare+"</row>"), err: `:3: the row "#formula`},
		{name: "a row of empty texts", text: rawBook("", header+row(`<c><v>1</v></c>`)+`<row><c t="str"><f>""</f><v></v></c></row>`), want: "a-b=1"},
		{name: "cut short", text: rawBook("", header+"<row><c>"), err: ": cannot be read as a workbook"},
	}, candidatesOf(abc()))
}

func TestCellsOutOfOrderAreRefused(t *testing.T) {
	row := func(cells ...string) (written string) {
		for i := 0; i < len(cells); i += 2 {
			written += `<c r="` + cells[i] + `" t="str"><v>` + cells[i+1] + `</v></c>`
		}
		return "<row>" + written + "</row>"
	}
	header := row("A1", "id", "B1", "from", "C1", "to")
	runNetworks(t, "net.xlsx", []fileCase{
		{name: "in order", text: rawBook("", header+row("A2", "p", "B2", "a", "C2", "b")), want: "a-b"},
		{name: "the id comes second", text: rawBook("", header+row("B2", "a", "A2", "p", "C2", "b")), err: ": cannot be read as a workbook: the cells of row 2 are out of order"},
	})
}

func TestRowNumbersDoNotWrap(t *testing.T) {
	const header = `<row><c t="str"><v>u</v></c><c t="str"><v>v</v></c></row>`
	const cells = `<c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>`
	const refusal = ": cannot be read as a workbook: a row's number is not between 1 and 2147483646"
	runNetworks(t, "net.xlsx", []fileCase{
		{name: "the last", text: rawBook("", header+`<row r="2147483646">`+cells), want: "a-b"},
		{name: "counted past it", text: rawBook("", header+`<row r="2147483646"/><row/><row>`+cells), err: refusal},
		{name: "stated past it", text: rawBook("", header+`<row r="4294967298">`+cells), err: refusal},
		{name: "no number", text: rawBook("", header+`<row r="-2">`+cells), err: refusal},
	})
}
