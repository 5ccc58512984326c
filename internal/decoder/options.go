package decoder

import "scc-sim/internal/param"

// These are package param's, so that a decoder's file needs no import for its options.
type (
	Option   = param.Option
	Value    = param.Value
	Settings = param.Settings
)

// The options that several decoders share.
var (
	WindowBlocks = &Option{
		Name: "window", Symbol: "L", Min: 2, Max: 1 << 16, Integer: true,
		Help: "blocks in the window, L; the default is 9 spans, and 72 for ofec",
	}
	Iterations = &Option{
		Name: "iterations", Min: 1, Max: 100, Integer: true,
		Help: "iterations at each window position; the default depends on the layout",
	}
	PlainIterations = &Option{
		Name: "plain-iterations", Max: 100, Integer: true,
		Help: "iterations of plain BDD that follow the others",
	}
	PlainGroups = &Option{
		Name: "plain-groups", Symbol: "K", Max: 63, Integer: true, TuneStep: 1,
		Help: "oldest groups that run plain BDD, K, in spans; on a product code, the last iterations",
	}
	HRBThreshold = &Option{
		Name: "hrb-threshold", Min: 0.001, Max: 1e6, TuneStep: 2,
		Help: "reliability from which a bit is an HRB, delta1; also the top of the quantiser",
	}
	HUBThreshold = &Option{
		Name: "hub-threshold", Max: 1e6, TuneStep: 0.8,
		Help: "reliability below which a bit is a HUB, delta2",
	}
	LLRScale = &Option{
		Name: "llr-scale", Min: 0.001, Max: 1000,
		Help: "reliability = scale x |LLR|; the paper's numbers need 2",
	}
	QuantBits = &Option{
		Name: "quant-bits", Off: "unquantised", Max: 16, Integer: true,
		Help: "bits of the reliability quantiser, 0 for none",
	}
)

// markDefaults are the iSABM paper's settings for HRBs, followed by a decoder's own.
func markDefaults(own ...param.Setting) Settings {
	return append(Settings{HRBThreshold.At(10), LLRScale.At(2), QuantBits.At(0)}, own...)
}

// trueLLRDefaults are for rules that work on true LLRs. Those have no HRBs, so the threshold only tops the quantiser.
func trueLLRDefaults(top float64, own ...param.Setting) Settings {
	return append(Settings{HRBThreshold.At(top), LLRScale.At(1), QuantBits.At(0)}, own...)
}
