package cli

import (
	"path/filepath"
	"testing"

	"scc-sim/internal/testenv"
)

func published(name string) string {
	return filepath.Join(testenv.Root(), "testdata", "published", name)
}

func TestProductCodesMeetHaeger(t *testing.T) {
	slow(t)
	dir, table := t.TempDir(), published("product-haeger.csv")
	run := "run --layout product --code 195,178,2 --iterations 4 --sampling direct --crossover 0.012820,0.013333,0.013846,0.014359 "
	sccSim(t, dir, run+"--decoder standard,genie --out r.csv").finish(t, 0)
	sccSim(t, dir, "compare r.csv "+table).finish(t, 0)

	// A known miss, which docs/layouts.md reports: our anchor lies up to 0.035 dB behind his.
	sccSim(t, dir, run+"--decoder anchor --out anchor.csv").finish(t, 0)
	sccSim(t, dir, "compare anchor.csv "+table+" --tolerance-db 0.035").finish(t, 0)
}

// The authors' program retries by other rules, so their soft-aided curves lie a known distance from ours.
func TestProductCodesMeetTheSABMAuthors(t *testing.T) {
	slow(t)
	const marks = " --plain-groups 5 --hrb-threshold 5"
	for options, toleranceDB := range map[string]string{
		"standard --snr 6.1:0.1:6.4":     "0.01",
		"sabm --snr 5.9:0.1:6.1" + marks: "0.06",
		"sabm-sr --snr 5.8:0.1:6 --weights 3.43,3.87,3.87,4.08,4.08,4.27,4.27,4.49,4.49" + marks: "0.12",
	} {
		dir := t.TempDir()
		sccSim(t, dir, "run --layout product --code 128,113,2 --sampling direct --blocks 2048 --out r.csv --decoder "+options).finish(t, 0)
		sccSim(t, dir, "compare r.csv "+published("product-tue.csv")+" --tolerance-db "+toleranceDB).finish(t, 0)
	}
}
