package curvetable

import (
	"scc-sim/internal/channel"
	"scc-sim/internal/sim"
	"scc-sim/internal/theory"
)

// Axis is a measure of a channel's quality.
type Axis string

// The axes. Unnamed is that of a table without a header.
const (
	SNR          = Axis(sim.SNR)
	EbN0         = Axis(sim.EbN0)
	EsN0         = Axis(sim.EsN0)
	PreBER       = Axis(sim.PreBER)
	Unnamed Axis = ""
)

var axisNames = map[Axis]string{
	SNR: "SNR", EbN0: "Eb/N0", EsN0: "Es/N0", PreBER: "pre-FEC BER", Unnamed: "the channel's quality",
}

// Title is the axis as people write it.
func (a Axis) Title() string { return axisNames[a] }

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
	rate     float64
	line     channel.Model
	notation sim.Notation
}

func linkOf(p sim.Point) link {
	return link{rate: p.Rate(), line: p.Channel, notation: p.Notation}
}

// modulation also names the stages on which a conversion may depend.
func (l link) modulation() string {
	text := l.notation.Modulation(l.line.PAM)
	for _, stage := range l.line.BeyondInterleaver() {
		text += ", " + stage.Switch().Legend(l.line.Value(stage.Switch()))
	}
	return text
}

func (l link) offset(axis Axis) float64 { return l.notation.Offset(sim.Axis(axis), l.rate, l.line.PAM) }

func (l link) snr(axis Axis, x float64) float64 {
	if axis == PreBER {
		return theory.SNRForPreBER(l.line, x)
	}
	return x + l.offset(axis)
}

func (l link) place(axis Axis, snr float64) float64 {
	if axis == PreBER {
		return l.line.PreBERAt(snr)
	}
	return snr - l.offset(axis)
}
