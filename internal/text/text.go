// Package text holds the wording that the library, the command and the report share.
package text

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Printable escapes whatever a terminal would obey instead of show.
func Printable(text string) string {
	var b strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 || unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			b.WriteString(strings.Trim(strconv.QuoteToASCII(text[:size]), `"`))
		} else {
			b.WriteString(text[:size])
		}
		text = text[size:]
	}
	return b.String()
}

// Quote gives a user's text to a message: in quotes, escaped, and not too long.
func Quote[T string | []byte](text T) string {
	const longest = 60
	count := 0
	for i := range string(text) {
		if count++; count > longest {
			return strconv.Quote(string(text[:i]) + "…")
		}
	}
	return strconv.Quote(string(text))
}

// QuoteAll lists the first few texts that are not empty.
func QuoteAll(texts []string) string {
	const most = 12
	var quoted []string
	for _, text := range texts {
		if len(quoted) == most {
			quoted = append(quoted, "…")
			break
		}
		if text != "" {
			quoted = append(quoted, Quote(text))
		}
	}
	return strings.Join(quoted, ", ")
}

// Plural writes "1 link" or "2 links".
func Plural(n int, noun string) string { return strconv.Itoa(n) + " " + Inflected(n, noun) }

// Counted is [Plural] with the thousands marked, as in "2,000 links".
func Counted(n int, noun string) string { return Grouped(Plural(n, noun)) }

// Inflected gives noun its plural s unless n is 1: at its end, or where a | marks it.
func Inflected(n int, noun string) string {
	head, tail, _ := strings.Cut(noun, "|")
	if n != 1 {
		head += "s"
	}
	return head + tail
}

// Grouped puts commas between the thousands of the digits that open text.
func Grouped(text string) string {
	for end := len(text) - len(strings.TrimLeft(text, "0123456789")); end > 3; end -= 3 {
		text = text[:end-3] + "," + text[end-3:]
	}
	return text
}

// AndMore ends a notice that gives one example of n.
func AndMore(n int) string {
	if n <= 1 {
		return ""
	}
	return " (and " + strconv.Itoa(n-1) + " more)"
}
