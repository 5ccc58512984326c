package channel

import (
	"math"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/kernel/simd"
)

// chunk is how many samples go through all kernels at a time, to stay in the first-level cache.
const chunk = 1024

// antipodal is 2-PAM, whose LLR is 2a(z +- a) for amplitude a.
type antipodal struct {
	*noiseSource
	blockBits  int
	next       Source
	gain, mean float32
}

func newAntipodal(s Setup) antipodal {
	spacing := s.Constellation().Spacing
	return antipodal{
		noiseSource: newNoiseSource(s),
		blockBits:   s.BlockBits,
		next:        s.Next,
		gain:        float32(spacing),
		mean:        float32(spacing * spacing / 2),
	}
}

// decider returns a way to the hard decisions that draws just the noise which may make one wrong.
// It returns nil where that would not be faster.
func (a antipodal) decider() func(decisions bitvec.Vector) {
	amplitude := a.pam.Spacing / 2
	if amplitude < rng.TailsPayFrom() || a.stages != nil {
		return nil
	}
	tails := rng.NewTails(a.random, simd.Padded(a.blockBits), amplitude)
	return func(decisions bitvec.Vector) { a.decide(decisions, tails) }
}

// decide gives the signs of the LLRs that Receive would give.
func (a antipodal) decide(decisions bitvec.Vector, tails *rng.Tails) {
	copy(decisions, a.next())
	means := [2]float32{-a.mean, a.mean}
	for _, noise := range tails.Draw() {
		bit := int(noise.Place)
		llr := float32(noise.Value*a.gain) + means[decisions.Bit(bit)]
		decisions.Set(bit, uint8(^math.Float32bits(llr)>>31))
	}
}

func (a antipodal) Receive(llrs []float32) {
	sent := a.next()
	for first := 0; first < len(llrs); first += chunk {
		part := llrs[first:min(first+chunk, len(llrs))]
		a.draw(part, sent, first, min(chunk, a.blockBits-first))
		simd.Antipodal(part, sent[first/64:], a.gain, a.mean)
	}
}

// demapper gives the LLRs of larger constellations from piecewise cubics through the exact values.
// Decision borders lie on cell borders, so a cell has one hard decision, which gives its LLRs their signs.
type demapper struct {
	bits           int
	table          []float32
	cellsPerSigma  float32
	centreForLabel [maxOrder]float32 // in cells
}

func newDemapper(p PAM) *demapper {
	// An LLR bends over about 1/(Order*Spacing) deviations, and a cubic's error goes with the cell's size^4.
	// Shaped points have the LLRs of equiprobable ones that lie sqrt(stretch) times as far apart.
	const maxCellsPerRegion = 256
	spacing := p.Spacing * math.Sqrt(p.stretch)
	perRegion := 2 * int(min(math.Ceil(2*spacing*spacing+float64(p.Order)*spacing), maxCellsPerRegion/2))
	size := p.RegionWidth() / float64(perRegion)
	margin := int(simd.MaxGaussian/size) + 2
	cells := (p.Order-1)*perRegion + 2*margin

	d := &demapper{bits: p.Bits, cellsPerSigma: float32(1 / size)}
	middle := float64(p.Order-1) / 2
	for point := range p.Order {
		regions := middle + (float64(point)-middle)/p.stretch
		d.centreForLabel[p.Label(point)] = float32(float64(margin) + regions*float64(perRegion))
	}
	d.table = make([]float32, cells*simd.CubicRows*p.Bits+simd.CubicSlack)
	for cell := range cells {
		start := p.stretch*p.Level(0) + float64(cell-margin)*size
		decision := p.Label(p.decide(start + size/2))
		for bit := range p.Bits {
			rows := d.table[cell*simd.CubicRows*p.Bits+bit:]
			exact := func(f float64) float64 { return p.LLR(start+f*size, bit) }
			for power, coefficient := range cubicThrough(exact) {
				rows[power*p.Bits] = float32(coefficient)
			}
			if decision>>bit&1 == 0 {
				rows[4*p.Bits] = float32(math.Copysign(0, -1))
			}
		}
	}
	return d
}

// cubicThrough returns the coefficients, lowest first, of the cubic that equals g at 0, 1/3, 2/3 and 1.
func cubicThrough(g func(float64) float64) [4]float64 {
	a, b, c, d := g(0), g(1.0/3), g(2.0/3), g(1)
	return [4]float64{
		a,
		(-11*a + 18*b - 9*c + 2*d) / 2,
		4.5 * (2*a - 5*b + 4*c - d),
		4.5 * (-a + 3*b - 3*c + d),
	}
}

// multilevel is PAM with more than two levels.
type multilevel struct {
	*demapper
	*noiseSource
	blockBits int
	next      Source
	padded    bitvec.Vector
	samples   [chunk]float32
	outliers  []outlier
}

// outlier is a received value that a stage has taken beyond the demapper's table.
type outlier struct {
	symbol int
	y      float64
}

func newMultilevel(s Setup, d *demapper) *multilevel {
	return &multilevel{
		demapper:    d,
		noiseSource: newNoiseSource(s),
		blockBits:   s.BlockBits,
		next:        s.Next,
		padded:      bitvec.New(s.BlockBits + 64),
	}
}

func (m *multilevel) Receive(llrs []float32) {
	copy(m.padded, m.next())
	fillAtRandom(m.padded, m.blockBits, m.random)

	m.outliers = m.outliers[:0]
	symbols := (m.blockBits + m.bits - 1) / m.bits
	for first := 0; first < symbols; first += chunk {
		count := min(chunk, symbols-first)
		samples := m.samples[:simd.Padded(count)]
		m.draw(samples, m.padded, first, count)
		m.setOutliersAside(samples, first)
		m.modulate(samples[:(count+7)&^7], first)
		simd.Cubics(llrs[first*m.bits:], m.table, samples[:count], m.bits)
	}
	for _, o := range m.outliers {
		for bit := range min(m.bits, m.blockBits-o.symbol*m.bits) {
			llrs[o.symbol*m.bits+bit] = float32(m.pam.LLR(o.y, bit))
		}
	}
}

// fillAtRandom draws the bits after a block's end, which fill its last symbol.
func fillAtRandom(block bitvec.Vector, blockBits int, random *rng.Stream) {
	block.XorWindow(blockBits, block.Window(blockBits)^random.Uint64())
}

// setOutliersAside notes the symbols whose LLRs must be computed exactly, and takes their noise away.
func (m *multilevel) setOutliersAside(noise []float32, firstSymbol int) {
	for i, point := range m.points {
		if z := float64(noise[i]); math.Abs(z) > simd.MaxGaussian {
			m.outliers = append(m.outliers, outlier{firstSymbol + i, m.pam.Level(int(point)) + z})
			noise[i] = 0
		}
	}
}

// modulate turns noise, a multiple of 8 samples, into received values measured in cells.
func (m *multilevel) modulate(samples []float32, firstSymbol int) {
	width := uint(m.bits) % 64
	mask := uint64(1)<<m.bits - 1
	gain := m.cellsPerSigma
	for i := 0; i+8 <= len(samples); i += 8 {
		labels := m.padded.Window((firstSymbol + i) * m.bits)
		eight := (*[8]float32)(samples[i:])
		for j := range eight {
			eight[j] = float32(eight[j]*gain) + m.centreForLabel[labels&mask%64]
			labels >>= width
		}
	}
}
