package rare

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"scc-sim/internal/sim/rare/floor"
	"scc-sim/internal/sim/rare/ladder"
)

// logNormal has the mean 1.
func logNormal(random *rand.Rand, sigma float64) float64 {
	return math.Exp(sigma*random.NormFloat64() - sigma*sigma/2)
}

// scattered returns walkers with one route, whose true mean is 1e-15.
func scattered(random *rand.Rand, walkers int, sigma float64) Samples {
	samples := make(Samples, walkers)
	for i := range samples {
		samples[i].Routes = 1
		samples[i].Readings[ladder.AllErrors].BER[ladder.Burst] = 1e-15 * logNormal(random, sigma)
	}
	return samples
}

func holds(e Estimate, truth float64) bool { return e.Low <= truth && truth <= e.High }

// A point stops at the first walker that makes it sound, which favours lucky runs.
// Its interval must still cover the truth.
func TestWalkersThatStopWhenSoundCoverTheTruth(t *testing.T) {
	if testing.Short() {
		t.Skip("pools 3000 runs of walkers, again and again")
	}
	const trials, most = 600, 256
	random := rand.New(rand.NewPCG(1, 1))
	for _, sigma := range []float64{0.3, 1, 1.5, 2, 3} {
		var sound, wrong int
		for range trials {
			samples, n := scattered(random, most, sigma), LeastWalkers
			for n < most && samples[:n].Needed(SoundFactor) > n {
				n += 1 + n/16
			}
			if e := samples[:min(n, most)].Estimate(); e.Doubt == "" {
				sound++
				if !holds(e, 1e-15) {
					wrong++
				}
			}
		}
		if wrong*10 > sound || sigma <= 2 && sound < trials*9/10 {
			t.Errorf("with sigma %g, %d of %d estimates become sound, and %d of those miss the truth",
				sigma, sound, trials, wrong)
		}
	}
}

// Few walkers that spread widely have a mean far below the truth, and must hardly ever pass.
func TestFewWildWalkersAreNotSound(t *testing.T) {
	const trials = 1000
	random := rand.New(rand.NewPCG(1, 2))
	for _, sigma := range []float64{2, 3} {
		tooLow := 0
		for range trials {
			if e := scattered(random, LeastWalkers, sigma).Estimate(); e.Doubt == "" && e.High < 1e-15 {
				tooLow++
			}
		}
		if tooLow > trials/100 {
			t.Errorf("with sigma %g, %d of %d estimates are sound and wholly below the truth", sigma, tooLow, trials)
		}
	}
}

// kinds has a BER for bursts, strays and stalls, in units of 1e-15.
type kinds = [ladder.Kinds]float64

func TestRoutesCheckEachOther(t *testing.T) {
	stalls := floor.Sample{Whole: 1e-14, Pattern: "2 x 2", Bits: 4}
	strays := floor.Sample{Whole: 1e-14, Pattern: "1 x 1", Bits: 1}
	for name, test := range map[string]struct {
		all, strong          kinds
		planted              floor.Sample
		ber                  float64
		kind, route, pattern string
	}{
		"routes that agree":      {all: kinds{10}, strong: kinds{12}, ber: 11, kind: "burst", route: "all+strong"},
		"a flare":                {all: kinds{0, 1}, strong: kinds{0, 80}, ber: 80, kind: "strays", route: "strong"},
		"each sees its own kind": {all: kinds{30}, strong: kinds{0, 20}, ber: 50, kind: "burst", route: "all"},
		"stalls that all three see": {
			all: kinds{2: 10}, strong: kinds{2: 10}, planted: stalls,
			ber: 10, kind: "stall", route: "all+strong+planting", pattern: "2 x 2",
		},
		"stalls that ladders miss": {
			all: kinds{1}, strong: kinds{1}, planted: stalls,
			ber: 11, kind: "stall", route: "planting", pattern: "2 x 2",
		},
		"stalls that planting lacks": {
			strong: kinds{2: 500}, planted: stalls,
			ber: 500, kind: "stall", route: "strong", pattern: Unlisted,
		},
		"strays that all three see": {
			all: kinds{1: 10}, strong: kinds{1: 10}, planted: strays,
			ber: 10, kind: "strays", route: "all+strong+planting", pattern: "1 x 1",
		},
	} {
		samples := make(Samples, LeastWalkers)
		for i := range samples {
			scatter := []float64{0.8, 1.2}[i%2]
			samples[i] = Sample{Routes: 2, Floor: test.planted}
			samples[i].Floor.Whole *= scatter
			for kind := range ladder.Kinds {
				samples[i].Readings[ladder.AllErrors].BER[kind] = 1e-15 * scatter * test.all[kind]
				samples[i].Readings[ladder.StrongErrors].BER[kind] = 1e-15 * scatter * test.strong[kind]
			}
		}
		e := samples.Estimate()
		if math.Abs(e.BER/1e-15/test.ber-1) > 1e-9 || math.Abs((e.Waterfall+e.Floor)/e.BER-1) > 1e-9 || e.Doubt != "" {
			t.Errorf("%s: the estimate is %+v; want a sound %ge-15", name, e, test.ber)
		}
		isFlare := name == "a flare"
		if e.Kind != test.kind || e.Route != test.route || e.Pattern != test.pattern || e.IsFlare() != isFlare {
			t.Errorf("%s: the estimate is %+v; want %s, %s and %q", name, e, test.kind, test.route, test.pattern)
		}
	}
}

