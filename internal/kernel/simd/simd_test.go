package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// sameOnEveryTier runs a kernel on equal random input under each tier that the CPU has.
func sameOnEveryTier[T comparable](t *testing.T, run func(r *rand.Rand) []T) {
	t.Helper()
	best := tier
	if best == Portable {
		t.Skip("no vector unit to compare with")
	}
	defer func() { tier = best }()
	for seed := range uint64(50) {
		tier = Portable
		want := run(rand.New(rand.NewPCG(seed, 0)))
		for _, tier = range availableTiers()[1:] {
			if got := run(rand.New(rand.NewPCG(seed, 0))); !slices.Equal(got, want) {
				t.Fatalf("%v differs from the portable twin with seed %d", tier, seed)
			}
		}
	}
}

func randomLength(r *rand.Rand) int { return Batch * (1 + r.IntN(9)) }

func randomWords(r *rand.Rand, n int) []uint64 {
	words := make([]uint64, n)
	for i := range words {
		words[i] = []uint64{r.Uint64(), r.Uint64(), r.Uint64() >> r.IntN(64), 0, math.MaxUint64}[r.IntN(5)]
	}
	return words
}

// randomFloats include ties and both zeros.
func randomFloats(r *rand.Rand, n int) []float32 {
	x := make([]float32, n)
	for i := range x {
		x[i] = float32(r.NormFloat64() * 5)
		if r.IntN(20) == 0 {
			x[i] = float32(math.Round(float64(x[i])))
		}
	}
	return x
}

func TestKernelsEqualTheirTwins(t *testing.T) {
	floatKernels := map[string]func(r *rand.Rand, x []float32){
		"Gaussian": func(r *rand.Rand, x []float32) { Gaussian(x, randomWords(r, len(x)/2)) },
		"Antipodal": func(r *rand.Rand, x []float32) {
			Antipodal(x, randomWords(r, len(x)/64), r.Float32(), r.Float32())
		},
		"Magnitudes": func(r *rand.Rand, x []float32) { Magnitudes(x, x, r.Float32()) },
		"Steps":      func(r *rand.Rand, x []float32) { Magnitudes(x, x, 1); Steps(x, 7, r.Float32()) },
		"Select": func(r *rand.Rand, x []float32) {
			flags := make([]uint8, len(x))
			for i := range flags {
				flags[i] = uint8(r.Uint32())
			}
			Select(x, flags, 1<<r.IntN(8), r.Float32())
		},
		"Cubics": func(r *rand.Rand, x []float32) {
			width := 1 + r.IntN(8)
			dst := make([]float32, len(x)*width+CubicSlack)
			Cubics(dst, randomFloats(r, 9*CubicRows*width+CubicSlack), x, width)
			copy(x, dst[len(x)*(width-1):])
		},
	}
	for name, kernel := range floatKernels {
		t.Run(name, func(t *testing.T) {
			sameOnEveryTier(t, func(r *rand.Rand) []uint32 {
				x := randomFloats(r, randomLength(r))
				kernel(r, x)
				return floatBits(x)
			})
		})
	}
	wordKernels := map[string]func(r *rand.Rand, dst []uint64){
		"Positives":       func(r *rand.Rand, dst []uint64) { Positives(dst, randomFloats(r, 64*len(dst))) },
		"MagnitudesBelow": func(r *rand.Rand, dst []uint64) { MagnitudesBelow(dst, randomFloats(r, 64*len(dst)), 3) },
		"MagnitudesFrom":  func(r *rand.Rand, dst []uint64) { MagnitudesFrom(dst, randomFloats(r, 64*len(dst)), 3) },
		"UniformsBelow": func(r *rand.Rand, dst []uint64) {
			second := make([]uint64, len(dst))
			UniformsBelow(dst, second, randomWords(r, 32*len(dst)), r.Uint32()>>1, r.Uint32()>>1)
			for i, word := range second {
				dst[i] += 3 * word
			}
		},
		"Random": func(r *rand.Rand, dst []uint64) {
			var state RandomState
			for i := range state {
				copy(state[i][:], randomWords(r, Lanes))
			}
			Random(dst, &state)
			Random(dst, &state)
		},
	}
	for name, kernel := range wordKernels {
		t.Run(name, func(t *testing.T) {
			sameOnEveryTier(t, func(r *rand.Rand) []uint64 {
				dst := make([]uint64, Lanes*(1+r.IntN(4)))
				kernel(r, dst)
				return dst
			})
		})
	}
	t.Run("IndicesBelow", func(t *testing.T) {
		sameOnEveryTier(t, func(r *rand.Rand) []uint16 {
			x := make([]uint8, randomLength(r))
			for i := range x {
				x[i] = uint8(r.IntN(4))
			}
			dst := make([]uint16, len(x))
			listed, atMost := IndicesBelow(dst, x, uint8(r.IntN(5)))
			return append(dst[:listed], uint16(atMost))
		})
	})
	t.Run("TransposeTile", func(t *testing.T) {
		sameOnEveryTier(t, func(r *rand.Rand) []uint64 {
			tile := randomWords(r, 64)
			TransposeTile((*[64]uint64)(tile))
			return tile
		})
	})
	t.Run("Spread", func(t *testing.T) {
		sameOnEveryTier(t, func(r *rand.Rand) []uint8 {
			dst := make([]uint8, randomLength(r))
			Spread(dst, randomWords(r, len(dst)/64), randomWords(r, len(dst)/64), 4, 128)
			return dst
		})
	})
	t.Run("ListRows and KeepClear", func(t *testing.T) {
		sameOnEveryTier(t, func(r *rand.Rand) (seen []uint16) {
			rows, flags := 1+r.IntN(100), make([]uint8, 256)
			matrix := func(columns int) Matrix { return Matrix{randomWords(r, rows*columns/64+2), columns} }
			left := []int{0, 64, 128, r.IntN(200)}[r.IntN(4)]
			lists, kept := NewLists(rows, 256), NewLists(rows, 256)
			ListRows(&lists, matrix(left), matrix([]int{256 - left, 1 + r.IntN(256-left)}[r.IntN(2)]))
			Spread(flags, randomWords(r, 4), randomWords(r, 4), 4, 8)
			KeepClear(&kept, &lists, slices.Compact([]uint16{0, uint16(rows / 2), uint16(rows - 1)}), flags, 8)
			for row := range rows {
				seen = append(append(append(seen, lists.List(row)...), kept.List(row)...), lists.Counts[row])
			}
			return seen
		})
	})
	t.Run("Weakest", func(t *testing.T) {
		sameOnEveryTier(t, func(r *rand.Rand) []int {
			n := randomLength(r)
			x := randomFloats(r, n)
			return []int{Weakest(x, randomFloats(r, n)), Weakest(x, make([]float32, n))}
		})
	})
}

