package survive

import (
	"cmp"
	"context"
	"slices"

	"github.com/bridgeless/bridgeless/internal/graph"
	"github.com/bridgeless/bridgeless/internal/graph/flow"
)

// minViolation is how far short of its need a partition must be to be reported.
const minViolation = 1e-3

// scenario is the pieces that one failure leaves, as the nodes of a small graph
// in which the pieces of each group must be connected.
type scenario struct {
	failed int32
	pieces []int32
	group  []int32 // for each piece; None if it holds no terminal
	need   int     // the fewest links that can connect the groups

	links  []graph.Edge // between positions in pieces
	shares []float64
	ids    []int32 // for each link, its position in the incidence
}

func (s *scenario) size() int { return len(s.pieces) + len(s.links) }

// merging is a partition of the pieces that grows coarser. Links never join two
// groups, so each merger of two parts with terminals is one link less to find.
type merging struct {
	graph.Union
	terminal []bool // for each part
	need     int    // the links that must still cross the partition
}

func (s *scenario) newMerging() *merging {
	m := &merging{graph.NewUnion(len(s.pieces)), make([]bool, len(s.pieces)), s.need}
	for i, group := range s.group {
		m.terminal[i] = group != graph.None
	}
	return m
}

func (m *merging) join(link graph.Edge) {
	a, b := m.terminal[m.Find(link[0])], m.terminal[m.Find(link[1])]
	if !m.Join(link[0], link[1]) {
		return
	}
	if a && b {
		m.need--
	}
	m.terminal[m.Find(link[0])] = a || b
}

// parts returns the part of each piece. Those without terminals share one.
func (m *merging) parts() []int32 {
	part, idle := make([]int32, len(m.terminal)), graph.None
	for i := range part {
		if part[i] = m.Find(int32(i)); !m.terminal[part[i]] {
			if idle == graph.None {
				idle = part[i]
			}
			part[i] = idle
		}
	}
	return part
}

// mergeWhole merges along the links that are taken in full.
func (s *scenario) mergeWhole() *merging {
	m := s.newMerging()
	for i, link := range s.links {
		if s.shares[i] == 1 {
			m.join(link)
		}
	}
	return m
}

func (s *scenario) connected() bool { return s.mergeWhole().need == 0 }

// violated reports partitions of the pieces that too few links cross.
func (s *scenario) violated(ctx context.Context, report func(part []int32, need int)) {
	if s.connected() {
		return
	}
	if part, need := s.worstPartition(); need > 1 {
		report(part, need)
	}
	s.smallCuts(ctx, 1, report)
}

// smallCuts reports cuts between the pieces of a group that fewer than need links cross.
func (s *scenario) smallCuts(ctx context.Context, need int, report func(part []int32, need int)) {
	flow.New(len(s.pieces), s.links, s.shares).Classes(ctx, s.group, float64(need), func(cut flow.Cut) bool {
		part := make([]int32, len(s.pieces))
		for _, i := range cut.Side {
			part[i] = 1
		}
		report(part, need)
		return true
	})
}

// worstPartition looks for p parts with terminals that fewer than p-1 links
// cross, by merging along the heaviest links. These are the facets of the
// spanning trees, and far stronger than cuts where a failure leaves many pieces.
func (s *scenario) worstPartition() (part []int32, need int) {
	m, worst := s.mergeWhole(), minViolation
	for m.need > 1 {
		between, total := s.between(m)
		if violation := float64(m.need) - total; violation > worst {
			part, need, worst = m.parts(), m.need, violation
		}
		if len(between) == 0 {
			break
		}
		// A merger of weight 1 or more cannot lessen the violation.
		for i, b := range between {
			if i == 0 || b.weight >= 1 {
				m.join(b.ends)
			}
		}
	}
	return part, need
}

// between returns the bundles of a partition, heaviest first, and their total weight.
func (s *scenario) between(m *merging) (bundles []bundle, total float64) {
	for i, link := range s.links {
		bundles = append(bundles, bundle{link, s.shares[i]})
	}
	bundles = bundled(bundles, m.Union)
	for _, b := range bundles {
		total += b.weight
	}
	slices.SortStableFunc(bundles, func(a, b bundle) int { return cmp.Compare(b.weight, a.weight) })
	return bundles, total
}
