package datafile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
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
	halves := littleEndian[uint16](0x3E00, 0xC000, 0x4200, 0x3400, 0xC500, 0x4600, 0xC700, 0x4800, 0x4880, 0xC900,
		0x4980, 0xCA00)
	beside := npy("<f4", "2, 12", strings.Repeat("\x00", 48)+flat)
	for i, c := range []struct{ name, data, pick string }{
		{"x.npy", npy("<f4", "12,", flat), ""}, {"x.npy", npy("<f2", "2, 2, 3", halves), ""},
		{"x.npy", npy("<f4", "1, 2, 6, 1", flat), ""},
		{"x.npz", npz("a", npy("|b1", "2,", "\x00\x01"), "b", npy("<f4", "12,", flat)), "2"},
		{"x.npy", npy("<f4", "2, 3, 2", flat), "all"}, {"x.npy.gz", gzipped(npy("<f4", "4, 3", flat)), ""},
		{"x.npy", fortran(npy("<f4", "2, 2, 3", littleEndian(permuted(0, 6, 3, 9, 1, 7, 4, 10, 2, 8, 5, 11)...))), ""},
		{"x.npy", npy("<f4", "2, 2, 2, 3", strings.Repeat("\x00", 48)+flat), "2"},
		{"x.npy", fortran(strings.Replace(beside, "2, 12", "12, 2", 1)), "2"},
		{"x.npz", npz("arr_0", npy("<f4", "12,", flat), "snr", npy("<f4", "", flat[:4])), ""},
		{"x.npz", npz("bits", npy("|b1", "2,", "\x00\x01"), "rx_llr", npy("<f4", "12,", flat)), ""},
		{"x.npz.gz", gzipped(npz("a", npy("|b1", "2,", "\x00\x01"), "b", npy("<f4", "12,", flat))), "b"},
		{"x.mat", mat(binary.LittleEndian, 12, 1, doubles...), ""},
		{"x.mat", mat(binary.BigEndian, 1, 12, doubles...), ""},
		{"x.mat", fixture(t, "octave-v7.mat"), ""}, {"x.mat", fixture(t, "octave-v7.mat"), "rows"},
		{"x.txt", fixture(t, "octave.txt"), ""}, {"x.mat", fixture(t, "octave.txt"), "rows"},
	} {
		_, got, err := readBlocks(save(t, c.name, c.data), Options{Pick: c.pick}, 2, 3)
		if err != nil || !slices.Equal(got, twelve) {
			t.Errorf("case %d gives %v, %v", i, got, err)
		}
	}
	_, got, err := readFlat(t, "x.npy", npy("<f4", "4, 3", flat), Options{Pick: "2"})
	if err != nil || !slices.Equal(got, permuted(1, 4, 7, 10)) {
		t.Errorf("a column gives %v, %v", got, err)
	}
	for _, name := range []string{"octave-v7.mat", "octave.txt"} {
		_, got, err := readFlat(t, name, fixture(t, name), Options{Content: Information})
		if err != nil || !slices.Equal(got[:5], []float32{1, 0, 1, 1, 0}) {
			t.Errorf("the bits of %s are %v, %v", name, got, err)
		}
	}
}

func TestShapesAreReadOneWayOrRefused(t *testing.T) {
	const refused = "--array-order"
	for _, c := range []struct {
		shape         []int64
		columns       int
		numPy, matlab string
	}{
		{[]int64{64, 16}, 16, "row by row", "row by row"},
		{[]int64{5, 256}, 16, "a block in each row", "a block in each row"},
		{[]int64{320, 4}, 16, "a symbol in each row", "a symbol in each row"},
		{[]int64{4, 320}, 16, "a symbol in each column", "a symbol in each column"},
		{[]int64{256, 20}, 16, "a block in each column", "a block in each column"},
		{[]int64{256, 16}, 16, "row by row", refused},
		{[]int64{16, 16, 5}, 16, "a block in each page, row by row", "a block in each page, row by row"},
		{[]int64{5, 64, 4}, 16, "block by block and row by row", "block by block and row by row"},
		{[]int64{256, 4}, 16, refused, refused}, {[]int64{100, 100}, 16, refused, refused},
		{[]int64{64, 32}, 16, "row by row", refused},
		// These are reshape(x, columns, []), or blocks side by side.
		{[]int64{16, 128}, 16, refused, refused}, {[]int64{16, 512}, 16, refused, refused},
		{[]int64{16, 100}, 20, refused, refused},
		{[]int64{20, 48}, 20, "a row of a block in each column", "a row of a block in each column"},
		{[]int64{20, 16, 3}, 20, "a block in each page, with its rows as columns",
			"a block in each page, with its rows as columns"},
	} {
		for isMATLAB, want := range map[bool]string{false: c.numPy, true: c.matlab} {
			a := array{shape: c.shape, matlab: isMATLAB, columnMajor: isMATLAB}
			way, err := a.chooseArrangement(16, c.columns, Options{})
			if way.meaning != want && (err == nil || !strings.Contains(err.Error(), want)) {
				t.Errorf("shape %v, in MATLAB %t: %q, %v; want %q", c.shape, isMATLAB, way.meaning, err, want)
			}
		}
	}
}

