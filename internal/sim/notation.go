package sim

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"scc-sim/internal/channel"
	"scc-sim/internal/theory"
)

// Axis is a way to state the quality of a Gaussian channel, in dB but for PreBER. Its value is the name of its option.
type Axis string

// The axes.
const (
	SNR    Axis = "snr"
	EbN0   Axis = "ebn0"
	EsN0   Axis = "esn0"
	PreBER Axis = "pre-ber"
)

// Axes lists the axes.
var Axes = []Axis{SNR, EbN0, EsN0, PreBER}

// Column is the name in tables of an axis in dB.
func (a Axis) Column() string { return string(a) + "_db" }

// Notation is how the user speaks of a point. It changes no count, and is no part of the point's identity.
type Notation struct {
	// QAM says that each two PAM symbols are one symbol of square QAM.
	QAM bool
	// Axis is empty for SNR.
	Axis Axis
}

// Modulation names the modulation with so many levels in each dimension, such as "4-PAM" or "16-QAM".
func (n Notation) Modulation(pam int) string {
	if n.QAM {
		return fmt.Sprintf("%d-QAM", pam*pam)
	}
	return fmt.Sprintf("%d-PAM", pam)
}

// Offset is the SNR less its value on an axis that is in dB, for a code of rate R on M levels. For Eb/N0 that is
// 10 log10(2 R log2 M). The noise has variance N0/2 in each dimension, so for Es/N0 it is 3.01 on PAM, and 0 on QAM.
func (n Notation) Offset(axis Axis, rate float64, pam int) float64 {
	switch {
	case axis == EbN0:
		return 10 * math.Log10(2*rate*math.Log2(float64(pam)))
	case axis == EsN0 && !n.QAM:
		return 10 * math.Log10(2)
	}
	return 0
}

// TypedAxis is the axis on which the point was given.
func (p Point) TypedAxis() Axis { return cmp.Or(p.Notation.Axis, SNR) }

// QAM is the order of the QAM, or 0 if the point was given as PAM.
func (p Point) QAM() int {
	if !p.Notation.QAM {
		return 0
	}
	return p.Channel.PAM * p.Channel.PAM
}

// Modulation is the name of the point's modulation.
func (p Point) Modulation() string { return p.Notation.Modulation(p.Channel.PAM) }

// Offset is the point's SNR less its value on an axis.
func (p Point) Offset(axis Axis) float64 {
	return p.Notation.Offset(axis, p.Rate(), p.Channel.PAM)
}

// On returns the point's place on an axis.
// Unless it is the SNR itself, it has fewer digits, so that a typed value comes back as typed.
func (p Point) On(axis Axis) float64 {
	if axis == PreBER {
		rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.4e", p.Channel.PreBER()), 64)
		return rounded
	}
	if p.Offset(axis) == 0 {
		return p.Channel.SNR
	}
	return math.Round((p.Channel.SNR-p.Offset(axis))*1e5)/1e5 + 0
}

// SNRAt is the inverse of On.
func (p Point) SNRAt(axis Axis, value float64) float64 {
	if axis == PreBER {
		return theory.SNRForPreBER(p.Channel, value)
	}
	return value + p.Offset(axis)
}

// Quality states the channel's quality as the user did, such as "6.5 dB", "Eb/N0 4.1 dB" or "crossover 0.01".
func (p Point) Quality() string {
	switch p.Channel.Kind {
	case channel.BSC:
		return fmt.Sprintf("crossover %g", p.Channel.Crossover)
	case channel.Measured:
		return "the trace"
	}
	if p.TypedAxis() == PreBER {
		return fmt.Sprintf("pre-FEC BER %g", p.On(PreBER))
	}
	prefix := map[Axis]string{EbN0: "Eb/N0 ", EsN0: "Es/N0 "}[p.TypedAxis()]
	return fmt.Sprintf("%s%g dB", prefix, p.On(p.TypedAxis()))
}
