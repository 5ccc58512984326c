package datafile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"testing"
)

// twelve are two blocks of 2 x 3 LLRs. The files testdata/octave* hold them as Octave 7 saves them.
var twelve = []float32{1.5, -2, 3, 0.25, -5, 6, -7, 8, 9, -10, 11, -12}

func permuted(order ...int) (values []float32) {
	for _, i := range order {
		values = append(values, twelve[i])
	}
	return values
}

func TestArraysComeInTheOrderSent(t *testing.T) {
	flat := littleEndian(twelve...)
	var doubles []float64
	for _, value := range twelve {
		doubles = append(doubles, float64(value))
	}
	halves := littleEndian[uint16](0x3E00, 0xC000, 0x4200, 0x3400, 0xC500, 0x4600, 0xC700, 0x4800, 0x4880, 0xC900, 0x4980, 0xCA00)
	beside := npy("<f4", "2, 12", strings.Repeat("\x00", 48)+flat)
	for i, c := range []struct{ name, data, pick string }{
		{"x.npy", npy("<f4", "12,", flat), ""}, {"x.npy", npy("<f2", "2, 2, 3", halves), ""}, {"x.npy", npy("<f4", "1, 2, 6, 1", flat), ""},
		{"x.npy", npy("<f4", "3, 4", flat), ""}, {"x.npy", npy("<f4", "2, 3, 2", flat), "all"}, {"x.npy.gz", gzipped(npy("<f4", "4, 3", flat)), ""},
		{"x.npy", fortran(npy("<f4", "2, 2, 3", littleEndian(permuted(0, 6, 3, 9, 1, 7, 4, 10, 2, 8, 5, 11)...))), ""},
		{"x.npy", fortran(strings.Replace(beside, "2, 12", "12, 2", 1)), "2"},
		{"x.npz", npz("arr_0", npy("<f4", "12,", flat), "snr", npy("<f4", "", flat[:4])), ""},
		{"x.npz", npz("bits", npy("|b1", "2,", "\x00\x01"), "rx_llr", npy("<f4", "12,", flat)), ""},
		{"x.npz.gz", gzipped(npz("a", npy("|b1", "2,", "\x00\x01"), "b", npy("<f4", "12,", flat))), "b"},
		{"x.mat", mat(binary.LittleEndian, 12, 1, doubles...), ""}, {"x.mat", mat(binary.BigEndian, 1, 12, doubles...), ""},
		{"x.mat", fixture(t, "octave-v7.mat"), ""}, {"x.mat", fixture(t, "octave-v7.mat"), "rows"},
		{"x.txt", fixture(t, "octave.txt"), ""}, {"x.mat", fixture(t, "octave.txt"), "rows"},
	} {
		if _, got, err := readBlocks(save(t, c.name, c.data), Options{Pick: c.pick}, 2, 3); err != nil || !slices.Equal(got, twelve) {
			t.Errorf("case %d gives %v, %v", i, got, err)
		}
	}
	if _, got, err := readFlat(t, "x.npy", npy("<f4", "4, 3", flat), Options{Pick: "2"}); err != nil || !slices.Equal(got, permuted(1, 4, 7, 10)) {
		t.Errorf("a column gives %v, %v", got, err)
	}
	for _, name := range []string{"octave-v7.mat", "octave.txt"} {
		if _, got, err := readFlat(t, name, fixture(t, name), Options{Content: Information}); err != nil || !slices.Equal(got[:5], []float32{1, 0, 1, 1, 0}) {
			t.Errorf("the bits of %s are %v, %v", name, got, err)
		}
	}
}

func TestShapesAreReadOneWayOrRefused(t *testing.T) {
	for want, lengths := range map[string][]int64{
		"row by row": {64, 16}, "a block in each row": {5, 256}, "a symbol in each row": {320, 4}, "a block in each column": {256, 20},
		"a block in each page, row by row": {16, 16, 5}, "block by block and row by row": {5, 64, 4},
		"a symbol in each row; a block in each column": {256, 4}, "": {4, 320},
	} {
		var meanings []string
		for _, way := range arrangements(lengths, 16, 16) {
			meanings = append(meanings, way.meaning)
		}
		if got := strings.Join(meanings, "; "); got != want {
			t.Errorf("shape %v means %q, want %q", lengths, got, want)
		}
	}
}

