package cover

import (
	"context"
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/solver/search"
)

// This file chooses the regions of region.go: tiles that cover a large problem,
// and patches around the places where the linear program is fractional.

const (
	// tileNodes is the size of a tile. Beyond it the simplex slows down faster than the border thins.
	tileNodes = 3000
	// minTiles is how many tiles a problem must fill to be tiled.
	minTiles = 5
	// roundsBeforeTiles give the multipliers that price the borders.
	roundsBeforeTiles = 7
	// tileRounds limits the root of a tile.
	tileRounds = 20
	// maxBorder is the share of x between tiles beyond which nothing is local enough.
	maxBorder = 0.2

	// minPatched is the size from which patches are tried before the root is done.
	minPatched = 1000
	// roundsBeforePatches is when that is: further rounds cost much less in the patches.
	roundsBeforePatches = 25
	// earlyPatchings is how often the root pauses to see whether the patches are small enough.
	earlyPatchings = 3
	// maxPatchings limits how often the patches grow, and maxIdlePatchings how often in vain.
	maxPatchings, maxIdlePatchings = 12, 2
	// margin is the steps by which a patch reaches beyond a node that it needs.
	margin = 3
	// maxRestarted is the free columns, for each of a solution, below which a restart makes up for the lost rows.
	maxRestarted = 1.3
	// hubDegree is the degree at which a node's neighbours are no longer near each other.
	hubDegree = 100
)

// solveTiles improves the solution and, if all columns are listed, the bound, in linear time.
func (s *solver) solveTiles(ctx context.Context, root *relaxation) {
	outside := int64(math.MaxInt64)
	if s.Listed == nil {
		outside = 0
	}
	v := s.newDivision(root, s.Listed, outside)
	region, regions := tiles(root.Matrix, s.Nodes, s.TileNodes)
	var inner, border float64
	for j, c := range v.Columns {
		if region[c.U] == region[c.V] {
			inner += v.x[j]
		} else if min(region[c.U], region[c.V]) != nowhere {
			border += v.x[j]
		}
	}
	if border > maxBorder*(inner+border) {
		return
	}
	s.join(ctx, v, s.solveRegions(ctx, v, region, regions, true))
}

// tiles grows tiles along the columns, each from the edge of the one before.
// Crumbs join a tile beside them or, if there is none, the last.
func tiles(m *Matrix, nodes, size int) (region []int32, regions int) {
	region = slices.Repeat([]int32{nowhere}, nodes)
	var sizes []int
	seeds := make([]int32, nodes) // a stack
	for v := range seeds {
		seeds[v] = int32(v)
	}
	for len(seeds) > 0 {
		seed := seeds[len(seeds)-1]
		seeds = seeds[:len(seeds)-1]
		if region[seed] != nowhere || len(m.near(seed)) == 0 {
			continue
		}
		own, beside := int32(len(sizes)), int32(len(sizes)-1)
		tile := []int32{seed}
		region[seed] = own
		for i := 0; i < len(tile); i++ {
			for _, e := range m.near(tile[i]) {
				switch other := region[e.other]; {
				case other == own || len(m.near(e.other)) == 0:
				case other != nowhere:
					beside = other
				case len(tile) < size:
					tile, region[e.other] = append(tile, e.other), own
				default:
					seeds = append(seeds, e.other)
				}
			}
		}
		if len(tile) > size/4 || beside == nowhere || sizes[beside] > 2*size {
			sizes = append(sizes, len(tile))
			continue
		}
		sizes[beside] += len(tile)
		for _, v := range tile {
			region[v] = beside
		}
	}
	return region, len(sizes)
}

// near returns the ends at a node, unless it is a hub.
func (m *Matrix) near(v int32) []end {
	if m.start[v+1]-m.start[v] >= hubDegree {
		return nil
	}
	return m.ends[m.start[v]:m.start[v+1]]
}

