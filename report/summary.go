package report

import (
	"fmt"
	"strings"

	"github.com/bridgeless/bridgeless/internal/text"
	"github.com/bridgeless/bridgeless/report/internal/scene"
)

// summary is what a report says in words.
type summary struct {
	Size, Headline, Goal, Glossary string
	Figures                        []figure
	Notes                          []string
}

func (s *subject) summary() summary {
	return summary{
		Size: s.size(), Headline: s.headline(), Goal: s.goal(), Glossary: s.glossary(),
		Figures: s.figures(), Notes: s.notes(),
	}
}

func (s *subject) size() string {
	return text.Counted(len(s.whole.Names)-s.whole.Junctions, "node") + ", " + text.Counted(s.whole.FirstNew, "link")
}

// weakNoun is what the weak points of the goal are called.
func (s *subject) weakNoun() string {
	switch goal := s.Problem.Goal; {
	case goal.K > 2 || s.hasGroups() || s.hasValves():
		return "weak point"
	case goal.NodeFailures:
		return "cut node"
	}
	return "bridge"
}

func (s *subject) headline() string {
	before := s.whole.Before
	failures, parts := len(before.Failures()), len(before.Islands())+1
	noun := "single point| of failure"
	if s.weakNoun() == "weak point" {
		noun = "weak point"
	}
	if len(s.whole.New) > 0 {
		return s.planHeadline(noun)
	}
	line := "The network has no " + text.Inflected(1, noun)
	if failures > 0 {
		line = "The network has " + text.Counted(failures, noun)
	}
	switch {
	case parts > 1:
		line += ", and is in " + text.Counted(parts, "separate part")
	case s.Plan != nil && failures == 0:
		line += ", so nothing needs adding"
	}
	if s.Plan != nil && len(before.Weak) > 0 {
		line += "; the plan adds no link"
	}
	return line
}

func (s *subject) planHeadline(noun string) string {
	before, after, links := s.whole.Before, s.whole.After, len(s.whole.New)
	verb := func(stem string) string {
		if links == 1 {
			return stem + "s "
		}
		return stem + " "
	}
	var effects []string
	if joined := len(before.Islands()) - len(after.Islands()); joined > 0 && len(after.Islands()) == 0 {
		effects = append(effects, verb("join")+text.Counted(joined+1, "separate part"))
	} else if joined > 0 {
		left := text.Counted(len(after.Islands())+1, "separate part")
		effects = append(effects, verb("leave")+left+" out of "+number(len(before.Islands())+1))
	}
	all, fixed := len(before.Failures()), 0
	for _, w := range before.Failures() {
		fixed += int(fixedFlag(w))
	}
	switch left := len(after.Failures()); {
	case left > all-fixed && fixed > 0: // joining parts, or ending a bridge, can make new ones
		effects = append(effects, verb("remove")+text.Counted(fixed, noun)+", leaving "+number(left))
	case fixed == 2 && all == 2:
		effects = append(effects, verb("remove")+"both "+text.Inflected(2, noun))
	case fixed == 1 && all == 1:
		effects = append(effects, verb("remove")+"the only "+text.Inflected(1, noun))
	case fixed == all && all > 0:
		effects = append(effects, verb("remove")+"all "+text.Counted(all, noun))
	case fixed > 0:
		effects = append(effects, verb("remove")+number(fixed)+" of "+text.Counted(all, noun))
	case len(effects) == 0:
		effects = append(effects, verb("strengthen")+"the network")
	}
	return text.Counted(links, "new link") + " " + strings.Join(effects, " and ")
}

// goal says in a sentence what the network is asked to withstand.
func (s *subject) goal() string {
	goal := s.Problem.Goal
	who := "the network stays connected"
	switch hasSources := len(goal.Sources) > 0; {
	case len(goal.Critical) > 0 && hasSources:
		who = "every critical node reaches a source"
	case len(goal.Critical) > 0:
		who = "the critical nodes stay connected"
	case goal.PerComponent:
		who = "each separate part stays connected"
	case hasSources:
		who = "every node reaches a source"
	}
	fails := text.WhatFails(goal.K != 1 && !goal.NodeFailures, goal.NodeFailures, s.hasValves(), s.hasGroups())
	when := " when any one " + fails + " fails"
	switch {
	case fails == "":
		when = " while nothing fails"
	case goal.K > 2:
		when = " when any " + text.Counted(goal.K-1, "link") + " fail"
	}
	switch {
	case goal.Budget != nil:
		when += ", as far as a budget of " + withUnit(number(goal.Budget.Float64()), s.costUnit()) + " allows"
	case goal.Partial:
		when += ", as far as the candidate links allow"
	}
	return "The goal: " + who + when + "."
}

func (s *subject) glossary() string {
	what, measure, side := "A bridge is a link", "number", "its smaller side"
	if s.Problem.Goal.NodeFailures {
		what, side = "A cut node is a node", "all but the largest part left"
	}
	if s.hasGroups() || s.hasValves() {
		fails := text.WhatFails(!s.Problem.Goal.NodeFailures, s.Problem.Goal.NodeFailures, s.hasValves(), s.hasGroups())
		what, side = "A weak point is a "+fails, "all but the largest part left"
	}
	if s.isWeighted() {
		measure = "weight, such as the demand,"
	}
	if len(s.whole.Sources) > 0 {
		side = "those left without a source"
	}
	glossary := fmt.Sprintf("%s whose failure splits the network. "+
		"Its impact is the %s of the nodes that it cuts off: %s.", what, measure, side)
	if s.isRated() {
		glossary += " Multiplied by how often it fails, that is its expected loss."
	}
	if s.hasValves() {
		glossary += " A segment is all that lies between the valves round a burst; no new link saves what is inside."
	}
	return glossary
}

// notes say where the map is not the network as it was given.
func (s *subject) notes() (notes []string) {
	whole, drawn := s.whole, s.drawn
	switch {
	case whole.Ruler == nil:
		notes = append(notes, "This is a diagram, since the input lacks places: only the connections have meaning.")
	case whole.Unplaced > 0:
		notes = append(notes, "The input gives no place for "+text.Counted(whole.Unplaced, "node")+
			", drawn among their neighbours or, failing that, below the map.")
	}
	if whole.Crowded {
		notes = append(notes, "New links are drawn faint, or they would hide the network.")
	}
	if s.isThinned() {
		shown := fmt.Sprintf("%s of %s nodes, the worst %s of %s weak points",
			number(len(drawn.Names)), number(len(whole.Names)),
			number(len(drawn.Before.Failures())), number(len(whole.Before.Failures())))
		if len(whole.New) > 0 {
			shown += fmt.Sprintf(" and %s of %s new links", number(len(drawn.New)), number(len(whole.New)))
		}
		notes = append(notes, "Thinned for drawing: only "+shown+" are marked. The totals count everything.")
	}
	return notes
}

// describe names what fails at a weak point.
func describe(s *scene.Scene, w *scene.WeakPoint) string {
	switch w.Kind {
	case scene.Group:
		return w.Outage.Name
	case scene.Segment:
		return "Segment of " + s.LinkTitle(w.Failed[0])
	case scene.CutNode, scene.Island:
		return s.Title(w.Failed[0])
	}
	links := make([]string, len(w.Failed))
	for i, link := range w.Failed {
		links[i] = s.LinkTitle(link)
	}
	return strings.Join(links, " + ")
}
