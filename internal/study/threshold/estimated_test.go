package threshold

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/sim/rare/floor"
	"scc-sim/internal/sim/rare/ladder"
)

// model is a curve with a waterfall that steepens from 7 dB on, and a floor that falls a decade in 0.2 dB.
type model struct{ steepness, floorAt7 float64 }

func (m model) parts(snr float64) (waterfall, floor float64) {
	x := (snr - 7) * m.steepness
	return 1e-5 * math.Exp(-x-x*x/60), m.floorAt7 * math.Pow(10, -5*(snr-7))
}

func (m model) ber(snr float64) float64 {
	waterfall, floor := m.parts(snr)
	return waterfall + floor
}

// sample is a walker whose two parts are log-normal about the curve's.
func (m model) sample(snr float64, random *rand.Rand) rare.Sample {
	scatter := func(sigma float64) float64 { return math.Exp(sigma*random.NormFloat64() - sigma*sigma/2) }
	bursts, stalls := m.parts(snr)
	s := rare.Sample{Routes: 1, Floor: floor.Sample{Whole: stalls * scatter(0.5), Bits: 9, Pattern: "3 x 3"}}
	s.Readings[ladder.AllErrors].BER[ladder.Burst] = bursts * scatter(1)
	return s
}

// search runs the steps of a search on the model. It also returns how many walkers they took.
func (m model) search(t *testing.T, goal Goal, random *rand.Rand) (c Crossing, walkers int) {
	curve, limit := standardCurve(t), rare.CountingLimit{SNR: 7, Slope: m.steepness}
	curve.Sampling, curve.Effort = sim.Rare, 1
	var points []sim.Result
	for range 60 {
		c = Crossing{Status: NotReached}
		e := newEstimated(points, goal)
		e.read(&c)
		next, verdict := e.next(c, curve, goal, limit)
		if verdict != "" {
			return c, walkers
		}
		point := curve.AtSNR(next.snr)
		bySNR := func(r sim.Result, snr float64) int { return cmp.Compare(r.Channel.SNR, snr) }
		at, known := slices.BinarySearchFunc(points, point.Channel.SNR, bySNR)
		if !known {
			points = slices.Insert(points, at, sim.Result{Point: point})
		}
		for ; points[at].Units() < next.walkers; walkers++ {
			samples, _ := points[at].Samples.(rare.Samples)
			points[at].Samples = samples.With(m.sample(next.snr, random))
		}
	}
	t.Fatalf("%+v: the search does not end", m)
	return c, walkers
}

func TestSearchesCoverTheCrossingOfKnownCurves(t *testing.T) {
	const searches = 60
	goal, random := Goal{BER: 1e-15, ToleranceDB: DefaultToleranceDB}, rand.New(rand.NewPCG(1, 1))
	for _, m := range []model{{80, 1e-20}, {400, 1e-20}, {5000, 1e-20}, {80, 2e-15}, {80, 3e-14}, {80, 1e-9}} {
		var covered, allWalkers int
		for range searches {
			c, walkers := m.search(t, goal, random)
			if c.Status == NotReached || !c.Sound() || !(c.Low <= c.SNR && c.SNR <= c.High) {
				t.Fatalf("%+v: the search ends with %+v and %+v", m, c, c.Estimate)
			}
			bursts, stalls := m.parts(c.SNR)
			oneDominates := max(bursts, stalls) > 30*min(bursts, stalls)
			if oneDominates && c.Estimate.FloorSets() != (stalls > bursts) {
				t.Errorf("%+v: the parts are %g and %g, but the crossing has %+v", m, bursts, stalls, c.Estimate)
			}
			if m.ber(c.Low) >= goal.BER && m.ber(c.High) <= goal.BER {
				covered++
			}
			allWalkers += walkers
		}
		if covered < searches*9/10 || allWalkers > 36*searches {
			t.Errorf("%+v: %d of %d intervals hold the crossing, with %d walkers each",
				m, covered, searches, allWalkers/searches)
		}
	}
}

// The guesses are those of a law that knows no floor, and is off by two units of ln BER and by a fifth in its slope.
func TestAGuessSavesWalkersAndStillCovers(t *testing.T) {
	const searches = 60
	const crossing, slope = 17.77, 1.59 // of a model's waterfall at 1e-15, in terms of its steepness
	random := rand.New(rand.NewPCG(1, 1))
	for _, m := range []model{{150, 1e-20}, {600, 1e-20}, {150, 2e-15}, {150, 1e-9}} {
		var covered, saved int
		for range searches {
			goal := Goal{BER: 1e-15, ToleranceDB: DefaultToleranceDB}
			_, unguided := m.search(t, goal, random)
			goal.Guess = &Guess{
				SNR:   rounded(7+(crossing+2*random.NormFloat64())/m.steepness, finestGrid),
				Slope: slope * m.steepness * math.Exp(0.2*random.NormFloat64()),
			}
			c, walkers := m.search(t, goal, random)
			if c.Sound() && m.ber(c.Low) >= goal.BER && m.ber(c.High) <= goal.BER {
				covered++
			}
			saved += unguided - walkers
		}
		hasNoFloor := m.floorAt7 < 1e-16
		if covered < searches*9/10 || hasNoFloor && saved < 2*scouts*searches {
			t.Errorf("%+v: %d of %d intervals hold the crossing, and each saves %d walkers",
				m, covered, searches, saved/searches)
		}
	}
}

func TestATighterToleranceGetsMoreWalkers(t *testing.T) {
	c, _ := model{80, 1e-20}.search(t, Goal{BER: 1e-15, ToleranceDB: 0.004}, rand.New(rand.NewPCG(1, 1)))
	if c.HalfWidth() > 0.004 || !c.Sound() {
		t.Errorf("the search ends with %+v", c)
	}
}

// A file may hold points that are all far past the target, and too low to show a slope.
func TestASearchFromFarBelowNeverCounts(t *testing.T) {
	m, curve, random := model{80, 1e-20}, standardCurve(t), rand.New(rand.NewPCG(1, 1))
	curve.Sampling = sim.Rare
	var points []sim.Result
	for _, snr := range []float64{9, 12} {
		samples := rare.Samples{m.sample(snr, random), m.sample(snr, random)}
		points = append(points, sim.Result{Point: curve.AtSNR(snr), Samples: samples})
	}
	limit := rare.CountingLimit{SNR: 7, Slope: m.steepness}
	goal := Goal{BER: 1e-15}
	next, verdict := newEstimated(points, goal).next(Crossing{}, curve, goal, limit)
	if verdict != "" || next.snr <= limit.SNR {
		t.Errorf("the next step is %+v, with the verdict %q", next, verdict)
	}
}
