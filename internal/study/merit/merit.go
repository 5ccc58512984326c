// Package merit gives the figures by which systems are compared: what one costs, and what it gains.
// It simulates nothing.
package merit

import (
	"math"

	"scc-sim/internal/sim"
	"scc-sim/internal/theory"
)

// Cost is what a system takes of the line and of the decoder's chip.
type Cost struct {
	// OverheadPercent is the bits on the line beyond the information, for each 100 of that.
	OverheadPercent float64
	// LatencyBits is the code bits that fill the window, and the interleaver's.
	LatencyBits int64
	// MemoryBits is the window's decisions and soft information, and the interleaver's.
	MemoryBits int64
	// An interleaver over D blocks holds D - 1 at each end of the line, beside
	// the one that the encoder and the window hold anyway. These are its parts of the above.
	InterleaverLatencyBits, InterleaverMemoryBits int64
}

// OverheadPercent is that of the Cost.
func OverheadPercent(p sim.Point) float64 { return 100 * (1/p.Rate() - 1) }

// CostOf returns the cost of a point's system.
func CostOf(p sim.Point) Cost {
	blockBits := p.Shape().BlockBits()
	held := int64(p.Channel.FrameBlocks()-1) * int64(blockBits)
	c := Cost{
		OverheadPercent:        OverheadPercent(p),
		InterleaverLatencyBits: 2 * held,
		InterleaverMemoryBits:  held + held*int64(p.Decoder.ReceivedBits()),
	}
	c.LatencyBits = int64(p.Decoder.Delay()+1)*int64(blockBits) + c.InterleaverLatencyBits
	c.MemoryBits = p.Decoder.MemoryBits(blockBits) + c.InterleaverMemoryBits
	return c
}

// Timing is a system's pace on a line. The time that the decoder computes comes on top of the latency.
type Timing struct{ InfoBitsPerSecond, BlockSeconds, LatencySeconds float64 }

// TimingOf takes the bits a second on the line, overhead included.
func TimingOf(p sim.Point, lineRate float64) Timing {
	codeBitsPerSecond := lineRate * p.Channel.Rate()
	return Timing{
		InfoBitsPerSecond: lineRate * p.Rate(),
		BlockSeconds:      float64(p.Shape().BlockBits()) / codeBitsPerSecond,
		LatencySeconds:    float64(CostOf(p).LatencyBits) / codeBitsPerSecond,
	}
}

// Limits are the least SNRs in dB at which any code of a system's rate could work: on hard decisions, and on
// the LLRs of single bits, with the system's own shaping. They are NaN if a stage changes the noise.
type Limits struct{ Hard, Soft float64 }

// LimitsOf returns the Shannon limits of a point's system.
func LimitsOf(p sim.Point) Limits {
	if !p.Channel.HasWhiteNoise() {
		return Limits{math.NaN(), math.NaN()}
	}
	ofAllCodes := p.Shape().Rate() * p.Channel.Rate()
	return Limits{theory.HardLimit(p.Channel, ofAllCodes), theory.SoftLimit(p.Channel, ofAllCodes)}
}

// Gains say what it means that a system reaches a BER at an SNR. What is not known is NaN.
type Gains struct {
	// NetCodingGain is in dB, over uncoded, uniform PAM in white noise.
	NetCodingGain float64
	// PreBER is the line's error rate there.
	PreBER float64
	// HardGap and SoftGap are the dB above the Limits.
	HardGap, SoftGap float64
}

// GainsOf takes the SNR in dB at which a curve reaches a BER, or NaN if it does not.
func GainsOf(curve sim.Point, ber, snr float64) Gains {
	if math.IsNaN(snr) {
		return Gains{snr, snr, snr, snr}
	}
	limits := LimitsOf(curve)
	there := curve.Channel
	there.SNR = snr
	return Gains{
		NetCodingGain: theory.NetCodingGain(curve.Channel.PAM, curve.Rate(), ber, snr),
		PreBER:        there.PreBER(),
		HardGap:       snr - limits.Hard,
		SoftGap:       snr - limits.Soft,
	}
}
