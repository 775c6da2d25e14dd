package layer

import (
	"cmp"
	"math"
	"slices"

	"github.com/bridgeless/bridgeless/format/internal/draft"
	"github.com/bridgeless/bridgeless/format/internal/heading"
	"github.com/bridgeless/bridgeless/format/internal/intern"
	"github.com/bridgeless/bridgeless/format/internal/lists"
	"github.com/bridgeless/bridgeless/internal/text"
)

// Fields such as "from" and "to" may name the nodes of a line, or may be house
// numbers, or map tags. This file tells them apart by the drawing: the ends with
// one name lie near each other, and ends that lie together have one name.

const (
	// An end is near the others of its name within this share of its line, or of the median line if that is more.
	nearShare = 0.5
	// compared is how many other ends of its name an end is measured against.
	compared = 4
	// maxPairsTried bounds the pairs of fields that are tested.
	maxPairsTried = 4
)

// naming is how the lines of one layer name their nodes.
type naming struct {
	source, target string // the keys of the fields; "" if there are none
	saysNodes      bool   // the keys can hardly mean anything else
	inOrder        bool   // each line is sure to run from its source to its target

	names   intern.Index
	anchors []point // for each name, a place among its ends
	fillers []bool  // for each name, whether it stands for no one place, as "unknown" does
}

// cut returns the two names, each "" if there is none, and the other fields.
func (n *naming) cut(fields []draft.Field) (source, target string, rest []draft.Field) {
	if n.source == "" {
		return "", "", fields
	}
	rest = fields[:0]
	for _, f := range fields {
		switch {
		case f.Key != n.source && f.Key != n.target:
			rest = append(rest, f)
		case n.fillers != nil && lists.At(n.fillers, n.names.Find([]byte(f.Value))):
		case f.Key == n.source:
			source = f.Value
		default:
			target = f.Value
		}
	}
	return source, target, rest
}

// isReversed reports whether a line with one name has it at the wrong end.
func (n *naming) isReversed(source, target string, line []point) bool {
	name := n.names.Find([]byte(source + target))
	if name < 0 {
		return false
	}
	toFirst, toLast := draft.Gap(n.anchors[name], line[0]), draft.Gap(n.anchors[name], last(line))
	return source != "" && toLast < toFirst || target != "" && toFirst < toLast
}

// chooseNames takes the fields from the format, else from the options, else the first pair that passes the test.
func (b *builder) chooseNames(l *Layer) *naming {
	if l.Ends[0] != "" {
		return &naming{source: l.Ends[0], target: l.Ends[1], inOrder: true}
	}
	pairs := heading.RankEnds(l.Keys)
	source, target := findKey(l.Keys, b.in.Options.SourceColumn), findKey(l.Keys, b.in.Options.TargetColumn)
	if len(pairs) > 0 && (source == "") != (target == "") {
		source, target = cmp.Or(source, l.Keys[pairs[0].Source]), cmp.Or(target, l.Keys[pairs[0].Target])
	}
	if source != "" && target != "" {
		b.metOptions = true
		return &naming{source: source, target: target}
	}
	for _, pair := range pairs[:min(len(pairs), maxPairsTried)] {
		n := &naming{source: l.Keys[pair.Source], target: l.Keys[pair.Target], saysNodes: pair.SayNodes()}
		if b.d.IsList && b.namesNodes(l, n) || !b.d.IsList && b.fitsDrawing(l, n) {
			return n
		}
	}
	return &naming{}
}

// findKey also takes "start" for the "id" inside an object of that name.
func findKey(keys []string, option string) string {
	if option == "" {
		return ""
	}
	return cmp.Or(lists.At(keys, heading.Find(keys, option)), lists.At(keys, heading.Find(keys, option+"_id")))
}

// namesNodes is the test for candidates and plans, whose nodes the network has already.
func (b *builder) namesNodes(l *Layer, n *naming) bool {
	for f := range l.Features(Line, Shapeless) {
		if source, target, _ := n.cut(f.Fields); b.in.IsNode(source) || b.in.IsNode(target) {
			return true
		}
	}
	return n.saysNodes || l.Count(Line) == 0
}

// namedEnd is an end of a line. Those of one line stand side by side.
type namedEnd struct {
	name     int32 // -1 if it has none
	previous int32 // the last end before it with this name, or -1
	place    point
}

