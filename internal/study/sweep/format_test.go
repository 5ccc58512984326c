package sweep

import (
	"strings"
	"testing"

	"scc-sim/internal/decoder"
)

func TestFormatConfigReadsBack(t *testing.T) {
	for _, flags := range []Layer{
		{Flag("decoder", strings.Join(decoder.Names()[:len(decoder.Kinds)], ",")), Flag("snr", "6.15"), Flag("primitive", "0x171"), Flag("window", "5")},
		// A switch is kept either way, whatever the decoder's default.
		{Flag("decoder", "standard,priced-deep"), Flag("snr", "6"), Flag("stall-removal", "true")},
		{Flag("decoder", "standard,priced-deep"), Flag("snr", "6"), Flag("stall-removal", "false")},
	} {
		plan, err := Build(flags, Config{}, All)
		if err != nil {
			t.Fatal(err)
		}
		for _, curve := range plan.Curves {
			config, err := ParseConfig(FormatConfig(curve.Points[0]), "tuned")
			if again, buildErr := Build(nil, config, All); err != nil || buildErr != nil || again.Curves[0].Points[0].ID() != curve.Points[0].ID() {
				t.Errorf("%s: %v, %v", curve.Points[0].ID(), err, buildErr)
			}
		}
	}
}
