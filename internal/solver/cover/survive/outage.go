package survive

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/graph/flow"
	"github.com/bridgeless/bridgeless/internal/solver/cover"
)

const (
	// manyPieces is how many links an outage must need for [Outage.kruskalPartitions] to pay.
	manyPieces = 8
	// mostKruskalRows limits the rows that it reports at once.
	mostKruskalRows = 300
)

// Outage is the pieces that one failure leaves, which new links must connect again.
type Outage struct {
	Group  []int32 // for each piece, the first of those that it must be connected to; None for no terminal
	Paths  int     // 1, or 2 if any one of the new links may fail as well
	Impact int64   // what it costs to leave the outage as it is, where there is a budget

	spans []cover.Span
	takes func(id int64) bool
	all   *cover.Row // counts every link between two pieces
}

// NewOutage takes spans that put nodes in pieces or mark them as failed; the nodes
// in none are in piece 0. Takes says which candidates fail too, and may be nil.
func NewOutage(spans []cover.Span, group []int32, takes func(id int64) bool) *Outage {
	return &Outage{Group: group, Paths: 1, spans: spans, takes: takes, all: cover.Partition(spans, 1).Except(takes, 0)}
}

// PieceOf returns the piece of a node that does not fail.
func (o *Outage) PieceOf(v int32) int32 { return o.all.PartOf(v) }

// Outages is the model of package cover for a list of failures, each of any
// links and nodes. With a budget, an outage may be waived instead, at the cost
// of its impact, and links spend money but are otherwise free.
type Outages struct {
	Nodes      int
	List       []*Outage
	Sources    []candidate.Source
	Sufficient []candidate.Link // these connect all that must be
	Budget     *int64
	Proof      *cover.Proof // may be nil
}

// Each outage's waiver is a column from a node of its own, after the real ones, to one further node.
func (m *Outages) waiver(outage int) cover.Column {
	return cover.Column{U: int32(m.Nodes + 1 + outage), V: int32(m.Nodes), Cost: m.List[outage].Impact, ID: -1 - int64(outage)}
}

func isWaiver(c cover.Column) bool { return c.ID < 0 }

// allNodes counts the nodes of the waivers too.
func (m *Outages) allNodes() int {
	if m.Budget == nil {
		return m.Nodes
	}
	return m.Nodes + 1 + len(m.List)
}

// columns returns the columns of the candidates that fit the budget, if there is one.
func (m *Outages) columns(links ...candidate.Link) (columns []cover.Column) {
	for _, l := range links {
		c := cover.ColumnOf(l)
		if m.Budget != nil {
			c.Cost, c.Spend = 0, l.Cost
		}
		if c.U != c.V && (m.Budget == nil || c.Spend <= *m.Budget) {
			columns = append(columns, c)
		}
	}
	return columns
}

// Links returns the candidates of a solution.
func (m *Outages) Links(solution []cover.Column) (links []candidate.Link) {
	for _, c := range solution {
		if !isWaiver(c) {
			links = append(links, candidate.Link{U: c.U, V: c.V, Cost: c.Cost + c.Spend, ID: c.ID})
		}
	}
	return links
}

// Start returns the problem with a first plan, which builds on some links.
func (m *Outages) Start(ctx context.Context, start []candidate.Link) cover.Problem {
	return m.begin(ctx, start, false)
}

// begin is Start. If it may give up, it has no plan once the context has ended.
func (m *Outages) begin(ctx context.Context, start []candidate.Link, mayGiveUp bool) cover.Problem {
	const coreDegree = 6
	p := cover.Problem{Model: m, Nodes: m.allNodes(), Copies: 1, Proof: m.Proof}
	for _, o := range m.List {
		p.Copies = max(p.Copies, o.Paths)
		if o.takes != nil {
			p.Copies = math.MaxInt32 // a dearer link between two nodes may be the safer one
		}
	}
	for _, source := range m.Sources {
		p.Core = append(p.Core, m.columns(candidate.Cheapest(source, coreDegree)...)...)
	}
	mending := context.WithoutCancel(ctx)
	if mayGiveUp {
		mending = ctx
	}
	// Unlisted sufficient links meet at hubs, so each outage would have one for every node that it cuts off.
	given := m.columns(start...)
	r := m.newRounding(p.Nodes, given, p.Core)
	if m.Budget != nil || !r.mendAll(ctx, mending) {
		r = m.newRounding(p.Nodes, cover.Union(given, r.plan()), slices.Concat(p.Core, m.columns(m.Sufficient...)))
		r.mendAll(ctx, mending)
	}
	p.Solution = m.Tidy(ctx, r.plan())
	if m.Budget == nil {
		p.Listed, p.Bound = m.listed(), m.degreeBound(p.Core)
		return p
	}
	p.Rows = []*cover.Row{cover.Budget(*m.Budget)}
	for i := range m.List {
		p.Core = append(p.Core, m.waiver(i))
	}
	return p
}

