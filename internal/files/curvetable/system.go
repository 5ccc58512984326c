package curvetable

import (
	"cmp"
	"strings"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/files/tablein"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
)

// Traits are what a table's optional columns say of a curve's system. A zero field is unknown.
type Traits struct {
	Decoder            string
	Layout             *staircase.Layout
	Tile               int
	N, K, T, PAM       int
	Window, Iterations int
	// QAM says that the table gives the modulation as QAM, of which PAM is then the order in each dimension.
	QAM bool
	// Rate is that of the whole code.
	Rate float64
}

// DefaultSystem is what a table is taken to be of, where neither it nor any results say otherwise.
func DefaultSystem() sim.Point {
	code := staircase.Of(bch.Params{N: 256, K: 239, T: 2})
	return sim.Point{Code: code, Channel: channel.Model{Kind: channel.AWGN, PAM: 2}}
}

// Fits reports whether a point contradicts none of the traits. The rate is left out: it only places the curve.
func (t Traits) Fits(p sim.Point) bool {
	return agrees(t.Decoder, p.Decoder.Kind.Name) && agrees(t.Layout, p.Code.Layout) && agrees(t.Tile, p.Code.Tile) &&
		agrees(t.N, p.Code.N) && agrees(t.K, p.Code.K) && agrees(t.T, p.Code.T) &&
		agrees(t.PAM, p.Channel.PAM) && agrees(t.Window, p.Decoder.Int(decoder.WindowBlocks)) &&
		agrees(t.Iterations, p.Decoder.Int(decoder.Iterations))
}

func agrees[T comparable](trait, own T) bool { return cmp.Or(trait, own) == own }

// link fills in from a point what the traits leave open. A prediction has no stages, and another PAM not the point's.
func (c Curve) link(like sim.Point) link {
	t, l := c.Traits, linkOf(like)
	if c.Theory || !agrees(t.PAM, like.Channel.PAM) {
		l.line = channel.Model{Kind: channel.AWGN, PAM: cmp.Or(t.PAM, like.Channel.PAM)}
	}
	l.rate = cmp.Or(t.Rate, l.line.InfoRate(cmp.Or(t.rateOfCode(like), like.Shape().Rate())))
	l.notation.QAM = t.QAM || l.notation.QAM && t.PAM == 0
	return l
}

// code returns the one that the traits describe, and whether it is one that we have.
func (t Traits) code(like sim.Point) (code staircase.Params, supported bool) {
	code = staircase.Params{Params: bch.Params{N: t.N, K: t.K, T: t.T}, Tile: t.Tile}
	code.Layout = cmp.Or(t.Layout, like.Code.Layout)
	if t.N == 0 || t.K == 0 {
		code.Params = cmp.Or(code.Layout.Component, like.Code.Params)
	} else if only := code.Layout.Component; t.Layout == nil && only.N != 0 && only.N != t.N {
		code.Layout = staircase.Staircase
	}
	first, last := cmp.Or(code.T, 1), cmp.Or(code.T, bch.MaxT)
	for code.T = first; code.T <= last; code.T++ {
		if resolved, err := code.Resolve(); err == nil {
			return resolved, true
		}
	}
	return code, false
}

func (t Traits) namesCode() bool { return t.N != 0 && t.K != 0 || t.Layout != nil }

// system is the one whose bursts a curve is taken to have: the point's, but for a code and a window of its own.
func (t Traits) system(like sim.Point) sim.Point {
	code, supported := t.code(like)
	if t.namesCode() && supported && code != like.Code {
		like.Code = code
		like.Decoder = decoder.Config{}
	}
	if like.Decoder.Kind == nil {
		like.Decoder = decoder.Standard.On(like.Shape().Schedule)
	}
	if t.Window > 0 {
		like.Decoder = like.Decoder.With(decoder.WindowBlocks, float64(t.Window))
	}
	return like
}

// rateOfCode takes n and k as a component code's if the layout can have such a one, and else as the whole code's.
// It is 0 if the table says nothing of the code.
func (t Traits) rateOfCode(like sim.Point) float64 {
	if !t.namesCode() {
		return 0
	}
	code, supported := t.code(like)
	if supported {
		return code.Shape().Rate()
	}
	rate := float64(code.K) / float64(code.N)
	switch {
	case t.Layout == staircase.Product: // of components that we do not have, such as Reed-Solomon codes
		return rate * rate
	case t.Layout != nil && rate > 0.5:
		return 2*rate - 1
	}
	return rate
}

// decoderCalled returns the name of our decoder that some text names, or "".
func decoderCalled(text string) string {
	if kind := decoder.Lookup(strings.ReplaceAll(tablein.Normalise(text), "_", "-")); kind != nil {
		return kind.Name
	}
	return ""
}
