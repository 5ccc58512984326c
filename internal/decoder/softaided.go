package decoder

import (
	"scc-sim/internal/bch"
	"scc-sim/internal/quant"
	"scc-sim/internal/window"
)

// softAided holds the rules that SABM, iSABM and SABM-SR share. In a soft group, each applies the BDD results that
// are not suspect. In the other words it flips some HUBs, runs BDD again, and applies the result unless that is suspect too.
type softAided struct {
	softRanks  int // the groups of higher rank run plain BDD
	notSuspect window.Test
	hubsToFlip *window.GuessSize
}

func newSoftAided(code *bch.Code, c Config) softAided {
	newHalfOnly := c.Needs().NewHalfOnly
	// A result is suspect if it locates an HRB, or a bit with a settled crossing word.
	suspicion := func(class window.Class) float64 {
		marked := !newHalfOnly || class&window.Older == 0
		if marked && class&window.HRB != 0 || class&window.Settled != 0 {
			return 1
		}
		return 0
	}
	hubsToFlip := func(located, _ int) int {
		if located == bch.Failed {
			return 1
		}
		return code.Distance() - code.T - located
	}
	rules := softAided{softRanks(c), window.Test{Prices: window.NewPrices(suspicion)}, window.NewGuessSize(code, hubsToFlip)}
	if newHalfOnly {
		rules.softRanks = c.Schedule.Span
	}
	return rules
}

// softRanks is how many of the newest groups are left when the K oldest spans are plain.
func softRanks(c Config) int { return c.Ranks() - c.Int(PlainGroups)*c.Schedule.Span }

// softAidedNeeds asks for soft information in the blocks that the soft groups reach.
// A K that leaves a window none of those stands for the newest span, with marks in its own blocks only.
func softAidedNeeds(c Config, detail quant.Detail) Needs {
	switch {
	case !c.Schedule.Windowed():
		return Needs{Detail: detail, MarkedBlocks: 1}
	case softRanks(c) <= 0:
		return newestSpanNeeds(c, detail)
	}
	return Needs{Detail: detail, MarkedBlocks: softRanks(c) + c.Schedule.Reach}
}

func newestSpanNeeds(c Config, detail quant.Detail) Needs {
	return Needs{Detail: detail, MarkedBlocks: min(c.Schedule.Span, c.Ranks()), NewHalfOnly: true}
}

// markDefaults are the paper's settings for HRBs, followed by a decoder's own.
func markDefaults(own ...Setting) Settings {
	return append(Settings{{HRBThreshold, Value{10}}, {LLRScale, Value{2}}, {QuantBits, Value{0}}}, own...)
}
