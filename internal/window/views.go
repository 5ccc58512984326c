package window

import "scc-sim/internal/quant"

// View is a Group as a decoder sees it. Each view has the operations for what the window keeps,
// so a decoder cannot call one that it has not asked for. A *Group itself has hard decisions only.
type View interface {
	*Group | MarkedGroup | SoftGroup | RewritableGroup
}

// MarkedGroup is a Group whose bits are marked as HUBs and HRBs.
type MarkedGroup struct{ classified }

// SoftGroup is a Group whose bits have marks and reliabilities.
type SoftGroup struct{ classified }

// RewritableGroup is a SoftGroup that also knows which bits differ from the channel's decisions, in whole words.
type RewritableGroup struct{ SoftGroup }

// classified has the operations on a bit's Class, which all views with soft information share.
type classified struct{ *Group }

// Reads is what a view needs of the window's Setup.
type Reads struct {
	Detail quant.Detail
	// WholeWords needs FlipMemory, and rules out NewHalfOnly.
	WholeWords bool
}

// ReadsOf returns what a view needs.
func ReadsOf[G View]() Reads {
	var view G
	switch any(view).(type) {
	case MarkedGroup:
		return Reads{Detail: quant.Marks}
	case SoftGroup:
		return Reads{Detail: quant.Reliabilities}
	case RewritableGroup:
		return Reads{Detail: quant.Reliabilities, WholeWords: true}
	}
	return Reads{Detail: quant.HardDecisions}
}

// Bind turns a pass over a view into one that the window can call.
func Bind[G View](w *Window, pass func(G)) func(*Group) {
	reads, setup := ReadsOf[G](), w.setup
	if reads.Detail != setup.Detail {
		panic(Misuse("its pass takes a view of the group that the window was not set up for"))
	}
	if reads.WholeWords && (setup.NewHalfOnly || !setup.FlipMemory) {
		panic(Misuse("a RewritableGroup reads whole words and their flips; drop NewHalfOnly and NoFlipMemory"))
	}
	switch pass := any(pass).(type) {
	case func(MarkedGroup):
		return func(g *Group) { pass(MarkedGroup{classified{g}}) }
	case func(SoftGroup):
		return func(g *Group) { pass(SoftGroup{classified{g}}) }
	case func(RewritableGroup):
		return func(g *Group) { pass(RewritableGroup{SoftGroup{classified{g}}}) }
	}
	return any(pass).(func(*Group))
}

// Misuse is what a window panics with when a decoder breaks a rule that no type can express.
// Whoever runs the window may recover it, and report it under the decoder's name.
type Misuse string

func (m Misuse) Error() string { return string(m) }
