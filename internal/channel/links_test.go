package channel

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/stat"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/param"
	"scc-sim/internal/quant"
)

func gaussian(order int, snr float64, settings ...param.Setting) Model {
	return Model{Kind: AWGN, PAM: order, SNR: snr}.With(settings...)
}

// lastColumn is a code of rows that end in one parity bit.
type lastColumn struct{ rows, columns int }

func (c lastColumn) BlockBits() int      { return c.rows * c.columns }
func (c lastColumn) InfoBits() int       { return c.rows * (c.columns - 1) }
func (c lastColumn) InfoIndex(i int) int { return i + i/(c.columns-1) }

func (c lastColumn) encode(block bitvec.Vector) {
	for first := 0; first < c.BlockBits(); first += c.columns {
		var parity uint8
		for i := range c.columns - 1 {
			parity ^= block.Bit(first + i)
		}
		block.Set(first+c.columns-1, parity)
	}
}

// randomStages draws any combination, which may be one that Check refuses.
func randomStages(random *rand.Rand, m Model) Model {
	for _, setting := range []param.Setting{
		Interleave.At(1), InterleaveBlocks.At(float64(2 + random.IntN(3))), Inner.At(1), Precode.At(1), DFETap.At(0.8),
		BurstShare.At(0.1), Shaping.At(1 + (0.2+0.8*random.Float64())*float64(m.symbolBits()-1)),
	} {
		if random.IntN(5) < 2 {
			m = m.With(setting)
		}
	}
	return m
}

// Whatever the stages hold back, the blocks must arrive in turn, and a chain must not depend on the one before.
func TestAnyStagesCarryBlocksOfAnySize(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for tried := 0; tried < 100; {
		code := lastColumn{1 + random.IntN(60), 7 + random.IntN(90)}
		order, n := Orders[random.IntN(4+tried%8/7*2)], code.BlockBits() // the largest are slow to set up
		m := randomStages(random, gaussian(order, 0))
		if m.Check(code) != nil {
			continue
		}
		tried++
		for _, m.SNR = range []float64{workingSNR[order] + 18, workingSNR[order] - 3} {
			var encoded []bitvec.Vector
			stream, block := rng.New(1), quant.NewBlock(n, quant.HardDecisions)
			link := New(m, code, quant.Config{}).NewLink(stream, func(b bitvec.Vector) {
				code.encode(b)
				encoded = append(encoded, slices.Clone(b))
			})
			var errors [2][]int
			for chain := range errors {
				encoded = nil
				stream.Seed(1)
				link.Restart(1, 0)
				for i := range 7 {
					sent := link.Receive(block)
					if !slices.Equal(sent, encoded[i]) {
						t.Fatalf("%v, %+v: block %d is not the one that was encoded", m, code, i)
					}
					sent.Xor(sent, block.Bits)
					errors[chain] = append(errors[chain], sent.Weight(n))
				}
			}
			if !slices.Equal(errors[0], errors[1]) || m.SNR > workingSNR[order] && slices.Max(errors[0]) > 0 {
				t.Fatalf("%v, %+v at %g dB: two chains have the errors %v", m, code, m.SNR, errors)
			}
		}
	}
}

