package budget

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/graph/tree/treetest"
	"github.com/bridgeless/bridgeless/internal/solver/cover"
)

// sample is an instance so small that a set of edges is a bit mask.
type sample struct {
	*tree.Instance
	impact []int64
	paths  []uint // for each link
}

func draw(seed uint64) sample {
	r := rand.New(rand.NewPCG(seed, 1))
	s := sample{Instance: treetest.Random(seed, 3+r.IntN(14), 4+r.IntN(20), treetest.AllCosts()[seed%4])}
	s.impact = make([]int64, s.Len())
	for v := 1; v < len(s.impact); v++ {
		s.impact[v] = 1 + r.Int64N(1<<(seed%5*8))
	}
	for _, l := range s.Links {
		s.paths = append(s.paths, s.path(l))
	}
	return s
}

func (s sample) path(l tree.Link) (edges uint) {
	for edge := range s.Path(l) {
		edges |= 1 << edge
	}
	return edges
}

func (s sample) removed(edges uint) (impact int64) {
	for edge, own := range s.impact {
		impact += own * int64(edges>>edge&1)
	}
	return impact
}

// most returns the optimum with some edges covered, and the links from next on.
func (s sample) most(covered uint, next int, budget int64) int64 {
	best := s.removed(covered)
	for i := next; i < len(s.Links); i++ {
		if cost := s.Links[i].Cost; cost <= budget && s.paths[i]&^covered != 0 {
			best = max(best, s.most(covered|s.paths[i], i+1, budget-cost))
		}
	}
	return best
}

func (s sample) covered(links []cover.Column) (edges uint) {
	for _, c := range links {
		edges |= s.paths[c.ID]
	}
	return edges
}

func (s sample) candidates() (list []candidate.Link) {
	for i, l := range s.Links {
		list = append(list, candidate.Link{U: int32(l.U), V: int32(l.V), Cost: l.Cost, ID: int64(i)})
	}
	return list
}

// instance returns the sample with a budget that buys a few links.
func (s sample) instance(seed uint64) (in *Instance, budget int64) {
	list := s.candidates()
	in = &Instance{Tree: s.Tree, Impact: s.impact, Sources: []candidate.Source{candidate.NewList(list)}, Options: cover.Options{Threads: 1}}
	return in, candidate.TotalCost(list[:min(len(list), int(seed/20%5))])
}

// unlisted gives away no more than a cheapest spanning forest, unless it is scanned.
type unlisted struct {
	*candidate.List
	nodes tree.Node
}

func (unlisted) All(int) ([]candidate.Link, bool)                  { return nil, false }
func (unlisted) Near(context.Context, int, int32) []candidate.Link { return nil }

func (u unlisted) Spanning() (forest []candidate.Link) {
	sets := tree.NewSets(u.nodes)
	for _, l := range slices.SortedFunc(slices.Values(u.Slice()), func(a, b candidate.Link) int { return cmp.Compare(a.Cost, b.Cost) }) {
		if sets.Leader(tree.Node(l.U)) != sets.Leader(tree.Node(l.V)) {
			sets.Join(tree.Node(l.U), tree.Node(l.V))
			forest = append(forest, l)
		}
	}
	return forest
}

func seeds() uint64 {
	if testing.Short() {
		return 200
	}
	return 1000
}

func never(Result) bool { return false }

func TestSolveRemovesTheMostAndBuysNothingIdle(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range seeds() {
		s := draw(seed)
		_, budget := s.instance(seed)
		want := s.most(0, 0, budget)
		for _, way := range []string{"listed", "no presolve", "fast", "no time", "unlisted", "unlisted, fast", "unlisted, no time"} {
			in, _ := s.instance(seed)
			ctx := t.Context()
			in.NoPresolve, in.Options.Fast = way == "no presolve", strings.HasSuffix(way, "fast")
			if strings.HasPrefix(way, "unlisted") {
				in.Sources[0] = unlisted{candidate.NewList(s.candidates()), s.Len()}
			}
			if strings.HasSuffix(way, "no time") {
				ctx = ended
			}
			holds := func(r Result) bool {
				if r.Most < want || r.Removed != s.removed(s.covered(r.Links)) || cover.TotalCost(r.Links) > budget {
					t.Errorf("seed %d, %s: %+v on the way to %d for %d", seed, way, r, want, budget)
				}
				return false
			}
			var start []cover.Column
			if seed%3 == 0 { // as on a curve
				start = in.Solve(ctx, budget/2, nil, never).Links
			}
			got := in.Solve(ctx, budget, start, holds)
			holds(got)
			if !in.Options.Fast && ctx != ended && (got.Removed != want || got.Most != want) {
				t.Errorf("seed %d, %s: %+v, want %d", seed, way, got, want)
			}
			for i, link := range got.Links {
				if s.covered(slices.Delete(slices.Clone(got.Links), i, i+1)) == s.covered(got.Links) {
					t.Errorf("seed %d, %s: %v adds nothing", seed, way, link)
				}
			}
		}
	}
}