func TestAnOrderSettlesAShape(t *testing.T) {
	path := save(t, "x.mat", mat(binary.LittleEndian, 2, 6, 1, -2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12))
	for order, want := range map[Order]string{ByRows: "[1 3 5 7 9 11 -2 4 6 8 10 12]",
		ByColumns: "[1 -2 3 4 5 6 7 8 9 10 11 12]"} {
		if r, got, err := readBlocks(path, Options{Order: order}, 2, 2); fmt.Sprint(got) != want || r.MayBeTransposed {
			t.Errorf("%s gives %v, %v", order, got, err)
		}
	}
	if r, _, err := readBlocks(path, Options{}, 3, 2); err != nil || !r.MayBeTransposed {
		t.Errorf("a block in each of as many rows as a block has columns gives %v, or no doubt", err)
	}
}

func TestStructsAndContainers(t *testing.T) {
	for _, name := range []string{"lab-v6.mat", "lab-v7.mat", "lab.txt"} {
		for pick, want := range map[string]string{"": "rx.llr", "llr": "rx.llr", "rx.stage.values": "rx.stage.values",
			"last": "last"} {
			r, got, err := readBlocks("testdata/"+name, Options{Pick: pick}, 2, 3)
			if err != nil || !slices.Equal(got, twelve) || !strings.Contains(r.Describe(), `"`+want+`"`) {
				t.Errorf("%s with --pick %q gives %v, %v", name, pick, got, err)
			}
		}
		for pick, want := range map[string]string{"cells": "outside any cell", "runs": "array of structs",
			"rx.symbols": "holds symbols"} {
			_, _, err := readBlocks("testdata/"+name, Options{Pick: pick}, 2, 3)
			wantFault(t, name+" "+pick, err, want)
		}
	}
	fields := "[('bit', '|u1'), ('', '|V3'), ('llr', '<f4'), ('tag', '<U1')]"
	var records string
	for _, value := range twelve {
		records += "\x01pad" + littleEndian(value) + "text"
	}
	structured := strings.Replace(npy("<f4", "12,", records), "'<f4'", fields, 1)
	structured = structured[:8] + littleEndian(uint16(strings.IndexByte(structured, '}')-8)) + structured[10:]
	for name, data := range map[string]string{"x.npy": structured, "x.npz": npz("capture", structured)} {
		if _, got, err := readBlocks(save(t, name, data), Options{}, 2, 3); err != nil || !slices.Equal(got, twelve) {
			t.Errorf("a structured %s gives %v, %v", name, got, err)
		}
	}
}