func TestFaultsInArraysAreNamed(t *testing.T) {
	flat, v7 := littleEndian(twelve...), fixture(t, "octave-v7.mat")
	archive := npz("llr", npy("<f4", "12,", flat))
	for _, c := range []struct{ name, data, pick, want string }{
		{"x.npy", npy("<f4", "2, 2, 3", flat[:44]+littleEndian(float32(math.NaN()))), "", "element [1, 1, 2]: this is NaN"},
		{"x.mat", mat(binary.LittleEndian, 2, 3, 1.5, math.NaN(), 1, 1, 1, 1), "", `element (2, 1) of "x": this is NaN`},
		{"x.npy", npy("<f4", "12,", flat[:30]), "", "short of its shape"}, {"x.npy", fortran(npy("<f4", "4, 3", flat[:30])), "", "short of its shape"},
		{"x.npy", npy("<f4", "6,", flat), "", "more data follows"}, {"x.npy", "hello", "", "not a NumPy"},
		{"x.npy", npy("<f4", "0, 0", ""), "", "empty"},
		{"x.npy", npy("<c8", "6,", flat), "", "astype"}, {"x.npy", npy("<f4", "99999999999, 99999999999", ""), "", "impossible"},
		{"x.npy", fortran(npy("<f4", "999999999, 3", flat)), "", "limit of 1 GiB"},
		{"x.npy", npy("<f4", "6, 2", flat), "", "a symbol in each row or a block in each column"},
		{"x.npy", npy("<f4", "48, 2", strings.Repeat(littleEndian[float32](0, -2, 1, 3), 24)), "", "--pick 2"},
		{"x.npz", npz("a", npy("<f4", "12,", flat), "b", npy("<f4", "12,", flat)), "", `the arrays "a", "b"; choose one with --pick`},
		{"x.npz", archive, "nope", `no array "nope"`}, {"x.npz", archive[:len(archive)-9], "", "damaged"},
		{"x.mat", v7, "z", "real numbers"}, {"x.mat", v7, "s", "outside any struct"}, {"x.mat", v7[:len(v7)-3], "", "damaged"},
		{"x.mat", "MATLAB 7.3 MAT-file\x00", "", "-v7"}, {"x.txt.gz", gzipped("1.5 -2 3 4 5 6")[:20], "", "damaged"},
	} {
		_, _, err := readBlocks(save(t, c.name, c.data), Options{Pick: c.pick}, 2, 3)
		wantFault(t, c.data, err, c.want)
	}
}

func TestExpansionIsBounded(t *testing.T) {
	if testing.Short() {
		t.Skip("compresses 130 MB")
	}
	zeros := strings.Repeat("\x00", freeExpansion+1<<20)
	_, err := Open(save(t, "x.npz", npz("llr", npy("|i1", "68157440,", zeros))), Options{})
	wantFault(t, "a zip bomb", err, "which is the limit")
	_, err = Open(save(t, "x.npz.gz", gzipped(zipMagic+zeros)), Options{})
	wantFault(t, "a gzip bomb", err, "which is the limit")

	// A MAT-file is judged by the size that its variable declares, so the zeros themselves are not needed.
	const count = freeExpansion
	plain := []byte(mat(binary.LittleEndian, count, 1))
	binary.LittleEndian.PutUint32(plain[len(plain)-4:], 8*count)
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	w.Write(plain[matHeaderSize:])
	w.Close()
	_, err = Open(save(t, "x.mat", string(plain[:matHeaderSize])+littleEndian(matCompressed, uint32(packed.Len()))+packed.String()), Options{})
	wantFault(t, "a zlib bomb", err, "which is the limit")
}
