package decoder

import (
	"scc-sim/internal/bch"
	"scc-sim/internal/window"
)

// softAided holds the rules that SABM, iSABM and SABM-SR share. In a soft group, each applies the BDD results that
// are not suspect.
// In the other words it flips some HUBs, runs BDD again, and applies the result unless that is suspect too.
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
		isHRB := marked && class&window.HRB != 0
		if isHRB || class&window.Settled != 0 {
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
	rules := softAided{
		softRanks:  c.softRanks(),
		notSuspect: window.Test{Prices: window.NewPrices(suspicion)},
		hubsToFlip: window.NewGuessSize(code, hubsToFlip),
	}
	if newHalfOnly {
		rules.softRanks = c.Schedule.Span
	}
	return rules
}

// softAidedSavings keeps soft information only in the blocks that the soft groups reach.
// A K that leaves a window none of those stands for the newest span, with marks in its own blocks only.
func softAidedSavings(c Config) Savings {
	switch {
	case !c.Schedule.Windowed():
		return Savings{NoFlipMemory: true}
	case c.softRanks() <= 0:
		return newestSpanSavings(c)
	}
	return Savings{MarkedBlocks: c.softRanks() + c.Schedule.Reach, NoFlipMemory: true}
}

func newestSpanSavings(c Config) Savings {
	return Savings{MarkedBlocks: min(c.Schedule.Span, c.Ranks()), NewHalfOnly: true, NoFlipMemory: true}
}
