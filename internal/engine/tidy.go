package engine

import (
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/clock"
	"github.com/bridgeless/bridgeless/internal/goal"
	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/solver/spare"
)

const (
	// mostPartners is how many other links at a node each link is tried with.
	mostPartners = 64
	// tidyWork is how many nodes and links the checks of one tidying may pass over, which takes some seconds.
	tidyWork = 50_000_000
	// unprovedShare divides that for a plan with a gap, where most changes look promising and few pass.
	unprovedShare = 50
	// fewestChecks is the fewest that are worth beginning.
	fewestChecks = 16
)

// tidy drops the links that a plan can do without, and puts one link in the place
// of two that meet if it costs no more. Even an optimal plan may have both: links
// can be free, and a route costs what its two halves do.
func (t *task) tidy(ctx context.Context, r *Result) {
	if len(r.Links) == 0 {
		return
	}
	slack := r.Cost - r.Bound
	byPaths := !t.OnlyBridges() && !t.MindsRisks() && t.Budget == nil
	if byPaths {
		r.Links = t.withoutSpare(r.Links, slack)
	}
	ctx, release := clock.Grace(ctx)
	defer release()
	p := t.draftOf(r.Links)
	if t.OnlyBridges() {
		p.judge = t.judgeByTree(r.Links)
	} else {
		p.judge = t.judgeByCheck(ctx, r.Links, slack)
	}
	if t.OnlyBridges() || t.Budget != nil {
		p.apply(p.drops(slack))
	} else if !byPaths { // the solver has tried those that cost anything
		p.apply(p.drops(0))
	}
	for fresh := 0; fresh < len(p.links) && ctx.Err() == nil; {
		merges := p.merges(fresh)
		fresh = len(p.links)
		p.apply(merges)
	}
	merged := len(p.links) > len(r.Links)
	if r.Links = p.kept(nil); merged && byPaths && t.NodeFailures { // a shortcut gets around its node, as another link may have
		r.Links = t.withoutSpare(r.Links, slack)
	}
	r.Cost = candidate.TotalCost(r.Links)
}

// withoutSpare drops the links that no path needs, the dearest first, of those that cost at most slack.
// It is never cut short, as a plan that was made without time can have many times the links that it needs.
func (t *task) withoutSpare(links []candidate.Link, slack int64) (kept []candidate.Link) {
	whole, tried := t.Merged(), []candidate.Link{}
	network := spare.Network{Edges: whole.Edges, Terminal: whole.Terminal, K: t.K, NodeFailures: t.NodeFailures}
	var ends []graph.Edge
	for _, l := range slices.Backward(goal.CheapestFirst(links)) {
		if e := (graph.Edge{whole.Representative[l.U], whole.Representative[l.V]}); l.Cost > slack {
			network.Edges = append(network.Edges, e)
		} else {
			tried, ends = append(tried, l), append(ends, e)
		}
	}
	if len(tried) == 0 {
		return links
	}
	var gone []candidate.Link
	for i, goes := range network.Among(context.Background(), ends) {
		if goes {
			gone = append(gone, tried[i])
		}
	}
	return without(links, gone)
}

// draft is a plan that is being tidied. Its links keep their positions.
type draft struct {
	offers candidate.Source
	nodes  int
	links  []candidate.Link
	gone   []bool
	used   map[int64]bool // by ID
	judge  judge
}

func (t *task) draftOf(links []candidate.Link) *draft {
	p := &draft{offers: t.Candidates, nodes: t.Nodes(), used: make(map[int64]bool, len(links))}
	for _, l := range links {
		p.add(l)
	}
	return p
}

// change takes out one link, or two for one that joins their far ends.
type change struct {
	out      []int // positions
	shortcut candidate.Link
}

// judge knows whether changes leave a plan as good for the goal as it was.
type judge interface {
	// promising is a quick test of a change that saves at least so much. Its shortcut has no cost or ID yet.
	promising(p *draft, c change, saving int64) bool
	// allows tests changes that share no link, all together, and notes them as made if they pass.
	allows(p *draft, changes []change) bool
}

