package channel

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/kernel/simd"
	"scc-sim/internal/quant"
)

var paperMarks = quant.Config{Detail: quant.Marks, Scale: 2, HRBThreshold: 10, HUBThreshold: 2.5}

// workingSNR gives each order a pre-FEC BER of one to two percent.
var workingSNR = map[int]float64{2: 6.57, 4: 13, 8: 18.8, 16: 24, 32: 29.5, 64: 35}

// choYoonBER is the closed form of Cho and Yoon (2002) for Gray PAM.
func choYoonBER(order int, snr float64) (ber float64) {
	m, half := bits.Len(uint(order))-1, math.Sqrt(3*math.Pow(10, snr/10)/float64(order*order-1))
	for k := 1; k <= m; k++ {
		for i := range order - order>>k {
			place := float64(i<<(k-1)) / float64(order)
			weight := math.Pow(-1, math.Floor(place)) * (float64(int(1)<<(k-1)) - math.Floor(place+0.5))
			ber += weight * math.Erfc(float64(2*i+1)*half/math.Sqrt2) / float64(order*m)
		}
	}
	return ber
}

// drawBlocks passes each block, and its errors, to visit.
func drawBlocks(c *Channel, direct bool, blocks int, visit func(b *quant.Block, wrong bitvec.Vector)) {
	random, n := rng.New(5), c.code.BlockBits()
	block, wrong := quant.NewBlock(n, c.marking.Detail), bitvec.New(n)
	link, sampler := c.NewLink(random, nil), c.NewSampler(random)
	link.Restart(1, 0)
	sampler.Restart(1, 0)
	for range blocks {
		if direct {
			sampler.Draw(block)
			clear(wrong)
			for _, i := range block.Errors {
				wrong.Flip(int(i))
			}
		} else {
			wrong.Xor(link.Receive(block), block.Bits)
		}
		visit(block, wrong)
	}
}

func TestPreFECBERMatchesTheClosedForm(t *testing.T) {
	if testing.Short() {
		t.Skip("draws 200 million bits")
	}
	const n, blocks = 127 * 127, 120
	for _, order := range Orders {
		for _, snr := range []float64{-30, workingSNR[order] - 10, workingSNR[order], 400} {
			want := choYoonBER(order, snr)
			if got := NewPAM(order, snr).BER(); math.Abs(got-want) > 1e-12 {
				t.Errorf("%d-PAM at %g dB: BER() = %g, want %g", order, snr, got, want)
			}
			for _, interleave := range []bool{false, true} {
				c := New(interleavedIf(interleave, Model{Kind: AWGN, PAM: order, SNR: snr}), Uncoded(n), quant.Config{})
				for _, direct := range []bool{false, true} {
					errors := 0
					drawBlocks(c, direct, blocks, func(_ *quant.Block, wrong bitvec.Vector) { errors += wrong.Weight(n) })
					if mean := want * n * blocks; math.Abs(float64(errors)-mean) > 4.5*math.Sqrt(mean) {
						t.Errorf("%+v, direct %t: %d errors, want %.0f", c.model, direct, errors, mean)
					}
				}
			}
		}
	}
}

func TestBSC(t *testing.T) {
	const n, blocks = 1000, 50_000
	for _, p := range []float64{1e-5, 0.003, 0.4} {
		for _, direct := range []bool{false, true} {
			var all, atEnds float64
			drawBlocks(New(NewBSC(p), Uncoded(n), quant.Config{}), direct, blocks, func(_ *quant.Block, wrong bitvec.Vector) {
				all, atEnds = all+float64(wrong.Weight(n)), atEnds+float64(wrong.Bit(0)+wrong.Bit(n-1))
			})
			for got, want := range map[float64]float64{all: p * n * blocks, atEnds: p * 2 * blocks} {
				if math.Abs(got-want) > 4*math.Sqrt(want) {
					t.Errorf("p = %g, direct %t: %g errors, want %g", p, direct, got, want)
				}
			}
		}
	}
}

// constellationsOf returns uniform and shaped ones, from far too noisy to free of errors.
func constellationsOf(order int) (all []PAM) {
	for _, offset := range []float64{-35, -10, 0, 5, 380} {
		m := Model{PAM: order, SNR: workingSNR[order] + offset}
		all = append(all, m.Constellation(), m.With(Shaping.At(0.7*float64(m.symbolBits()))).Constellation())
	}
	return all
}

