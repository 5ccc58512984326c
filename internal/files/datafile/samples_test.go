package datafile

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The samples hold five blocks of the code 32,21,2, each with 16 x 5 information bits among its 16 x 16.

func TestSamplesOfBitsAgree(t *testing.T) {
	_, want, err := readBlocks("testdata/right-info.txt", Options{}, 16, 5)
	if err != nil || len(want) != 400 {
		t.Fatal(len(want), err)
	}
	for name, rawType := range map[string]string{"info-under-comment.txt": "", "info-one-bit-a-byte.bin": "uint8"} {
		options := Options{Content: Information, RawType: rawType}
		r, got, err := readBlocks(filepath.Join("testdata", name), options, 16, 5)
		if err != nil || !slices.Equal(got, want) || r.Warnings != nil {
			t.Errorf("%s gives %d bits, %v", name, len(got), err)
		}
	}
}

func TestSamplesOfLLRsAgree(t *testing.T) {
	_, want, err := readBlocks("testdata/llr-raw-float32.bin", Options{RawType: "float32"}, 16, 16)
	if err != nil || len(want) != 1280 || math.Abs(float64(want[0])+14.171) > 1e-3 {
		t.Fatal(len(want), err)
	}
	for _, name := range []string{"llr-under-comment.txt", "llr-fortran.npy", "llr-by-symbol.npy", "llr.npz", "llr.mat",
		"llr-pandas.csv"} {
		r, got, err := readBlocks(filepath.Join("testdata", name), Options{}, 16, 16)
		if err != nil || r.Content != LLRs ||
			!slices.EqualFunc(got, want, func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-3 }) {
			t.Errorf("%s gives %d values, %v", name, len(got), err)
		}
	}
	for _, options := range []Options{{}, {Sign: PositiveZero}, {Content: LLRs}} {
		_, err := Open("testdata/llr-unsigned.npy", options)
		wantFault(t, "llr-unsigned.npy", err, "no value is negative")
	}
}

func TestBinaryThatIsNotPackedIsWarnedOf(t *testing.T) {
	_, llrs, _ := readBlocks("testdata/llr-raw-float32.bin", Options{RawType: "float32"}, 16, 16)
	var doubles []float64
	var small []int8
	for _, llr := range llrs {
		doubles, small = append(doubles, float64(llr)), append(small, int8(2*llr))
	}
	for want, data := range map[string]string{
		"--raw-type uint8":    fixture(t, "info-one-bit-a-byte.bin"),
		"--raw-type float32,": fixture(t, "llr-raw-float32.bin"),
		"--raw-type float64,": littleEndian(doubles...), "--raw-type int8": littleEndian(small...),
		"--in-format txt": fixture(t, "right-info.txt"),
	} {
		r, _, err := readFlat(t, "x.bin", data, Options{})
		if err != nil || len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], want) {
			t.Errorf("want %s, got %v, %v", want, r.Warnings, err)
		}
		if r, _, err := readFlat(t, "x.bin", data, Options{RawType: "packed"}); err != nil || r.Warnings != nil {
			t.Errorf("--raw-type packed gives %v, %v", r.Warnings, err)
		}
	}
}

func TestRandomPackedBitsAreNotWarnedOf(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for size := range 1000 {
		data := make([]byte, size)
		random.Read(data)
		if resembles, _ := guessUnpacked(data); resembles != "" {
			t.Fatalf("%d random bytes pass for %s", size, resembles)
		}
	}
}