// These are from an independent model, to four digits.
func TestKnownPreFECBERs(t *testing.T) {
	for want, m := range map[float64]Model{
		1.2495e-2: gaussian(4, 13.55, Inner.At(1)),
		1.408e-2:  gaussian(4, 13.35, Inner.At(1), Interleave.At(1)),
		1.130e-2:  gaussian(8, 12.85, Shaping.At(2.1328)),
		1.858e-2:  gaussian(8, 11.9, Shaping.At(2.1328)),
		1.118e-2:  gaussian(16, 18.55, Shaping.At(3.1328)),
		1.137e-2:  gaussian(2, 7.3, BurstShare.At(0.01), BurstLength.At(100)),
		1.752e-2:  gaussian(2, 6.6, BurstShare.At(0.01), BurstLength.At(2)),
		1.033e-2:  gaussian(4, 14.5, DFETap.At(0.5)),
		1.124e-2:  gaussian(4, 15.5, DFETap.At(1)),
		1.021e-2:  gaussian(4, 14.8, DFETap.At(1), Precode.At(1)),
	} {
		if got := m.PreBER(); !(math.Abs(got-want) <= 0.5e-5) {
			t.Errorf("%v has the pre-FEC BER %.6g; want %g", m, got, want)
		}
	}
	// Without noise to end it, a burst on M-PAM with the tap 1 lasts M symbols. Precoding leaves two of its errors.
	alone := gaussian(4, 28).PreBER()
	burst, precoded := gaussian(4, 28, DFETap.At(1)).PreBER(), gaussian(4, 28, DFETap.At(1), Precode.At(1)).PreBER()
	if alone > 1e-25 || math.Abs(burst/alone-4) > 1e-6 || math.Abs(precoded/alone-2) > 1e-6 {
		t.Errorf("a BER of %g becomes %g with a DFE, and %g with precoding", alone, burst, precoded)
	}
}

func TestThePreFECFormulaMeetsTheCount(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	const blocks = 60
	code := lastColumn{127, 127}
	for tried := 0; tried < 24; {
		order := Orders[random.IntN(len(Orders))]
		m := randomStages(random, gaussian(order, workingSNR[order]-4)).With(Inner.At(0), DFETap.At(2*random.Float64()-1))
		if m.Check(code) != nil {
			continue
		}
		tried++
		var bers []float64
		drawBlocks(New(m, code, quant.Config{}), tried%2 == 0, blocks, func(_ *quant.Block, wrong bitvec.Vector) {
			bers = append(bers, float64(wrong.Weight(code.BlockBits()))/float64(code.BlockBits()))
		})
		mean, deviation := stat.MeanStdDev(bers, nil)
		margin := 4 * deviation * math.Sqrt(float64(m.FrameBlocks())/blocks)
		if !(math.Abs(mean-m.PreBER()) <= margin) {
			t.Errorf("%v: the BER is %.4g, give or take %.2g, and the formula gives %.4g", m, mean, margin, m.PreBER())
		}
	}
}

// These are from an independent model, and are good to 1 %. So is each measurement here, at three standard errors.
func TestKnownInnerBERs(t *testing.T) {
	if testing.Short() {
		t.Skip("decodes seven million words")
	}
	const units = 1_000_000
	for _, c := range []struct{ testBits, llrBits, want float64 }{
		{4, 0, 5.17e-3}, {5, 0, 4.49e-3}, {6, 0, 4.13e-3}, {8, 0, 3.89e-3}, {6, 3, 6.63e-3}, {6, 4, 4.50e-3}, {6, 5, 4.18e-3},
	} {
		m := gaussian(4, 13.55, Inner.At(1), InnerTestBits.At(c.testBits), InnerLLRBits.At(c.llrBits))
		got := MeasureClusters(m, units, 0, units, 1, new(atomic.Bool)).BER()
		t.Logf("%v: %.4g", c, got)
		if math.Abs(got/c.want-1) > math.Hypot(0.01, 0.01) {
			t.Errorf("%v has the inner BER %.4g; want %g", m, got, c.want)
		}
	}
}

// pointCounter counts the points that are sent.
type pointCounter struct{ counts []float64 }

func (pointCounter) Restart() {}

func (c pointCounter) Disturb(_ []float32, points []uint8) {
	for _, point := range points {
		c.counts[point]++
	}
}