// patchEarly pauses the root now and then, until patches are small enough to be tried.
func (s *solver) patchEarly(ctx context.Context, root *relaxation) {
	for range earlyPatchings {
		bound := s.solveRoot(ctx, root, roundsBeforePatches)
		v := s.solvePatches(ctx, root, bound, s.Nodes/4)
		if v == nil || len(v.solved) > 0 {
			s.restart(ctx, v, bound)
			return
		}
	}
}

// solvePatches solves a region around each place where x is fractional. If their
// solutions fit together with the rest of x, they are the optimum. Where they do
// not, the patches grow, until one is so large that dividing no longer pays.
// At first that is beyond maxNodes. The result is nil if the context has ended.
func (s *solver) solvePatches(ctx context.Context, root *relaxation, bound dualBound, maxNodes int) *division {
	columns, outside := s.kernelColumns(ctx, root, bound, firstKernel(root))
	if ctx.Err() != nil || !root.optimal {
		return nil
	}
	v := s.newDivision(root, columns, outside)
	v.fix(bound, s.best.Cost)
	p := newPatches(v, root, s.Nodes)
	for _, j := range fractionalColumns(v.x) {
		p.add(v.Columns[j].U, v.Columns[j].V)
	}
	p.addRows(v.bound.rows, func(row *Row) bool { return row.rank > 0 && p.touches(row, v.x) }, v.x)
	for round, idle := 0, 0; round < maxPatchings && idle < maxIdlePatchings; round++ {
		region, regions, largest := p.regions()
		if !p.grown || largest > maxNodes || ctx.Err() != nil {
			break
		}
		maxNodes = s.Nodes / 2
		before := s.best.Cost - s.best.Bound
		x := s.solveRegions(ctx, v, region, regions, false)
		tidy := v.withoutTies(region, x)
		s.join(ctx, v, tidy)
		if s.best.Cost-s.best.Bound == before {
			idle++
		}
		p.mend(ctx, s.Model, region, tidy)
		if !p.grown {
			p.mend(ctx, s.Model, region, x)
		}
	}
	return v
}

// withoutTies takes back each chain of changes that has no fractional column. The
// linear program could not gain by it, so it is a tie that would only spoil the border.
func (v *division) withoutTies(region []int32, x []float64) []float64 {
	chains, needed := graph.NewUnion(len(region)), make([]bool, len(region))
	for j, c := range v.Columns {
		if x[j] != v.x[j] && min(region[c.U], region[c.V]) != nowhere {
			chains.Join(c.U, c.V)
		}
	}
	chainOf := func(c Column) int32 {
		if region[c.U] == nowhere {
			return chains.Find(c.V)
		}
		return chains.Find(c.U)
	}
	for _, j := range fractionalColumns(v.x) {
		needed[chainOf(v.Columns[j])] = true
	}
	tidy := slices.Clone(x)
	for j, c := range v.Columns {
		if !needed[chainOf(c)] {
			tidy[j] = v.x[j]
		}
	}
	return tidy
}

// restart solves the problem anew as one region, with the model's presolve, if
// reduced costs leave few columns beyond those of a solution.
func (s *solver) restart(ctx context.Context, v *division, bound dualBound) {
	if v == nil || ctx.Err() != nil {
		return
	}
	v.fix(bound, s.best.Cost)
	free := 0
	for _, state := range v.state {
		if state == search.Free {
			free++
		}
	}
	if float64(free) < maxRestarted*float64(len(s.best.Columns)) && 2*free < len(v.Columns) {
		s.roundPoint(ctx, v.Matrix, s.solveRegions(ctx, v, make([]int32, s.Nodes), 1, false))
	}
}

// patches are regions that only ever grow and merge.
type patches struct {
	*division
	core   *Matrix // whose columns say which nodes are near each other
	merged graph.Union
	reach  []int8 // for each node, 0 if it is outside, and else one more than the steps that its patch goes on from it
	grown  bool   // since the regions were last solved
}

