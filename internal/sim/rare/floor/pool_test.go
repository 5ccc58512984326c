package floor

import (
	"math"
	"slices"
	"testing"
)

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
	// 3.7 survivors among all eight samples would make z = 0.1, as above.
	sample := Sample{Whole: 1e-10, PerSurvivor: 0.9e-10 * 8 / 3.7, Pattern: "3 x 3", Bits: 9}
	e := Pool(slices.Repeat([]Sample{sample}, 8))
	if math.Abs(e.BER/1e-10-1) > 1e-9 || math.Abs(e.High/2.3566e-10-1) > 1e-9 {
		t.Errorf("the estimate is %+v", e)
	}
}

// These samples are like the product code's at 7.6 dB.
// A count there has about 6e-9 from stalls, which no number of them would show.
func TestAFloorLeavesRoomForItsExtrapolation(t *testing.T) {
	const measured, extrapolated = 0.86e-9, 2.54e-9
	var samples []Sample
	for i := range 64 {
		lessOne := 6.7e-10 * (1 + 0.3*float64(i%3-1))
		sample := Sample{Whole: 1.9e-10, LessOne: lessOne, PerSurvivor: 1e-11, Pattern: "3 x 3", Bits: 9}
		samples = append(samples, sample)
	}
	e := Pool(samples)
	wide := e.Widened()
	if e.High > 4e-9 || wide.High < measured+2*extrapolated || wide.Low > measured || wide.BER != e.BER {
		t.Errorf("the estimate %+v becomes %+v", e.Part, wide)
	}
}

// Eight samples with one survivor each agree exactly, but a Poisson count of 8 leaves room for a mean of 15.76.
func TestAFloorLeavesRoomForFewSurvivors(t *testing.T) {
	sample := Sample{Whole: 1e-9, LessOne: 1e-9, PerSurvivor: 1e-9, Pattern: "2 x 2", Bits: 4}
	if e := Pool(slices.Repeat([]Sample{sample}, 8)).Widened(); math.Abs(e.High/1e-9-(1+15.76/8)) > 0.001 {
		t.Errorf("the estimate is %+v", e)
	}
}