func (p *draft) add(l candidate.Link) {
	p.links, p.gone, p.used[l.ID] = append(p.links, l), append(p.gone, false), true
}

// kept returns the plan as it would be after some changes.
func (p *draft) kept(changes []change) (links []candidate.Link) {
	gone := slices.Clone(p.gone)
	for _, c := range changes {
		for _, i := range c.out {
			gone[i] = true
		}
		if len(c.out) > 1 {
			links = append(links, c.shortcut)
		}
	}
	for i, l := range p.links {
		if !gone[i] {
			links = append(links, l)
		}
	}
	return links
}

// drops returns the promising ones, the dearest first. None can save more than the plan is above its bound.
func (p *draft) drops(slack int64) (changes []change) {
	for i, l := range p.links {
		if l.Cost > slack {
			continue
		}
		if c := (change{out: []int{i}}); p.judge.promising(p, c, l.Cost) {
			changes = append(changes, c)
		}
	}
	slices.SortStableFunc(changes, func(a, b change) int { return int(p.links[b.out[0]].Cost - p.links[a.out[0]].Cost) })
	return changes
}

// merges returns the promising ones of each link from some position on with the links before it.
func (p *draft) merges(from int) (changes []change) {
	wanted, isFarEnd := p.meetings(from), make([]bool, p.nodes)
	offers := p.offers
	if list, ok := offers.(*candidate.List); ok && len(wanted) > 0 { // indexing a whole list would take longer than the search did
		for _, c := range wanted {
			isFarEnd[c.shortcut.U], isFarEnd[c.shortcut.V] = true, true
		}
		offers = list.Where(func(l candidate.Link) bool { return isFarEnd[l.U] && isFarEnd[l.V] })
	}
	for _, c := range wanted {
		between := goal.CheapestFirst(slices.Collect(offers.Between(c.shortcut.U, c.shortcut.V)))
		if at := slices.IndexFunc(between, func(l candidate.Link) bool { return !p.used[l.ID] }); at >= 0 {
			c.shortcut = between[at]
			saving := p.links[c.out[0]].Cost + p.links[c.out[1]].Cost - c.shortcut.Cost
			if saving >= 0 && p.judge.promising(p, c, saving) {
				changes = append(changes, c)
			}
		}
	}
	return changes
}

// meetings returns the merges that are promising if a candidate joins the far ends.
func (p *draft) meetings(from int) (changes []change) {
	plan, out := graph.New(p.nodes, candidate.Edges(p.links)), make([]int, 2)
	for i := from; i < len(p.links); i++ {
		ends := plan.Edges[i]
		for side, v := range ends {
			arcs := plan.Arcs(v)
			before, _ := slices.BinarySearchFunc(arcs, i, func(a graph.Arc, i int) int { return int(a.Edge) - i })
			for _, other := range arcs[max(0, before-mostPartners):before] {
				out[0], out[1] = i, int(other.Edge)
				c := change{out, candidate.Link{U: ends[1-side], V: other.To}}
				if !p.gone[i] && !p.gone[other.Edge] && c.shortcut.U != c.shortcut.V && p.judge.promising(p, c, 0) {
					changes = append(changes, change{slices.Clone(out), c.shortcut})
				}
			}
		}
	}
	return changes
}

// apply makes those of some changes that the judge allows, in their order. It
// offers twice as many at once after each success, since most merges pass.
func (p *draft) apply(changes []change) {
	for size := 1; len(changes) > 0; {
		batch, rest := p.nextBatch(changes, size)
		switch {
		case len(batch) > 0 && p.judge.allows(p, batch):
			for _, c := range batch {
				p.make(c)
			}
			changes, size = rest, 2*len(batch)
		case len(batch) > 1:
			size = len(batch) / 2
		default:
			changes, size = rest, 1
		}
	}
}