// leastLeft solves a problem by brute force.
func leastLeft(p *problem) int64 {
	if p.budget < 0 {
		return maxImpact
	}
	s := sample{Instance: p.Instance, impact: p.impact}
	for _, l := range p.Links {
		s.paths = append(s.paths, s.path(l))
	}
	return p.lost + s.removed(1<<p.Len()-1) - s.most(0, 0, p.budget)
}

// A search mostly has the optimum before it rules anything out, which would hide a
// wrong step. Here the plan to beat is barely worse, and nothing improves it.
func TestNoStepLosesThePlanThatIsBarelyBetter(t *testing.T) {
	var shrunk [3]int
	for seed := range 3 * seeds() {
		in, budget := draw(seed).instance(seed)
		in.list = in.newList(t.Context())
		s := &solver{Instance: in, budget: budget, enough: never, stop: func() {}}
		p := s.whole()
		want, sample := leastLeft(p), draw(seed)
		if left := sample.removed(1<<p.Len()-1) - sample.most(0, 0, budget); left != want {
			t.Fatalf("seed %d: the list leaves %d, want %d", seed, want, left)
		}
		s.left = want + 1
		keeps := func(step int, rest *problem) {
			if got := leastLeft(rest); got != want || s.bound > want {
				t.Errorf("seed %d, step %d: %d with the bound %d, want %d", seed, step, got, s.bound, want)
			}
			shrunk[step] += p.size() - rest.size()
		}
		keeps(0, s.presolve(t.Context(), p))
		r := s.relax(p)
		rate := float64(1+budget) / float64(s.left) * math.Exp2(float64(seed%7)-3)
		r.ascendAt(t.Context(), rate)
		keeps(1, r.withinGap())
		r.startLP(t.Context(), rate)
		r.seek(t.Context(), 2, 0, r.solveAt)
		keeps(2, s.presolve(t.Context(), r.withinGap()))
		s.total = sample.removed(1<<p.Len() - 1)
		if len(p.Links) > 0 && (!s.enumerate(t.Context(), p) || s.left != want || s.bound != want) {
			t.Errorf("seed %d: the diagram gives %d with the bound %d, want %d", seed, s.left, s.bound, want)
		}
	}
	if slices.Contains(shrunk[:], 0) || shrunk[2] <= shrunk[0] {
		t.Errorf("the steps removed %v", shrunk)
	}
}

func TestTheGreedyBuysAboutTheBestLinkNext(t *testing.T) {
	for seed := range uint64(500) {
		s := draw(seed)
		var impact []float64
		for _, own := range s.impact {
			impact = append(impact, float64(own))
		}
		var ordered []tree.LinkID
		var removes []float64
		tree.NewExposure(s.Tree, impact).BuyGreedily(s.Links, math.MaxInt64, func(link int, removed float64) {
			ordered, removes = append(ordered, tree.LinkID(link)), append(removes, removed)
		})
		var covered uint
		gain := func(id tree.LinkID) float64 { return float64(s.removed(s.paths[id] &^ covered)) }
		for i, id := range ordered {
			better := func(later tree.LinkID) bool {
				return 0.99*gain(later)*float64(s.Links[id].Cost) > gain(id)*float64(s.Links[later].Cost)
			}
			if removes[i] != gain(id) || slices.ContainsFunc(s.All(), better) {
				t.Errorf("seed %d: link %d of %v removes %g, said to be %g, or is too early", seed, i, ordered, gain(id), removes[i])
			}
			covered |= s.paths[id]
		}
	}
}

func TestTheHeaviestSubtreeIsWhatAnyPairsRemove(t *testing.T) {
	for seed := range uint64(200) {
		s, links := draw(seed), int(seed%3)
		s.Links, s.paths = nil, nil
		for v := range s.Len() {
			for u := range v {
				l := s.NewLink(u, v, 1, 0)
				s.Links, s.paths = append(s.Links, l), append(s.paths, s.path(l))
			}
		}
		leaves, impact := (&Instance{Tree: s.Tree, Impact: s.impact}).heaviestSubtree(2 * links)
		var spanned uint
		for _, leaf := range leaves {
			spanned |= s.path(s.NewLink(leaves[0], leaf, 1, 0))
		}
		if want := s.most(0, 0, int64(links)); impact != want || s.removed(spanned) != want || len(leaves) > 2*links {
			t.Errorf("seed %d: leaves %v with %d, want %d", seed, leaves, impact, want)
		}
	}
}