func TestDemapperGivesExactLLRs(t *testing.T) {
	for _, order := range Orders[1:] {
		for _, p := range constellationsOf(order) {
			d, llrs := newDemapper(p), make([]float32, p.Bits+simd.CubicSlack)
			middle := math.Round(float64(d.centreForLabel[p.Label(0)]+d.centreForLabel[p.Label(order-1)]) / 2)
			perRegion := math.Round(float64(d.cellsPerSigma) * p.RegionWidth())
			for point := range order {
				for z := -7.5; z < 7.5; z += 0.0713 {
					centre := d.centreForLabel[p.Label(point)]
					position := centre + float32(z)*d.cellsPerSigma
					y := (float64(position) - middle) * p.RegionWidth() / perRegion
					if resolution := 1e-6 * float64(position) / float64(d.cellsPerSigma); math.Abs(y-p.Level(point)-z) > resolution+1e-5 {
						t.Fatalf("%+v: point %d with the noise %g arrives at %g", p, point, z, y)
					}
					simd.Cubics(llrs, d.table, []float32{position}, p.Bits)
					for bit, got := range llrs[:p.Bits] {
						want, border := math.Abs(p.LLR(y, bit)), p.decide(y-1e-4) != p.decide(y+1e-4)
						if math.Abs(math.Abs(float64(got))-want) > 1e-4*max(want, 1) ||
							!border && math.Signbit(float64(got)) != (p.Label(p.decide(y))>>bit&1 == 0) {
							t.Fatalf("%+v: bit %d at %g has LLR %g, want magnitude %g", p, bit, y, got, want)
						}
					}
				}
			}
		}
	}
}

func TestLLRIsThePapersEquation(t *testing.T) {
	p := NewPAM(8, 15)
	gray := []string{"000", "001", "011", "010", "110", "111", "101", "100"}
	for y := -12.0; y < 12; y += 0.37 {
		for bit := range 3 {
			var sums [2]float64
			for i, label := range gray {
				s := float64(2*i-7) * math.Sqrt(math.Pow(10, 1.5)/21)
				sums[label[bit]-'0'] += math.Exp(-(y - s) * (y - s) / 2)
			}
			if got, want := p.LLR(y, bit), math.Log(sums[1]/sums[0]); math.Abs(got-want) > 1e-9 {
				t.Fatalf("bit %d at %g: LLR %g, want %g", bit, y, got, want)
			}
		}
	}
}

func TestTwoLevelOutcomesMatchClosedForms(t *testing.T) {
	a := math.Pow(10, 6.57/20)
	// The reliability is 4a|y|.
	between := func(low, high float64) float64 {
		return distuv.UnitNormal.CDF(high/(4*a)-a) - distuv.UnitNormal.CDF(low/(4*a)-a)
	}
	want := map[Outcome]float64{
		{Wrong: 1, HRB: 1}: between(-1e9, -10), {Wrong: 1}: between(-10, -2.5), {Wrong: 1, HUB: 1}: between(-2.5, 0),
		{HUB: 1}: between(0, 2.5), {}: between(2.5, 10), {HRB: 1}: between(10, 1e9),
	}
	outcomes := NewPAM(2, 6.57).Outcomes(paperMarks)
	for _, o := range outcomes {
		if p := want[Outcome{o.Wrong, o.HUB, o.HRB, 0}]; math.Abs(o.Probability-p) > 1e-12*p || len(outcomes) != len(want) {
			t.Errorf("%+v, want probability %g", o, p)
		}
	}
	if hub, unsure := 100*between(-2.5, 2.5), 100*between(-10, 10); math.Abs(hub-2.54) > 0.01 || math.Abs(unsure-16.87) > 0.01 {
		t.Errorf("shares %g and %g are not the paper's", hub, unsure)
	}
}

// checkFrequencies is a chi-square test, with a separate look at each rare class.
func checkFrequencies(t *testing.T, counts map[Outcome]float64, outcomes []Outcome) {
	t.Helper()
	var total, chiSquare, classes float64
	for _, count := range counts {
		total += count
	}
	for _, o := range outcomes {
		key := Outcome{o.Wrong, o.HUB, o.HRB, 0}
		got, want := counts[key], o.Probability*total
		if delete(counts, key); math.Abs(got-want) > 4.5*math.Sqrt(want)+2 {
			t.Errorf("%+v came %g times, want %.1f", o, got, want)
		}
		if want > 10 {
			chiSquare, classes = chiSquare+(got-want)*(got-want)/want, classes+1
		}
	}
	if p := (distuv.ChiSquared{K: classes - 1}).Survival(chiSquare); p < 1e-4 || len(counts) > 0 {
		t.Errorf("chi-square %.1f on %g classes; impossible outcomes %v", chiSquare, classes, counts)
	}
}

