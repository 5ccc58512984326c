package decoder

import (
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/param"
	"scc-sim/internal/window"
)

// The options of the iBDD decoders. z is the share of a group's words that are solved.
var (
	CodewordWeight = &Option{
		Name: "codeword-weight", Max: 1e6, Length: 2, TuneStep: 1,
		Help: "a, b: a codeword overrules bits of reliability below a + b z, where z is the share of solved words",
	}
	FailureWeight = &Option{
		Name: "failure-weight", Max: 1e6, TuneStep: 0.1,
		Help: "c: a failure inverts bits of reliability below c z (t + 1)",
	}
)

// IBDDSR is iterative BDD with scaled reliability (Sheikh, Graell i Amat and Liva): IBDDCR with no failure weight.
var IBDDSR = ibddKind("ibdd-sr", decodeByBDD)

// IBDDCR is iterative BDD with combined reliability (Sheikh, Graell i Amat, Liva and Alvarado).
var IBDDCR = ibddKind("ibdd-cr", decodeByBDD, FailureWeight.At(0.5))

// findCodewords returns a correction for each of the words. Where it finds no codeword, Located is a failure.
type findCodewords func(g window.RewritableGroup, words []window.Word, weight float32) []window.Correction

func ibddKind(name string, finder func(code *bch.Code) findCodewords, own ...param.Setting) *Kind {
	weights := append(Settings{CodewordWeight.At(5, 5)}, own...)
	var tuned []*Option
	for _, setting := range weights {
		tuned = append(tuned, setting.Option)
	}
	return &Kind{
		Name:          name,
		Reconstructed: true,
		Defaults:      slices.Concat(weights, Settings{PlainIterations.At(2), PlainGroups.At(0)}),
		Tuned:         tuned,
		Adapt:         plainInOldestGroups,
		Rule: Batches(func(w *window.Window, c Config) func(window.RewritableGroup) {
			code := w.Code.Component
			d := &ibdd{
				find:          finder(code),
				plain:         newPlainPasses(c),
				weights:       c.Value(CodewordWeight),
				failureWeight: c.Number(FailureWeight) * float64(code.T+1),
			}
			return d.pass
		}),
	}
}

type ibdd struct {
	find          findCodewords
	plain         plainPasses
	weights       Value
	failureWeight float64
}

// codewordWeight is a + b z. The inner conversion keeps a processor from fusing the two steps.
func codewordWeight(weights Value, solvedShare float64) float32 {
	return float32(weights[0] + float64(weights[1]*solvedShare))
}

// pass writes every unsolved word anew, from the channel's decisions and what BDD says of it.
func (d *ibdd) pass(g window.RewritableGroup) {
	if d.plain.run(g.Group) {
		return
	}
	words := g.Unsolved()
	weight := codewordWeight(d.weights, g.SolvedShare())
	failureWeight := float32(d.failureWeight * g.SolvedShare())

	g.RewriteUnreliable(d.find(g, words, weight), weight, failureWeight)
}

func decodeByBDD(*bch.Code) findCodewords {
	return func(g window.RewritableGroup, words []window.Word, _ float32) []window.Correction {
		return g.DecodeAll(words)
	}
}
