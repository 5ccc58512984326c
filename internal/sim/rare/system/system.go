// Package system holds what both rare-event methods need to know of the code, the decoder and the channel.
package system

import (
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
	// A binary symmetric channel is taken as 2-PAM at the SNR with its error rate.
	Line channel.Model
}

// Detail is how much the decoder is told about each bit.
func (s System) Detail() quant.Detail { return s.Decoder.Marking().Detail }

// Interleaved reports whether there is an interleaver that changes anything.
func (s System) Interleaved() bool { return s.Line.Has(channel.Interleave) && s.Line.PAM > 2 }

// InOrder returns the system without its interleaver.
func (s System) InOrder() System {
	s.Line = s.Line.With(channel.Interleave.At(0))
	return s
}

func (s System) lineAt(snr float64) channel.Model {
	if !s.Interleaved() {
		s = s.InOrder()
	}
	return channel.Model{Kind: channel.AWGN, PAM: s.Line.PAM, SNR: snr, Settings: s.Line.Settings}
}

// Constellation returns the received points at an SNR in dB.
func (s System) Constellation(snr float64) channel.PAM { return s.lineAt(snr).Constellation() }

// Channel returns the channel at an SNR in dB.
func (s System) Channel(snr float64) *channel.Channel {
	return channel.New(s.lineAt(snr), s.Code.BlockBits(), s.Decoder.Marking())
}

// NewSampler returns a source of ordinary blocks at an SNR.
func (s System) NewSampler(snr float64, random *rng.Stream) *channel.Sampler {
	sampler := s.Channel(snr).NewSampler(random)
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