// One route meets a kind in every walker, and the other in only one.
func TestARareHighReadingIsHeededOnlyBeyondTheInterval(t *testing.T) {
	for rareMean, want := range map[float64]string{1.1e-15: "strong", 1e-14: "all+strong"} {
		samples := make(Samples, LeastWalkers)
		for i := range samples {
			samples[i].Routes = 2
			samples[i].Readings[ladder.StrongErrors].BER[ladder.Strays] = []float64{0.7e-15, 1.3e-15}[i%2]
		}
		samples[0].Readings[ladder.AllErrors].BER[ladder.Strays] = LeastWalkers * rareMean
		if e := samples.Estimate(); e.Route != want || (e.Doubt == "") != (want == "strong") {
			t.Errorf("with a mean of %g, the estimate is %+v", rareMean, e)
		}
	}
}

// One walker lifts the ladders' mean above a floor that planting knows well.
// Planting stays the answer, and its interval holds that mean.
func TestOneHighWalkerDoesNotOverrulePlanting(t *testing.T) {
	samples := make(Samples, LeastWalkers)
	for i, stalls := range []float64{0.1, 0.2, 0.3, 0.5, 0.6, 0.9, 1.4, 12} {
		whole := []float64{0.9e-9, 1.1e-9}[i%2]
		samples[i] = Sample{Routes: 1, Floor: floor.Sample{Whole: whole, Pattern: "2 x 2", Bits: 4}}
		samples[i].Readings[ladder.AllErrors].BER[ladder.Stall] = stalls * 1e-9
	}
	if e := samples.Estimate(); e.Doubt != "" || math.Abs(e.BER/1e-9-1) > 0.05 || !holds(e, 2e-9) {
		t.Errorf("the estimate is %+v", e)
	}
}

// On a small code, these samples made a floor of 5.5e-5, where the count is 1.4e-5.
func TestAnExtrapolatedFloorLeavesRoomBelow(t *testing.T) {
	planted := floor.Sample{Whole: 6.8e-7, LessOne: 4.1e-6, PerSurvivor: 4e-8, Pattern: "3 x 3", Bits: 9}
	sample := Sample{Routes: 1, Floor: planted}
	if e := slices.Repeat(Samples{sample}, LeastWalkers).Estimate(); e.BER < 4e-5 || !holds(e, 1.4e-5) {
		t.Errorf("the estimate is %+v", e)
	}
}

// How far stuck walkers read low grows with the rungs and with less effort, so no fixed factor bounds it.
func TestStuckWalkersLeaveRoomUpToTheLastTrustedRung(t *testing.T) {
	sample := Sample{Routes: 1}
	sample.Readings[ladder.AllErrors] = ladder.Reading{BER: [ladder.Kinds]float64{ladder.Burst: 3e-18}, StuckAt: 1e-10}
	e := slices.Repeat(Samples{sample}, LeastWalkers).Estimate()
	if !holds(e, 1e-10) || holds(e, 2e-10) || e.Doubt != SlowMixing {
		t.Errorf("the estimate is %+v", e)
	}
}

