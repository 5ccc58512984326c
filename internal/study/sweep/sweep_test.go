package sweep

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"scc-sim/configs"
	"scc-sim/internal/files/tablein"
)

func TestParseList(t *testing.T) {
	for text, want := range map[string][]float64{
		"6.1": {6.1}, "0.1:0.1:0.3, -1": {0.1, 0.2, 0.3, -1}, "1:2:4": {1, 3}, "1e-3:1e-3:3e-3": {0.001, 0.002, 0.003}, "5:1:5": {5},
	} {
		if got, err := ParseList(text); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
}

func TestParseDuration(t *testing.T) {
	for text, want := range map[string]time.Duration{"90": 90 * time.Second, "1h30m": 90 * time.Minute, "0.5d": 12 * time.Hour, "0": 0, "-1s": 0, "nan": 0} {
		if got, err := parseDuration(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
}

func TestEveryPresetBuilds(t *testing.T) {
	for _, name := range configs.Names() {
		preset, err := LoadPreset(name)
		if err != nil {
			t.Fatal(err)
		}
		if plan, err := Build(nil, preset, All); err != nil || plan.Points() == 0 || preset.Description == "" {
			t.Errorf("%s: %d points, description %q, error %v", name, plan.Points(), preset.Description, err)
		}
	}
}

const sampleConfig = "# Two curves\nblocks = 1_000\n\n[[curve]]\ndecoder = 'sabm-sr'\nweights = [8, 9.5]\nsnr = [6, \"6.5:0.1:6.7\"]\n[[curve]]\ncode = [[62, 49, 2], \"64,57,1\"]\n"

func TestAConfigFromNotepadReadsTheSame(t *testing.T) {
	want, err := ParseConfig(sampleConfig, "c")
	if err != nil || len(want.Curves) != 2 {
		t.Fatal(want, err)
	}
	windows, wide := strings.ReplaceAll(sampleConfig, "\n", "\r\n"), []byte{0xFF, 0xFE}
	for _, unit := range utf16.Encode([]rune(windows)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for _, saved := range []string{"\uFEFF" + windows, string(wide), strings.Replace(sampleConfig, "weights", "Weights", 1)} {
		text, _ := tablein.ReadText(strings.NewReader(saved), "c", 1)
		if got, err := ParseConfig(text, "c"); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %+v, %v", saved, got, err)
		}
	}
}

func FuzzParseList(f *testing.F) {
	for _, seed := range []string{"6.0:0.05:6.6", "1,2,3e-4", "0:1e-999:1e999", "::", "nan"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		values, err := ParseList(text)
		if err == nil && (len(values) < 1 || len(values) > MaxPoints || slices.ContainsFunc(values, func(x float64) bool { return math.IsNaN(x - x) })) {
			t.Errorf("%q gives %v", text, values)
		}
	})
}

func FuzzConfig(f *testing.F) {
	preset, _ := configs.Text("fig6")
	for _, seed := range []string{sampleConfig, preset, "a.b = {c = [[[1]]]}\n[x]", "snr = \"\"\"6"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		config, err := ParseConfig(text, "c")
		if err != nil {
			return
		}
		plan, err := Build(nil, config, All&^OfTrace)
		if err == nil && (len(plan.Curves) == 0 || plan.Points() > MaxPoints) {
			t.Errorf("%d curves with %d points", len(plan.Curves), plan.Points())
		}
		for _, curve := range plan.Curves {
			if err == nil && curve.Base.Decoder.Check() != nil {
				t.Errorf("accepted %v", curve.Base.Decoder)
			}
		}
	})
}
