package exact

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/check"
	"github.com/bridgeless/bridgeless/internal/check/proof"
	"github.com/bridgeless/bridgeless/internal/graph/tree"
	"github.com/bridgeless/bridgeless/internal/graph/tree/treetest"
	"github.com/bridgeless/bridgeless/internal/solver/search"
	"github.com/bridgeless/bridgeless/internal/solver/search/prooflog"
)

// proved returns the bound that a certificate proves. The plan of all links cannot hide one that is too high.
func proved(t *testing.T, in *tree.Instance, certificate string) (int64, error) {
	input := proof.Input{Nodes: int(in.Len()), K: 2}
	var list []candidate.Link
	for v := tree.Node(1); v < in.Len(); v++ {
		input.Links = append(input.Links, [2]int32{int32(v), int32(in.Parent[v])})
	}
	for id, l := range in.Links {
		list = append(list, candidate.Link{U: int32(l.U), V: int32(l.V), Cost: l.Cost, ID: int64(id)})
		input.Plan = append(input.Plan, int64(id))
	}
	input.Candidates = check.ForProof(candidate.NewList(list))
	result, err := proof.Check(t.Context(), strings.NewReader(certificate), input)
	return result.Bound, err
}

// certified solves, and checks the plan and the certificate.
func certified(
	ctx context.Context, t *testing.T, seed uint64, in *tree.Instance, options Options,
) (tree.Solution, string) {
	t.Helper()
	var certificate bytes.Buffer
	options.Proof = prooflog.New(&certificate)
	s := Solve(ctx, in, options)
	err := options.Proof.Finish(s.Bound)
	if err != nil || in.Uncovered(s.Links) != tree.None || s.Cost != in.Cost(s.Links) || s.Bound > s.Cost {
		t.Fatalf("seed %d: %+v, %v", seed, s, err)
	}
	if bound, err := proved(t, in, certificate.String()); err != nil || bound != s.Bound {
		t.Fatalf("seed %d: the certificate proves %d, want %d: %v", seed, bound, s.Bound, err)
	}
	return s, certificate.String()
}

func rounds(n uint64) uint64 {
	if testing.Short() {
		return n/6 + 1
	}
	return n
}

// matchingOfTriples is the NP-hardness reduction, on which cuts are weak and the search has work to do.
func matchingOfTriples(seed uint64, size int, costs treetest.Costs) *tree.Instance {
	r := rand.New(rand.NewPCG(seed, 3))
	var edges, pairs [][2]tree.Node
	for v := range tree.Node(3 * size) {
		edges = append(edges, [2]tree.Node{0, v + 1})
	}
	sides := [3][]int{r.Perm(4 * size), r.Perm(4 * size), r.Perm(4 * size)}
	for i := range 4 * size {
		element := func(side int) tree.Node { return tree.Node(1 + side*size + sides[side][i]%size) }
		left := tree.Node(len(edges) + 1)
		edges = append(edges, [2]tree.Node{element(0), left}, [2]tree.Node{element(0), left + 1})
		pairs = append(pairs, [2]tree.Node{left, left + 1}, [2]tree.Node{left, element(1)},
			[2]tree.Node{left + 1, element(2)})
	}
	t, renamed := tree.FromEdges(edges, 0)
	in := &tree.Instance{Tree: t}
	for v := range t.Len() {
		in.Labels = append(in.Labels, int32(v)-1)
	}
	for i, pair := range pairs {
		in.Links = append(in.Links, t.NewLink(renamed[pair[0]], renamed[pair[1]], costs(r), int32(i)))
	}
	return in
}

func TestAgreesWithBruteForce(t *testing.T) {
	for seed := range rounds(4000) {
		in := treetest.Random(seed, 2+int(seed%21), 4+int(seed%37), treetest.AllCosts()[seed%4])
		want := treetest.Optimum(in)
		for _, noPresolve := range []bool{false, true} {
			if s, _ := certified(t.Context(), t, seed, in,
				Options{NoPresolve: noPresolve, Threads: 1}); s.Cost != want || s.Bound != want {
				t.Fatalf("seed %d, no presolve %v: %+v, want %d", seed, noPresolve, s, want)
			}
		}
	}
}

func TestATreeWithoutEdgesCostsNothing(t *testing.T) {
	in := &tree.Instance{Tree: tree.New([]tree.Node{tree.None}), Labels: []int32{-1}}
	if s, _ := certified(t.Context(), t, 0, in, Options{}); s.Cost != 0 || len(s.Links) > 0 {
		t.Errorf("%+v", s)
	}
}

