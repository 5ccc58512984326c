package channel

import (
	"fmt"
	"math"

	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/param"
)

// The options of Bursts.
var (
	BurstShare = &param.Option{
		Name: "burst-share",
		Max:  0.999,
		Help: "share of the symbols that lie in bursts of stronger noise (Gilbert-Elliott); " +
			"the SNR is that of the others",
	}
	BurstLength = &param.Option{Name: "burst-length", Min: 1, Max: 1e9, Help: "mean length of a burst, in PAM symbols"}
	BurstNoise  = &param.Option{Name: "burst-noise", Max: 60, Help: "dB by which the noise is stronger in a burst"}
)

// Bursts is Gilbert-Elliott noise: each symbol is good or bad, by a Markov chain that the receiver does not see.
var Bursts = &Stage{
	Name:     "bursts",
	Defaults: param.Settings{BurstShare.At(0), BurstLength.At(10), BurstNoise.At(6)},
	Noise:    newBursts,
	Check: func(m Model, _ Shape) error {
		const rounding = 1e-12
		if chanceOfBurst(m) > 1+rounding {
			share := m.Number(BurstShare)
			return fmt.Errorf("--burst-share %g leaves less than one symbol between bursts; "+
				"lower it, or raise --burst-length to %.4g or more", share, share/(1-share))
		}
		return nil
	},
	KnownPreBER: true,
}

// chanceOfBurst is that of a bad symbol after a good one: P / (L (1 - P)), which makes a share P bad.
func chanceOfBurst(m Model) float64 {
	share := m.Number(BurstShare)
	return share / (m.Number(BurstLength) * (1 - share))
}

// burstSwitching returns the chances that a burst begins, and that it ends.
func burstSwitching(m Model) (toBurst, toQuiet float64) {
	return min(chanceOfBurst(m), 1), 1 / m.Number(BurstLength)
}

// burstGain is the noise's deviation in a burst.
func burstGain(m Model) float64 { return math.Pow(10, m.Number(BurstNoise)/20) }

// NoiseBurst returns the mean length in bits of the burst that a bad symbol lies in, and the pre-FEC BER there.
// Both are 0 without bursts.
func (m Model) NoiseBurst() (bits, preBER float64) {
	if !m.Has(BurstShare) {
		return 0, 0
	}
	symbols := 2*m.Number(BurstLength) - 1
	return symbols * float64(m.symbolBits()), m.With(BurstShare.At(0)).PreBERAt(m.SNR - m.Number(BurstNoise))
}

type bursts struct {
	random                  *rng.Stream
	share, toBurst, toQuiet float64
	gain                    float32

	inBurst bool
	left    int // symbols before the state changes
}

func newBursts(s Setup) Noise {
	b := &bursts{random: s.Random, share: s.Number(BurstShare), gain: float32(burstGain(s.Model))}
	b.toBurst, b.toQuiet = burstSwitching(s.Model)
	return b
}

func (b *bursts) Restart() { b.enter(b.random.Uniform() < b.share) }

// enter draws how long a state lasts, which is geometric.
func (b *bursts) enter(inBurst bool) {
	const forever = 1 << 62
	leaving := b.toBurst
	if inBurst {
		leaving = b.toQuiet
	}
	b.inBurst = inBurst
	b.left = 1 + int(min(math.Log(b.random.Uniform())/math.Log1p(-leaving), forever))
}

func (b *bursts) Disturb(noise []float32, _ []uint8) {
	for len(noise) > 0 {
		if b.left == 0 {
			b.enter(!b.inBurst)
		}
		run := noise[:min(b.left, len(noise))]
		if b.inBurst {
			for i := range run {
				run[i] *= b.gain
			}
		}
		b.left -= len(run)
		noise = noise[len(run):]
	}
}
