// Package channel carries blocks to the decoder: over Gray-labelled PAM with Gaussian
// noise, a binary symmetric channel, or a measured trace. It can also skip the
// transmission, and draw what the decoder would receive directly.
package channel

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
)

// Kind is a family of channels.
type Kind string

// The kinds of channel.
const (
	AWGN     Kind = "awgn"
	BSC      Kind = "bsc"
	Measured Kind = "trace"
)

// Orders lists the supported PAM orders.
var Orders = []int{2, 4, 8, 16, 32, 64}

// The range of SNRs in dB, and the least crossover probability.
const (
	MinCrossover = 1e-12
	MinSNR       = -50
	MaxSNR       = 1000
)

// Model describes a channel.
type Model struct {
	Kind Kind
	// PAM is the number of levels; 2 unless Kind is AWGN.
	PAM int
	// SNR is in dB. Unless Kind is AWGN, it is that of 2-PAM with the same error rate.
	SNR float64
	// Crossover is the error probability of a BSC, and zero otherwise.
	Crossover  float64
	Interleave bool
	// Trace is set if Kind is Measured.
	Trace *Trace
}

// NewBSC returns the binary symmetric channel with error probability 0 < p < 1/2.
func NewBSC(p float64) Model { return Model{Kind: BSC, PAM: 2, SNR: EquivalentSNR(p), Crossover: p} }

// EquivalentSNR returns the SNR in dB at which 2-PAM has bit error probability p.
func EquivalentSNR(p float64) float64 {
	return RoundSNR(min(max(20*math.Log10(math.Abs(distuv.UnitNormal.Quantile(min(p, 0.5)))), MinSNR), MaxSNR))
}

// RoundSNR rounds to 1e-6 dB, which a results file keeps exactly even through a spreadsheet.
func RoundSNR(snr float64) float64 { return math.Round(snr*1e6)/1e6 + 0 }

// Channel holds the tables for one model, block size and way of marking.
// Goroutines share it, each through its own Link or Sampler.
type Channel struct {
	model     Model
	blockBits int
	marking   quant.Config
	// A run needs only one of these, so each is built on first use.
	demapper func() *demapper
	law      func() *law
}

// New prepares a channel for blocks of the given size.
func New(model Model, blockBits int, marking quant.Config) *Channel {
	pam := NewPAM(model.PAM, model.SNR)
	return &Channel{
		model: model, blockBits: blockBits, marking: marking,
		demapper: sync.OnceValue(func() *demapper { return newDemapper(pam) }),
		law: sync.OnceValue(func() *law {
			if model.Kind == BSC {
				return newLaw(1, []Outcome{{Probability: 1 - model.Crossover}, {Wrong: 1, Probability: model.Crossover}})
			}
			return newLaw(pam.Bits, pam.Outcomes(marking))
		}),
	}
}

// Link sends the blocks of one chain at a time.
type Link struct {
	*Channel
	random *rng.Stream
	medium medium // nil for a BSC
	llrs   []float32
	offset uint64 // bits sent before the next block, were all chains sent in turn
}

// medium gives LLRs. The offset only matters to a trace.
type medium interface {
	restart(run rng.Key)
	transmit(llrs []float32, sent bitvec.Vector, offset uint64, random *rng.Stream)
}

// NewLink returns a link that draws from random.
func (c *Channel) NewLink(random *rng.Stream) *Link {
	l := &Link{Channel: c, random: random}
	switch {
	case c.model.Kind == BSC:
		return l
	case c.model.Kind == Measured:
		l.medium = &replay{Trace: c.model.Trace, blockBits: c.blockBits}
	case c.model.PAM == 2:
		l.medium = newAntipodal(NewPAM(2, c.model.SNR))
	default:
		l.medium = c.demapper().newMedium(c.blockBits)
	}
	if c.model.Interleave {
		l.medium = newInterleaved(l.medium, c.blockBits)
	}
	l.llrs = quant.NewLLRs(c.blockBits)
	return l
}

// Restart begins a chain. The key is common to the chains of a run, and
// blocksBefore is the total length of the chains before this one.
func (l *Link) Restart(run rng.Key, blocksBefore uint64) {
	l.offset = blocksBefore * uint64(l.blockBits)
	if l.medium != nil {
		l.medium.restart(run)
	}
}

// Send transmits a block, and fills received.
func (l *Link) Send(received *quant.Block, sent bitvec.Vector) {
	if l.medium == nil {
		copy(received.Bits, sent)
		for _, i := range l.law().wrongSymbols(received.Errors, l.blockBits, l.random) {
			received.Bits.Flip(int(i))
		}
		return
	}
	l.medium.transmit(l.llrs, sent, l.offset, l.random)
	l.offset += uint64(l.blockBits)
	l.marking.Receive(received, l.llrs)
}