// Larger instances reach what brute force cannot: pricing, retired cuts, and wider
// ones once those stall. The certificate stands in for the known optimum.
func TestLargerInstancesAreProvedOptimal(t *testing.T) {
	costs := append(treetest.AllCosts(), func(r *rand.Rand) int64 { return r.Int64N(1e14) })
	for seed := range rounds(40) {
		in := treetest.Random(seed, 300+int(seed%7)*150, 900+int(seed%5)*700, costs[seed/5%5])
		if s, _ := certified(t.Context(), t, seed, in, Options{NoPresolve: seed%4 == 0}); s.Bound != s.Cost {
			t.Fatalf("seed %d: %d..%d", seed, s.Bound, s.Cost)
		}
	}
}

func TestTheOptimumSurvivesRelabellingShufflingAndScaling(t *testing.T) {
	for seed := range rounds(120) {
		in, r := treetest.Random(seed, 150, 300, treetest.AllCosts()[seed%4]), rand.New(rand.NewPCG(seed, 9))
		names := r.Perm(int(in.Len()))
		var edges [][2]tree.Node
		for v := tree.Node(1); v < in.Len(); v++ {
			edges = append(edges, [2]tree.Node{tree.Node(names[v]), tree.Node(names[in.Parent[v]])})
		}
		rerooted, renamed := tree.FromEdges(edges, 0)
		other := &tree.Instance{Tree: rerooted, Labels: in.Labels}
		for label, i := range r.Perm(len(in.Links)) {
			l := in.Links[i]
			other.Links = append(other.Links,
				rerooted.NewLink(renamed[names[l.U]], renamed[names[l.V]], 7*l.Cost, int32(label)))
		}
		first, _ := certified(t.Context(), t, seed, in, Options{})
		second, _ := certified(t.Context(), t, seed, other, Options{NoPresolve: seed%3 == 0, Seed: seed})
		if first.Bound != first.Cost || second.Bound != second.Cost || second.Cost != 7*first.Cost {
			t.Fatalf("seed %d: %d..%d, and scaled by 7, %d..%d", seed, first.Bound, first.Cost, second.Bound,
				second.Cost)
		}
	}
}

func TestASearchGivesOnePlanOnAnyNumberOfThreads(t *testing.T) {
	branched := 0
	for seed := range rounds(4) {
		in := matchingOfTriples(seed, 17, []treetest.Costs{treetest.Close, treetest.Unit}[seed%2])
		alone, certificate := certified(t.Context(), t, seed, in, Options{Threads: 1})
		together, _ := certified(t.Context(), t, seed, in, Options{Threads: 3})
		if alone.Bound != alone.Cost || !slices.Equal(alone.Links, together.Links) {
			t.Fatalf("seed %d: %+v on one thread, %+v on three", seed, alone, together)
		}
		branched += strings.Count(certificate, "branch")
	}
	if branched == 0 {
		t.Error("no search branched")
	}
}

// The limit is a quarter above the measured work, since processors round differently.
func TestWorkIsCountedAlikeOnAnyNumberOfThreadsAndStaysLow(t *testing.T) {
	const mostWork = 140_000_000
	var alone, together search.Stats
	for seed := range uint64(3) {
		for _, in := range []*tree.Instance{
			matchingOfTriples(seed, 14, treetest.Close), treetest.Random(seed, 1500, 4000, treetest.Unit),
		} {
			certified(t.Context(), t, seed, in, Options{Threads: 1, Stats: &alone})
			certified(t.Context(), t, seed, in, Options{Threads: 3, Stats: &together})
		}
	}
	nodes, work := alone.Nodes.Load(), alone.Work.Load()
	if nodes != together.Nodes.Load() || work != together.Work.Load() {
		t.Errorf("%d nodes and %d work, but %d and %d", nodes, work, together.Nodes.Load(), together.Work.Load())
	}
	if nodes == 0 || work > mostWork {
		t.Errorf("%d nodes and %d work, want at most %d work", nodes, work, mostWork)
	}
}

// expiring is a context that ends after so many looks, which repeats where a timer would not.
type expiring struct {
	context.Context
	looks int
}

