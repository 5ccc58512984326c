package cli

import (
	"math"
	"testing"
)

func FuzzLatency(f *testing.F) {
	for text, want := range map[string]float64{
		"2us": 2e-6, "2 \u00B5s": 2e-6, "2\u03BCs": 2e-6, "0.5ms": 5e-4, "500ns": 5e-7, "1e-6s": 1e-6,
		"2": 0, "2m": 0, "0us": 0, "-1us": 0, "1e999s": 0,
	} {
		if got, _ := parseLatency(text); math.Abs(got-want) > 1e-12*want {
			f.Errorf("%q is %g s, want %g", text, got, want)
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		seconds, err := parseLatency(text)
		if isSane := seconds > 0 && seconds <= 1e3; isSane != (err == nil) {
			t.Errorf("%q gives %g, %v", text, seconds, err)
		}
	})
}