func TestBoxMullerMatchesItsFormula(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for range 200_000 {
		a, b := r.Uint32()>>r.IntN(33), r.Uint32()
		u := (float64(a>>1) + float64(b&1023|1)/1024) / (1 << 31)
		v := float64(int32(b<<1)>>10|1) * math.Pi / 4 / (1 << 21)
		radius := math.Sqrt(-2 * math.Log(u))
		first, second := boxMuller(a, b)
		// Rounding u to float32 moves the radius by up to 6e-8/radius.
		tolerance := 4e-6 + 1e-7/radius
		if math.Abs(float64(abs(first))-radius*math.Cos(v-math.Pi/4)) > tolerance ||
			math.Abs(float64(abs(second))-radius*math.Cos(v+math.Pi/4)) > tolerance || abs(first) > MaxGaussian {
			t.Fatalf("boxMuller(%#x, %#x) = %g, %g at radius %g", a, b, first, second, radius)
		}
	}
}

// Only a small u reaches the tail, so drawing u below 2^-shift, at a known weight, tests 7 sigma with few samples.
func TestGaussianTails(t *testing.T) {
	const pairs = 1 << 20
	r := rand.New(rand.NewPCG(2, 0))
	for _, sigma := range []float64{1, 2, 3, 4, 5, 6, 6.5} {
		shift := min(int(sigma*sigma/2/math.Ln2), 31)
		uniform, z := make([]uint64, pairs), make([]float32, 2*pairs)
		for i := range uniform {
			uniform[i] = r.Uint64()
			if i%16 < 8 {
				uniform[i] &= math.MaxUint32 >> shift * (1<<32 + 1)
			}
		}
		Gaussian(z, uniform)
		var above, below float64
		for _, v := range z {
			if float64(v) > sigma {
				above++
			} else if float64(v) < -sigma {
				below++
			}
		}
		want := math.Ldexp(distuv.UnitNormal.CDF(-sigma), shift) * 2 * pairs
		for _, got := range []float64{above, below} {
			if math.Abs(got-want) > 4*math.Sqrt(want) {
				t.Errorf("%g values beyond %g sigma, want %.0f", got, sigma, want)
			}
		}
	}
}
