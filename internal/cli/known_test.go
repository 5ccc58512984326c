package cli

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"scc-sim/internal/testenv"
)

func TestQuickReproductionNeedsTheRightLLRScale(t *testing.T) {
	slow(t)
	dir := t.TempDir()
	out := sccSim(t, dir, "reproduce fig4 fig9 complexity --quick --out-dir right --format csv").finish(t, 0)
	if strings.Count(out, ",agrees") != 8 || strings.Count(out, ",known difference") != 2 {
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
	if out := sccSim(t, dir, "reproduce fig5 --quick --llr-scale 1 --out-dir wrong").finish(t, 3); !strings.Contains(out, "DISAGREES") {
		t.Errorf("verdicts at scale 1:\n%s", out)
	}
}

func TestHardDecodersMeetHaegerAndPfister(t *testing.T) {
	slow(t)
	dir, table := t.TempDir(), testenv.Shared(t, "reference/haeger-2017.csv")
	run := "run --sampling direct --out r.csv --max-bits 5e9 --decoder "
	sccSim(t, dir, run+"standard,anchor,genie --crossover 0.01171875,0.012109375,0.0125").finish(t, 0)
	sccSim(t, dir, run+"standard --crossover 0.01015625,0.010546875").finish(t, 0)
	sccSim(t, dir, "compare r.csv "+table+" --tolerance-db 0.03").finish(t, 0)
	sccSim(t, dir, "plot r.csv "+table+" --out r.svg").finish(t, 0)
	sccSim(t, dir, "run --sampling direct --out short.csv --decoder anchor --iterations 1 --crossover 0.01171875").finish(t, 0)
	sccSim(t, dir, "compare short.csv "+table+" --tolerance-db 0.03").finish(t, 3)

	floor := sccSim(t, dir, "run --decoder standard --crossover 0.008984375 --sampling direct --max-bits 4e10 --format csv").finish(t, 0)
	if ber, _ := strconv.ParseFloat(columnOf(floor, "ber")[0], 64); ber < 3.078e-9/2 || ber > 3.078e-9*2 {
		t.Errorf("the floor is at %g", ber)
	}
}

func TestEncodeWritesTheAuthorsVectors(t *testing.T) {
	for name, options := range map[string]string{"m7t2": "--code 128,113,2 --primitive 0x83", "m8t4": "--code 256,223,4 --primitive 0x171"} {
		dir := t.TempDir()
		write(t, dir, "info.bin", testenv.ReadShared(t, "vectors/"+name+".info.bin"))
		sccSim(t, dir, "encode info.bin --out coded.bin "+options).finish(t, 0)
		if read(dir, "coded.bin") != string(testenv.ReadShared(t, "vectors/"+name+".coded.bin")) {
			t.Errorf("%s differs", name)
		}
	}
}

func randomBytes(n int) []byte {
	data := make([]byte, n)
	rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

func TestEveryFormatMakesTheRoundTrip(t *testing.T) {
	dir, info := t.TempDir(), randomBytes((5*127*103+7)/8)
	info[len(info)-1] &= 0xF8 // five blocks end within a byte
	write(t, dir, "info.bin", info)
	for _, ending := range []string{".bin", ".txt", ".csv", ".npy"} {
		sccSim(t, dir, "encode info.bin --code 254,230,3 --out coded"+ending).finish(t, 0)
		sccSim(t, dir, "decode coded"+ending+" --code 254,230,3 --out plain"+ending).finish(t, 0)
		sccSim(t, dir, "encode plain"+ending+" --code 254,230,3 --out again.bin").finish(t, 0)
		sccSim(t, dir, "decode again.bin --code 254,230,3 --out back.bin").finish(t, 0)
		if read(dir, "back.bin") != string(info) {
			t.Errorf("%s changed the bits", ending)
		}
	}
}

func npy(shape string, values []float64) []byte {
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%s), }\n", shape)
	data, _ := binary.Append(append([]byte{0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, byte(len(header)), 0}, header...), binary.LittleEndian, values)
	return data
}

// capture sends 40 coded blocks over 2-PAM, the last few with little noise. It returns pairs of a bit and its LLR times a factor.
func capture(t *testing.T, dir string, snr, factor float64) (llrs, pairs []float64) {
	write(t, dir, "info.bin", randomBytes(40*128*111/8))
	sccSim(t, dir, "encode info.bin --out coded.bin").finish(t, 0)
	coded, random, amplitude := read(dir, "coded.bin"), rand.New(rand.NewPCG(1, 2)), math.Pow(10, snr/20)
	for i := range 8 * len(coded) {
		bit, noise := float64(coded[i/8]>>(7-i%8)&1), random.NormFloat64()
		if i >= 38*128*128 {
			noise /= 4
		}
		llr := factor * 2 * amplitude * (amplitude*(2*bit-1) + noise)
		llrs, pairs = append(llrs, llr), append(pairs, bit, llr)
	}
	return llrs, pairs
}

func TestDecodeCorrectsACaptureAndWarnsOfWrongConventions(t *testing.T) {
	for _, c := range []struct {
		factor           float64
		options, warning string
		correct          bool
	}{
		{1, "", "", true}, {1, "--decoder priced", "", true}, {1, "--decoder sabm-sr", "", true},
		{-1, "--llr-sign zero", "", true}, {0.25, "--llr-scale 8", "", true},
		{-1, "", "--llr-sign zero", false}, {0.25, "", "scale looks wrong", false}, {8, "", "scale looks wrong", false},
		{1, "--decoder standard", "unsolved", false},
	} {
		dir := t.TempDir()
		llrs, _ := capture(t, dir, 6.8, c.factor)
		write(t, dir, "llrs.npy", npy("40, 128, 128", llrs))
		p := sccSim(t, dir, "decode llrs.npy --out back.bin "+c.options)
		p.finish(t, 0)
		warnings := p.stderr.String()
		if (read(dir, "back.bin") == read(dir, "info.bin")) != c.correct || !strings.Contains(warnings, c.warning) || (warnings == "") != (c.warning == "") {
			t.Errorf("%+v: %s%s", c, &p.stdout, warnings)
		}
	}
}

func TestDecodeNamesTheFaultyPlace(t *testing.T) {
	dir, llrs := t.TempDir(), make([]float64, 2*128*128)
	llrs[0], llrs[128*128+130] = 2, math.NaN()
	for want, data := range map[string][]byte{
		"element [1, 1, 2]: this is NaN": npy("2, 128, 128", llrs), "has shape [512 64]": npy("512, 64", llrs),
		"block 1 has 100 of its 16384": npy("100,", llrs[:100]), "short of its shape": npy("16384,", llrs[:100]), "not a NumPy": []byte("hello"),
	} {
		write(t, dir, "llrs.npy", data)
		p := sccSim(t, dir, "decode llrs.npy --out back.bin")
		p.finish(t, 2)
		if left, _ := os.ReadDir(dir); !strings.Contains(p.stderr.String(), want) || len(left) != 1 {
			t.Errorf("want %q and no new file, got %s and %v", want, &p.stderr, left)
		}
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
