package theory

import (
	"gonum.org/v1/gonum/mathext"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
)

// Evolution is density evolution for hard decisions and no miscorrections, on a chain of so many
// groups through which a window slides, in at one end and out at the other.
type Evolution struct {
	Code                                bch.Params
	Positions, WindowGroups, Iterations int
}

// BER returns the error rate that is left at crossover probability p.
func (e Evolution) BER(p float64) float64 {
	// x[i] is the chance that a word of group i has t or more other errors. It is zero beyond the ends.
	x := make([]float64, e.Positions+2)
	for i := 1; i <= e.Positions; i++ {
		x[i] = 1
	}
	for newest := 1; newest < e.Positions+e.WindowGroups; newest++ {
		first, last := max(newest-e.WindowGroups+1, 1), min(newest, e.Positions)
		for range e.Iterations {
			for _, start := range []int{first | 1, first + first%2} { // odd, then even
				for i := start; i <= last; i += 2 {
					// P(Poisson(mean) >= t) is the regularised incomplete gamma function.
					x[i] = mathext.GammaIncReg(float64(e.Code.T), float64(e.Code.N)*p*(x[i-1]+x[i+1])/2)
				}
			}
		}
	}
	sum := 0.0
	for i := 1; i < e.Positions; i++ {
		sum += x[i] * x[i+1]
	}
	return p * sum / float64(e.Positions-1)
}

// Threshold returns the SNR in dB at which the predicted BER falls below a target.
func (e Evolution) Threshold(order int, ber float64) float64 {
	return lowestSNR(func(snr float64) bool { return e.BER(channel.NewPAM(order, snr).BER()) < ber })
}
