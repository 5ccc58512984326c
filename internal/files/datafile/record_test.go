package datafile

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"
)

// firstRecord gives the sent and the received values as text.
func firstRecord(t *testing.T, name, data string, options Options) (string, error) {
	for record, err := range ReadRecords(save(t, name, data), options) {
		sent := make([]float32, record.Sent.Len())
		for i := range sent {
			sent[i] = record.Sent.At(i)
		}
		return fmt.Sprint(sent, record.Received), err
	}
	return "", nil
}

func TestTracesInEveryFormat(t *testing.T) {
	rows, columns := littleEndian[float32](1, 2.5, 0, -3, 0, 1), littleEndian[float32](1, 0, 0, 2.5, -3, 1)
	for _, c := range []struct {
		name, data string
		options    Options
	}{
		{name: "x.csv", data: "1,2.5\n0,-3\n0,1\n"}, {name: "x.csv", data: "LLR;Bit\n2,5;1\n-3;0\n1;0\n"},
		{name: "x.csv", data: ",0,1\n0,True,2.5\n1,False,-3\n2,False,1\n"},
		{name: "x.csv", data: "rx_llr,rx_bit,tx_bit\n2.5,1,1\n-3,0,0\n1,1,0\n"},
		{name: "x.csv", data: "y,sent\n2.5,1\n-3,0\n1,0\n"},
		{"x.txt", "7 2.5 1\n7 -3 0\n7 1 0\n", Options{Pick: "3,2"}},
		{"x.csv.gz", gzipped("1,2.5\n0,-3\n0,1\n"), Options{}},
		{name: "x.npy", data: npy("<f4", "3, 2", rows)}, {name: "x.npy", data: npy("<f4", "2, 3", columns)},
		{name: "x.npy", data: fortran(npy("<f4", "3, 2", columns))}, {"x.bin", rows, Options{RawType: "float32"}},
		{"x.npy", npy("<f4", "3, 3", littleEndian[float32](9, 2.5, 1, 9, -3, 0, 9, 1, 0)), Options{Pick: "3,2"}},
		{name: "x.npz", data: npz("llr", npy("<f4", "3,", columns[12:]), "bits", npy("|b1", "3, 1", "\x01\x00\x00"))},
		{name: "x.mat", data: mat(binary.LittleEndian, 3, 2, 1, 0, 0, 2.5, -3, 1)},
		{name: "x.npy", data: npy("<c8", "3, 2", littleEndian[float32](1, 0, 2.5, 0, 0, 0, -3, 0, 0, 0, 1, 0))},
		{"x.npz", npz("a", npy("<f4", "3,", columns[12:]), "b", npy("<f4", "3,", columns[:12])), Options{Pick: "2,1"}},
		{name: "x.csv", data: "time,tx_bits,tx_symbols,y\n0.1,1,1,2.5\n0.2,0,-1,-3\n0.3,0,-1,1\n"},
	} {
		if got, err := firstRecord(t, c.name, c.data, c.options); err != nil || got != "[1 0 0] [2.5 -3 1]" {
			t.Errorf("%q gives %v, %v", c.data, got, err)
		}
	}
}

func TestComplexSymbolsInEveryFormat(t *testing.T) {
	sent, received := littleEndian[float32](1, -3, 3, 1), littleEndian[float32](1.5, -2, 3, 0.25)
	for _, c := range []struct{ data, pick string }{
		{data: "tx_i,tx_q,rx_i,rx_q\n1,-3,1.5,-2\n3,1,3,0.25\n"},
		{data: "RxImag;RxReal;TxImag;TxReal\n-2;1,5;-3;1\n0,25;3;1;3\n"},
		{data: " (1e0-3e0j)  (1.5+-2j)\n (3+1j)  (3+0.25j)\n"}, {data: "tx,rx\n1-3i,1.5 - 2i\n3+1i,3 + 0.25i\n"},
		{data: "tx,re,im\n1-3j,1.5,-2\n3+1j,3,0.25\n"},
		{"a b c d\n1 -3 1.5 -2\n3 1 3 0.25\n", "a+b,3+4"},
		{data: npz("y", npy("<c8", "2,", received), "tx", npy("<c8", "2,", sent))},
		{data: npz("tx", npy("<c8", "2,", sent), "rx_q", npy("<f4", "2,", littleEndian[float32](-2, 0.25)), "rx_i",
			npy("<f4", "2,", littleEndian[float32](1.5, 3)))},
		{data: fortran(npy("<c8", "2, 2", sent+received))},
		{fixture(t, "lab-v6.mat"), "tx.symbols,rx.symbols"}, {fixture(t, "lab-v7.mat"), "tx.symbols,rx.symbols"},
		{fixture(t, "lab.txt"), "tx.symbols,rx.symbols"},
	} {
		got, err := firstRecord(t, "x", c.data, Options{Pick: c.pick})
		if err != nil || got != "[1 -3 3 1] [1.5 -2 3 0.25]" {
			t.Errorf("%.100q gives %v, %v", c.data, got, err)
		}
	}
}

func TestFaultsInRecordsAreNamed(t *testing.T) {
	var manyLevels strings.Builder
	for i := range 2 * maxLevels {
		fmt.Fprintf(&manyLevels, "%g,1\n", float64(i*37%8191)+0.5)
	}
	for data, want := range map[string]string{
		"0,1,2.5\n": "too many columns", "1\n0\n": "one column", manyLevels.String(): "--pick 2,1",
		"tx_bits,tx_symbols\n1,1\n": "not named as",
		npy("<f4", "4,", ""):        "two columns", npy("<f4", "268435457, 2", ""): "more than the limit",
		"0,\n" + strings.Repeat("1,2.5\n0,-1.5\n", 20): "line 1, column 2: a value is missing",
	} {
		_, err := firstRecord(t, "trace", data, Options{})
		wantFault(t, data, err, want)
	}
	_, err := firstRecord(t, "x.bin", "\x01\x05\x00", Options{RawType: "int8"})
	wantFault(t, "an odd count", err, "no received value")
}

func TestAFaultyFirstRowIsNotDroppedUnremarked(t *testing.T) {
	rows := strings.Repeat("1,2.5\n0,-1.5\n", 20)
	for first, warnings := range map[string]int{"n/a,1\n": 1, "x,y\n": 0, "0,1\n": 0, "Run 3\n": 0} {
		for record, err := range ReadRecords(save(t, "x.csv", first+rows), Options{}) {
			if err != nil || len(record.Received) != 40 || len(record.Warnings) != warnings {
				t.Errorf("%q gives %d samples, %v, %v", first, len(record.Received), record.Warnings, err)
			}
		}
	}
}
