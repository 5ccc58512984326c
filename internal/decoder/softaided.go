package decoder

import (
	"scc-sim/internal/bch"
	"scc-sim/internal/quant"
)

// unsuspicious passes a BDD result unless it locates an HRB, or a bit with a settled crossing word.
var unsuspicious = Test{Prices: NewPrices(func(c Class) float64 { return float64(c & (HRB | Settled)) })}

// softAidedStep is the pass that SABM, iSABM and SABM-SR share. They differ in retry, which picks
// the HUBs to flip, runs BDD again and returns the words whose new result is unsuspicious.
func softAidedStep(g *Group, retry func(g *Group, words []Word) []Word) {
	// Unchanged words would fare as before.
	fresh := g.Changed()
	g.ApplyPassing(fresh, unsuspicious)

	// Flip 1 HUB after a failure, and d0 - t - (bits located) after a suspect result.
	first, guess, margin := g.First, g.Guess, int16(g.code.Distance()-g.code.T)
	for _, r := range fresh {
		hubs := margin - first[r].Count
		if first[r].Count == bch.Failed {
			hubs = 1
		}
		guess[r].Count = hubs
	}
	if doubtful := g.Unsolved(); len(doubtful) > 0 {
		g.ApplyGuesses(retry(g, doubtful))
	}
}

// softGroups is how many of the newest groups take the step when the K oldest do not.
// K = L-1 would leave none; it stands for the newest group, with marks in the newest block only.
func softGroups(c Config) int { return max(markedBlocks(c)-1, 1) }

func markedBlocks(c Config) int { return c.Int(WindowBlocks) - c.Int(PlainGroups) }

// markDefaults are the paper's settings for HRBs, followed by a decoder's own.
func markDefaults(own ...Setting) Settings {
	return append(Settings{{HRBThreshold, Value{10}}, {LLRScale, Value{2}}, {QuantBits, Value{0}}}, own...)
}

func needsMarks(c Config) Needs { return Needs{Detail: quant.Marks, MarkedBlocks: markedBlocks(c)} }
