package sim

import (
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/decoder"
	"scc-sim/internal/staircase"
)

// wantCrossing fails unless a curve crosses BER 1e-4 within so many dB of its point's SNR. It simulates whole chains up to so many bits.
func wantCrossing(t *testing.T, p Point, toleranceDB, bits float64) {
	t.Helper()
	if testing.Short() {
		t.Skip("simulates for several seconds")
	}
	blocks, snr := uint64(bits)/uint64(p.Shape().BlockBits()), p.Channel.SNR
	p.Chain.Counted = min(p.Chain.Counted, int(blocks))
	before, after := Result{Point: p.AtSNR(snr - toleranceDB)}, mustRun(t, 1, Result{Point: p.AtSNR(snr + toleranceDB)}, Budget{Blocks: blocks})
	// The worse side can stop once it has errors enough for all the bits.
	for before.Blocks < after.Blocks && float64(before.BitErrors) < 1e-4*float64(after.Bits()) {
		before = mustRun(t, 1, before, Budget{Blocks: before.Blocks + 1})
	}
	if before.BER() < 1e-4 || after.BER() > 1e-4 {
		t.Errorf("%s: BER %.2g and %.2g at %g -+ %g dB", p.System(), before.BER(), after.BER(), snr, toleranceDB)
	}
}

func on(layout *staircase.Layout, tile int) staircase.Params {
	return staircase.Params{Params: paperCode, Layout: layout, Tile: tile}
}

// The SNRs in this file are those at which independent models reach BER 1e-4.
func TestStaircasesHaveTheModelsWaterfalls(t *testing.T) {
	t3, t4, figure7 := bch.Params{N: 256, K: 231, T: 3}, bch.Params{N: 256, K: 223, T: 4}, bch.Params{N: 254, K: 230, T: 3}
	for _, row := range []struct {
		code bch.Params
		pam  int
		snrs map[string]float64
	}{
		{paperCode, 2, map[string]float64{"standard": 7.265, "sabm": 6.983, "isabm": 6.564, "sabm-sr": 6.610, "genie": 7.007, "priced": 6.159}},
		{paperCode, 8, map[string]float64{"standard": 19.651, "sabm": 19.305, "isabm": 18.752}},
		{t3, 2, map[string]float64{"standard": 6.413, "sabm": 6.230, "isabm": 5.922}},
		{t4, 2, map[string]float64{"standard": 5.753, "sabm": 5.666, "isabm": 5.451}},
		{figure7, 2, map[string]float64{"standard": 6.575, "isabm": 5.955}},
		{figure7, 16, map[string]float64{"standard": 24.447, "isabm": 23.537}},
	} {
		for name, snr := range row.snrs {
			p := testPoint(t, decoder.Lookup(name), row.code, awgn(row.pam, snr))
			p.Decoder = p.Decoder.With(decoder.FlipPrices, 2, 5, 12) // the model's
			if row.code == figure7 {
				p.Decoder, p.Channel = p.Decoder.With(decoder.WindowBlocks, 7).With(decoder.Iterations, 10), interleaved(p.Channel)
			}
			wantCrossing(t, p, 0.02, 2e8)
		}
	}
}

func TestLayoutsHaveTheModelsWaterfalls(t *testing.T) {
	for _, row := range []struct {
		code               staircase.Params
		window, iterations float64
		snrs               map[string]float64
	}{
		{on(staircase.OFEC, 0), 72, 1, map[string]float64{"standard": 7.24, "genie": 6.98, "isabm": 6.54, "priced": 6.15}},
		{on(staircase.OFEC, 0), 36, 2, map[string]float64{"standard": 7.28, "genie": 7.04, "isabm": 6.63}},
		{on(staircase.Zipper, 32), 36, 2, map[string]float64{"standard": 7.28}},
		{on(staircase.Zipper, 16), 72, 1, map[string]float64{"standard": 7.29}},
		{on(staircase.Product, 0), 0, 10, map[string]float64{"standard": 7.36, "genie": 7.10, "isabm": 6.82, "priced": 6.36}},
	} {
		for name, snr := range row.snrs {
			p := layoutPoint(t, decoder.Lookup(name), row.code, awgn(2, snr))
			p.Decoder = p.Decoder.With(decoder.WindowBlocks, row.window).With(decoder.Iterations, row.iterations)
			wantCrossing(t, p, 0.02, 1.3e8)
		}
	}
}

