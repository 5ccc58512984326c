package sim

import (
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/staircase"
)

// speedCase is a point near its waterfall.
type speedCase struct {
	name  string
	point Point
}

func speedCases(tb testing.TB) []speedCase {
	code := func(n, k, t int) staircase.Params { return staircase.Of(bch.Params{N: n, K: k, T: t}) }
	t1, t2, t3, t4 := code(256, 247, 1), code(256, 239, 2), code(256, 231, 3), code(256, 223, 4)
	ofec, product, zipper := t2, t2, t2
	ofec.Layout, product.Layout, zipper.Layout = staircase.OFEC, staircase.Product, staircase.Zipper
	g709 := staircase.Params{Params: staircase.G709.Component, Layout: staircase.G709}
	at := func(kind *decoder.Kind, code staircase.Params, snr float64) Point {
		return layoutPoint(tb, kind, code, awgn(2, snr))
	}
	onBSC := func(code staircase.Params, crossover float64) Point {
		return layoutPoint(tb, decoder.Standard, code, channel.NewBSC(crossover))
	}
	ofecChase := at(decoder.Chase, ofec, 5.96) // as in the preset
	ofecChase.Decoder = ofecChase.Decoder.With(decoder.WindowBlocks, 35).With(decoder.TestBits, 6).
		With(decoder.SoftRanks, 0, 6, 12).With(decoder.PlainRanks, 18, 24)
	dfe := awgn(4, 15.05).With(channel.DFETap.At(1), channel.Precode.At(1))
	return []speedCase{
		{"standard, 7.35 dB", at(decoder.Standard, t2, 7.35)},
		{"anchor, 7.10 dB", at(decoder.Anchor, t2, 7.10)},
		{"sabm, 7.05 dB", at(decoder.SABM, t2, 7.05)},
		{"isabm, 6.65 dB", at(decoder.ISABM, t2, 6.65)},
		{"sabm-sr, 6.66 dB", at(decoder.SABMSR, t2, 6.66)},
		{"bee, 6.68 dB", at(decoder.BEE, t2, 6.68)},
		{"priced, 6.20 dB", at(decoder.Priced, t2, 6.20)},
		{"priced-deep, 6.20 dB", at(decoder.PricedDeep, t2, 6.20)},
		{"chase, 5.93 dB", at(decoder.Chase, t2, 5.93)},
		{"isabm, 8-PAM, 18.85 dB", layoutPoint(tb, decoder.ISABM, t2, awgn(8, 18.85))},
		{"isabm, 256,231,3, 5.98 dB", at(decoder.ISABM, t3, 5.98)},
		{"standard, 256,223,4, 5.79 dB", at(decoder.Standard, t4, 5.79)},
		{"standard, 256,247,1, crossover 0.003", onBSC(t1, 0.003)},
		// Two widths at the same t and 4.6 errors in a word.
		{"standard, 256,231,3, crossover 0.018", onBSC(t3, 0.018)},
		{"standard, 1022,990,3, crossover 0.0045", onBSC(code(1022, 990, 3), 0.0045)},

		{"standard, zipper, 7.35 dB", at(decoder.Standard, zipper, 7.35)},
		{"standard, ofec, 7.27 dB", at(decoder.Standard, ofec, 7.27)},
		{"isabm, ofec, 6.60 dB", at(decoder.ISABM, ofec, 6.60)},
		{"ofec-chase, 5.96 dB", ofecChase},
		{"standard, product, 7.43 dB", at(decoder.Standard, product, 7.43)},
		{"standard, g709, 8.31 dB", at(decoder.Standard, g709, 8.31)},

		{"400zr, 13.5 dB", layoutPoint(tb, decoder.Standard, g709, withInner(awgn(4, 13.5)))},
		{"standard, 8-PAM, shaping 2.1328, 13.05 dB", layoutPoint(tb, decoder.Standard, t2, shaped(awgn(8, 13.05), 2.1328))},
		{"standard, 4-PAM, DFE tap 1, precoded, 15.05 dB", layoutPoint(tb, decoder.Standard, t2, dfe)},
	}
}