// nextBatch takes up to size changes that can still be made, and stops before one that clashes with them.
func (p *draft) nextBatch(changes []change, size int) (batch, rest []change) {
	taken := map[int64]bool{} // by ID
	for ; len(changes) > 0 && len(batch) < size; changes = changes[1:] {
		c := changes[0]
		var ids []int64
		possible := len(c.out) == 1 || !p.used[c.shortcut.ID]
		for _, i := range c.out {
			ids, possible = append(ids, p.links[i].ID), possible && !p.gone[i]
		}
		if !possible {
			continue
		}
		if len(c.out) > 1 {
			ids = append(ids, c.shortcut.ID)
		}
		if slices.ContainsFunc(ids, func(id int64) bool { return taken[id] }) {
			break
		}
		for _, id := range ids {
			taken[id] = true
		}
		batch = append(batch, c)
	}
	return batch, changes
}

func (p *draft) make(c change) {
	for _, i := range c.out {
		p.gone[i] = true
		delete(p.used, p.links[i].ID)
	}
	if len(c.out) > 1 {
		p.add(c.shortcut)
	}
}

// byTree judges a plan for bridges by counting the links over each.
type byTree struct {
	*goal.Reduction
	covers []int32
}

func (t *task) judgeByTree(links []candidate.Link) *byTree {
	minded := t.Weak
	if t.Budget != nil {
		minded, _ = t.Impacts()
	}
	r := t.Reduce(minded, links)
	return &byTree{r, r.CoverageOfAll()}
}

// lost returns the path that a change covers less often, and how much less. It
// reports false if it sees at once that the edge above an end of that path would be bare, as it mostly would.
func (b *byTree) lost(p *draft, c change) (path tree.Link, times int32, possible bool) {
	first := p.links[c.out[0]]
	if len(c.out) == 1 {
		u, v := b.Piece[first.U], b.Piece[first.V]
		if b.covers[u] == 1 && !b.Contains(u, v) || b.covers[v] == 1 && !b.Contains(v, u) {
			return path, 1, false
		}
		return b.NewLink(u, v, 0, 0), 1, true
	}
	meeting := first.U
	if meeting == c.shortcut.U || meeting == c.shortcut.V {
		meeting = first.V
	}
	// Both links run from where they meet to where their paths part, and the shortcut does not.
	u, v, w := b.Piece[c.shortcut.U], b.Piece[c.shortcut.V], b.Piece[meeting]
	if b.covers[w] == 2 && !b.Contains(w, u) && !b.Contains(w, v) {
		return path, 2, false
	}
	return b.NewLink(w, max(b.LCA(u, v), b.LCA(u, w), b.LCA(v, w)), 0, 0), 2, true
}

func (b *byTree) promising(p *draft, c change, _ int64) bool {
	path, times, possible := b.lost(p, c)
	if !possible {
		return false
	}
	for edge := range b.Path(path) {
		if b.covers[edge] <= times {
			return false
		}
	}
	return true
}

// allows takes changes one at a time, which is as quick.
func (b *byTree) allows(p *draft, changes []change) bool {
	if len(changes) > 1 || !b.promising(p, changes[0], 0) {
		return false
	}
	path, times, _ := b.lost(p, changes[0])
	for edge := range b.Path(path) {
		b.covers[edge] -= times
	}
	return true
}

// byCheck judges a plan for any goal by checking all of it.
type byCheck struct {
	*task
	ctx     context.Context
	slack   int64   // no plan is cheaper by more
	removed float64 // by the plan, if there is a budget
	checks  int     // that it may still make
}

func (t *task) judgeByCheck(ctx context.Context, links []candidate.Link, slack int64) *byCheck {
	b := &byCheck{task: t, ctx: ctx, slack: slack, checks: tidyWork / (t.Nodes() + t.Forest.Graph.Size())}
	if t.Budget != nil {
		b.removed = t.Removed(links)
	} else if slack > 0 {
		b.checks /= unprovedShare
	}
	if b.checks < fewestChecks {
		b.checks = 0
	}
	return b
}

func (b *byCheck) promising(_ *draft, _ change, saving int64) bool {
	return b.checks > 0 && saving <= b.slack
}

func (b *byCheck) allows(p *draft, changes []change) bool {
	if b.checks--; b.checks < 0 || b.ctx.Err() != nil {
		return false
	}
	if b.Budget != nil {
		return b.Removed(p.kept(changes)) == b.removed
	}
	return b.Meets(p.kept(changes))
}