func newPatches(v *division, root *relaxation, nodes int) *patches {
	var near []Column
	limit := float64(TotalCost(root.Columns)) / float64(len(root.Columns)) * nearCost * float64(v.bound.one)
	for j, c := range root.Columns {
		if v.x[j] > 0 || v.state[j] != search.Banned && v.bound.reduced[j].Float() <= limit {
			near = append(near, c)
		}
	}
	return &patches{division: v, core: NewMatrix(nodes, near), merged: graph.NewUnion(nodes), reach: make([]int8, nodes)}
}

// nearCost is the reduced cost, as a share of the mean cost, up to which a column's ends are near each other.
const nearCost = 0.1

// add puts some nodes, but for hubs, in one patch with their margins.
func (p *patches) add(nodes ...int32) {
	first := nowhere
	for _, v := range nodes {
		if p.core.start[v+1]-p.core.start[v] >= hubDegree {
			continue
		}
		if first == nowhere {
			first = v
		}
		p.spread(first, v, margin+1)
	}
}

func (p *patches) spread(from, v int32, reach int8) {
	joined := p.merged.Join(from, v)
	p.grown = p.grown || joined || p.reach[v] == 0
	if p.reach[v] >= reach {
		return
	}
	p.reach[v] = reach
	for _, e := range p.core.near(v) {
		if reach > 1 && p.core.near(e.other) != nil {
			p.spread(v, e.other, reach-1)
		}
	}
}

// touches reports whether a row has a column that is fractional in x, or that differs there from the division's.
func (p *patches) touches(row *Row, x []float64) bool {
	return slices.ContainsFunc(p.entries(row), func(e entry) bool { return p.moved(e.column, x) })
}

func (p *patches) moved(j int32, x []float64) bool { return x[j] != p.x[j] || fraction(x[j]) > 0 }

// addRows puts each wanted row in one patch, with the ends of its columns that x has moved.
func (p *patches) addRows(rows []*Row, wanted func(*Row) bool, x []float64) {
	for _, row := range rows {
		if !wanted(row) {
			continue
		}
		nodes := row.nodes(len(p.reach) / 8)
		for _, e := range p.entries(row) {
			if c := p.Columns[e.column]; p.moved(e.column, x) {
				nodes = append(nodes, c.U, c.V)
			}
		}
		p.add(nodes...)
	}
}

// nodes returns the nodes of the partitions that a row rests on, but for those with more than limit.
func (r *Row) nodes(limit int) (nodes []int32) {
	seen := map[*Row]bool{}
	for rows := []*Row{r}; len(rows) > 0; {
		row := rows[len(rows)-1]
		rows = rows[:len(rows)-1]
		for _, p := range row.parents {
			if !seen[p.Row] {
				rows, seen[p.Row] = append(rows, p.Row), true
			}
		}
		for _, s := range row.spans {
			for v := s.From; v < s.To && int(row.size) <= limit; v++ {
				nodes = append(nodes, v)
			}
		}
	}
	return nodes
}

// mend grows the patches wherever their solutions in x fall short of a proof:
// at the rows that x violates, at those outside that have a multiplier and are
// not tight, and at the columns on which two patches disagree.
func (p *patches) mend(ctx context.Context, model Model, region []int32, x []float64) {
	p.grown = false
	for _, j := range fractionalColumns(x) {
		p.add(p.Columns[j].U, p.Columns[j].V)
	}
	home := newHomes(region)
	p.addRows(p.bound.rows, func(row *Row) bool { return home.of(row) == nowhere && math.Abs(p.Slack(row, x)) > minViolation }, x)
	p.addRows(model.Separate(ctx, p.Matrix, x), func(*Row) bool { return true }, x)
}

// regions numbers the patches, and counts the nodes of the largest.
func (p *patches) regions() (region []int32, regions, largest int) {
	region = slices.Repeat([]int32{nowhere}, len(p.reach))
	for v, reach := range p.reach {
		if reach == 0 {
			continue
		}
		leader := p.merged.Find(int32(v))
		if region[leader] == nowhere {
			region[leader], largest = int32(regions), max(largest, int(-p.merged[leader]))
			regions++
		}
		region[v] = region[leader]
	}
	return region, regions, largest
}
