package paper

import (
	"math"
	"slices"
	"testing"

	"scc-sim/internal/files/tableout"
)

func TestBestKIsATieUnlessTheIntervalsPart(t *testing.T) {
	poor := span{50, 70}
	for _, test := range []struct {
		name     string
		bers     []span
		measured string
		verdict  Verdict
	}{
		{"2 wins", []span{poor, poor, {6, 8}, {9, 12}, poor}, "2", Agrees},
		{"2 leads within the intervals", []span{poor, poor, {6, 9}, {8, 12}, poor}, "tie of 2 and 3", Tie},
		{"3 leads within the intervals", []span{poor, poor, {8, 12}, {6, 9}, poor}, "tie of 2 and 3", Tie},
		{"2 is third in a tie", []span{poor, {6, 10}, {9, 13}, {7, 11}, poor}, "tie of 1 and 2 and 3", Tie},
		{"3 wins", []span{poor, poor, {9, 12}, {6, 8}, poor}, "3", Disagrees},
		{"2 meets only the runner-up", []span{poor, poor, {10, 14}, {6, 9}, {8, 11}}, "tie of 3 and 4", Disagrees},
		{"2 is behind only 4", []span{poor, poor, {10, 14}, {1, 20}, {8, 9}}, "tie of 3 and 4", Disagrees},
		{"no errors", []span{poor, poor, {0, 3}, {0, 3}, poor}, "tie of 2 and 3", Tie},
		{"no bits", []span{poor, poor, {6, 8}, {math.NaN(), math.NaN()}, poor}, "", NotMeasured},
	} {
		got := new(workspace).judgeBestK(test.bers)
		if got.Verdict != test.verdict || got.Measured != tableout.Text(test.measured) {
			t.Errorf("%s: %v, %s; want %s, %s", test.name, got.Measured, got.Verdict, test.measured, test.verdict)
		}
	}
}

func TestGainsGetNoVerdictThatTheirIntervalsDoNotShow(t *testing.T) {
	const (
		lead     = "SABM's loss with 2 bits" // positive
		differs  = "SABM's loss with 1 bit"  // 0.12 in the paper, and 0.18 in the model
		numbered = "iSABM's loss with 1 bit" // 0.20
	)
	claims := gainClaims["fig10"]
	for _, test := range []struct {
		claim   string
		gain    span
		verdict Verdict
	}{
		{lead, span{0.017, 0.045}, Agrees},
		{lead, span{-0.005, 0.025}, Tie},
		{lead, span{-0.04, -0.01}, Disagrees},
		{lead, span{math.Inf(-1), math.Inf(1)}, NotMeasured},
		{differs, span{0.157, 0.184}, KnownDifference},
		{differs, span{0.11, 0.14}, Agrees},
		{differs, span{0.25, 0.28}, Disagrees},
		{numbered, span{0.24, 0.27}, Agrees},
		{numbered, span{0.26, 0.29}, Disagrees},
		{numbered, span{math.NaN(), math.NaN()}, NotMeasured},
	} {
		claim := claims[slices.IndexFunc(claims, func(c gainClaim) bool { return c.text == test.claim })]
		if got := claim.judge(test.gain); got != test.verdict {
			t.Errorf("%s, measured as %v: %s, want %s", test.claim, test.gain, got, test.verdict)
		}
	}
}
