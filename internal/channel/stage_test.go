package channel

import (
	"math"
	"slices"
	"testing"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/param"
	"scc-sim/internal/quant"
)

// withStage adds a stage for one test, and returns the setting that puts it in use.
func withStage(t *testing.T, stage Stage) param.Setting {
	option, before := &param.Option{Name: "tested", Switch: true}, Stages
	stage.Defaults = param.Settings{option.At(0)}
	Stages = append(slices.Clone(Stages), &stage)
	t.Cleanup(func() { Stages = before })
	if err := CheckStages(); err != nil {
		t.Fatal(err)
	}
	return option.At(1)
}

func measuredBER(m Model, direct bool, blocks int) float64 {
	const n = 127 * 127
	errors := 0
	drawBlocks(New(m, Uncoded(n), quant.Config{}), direct, blocks, func(_ *quant.Block, wrong bitvec.Vector) {
		errors += wrong.Weight(n)
	})
	return float64(errors) / float64(blocks*n)
}

// twice sends each bit twice over, and adds the LLRs.
type twice struct {
	Medium
	n    int
	llrs []float32
}

func newTwice(s Setup, newLine NewLine) Medium {
	n, doubled := s.BlockBits, bitvec.New(2*s.BlockBits)
	double := func() bitvec.Vector {
		sent := s.Next()
		for i := range 2 * n {
			doubled.Set(i, sent.Bit(i/2))
		}
		return doubled
	}
	return twice{newLine(2*n, double), n, quant.NewLLRs(2 * n)}
}

func (r twice) Receive(llrs []float32) {
	r.Medium.Receive(r.llrs)
	for i := range r.n {
		llrs[i] = r.llrs[2*i] + r.llrs[2*i+1]
	}
}

// Repetition gains 3 dB, at half the rate. Direct sampling must not pass over the stage.
func TestAStageOnBitsActsAndCostsItsRate(t *testing.T) {
	repetition := withStage(t, Stage{
		Rate: func(Model) float64 { return 0.5 },
		Bits: newTwice,
	})
	m := Model{Kind: AWGN, PAM: 2, SNR: 3}.With(repetition, Interleave.At(1))
	want := NewPAM(2, 3+10*math.Log10(2)).BER()
	for _, direct := range []bool{false, true} {
		if got := measuredBER(m, direct, 40); math.Abs(got/want-1) > 0.03 {
			t.Errorf("direct %t: the BER is %.4g; want %.4g", direct, got, want)
		}
	}
	if m.Rate() != 0.5 || m.UnknownLaw() == nil || !math.IsNaN(m.PreBER()) || !m.HasWhiteNoise() {
		t.Errorf("the rate is %g, and the formula gives the BER %g", m.Rate(), m.PreBER())
	}
}

// magnifier makes noise so strong that much of it lies beyond the demapper's table, and notes each received value.
type magnifier struct {
	pam      PAM
	received *[]float64
}

func (magnifier) Restart() {}

func (m magnifier) Disturb(noise []float32, points []uint8) {
	for i := range noise {
		noise[i] *= 8
		*m.received = append(*m.received, m.pam.Level(int(points[i]))+float64(noise[i]))
	}
}

func TestLLRsAreExactUnderAStageOnNoise(t *testing.T) {
	var received []float64
	stage := withStage(t, Stage{Noise: func(s Setup) Noise { return magnifier{s.Constellation(), &received} }})
	for _, order := range Orders {
		const n = 7001
		m := Model{Kind: AWGN, PAM: order, SNR: workingSNR[order]}.With(stage)
		received = nil
		link := New(m, Uncoded(n), quant.Config{}).NewLink(rng.New(1), nil)
		_, llrs := link.ReceiveLLRs(quant.NewBlock(n, quant.HardDecisions))
		pam := m.Constellation()
		if len(received) != (n+pam.Bits-1)/pam.Bits {
			t.Fatalf("%d-PAM: the stage saw %d symbols", order, len(received))
		}
		for i, got := range llrs[:n] {
			if want := pam.LLR(received[i/pam.Bits], i%pam.Bits); math.Abs(float64(got)-want) > 2e-3+1e-5*math.Abs(want) {
				t.Fatalf("%d-PAM: LLR %d is %g; want %g", order, i, got, want)
			}
		}
	}
}

func TestBurstsHaveTheirShareAndLength(t *testing.T) {
	for _, c := range []struct{ share, length float64 }{{0.01, 2}, {0.2, 50}, {0.5, 1}} {
		m := Model{Kind: AWGN, PAM: 2}.With(BurstShare.At(c.share), BurstLength.At(c.length), BurstNoise.At(20))
		stage := Bursts.Noise(Setup{Model: m, Random: rng.New(1)})
		const chains, blocks, symbols = 2000, 100, 37
		var bad, badAtStart, starts float64
		for range chains {
			stage.Restart()
			var noise []float32
			for range blocks {
				noise = append(noise, slices.Repeat([]float32{1}, symbols)...)
				stage.Disturb(noise[len(noise)-symbols:], nil)
			}
			badAtStart += float64(noise[0]-1) / 9
			for i, z := range noise[1:] {
				bad += float64(z-1) / 9
				starts += max(float64(z-noise[i]), 0) / 9
			}
		}
		share, length := bad/(chains*(blocks*symbols-1)), bad/starts
		startsWrongly := math.Abs(badAtStart-c.share*chains) > 4*math.Sqrt(c.share*chains)
		if math.Abs(share/c.share-1) > 0.03 || math.Abs(length/c.length-1) > 0.03 || startsWrongly {
			t.Errorf("%v: the share is %.4g, the length %.4g, and %g chains start in a burst", c, share, length, badAtStart)
		}
	}
}

func TestTheBurstsFormulaMeetsTheCount(t *testing.T) {
	for _, order := range []int{2, 8} {
		m := Model{Kind: AWGN, PAM: order, SNR: workingSNR[order]}.With(BurstShare.At(0.1), BurstNoise.At(12))
		for _, direct := range []bool{false, true} {
			if got := measuredBER(m, direct, 100); math.Abs(got/m.PreBER()-1) > 0.03 {
				t.Errorf("%d-PAM, direct %t: the BER is %.4g, and the formula gives %.4g", order, direct, got, m.PreBER())
			}
		}
	}
}