// fitsDrawing reports whether the two fields mostly behave like names, and finds the fillers among them.
func (b *builder) fitsDrawing(l *Layer, n *naming) bool {
	ends, latest := n.listEnds(l)
	if len(ends) == 0 {
		return true // there is no drawing to go by
	}
	turnLines(ends, latest)
	fillers, good, bad := n.findFillers(ends, latest)
	isRare := len(ends) < l.Count(Line) // fewer than half of the lines have names
	if 8*good < len(ends) && !n.saysNodes {
		bad += clashes(ends, fillers)
	}
	if bad > good || isRare && good == 0 && !n.saysNodes {
		if !isRare {
			b.in.Notice(0, "%s and %s do not name the places where lines meet, so the drawing joins the lines; "+
				"if they do name nodes, give them as Options.SourceColumn and Options.TargetColumn", text.Quote(n.source), text.Quote(n.target))
		}
		return false
	}
	if first := slices.Index(fillers, true); first >= 0 {
		n.fillers = fillers
		b.in.Notice(0, "the line ends named %s%s are not at one place, so they are not one node; Options.SourceColumn %s takes every name as it is",
			text.Quote(n.names.Names()[first]), text.AndMore(lists.Count(fillers, func(is bool) bool { return is })), text.Quote(n.source))
	}
	return true
}

// listEnds returns the ends of the lines that have a name, and for each name its last end.
func (n *naming) listEnds(l *Layer) (ends []namedEnd, latest []int32) {
	for f := range l.Features(Line) {
		source, target, _ := n.cut(f.Fields)
		if source == "" && target == "" {
			continue
		}
		line := chain(f.Parts)
		for side, name := range []string{source, target} {
			end := namedEnd{-1, -1, line[side*(len(line)-1)]}
			if name != "" {
				end.name = n.names.Add([]byte(name))
				lists.Pad(&latest, int(end.name)+1, -1)
				end.previous, latest[end.name] = latest[end.name], int32(len(ends))
			}
			ends = append(ends, end)
		}
	}
	return ends, latest
}

// turnLines swaps the places of the lines that are drawn against their names.
func turnLines(ends []namedEnd, latest []int32) {
	// misfit is how far p is from the other lines with the name of end i.
	misfit := func(i int, p point) float64 {
		least, seen := math.Inf(1), 0
		for other := lists.At(latest, ends[i].name); ends[i].name >= 0 && other >= 0 && seen < compared; other = ends[other].previous {
			if int(other)/2 != i/2 {
				least = min(least, draft.Gap(p, ends[other].place), draft.Gap(p, ends[other^1].place))
			}
			seen++
		}
		if math.IsInf(least, 1) {
			return 0
		}
		return least
	}
	for i := 0; i < len(ends); i += 2 {
		a, b := ends[i].place, ends[i+1].place
		// An end that meets its name exactly outweighs what a filler says of the other.
		if math.Sqrt(misfit(i, b))+math.Sqrt(misfit(i+1, a)) < math.Sqrt(misfit(i, a))+math.Sqrt(misfit(i+1, b)) {
			ends[i].place, ends[i+1].place = b, a
		}
	}
}

// findFillers counts the names of several ends: the good ones, most of whose ends are near each other, and the rest.
func (n *naming) findFillers(ends []namedEnd, latest []int32) (fillers []bool, good, bad int) {
	length := func(i int32) float64 { return draft.Gap(ends[i].place, ends[i^1].place) }
	var lengths []float64
	for i := 0; i < len(ends); i += 1 + len(ends)/sampleSize {
		lengths = append(lengths, length(int32(i)))
	}
	slices.Sort(lengths)
	median := lengths[len(lengths)/2]
	fillers, n.anchors = make([]bool, len(latest)), make([]point, len(latest))
	for name, first := range latest {
		most, all := 0, 0
		for anchor, tried := first, 0; anchor >= 0 && tried < compared && 2*most <= all; anchor, tried = ends[anchor].previous, tried+1 {
			near := 0
			all = 0
			for i := first; i >= 0; i = ends[i].previous {
				if all++; draft.Gap(ends[i].place, ends[anchor].place) <= nearShare*max(median, length(i), length(anchor)) {
					near++
				}
			}
			if near > most {
				most, n.anchors[name] = near, ends[anchor].place
			}
		}
		switch isScattered := 2*most <= all; {
		case all > 1 && heading.IsFiller(n.names.Names()[name]):
			fillers[name] = true
		case isScattered:
			// A model may put a station far from its few lines, as it does those at sea.
			fillers[name], bad = !n.saysNodes || 4*most <= all && all > 8, bad+1
		case all > 1:
			good++
		}
	}
	return fillers, good, bad
}

// clashes counts the places where ends meet under different names.
func clashes(ends []namedEnd, fillers []bool) (count int) {
	const counted = -1
	names := map[point]int32{}
	for _, end := range ends[:min(len(ends), 64*sampleSize)] {
		switch other, met := names[end.place]; {
		case end.name < 0 || fillers[end.name]:
		case !met:
			names[end.place] = end.name
		case other != end.name && other != counted:
			names[end.place], count = counted, count+1
		}
	}
	return count
}