func TestTheSentBitsAreNoFallback(t *testing.T) {
	bits, values := npy("|u1", "12,", strings.Repeat("\x00\x01", 6)), npy("<f4", "12,", littleEndian(twelve...))
	complexes, pickled, words := npy("<c8", "6,", littleEndian(twelve...)), npy("|O", "", ""), npy("<U1", "12,",
		littleEndian(twelve...))
	for want, files := range map[string][]string{
		"--pick": {
			npz("bits", bits, "y", values), npz("tx", bits, "z", complexes), npz("bits", bits, "rest", pickled),
			npz("x", bits, "y", complexes),
			npz("bits", bits, "noisy_bits", bits), npz("rx.txBits", bits, "rx.data", values),
			npz("rx_ref_bits", bits, "y", values),
			"bits,y\n1,0.5\n0,-1\n", "tx,out\n1,0\n0,1\n", "tx_symbols,rx_symbols\n1,0.5\n-3,-1\n",
		},
		"not one sequence":       {npy("|u1", "48, 2", strings.Repeat("\x00\x00\x01\x01", 24))},
		"are bits, and not LLRs": {"-1.5\n2\n" + strings.Repeat("0\n1\n", 100)},
		"astype":                 {npz("rx_bits", bits, "llr", pickled)},
		// Nothing else in these could be the received values.
		"": {npz("rx_bits", bits, "rx", complexes), npz("bits", bits, "time", values, "note", words),
			npz("tx_bits", bits, "tx_symbols", complexes), "bits,snr,t\n1,7,0.1\n0,7,0.2\n0,7,0.3\n"},
	} {
		for _, data := range files {
			if _, _, err := readFlat(t, "x", data, Options{}); want != "" {
				wantFault(t, data, err, want)
			} else if err != nil {
				t.Error(err)
			}
		}
	}
	_, _, err := readFlat(t, "x.npz", npz("rx_bits", bits, "u", bits), Options{Content: Information})
	wantFault(t, "received bits for an encoder", err, "what was sent")
	r, _, err := readFlat(t, "x.npz", npz("tx_bits", bits, "info_bits", bits), Options{Content: Information})
	if err != nil || !strings.Contains(r.Describe(), "info_bits") {
		t.Errorf("the encoder does not take the information bits: %v", err)
	}
}

func TestGzipMayHaveMembersAndPadding(t *testing.T) {
	for _, data := range []string{gzipped("0110") + "\x00",
		gzipped("01") + gzipped("") + gzipped("10") + strings.Repeat("\x00", 100_000)} {
		if _, got, err := readFlat(t, "x.txt.gz", data, Options{}); err != nil || fmt.Sprint(got) != "[0 1 1 0]" {
			t.Errorf("got %v, %v", got, err)
		}
	}
	_, _, err := readFlat(t, "x.txt.gz", gzipped("0110")+"\x00\x00and some text", Options{})
	wantFault(t, "text after the padding", err, "damaged")
}

func TestFaultsInArraysAreNamed(t *testing.T) {
	flat, v7 := littleEndian(twelve...), fixture(t, "octave-v7.mat")
	archive := npz("llr", npy("<f4", "12,", flat))
	for _, c := range []struct{ name, data, pick, want string }{
		{"x.npy", npy("<f4", "2, 2, 3", flat[:44]+littleEndian(float32(math.NaN()))), "",
			"element [1, 1, 2]: this is NaN"},
		{"x.mat", mat(binary.LittleEndian, 2, 3, 1.5, math.NaN(), 1, 1, 1, 1), "",
			`element (2, 1) of "x": this is NaN`},
		{"x.npy", npy("<f4", "12,", flat[:30]), "", "short of its shape"},
		{"x.npy", fortran(npy("<f4", "4, 3", flat[:30])), "", "short of its shape"},
		{"x.npy", npy("<f4", "6,", flat), "", "more data follows"}, {"x.npy", "hello", "", "not a NumPy"},
		{"x.npy", npy("<f4", "0, 0", ""), "", "empty"},
		{"x.npy", npy("<c8", "6,", flat), "", "holds symbols"}, {"x.npy", npy("<f16", "3,", flat), "", "astype"},
		{"x.npy", npy("<f4", "99999999999, 99999999999", ""), "", "impossible"},
		{"x.npy", fortran(npy("<f4", "999999999, 3", flat)), "", "limit of 1 GiB"},
		{"x.npy", npy("<f4", "6, 2", flat), "", "a symbol in each row or a block in each column"},
		{"x.npy", npy("<f4", "48, 2", strings.Repeat(littleEndian[float32](0, -2, 1, 3), 24)), "", "--pick 2"},
		{"x.npz", npz("a", npy("<f4", "12,", flat), "b", npy("<f4", "12,", flat)), "",
			`the arrays "a", "b"; choose one with --pick`},
		{"x.npz", archive, "nope", `no array "nope"`}, {"x.npz", archive[:len(archive)-9], "", "damaged"},
		{"x.mat", v7, "z", "holds symbols"}, {"x.h5", hdf5Magic, "", "-v7"},
		{"x.mat", fmt.Sprintf("%-512s", "MATLAB 7.0 MAT-file") + hdf5Magic, "", "version 7.3"},
		{"x.mat", v7[:len(v7)-3], "", "damaged"},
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
	_, err = Open(save(t, "x.mat", string(plain[:matHeaderSize])+littleEndian(matCompressed,
		uint32(packed.Len()))+packed.String()), Options{})
	wantFault(t, "a zlib bomb", err, "which is the limit")
}
