package survive

import (
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/solver/cover"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

const (
	// fewLinks is the most links across an outage among which presolve looks for essential ones.
	fewLinks = 32
	// maxCrossings is the outages that a link may cross on average. Beyond it
	// presolve is slow, and the links tie all outages together anyway.
	maxCrossings = 100
)

// Solve is the package's [Solve] for outages without a budget.
func (m *Outages) Solve(ctx context.Context, options Options) cover.Result {
	if len(options.Known) > 0 {
		options.guess = cover.IDs(options.Known)
	}
	bought, parts := m.presolve(ctx, options)
	return solveParts(ctx, bought, parts, options)
}

func (m *Outages) size() int { return len(m.List) }

func (m *Outages) start(ctx context.Context, options Options) cover.Problem {
	return m.begin(ctx, m.SufficientAmong(options.guess), len(options.Known) > 0)
}

// SufficientAmong returns those of the sufficient links that have some IDs.
func (m *Outages) SufficientAmong(ids map[int64]bool) []candidate.Link {
	return slices.DeleteFunc(slices.Clone(m.Sufficient), func(l candidate.Link) bool { return !ids[l.ID] })
}

func (m *Outages) solve(
	ctx context.Context, t *search.Thread, p cover.Problem, options Options, enough func(cover.Result) bool,
) {
	if !options.NoPresolve {
		p.Within = m.within
	}
	cover.Solve(ctx, p, options.forPart(t, enough))
}

// listed returns all columns, or nil if some are not listed.
func (m *Outages) listed() (columns []cover.Column) {
	for _, source := range m.Sources {
		list, listed := source.(*candidate.List)
		if !listed {
			return nil
		}
		columns = append(columns, m.columns(list.Slice()...)...)
	}
	return columns
}

// presolve returns the links that some outage cannot do without, and the outages
// that these leave open, in parts that share no other link.
func (m *Outages) presolve(ctx context.Context, options Options) (bought []cover.Column, parts []part) {
	columns := m.listed()
	if columns == nil || options.NoPresolve {
		return nil, []part{m}
	}
	matrix, whole := cover.NewMatrix(m.Nodes, columns), slices.Repeat([]float64{1}, len(columns))
	scenarios, taken, crossings := make([]*scenario, len(m.List)), make([]float64, len(columns)), 0
	for i, o := range m.List {
		s := o.scenario(matrix, whole)
		if crossings += len(s.ids); crossings > maxCrossings*len(columns) || ctx.Err() != nil {
			return nil, []part{m}
		}
		for link := 0; link < len(s.ids) && len(s.ids) <= fewLinks; link++ {
			if j := s.ids[link]; !o.spares(s, link) && taken[j] == 0 {
				bought, taken[j] = append(bought, columns[j]), 1
			}
			s.shares[link] = 1
		}
		scenarios[i] = s
	}

	// The outages come after the columns.
	sharing, open := graph.NewUnion(len(columns)+len(m.List)), []int{}
	for i, s := range scenarios {
		for link, j := range s.ids {
			s.shares[link] = taken[j]
		}
		if m.List[i].met(s) {
			continue
		}
		open = append(open, i)
		for _, j := range s.ids {
			if taken[j] == 0 {
				sharing.Join(j, int32(len(columns)+i))
			}
		}
	}
	var lists [][]*Outage
	var offered [][]int32
	number := map[int32]int{}
	for _, i := range open {
		leader := sharing.Find(int32(len(columns) + i))
		if _, known := number[leader]; !known {
			number[leader], lists, offered = len(lists), append(lists, nil), append(offered, nil)
		}
		own := number[leader]
		lists[own], offered[own] = append(lists[own], m.List[i]), append(offered[own], scenarios[i].ids...)
	}
	for i, list := range lists {
		var own []cover.Column
		slices.Sort(offered[i])
		for _, j := range slices.Compact(offered[i]) {
			c := columns[j]
			if taken[j] == 1 {
				c.Cost = 0
			}
			own = append(own, c)
		}
		parts = append(parts, outagesAmong(list, own))
	}
	return bought, parts
}

// outagesAmong returns the model of some outages over only the ends of some columns, which meet them.
func outagesAmong(list []*Outage, columns []cover.Column) *Outages {
	var ends []int32
	for _, c := range columns {
		ends = append(ends, c.U, c.V)
	}
	slices.Sort(ends)
	ends = slices.Compact(ends)
	before := func(v int32) int32 {
		count, _ := slices.BinarySearch(ends, v)
		return int32(count)
	}
	m := &Outages{Nodes: len(ends)}
	for _, c := range columns {
		m.Sufficient = append(m.Sufficient, candidate.Link{U: before(c.U), V: before(c.V), Cost: c.Cost, ID: c.ID})
	}
	m.Sources = []candidate.Source{candidate.NewList(m.Sufficient)}
	for _, o := range list {
		var spans []cover.Span
		for _, s := range o.spans {
			if from, to := before(s.From), before(s.To); from < to {
				spans = append(spans, cover.Span{From: from, To: to, Part: s.Part})
			}
		}
		own := NewOutage(spans, o.Group, o.takes)
		own.Paths, m.List = o.Paths, append(m.List, own)
	}
	return m
}

// within is the Within of a [cover.Problem]. It keeps the outages that cut off only nodes of the region.
func (m *Outages) within(ctx context.Context, region cover.Region, options cover.Options) cover.Result {
	leaves := func(s cover.Span) bool {
		from, _ := slices.BinarySearch(region.Nodes, s.From)
		to, _ := slices.BinarySearch(region.Nodes, s.To)
		return s.Part != cover.Failed && to-from < int(s.To-s.From)
	}
	list := slices.DeleteFunc(slices.Clone(m.List), func(o *Outage) bool { return slices.ContainsFunc(o.spans, leaves) })
	if len(region.Columns) == 0 {
		return cover.Result{}
	}
	return outagesAmong(list, region.Columns).Solve(ctx, nestedOptions(region, options))
}