func TestClassFrequencies(t *testing.T) {
	if testing.Short() {
		t.Skip("draws for several seconds")
	}
	const n, blocks = 114*114 + 1, 600
	for _, order := range Orders {
		for _, variant := range []struct {
			direct, interleave bool
			quantBits          int
		}{{false, false, 0}, {true, false, 0}, {true, false, 1}, {true, false, 2}, {true, true, 0}, {false, true, 2}} {
			t.Run(fmt.Sprintf("%d-PAM %+v", order, variant), func(t *testing.T) {
				t.Parallel()
				marking, pam := paperMarks, NewPAM(order, workingSNR[order])
				marking.Bits = variant.quantBits
				outcomes, width := pam.Outcomes(marking), pam.Bits
				if variant.interleave {
					outcomes = interleavedPairs(outcomes, pam.Bits)
					width = 2
				}
				counts, mask := map[Outcome]float64{}, bitvec.LowBits(width)
				c := New(interleavedIf(variant.interleave, Model{Kind: AWGN, PAM: order, SNR: workingSNR[order]}), Uncoded(n), marking)
				drawBlocks(c, variant.direct, blocks, func(b *quant.Block, wrong bitvec.Vector) {
					for i := 0; i+width <= n; i += width {
						counts[Outcome{uint8(wrong.Window(i) & mask), uint8(b.HUB.Window(i) & mask), uint8(b.HRB.Window(i) & mask), 0}]++
					}
				})
				checkFrequencies(t, counts, outcomes)
			})
		}
	}
}

// interleavedPairs is the distribution of two neighbouring bits that come from unrelated places.
func interleavedPairs(outcomes []Outcome, symbolBits int) (pairs []Outcome) {
	single := map[Outcome]float64{}
	for _, o := range outcomes {
		for bit := range symbolBits {
			single[Outcome{o.Wrong >> bit & 1, o.HUB >> bit & 1, o.HRB >> bit & 1, 0}] += o.Probability / float64(symbolBits)
		}
	}
	for a, p := range single {
		for b, q := range single {
			pairs = append(pairs, Outcome{a.Wrong | b.Wrong<<1, a.HUB | b.HUB<<1, a.HRB | b.HRB<<1, p * q})
		}
	}
	return pairs
}

func TestAliasTableKeepsRareChoicesExact(t *testing.T) {
	weights := []float64{1e-10, 0.7, 0, 5e-4, 0.3 - 5e-4 - 1e-10}
	table, got := newAliasTable(weights), make([]float64, 8)
	for slot, entry := range table {
		keep := float64(entry>>16) / (1 << 48)
		got[slot] += keep / 8
		got[entry&choiceMask] += (1 - keep) / 8
	}
	for i, want := range append(weights, 0, 0, 0) {
		if math.Abs(got[i]-want) > 1e-14 {
			t.Errorf("choice %d has probability %g, want %g", i, got[i], want)
		}
	}
}

func TestTraceKeepsBurstsAndUsesEachSampleOnceALap(t *testing.T) {
	const length, n = 1000, 250
	samples := make([]float32, length)
	for i := range samples {
		samples[i] = float32(i + 1)
		if i < 100 {
			samples[i] = -samples[i]
		}
	}
	for _, shuffle := range []bool{false, true} {
		var seen []float32
		errors, neighbours := 0, 0
		c := New(NewMeasured(samples, shuffle), Uncoded(n), quant.Config{Detail: quant.Reliabilities, Scale: 1, HRBThreshold: 1})
		drawBlocks(c, false, length/n, func(b *quant.Block, wrong bitvec.Vector) {
			errors, seen = errors+wrong.Weight(n), append(seen, b.Reliability[:n]...)
		})
		for i, magnitude := range seen[1:] {
			if magnitude == seen[i]+1 {
				neighbours++
			}
		}
		slices.Sort(seen)
		if shuffle && neighbours > 10 || !shuffle && (neighbours < length-2 || errors != 100 || len(slices.Compact(seen)) != length) {
			t.Errorf("shuffle %t: %d errors, %d samples follow their neighbour", shuffle, errors, neighbours)
		}
	}
}

func interleavedIf(wanted bool, m Model) Model {
	if wanted {
		return m.With(Interleave.At(1))
	}
	return m
}