func TestRivalsHaveTheModelsWaterfalls(t *testing.T) {
	for name, snrs := range map[string][3]float64{"ibdd-sr": {7.023, 6.280, 24.041}, "ibdd-cr": {6.863, 6.093, 23.763}, "bee": {6.673, 6.010, 23.641}} {
		wantCrossing(t, testPoint(t, decoder.Lookup(name), paperCode, awgn(2, snrs[0])), 0.03, 3e7)
		for i, order := range []int{2, 16} { // as in the paper's figure 7
			model := interleaved(awgn(order, snrs[1+i]))
			p := testPoint(t, decoder.Lookup(name), bch.Params{N: 254, K: 230, T: 3}, model)
			p.Decoder = p.Decoder.With(decoder.WindowBlocks, 7).With(decoder.Iterations, 10)
			wantCrossing(t, p, 0.03, 3e7)
		}
	}
}

func TestChaseHasTheModelsWaterfalls(t *testing.T) {
	for testBits, snr := range map[float64]float64{4: 6.01, 5: 5.91, 6: 5.85} {
		p := testPoint(t, decoder.Chase, paperCode, awgn(2, snr))
		p.Decoder = p.Decoder.With(decoder.TestBits, testBits)
		wantCrossing(t, p, 0.03, 6e6)
	}
	ofec := layoutPoint(t, decoder.Chase, on(staircase.OFEC, 0), awgn(2, 5.93))
	ofec.Decoder = ofec.Decoder.With(decoder.WindowBlocks, 35).With(decoder.TestBits, 6).With(decoder.SoftRanks, 0, 6, 12).With(decoder.PlainRanks, 18, 24)
	wantCrossing(t, ofec, 0.03, 8e6)
	product := layoutPoint(t, decoder.Chase, staircase.Params{Params: bch.Params{N: 128, K: 113, T: 2}, Layout: staircase.Product}, awgn(2, 0))
	wantCrossing(t, product.AtSNR(2.77+product.Offset(EbN0)), 0.03, 1.5e7)
}

func TestZipperOfOneTileGivesTheStaircasesCounts(t *testing.T) {
	for _, kind := range decoder.Kinds {
		for _, sampling := range []Sampling{Full, Direct} {
			var tallies [2]Tally
			for i, code := range []staircase.Params{staircase.Of(smallCode), {Params: smallCode, Layout: staircase.Zipper, Tile: smallCode.N / 2}} {
				p := layoutPoint(t, kind, code, awgn(2, 2.5))
				p.Sampling, p.Chain = sampling, ChainLength{WarmUp: 4, Counted: 16}
				tallies[i] = mustRun(t, 1, Result{Point: p}, Budget{Blocks: 32}).Tally
			}
			if tallies[0].BitErrors != tallies[1].BitErrors || tallies[0].Work != tallies[1].Work || tallies[0].BitErrors == 0 {
				t.Errorf("%s, %s: %+v on the staircase, but %+v", kind.Name, sampling, tallies[0], tallies[1])
			}
		}
	}
}

// The abstract of Sheikh, Graell i Amat and Liva (CISS 2019) says so. The two ends are where those decoders reach 1e-4.
func TestGMDClosesHalfTheGapToChaseOnAProductCode(t *testing.T) {
	const standard, chase = 7.367, 5.976
	product := staircase.Params{Params: paperCode, Layout: staircase.Product}
	wantCrossing(t, layoutPoint(t, decoder.GMD, product, awgn(2, (standard+chase)/2)), 0.07, 2e7)
}
