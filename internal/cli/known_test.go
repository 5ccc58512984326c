package cli

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
)

func TestQuickReproductionNeedsTheRightLLRScale(t *testing.T) {
	slow(t)
	dir := t.TempDir()
	out := sccSim(t, dir, "reproduce fig4 fig9 complexity --quick --out-dir right --format csv").finish(t, 0)
	if strings.Count(out, ",agrees") != 8 || strings.Count(out, ",known difference") != 1 || strings.Count(out, ",tie\n") != 1 {
		t.Errorf("verdicts:\n%s", out)
	}
	for _, name := range []string{"fig4.csv", "fig4.png", "fig4.pdf", "fig4-claims.csv", "fig9.csv", "fig9.png", "complexity-ratios.csv", "complexity.png"} {
		if read(dir, "right/"+name) == "" {
			t.Errorf("%s is missing", name)
		}
	}
	before := columnOf(read(dir, "right/fig4.csv"), "blocks")
	again := sccSim(t, dir, "reproduce fig4 fig9 complexity --quick --out-dir right --format csv").finish(t, 0)
	if again != out || fmt.Sprint(columnOf(read(dir, "right/fig4.csv"), "blocks")) != fmt.Sprint(before) {
		t.Errorf("the same command did not just resume:\n%s", again)
	}
	if out := sccSim(t, dir, "reproduce fig9 --quick --llr-scale 1 --out-dir wrong").finish(t, 3); !strings.Contains(out, "DISAGREES") {
		t.Errorf("verdicts at scale 1:\n%s", out)
	}
}

func TestHardDecodersMeetHaegerAndPfister(t *testing.T) {
	slow(t)
	dir, table := t.TempDir(), published("haeger-2017.csv")
	run := "run --sampling direct --out r.csv --max-bits 1.5e9 --decoder "
	sccSim(t, dir, run+"standard,anchor,genie --crossover 0.01171875,0.012109375,0.0125").finish(t, 0)
	sccSim(t, dir, run+"standard --crossover 0.01015625,0.010546875").finish(t, 0)
	sccSim(t, dir, "compare r.csv "+table+" --tolerance-db 0.03").finish(t, 0)
	sccSim(t, dir, "plot r.csv "+table+" --out r.svg").finish(t, 0)
	sccSim(t, dir, "run --sampling direct --out short.csv --decoder anchor --iterations 1 --crossover 0.01171875").finish(t, 0)
	sccSim(t, dir, "compare short.csv "+table+" --tolerance-db 0.03").finish(t, 3)

	floor := sccSim(t, dir, "run --decoder standard --crossover 0.008984375 --sampling direct --max-bits 2e10 --format csv").finish(t, 0)
	if ber, _ := strconv.ParseFloat(columnOf(floor, "ber")[0], 64); ber < 3.078e-9/2 || ber > 3.078e-9*2 {
		t.Errorf("the floor is at %g", ber)
	}
}

func TestATracePredictsTheLinkAndKeepsItsBursts(t *testing.T) {
	dir := t.TempDir()
	ber := func(options string) float64 {
		p := sccSim(t, dir, "run --blocks 2048 --format csv "+options)
		value, _ := strconv.ParseFloat(columnOf(p.finish(t, 0), "ber")[0], 64)
		if strings.Contains(options, "--trace") && !strings.Contains(p.stderr.String(), "was used") {
			t.Errorf("no word of reuse: %s", &p.stderr)
		}
		return value
	}
	_, pairs := capture(t, dir, 6.3, 1)
	write(t, dir, "even.npy", npy(fmt.Sprint(38*128*128, ", 2"), pairs[:2*38*128*128]))
	if traced, simulated := ber("--trace even.npy"), ber("--snr 6.3"); math.Abs(traced/simulated-1) > 0.1 {
		t.Errorf("the trace gives %g, the Gaussian channel %g", traced, simulated)
	}

	// Bursts of 1000 errors, at a mean error rate that the code corrects with ease.
	var text bytes.Buffer
	text.WriteString("bit,llr\n")
	for i := range 400_000 {
		fmt.Fprintf(&text, "1,%d\n", 2*min(i/1000, 1)-1)
	}
	write(t, dir, "bursts.csv", text.Bytes())
	if intact, shuffled := ber("--decoder standard --trace bursts.csv"), ber("--decoder standard --trace bursts.csv --shuffle-trace"); intact < 1e-4 || shuffled > 0 {
		t.Errorf("BER %g with bursts, and %g shuffled", intact, shuffled)
	}
}

// The SNRs are from an independent model, and are good to 0.02 dB. The search's own interval comes on top.
func TestKnownThresholdsOfRealLinks(t *testing.T) {
	slow(t)
	const bursts = "--burst-share 0.01 --burst-noise 6 --burst-length "
	const short400ZR = "--config 400zr --warmup-blocks 32 --chain-blocks 128"
	for options, want := range map[string]float64{
		short400ZR:                         13.46,
		short400ZR + " --interleave=false": 13.56,
		"--pam 4":                          13.85,
		"--pam 8":                          19.65,
		"--pam 8 --shaping 2.1328":         12.98,
		"--pam 16 --shaping 3.1328":        18.75,
		bursts + "2":                       7.43,
		bursts + "100":                     7.61,
		"--pam 4 --dfe-tap 0.5":            14.77,
		"--pam 4 --dfe-tap 1":              16.49,
		"--pam 4 --dfe-tap 1 --precode":    14.97,
	} {
		search := "threshold --decoder standard --ber 1e-4 --tolerance-db 0.02 --sampling direct --format csv "
		out := sccSim(t, "", search+options).finish(t, 0)
		low, _ := strconv.ParseFloat(columnOf(out, "snr_low")[0], 64)
		high, _ := strconv.ParseFloat(columnOf(out, "snr_high")[0], 64)
		if !(low <= want+0.02 && high >= want-0.02 && high-low <= 0.041) {
			t.Errorf("%s reaches 1e-4 between %g and %g dB; want %g", options, low, high, want)
		}
	}
}
