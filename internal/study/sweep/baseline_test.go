package sweep

import (
	"slices"
	"strings"
	"testing"

	"scc-sim/internal/sim"
)

func TestABaselineGetsTheOptionsThatWereGivenAndThatItHas(t *testing.T) {
	const system = ", BCH(256,239,2), 2-PAM"
	for flags, want := range map[string][]string{
		"decoder=isabm baseline=none":                                     nil,
		"decoder=isabm baseline=standard iterations=3 stall-removal=true": {"standard, iterations 3"},
		"decoder=isabm baseline=sabm window=7 plain-groups=3":             {"sabm, L = 7"},
		"decoder=isabm baseline=sabm quant-bits=1,2":                      {"sabm, quant-bits 1", "sabm, quant-bits 2"},
		"decoder=isabm baseline=isabm plain-groups=1,3":                   {"isabm, K = 1", "isabm, K = 3"},
		"decoder=sabm baseline=isabm plain-groups=3":                      {"isabm, K = 3"},
		// The two have different defaults for --llr-scale.
		"decoder=chase baseline=isabm": {"isabm"},
	} {
		var layer Layer
		for flag := range strings.FieldsSeq(flags) {
			name, value, _ := strings.Cut(flag, "=")
			layer = append(layer, Flag(name, value))
		}
		plan, err := Build(layer, Config{}, All)
		var got []string
		for _, curve := range plan.Curves {
			if curve.Baseline != nil {
				got = append(got, strings.Replace(sim.Label(*curve.Baseline), system, "", 1))
			}
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: %q, %v; want %q", flags, got, err, want)
		}
	}
}
