package trace

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"scc-sim/internal/files/datafile"
)

// label gives each symbol the bits that were sent in it, or else its number. It says how, for the description.
func (s *symbols) label(sent *datafile.Sequence, inPairs bool) (how string, err error) {
	ranks, levels := rankLevels(sent.Levels)
	levelBits := bits.Len(uint(levels)) - 1
	perSymbol := sent.Len() / s.count()
	s.bits = levelBits * perSymbol
	dividesEvenly := perSymbol > 0 && sent.Len()%s.count() == 0
	switch {
	case levels < 2:
		return "", errors.New("the same value was sent throughout, which shows nothing of the constellation; " +
			"send random data")
	case levels != 1<<levelBits:
		return "", fmt.Errorf("a sent value is not a bit, and %d levels are not those of PAM or square QAM; "+
			"give the sent bits, and put them first or choose them as in --pick 2,1", levels)
	case !dividesEvenly, s.bits > datafile.MaxSymbolBits, levels > 2 && perSymbol > s.dimensions:
		return "", fmt.Errorf("the %d sent values and the %d received symbols differ in shape; "+
			"save one received symbol for each sent one, or for each 1 to %d bits, and cut off any delay or training",
			sent.Len(), s.count(), datafile.MaxSymbolBits)
	case s.count()*s.bits > datafile.MaxTraceBits:
		return "", fmt.Errorf("there are more than the limit of %d bits; use a part of them", datafile.MaxTraceBits)
	}
	s.labels = make([]uint16, s.count())
	for i := range sent.Len() {
		s.labels[i/perSymbol] = s.labels[i/perSymbol]<<levelBits | ranks[sent.Level(i)]
	}
	switch {
	case levels == 2:
		return "", nil
	case inPairs || perSymbol == 2:
		s.relabel(grayInEachHalf(s.bits))
	default:
		s.areNumbers = true
	}
	return " as Gray-labelled symbols", nil
}

// rankLevels numbers the different values from the lowest. Those that differ only by rounding are one level.
func rankLevels(values []float32) (ranks []uint16, levels int) {
	const rounding = 1e-5
	sorted := slices.Sorted(slices.Values(values))
	tolerance := rounding * (sorted[len(sorted)-1] - sorted[0])
	rankOf := map[float32]uint16{}
	for i, value := range sorted {
		if i == 0 || value-sorted[i-1] > tolerance {
			levels++
		}
		rankOf[value] = uint16(levels - 1)
	}
	for _, value := range values {
		ranks = append(ranks, rankOf[value])
	}
	return ranks, levels
}

// labelling gives the bits of a symbol's number.
type labelling func(number uint16) uint16

func gray(number uint16) uint16 { return number ^ number>>1 }

func asItIs(number uint16) uint16 { return number }

// grayInEachHalf is for square QAM whose points are numbered row by row.
func grayInEachHalf(symbolBits int) labelling {
	half := symbolBits / 2
	return func(number uint16) uint16 { return gray(number>>half)<<half | gray(number&(1<<half-1)) }
}

func (s *symbols) relabel(label labelling) {
	for i, number := range s.labels {
		s.labels[i] = label(number)
	}
}

// relabelNumbers serves real sent values, which may be levels, or the points' numbers in order, or Gray labels.
// The received points show which: under the right reading, neighbours differ in one bit.
func (s *symbols) relabelNumbers() error {
	c, err := fitConstellation(*s, stretch{})
	if err != nil {
		return err
	}
	var best labelling
	least := math.Inf(1)
	for _, label := range []labelling{gray, asItIs, grayInEachHalf(s.bits)} {
		if distance := c.bitsBetweenNeighbours(label); distance < least {
			best, least = label, distance
		}
	}
	// Gray labels give little more than 1, and cross QAM's, which cannot be Gray, about 1.2.
	mostForGray := map[int]float64{1: 1.1, 2: 1.3}[s.dimensions]
	if !(least < mostForGray) {
		return errors.New("the sent symbols do not match the received ones under any Gray labelling; " +
			"check that they are aligned, or give the sent bits")
	}
	s.relabel(best)
	return nil
}

// bitsBetweenNeighbours is the mean number of bits in which two points differ, weighted steeply towards the nearest.
func (c constellation) bitsBetweenNeighbours(label labelling) float64 {
	const steepness = 4 // of the weight, in the squared distance
	var sum, weights float64
	for i, first := range c.points {
		for _, second := range c.points[:i] {
			weight := math.Pow(squaredDistance(first.centre, second.centre)/c.energy, -steepness)
			sum += weight * float64(bits.OnesCount16(label(first.label)^label(second.label)))
			weights += weight
		}
	}
	return sum / weights
}
