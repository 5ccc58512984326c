package datafile

import (
	"encoding/binary"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func TestTracesInEveryFormat(t *testing.T) {
	rows, columns := littleEndian[float32](1, 2.5, 0, -3, 0, 1), littleEndian[float32](1, 0, 0, 2.5, -3, 1)
	for _, c := range []struct {
		name, data string
		options    Options
	}{
		{name: "x.csv", data: "1,2.5\n0,-3\n0,1\n"}, {name: "x.csv", data: "LLR;Bit\n2,5;1\n-3;0\n1;0\n"},
		{name: "x.txt", data: "1 2.5\n-1 -3\n-1 1"}, {name: "x.csv", data: ",0,1\n0,True,2.5\n1,False,-3\n2,False,1\n"},
		{name: "x.csv", data: "rx_llr,rx_bit,tx_bit\n2.5,1,1\n-3,0,0\n1,1,0\n"}, {name: "x.csv", data: "y,sent\n2.5,1\n-3,0\n1,0\n"},
		{"x.txt", "7 2.5 1\n7 -3 0\n7 1 0\n", Options{Pick: "3,2"}}, {"x.csv.gz", gzipped("1,-2.5\n0,3\n0,-1\n"), Options{Sign: PositiveZero}},
		{name: "x.npy", data: npy("<f4", "3, 2", rows)}, {name: "x.npy", data: npy("<f4", "2, 3", columns)},
		{name: "x.npy", data: fortran(npy("<f4", "3, 2", columns))}, {"x.bin", rows, Options{RawType: "float32"}},
		{"x.npy", npy("<f4", "3, 3", littleEndian[float32](9, 2.5, 1, 9, -3, 0, 9, 1, 0)), Options{Pick: "3,2"}},
		{name: "x.npz", data: npz("llr", npy("<f4", "3,", columns[12:]), "bits", npy("|b1", "3, 1", "\x01\x00\x00"))},
		{name: "x.mat", data: mat(binary.LittleEndian, 3, 2, 1, 0, 0, 2.5, -3, 1)},
	} {
		if trace, err := ReadTrace(save(t, c.name, c.data), c.options); err != nil || trace.Hard || !slices.Equal(trace.Samples, []float32{2.5, 3, -1}) {
			t.Errorf("%q gives %v, %v", c.data, trace, err)
		}
	}
}

func TestAHardTraceHasNoUndecidedBits(t *testing.T) {
	trace, err := ReadTrace(save(t, "x.csv", "1,1\n0,0\n1,0\n0,1\n0,-0\n1,1\n"), Options{Sign: PositiveZero})
	if err != nil || !trace.Hard || !slices.Equal(trace.Samples, []float32{1, 1, -1, -1, 1, 1}) {
		t.Errorf("got %v, %v", trace, err)
	}
	trace, err = ReadTrace(save(t, "x.csv", "1,1\n-1,-1\n1,-1\n-1,-1\n"), Options{Sign: PositiveOne})
	if err != nil || !trace.Hard || !slices.Equal(trace.Samples, []float32{1, 1, -1, 1}) {
		t.Errorf("signs give %v, %v", trace, err)
	}
	for name, want := range map[string]string{
		"trace-two-bit-columns.csv": "hard decisions, with a pre-FEC BER of 0.01", "trace-prefixed-names.csv": "pre-FEC BER of 0.021",
	} {
		if trace, err := ReadTrace("testdata/"+name, Options{}); err != nil || !strings.Contains(trace.Description, want) {
			t.Errorf("%s gives %s, %v", name, trace.Description, err)
		}
	}
}

func TestFaultsInTracesAreNamed(t *testing.T) {
	for data, want := range map[string]string{
		"1,-2.5\n0,3\n": "--llr-sign zero", "0,1,2.5\n": "too many columns", "2.5,1\n": "not a bit", "bit,llr\n": "no samples",
		"0,-1\n-1,-2\n": "not a bit", "1,0\n0,1\n": "not inverted", "1,200\n0,30\n": "no received value is negative", "1\n0\n": "one column",
		npy("<f4", "4,", ""): "two columns", npy("<f4", "268435457, 2", ""): "more than the limit",
		npz("bits", npy("|b1", "2,", "\x00\x01"), "llr", npy("|i1", "3,", "abc")): "differ in shape",
	} {
		_, err := ReadTrace(save(t, "trace", data), Options{})
		wantFault(t, data, err, want)
	}
	_, err := ReadTrace(save(t, "x.bin", "\x01\x05\x00"), Options{RawType: "int8"})
	wantFault(t, "an odd count", err, "no received value")
}

func TestAZeroLLRIsWrongHalfTheTimeWhateverWasSent(t *testing.T) {
	for _, rows := range []string{"0,0\n0,-1\n", "1,0\n1,2\n"} {
		trace, err := ReadTrace(save(t, "x.csv", strings.Repeat(rows, 1000)), Options{})
		wrong := len(slices.DeleteFunc(trace.Samples, func(x float32) bool { return !isNegative(x) }))
		if err != nil || wrong < 440 || wrong > 560 {
			t.Errorf("%q: %d wrong, %v", rows, wrong, err)
		}
	}
}

func TestATraceTakesFourBytesABit(t *testing.T) {
	allocated := func(rows string, bits int) float64 {
		path := save(t, "x.csv", "bit;llr\n"+strings.Repeat(rows, bits/2))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if trace, err := ReadTrace(path, Options{}); err != nil || len(trace.Samples) != bits {
			t.Fatal(fmt.Sprint(len(trace.Samples), err))
		}
		runtime.ReadMemStats(&after)
		return float64(after.TotalAlloc - before.TotalAlloc)
	}
	for _, rows := range []string{"1;2.500000000000000000e+00\n0;-1.25\n", "True;2,5\r\nFalse;-1,25\r\n"} {
		if each := (allocated(rows, 250_000) - allocated(rows, 50_000)) / 200_000; each > 4.5 {
			t.Errorf("%q takes %.1f bytes a bit", rows, each)
		}
	}
}

func TestAFaultyFirstRowIsNotDroppedUnremarked(t *testing.T) {
	rows := strings.Repeat("1,2.5\n0,-1.5\n", 20)
	_, err := ReadTrace(save(t, "x.csv", "0,\n"+rows), Options{})
	wantFault(t, "an empty cell", err, "line 1, column 2: a value is missing")
	for first, warnings := range map[string]int{"n/a,1\n": 1, "x,y\n": 0, "0,1\n": 0, "Run 3\n": 0} {
		if trace, err := ReadTrace(save(t, "x.csv", first+rows), Options{}); err != nil || len(trace.Samples) != 40 || len(trace.Warnings) != warnings {
			t.Errorf("%q gives %d samples, %v, %v", first, len(trace.Samples), trace.Warnings, err)
		}
	}
}
