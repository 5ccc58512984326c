package theory

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/combin"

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

// Floor returns the BER from the smallest stall patterns, t+1 words that cross t+1 others:
// s C(w,t+1) (C(2w,t+1) - C(w,t+1)) p^s / w^2, with s = (t+1)^2. It is at most p.
func Floor(code bch.Params, p float64) float64 {
	width, side := float64(code.N/2), float64(code.T+1)
	within, across := combin.GeneralizedBinomial(width, side), combin.GeneralizedBinomial(2*width, side)
	return min(side*side*within*(across-within)*math.Pow(p, side*side)/(width*width), p)
}
