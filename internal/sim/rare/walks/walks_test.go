package walks

import (
	"slices"
	"testing"
)

func FuzzWalks(f *testing.F) {
	f.Add("w/1.234e-15/0/0/0.11/3.9e-09/0/4/2_x_2~all_HRBs e/1e-05/0/0/0.2/0/0/0/ " +
		"w/0/0/1e-15/0.1/1e-12/0/9/3_x_3/2e-12")
	f.Fuzz(func(t *testing.T, text string) {
		samples, err := Parse(text)
		if err != nil || len(samples) == 0 {
			return
		}
		if again, err := Parse(samples.String()); err != nil || !slices.Equal(again, samples) {
			t.Fatalf("%q came back as %q, with error %v", samples, again, err)
		}
		if e := samples.Estimate(); !(e.Low >= 0 && e.Low <= e.BER && min(e.BER, 1) <= e.High) {
			t.Fatalf("%q gives %+v", text, e)
		}
	})
}
