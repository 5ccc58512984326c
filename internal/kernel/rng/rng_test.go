package rng

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestKeyIsSplitMix64(t *testing.T) {
	if got := Key(0).At(0); got != 0xE220A8397B1DCDAF {
		t.Errorf("first output for seed 0 is %#x", got)
	}
}

func TestGaussianIsWhiteAndStreamsAreUnrelated(t *testing.T) {
	const n = 1 << 20
	draw := func(key Key) []float64 {
		z, wide := make([]float32, n), make([]float64, n)
		New(key).Gaussian(z)
		for i, v := range z {
			wide[i] = float64(v)
		}
		return wide
	}
	x, limit := draw(Key(1).Derive(0)), 4/math.Sqrt(n)
	if mean, deviation := stat.MeanStdDev(x, nil); math.Abs(mean) > limit || math.Abs(deviation-1) > limit {
		t.Errorf("mean %g, deviation %g", mean, deviation)
	}
	if c := stat.Correlation(x, draw(Key(1).Derive(1)), nil); math.Abs(c) > limit {
		t.Errorf("sibling streams correlate by %g", c)
	}
	squares := make([]float64, n)
	for i, v := range x {
		squares[i] = v * v
	}
	for _, lag := range []int{1, 2, 16, 32} {
		for _, series := range [][]float64{x, squares} {
			if c := stat.Correlation(series[lag:], series[:n-lag], nil); math.Abs(c) > limit {
				t.Errorf("correlation %g at lag %d", c, lag)
			}
		}
	}
}

func TestShuffleIsUniform(t *testing.T) {
	const draws = 60_000
	s, counts := New(3), map[[2]uint32]float64{}
	for range draws {
		x := []uint32{0, 1, 2, 3}
		s.Shuffle(x, 2)
		counts[[2]uint32(x)]++
	}
	for pair, count := range counts {
		if math.Abs(count-draws/12) > 4*math.Sqrt(draws/12) {
			t.Errorf("%v drawn %g times of %d", pair, count, draws)
		}
	}
}
