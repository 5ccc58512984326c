package sim

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash"
	"math"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/decoder"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/staircase"
	"scc-sim/internal/window"
)

// Fingerprint is a digest of what a decoder does on a code, taken from a short seeded run. An edit that changes
// the decoder's behaviour changes it, and results with different fingerprints are never pooled.
//
// Saved results depend on every detail of this run, so it must never change.
type Fingerprint string

// Title names a fingerprint, or its absence, in a message or a legend.
func (f Fingerprint) Title() string { return cmp.Or(string(f), "no fingerprint") }

// Fingerprinted returns the point with the fingerprint that this program gives its decoder.
func (p Point) Fingerprinted() Point {
	if p.Decoder.IsExternal() {
		return p // its command and its label stand in
	}
	p.Fingerprint = takeOnce(fmt.Sprint(codeID(p.Code), p.Decoder), func(digest hash.Hash) {
		defer catchMisuse(p.Decoder.Kind, func(error) {}) // a run that meets it reports it
		probeDecoder(digest, p.Code, p.Decoder)
	})
	return p
}

// taken holds the fingerprints so far, by name.
var taken sync.Map

func takeOnce(name string, probe func(digest hash.Hash)) Fingerprint {
	if known, ok := taken.Load(name); ok {
		return known.(Fingerprint)
	}
	digest := sha256.New()
	probe(digest)
	// The letters keep a spreadsheet from seeing a number.
	fingerprint := Fingerprint(fmt.Sprintf("fp-%.5x", digest.Sum(nil)))
	taken.Store(name, fingerprint)
	return fingerprint
}

type probeStage struct {
	// load is the mean number of errors in a word, over t.
	load float64
	// planted adds stall patterns, which noise alone would hardly make.
	planted bool
}

// probeStages lead from a quiet channel through the waterfalls of all decoders, where
// the least change of a rule changes the errors that remain.
var probeStages = []probeStage{{0.5, true}, {1.3, false}, {1.8, false}, {2.3, false}, {3, false}}

// probeDecoder decodes a fixed chain, and adds to a digest what a tally is made of: each
// block's remaining errors, and the work.
// The order of the flips stays out, so a faster way to the same result keeps its fingerprint.
func probeDecoder(digest hash.Hash, params staircase.Params, config decoder.Config) {
	code, err := staircase.New(params)
	if err != nil {
		return // which the simulation itself reports
	}
	const stageBits, fewestSpans, mostSpans = 250_000, 2, 200
	spans := min(max(stageBits/(code.Span*code.BlockBits()), fewestSpans), mostSpans)
	probeStagesOf(digest, code, config, probeStages, spans)
}

func probeStagesOf(digest hash.Hash, code *staircase.Code, config decoder.Config, stages []probeStage, spans int) {
	w := config.NewWindow(code)
	marking := config.Marking()
	n := code.BlockBits()
	source := probeSource{code: code, llrs: quant.NewLLRs(n), block: quant.NewBlock(n, marking.Detail)}
	w.Reset(1)
	for _, stage := range stages {
		for i := range spans * code.Span {
			source.drawNoise(stage.load)
			if stage.planted && i%code.Span == 0 {
				source.plantStall(i / code.Span)
			}
			recordBlock(digest, w, w.Push(source.receive(marking)))
		}
	}
	for range w.Delay() {
		recordBlock(digest, w, w.Drain())
	}
}

func recordBlock(digest hash.Hash, w *window.Window, errors bitvec.Vector) {
	if errors == nil {
		return
	}
	wrong := errors.WeightWithin(w.Code.InfoMask)
	record := []uint64{uint64(wrong), w.Work.ExtraBDD, w.Work.Estimations, w.Miscorrections}
	for bit := 0; bit < w.Code.BlockBits(); bit += 64 {
		record = append(record, errors[bit/64]&bitvec.LowBits(w.Code.BlockBits()-bit))
	}
	binary.Write(digest, binary.LittleEndian, record) // a digest takes anything
}

// probeSource sends zeros over 2-PAM. Its noise is made of whole numbers, so that every processor gives the same LLRs.
type probeSource struct {
	code  *staircase.Code
	llrs  []float32
	block *quant.Block
	drawn uint64
}

// The noise is the sum of eight uniform numbers of 16 bits, which is nearly Gaussian.
const (
	probeMean     = 8 * (1<<16 - 1) / 2
	probeVariance = 8 * (1<<32 - 1) / 12
)

func (s *probeSource) drawNoise(load float64) {
	errorRate := min(load*float64(s.code.Component.T)/float64(s.code.Component.N), 0.3)
	amplitude := int(-distuv.UnitNormal.Quantile(errorRate) * math.Sqrt(probeVariance))
	toLLR := float32(amplitude) / probeVariance
	for bit := range s.code.BlockBits() {
		noise := s.sumOfFour() + s.sumOfFour() - probeMean
		s.llrs[bit] = toLLR * float32(2*(noise-amplitude)-1) // odd, and so never 0
	}
}

func (s *probeSource) sumOfFour() int {
	s.drawn++
	word := rng.Key(0).At(s.drawn)
	return int(word&0xFFFF + word>>16&0xFFFF + word>>32&0xFFFF + word>>48)
}

// plantStall makes a square of t+1 or t+2 rows and columns wrong.
// From one pattern to the next, its bits get more reliable.
func (s *probeSource) plantStall(number int) {
	side := s.code.Component.T + 1 + number%2
	for row := range min(side, s.code.Words) {
		for column := range min(side, s.code.Columns) {
			s.llrs[s.code.Bit(row, column)] = float32(1 + 2*(number%6) + (row+column)%2)
		}
	}
}

func (s *probeSource) receive(marking quant.Config) *quant.Block {
	marking.Receive(s.block, s.llrs)
	s.block.Errors = s.block.Bits.Ones(s.block.Errors[:cap(s.block.Errors)], s.code.BlockBits())
	s.block.Sparse = true
	return s.block
}
