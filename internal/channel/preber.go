package channel

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// PreBER is the error rate of the hard decisions, after any precoding and before any inner decoder.
// It is NaN if no formula gives it.
func (m Model) PreBER() float64 {
	switch {
	case m.firstStage(func(s *Stage) bool { return !s.KnownPreBER }) != nil:
		return math.NaN()
	case m.HasWhiteNoise() && !m.Has(Precode) && m.Kind == BSC:
		return m.Crossover
	case m.HasWhiteNoise() && !m.Has(Precode):
		return m.Constellation().BER()
	}
	return newErrorChain(m).ber(m.Has(Precode))
}

// PreBERAt is PreBER on the Gaussian line at an SNR in dB.
func (m Model) PreBERAt(snr float64) float64 { return m.OnGaussianLine(snr).PreBER() }

// errorChain is the Markov chain that the line's errors follow. A symbol's state is the strength of its noise,
// which bursts change, and the error of the decision before it, whose echo a DFE leaves.
type errorChain struct {
	PAM
	tap float64
	// deviations has the noise's in each state of bursts, and switching[i][j] the chance of state j after i.
	deviations []float64
	switching  [][]float64
}

func newErrorChain(m Model) errorChain {
	c := errorChain{PAM: m.Constellation(), tap: m.Number(DFETap)}
	c.deviations, c.switching = []float64{1}, [][]float64{{1}}
	if m.Has(BurstShare) {
		toBurst, toQuiet := burstSwitching(m)
		c.deviations = []float64{1, burstGain(m)}
		c.switching = [][]float64{{1 - toBurst, toBurst}, {toQuiet, 1 - toQuiet}}
	}
	return c
}

func (c errorChain) misses() int { return 2*c.Order - 1 }

func (c errorChain) states() int { return len(c.deviations) * c.misses() }

// state numbers a state. The miss is the point that was sent less the one that was decided.
// State 0 has no burst and no miss.
func (c errorChain) state(burst, miss int) int {
	return burst*c.misses() + (miss+c.misses())%c.misses()
}

func (c errorChain) missOf(state int) int { return (state+c.Order-1)%c.misses() - (c.Order - 1) }

// symbol is what may become of one, with its probability.
type symbol struct {
	sent, decided int
	probability   float64
}

// symbols lists what may become of a symbol, by its state.
func (c errorChain) symbols() [][]symbol {
	all := make([][]symbol, c.states())
	for burst, deviation := range c.deviations {
		for miss := 1 - c.Order; miss < c.Order; miss++ {
			list := &all[c.state(burst, miss)]
			if first := all[c.state(burst, 1-c.Order)]; c.tap == 0 && first != nil { // a miss then has no effect
				*list = first
				continue
			}
			for sent := range c.Order {
				mean := c.Level(sent) + c.tap*float64(miss)*c.Spacing
				for decided := range c.Order {
					low, high := c.region(decided)
					if mass := normalMass((low-mean)/deviation, (high-mean)/deviation); mass > 0 {
						*list = append(*list, symbol{sent, decided, mass * c.Prior(sent)})
					}
				}
			}
		}
	}
	return all
}

// eachNext visits the states that may follow a symbol.
func (c errorChain) eachNext(state int, s symbol, visit func(next int, probability float64)) {
	for burst, chance := range c.switching[state/c.misses()] {
		visit(c.state(burst, s.sent-s.decided), chance*s.probability)
	}
}

func (c errorChain) ber(precoded bool) float64 {
	symbols := c.symbols()
	transitions := make([][]float64, c.states())
	for state := range transitions {
		transitions[state] = make([]float64, c.states())
		for _, s := range symbols[state] {
			c.eachNext(state, s, func(next int, probability float64) { transitions[state][next] += probability })
		}
	}
	shares := stationary(transitions)
	if precoded {
		return c.precodedBER(symbols, shares)
	}
	wrong := 0.0
	for state, share := range shares {
		for _, s := range symbols[state] {
			wrong += share * s.probability * c.wrongBits(s.sent, s.decided)
		}
	}
	return wrong / float64(c.Bits)
}

// precodedBER goes over pairs of symbols, whose sum is what the receiver takes.
func (c errorChain) precodedBER(symbols [][]symbol, shares []float64) float64 {
	// before[state][point] is the probability that a symbol has that state, and that the one before it was that point.
	before := make([][maxOrder]float64, c.states())
	for state, share := range shares {
		for _, s := range symbols[state] {
			c.eachNext(state, s, func(next int, probability float64) { before[next][s.sent] += share * probability })
		}
	}
	wrong, modM := 0.0, c.Order-1
	for state := range before {
		for sent, probability := range before[state][:c.Order] {
			decided := sent - c.missOf(state)
			for i := 0; i < len(symbols[state]) && probability > 0; i++ {
				s := symbols[state][i]
				wrong += probability * s.probability * c.wrongBits((sent+s.sent)&modM, (decided+s.decided)&modM)
			}
		}
	}
	return wrong / float64(c.Bits)
}

// stationary returns the shares of a Markov chain's states, and overwrites its transitions. It is the elimination of
// Grassmann, Taksar and Heyman, which never subtracts, and so keeps the digits of the smallest shares.
func stationary(p [][]float64) []float64 {
	for last := len(p) - 1; last > 0; last-- {
		leaving := floats.Sum(p[last][:last])
		for _, row := range p[:last] {
			if row[last] > 0 {
				row[last] /= leaving
				floats.AddScaled(row[:last], row[last], p[last][:last])
			}
		}
	}
	shares := make([]float64, len(p))
	shares[0] = 1
	for state := 1; state < len(p); state++ {
		for from, share := range shares[:state] {
			shares[state] += share * p[from][state]
		}
	}
	floats.Scale(1/floats.Sum(shares), shares)
	return shares
}
