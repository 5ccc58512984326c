package rare

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"scc-sim/internal/sim/rare/floor"
	"scc-sim/internal/sim/rare/waterfall"
)

// scattered returns log-normal walks whose true mean is 1e-15.
func scattered(random *rand.Rand, walkers int, sigma float64) Samples {
	samples := make(Samples, walkers)
	for i := range samples {
		samples[i].Walk = waterfall.Reading{BER: waterfall.Parts{Bursts: 1e-15 * math.Exp(sigma*random.NormFloat64()-sigma*sigma/2)}, Overlap: 0.1}
	}
	return samples
}

// However badly the walkers mix, an estimate that is called sound, or only wide, must seldom lie below the truth.
func TestSoundEstimatesDoNotFlatter(t *testing.T) {
	if testing.Short() {
		t.Skip("pools 24,000 sets of walkers")
	}
	const trials = 1000
	random := rand.New(rand.NewPCG(1, 1))
	for _, walkers := range []int{8, 16, 32} {
		for _, sigma := range []float64{0.3, 1, 1.5, 2, 3, 4, 5} {
			var sound, wrong int
			for range trials {
				if e := scattered(random, walkers, sigma).Estimate(); e.Doubt == "" || e.OnlyWide {
					if sound++; e.High < 1e-15 || e.Low > 1e-15 {
						wrong++
					}
				}
			}
			if wrong > trials*7/100 || sigma <= 1 && sound < trials*9/10 {
				t.Errorf("%d walkers with sigma %g: of %d estimates, %d are sound, and %d of those miss the truth", walkers, sigma, trials, sound, wrong)
			}
		}
	}
}

func TestDoubts(t *testing.T) {
	highFloor := floor.Sample{Whole: 1e-9, Pattern: "3 x 3", Bits: 9}
	for _, test := range []struct {
		name   string
		change func(i int, s *Sample)
		want   Doubt
	}{
		{"nothing wrong", func(int, *Sample) {}, ""},
		{"one walker far above the others", func(i int, s *Sample) { s.Walk.BER.Bursts *= 1 + 1e3*float64(i/7) }, WalkersDisagree},
		{"rungs that barely overlap", func(_ int, s *Sample) { s.Walk.Overlap = 0.03 }, PoorOverlap},
		{"the same under a floor", func(_ int, s *Sample) { s.Walk.Overlap, s.Floor = 0.03, highFloor }, ""},
		{"bursts without end", func(i int, s *Sample) { s.Walk.Endless = i%2 == 0 }, EndlessBursts},
		{"walks that ended far above the floor", func(_ int, s *Sample) {
			*s = Sample{Rest: 5e-25, Floor: floor.Sample{Whole: 1e-80, Pattern: "3 x 3", Bits: 9}}
		}, BelowReach},
		{"walks that ended under the floor", func(_ int, s *Sample) { *s = Sample{Rest: 5e-13, Floor: highFloor} }, ""},
		{"a floor of miscorrections", func(_ int, s *Sample) { s.Floor = highFloor; s.Floor.LessOne = 2e-8 }, Miscorrections},
	} {
		samples := scattered(rand.New(rand.NewPCG(1, 1)), LeastWalkers, 0.3)
		for i := range samples {
			test.change(i, &samples[i])
		}
		if got := samples.Estimate().Doubt; got != test.want {
			t.Errorf("%s: the doubt is %q; want %q", test.name, got, test.want)
		}
		if got := samples[1:].Estimate().Doubt; got != FewWalkers {
			t.Errorf("%s: the doubt about seven walkers is %q", test.name, got)
		}
	}
}

func TestStallsCountOnce(t *testing.T) {
	sample := Sample{Floor: floor.Sample{Whole: 1e-9, Pattern: "2 x 2", Bits: 4}, Walk: waterfall.Reading{BER: waterfall.Parts{Stalls: 1e-9}, Overlap: 0.1}}
	if e := slices.Repeat(Samples{sample}, 8).Estimate(); math.Abs(e.BER/1e-9-1) > 1e-9 || e.Pattern != "2 x 2" {
		t.Errorf("where both methods agree on 1e-9, the estimate is %+v", e)
	}
	sample.Walk.BER.Stalls = 1e-7
	if e := slices.Repeat(Samples{sample}, 8).Estimate(); math.Abs(e.BER/1e-7-1) > 0.02 || e.Pattern != unlisted {
		t.Errorf("where the walk finds 1e-7, the estimate is %+v", e)
	}
}

func TestMiscorrectionsMultiplyTheFloor(t *testing.T) {
	// With z = 0.1 and 9 bits, the terms up to j = 4 are 1, 0.9, 0.36, 0.084 and 0.0126.
	if got := withMiscorrections(1e-10, 0.9e-10, 9, 1); math.Abs(got/2.3566e-10-1) > 1e-9 {
		t.Errorf("the floor is %g", got)
	}
	// With z = 10 and further ratios of 1, they are 1, 90, 360, 840 and 1260.
	if got := withMiscorrections(1e-10, 90e-10, 9, 1); math.Abs(got/2551e-10-1) > 1e-9 {
		t.Errorf("the floor with limited ratios is %g", got)
	}
}

func TestAFloorLeavesRoomForUnseenMiscorrections(t *testing.T) {
	// 3.7 survivors among all eight walkers would make z = 0.1, as above.
	sample := Sample{Floor: floor.Sample{Whole: 1e-10, Grain: 0.9e-10 * 8 / 3.7, Pattern: "3 x 3", Bits: 9}}
	if e := slices.Repeat(Samples{sample}, 8).Estimate(); math.Abs(e.BER/1e-10-1) > 1e-9 || math.Abs(e.High/2.3566e-10-1) > 1e-9 {
		t.Errorf("the estimate is %+v", e)
	}
}

func FuzzSamples(f *testing.F) {
	f.Add("w/1.234e-15/0/0/0.11/3.9e-09/0/4/2_x_2~all_HRBs e/1e-05/0/0/0.2/0/0/0/ w/0/0/1e-15/0.1/1e-12/0/9/3_x_3/2e-12")
	f.Fuzz(func(t *testing.T, text string) {
		samples, err := ParseSamples(text)
		if err != nil || len(samples) == 0 {
			return
		}
		if again, err := ParseSamples(samples.String()); err != nil || !slices.Equal(again, samples) {
			t.Fatalf("%q came back as %q, with error %v", samples, again, err)
		}
		if e := samples.Estimate(); !(e.Low >= 0 && e.Low <= e.BER && min(e.BER, 1) <= e.High) {
			t.Fatalf("%q gives %+v", text, e)
		}
	})
}
