package layer

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/bridgeless/bridgeless"
	"github.com/bridgeless/bridgeless/format/internal/draft"
	"github.com/bridgeless/bridgeless/format/internal/input"
	"github.com/bridgeless/bridgeless/format/internal/lists"
	"github.com/bridgeless/bridgeless/format/internal/output"
	"github.com/bridgeless/bridgeless/internal/text"
)

// Network reads a file's lines as links, and its points as nodes.
func (read Reader) Network(in *input.File, d *draft.Draft) error {
	layers, err := read(in, Line)
	if err = in.Outcome(err); err != nil {
		return err
	}
	return AddTo(d, layers)
}

// AddTo adds the layers that are chosen to a draft.
func AddTo(d *draft.Draft, layers []*Layer) error {
	if plan := slices.IndexFunc(layers, func(l *Layer) bool { return l.Name == output.PlanLayer }); d.IsPlan && plan >= 0 {
		layers = layers[plan : plan+1]
	}
	layers, err := choose(d.In, layers, Line)
	if err == nil {
		err = prepare(d, layers)
	}
	if err != nil {
		return err
	}
	b := &builder{d: d, in: d.In}
	for _, l := range layers {
		if err := b.addLines(l); err != nil {
			return err
		}
	}
	if options := d.In.Options; options.SourceColumn != "" && !b.metOptions && !options.SharedColumns && !d.IsList && len(d.Links) > 0 {
		return d.In.ErrorAt(0, "give Options.SourceColumn one of: "+text.QuoteAll(b.keys),
			"no line has the property %s", text.Quote(options.SourceColumn))
	}
	for _, l := range layers {
		b.addPoints(l)
	}
	if b.skipped > 0 {
		d.In.Notice(0, "%s skipped, being neither a line nor a point", text.Plural(b.skipped, "feature"))
	}
	return nil
}

// choose returns the layers that the file's name or the options ask for, or else
// all. Where those have no points, the other layers of points come too.
func choose(in *input.File, layers []*Layer, want Kind) (chosen []*Layer, err error) {
	asked := cmp.Or(in.Selection, in.Options.Layer)
	isAsked := func(l *Layer) bool { return l.IsNamed(asked) }
	var names []string
	for _, l := range layers {
		if l.Name != "" {
			names = append(names, l.Name)
		}
	}
	isNetwork := in.IsNode == nil
	for name := range strings.SplitSeq(asked, ",") {
		isThere := slices.ContainsFunc(layers, func(l *Layer) bool { return l.IsNamed(name) || l.Name == asked })
		if asked != "" && !isThere && len(names) > 0 && (isNetwork || in.Selection != "") {
			return nil, in.ErrorAt(0, "its layers are "+text.QuoteAll(names), "there is no layer %s", text.Quote(name))
		}
	}
	hasPoints := slices.ContainsFunc(layers, func(l *Layer) bool { return isAsked(l) && l.Count(Point) > 0 })
	takesAll := !slices.ContainsFunc(layers, isAsked) || in.Selection == "" && want == Polygon
	names = nil
	for _, l := range layers {
		onlyPoints := l.Count(Line) == 0 && l.Count(Point) > 0
		if isAsked(l) && !takesAll || !l.Repeats && (takesAll || onlyPoints && !hasPoints) {
			if chosen = append(chosen, l); l.Count(want) > 0 || want == Line && onlyPoints {
				names = append(names, l.Name)
			}
		}
	}
	if len(layers) > 1 && len(names) > 0 {
		in.Assume("%s %s", text.Inflected(len(names), "layer"), text.QuoteAll(names))
	}
	return chosen, nil
}

// prepare checks the points, and gives the draft the system of the first layer
// with lines. It converts the other layers to that.
func prepare(d *draft.Draft, layers []*Layer) error {
	main := &Layer{}
	for _, l := range layers {
		if l.CRS != "" && l.blocks != nil && (main.CRS == "" || main.Count(Line) == 0 && l.Count(Line) > 0) {
			main = l
		}
	}
	if main.Assumed {
		d.AssumeLonLat()
	} else {
		d.SetCRS(main.CRS)
	}
	for _, l := range layers {
		var points [][]point
		for _, b := range l.blocks {
			if bad := slices.IndexFunc(b.points, func(p point) bool { return !draft.IsFinite(p) }); bad >= 0 {
				return d.In.ErrorAt(b.lineOf(bad), "mend or remove it", "a position of this feature is not two finite numbers")
			}
			points = append(points, b.points)
		}
		if l.CRS == "" || l.CRS == main.CRS || points == nil {
			continue
		}
		converted, err := draft.Convert(d.In, l.CRS, main.CRS, points)
		if err != nil {
			return err
		}
		if converted {
			d.MarkConverted()
		}
	}
	return nil
}

// lineOf returns the line of the feature that has a point.
func (b *block) lineOf(point int) int {
	return lists.At(b.records, slices.IndexFunc(b.records, func(r record) bool { return b.partStart(r.parts) > point })).line
}

// builder adds the layers of one file to a draft.
type builder struct {
	d  *draft.Draft
	in *input.File

	keys       []string // of the last layer with lines
	metOptions bool     // some layer has had the fields that the options name
	skipped    int      // features that are neither lines nor points

	recent []placedEnd // by a hash of the place
}

// recentBits keeps the recent ends within the processor's cache.
const recentBits = 14

