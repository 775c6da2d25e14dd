package sqlite

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/bridgeless/bridgeless/format/internal/lists"
)

// tools/checks/gis.py exchanges files with SQLite itself, also with a log, in UTF-16 and with other sizes of page.

func open(file []byte) (*Database, error) {
	return Open(io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))), nil, 200)
}

func written(tb testing.TB, rows [][]any) []byte {
	tb.Helper()
	var w Writer
	var file bytes.Buffer
	w.AddTable("t", "CREATE TABLE t (id INTEGER PRIMARY KEY, n, x, s, added DEFAULT 'it''s')", Numbered(rows))
	if err := w.Finish(&file, 0, 0); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

func TestRowsComeBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{0, 1, 2, 3 * fanOut} {
		rows := make([][]any, count)
		for i := range rows {
			rows[i] = []any{nil, int64(random.Uint64()) >> (i % 64), random.Float64(), strings.Repeat("é", random.IntN(2*pageBytes))}
		}
		db, err := open(written(t, rows))
		if err != nil {
			t.Fatal(err)
		}
		read := 0
		err = db.Rows(db.Table("T"), func(row []Value) error {
			want := rows[read]
			if read++; row[0].Integer != int64(read) || row[1].Integer != want[1] || row[2].Real != want[2] ||
				row[3].String() != want[3] || row[4].String() != "it's" {
				t.Errorf("row %d of %d differs", read, count)
			}
			return nil
		})
		if err != nil || read != count {
			t.Errorf("read %d of %d rows: %v", read, count, err)
		}
	}
}

func TestVarints(t *testing.T) {
	for value, want := range map[int64]string{0: "00", 127: "7f", 128: "8100", 1 << 56: "80c080808080808000", -1: "ffffffffffffffffff"} {
		if got := fmt.Sprintf("%x", appendVarint(nil, value)); got != want {
			t.Errorf("%d is written as %s, want %s", value, got, want)
		}
	}
	for value := int64(math.MaxInt64); value > 0; value >>= 1 {
		if got, rest := varint(appendVarint(nil, value)); got != value || len(rest) != 0 {
			t.Errorf("%d comes back as %d", value, got)
		}
	}
}

func TestDefinitions(t *testing.T) {
	for statement, want := range map[string]string{
		`CREATE TABLE "a(" ("fid" INTEGER PRIMARY KEY AUTOINCREMENT, "x""y," TEXT(5), [a b] REAL, 'c')`:    `*fid x"y, a b c`,
		"CREATE TABLE t (a DECIMAL(9,2) /* , b */, -- c, d\n`e` integer, CONSTRAINT k PRIMARY KEY (E))":    "a *e",
		"CREATE TABLE t (a INTEGER, b INTEGER, PRIMARY KEY (a, b), CHECK (a IN (1, 2)))":                   "a b",
		"CREATE TABLE t (a INT PRIMARY KEY, b AS (a + 1), c GENERATED ALWAYS AS (a) STORED, \"unique\")":   "a c unique",
		"CREATE TABLE t (a INTEGER PRIMARY KEY DESC, b CHECK (CAST(b AS TEXT) > ''))":                      "a b",
		"CREATE TABLE t (a INTEGER(9) PRIMARY KEY, b DEFAULT - 3, c NOT NULL DEFAULT (7), d DEFAULT TRUE)": "a b=-3 c=7 d=1",
	} {
		table := &Table{idColumn: -1}
		table.define(tokenize(statement))
		var got []string
		for i, c := range table.Columns {
			if i == table.idColumn {
				c.Name = "*" + c.Name
			}
			got = append(got, strings.TrimSuffix(c.Name+"="+c.otherwise.String(), "="))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %s", statement, got, want)
		}
	}
}

func TestAPageInTwoPlacesIsRefused(t *testing.T) {
	file := written(t, [][]any{{nil, nil, nil, strings.Repeat("x", 3*pageBytes)}})
	big.PutUint32(file[pageBytes:], 2) // the chain starts at page 2, which now follows itself
	db, err := open(file)
	if err == nil {
		err = db.Rows(db.Table("t"), func([]Value) error { return nil })
	}
	if err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Errorf("got %v", err)
	}
}

// FuzzDatabase changes a few bytes of a sound file, since a fuzzer is slow on whole pages.
func FuzzDatabase(f *testing.F) {
	long := []any{nil, int64(-300), 0.5, strings.Repeat("x", pageBytes+3000)}
	sound := written(f, [][]any{long, long, {nil, int64(1), nil, []byte{1}}})
	for page := range len(sound) / pageBytes {
		f.Add(uint(page*pageBytes), []byte{interiorPage}, []byte(nil))
		f.Add(uint(page*pageBytes+pageBytes-20), []byte{0xff, 0xff}, []byte("\x37\x7f\x06\x82\x00\x2d\xe2\x18\x00\x00\x10\x00"))
	}
	f.Add(uint(headerBytes), []byte{leafPage}, []byte("CREATE TABLE t (a INTEGER, [b] DEFAULT -1, PRIMARY KEY (a))"))
	f.Fuzz(func(t *testing.T, at uint, change, other []byte) {
		(&Table{}).define(tokenize(string(other)))
		file := bytes.Clone(sound)
		copy(file[at%uint(len(file)):], change)
		db, err := Open(io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))), io.NewSectionReader(bytes.NewReader(other), 0, int64(len(other))), 1)
		if err != nil || db.Table("t") == nil {
			return
		}
		size := 0
		_ = db.Rows(db.Table("t"), func(row []Value) error { // it may well fail
			for _, value := range row {
				size += len(value.Bytes)
			}
			return nil
		})
		if size > 4*len(file) {
			t.Errorf("%d bytes are read from %d", size, len(file))
		}
	})
}

func TestReservedCodesAreDamage(t *testing.T) {
	for code := range byte(firstText + 1) {
		record := append([]byte{2, code}, make([]byte, lists.At(codeBytes[:], int(code)))...)
		if _, ok := decode(make([]Value, 1), record, utf8Text); ok == (code == 10 || code == 11) {
			t.Errorf("code %d: sound is %t", code, ok)
		}
	}
}
