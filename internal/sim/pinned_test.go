package sim

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"scc-sim/internal/decoder"
	"scc-sim/internal/staircase"
	"scc-sim/internal/theory"
)

var update = flag.Bool("update", false, "rewrite the pinned counts")

// pinnedCounts runs a decoder on a layout where it fails, since the errors that remain then depend on every decision.
func pinnedCounts(t *testing.T, kind *decoder.Kind, layout *staircase.Layout) string {
	code := probeCodeOn(layout)
	p := layoutPoint(t, kind, code, awgn(2, 0)).AtSNR(onTenths(theory.UncodedSNR(2, 3.2*float64(code.T)/float64(code.N))))
	p.Chain = ChainLength{Counted: 2 * p.Shape().Span}
	line := fmt.Sprintf("%s %s %s", kind.Name, layout.Name, p.Fingerprinted().Fingerprint)
	for _, p.Sampling = range []Sampling{Full, Direct} {
		r := mustRun(t, 1, Result{Point: p}, Budget{Blocks: 1})
		line += fmt.Sprintf(" %s %d %d %d %d", p.Sampling, r.BitErrors, r.Miscorrections, r.ExtraBDD, r.Estimations)
	}
	return line
}

func onTenths(snr float64) float64 { return float64(int(10*snr)) / 10 }

// A line has the fingerprint, and for each sampling the bit errors, the miscorrections, the extra BDD calls and the estimations.
func TestAllDecodersAndLayoutsArePinned(t *testing.T) {
	const path = "testdata/pinned.txt"
	pinned, _ := os.ReadFile(path) // without it, every line fails
	var lines strings.Builder
	for _, kind := range decoder.Kinds {
		for _, layout := range staircase.Layouts {
			if testing.Short() && !*update && layout.Component.N != 0 && kind != decoder.Standard && kind != decoder.ISABM {
				continue // the blocks of these layouts are large
			}
			line := pinnedCounts(t, kind, layout) + "\n"
			if lines.WriteString(line); !*update && !strings.Contains("\n"+string(pinned), "\n"+line) {
				t.Errorf("this is not in %s; if the change is meant, run make generate:\n%s", path, line)
			}
		}
	}
	if *update {
		if err := os.WriteFile(path, []byte(lines.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// If this fails, files of formats 1 and 2 no longer resume. The records are history, so mend the decoder and not them.
func TestReleasedDecodersAndLayoutsBehaveAsThen(t *testing.T) {
	for kind, want := range releasedDecoders {
		if got := kindFingerprint(kind); got != want {
			t.Errorf("%s has the fingerprint %s, and had %s", kind.Name, got, want)
		}
	}
	for layout, want := range releasedLayouts {
		if got := layoutFingerprint(layout); got != want {
			t.Errorf("%s has the fingerprint %s, and had %s", layout.Name, got, want)
		}
	}
}

// An option that the decoder is not told of stands for an edit of its source.
func TestASmallEditChangesTheFingerprint(t *testing.T) {
	for _, edit := range []struct {
		kind   *decoder.Kind
		option *decoder.Option
		value  []float64
	}{
		{decoder.Standard, decoder.Iterations, []float64{8}}, {decoder.Standard, decoder.StallRemoval, []float64{1}},
		{decoder.ISABM, decoder.HUBThreshold, []float64{2.501}}, {decoder.ISABM, decoder.HRBThreshold, []float64{10.01}},
		{decoder.ISABM, decoder.PlainGroups, []float64{3}}, {decoder.Chase, decoder.MessageScale, []float64{0.751}},
		{decoder.IBDDCR, decoder.FailureWeight, []float64{0.505}}, {decoder.Priced, decoder.HRBThreshold, []float64{9.99}},
	} {
		before := testPoint(t, edit.kind, paperCode, awgn(2, 6))
		after := before
		after.Decoder = before.Decoder.With(edit.option, edit.value...)
		if before.Fingerprinted().Fingerprint == after.Fingerprinted().Fingerprint {
			t.Errorf("%v has the fingerprint of %v", after.Decoder, before.Decoder)
		}
	}
}
