package sweep

import "testing"

func TestFormatConfigKeepsASwitchEitherWay(t *testing.T) {
	for _, state := range []string{"true", "false"} {
		plan, err := Build(Layer{Flag("decoder", "standard,priced-deep"), Flag("snr", "6"), Flag("stall-removal", state)}, Config{}, All)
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
