// Package prooflog writes the certificate that package proof checks. The format
// is in docs/certificate.md.
//
// A nil *Log writes nothing, so a solver calls it without asking.
package prooflog

import (
	"errors"
	"io"
	"os"
	"strconv"
	"sync"

	"github.com/bridgeless/bridgeless/internal/graph/tree"
)

// held is how much of a proof stays in memory before it moves on.
const held = 1 << 20

// Log is a certificate, or the proof of one part on its way into one.
type Log struct {
	text  []byte
	out   io.Writer // for a part, nil until it needs its temporary file
	spill *os.File
	err   error
	joins sync.Mutex
}

// New starts a certificate, or returns nil if w is nil.
func New(w io.Writer) *Log {
	if w == nil {
		return nil
	}
	return &Log{out: w, text: []byte("bridgeless-certificate 2\n")}
}

// Finish ends the certificate with its claim, and returns the first error in writing it.
func (g *Log) Finish(bound int64) error {
	if g == nil {
		return nil
	}
	g.Line("proves", bound)
	g.flush()
	return g.err
}

// Fork returns a log for a proof that another thread writes.
func (g *Log) Fork() *Log {
	if g == nil {
		return nil
	}
	return &Log{}
}

// Join appends forked logs and empties them. Threads may call it at once, but
// only one call for all their logs makes the certificate the same in every run.
func (g *Log) Join(forks ...*Log) {
	if g == nil {
		return
	}
	g.joins.Lock()
	defer g.joins.Unlock()
	for _, fork := range forks {
		g.join(fork)
	}
}

func (g *Log) join(fork *Log) {
	if fork.spill != nil {
		g.flush()
		_, err := fork.spill.Seek(0, io.SeekStart)
		if err == nil && g.err == nil {
			_, err = io.Copy(g.out, fork.spill)
		}
		g.err = errors.Join(g.err, err, fork.spill.Close(), os.Remove(fork.spill.Name()))
	}
	if g.err == nil {
		g.err = fork.err
	}
	g.text = append(g.text, fork.text...)
	fork.text, fork.out, fork.spill = fork.text[:0], nil, nil
	if len(g.text) > held {
		g.flush()
	}
}

func (g *Log) flush() {
	if g.out == nil && g.err == nil {
		g.spill, g.err = os.CreateTemp("", "bridgeless-proof-*")
		if g.err == nil {
			g.out = g.spill
		}
	}
	if g.err == nil {
		_, g.err = g.out.Write(g.text)
	}
	g.text = g.text[:0]
}

// Discard drops a forked log.
func (g *Log) Discard() {
	if g != nil && g.spill != nil {
		_, _ = g.spill.Close(), os.Remove(g.spill.Name()) // nothing in it is needed
	}
}

// Start begins a line with its rule and its first numbers.
func (g *Log) Start(rule string, numbers ...int64) {
	g.text = append(g.text, rule...)
	g.Number(numbers...)
}

// Number continues a line.
func (g *Log) Number(numbers ...int64) {
	for _, n := range numbers {
		g.text = strconv.AppendInt(append(g.text, ' '), n, 10)
	}
}

// End ends a line.
func (g *Log) End() {
	g.text = append(g.text, '\n')
	if len(g.text) > held {
		g.flush()
	}
}

// Line writes a rule with its numbers.
func (g *Log) Line(rule string, numbers ...int64) {
	if g == nil {
		return
	}
	g.Start(rule, numbers...)
	g.End()
}

// List is Line, unless there are no numbers.
func (g *Log) List(rule string, numbers []int64) {
	if len(numbers) > 0 {
		g.Line(rule, numbers...)
	}
}

// Classes writes a line that ends in some nodes, each with its class.
func (g *Log) Classes(nodes []int32, class func(v int32) int32, rule string, numbers ...int64) {
	g.Start(rule, numbers...)
	for _, v := range nodes {
		g.Number(int64(v), int64(class(v)))
	}
	g.End()
}

// Links writes a rule about these links, unless there are none.
func (g *Log) Links(rule string, in *tree.Instance, links ...tree.LinkID) {
	if g == nil || len(links) == 0 {
		return
	}
	g.Start(rule)
	for _, id := range links {
		g.Number(int64(in.Links[id].Label))
	}
	g.End()
}

// Edges writes a rule about these edges, unless there are none.
func (g *Log) Edges(rule string, in *tree.Instance, edges ...tree.Node) {
	if g == nil || len(edges) == 0 {
		return
	}
	g.Start(rule)
	for _, edge := range edges {
		g.Number(int64(in.Labels[edge]))
	}
	g.End()
}