type placedEnd struct {
	place point
	node  bridgeless.Node // counted from 1
}

// endAt spares most ends the spelling of their place, as lines that meet are seldom far apart in a file.
func (b *builder) endAt(p point) bridgeless.Node {
	const golden = 0x9e3779b97f4a7c15
	hash := (math.Float64bits(p.X)*golden ^ math.Float64bits(p.Y)) * golden >> (64 - recentBits)
	end := &b.recent[int(hash)&(len(b.recent)-1)]
	if end.node == 0 || end.place != p {
		*end = placedEnd{p, b.d.EndAt(p) + 1}
	}
	return end.node - 1
}

func (b *builder) addLines(l *Layer) error {
	if b.d.IsList || l.Count(Line)+l.Count(Point) > 0 || l.Name == "" { // a whole layer of areas is no surprise
		b.skipped += l.Count(Polygon)
	}
	if l.Count(Line)+l.Count(Shapeless) == 0 {
		return nil
	}
	b.keys = l.Keys
	names := b.chooseNames(l)
	b.d.ReserveLinks(l.Count(Line))
	b.d.Shapes = slices.Grow(b.d.Shapes, l.Count(Line))
	b.recent = make([]placedEnd, 1<<min(recentBits, bits.Len(uint(l.Count(Line)))))
	b.d.Picked = l.Ends[0] != ""
	var hasNamed, hasUnnamed bool
	for f := range l.Features(Line, Shapeless) {
		b.in.Line = f.Line
		if slices.ContainsFunc(f.Parts, func(line []point) bool { return len(line) < 2 }) {
			return b.in.Errorf("give it two or more", "a line of this feature has only one position")
		}
		source, target, rest := names.cut(f.Fields)
		switch {
		case f.Kind == Shapeless && (source == "" || target == ""):
			b.skipped++
		case source == "" && target == "":
			first := len(b.d.Links)
			for _, line := range f.Parts {
				b.addLink(names, "", "", line, rest)
			}
			b.d.ShareRate(first, first+1)
			hasUnnamed = true
		default:
			b.addLink(names, source, target, chain(f.Parts), rest)
			hasNamed = true
		}
		if b.in.Err != nil {
			return b.in.Err
		}
	}
	if hasNamed && l.Ends[0] == "" {
		b.in.Assume("links from %s to %s", text.Quote(names.source), text.Quote(names.target))
	}
	if hasUnnamed {
		b.in.Assume("links between end points")
	}
	if names.inOrder { // the format has said all about where its lines meet
		b.d.Physical, b.d.Drawn = true, false
	}
	return nil
}

// addLink takes an end that has no name from the line.
func (b *builder) addLink(names *naming, source, target string, line []point, fields []draft.Field) {
	d := b.d
	if (source == "") != (target == "") && names.isReversed(source, target, line) {
		slices.Reverse(line)
	}
	end := func(name, key string, i int) bridgeless.Node {
		if name == "" {
			return b.endAt(line[i])
		}
		v := d.Named(name)
		if names.inOrder {
			d.Place(v, line[i])
		} else {
			b.describeEnd(v, key, fields)
		}
		return v
	}
	d.AddLink(end(source, names.source, 0), end(target, names.target, len(line)-1), false, fields)
	d.DescribeLink(fields)
	d.DrawLink(line)
}

// describeEnd takes a node's label and place from the fields beside its id, as
// the Open Fibre Data Standard has them in "start" and "end".
func (b *builder) describeEnd(v bridgeless.Node, key string, fields []draft.Field) {
	prefix, isID := strings.CutSuffix(key, "_id")
	for _, f := range fields {
		switch suffix, found := strings.CutPrefix(f.Key, prefix); {
		case !isID || !found:
		case suffix == "_name":
			lists.Put(&b.d.Labels, int(v), f.Value, "")
		case suffix == "_location":
			pair := gjson.Get(f.Value, "coordinates")
			b.d.Place(v, draft.ParsePoint(pair.Get("0").String(), pair.Get("1").String()))
		}
	}
}

// maxChained parts are put in order; more are taken as they come, since ordering is quadratic.
const maxChained = 256

// chain makes one line of the parts of a link. It adds the part whose end is
// nearest to either end of the line so far.
func chain(parts [][]point) []point {
	if len(parts) == 1 {
		return parts[0]
	}
	if len(parts) == 0 || len(parts) > maxChained {
		return slices.Concat(parts...)
	}
	line, left := slices.Clone(parts[0]), slices.Clone(parts[1:])
	for len(left) > 0 {
		best, least, atStart, backwards := 0, math.Inf(1), false, false
		for i, part := range left {
			for way, pair := range [][2]point{
				{last(line), part[0]}, {last(line), last(part)}, {line[0], last(part)}, {line[0], part[0]},
			} {
				if apart := draft.Gap(pair[0], pair[1]); apart < least {
					best, least, atStart, backwards = i, apart, way >= 2, way%2 == 1
				}
			}
		}
		part := left[best]
		if left = slices.Delete(left, best, best+1); backwards {
			slices.Reverse(part)
		}
		if atStart {
			line, part = slices.Clone(part), line
		}
		if least == 0 {
			part = part[1:]
		}
		line = append(line, part...)
	}
	return line
}

func last(line []point) point { return line[len(line)-1] }
