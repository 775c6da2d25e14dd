package engine

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/internal/candidate"
	"github.com/bridgeless/bridgeless/internal/check"
	"github.com/bridgeless/bridgeless/internal/check/proof"
	"github.com/bridgeless/bridgeless/internal/clock"
	"github.com/bridgeless/bridgeless/internal/goal"
	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/solver/cover"
	"github.com/bridgeless/bridgeless/internal/solver/cover/budget"
	"github.com/bridgeless/bridgeless/internal/solver/cover/survive"
)

// OutageModel returns the model that lists every failure of a problem, and for
// each the outage that it stands for. With a budget it leaves out those that
// have no impact, or that no plan removes.
func OutageModel(p check.Problem) (*survive.Outages, []*goal.Outage, error) {
	return (&task{Problem: p}).outageModel(context.Background(), p)
}

// outageModel also prepares the task's proof, if it has one. It fails once the context has ended.
func (t *task) outageModel(ctx context.Context, p check.Problem) (*survive.Outages, []*goal.Outage, error) {
	sufficient := p.Sufficient()
	full, outages := p.With(sufficient), p.Outages()
	// New links within a component make no failure worse, so only those that do harm now can be left.
	stays := func(o *goal.Outage) bool { return full.Again(o).Harmful }
	if !p.Partial && p.Budget == nil && (p.Joins() || slices.ContainsFunc(outages, stays)) {
		if err := infeasible(full, full.Failures()); err != nil {
			return nil, nil, err
		}
	}
	if p.Joins() {
		if joinsTerminals(p.Survey, full) {
			outages = joiningOutages(p.Survey)
		} else {
			outages = slices.Insert(outages, 0, p.Outage(nil, nil))
		}
		for i, o := range outages {
			if outages[i] = p.Everywhere(o); ctx.Err() != nil {
				return nil, nil, ctx.Err()
			}
		}
	}
	if p.Budget != nil {
		outages = slices.DeleteFunc(outages, func(o *goal.Outage) bool { return o.Impact == 0 || stays(o) })
	}
	class, before := outageClasses(p.Forest, outages)
	image, copies := func(v int32) int32 { return class[v] }, 2
	model := &survive.Outages{Nodes: int(before[p.Nodes()])}
	for _, o := range outages {
		if ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		var takes func(id int64) bool
		if o.Risk != graph.None && p.Risks[o.Risk].TakesAny() {
			takes, copies = p.Risks[o.Risk].Takes, math.MaxInt32
		}
		spans, group := outagePieces(o, before, full)
		model.List = append(model.List, survive.NewOutage(spans, group, takes))
	}
	if p.Joins() && p.K == 2 && !p.NodeFailures {
		spans, group := outagePieces(outages[0], before, full)
		if p.Partial { // some components may get one way between them, and no second
			model.List, outages = append(model.List, model.List[0]), append(outages, outages[0])
			group = twiceJoined(model.List[0], len(group), sufficient, image)
		}
		model.List[0] = survive.NewOutage(spans, group, nil)
		model.List[0].Paths = 2
	}
	var failures []proof.Failure
	for _, o := range outages {
		failures = append(failures, failureOf(o))
	}
	model.Proof = t.coverProof(image, failures)
	if model.Proof != nil {
		copies = math.MaxInt32
	}
	model.Sources = candidate.Contract(p.SourcesByPart(), image, copies)
	if t.known != nil {
		sufficient = candidate.Distinct(slices.Concat(sufficient, without(t.known.Links, p.Built)))
	}
	for _, l := range sufficient {
		model.Sufficient = append(model.Sufficient, candidate.Link{U: image(l.U), V: image(l.V), Cost: l.Cost, ID: l.ID})
	}
	return model, outages, nil
}

