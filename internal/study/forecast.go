package study

import (
	"math"

	"scc-sim/internal/sim"
	"scc-sim/internal/study/sweep"
)

// Forecast estimates how long a sweep will still take, from the pace of the points so far.
type Forecast struct {
	curves       []sweep.Curve // the running curve first
	done         []sim.Result  // of the running curve
	pastSeconds  float64       // of the finished curves
	pastPoints   int           // of the finished curves, with the points that were left out
	futurePoints int           // of the curves after the running one
}

// NewForecast returns the forecast for curves that run in turn.
func NewForecast(curves []sweep.Curve) *Forecast {
	return &Forecast{curves: curves, futurePoints: sweep.Plan{Curves: curves[1:]}.Points()}
}

// PointDone notes the next result of the running curve.
func (f *Forecast) PointDone(r sim.Result) { f.done = append(f.done, r) }

// CurveDone moves on to the next curve.
func (f *Forecast) CurveDone() {
	f.pastSeconds += f.doneSeconds()
	f.pastPoints += len(f.curves[0].Points)
	f.done = nil
	f.curves = f.curves[1:]
	if len(f.curves) > 0 {
		f.futurePoints -= len(f.curves[0].Points)
	}
}

func (f *Forecast) doneSeconds() (seconds float64) {
	for _, r := range f.done {
		seconds += r.Seconds
	}
	return seconds
}

// SecondsLeft takes the running point, and the share of its work that is done, which must be above 0.
// Later curves are taken to cost as much for each point as the curves up to this one.
func (f *Forecast) SecondsLeft(running sim.Result, share float64) float64 {
	thisPoint := running.Seconds / share
	laterPoints := f.restOfCurve(running, thisPoint)
	secondsToCurveEnd := f.pastSeconds + f.doneSeconds() + thisPoint + laterPoints
	perPoint := secondsToCurveEnd / float64(f.pastPoints+len(f.curves[0].Points))
	return thisPoint - running.Seconds + laterPoints + perPoint*float64(f.futurePoints)
}

// restOfCurve is the time for the points after the running one, which takes that many seconds in all.
// Under a fixed budget each costs the same. Otherwise the cost rises as the BER falls, up to the budget's limits.
func (f *Forecast) restOfCurve(running sim.Result, seconds float64) (sum float64) {
	curve := f.curves[0]
	later := curve.Points[min(len(f.done)+1, len(curve.Points)):]
	if curve.Base.Estimated() {
		return seconds * float64(len(later)) // ladders grow longer only slowly
	}
	longest := running.Seconds * float64(curve.Budget.MaxBits) / float64(running.Bits())
	if curve.Budget.MaxTime > 0 {
		longest = min(longest, curve.Budget.MaxTime.Seconds())
	}
	// A count of n bursts has a 95 % interval of about ±2/sqrt(n), so a point needs this many for its precision.
	bursts := 4 / (curve.Budget.Precision * curve.Budget.Precision)
	needed := running.Seconds * bursts / running.Events()
	fixedBudget := curve.Budget.Blocks > 0
	fall := 1.0 // of the BER, from the running point to the one before this
	for _, point := range later {
		// A curve ends after a point that is below the target, or too short to meet one burst.
		belowTarget := running.BER()/fall < curve.TargetBER
		errorFree := !fixedBudget && needed*fall > longest*bursts
		if belowTarget || errorFree {
			break
		}
		fall = math.Pow(10, f.decadesPerDB(running)*(point.Channel.SNR-running.Channel.SNR))
		if fixedBudget {
			sum += seconds
		} else {
			sum += min(max(needed*fall, seconds), longest)
		}
	}
	return sum
}

// decadesPerDB is how fast the BER falls. A curve that has been flat so far is expected to reach its waterfall.
func (f *Forecast) decadesPerDB(running sim.Result) float64 {
	const gentlestWaterfall = 5
	if len(f.done) == 0 || running.BitErrors == 0 {
		return gentlestWaterfall
	}
	last := f.done[len(f.done)-1]
	decades := math.Log10(last.BER() / running.BER())
	return max(decades/(running.Channel.SNR-last.Channel.SNR), gentlestWaterfall)
}
