package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/bridgeless/bridgeless/internal/text"
)

// number writes a value that is not negative for reading, as assets/text.js
// does: whole, or to three digits if that says more, with thousands marked.
func number[T int | float64](value T) string {
	x := float64(value)
	if x < 100 {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x*(1+1e-15), 'g', 3, 64), 64) // halves go up
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return text.Grouped(strconv.FormatFloat(math.Round(x), 'f', 0, 64))
}

// percent writes a share, and never as all or nothing unless it is.
func percent(share float64) string {
	rounded := math.Round(100 * share)
	switch {
	case rounded == 0 && share > 0:
		return "under 1%"
	case rounded == 100 && share < 1-1e-9:
		return "over 99%"
	}
	return number(rounded) + "%"
}

// gapPercent rounds up to two digits, so that a plan is never said to be closer
// to the best than was proved.
func gapPercent(gap float64) string {
	if gap <= 0 {
		return "0%"
	}
	scale := math.Pow10(1 - int(math.Floor(math.Log10(100*gap))))
	return number(math.Ceil(100*gap*scale-1e-9)/scale) + "%"
}

func withUnit(amount, unit string) string { return strings.TrimSpace(amount + " " + unit) }

// roundedDown drops the digits that number would round, to keep a lower bound true.
func roundedDown(bound float64) float64 {
	if bound <= 0 {
		return 0
	}
	scale := math.Pow10(max(0, 2-int(math.Floor(math.Log10(bound)))))
	return math.Floor(bound*scale+1e-9) / scale
}
