package cli

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/internal/text"
)

func amount(d bridgeless.Decimal) string { return text.Grouped(d.String()) }

func weight(x float64) string { return text.Grouped(strconv.FormatFloat(x, 'f', -1, 64)) }

// percent keeps three digits, so that a small gap never shows as none.
func percent(share float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(100*share, 'e', 2, 64), 64) // reads what was just written
	return weight(rounded) + "%"
}

// sampleNames quotes the first few names.
func sampleNames(net *bridgeless.Network, nodes []bridgeless.Node) string {
	const shown = 4
	var names []string
	for _, v := range nodes[:min(shown, len(nodes))] {
		names = append(names, strconv.Quote(net.Names[v]))
	}
	if len(nodes) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(nodes)-shown)
	}
	return strings.Join(names, ", ")
}