// The code's parity is all ones, which would show if it travelled in anything but signs.
func TestShapedPointsHaveTheirEntropyAndEnergy(t *testing.T) {
	counter := pointCounter{make([]float64, 16)}
	counting := withStage(t, Stage{Noise: func(Setup) Noise { return counter }})
	code := lastColumn{101, 5}
	setParity := func(block bitvec.Vector) {
		for row := range code.rows {
			block.Set(5*row+4, 1)
		}
	}
	for _, interleave := range []float64{0, 1} {
		m := gaussian(16, 20, counting, Shaping.At(3.1), Interleave.At(interleave), InterleaveBlocks.At(3))
		clear(counter.counts)
		link, block := New(m, code, quant.Config{}).NewLink(rng.New(1), setParity), quant.NewBlock(505, quant.HardDecisions)
		for range 3000 {
			link.Receive(block)
		}
		var symbols, entropy, energy float64
		for _, count := range counter.counts {
			symbols += count
		}
		for point := range 8 {
			share := (counter.counts[point] + counter.counts[15-point]) / symbols
			entropy += share * (1 - math.Log2(share))
			energy += share * math.Pow(m.Constellation().Level(point), 2)
		}
		if !(math.Abs(entropy-3.1) < 0.01 && math.Abs(energy/100-1) < 0.01) {
			t.Errorf("%v has the entropy %.4g, and the energy %.4g", m, entropy, energy)
		}
	}
}

// Each bit of a block must be wrong, and be marked, as often as its level says, whichever way it is drawn.
func TestShapedBitsFareAsTheirLevelsDo(t *testing.T) {
	const blocks = 6000
	code := lastColumn{7, 11} // 77 bits leave a filling
	for _, interleave := range []float64{0, 1} {
		m := gaussian(8, 10, Shaping.At(2.3), Interleave.At(interleave))
		levels := m.Levels(code)
		for _, direct := range []bool{false, true} {
			for _, marking := range []quant.Config{{}, paperMarks} {
				wrong, hubs := make([]float64, 77), make([]float64, 77)
				drawBlocks(New(m, code, marking), direct, blocks, func(b *quant.Block, errors bitvec.Vector) {
					for bit := range wrong {
						wrong[bit] += float64(errors.Bit(bit))
						if b.HUB != nil {
							hubs[bit] += float64(b.HUB.Bit(bit))
						}
					}
				})
				outcomes := m.Constellation().Outcomes(marking)
				for bit, class := range levels.ClassOf {
					var wantWrong, wantHUBs float64
					for level, share := range levels.Shares[class] {
						for _, o := range outcomes {
							wantWrong += blocks * share * o.Probability * float64(o.Wrong>>level&1)
							wantHUBs += blocks * share * o.Probability * float64(o.HUB>>level&1)
						}
					}
					isOff := func(got, want float64) bool { return math.Abs(got-want) > 4.5*math.Sqrt(want)+2 }
					if isOff(wrong[bit], wantWrong) || isOff(hubs[bit], wantHUBs) {
						t.Fatalf("%v, direct %t: bit %d has %g errors and %g HUBs; want %.0f and %.0f",
							m, direct, bit, wrong[bit], hubs[bit], wantWrong, wantHUBs)
					}
				}
			}
		}
	}
}

func TestShapingListsTheInformationFirstAndTheSignsLast(t *testing.T) {
	order := gaussian(8, 0, Shaping.At(2)).NewOrder(lastColumn{2, 4}, 1)
	places := make([]uint32, order.Len())
	order.Draw(places, nil)
	if want := []uint32{3, 0, 1, 7, 2, 4, 8, 5, 6}; !slices.Equal(places, want) {
		t.Errorf("the line carries the bits %v; want %v", places, want)
	}
}

func errorsOfBlocks(c *Channel, direct bool, blocks int) (counts []float64) {
	drawBlocks(c, direct, blocks, func(_ *quant.Block, wrong bitvec.Vector) {
		counts = append(counts, float64(wrong.Weight(c.code.BlockBits())))
	})
	return counts
}

