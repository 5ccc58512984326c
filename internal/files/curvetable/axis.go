package curvetable

import (
	"fmt"
	"math"

	"scc-sim/internal/channel"
	"scc-sim/internal/sim"
	"scc-sim/internal/theory"
)

// Axis is a measure of a channel's quality.
type Axis string

// The axes. Unnamed is that of a table without a header.
const (
	SNR     Axis = "snr"
	EbN0    Axis = "ebn0"
	EsN0    Axis = "esn0"
	PreBER  Axis = "pre-ber"
	Unnamed Axis = ""
)

// Title is the axis as people write it.
func (a Axis) Title() string {
	return map[Axis]string{SNR: "SNR", EbN0: "Eb/N0", EsN0: "Es/N0", PreBER: "pre-FEC BER", Unnamed: "the channel's quality"}[a]
}

// For returns the axis or, if it has no name, the one that the point's channel is given by.
func (a Axis) For(p sim.Point) Axis {
	switch {
	case a != Unnamed:
		return a
	case p.Channel.Kind == channel.BSC:
		return PreBER
	}
	return SNR
}

// Place returns where a simulated point lies on the axis.
func (a Axis) Place(p sim.Point) float64 { return linkOf(p).place(a, p.Channel.SNR) }

func (a Axis) holds(x float64) bool {
	if a == PreBER {
		return x > 0 && x <= 0.5
	}
	return x >= channel.MinSNR && x <= channel.MaxSNR
}

// link is what it takes to convert between the axes.
type link struct {
	rate float64
	pam  int
	// qam says that a symbol is two PAM symbols.
	qam bool
}

func linkOf(p sim.Point) link {
	return link{rate: p.Shape().Rate(), pam: p.Channel.PAM, qam: p.Notation.QAM}
}

func (l link) modulation() string {
	if l.qam {
		return fmt.Sprintf("%d-QAM", l.pam*l.pam)
	}
	return fmt.Sprintf("%d-PAM", l.pam)
}

// offset is the SNR less the axis' value, in dB. The SNR is Es/N0 on QAM, and twice Es/N0 on real PAM.
func (l link) offset(axis Axis) float64 {
	switch {
	case axis == EbN0:
		return 10 * math.Log10(2*l.rate*math.Log2(float64(l.pam)))
	case axis == EsN0 && !l.qam:
		return 10 * math.Log10(2)
	}
	return 0
}

func (l link) snr(axis Axis, x float64) float64 {
	if axis == PreBER {
		return theory.UncodedSNR(l.pam, x)
	}
	return x + l.offset(axis)
}

func (l link) place(axis Axis, snr float64) float64 {
	if axis == PreBER {
		return channel.NewPAM(l.pam, snr).BER()
	}
	return snr - l.offset(axis)
}
