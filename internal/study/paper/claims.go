package paper

import (
	"math"

	"scc-sim/internal/decoder"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
)

// curve picks one of a figure's curves. A zero t or pam fits any.
type curve struct {
	kind            *decoder.Kind
	t, pam          int
	quantBits       int
	newestBlockOnly bool // K = L-1
}

func (c curve) is(p sim.Point) bool {
	config := p.Decoder
	newestBlockOnly := config.Int(decoder.PlainGroups) == config.Int(decoder.WindowBlocks)-1
	sameOptions := config.Int(decoder.QuantBits) == c.quantBits && newestBlockOnly == c.newestBlockOnly
	return config.Kind == c.kind && (c.t == 0 || c.t == p.Code.T) && (c.pam == 0 || c.pam == p.Channel.PAM) &&
		sameOptions
}

func (c curve) withT(t int) curve {
	c.t = t
	return c
}

func (c curve) withPAM(order int) curve {
	c.pam = order
	return c
}

func (c curve) withBits(q int) curve {
	c.quantBits = q
	return c
}

// statement is what the paper says of a gain: a number, or words that we read as a range.
type statement struct {
	words string
	span
}

func number(x float64) statement { return statement{span: exactly(x)} }

// The paper's words for a gain, with the dB that we take them for.
var (
	small      = statement{"small", span{0, 0.1}}
	slight     = statement{"slight", small.span}
	negligible = statement{"negligible", exactly(0)}
	positive   = statement{"positive", span{0, math.Inf(1)}}
)

func (s statement) cell() tableout.Cell {
	if s.words != "" {
		return tableout.Text(s.words)
	}
	return tableout.Decimals(s.low, 2)
}

// gainClaim says how many dB less the better curve needs than the worse, at the BER where that one ends.
type gainClaim struct {
	text          string
	better, worse curve
	paper         statement
	// model is the gain in an independent simulation of the same algorithms, or NaN.
	model float64
	// known says that the model too differs from the paper, so that it is the model we are held to.
	known bool
}

// GainSlackDB is how far a gain's interval may lie from the claim.
const GainSlackDB = 0.05

func (c gainClaim) judge(gain span) Verdict {
	switch {
	case c.paper == positive:
		return judgeLead(gain)
	case c.known:
		return judgeByModel(gain, c.paper.span, exactly(c.model), GainSlackDB)
	}
	return judge(gain, c.paper.span, GainSlackDB)
}

var gainClaims = func() map[string][]gainClaim {
	standard := curve{kind: decoder.Standard}
	sabm := curve{kind: decoder.SABM}
	isabm := curve{kind: decoder.ISABM}
	sr := curve{kind: decoder.SABMSR}
	bee := curve{kind: decoder.BEE}
	none := math.NaN()
	return map[string][]gainClaim{
		"fig4": {
			{"iSABM over standard", isabm, standard, number(0.68), 0.69, false},
			{"iSABM over SABM", isabm, sabm, number(0.39), 0.40, false},
			{"iSABM with K = 8 over SABM", curve{kind: decoder.ISABM, newestBlockOnly: true}, sabm, small, 0.06, false},
			{"iSABM over SABM-SR", isabm, sr, small, 0.015, false},
		},
		"fig5": {
			{"iSABM over standard", isabm, standard, number(0.89), 0.90, false},
			{"iSABM over SABM", isabm, sabm, number(0.53), 0.53, false},
		},
		"fig6": {
			{"t = 3: iSABM over standard", isabm.withT(3), standard.withT(3), number(0.49), 0.47, false},
			{"t = 3: iSABM over SABM", isabm.withT(3), sabm.withT(3), number(0.30), 0.29, false},
			{"t = 3: iSABM over SABM-SR", isabm.withT(3), sr.withT(3), positive, none, false},
			{"t = 4: iSABM over standard", isabm.withT(4), standard.withT(4), number(0.30), 0.30, false},
			{"t = 4: iSABM over SABM", isabm.withT(4), sabm.withT(4), number(0.20), 0.23, false},
			{"t = 4: iSABM over SABM-SR", isabm.withT(4), sr.withT(4), positive, none, false},
		},
		"fig7": {
			{"2-PAM: iSABM over standard", isabm.withPAM(2), standard.withPAM(2), number(0.58), 0.63, true},
			{"16-PAM: iSABM over standard", isabm.withPAM(16), standard.withPAM(16), number(0.91), 0.92, false},
			{"2-PAM: iSABM over reconstructed BEE-SCC, at 1e-4", isabm.withPAM(2), bee.withPAM(2), slight, none, false},
			{
				"16-PAM: iSABM over reconstructed BEE-SCC, at 1e-4",
				isabm.withPAM(16), bee.withPAM(16), slight, none, false,
			},
		},
		"fig10": {
			{"iSABM's loss with 2 bits", isabm, isabm.withBits(2), negligible, -0.01, false},
			{"iSABM's loss with 1 bit", isabm, isabm.withBits(1), number(0.20), 0.20, false},
			{"SABM's loss with 2 bits", sabm, sabm.withBits(2), positive, none, false},
			{"SABM's loss with 1 bit", sabm, sabm.withBits(1), number(0.12), 0.18, true},
		},
		"fig11": {
			{"iSABM's loss with 2 bits", isabm, isabm.withBits(2), negligible, none, false},
			{"iSABM's loss with 1 bit", isabm, isabm.withBits(1), number(0.25), 0.26, false},
			{"SABM's loss with 1 bit", sabm, sabm.withBits(1), number(0.21), 0.21, false},
		},
	}
}()

// exampleSNR, in dB, is where the paper quotes a BER, shares of marks and a complexity.
const exampleSNR = 6.57
