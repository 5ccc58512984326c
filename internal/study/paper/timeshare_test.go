package paper

import (
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"scc-sim/internal/study/threshold"
)

func TestTimeIsSharedAndWhatIsLeftGoesToTheUnfinished(t *testing.T) {
	for _, test := range []struct {
		limit        time.Duration
		needs, wants []time.Duration
		finished     bool
	}{
		{90, []time.Duration{100, 100, 100}, []time.Duration{30, 30, 30}, false},
		{90, []time.Duration{10, 100, 100}, []time.Duration{10, 40, 40}, false},
		{90, []time.Duration{100, 10, 10}, []time.Duration{70, 10, 10}, false},
		{90, []time.Duration{60, 10, 10}, []time.Duration{60, 10, 10}, true},
		{1, []time.Duration{100, 100, 100}, []time.Duration{1, 1, 1}, false},
	} {
		synctest.Test(t, func(t *testing.T) {
			got := make([]time.Duration, len(test.needs))
			var tasks []task
			for i, need := range test.needs {
				tasks = append(tasks, func(deadline time.Time) (bool, error) {
					spent := min(max(time.Until(deadline), 1), need-got[i])
					time.Sleep(spent)
					got[i] += spent
					return got[i] == need, nil
				})
			}
			finished, err := shareTime(time.Now().Add(test.limit), tasks)
			if err != nil || finished != test.finished || !slices.Equal(got, test.wants) {
				t.Errorf("%+v: got %v, %t, %v", test, got, finished, err)
			}
		})
	}
}

func TestAnUnfinishedSearchNeitherAgreesNorDisagrees(t *testing.T) {
	claim := gainClaims["fig5"][0] // 0.89 dB
	at := func(snr float64, finished bool) *search {
		return &search{threshold.Crossing{SNR: snr, Low: snr - 0.01, High: snr + 0.01}, finished}
	}
	for _, test := range []struct {
		better, worse *search
		want          string
	}{
		{at(19, true), at(19.89, true), "0.890 agrees"},
		{at(19, true), at(19.5, true), "0.500 DISAGREES"},
		{at(19, false), at(19.89, true), "0.890 NOT MEASURED"},
		{at(19, true), at(19.5, false), "0.500 NOT MEASURED"},
		{newSearch(), at(19.89, true), " NOT MEASURED"},
	} {
		finding := new(workspace).judgeGain(claim, test.better, test.worse)
		if got := fmt.Sprint(finding.Measured.Text, " ", finding.Verdict); got != test.want {
			t.Errorf("got %q, want %q", got, test.want)
		}
	}
}
