package decoder

import (
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/quant"
	"scc-sim/internal/window"
)

// The options of the iBDD decoders. z is the share of a group's words that are solved.
var (
	CodewordWeight  = &Option{Name: "codeword-weight", Help: "a, b: a codeword overrules bits of reliability below a + b z, where z is the share of solved words", Max: 1e6, Length: 2, TuneStep: 1}
	FailureWeight   = &Option{Name: "failure-weight", Help: "c: a failure inverts bits of reliability below c z (t + 1)", Max: 1e6, TuneStep: 0.1}
	PlainIterations = &Option{Name: "plain-iterations", Help: "iterations of plain BDD that follow the others", Max: 100, Integer: true}
)

// IBDDSR is iterative BDD with scaled reliability (Sheikh, Graell i Amat and Liva). It is IBDDCR with no weight for a failure.
var IBDDSR = ibddKind("ibdd-sr", decodeByBDD)

// IBDDCR is iterative BDD with combined reliability (Sheikh, Graell i Amat, Liva and Alvarado).
var IBDDCR = ibddKind("ibdd-cr", decodeByBDD, Setting{FailureWeight, Value{0.5}})

// findCodewords returns a correction for each of the words. Where it finds no codeword, Located is a failure.
type findCodewords func(g *window.Group, words []window.Word, weight float32) []window.Correction

func ibddKind(name string, finder func(code *bch.Code) findCodewords, own ...Setting) *Kind {
	defaults := slices.Concat(Settings{{CodewordWeight, Value{5, 5}}}, own, Settings{{PlainIterations, Value{2}}, {PlainGroups, Value{0}}})
	tuned := []*Option{CodewordWeight}
	for _, setting := range own {
		tuned = append(tuned, setting.Option)
	}
	return &Kind{
		Name: name, Reconstructed: true, Defaults: trueLLRDefaults(10, defaults...), Tuned: tuned, Adapt: adaptIBDD,
		Needs: func(c Config) Needs {
			return Needs{Detail: quant.Reliabilities, MarkedBlocks: c.Delay() + 1, FlipMemory: true, PlainIterations: c.Int(PlainIterations)}
		},
		New: func(w *window.Window, c Config) window.Decoder {
			return &ibdd{
				find: finder(w.Code.Component), iterations: c.Int(Iterations), softRanks: softRanks(c),
				weight: c.Value(CodewordWeight), failureWeight: c.Number(FailureWeight) * float64(w.Code.Component.T+1),
			}
		},
	}
}

// trueLLRDefaults are for rules that work on true LLRs. They have no HRBs, so the threshold is only the top of the quantiser.
func trueLLRDefaults(top float64, own ...Setting) Settings {
	return append(Settings{{HRBThreshold, Value{top}}, {LLRScale, Value{1}}, {QuantBits, Value{0}}}, own...)
}

// adaptIBDD serves windows of small blocks, which have one or two iterations. Two plain ones
// at every position would outweigh those, so there the oldest groups are plain instead.
func adaptIBDD(c Config) Config {
	if c.Schedule.Span > 1 {
		return c.With(PlainIterations, 0).With(PlainGroups, 2)
	}
	return c
}

type ibdd struct {
	find                  findCodewords
	iterations, softRanks int
	weight                Value
	failureWeight         float64
}

// Pass writes every unsolved word anew, from the channel's decisions and what BDD says of it.
func (d *ibdd) Pass(g *window.Group) {
	if g.Iteration >= d.iterations || g.Rank >= d.softRanks {
		if g.DecodePlainly(); g.Rank < d.softRanks && len(g.Unsolved()) > 0 {
			g.Revisit() // for the soft passes at the next window position
		}
		return
	}
	words := g.Unsolved()
	solved := 1 - float64(len(words))/float64(g.Size())
	v, f := float32(d.weight[0]+float64(d.weight[1]*solved)), float32(d.failureWeight*solved)

	found := d.find(g, words, v)
	for i, r := range words {
		if codeword := &found[i]; codeword.Located.Count == bch.Failed {
			g.InvertUnreliable(r, f)
		} else {
			g.CorrectUnreliable(codeword, v)
		}
	}
}

func decodeByBDD(*bch.Code) findCodewords {
	return func(g *window.Group, words []window.Word, _ float32) []window.Correction { return g.DecodeAll(words) }
}
