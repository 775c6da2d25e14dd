package draft

import (
	"hash/maphash"
	"math/bits"
	"slices"
	"strings"

	"github.com/bridgeless/bridgeless/format/internal/lists"
	"github.com/bridgeless/bridgeless/format/internal/number"
	"github.com/bridgeless/bridgeless/internal/text"
)

// Names are text, so a slip in one makes another node. This file points out the likely ones.

// noticeSimilarNames points out names of one file that differ only as typing slips do.
func (d *Draft) noticeSimilarNames() {
	if d.Nodes.Hashed() == 0 {
		return
	}
	names := d.Nodes.Names()
	seen := make([]uint32, 2<<bits.Len(uint(len(names)))) // open addressing, by the hash of the folded name
	seed, mask := maphash.MakeSeed(), uint64(len(seen)-1)
	var folded []byte
	twins, example := 0, ""
	for v, name := range names {
		folded = foldSlips(folded[:0], name)
		hash := maphash.Bytes(seed, folded)
		i, tag := hash&mask, uint32(hash>>32)|1
		for seen[i] != 0 && seen[i] != tag {
			i = (i + 1) & mask
		}
		if seen[i] == 0 {
			seen[i] = tag
		} else if twins > 0 {
			twins++
		} else if u := slices.IndexFunc(names[:v], func(other string) bool { return string(foldSlips(nil, other)) == string(folded) }); u >= 0 {
			twins, example = 1, text.Quote(names[u])+" and "+text.Quote(name)
		}
	}
	if twins > 0 {
		d.In.Notice(0, "%s are two nodes%s; if they are one, spell them alike", example, text.AndMore(twins))
	}
}

// foldSlips also leaves out a full stop at the end, which earns a notice but no match.
func foldSlips(folded []byte, name string) []byte { return fold(folded, strings.TrimSuffix(name, ".")) }

// noticeRoundedNames points out a long id that a spreadsheet has saved as 1.23457E+11.
func (d *Draft) noticeRoundedNames() {
	if d.Nodes.Hashed() == 0 {
		return
	}
	for _, name := range d.Nodes.Names() {
		if len(name) > 5 && name[len(name)-3] == '+' && number.IsNumeral(name) {
			d.In.Notice(0, "node %s looks like a number that a spreadsheet has rounded, so several nodes may have become one; save the column as text", text.Quote(name))
			return
		}
	}
}

// noticeFillers points out a name such as "unknown" that joins links which need not meet.
func (d *Draft) noticeFillers() {
	if d.declaresNodes {
		return
	}
	for _, word := range []string{"not available", "unknown", "n/a", "none", "null", "nan", "tbd"} {
		for _, name := range []string{word, strings.ToUpper(word), strings.ToUpper(word[:1]) + word[1:]} {
			v := node(d.Nodes.Find([]byte(name)))
			if v < 0 || name == "Nan" { // a town
				continue
			}
			if ends := lists.Count(d.Links, func(l link) bool { return l.Source == v || l.Target == v }); ends > 1 {
				d.In.Notice(0, "%s is read as one node, with %d links; if it stands for a missing name, give each of those ends its own",
					text.Quote(name), ends)
				return
			}
		}
	}
}
