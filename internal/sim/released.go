package sim

import (
	"hash"

	"scc-sim/internal/bch"
	"scc-sim/internal/decoder"
	"scc-sim/internal/staircase"
)

// Results formats 1 and 2 kept no fingerprints. Their rows can only be continued
// by decoders and layouts that still behave as they did then, which these records tell.
var (
	releasedDecoders = map[*decoder.Kind]Fingerprint{
		decoder.Standard:   "fp-736d2d37e8",
		decoder.Genie:      "fp-9b0dd10e6f",
		decoder.SABM:       "fp-cb7a9f576b",
		decoder.ISABM:      "fp-79dbbb3482",
		decoder.SABMSR:     "fp-41a0ed47da",
		decoder.Anchor:     "fp-98422ac0ce",
		decoder.Priced:     "fp-0ff5241a1c",
		decoder.IBDDSR:     "fp-e56062d079",
		decoder.IBDDCR:     "fp-7468a9781e",
		decoder.BEE:        "fp-a024ed773b",
		decoder.Chase:      "fp-4b8bbbe8db",
		decoder.PricedDeep: "fp-158e9850bb",
	}
	releasedLayouts = map[*staircase.Layout]Fingerprint{
		staircase.Staircase: "fp-db5c7db763",
		staircase.Zipper:    "fp-e8e4a70df6",
		staircase.OFEC:      "fp-c8d26cc3a9",
		staircase.G709:      "fp-8f301e091e",
		staircase.Product:   "fp-9d8ed4e10b",
	}
)

// BehavesAsReleased reports whether the point's decoder and layout are those that wrote rows without a fingerprint.
func (p Point) BehavesAsReleased() bool {
	kind, layout := p.Decoder.Kind, p.Code.Layout
	then, released := releasedDecoders[kind]
	return released && kindFingerprint(kind) == then && layoutFingerprint(layout) == releasedLayouts[layout]
}

var (
	probeCode    = bch.Params{N: 128, K: 113, T: 2}
	strongerCode = bch.Params{N: 128, K: 106, T: 3}
)

// kindFingerprint covers a decoder with its defaults on three layouts, and with a quantiser and stall removal.
func kindFingerprint(kind *decoder.Kind) Fingerprint {
	return takeOnce("decoder "+kind.Name, func(digest hash.Hash) {
		for _, layout := range []*staircase.Layout{staircase.Staircase, staircase.Zipper, staircase.Product} {
			code := probeCodeOn(layout)
			probeDecoder(digest, code, kind.On(code.Shape().Schedule))
		}
		quantised := kind.Config().With(decoder.QuantBits, 3).With(decoder.StallRemoval, 1)
		probeDecoder(digest, staircase.Of(strongerCode), quantised)
	})
}

func layoutFingerprint(layout *staircase.Layout) Fingerprint {
	return takeOnce("layout "+layout.Name, func(digest hash.Hash) {
		code := probeCodeOn(layout)
		probeDecoder(digest, code, decoder.Standard.On(code.Shape().Schedule))
	})
}

// probeCodeOn returns a small code on a layout, unless the layout has a code of its own.
func probeCodeOn(layout *staircase.Layout) staircase.Params {
	code := staircase.Params{Params: layout.Component, Layout: layout}
	if code.N == 0 {
		code.Params = probeCode
	}
	code, _ = code.Resolve() // these codes exist
	return code
}
