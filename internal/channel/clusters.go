package channel

import (
	"math/bits"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"scc-sim/internal/hamming"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
)

// UnitBits is the length of the units in which an inner code carries the stream.
const UnitBits = hamming.K

// Clusters is the law of the errors that an inner decoder leaves, which no formula gives, and so is measured.
// On white noise its units are independent. Behind an interleaver, all that matters of one is its number of wrong bits.
type Clusters struct {
	// IsBound says that too few wrong units were seen. The law then has more of them than the truth.
	IsBound bool

	// byWeight counts the measured units by that number.
	byWeight [UnitBits + 1]float64
	// gaps draws the wrong ones, and weights their numbers of wrong bits, less 1.
	gaps    *law
	weights aliasTable
}

// MeasureClusters sends random units through a model's inner code, until it has had enough of all and of wrong ones.
// It gives up at a limit on the units, or once stop is set.
func MeasureClusters(m Model, enough, enoughWrong, most int, key rng.Key, stop *atomic.Bool) *Clusters {
	const blockBits = BatchWords * UnitBits
	link := New(m.With(Interleave.At(0)), Uncoded(blockBits), quant.Config{}).NewLink(rng.New(key), nil)
	link.Restart(key, 0)
	block := quant.NewBlock(blockBits, quant.HardDecisions)
	c := new(Clusters)
	for units := 0; units < most; {
		sent := link.Receive(block)
		wrong := block.Bits
		wrong.Xor(wrong, sent)
		for first := 0; first < blockBits; first += UnitBits {
			unit := hamming.Word{wrong.Window(first), wrong.Window(first + 64)}.Message()
			c.byWeight[unit.Distance(hamming.Word{})]++
			units++
		}
		if units >= enough && units-int(c.byWeight[0]) >= enoughWrong || stop.Load() {
			break
		}
	}
	const fewestWrong, usualWeight = 32, 4
	if c.wrongUnits() < fewestWrong {
		c.IsBound = true
		c.byWeight[usualWeight] += fewestWrong
	}
	c.gaps = newBSCLaw(c.WrongShare())
	c.weights = newAliasTable(c.byWeight[1:])
	return c
}

func (c *Clusters) units() float64 { return floats.Sum(c.byWeight[:]) }

func (c *Clusters) wrongUnits() float64 { return floats.Sum(c.byWeight[1:]) }

// WrongShare is the probability that a unit has a wrong bit.
func (c *Clusters) WrongShare() float64 { return c.wrongUnits() / c.units() }

// BER is that of the bits that leave the inner decoder.
func (c *Clusters) BER() float64 { return c.sets(1) / UnitBits }

// sets is the mean number of ways to choose so many of a unit's wrong bits.
func (c *Clusters) sets(size int) (mean float64) {
	for weight, units := range c.byWeight {
		for i := range size {
			units *= float64(weight-i) / float64(i+1)
		}
		mean += units
	}
	return mean / c.units()
}

// Together returns, for each k up to most, how many times likelier it is than under independent
// errors that k given bits of an interleaved block are all wrong.
func (c *Clusters) Together(blockBits, most int) []float64 {
	// The sets of k wrong bits in a block are counted by x^k in g(x)^units, where g counts those of one unit.
	// J. C. P. Miller's recurrence gives the coefficients of that power. Here x is scaled so that the first is 1.
	units, errors := float64(blockBits)/UnitBits, float64(blockBits)*c.BER()
	inUnit, inBlock, ratios := make([]float64, most+1), make([]float64, most+1), make([]float64, most+1)
	inBlock[0], ratios[0] = 1, 1
	scale, ifIndependent := 1.0, 1.0
	for k := 1; k <= most; k++ {
		scale /= errors
		if sets := c.sets(k); sets > 0 { // beyond which the scale may overflow
			inUnit[k] = sets * scale
		}
		for j := 1; j <= k; j++ {
			inBlock[k] += (units*float64(j) - float64(k-j)) * inUnit[j] * inBlock[k-j] / float64(k)
		}
		ifIndependent *= float64(blockBits-k+1) / float64(blockBits*k)
		ratios[k] = max(inBlock[k]/ifIndependent, 0)
	}
	return ratios
}

// DrawWrong fills a wrong unit's errors. They lie anywhere in it, which an interleaver makes as good as the truth.
func (c *Clusters) DrawWrong(unit bitvec.Vector, random *rng.Stream) {
	unit[0], unit[1] = 0, 0
	for left := 1 + c.weights.draw(random.Uint64()); left > 0; {
		if bit, _ := rng.Below(random.Uint64(), UnitBits); unit.Bit(bit) == 0 {
			unit.Flip(bit)
			left--
		}
	}
}

// draw lists a block's errors. The block starts with a unit, and ends within one. It overwrites scratch.
func (c *Clusters) draw(errors, scratch []uint32, blockBits int, random *rng.Stream) []uint32 {
	var room [2]uint64
	for _, unit := range c.gaps.wrongSymbols(scratch, (blockBits+UnitBits-1)/UnitBits, random) {
		c.DrawWrong(room[:], random)
		for half, ones := range room {
			for ; ones != 0; ones &= ones - 1 {
				if bit := int(unit)*UnitBits + 64*half + bits.TrailingZeros64(ones); bit < blockBits {
					errors = append(errors, uint32(bit))
				}
			}
		}
	}
	return errors
}
