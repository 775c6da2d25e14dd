package cli

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/internal/text"
)

// defaultTop is how many rows of a list a summary shows.
const defaultTop = 10

// longestLabel keeps the rows of a list on a terminal. Names are never shortened.
const longestLabel = 24

// page gathers a summary for people.
type page struct {
	bytes.Buffer
	in     *input
	top    int               // rows to show of each list; 0 for all
	labels map[string]string // by name; built by the first node shown
}

// print writes the result as JSON, or else the summary that describe makes of it.
func (in *input) print(result any, top int, describe func(*page)) error {
	return in.app.print(result, func(w io.Writer) error {
		p := &page{in: in, top: top}
		describe(p)
		_, err := p.WriteTo(w)
		return err
	})
}

func (a *app) print(result any, summarise func(io.Writer) error) (err error) {
	if a.json {
		err = writeJSON(a.stdout, result)
	} else {
		err = summarise(a.stdout)
	}
	if err != nil {
		return fmt.Errorf("standard output: cannot be written: %w", err)
	}
	return nil
}

func (p *page) line(format string, args ...any) {
	p.WriteString(text.Printable(fmt.Sprintf(format, args...)) + "\n")
}

// node returns a name, with its label if that says more.
func (p *page) node(name string) string {
	if net := p.in.problem.Network; p.labels == nil {
		p.labels = map[string]string{}
		for v, label := range net.Labels {
			if label != "" && label != net.Names[v] {
				p.labels[net.Names[v]] = label
			}
		}
	}
	if label, ok := p.labels[name]; ok {
		if letters := []rune(label); len(letters) > longestLabel {
			label = string(letters[:longestLabel-1]) + "…"
		}
		return name + " (" + label + ")"
	}
	return name
}

func (p *page) links(links [][2]string) string {
	names := make([]string, len(links))
	for i, link := range links {
		names[i] = p.node(link[0]) + " - " + p.node(link[1])
	}
	return strings.Join(names, ", ")
}

// impactHead says what an impact is measured in.
func (p *page) impactHead() string {
	if p.hasRates() {
		return "expected loss"
	}
	return p.cutOffHead()
}

// cutOffHead says so of an impact that no rate multiplies.
func (p *page) cutOffHead() string {
	if column := p.in.options.WeightColumn; column != "" {
		return column + " cut off"
	}
	return "nodes cut off"
}

func (p *page) network(s bridgeless.Summary) {
	parts := ""
	if s.Components > 1 {
		parts = " in " + text.Counted(s.Components, "separate component")
	}
	p.line("%s has %s and %s%s.", p.in.title(), text.Counted(s.Nodes, "node"), text.Counted(s.Links, "link"), parts)
	if s.Bridges+s.CutNodes == 0 {
		p.line("It has no bridge and no cut node.")
	} else {
		p.line("Single points of failure: %s and %s.", text.Counted(s.Bridges, "bridge"), text.Counted(s.CutNodes, "cut node"))
	}
}