// degreeBound takes the cheapest links at each node. A piece that is cut off
// needs the end of a link, and a link serves at most two disjoint pieces.
func (m *Outages) degreeBound(cheapest []cover.Column) int64 {
	least := slices.Repeat([]int64{math.MaxInt64}, m.Nodes)
	for _, c := range cheapest {
		least[c.U], least[c.V] = min(least[c.U], c.Cost), min(least[c.V], c.Cost)
	}
	var total, best int64
	counted := make([]bool, m.Nodes)
	for _, o := range m.List {
		spans := make([]int, len(o.Group))
		for _, s := range o.spans {
			spans[max(0, s.Part)]++
		}
		for _, s := range o.spans {
			if s.Part <= 0 || spans[s.Part] > 1 || s.To > s.From+1 || counted[s.From] || least[s.From] == math.MaxInt64 ||
				o.Group[s.Part] == graph.None || o.Group[s.Part] == s.Part {
				continue
			}
			counted[s.From], total, best = true, total+least[s.From], max(best, least[s.From])
		}
	}
	return max(best, (total+1)/2)
}

// scenario returns the pieces of an outage, and the columns between them with their shares in x.
func (o *Outage) scenario(matrix *cover.Matrix, x []float64) *scenario {
	s := &scenario{pieces: make([]int32, len(o.Group)), group: o.Group}
	for piece, first := range o.Group {
		if first != graph.None && first != int32(piece) {
			s.need++
		}
	}
	matrix.Crossing(o.all, func(j int32) {
		c := matrix.Columns[j]
		s.links = append(s.links, graph.Edge{o.all.PartOf(c.U), o.all.PartOf(c.V)})
		s.shares, s.ids = append(s.shares, x[j]), append(s.ids, j)
	})
	return s
}

// met reports whether the whole links of a scenario give the outage its paths.
func (o *Outage) met(s *scenario) bool {
	if o.Paths == 1 {
		return s.connected()
	}
	_, parted := flow.New(len(s.pieces), s.links, s.shares).Parted(context.Background(), s.group, float64(o.Paths))
	return !parted
}

// Separate implements [cover.Model].
func (m *Outages) Separate(ctx context.Context, matrix *cover.Matrix, x []float64) (rows []*cover.Row) {
	var columns []cover.Column
	var shares []float64
	waived := make([]float64, len(m.List))
	for j, c := range matrix.Columns {
		if isWaiver(c) {
			waived[-1-c.ID] = x[j]
		} else if x[j] > 0 {
			columns, shares = append(columns, c), append(shares, x[j])
		}
	}
	support := cover.NewMatrix(m.Nodes, columns)
	for i, o := range m.List {
		if ctx.Err() != nil || waived[i] > 1-minViolation {
			continue
		}
		s := o.scenario(support, shares)
		for n, share := range s.shares {
			s.shares[n] = min(1, share/(1-waived[i]))
		}
		report := func(part []int32, need int) { rows = append(rows, m.row(i, part, need)) }
		s.violated(ctx, report)
		if s.need >= manyPieces && waived[i] == 0 && !s.connected() {
			o.kruskalPartitions(matrix, x, report)
		}
		if o.Paths > 1 {
			s.smallCuts(ctx, o.Paths, report)
		}
	}
	return smallest(matrix, rows)
}

// kruskalPartitions reports the violated ones among the partitions that Kruskal's
// algorithm passes through. Where an outage leaves many pieces, connecting them is
// nearly a spanning tree problem, and those rows are its whole dual solution.
func (o *Outage) kruskalPartitions(matrix *cover.Matrix, x []float64, report func(part []int32, need int)) {
	s := o.scenario(matrix, x)
	cost := func(n int) int64 { return matrix.Columns[s.ids[n]].Cost + matrix.Columns[s.ids[n]].Spend }
	var order, support []int
	for n, share := range s.shares {
		order = append(order, n)
		if share > 0 {
			support = append(support, n)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(cost(a), cost(b)) })
	m := s.newMerging()
	inside := func(n int) bool { return m.Find(s.links[n][0]) == m.Find(s.links[n][1]) }
	for _, n := range order {
		if m.need == 0 || inside(n) {
			continue
		}
		support = slices.DeleteFunc(support, inside)
		violation := float64(m.need)
		for _, across := range support {
			violation -= s.shares[across]
		}
		if violation > minViolation && m.need%(1+s.need/mostKruskalRows) == 0 {
			report(m.parts(), m.need)
		}
		m.join(s.links[n])
	}
}

// row returns the row that asks for links between these parts of the pieces of an outage.
func (m *Outages) row(outage int, part []int32, need int) *cover.Row {
	o := m.List[outage]
	var spans []cover.Span
	for _, s := range o.spans {
		switch {
		case s.Part == cover.Failed:
			spans = append(spans, s)
		case part[s.Part] != part[0]:
			spans = append(spans, cover.Span{From: s.From, To: s.To, Part: part[s.Part] + 1})
		}
	}
	if m.Budget == nil {
		return cover.Partition(spans, int64(need)).After(int32(outage)).Except(o.takes, uint64(outage))
	}
	waiver := m.waiver(outage)
	spans = append(spans, cover.Span{From: waiver.U, To: waiver.U + 1, Part: int32(len(part)) + 1})
	return cover.Partition(spans, int64(need)).After(int32(outage)).Except(o.takes, uint64(outage)).WaivedBy(waiver.ID)
}

// Scan implements [cover.Model].
func (m *Outages) Scan(ctx context.Context, reach cover.Reach, yield func(cover.Column)) {
	limit := reach.Limit(m.Budget)
	for i := 0; m.Budget != nil && i < len(m.List); i++ {
		yield(m.waiver(i))
	}
	for _, source := range m.Sources {
		source.Scan(ctx, limit, func(l candidate.Link) bool {
			yield(m.columns(l)[0])
			return true
		})
	}
}
