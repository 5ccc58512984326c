package decoder

import (
	"scc-sim/internal/bch"
	"scc-sim/internal/quant"
)

// suspect is what marks a BDD result as a likely miscorrection, if a located bit has it.
const suspect = HRB | Settled

// softAidedStep is the pass that SABM, iSABM and SABM-SR share. They differ in pickHUBs,
// which fills the words' guesses and returns the words that had enough HUBs.
func softAidedStep(g *Group, pickHUBs func(g *Group, words []Word) []Word) {
	trusted, doubtful := g.Sift(g.Unsolved(), g.First, suspect)
	g.Apply(trusted)
	if len(doubtful) == 0 {
		return
	}

	// Flip 1 HUB after a failure, and d0 - t - (bits located) after a suspect result.
	margin := int16(g.code.Distance() - g.code.T)
	for _, r := range doubtful {
		located := g.First[r].Count
		hubs := margin - located
		if located == bch.Failed {
			hubs = 1
		}
		g.Guess[r].Count = hubs
	}
	guessed := pickHUBs(g, doubtful)
	g.DecodeGuesses(guessed)
	trusted, _ = g.Sift(guessed, g.Second, suspect)
	g.ApplyGuesses(trusted)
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
