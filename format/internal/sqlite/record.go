package sqlite

import (
	"math"
	"strconv"
	"unicode/utf16"
)

// A record is the size of its header, a code for each value, and the values. A code tells a kind and a size.

// Kind is the type of a value, which need not be that of its column.
type Kind uint8

// The kinds.
const (
	Null Kind = iota
	Integer
	Real
	Text
	Blob
)

// Value is a cell of a table.
type Value struct {
	Kind    Kind
	Integer int64
	Real    float64
	Bytes   []byte // of a text, as UTF-8, or of a blob
}

// String returns a text or an integer, and else "".
func (v Value) String() string {
	switch v.Kind {
	case Integer:
		return strconv.FormatInt(v.Integer, 10)
	case Text:
		return string(v.Bytes)
	}
	return ""
}

// The codes. Those from 1 to 6 are integers, and so are 8 and 9, which stand for 0 and 1.
const (
	realCode      = 7
	zeroCode      = 8
	firstReserved = 10 // this and the next are in no sound file
	firstBlob     = 12
	firstText     = 13
)

var codeBytes = [firstBlob]int64{0, 1, 2, 3, 4, 6, 8, 8}

// The encodings of text.
const (
	utf8Text = 1 + iota
	littleText
	bigText
)

// varint returns a number of up to nine bytes and the rest, which is nil if the number is cut short.
func varint(data []byte) (value int64, rest []byte) {
	for i, c := range data {
		if i == 8 {
			return value<<8 | int64(c), data[i+1:]
		}
		if value = value<<7 | int64(c&0x7f); c < 0x80 {
			return value, data[i+1:]
		}
	}
	return 0, nil
}

func appendVarint(data []byte, value int64) []byte {
	if uint64(value)>>56 != 0 {
		for shift := 57; shift >= 8; shift -= 7 {
			data = append(data, byte(value>>shift)|0x80)
		}
		return append(data, byte(value))
	}
	for shift := 49; shift > 0; shift -= 7 {
		if value>>shift != 0 {
			data = append(data, byte(value>>shift)|0x80)
		}
	}
	return append(data, byte(value)&0x7f)
}

// decode fills the start of a row, and returns how many values that is.
func decode(row []Value, record []byte, encoding uint32) (count int, ok bool) {
	headerSize, codes := varint(record)
	if codes == nil || headerSize < int64(len(record)-len(codes)) || headerSize > int64(len(record)) {
		return 0, false
	}
	body := record[headerSize:]
	for codes = codes[:len(codes)-len(body)]; len(codes) > 0 && count < len(row); count++ {
		var code int64
		if code, codes = varint(codes); codes == nil || code < 0 || firstReserved <= code && code < firstBlob {
			return 0, false
		}
		size := (code - firstBlob) / 2
		if code < firstBlob {
			size = codeBytes[code]
		}
		if size > int64(len(body)) {
			return 0, false
		}
		row[count], body = valueOf(code, body[:size], encoding), body[size:]
	}
	return count, len(codes) > 0 || len(body) == 0
}

func valueOf(code int64, content []byte, encoding uint32) Value {
	switch {
	case code >= firstBlob && code%2 == 0:
		return Value{Kind: Blob, Bytes: content}
	case code >= firstText:
		return Value{Kind: Text, Bytes: asUTF8(content, encoding)}
	case code == realCode:
		return Value{Kind: Real, Real: math.Float64frombits(big.Uint64(content))}
	case code == zeroCode, code == zeroCode+1:
		return Value{Kind: Integer, Integer: code - zeroCode}
	case len(content) == 0:
		return Value{}
	}
	integer := int64(int8(content[0]))
	for _, c := range content[1:] {
		integer = integer<<8 | int64(c)
	}
	return Value{Kind: Integer, Integer: integer}
}

func asUTF8(text []byte, encoding uint32) []byte {
	if encoding != littleText && encoding != bigText {
		return text
	}
	units := make([]uint16, len(text)/2)
	for i := range units {
		if units[i] = big.Uint16(text[2*i:]); encoding == littleText {
			units[i] = units[i]<<8 | units[i]>>8
		}
	}
	return []byte(string(utf16.Decode(units)))
}

// encode takes nil, int64, float64, string and []byte.
func encode(values []any) []byte {
	var codes, body []byte
	for _, value := range values {
		var code int64
		switch value := value.(type) {
		case int64:
			for code = 1; codeBytes[code] < 8 && value>>(8*codeBytes[code]-1) != value>>63; {
				code++
			}
			body = append(body, big.AppendUint64(nil, uint64(value))[8-codeBytes[code]:]...)
		case float64:
			code, body = realCode, big.AppendUint64(body, math.Float64bits(value))
		case string:
			code, body = firstText+2*int64(len(value)), append(body, value...)
		case []byte:
			code, body = firstBlob+2*int64(len(value)), append(body, value...)
		}
		codes = appendVarint(codes, code)
	}
	size := int64(len(codes) + 1) // which counts itself
	for size < int64(len(codes)+len(appendVarint(nil, size))) {
		size++
	}
	return append(append(appendVarint(nil, size), codes...), body...)
}
