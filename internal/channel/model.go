// Package channel carries blocks to the decoder: over Gray-labelled PAM with Gaussian noise, a binary symmetric
// channel, or a measured trace, and through any Stages. It can also skip the transmission, and draw what the
// decoder would receive directly.
package channel

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/param"
)

// Kind is the line at the heart of a channel, which says what a point's quality is. All else is a Stage.
type Kind string

// The kinds of line.
const (
	AWGN     Kind = "awgn"
	BSC      Kind = "bsc"
	Measured Kind = "trace"
)

// Orders lists the supported PAM orders.
var Orders = []int{2, 4, 8, 16, 32, maxOrder}

const maxOrder = 64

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
	Crossover float64
	// Trace is set if Kind is Measured.
	Trace *Trace
	// Settings has the options of the stages that are in use, and no others. Set it by With or WithStages.
	param.Settings
}

// NewBSC returns the binary symmetric channel with error probability 0 < p < 1/2.
func NewBSC(p float64) Model { return Model{}.WithCrossover(p) }

// WithCrossover returns the same stages around a binary symmetric channel.
func (m Model) WithCrossover(p float64) Model {
	return Model{Kind: BSC, PAM: 2, SNR: EquivalentSNR(p), Crossover: p, Settings: m.Settings}
}

// AtSNR returns the same channel at another SNR. For a BSC, that is the one with 2-PAM's error rate.
func (m Model) AtSNR(snr float64) Model {
	if m.Kind == BSC {
		const places = 1 / MinCrossover
		return m.WithCrossover(max(math.Round(NewPAM(2, snr).BER()*places), 1) / places)
	}
	m.SNR = RoundSNR(snr)
	return m
}

// OnGaussianLine returns the same stages around a Gaussian line, at an SNR in dB that is not rounded.
func (m Model) OnGaussianLine(snr float64) Model {
	return Model{Kind: AWGN, PAM: m.PAM, SNR: snr, Settings: m.Settings}
}

// Quality is what tells the points of a curve apart: the SNR or the crossover probability. A trace has none.
func (m Model) Quality() float64 {
	switch m.Kind {
	case BSC:
		return m.Crossover
	case AWGN:
		return m.SNR
	}
	return 0
}

// String identifies the channel, but for its Quality.
func (m Model) String() string {
	text := fmt.Sprintf("%s %d%v", m.Kind, m.PAM, m.Settings)
	if m.Trace != nil {
		text += fmt.Sprintf(" %s %t", m.Trace.ID, m.Trace.Shuffle)
	}
	return text
}

// Constellation is the line's PAM. Whatever models the Gaussian line starts from this.
func (m Model) Constellation() PAM {
	if m.Has(Shaping) {
		return newPAM(priorsWithEntropy(m.PAM, m.Number(Shaping)), m.SNR)
	}
	return NewPAM(m.PAM, m.SNR)
}

// EquivalentSNR returns the SNR in dB at which 2-PAM has bit error probability p.
func EquivalentSNR(p float64) float64 {
	amplitude := math.Abs(distuv.UnitNormal.Quantile(min(p, 0.5)))
	return RoundSNR(min(max(20*math.Log10(amplitude), MinSNR), MaxSNR))
}

// RoundSNR rounds to 1e-6 dB, which a results file keeps exactly even through a spreadsheet.
func RoundSNR(snr float64) float64 { return math.Round(snr*1e6)/1e6 + 0 }
