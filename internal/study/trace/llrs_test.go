package trace

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"scc-sim/internal/files/datafile"
)

func save(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "trace")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestSamplesArePositiveWhereRight(t *testing.T) {
	for _, c := range []struct {
		text string
		sign datafile.Sign
		want string
	}{
		{"1 2.5\n-1 -3\n-1 1", datafile.PositiveOne, "[2.5 3 -1] false"},
		{"1,-2.5\n0,3\n0,-1\n", datafile.PositiveZero, "[2.5 3 -1] false"},
		{"1,1\n0,0\n1,0\n0,1\n0,-0\n1,1\n", datafile.PositiveZero, "[1 1 -1 -1 1 1] true"},
		{"1,1\n-1,-1\n1,-1\n-1,-1\n", datafile.PositiveOne, "[1 1 -1 1] true"},
	} {
		trace, err := Read(save(t, c.text), datafile.Options{Sign: c.sign})
		if err != nil || fmt.Sprint(trace.Samples, trace.Hard) != c.want {
			t.Errorf("%q gives %v, %v", c.text, trace, err)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"1,-2.5\n0,3\n": "--llr-sign zero", "2.5,1\n-1,0\n0.5,1\n": "not a bit", "bit,llr\n": "no samples",
		"bit,llr\n2,1\n3,-1\n": "not a bit",
		"1,0\n0,1\n":           "not inverted", "1,200\n0,30\n": "not signed LLRs",
		"bit,llr\n1,200\n0,30\n":         "subtract",
		"tx_bit0,tx_bit1,llr\n1,0,2.5\n": "differ in shape",
		"tx,rx_symbols\n1,2\n1,3\n":      "same value", "tx,rx\n1,2.5\n0,(1.5)\n": "not a number",
		"tx,rx_symbols\n" + strings.Repeat("1,1.1\n0,0.1\n1,0.8\n0,-0.2\n", 50) +
			"1,inf\n": "symbol 201 lies far outside",
	} {
		if _, err := Read(save(t, text), datafile.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func TestAZeroLLRIsWrongHalfTheTimeWhateverWasSent(t *testing.T) {
	for _, rows := range []string{"0,0\n0,-1\n", "1,0\n1,2\n"} {
		trace, err := Read(save(t, strings.Repeat(rows, 1000)), datafile.Options{})
		if wrong := countWrong(trace.Samples); err != nil || wrong < 440 || wrong > 560 {
			t.Errorf("%q: %d wrong, %v", rows, wrong, err)
		}
	}
}

func TestATraceTakesFourBytesABit(t *testing.T) {
	allocated := func(rows string, bits int) float64 {
		path := save(t, "bit;llr\n"+strings.Repeat(rows, bits/2))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if trace, err := Read(path, datafile.Options{}); err != nil || len(trace.Samples) != bits {
			t.Fatal(len(trace.Samples), err)
		}
		runtime.ReadMemStats(&after)
		return float64(after.TotalAlloc - before.TotalAlloc)
	}
	for _, rows := range []string{"1;2.500000000000000000e+00\n0;-1.25\n", "True;2,5\r\nFalse;-1,25\r\n"} {
		if each := (allocated(rows, 850_000) - allocated(rows, 50_000)) / 800_000; each > 4.5 {
			t.Errorf("%q takes %.1f bytes a bit", rows, each)
		}
	}
}

// twoPAM returns random bits and their true LLRs, at a pre-FEC BER of 0.014.
func twoPAM(seed uint64, count int) (bits, llrs []float32) {
	const amplitude = 2.2
	r := rand.New(rand.NewPCG(seed, 1))
	for range count {
		bit := float64(r.IntN(2))
		bits, llrs = append(bits, float32(bit)),
			append(llrs, float32(2*amplitude*(amplitude*(2*bit-1)+r.NormFloat64())))
	}
	return bits, llrs
}

func readPairs(t *testing.T, header string, bits, values []float32) (Trace, error) {
	var text strings.Builder
	text.WriteString(header + "\n")
	for i, bit := range bits {
		fmt.Fprintf(&text, "%g,%g\n", bit, values[i])
	}
	return Read(save(t, text.String()), datafile.Options{})
}

func mapped(values []float32, f func(float32) float32) []float32 {
	values = slices.Clone(values)
	for i := range values {
		values[i] = f(values[i])
	}
	return values
}

func TestTrueLLRsRaiseNoAlarm(t *testing.T) {
	for seed := range uint64(30) {
		bits, llrs := twoPAM(seed, 300<<(seed%6))
		for i := range int(seed % 4) { // bits that are known for sure
			llrs[i] = float32(math.Inf(2*int(bits[i]) - 1))
		}
		trace, err := readPairs(t, "bit,y", bits, llrs)
		if err != nil || trace.Computed || trace.Warnings != nil || trace.Scaling().RulesOut(1) {
			t.Errorf("seed %d: %v, %v, %v, %s", seed, err, trace.Warnings, trace.Scaling(), trace.Description)
		}
	}
}

func TestAnOffsetIsRemovedOrNamed(t *testing.T) {
	bits, llrs := twoPAM(1, 10_000)
	for _, c := range []struct {
		header       string
		gain, offset float32
		warning      string
	}{
		{"bit,soft", 0.05, 0.5, ""}, {"bit,code", 4, 128, ""}, {"bit,y", 1, 4, ""}, {"bit,y", -0.1, -3, ""},
		{"bit,llr", 1, -4, "an offset of -4"},
	} {
		trace, err := readPairs(t, c.header, bits, mapped(llrs, func(x float32) float32 { return c.gain*x + c.offset }))
		said := fmt.Sprint(trace.Warnings)
		if err != nil || !strings.Contains(said, c.warning) ||
			(c.warning == "") != (math.Abs(trace.PreBER()-0.014) < 0.002) {
			t.Errorf("%+v gives the pre-FEC BER %g, %v, %s", c, trace.PreBER(), err, said)
		}
	}
}

func TestASlipIsFoundWithItsPlace(t *testing.T) {
	bits, llrs := twoPAM(1, 20_000)
	for want, received := range map[string][]float32{
		"to the end, the received bits are late by 1,":  slices.Concat(llrs[:15_000], llrs[14_999:]),
		"to the end, the received bits are early by 3,": slices.Concat(llrs[:15_000], llrs[15_003:], llrs),
		"to bit 180": slices.Concat(llrs[:15_000], mapped(llrs[15_000:18_050], func(x float32) float32 { return -x }),
			llrs[18_050:]),
	} {
		trace, err := readPairs(t, "bit,llr", bits, received)
		_, place, _ := strings.Cut(fmt.Sprint(trace.Warnings), "from about bit ")
		var from int
		if fmt.Sscan(place, &from); err != nil || !strings.Contains(place, want) || from < 14_950 || from > 15_050 {
			t.Errorf("got %v and %v, want %q", err, trace.Warnings, want)
		}
	}
	_, err := readPairs(t, "bit,llr", bits, slices.Concat(llrs[:40], llrs))
	if err == nil || !strings.Contains(err.Error(), "late by 40") {
		t.Errorf("a delay from the start gives %v", err)
	}
}

func TestBurstsAndErasuresLeaveTheScale(t *testing.T) {
	bits, llrs := twoPAM(1, 40_000)
	for i := range llrs {
		if i%1000 < 24 {
			llrs[i] = -llrs[i]
		} else if i%12 == 0 {
			llrs[i] = 0
		}
	}
	for _, factor := range []float32{1, 4, 0.2} {
		trace, err := readPairs(t, "bit,llr", bits, mapped(llrs, func(x float32) float32 { return x / factor }))
		scaling := trace.Scaling()
		if err != nil || trace.Warnings != nil || math.Abs(scaling.Factor/float64(factor)-1) > 0.15 ||
			scaling.RulesOut(1) != (factor != 1) || math.Abs(scaling.Blind-0.64) > 0.1 {
			t.Errorf("values that are %g times too small give %+v, %v, %v", factor, scaling.Blind, scaling, err)
		}
	}
}

func TestOnlyTheBitsOfASymbolAreKeptTogether(t *testing.T) {
	bits, llrs := twoPAM(1, 20_000)
	frames, _ := readPairs(t, "bit,llr", bits, llrs)
	unequal, together := slices.Clone(frames.Samples), slices.Clone(frames.Samples)
	for i := range unequal {
		unequal[i] *= float32(1 + i%2)
		if i%400 < 20 {
			together[i] = -together[i]
		}
	}
	got := fmt.Sprint(shareSymbols(frames.Samples, 2), shareSymbols(unequal, 2), shareSymbols(together, 2))
	if got != "false true true" {
		t.Error(got)
	}
}

func FuzzRead(f *testing.F) {
	for _, rows := range []string{"1,2.5\n0,-1\n1,inf\n", "0,0.1\n1,1.2\n2,1.9\n3,3\n", "1,1+1j\n0,-1\n",
		"1,7\n0,5\n"} {
		f.Add("tx,rx\n", rows)
	}
	f.Add("bit0,bit1,i,q\n", "0,0,1,1\n1,0,-1,1\n0,1,1,-2\n")
	f.Fuzz(func(t *testing.T, header, rows string) {
		trace, _ := Read(save(t, header+strings.Repeat(rows, 70)), datafile.Options{})
		if i := slices.IndexFunc(trace.Samples, func(x float32) bool { return math.IsNaN(float64(x - x)) }); i >= 0 {
			t.Errorf("sample %d is %g", i, trace.Samples[i])
		}
	})
}
