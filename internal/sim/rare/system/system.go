// Package system holds what both rare-event methods need to know of the code, the decoder and the channel.
package system

import (
	"sync/atomic"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/staircase"
	"scc-sim/internal/window"
)

// System is a curve: everything but the SNR. Zeros are sent, so a decoded block is its own error pattern.
type System struct {
	Code    *staircase.Code
	Decoder decoder.Config
	// Line is the whole channel, at any SNR, so that none of its parameters can get lost. Its law must be known.
	// But for an inner code, a binary symmetric channel is taken as 2-PAM at the SNR with its error rate.
	Line channel.Model
	// Clusters stands for the line if that has an inner code. Measured sets it, and it holds at that SNR alone.
	Clusters *channel.Clusters
}

// Detail is how much the decoder is told about each bit.
func (s System) Detail() quant.Detail { return s.Decoder.Marking().Detail }

// LineBits is the length of a block on the line, before any inner code.
func (s System) LineBits() int { return s.Line.LineBits(s.Code.BlockBits()) }

// Constellation returns the received points at an SNR in dB.
func (s System) Constellation(snr float64) channel.PAM {
	return s.Line.OnGaussianLine(snr).Constellation()
}

// Measured returns the system with the errors of its inner code, if it has one, measured at an SNR.
// The work is a multiple of the usual, at which the error of the measurement raises a BER by some per cent.
func (s System) Measured(snr, work float64, key rng.Key, stop *atomic.Bool) System {
	if !s.Line.Has(channel.Inner) {
		return s
	}
	// A failure needs some standard deviations more errors in a few spans. The measurement's
	// error is small against that if it covers many times more spans.
	const usualSpans, fewestUnits, wrongUnits, patience = 2048, 1 << 19, 4096, 32
	spanUnits := s.Code.Span * s.Code.BlockBits() / channel.UnitBits
	units := int(work * float64(max(usualSpans*spanUnits, fewestUnits)))
	most := max(units, int(work*patience*fewestUnits))
	s.Clusters = channel.MeasureClusters(s.Line.AtSNR(snr), units, int(work*wrongUnits), most, key, stop)
	return s
}

// NewSampler returns a source of ordinary blocks at an SNR.
func (s System) NewSampler(snr float64, random *rng.Stream) *channel.Sampler {
	line := s.Line.OnGaussianLine(snr)
	if !line.Reorders() {
		line = line.With(channel.Interleave.At(0))
	}
	return s.samplerOf(channel.New(line, s.Code, s.Decoder.Marking()), random)
}

// NewLineSampler is NewSampler for blocks of LineBits, in the order of the line.
func (s System) NewLineSampler(snr float64, random *rng.Stream) *channel.Sampler {
	return s.samplerOf(channel.InLineOrder(s.Line.OnGaussianLine(snr), s.LineBits(), s.Decoder.Marking()), random)
}

func (s System) samplerOf(c *channel.Channel, random *rng.Stream) *channel.Sampler {
	if s.Clusters != nil {
		return c.NewClusterSampler(s.Clusters, random)
	}
	sampler := c.NewSampler(random)
	sampler.Restart(0, 0)
	return sampler
}

// NewBlock returns room for a received block.
func (s System) NewBlock() *quant.Block { return quant.NewBlock(s.Code.BlockBits(), s.Detail()) }

// NewWindow returns a decoder.
func (s System) NewWindow() *window.Window { return s.Decoder.NewWindow(s.Code) }

// Errors counts the wrong information bits of a block that left the window, or 0 if none did.
func (s System) Errors(decoded bitvec.Vector) int {
	if decoded == nil {
		return 0
	}
	return decoded.WeightWithin(s.Code.InfoMask)
}

// WeakBlocks counts the first blocks of a chain whose errors say nothing of the BER. Where a layout's
// first words have no old positions, some bits are in one word only, and their errors spread a little further.
func (s System) WeakBlocks() int { return 2 * s.Code.Layout.StartGroups }

// Below draws a whole number from [0, n).
func Below(random *rng.Stream, n int) int {
	number, _ := rng.Below(random.Uint64(), n)
	return number
}

// Pick draws an index with a chance in proportion to its weight. The weights add up to total, which is positive.
func Pick(random *rng.Stream, weights []float64, total float64) (index int) {
	rest := random.Uniform() * total
	for i, weight := range weights {
		if weight > 0 {
			index = i
			rest -= weight
			if rest < 0 {
				break
			}
		}
	}
	return index
}