// joiningOutages returns first the outage in which nothing fails. Any bridge, node
// or risk can then do harm, since a way between two components may lead through it.
func joiningOutages(s *goal.Survey) []*goal.Outage {
	outages := []*goal.Outage{s.Outage(nil, nil)}
	for _, edge := range s.Forest.Bridges() {
		if s.K == 2 && !s.NodeFailures && !s.IsSafe(edge) {
			outages = append(outages, s.Outage([]int32{edge}, nil))
		}
	}
	for v := int32(0); s.NodeFailures && int(v) < s.Nodes(); v++ {
		if !slices.Contains(s.Sources, v) {
			outages = append(outages, s.Outage(nil, []int32{v}))
		} else if v == s.Sources[0] {
			outages = append(outages, s.Outage(nil, s.Sources))
		}
	}
	for risk := range int32(len(s.Risks)) {
		outages = append(outages, s.RiskOutage(risk))
	}
	return outages
}

// joinsTerminals reports whether a network with further links has terminals together that were apart.
func joinsTerminals(s, full *goal.Survey) bool {
	now, then, first := s.Forest.Components(), full.Forest.Components(), map[int32]int32{}
	for v, terminal := range s.Merged().Terminal {
		if _, known := first[then[v]]; terminal && !known {
			first[then[v]] = now[v]
		}
		if terminal && first[then[v]] != now[v] {
			return true
		}
	}
	return false
}

// twiceJoined returns, for each piece of an outage, the first that some links join it to by two ways.
func twiceJoined(o *survive.Outage, pieces int, links []candidate.Link, image func(int32) int32) []int32 {
	edges := make([]graph.Edge, len(links))
	for i, l := range links {
		edges[i] = graph.Edge{o.PieceOf(image(l.U)), o.PieceOf(image(l.V))}
	}
	f, group := graph.New(pieces, edges).Search(0), make([]int32, pieces)
	for i, piece := range f.Node {
		group[piece] = piece
		if f.Parent[i] != graph.None && !f.BelowBridge(int32(i)) {
			group[piece] = group[f.Node[f.Parent[i]]]
		}
	}
	first := slices.Repeat([]int32{graph.None}, pieces)
	for piece, leader := range group {
		if first[leader] == graph.None {
			first[leader] = int32(piece)
		}
		group[piece] = first[leader]
	}
	return group
}

// outageClasses contracts each edge of the forest whose ends share their fate in
// every outage. It returns the class of each node and, for each visit and one
// more, how many classes start before it. So a range of visits is a range of classes.
func outageClasses(f *graph.Forest, outages []*goal.Outage) (class, before []int32) {
	starts := make([]bool, f.Len())
	mark := func(o *goal.Outage, edge int32) {
		lower := max(f.Visit[f.Graph.Edges[edge][0]], f.Visit[f.Graph.Edges[edge][1]])
		if f.Via[lower] == edge && graph.PieceAt(o.Ranges, lower) != graph.PieceAt(o.Ranges, f.Parent[lower]) {
			starts[lower] = true
		}
	}
	for _, o := range outages {
		for _, edge := range o.Edges {
			mark(o, edge)
		}
		for _, v := range o.Nodes {
			for _, arc := range f.Graph.Arcs(v) {
				mark(o, arc.Edge)
			}
		}
	}
	class, before = make([]int32, f.Len()), make([]int32, f.Len()+1)
	for i, v := range f.Node {
		before[i+1] = before[i]
		if starts[i] || f.Parent[i] == graph.None {
			class[v] = before[i]
			before[i+1]++
		} else {
			class[v] = class[f.Node[f.Parent[i]]]
		}
	}
	return class, before
}

// outagePieces returns the pieces of an outage over the classes, and their groups:
// two must be connected if they are in the full network. The largest piece changes places with piece 0.
func outagePieces(o *goal.Outage, before []int32, full *goal.Survey) (spans []cover.Span, group []int32) {
	largest := int32(0)
	for i, piece := range o.Pieces {
		if piece.Size > o.Pieces[largest].Size {
			largest = int32(i)
		}
	}
	swapped := func(piece int32) int32 {
		if piece == 0 || piece == largest {
			return largest - piece
		}
		return piece
	}
	group = slices.Repeat([]int32{graph.None}, max(1, len(o.Pieces)))
	for _, r := range o.Ranges {
		span := cover.Span{From: before[r.From], To: before[r.To], Part: swapped(r.Piece)}
		if r.Piece == graph.None {
			span.Part = cover.Failed
		}
		if span.From < span.To && span.Part != 0 {
			spans = append(spans, span)
		}
	}
	var best *goal.Outage // nil if the full network is known to rejoin each component
	if full.Partial || o.IsEverywhere() {
		best = full.Again(o)
	}
	first := map[int32]int32{}
	for piece := range int32(len(o.Pieces)) {
		terminal := o.Pieces[swapped(piece)].Terminal
		if terminal == graph.None {
			continue
		}
		home := o.Pieces[swapped(piece)].Root
		if best != nil {
			home = full.PieceOf(best, terminal)
		}
		if _, known := first[home]; !known {
			first[home] = piece
		}
		group[piece] = first[home]
	}
	return spans, group
}

