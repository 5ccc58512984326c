package channel

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/kernel/rng"
)

// Tail is the law of the symbols that have a wrong bit whose |LLR| reaches a cut.
// At the cut 0, those are all wrong symbols.
type Tail struct {
	// Probability is the share of the symbols that lie in the tail.
	Probability float64

	pam       PAM
	stretches []stretch
	// cumulative[i] is the probability of stretches 0 to i.
	cumulative []float64
}

// stretch is a range of received values over which a sent point has the same wrong bits. Gray labels are
// symmetric, so the tail holds only noise that points upwards, and counts it twice.
type stretch struct {
	level float64
	wrong uint8
	// The noise exceeds the stretch's lower and upper end with these probabilities.
	aboveLow, aboveHigh float64
}

// Tail returns the constellation's tail beyond a cut.
func (p PAM) Tail(cut float64) *Tail {
	t := &Tail{pam: p}
	edges := p.edges(cut)
	for i, low := range edges[:len(edges)-1] {
		high := edges[i+1]
		y := (low + high) / 2
		var reachesCut uint8
		for bit := range p.Bits {
			if math.Abs(p.LLR(y, bit)) >= cut {
				reachesCut |= 1 << bit
			}
		}
		decided := p.decide(y)
		for sent := range decided {
			wrong := p.Label(sent) ^ p.Label(decided)
			level := p.Level(sent)
			if wrong&reachesCut != 0 {
				t.add(p.Prior(sent), stretch{
					level:     level,
					wrong:     wrong,
					aboveLow:  normalMass(low-level, math.Inf(1)),
					aboveHigh: normalMass(high-level, math.Inf(1)),
				})
			}
		}
	}
	return t
}

func (t *Tail) add(prior float64, s stretch) {
	if mass := 2 * (s.aboveLow - s.aboveHigh) * prior; mass > 0 {
		t.Probability += mass
		t.stretches = append(t.stretches, s)
		t.cumulative = append(t.cumulative, t.Probability)
	}
}

// Draw returns the wrong bits of a symbol from the tail, as a mask.
// Unless llrs is empty, it gets the LLRs of the symbol's bits.
func (t *Tail) Draw(llrs []float32, random *rng.Stream) (wrong uint8) {
	i, _ := slices.BinarySearch(t.cumulative, random.Uniform()*t.Probability)
	s := t.stretches[i]
	if len(llrs) == 0 {
		return s.wrong
	}
	above := s.aboveHigh + random.Uniform()*(s.aboveLow-s.aboveHigh)
	y := s.level - distuv.UnitNormal.Quantile(above)
	for bit := range llrs {
		llrs[bit] = float32(t.pam.LLR(y, bit))
	}
	return s.wrong
}