// A frame's errors must have the same law in each of its blocks, whether all bits are interleaved or only those.
func TestFramesAreDrawnAsTheyAreSent(t *testing.T) {
	const n, blocks = 500, 6000
	m := gaussian(4, 13, Interleave.At(1), InterleaveBlocks.At(3), BurstShare.At(0.1), BurstLength.At(300))
	c := New(m, Uncoded(n), quant.Config{})
	sent, drawn := errorsOfBlocks(c, false, blocks), errorsOfBlocks(c, true, blocks)
	for _, counts := range [][]float64{sent, drawn} {
		var first, last []float64
		for i := 0; i < blocks; i += 3 {
			first, last = append(first, counts[i]), append(last, counts[i+2])
		}
		within, across := stat.Correlation(first, last, nil), stat.Correlation(first[1:], last[:len(last)-1], nil)
		isOff := math.Abs(stat.Mean(last, nil)/(n*m.PreBER())-1) > 0.06 || math.Abs(stat.StdDev(first, nil)/stat.StdDev(sent, nil)-1) > 0.1
		if isOff || within < 0.7 || across > 0.4 {
			t.Errorf("blocks have %.3g errors, correlated by %.2f in a frame and %.2f across", stat.Mean(last, nil), within, across)
		}
	}
}

func TestAnInterleaverSpreadsABurstOverItsBlocks(t *testing.T) {
	const n, blocks = 1000, 8
	samples := slices.Repeat([]float32{1}, n*blocks)
	copy(samples, slices.Repeat([]float32{-1}, 800))
	m := NewMeasured(samples, false).With(Interleave.At(1), InterleaveBlocks.At(blocks))
	counts := errorsOfBlocks(New(m, Uncoded(n), quant.Config{}), false, blocks)
	if stat.Mean(counts, nil) != 100 || slices.Max(counts) > 140 {
		t.Errorf("a burst of 800 errors leaves %v", counts)
	}
}

// A block's errors vary about four times as much as independent ones would, and the measured law must keep that.
func TestClustersDrawWhatTheInnerDecoderLeaves(t *testing.T) {
	const n, blocks = 4096, 4000
	m := gaussian(4, 13, Inner.At(1), Interleave.At(1))
	c, clusters := New(m, Uncoded(n), quant.Config{}), MeasureClusters(m, 150_000, 0, 150_000, 1, new(atomic.Bool))
	sampler, block := c.NewClusterSampler(clusters, rng.New(2)), quant.NewBlock(n, quant.HardDecisions)
	var drawn []float64
	for range blocks {
		sampler.Draw(block)
		drawn = append(drawn, float64(len(block.Errors)))
	}
	mean, variance := stat.MeanVariance(drawn, nil)
	for _, direct := range []bool{false, true} {
		counts := errorsOfBlocks(c, direct, blocks)
		wantMean, wantVariance := stat.MeanVariance(counts, nil)
		if math.Abs(mean/wantMean-1) > 0.03 || math.Abs(variance/wantVariance-1) > 0.1 || variance < 3*mean {
			t.Errorf("a block has %.4g errors with the variance %.4g; want %.4g and %.4g", mean, variance, wantMean, wantVariance)
		}
		// Four given bits are all wrong as often as a block's errors have sets of four.
		together := 0.0
		for _, count := range counts {
			together += count * (count - 1) * (count - 2) * (count - 3) / math.Pow(wantMean, 4) / blocks
		}
		if got := clusters.Together(n, 4)[4]; math.Abs(got/together-1) > 0.05 || together < 1.3 {
			t.Errorf("four errors are %.3g times likelier together; want %.3g", got, together)
		}
	}
}

func TestTooFewWrongUnitsOnlyBoundTheLaw(t *testing.T) {
	clusters := MeasureClusters(gaussian(4, 25, Inner.At(1)), 3000, 100, 9000, 1, new(atomic.Bool))
	if !clusters.IsBound || clusters.WrongShare() < 3.0/9000 {
		t.Errorf("a channel without errors gives %+v", clusters)
	}
}