// A floor that is known hides what stuck walkers may have missed far below it.
func TestStuckWalkersUnderAFloorOnlyWidenTheInterval(t *testing.T) {
	sample := Sample{Routes: 1, Floor: floor.Sample{Whole: 1e-9, Pattern: "3 x 3", Bits: 9}}
	sample.Readings[ladder.AllErrors].BER[ladder.Burst] = 3e-18
	free := slices.Repeat(Samples{sample}, LeastWalkers).Estimate()
	sample.Readings[ladder.AllErrors].StuckAt = 2e-10
	stuck := slices.Repeat(Samples{sample}, LeastWalkers).Estimate()
	if stuck.Doubt != "" || stuck.BER != free.BER || math.Abs(stuck.High-free.High-2e-10) > 1e-15 {
		t.Errorf("the estimate is %+v, and %+v if the walkers are not stuck", stuck, free)
	}
}

func TestDoubts(t *testing.T) {
	highFloor := floor.Sample{Whole: 1e-9, Pattern: "3 x 3", Bits: 9}
	for _, test := range []struct {
		name   string
		change func(i int, r *ladder.Reading, f *floor.Sample)
		want   Doubt
	}{
		{"nothing wrong", func(int, *ladder.Reading, *floor.Sample) {}, ""},
		{"one walker far above the others", func(i int, r *ladder.Reading, _ *floor.Sample) {
			r.BER[ladder.Burst] *= 1 + 100*float64(i/7)
		}, WalkersDisagree},
		{"populations that died", func(_ int, r *ladder.Reading, _ *floor.Sample) {
			*r = ladder.Reading{}
		}, PoorOverlap},
		{"bursts without end", func(i int, r *ladder.Reading, _ *floor.Sample) {
			r.Endless = float64(i % 2)
		}, EndlessBursts},
		{"a few stuck populations", func(i int, r *ladder.Reading, _ *floor.Sample) {
			r.StuckAt = 1e-3 * float64(i/6)
		}, ""},
		{"mostly stuck populations", func(i int, r *ladder.Reading, _ *floor.Sample) {
			r.StuckAt = 1e-3 * float64(min(i/2, 1))
		}, SlowMixing},
		{"ladders that ended far above the floor", func(_ int, r *ladder.Reading, f *floor.Sample) {
			*r, *f = ladder.Reading{Rest: 1e-24}, floor.Sample{Whole: 1e-80, Pattern: "3 x 3", Bits: 9}
		}, BelowReach},
		{"ladders that ended under the floor", func(_ int, r *ladder.Reading, f *floor.Sample) {
			*r, *f = ladder.Reading{Rest: 1e-11}, highFloor
		}, ""},
		{"a floor of miscorrections", func(_ int, _ *ladder.Reading, f *floor.Sample) {
			*f = highFloor
			f.LessOne = 2e-8
		}, Miscorrections},
	} {
		samples := scattered(rand.New(rand.NewPCG(1, 1)), LeastWalkers, 0.3)
		for i := range samples {
			test.change(i, &samples[i].Readings[ladder.AllErrors], &samples[i].Floor)
		}
		if got := samples.Estimate().Doubt; got != test.want {
			t.Errorf("%s: the doubt is %q; want %q", test.name, got, test.want)
		}
		if more := samples.Needed(SoundFactor) > len(samples); more != test.want.Curable() {
			t.Errorf("%s: asking for more walkers is %t", test.name, more)
		}
		if got := samples[1:].Estimate().Doubt; got != FewWalkers {
			t.Errorf("%s: the doubt about seven walkers is %q", test.name, got)
		}
	}
}

func FuzzSamples(f *testing.F) {
	f.Add("r1/3.9e-09/0/0/1.234e-15/0/0/0/0/0/4/2_x_2~all_HRBs r2/0/0/0/1e-05/0/1e-09/1/0/1/0/2e-14/0/0/1e-24/0/0/")
	f.Add("i0.004321/r1/0/0/0/1.234e-15/0/0/0/0/0/0/")
	f.Fuzz(func(t *testing.T, text string) {
		samples, err := ParseSamples(text)
		if err != nil || len(samples) == 0 {
			return
		}
		if again, err := ParseSamples(samples.String()); err != nil || !slices.Equal(again, samples) {
			t.Fatalf("%q came back as %q, with error %v", samples, again, err)
		}
		e := samples.Estimate()
		inOrder := e.Low >= 0 && e.Low <= e.BER && min(e.BER, 1) <= e.High
		if !inOrder || samples.Needed(2) < 1 {
			t.Fatalf("%q gives %+v", text, e)
		}
	})
}
