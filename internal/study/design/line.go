package design

import (
	"math"

	"gonum.org/v1/gonum/interp"

	"scc-sim/internal/channel"
	"scc-sim/internal/theory"
)

// line turns pre-FEC BERs into SNRs and gains, fast enough to do so for every design after each count.
type line struct {
	pam int
	// uncodedSNR is the one at which the line itself has the target BER.
	uncodedSNR float64
	// snrs is a function of ln p.
	snrs interp.PiecewiseLinear
}

func newLine(pam int, target float64) *line {
	const step = 0.05 // dB
	l := &line{pam: pam, uncodedSNR: theory.UncodedSNR(pam, target)}
	var logBERs, snrs []float64
	for snr := l.uncodedSNR + 1; snr > channel.MinSNR; snr -= step {
		logBERs = append(logBERs, math.Log(l.preBER(snr)))
		snrs = append(snrs, snr)
	}
	l.snrs.Fit(logBERs, snrs) // whose error is always nil
	return l
}

func (l *line) preBER(snr float64) float64 { return channel.NewPAM(l.pam, snr).BER() }

func (l *line) snr(preBER float64) float64 { return l.snrs.Predict(math.Log(preBER)) }

// gain is theory.NetCodingGain.
func (l *line) gain(snr, overheadPercent float64) float64 {
	return l.uncodedSNR - snr - 10*math.Log10(1+overheadPercent/100)
}

// roundSNR gives an SNR the digits that a table shows.
func roundSNR(snr float64) float64 { return math.Round(snr*1000) / 1000 }