// mendOutages meets a goal with risks.
func (t *task) mendOutages(ctx context.Context) (*Result, error) {
	var known []candidate.Link
	building := context.WithoutCancel(ctx)
	if t.known != nil {
		known = without(t.known.Links, t.Built)
	}
	if t.known != nil && t.proof == nil {
		building = ctx
	}
	model, _, err := t.outageModel(building, t.Problem)
	if err != nil && errors.Is(err, building.Err()) {
		return &Result{Links: known}, nil
	} else if err != nil {
		return nil, err
	}
	var found cover.Result
	if t.proof == nil {
		options := t.surviveOptions(t.report)
		options.Known = cover.ColumnsOf(known)
		found = model.Solve(ctx, options)
	} else {
		found = t.solveOutages(ctx, model, model.SufficientAmong(cover.IDs(cover.ColumnsOf(known))), func(r cover.Result) bool {
			t.report(r.Cost, r.Bound)
			return relativeGap(r.Cost, r.Bound) <= t.Gap
		})
	}
	return &Result{Links: model.Links(found.Columns), Bound: found.Bound}, nil
}

func (t *task) solveOutages(
	ctx context.Context, model *survive.Outages, start []candidate.Link, enough func(cover.Result) bool,
) cover.Result {
	graced, release := clock.Grace(ctx)
	defer release()
	options := t.coverOptions()
	options.Enough = enough
	return cover.Solve(ctx, model.Start(graced, start), options)
}

// outageSpending returns the budget problem of a goal with risks or node failures, and its model.
func (t *task) outageSpending() (*spending, *survive.Outages) {
	problem := t.Problem
	problem.Budget = new(int64)
	model, outages, _ := t.outageModel(context.Background(), problem) // with a budget there is always a plan
	s, request, removable := t.newSpending(), model.Proof, map[proof.Failure]bool{}
	for i, o := range outages {
		model.List[i].Impact, removable[failureOf(o)] = s.stakes[failureOf(o)], true
		s.attainable += model.List[i].Impact
	}
	s.lost = slices.DeleteFunc(slices.Clone(s.failures), func(f proof.Failure) bool { return removable[f] })
	model.Proof = nil // for the search without a budget
	s.solve = func(ctx context.Context, limit int64, start []cover.Column, enough func(budget.Result) bool) budget.Result {
		limited := *model
		limited.Budget, limited.Proof = &limit, request
		t.proveLost(s)
		result := func(r cover.Result) budget.Result {
			tidy := limited.Tidy(context.Background(), r.Columns)
			links := cover.ColumnsOf(model.Links(tidy))
			return budget.Result{Links: links, Removed: s.attainable - cover.TotalCost(tidy), Most: s.attainable - r.Bound}
		}
		return result(t.solveOutages(ctx, &limited, cover.Candidates(start), func(r cover.Result) bool {
			return enough(result(r))
		}))
	}
	return s, model
}

// spendOnOutages removes the most impact of risks or cut nodes that the budget can.
func (t *task) spendOnOutages(ctx context.Context) (*Result, error) {
	s, model := t.outageSpending()
	stage, release := clock.Share(ctx, clock.ProtectAll)
	full := t.solveOutages(stage, model, nil, func(r cover.Result) bool {
		return r.Bound > *t.Budget || relativeGap(r.Cost, r.Bound) <= t.Gap
	})
	release()
	return t.spend(ctx, s, model.Links(full.Columns)), nil
}
