package channel

import (
	"errors"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/simd"
	"scc-sim/internal/param"
	"scc-sim/internal/quant"
)

// Precode is the option of Precoder.
var Precode = &param.Option{
	Name: "precode", Symbol: "precoded", Switch: true,
	Help: "precode by 1/(1+D) mod M, which turns a DFE's burst of errors into two; it leaves only hard decisions",
}

// Precoder sends the point t[k] = (u[k] - t[k-1]) mod M for the point u[k].
// The receiver adds its last two decided points, mod M.
var Precoder = &Stage{
	Name:        "precoding",
	Defaults:    param.Settings{Precode.At(0)},
	Bits:        newPrecoder,
	Hard:        true,
	KnownPreBER: true,
	Check: func(m Model, _ Shape) error {
		if m.Has(Inner) {
			return errors.New("--precode leaves no LLRs, which --inner needs; drop one")
		}
		return nil
	},
}

type precoder struct {
	Setup
	rest    Medium
	symbols int
	// These turn labels into points, and back.
	points, labels [maxOrder]uint8
	// The points of the symbol before.
	lastSent, lastDecided uint8

	plain, precoded bitvec.Vector
	llrs            []float32
}

func newPrecoder(s Setup, newLine NewLine) Medium {
	pam := s.Constellation()
	symbols := (s.BlockBits + pam.Bits - 1) / pam.Bits
	p := &precoder{
		Setup:    s,
		symbols:  symbols,
		points:   pam.pointsOfLabels(),
		plain:    bitvec.New(s.BlockBits + 64),
		precoded: bitvec.New(s.BlockBits + 64),
		llrs:     quant.NewLLRs(symbols * pam.Bits),
	}
	for point := range pam.Order {
		p.labels[point] = pam.Label(point)
	}
	p.rest = newLine(symbols*pam.Bits, p.precode)
	return p
}

func (p *precoder) Restart(at Start) {
	p.lastSent, p.lastDecided = 0, 0
	p.rest.Restart(at)
}

func (p *precoder) precode() bitvec.Vector {
	copy(p.plain, p.Next())
	fillAtRandom(p.plain, p.BlockBits, p.Random)
	p.mapPoints(p.precoded, p.plain, func(point uint8) uint8 {
		p.lastSent = point - p.lastSent
		return p.lastSent
	})
	return p.precoded
}

func (p *precoder) Receive(llrs []float32) {
	p.rest.Receive(p.llrs)
	simd.Positives(p.precoded, p.llrs)
	p.mapPoints(p.plain, p.precoded, func(decided uint8) uint8 {
		sum := decided + p.lastDecided
		p.lastDecided = decided
		return sum
	})
	signsOf(llrs, p.plain)
}

// mapPoints takes the point of each symbol through a function, whose result counts mod M.
func (p *precoder) mapPoints(to, from bitvec.Vector, change func(point uint8) uint8) {
	width, mask := p.symbolBits(), uint8(p.PAM-1)
	perWord := 64 / width
	clear(to)
	for first := 0; first < p.symbols; first += perWord {
		labels, changed := from.Window(first*width), uint64(0)
		for i := range min(perWord, p.symbols-first) {
			point := change(p.points[uint8(labels>>(i*width))&mask])
			changed |= uint64(p.labels[point&mask]) << (i * width)
		}
		to.XorWindow(first*width, changed)
	}
}