func (e *expiring) Err() error {
	e.looks--
	if e.looks < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestARunCutShortHasAPlanAndAProvedBound(t *testing.T) {
	for seed := range rounds(3) {
		in := matchingOfTriples(seed, 15, treetest.Close)
		optimum, _ := certified(t.Context(), t, seed, in, Options{})
		for looks := 0; looks < 3000; looks += 1 + looks/3 {
			s, _ := certified(&expiring{t.Context(), looks}, t, seed, in, Options{Threads: 1})
			if s.Bound > optimum.Cost || s.Cost > 2*s.Bound {
				t.Fatalf("seed %d after %d looks: %d..%d, optimum %d", seed, looks, s.Bound, s.Cost, optimum.Cost)
			}
		}
	}
}

func TestAGapIsKeptAndSoIsThePapersFactor(t *testing.T) {
	for seed := range rounds(600) {
		gap, unit := []float64{0.002, 0.05, 0.9}[seed%3], seed%2 == 0
		costs, factor := treetest.Close, 2.0
		if unit {
			costs, factor = treetest.Unit, paperFactor
		}
		in := treetest.Random(seed, 8+int(seed%90), 120, costs)
		lastCost, lastBound := int64(noCutoff), int64(0)
		s, _ := certified(t.Context(), t, seed, in,
			Options{Gap: gap, Progress: func(cost, bound int64) { lastCost, lastBound = cost, bound }})
		if float64(s.Cost-s.Bound) > gap*float64(s.Cost) || float64(s.Cost) > factor*float64(s.Bound) ||
			lastCost != s.Cost || lastBound != s.Bound {
			t.Fatalf("seed %d, gap %v: %d..%d, last reported as %d..%d", seed, gap, s.Bound, s.Cost, lastBound,
				lastCost)
		}
	}
}

func TestLocalSearchEndsWithinTheGapButOutsideTheFactor(t *testing.T) {
	ctx := &expiring{t.Context(), 5000}
	s := &solver{ctx: ctx}
	p := s.newPart(treetest.Random(1, 150, 300, treetest.Unit),
		job{cutoff: noCutoff, gap: 0.9, report: func(_, _ int64) {}})
	p.bound, p.random = p.bound/2, rand.New(rand.NewPCG(1, 0))
	p.searchLocally(search.NewThread(1))
	if ctx.Err() != nil || !p.withinGap() || p.withinFactor() {
		t.Errorf("it ended at %d..%d, with the context's error %v", p.bound, p.cost, ctx.Err())
	}
}

func mutate(r *rand.Rand, lines []string) []string {
	lines = slices.Clone(lines)
	at := 1 + r.IntN(len(lines)-1)
	words := strings.Fields(lines[at])
	switch word := r.IntN(len(words)); r.IntN(6) {
	case 0:
		return slices.Delete(lines, at, at+1)
	case 1:
		return slices.Insert(lines, at, lines[r.IntN(len(lines))])
	case 2:
		words = append(words, strconv.Itoa(r.IntN(40)))
	case 3:
		words[0] = strings.Fields(lines[r.IntN(len(lines))])[0]
	default:
		n, _ := strconv.ParseInt(words[word], 10, 64)
		words[word] = strconv.FormatInt([]int64{n + 1, n - 1, 2 * n, -n, n / 2, 1 << 61, r.Int64N(40)}[r.IntN(7)], 10)
	}
	lines[at] = strings.Join(words, " ")
	return lines
}

func TestAMutatedCertificateNeverProvesMoreThanTheOptimum(t *testing.T) {
	for seed := range rounds(100) {
		in, r := treetest.Random(seed, 20, 36, treetest.AllCosts()[seed%4]), rand.New(rand.NewPCG(seed, 5))
		if seed%20 == 0 {
			in = matchingOfTriples(seed, 12, treetest.Close)
		}
		s, certificate := certified(t.Context(), t, seed, in, Options{NoPresolve: seed%3 == 0})
		lines := strings.Split(strings.TrimSpace(certificate), "\n")
		for range 150 {
			mutant := lines[:len(lines)-1]
			for range r.IntN(3) {
				mutant = mutate(r, mutant)
			}
			text := strings.Join(mutant, "\n") + "\nproves " + strconv.FormatInt(s.Cost+1, 10) + "\n"
			if _, err := proved(t, in, text); !errors.As(err, new(*proof.Error)) {
				t.Fatalf("seed %d: optimum %d, yet this gives %v:\n%s", seed, s.Cost, err, text)
			}
		}
	}
}

func TestACertificateNeverProvesTooMuchOfAnotherInput(t *testing.T) {
	for seed := range rounds(1500) {
		in, r := treetest.Random(seed, 14, 24, treetest.AllCosts()[seed%4]), rand.New(rand.NewPCG(seed, 6))
		_, certificate := certified(t.Context(), t, seed, in, Options{})
		if l := &in.Links[r.IntN(len(in.Links))]; seed%3 > 0 {
			l.Cost /= 3
		} else {
			in.Links = append(in.Links, in.NewLink(0, 1+tree.Node(r.IntN(13)), l.Cost/2, 0))
		}
		if bound, err := proved(t, in, certificate); err == nil && bound > treetest.Optimum(in) {
			t.Fatalf("seed %d: proved %d, but the optimum is %d", seed, bound, treetest.Optimum(in))
		}
	}
}
