package datafile

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestLLRsAsPeopleSaveThem(t *testing.T) {
	for _, text := range []string{
		"1.5,-2\n3,0.25\n", "1.5 -2 3 2.5e-1", "\uFEFF1.5\r\n-2\r\n\r\n3\r\n0.25\r\n\x1a", "1,5;-2\n;\n3;0,25;\n",
		"1,5\n-2\n3\n0,25\n",
		"Capture of 3 May\nLLR\n1.5\n\u22122\n3\n.25", ",llr,note\n0,1.5,\"a, b\"\n1,-2,c d\n,,\n2,3,\n3,0.25,",
		"# volts\n[1.5, -2, # two\n 3, 0.25]",
		"\"1.5\",\"-2\"\n\"3\",\"0.25\"", "\xFF\xFE1\x00.\x005\x00\t\x00-\x002\x00\n\x003\x00\t\x00.\x002\x005\x00",
		"bit llr\n1 1.5\n0 -2\n1 3\n1 0.25",
		// Comments and titles that only sound like headers.
		"# channel LLRs\n1.5 -2\n3 0.25\n", "% LLRs, run 3\n1.5,-2\n3,0.25\n",
		"// sent bits\n1.5\n-2 // two\n3\n0.25\n", "Channel LLRs\n1.5 -2\n3 0.25\n",
		// Headers in comments, as numpy.savetxt writes them.
		"# llr,bit\n1.5 1\n-2 0\n3 1\n0.25 1\n", "# time llr\n0.1 1.5\n0.2 -2\n0.3 3\n0.4 0.25\n",
		// Indices and column numbers from pandas and R.
		",0\n0,1.5\n1,-2\n2,3\n3,0.25\n", ",0,1\n7,1.5,-2\n9,3,0.25\n", ",0.0,\n0,1.5,\n1,-2,\n2,3,\n3,0.25,\n",
		"llr,time,\n1.5,0.1,0\n-2,0.2,1\n3,0.3,2\n0.25,0.4,3\n",
		"llr;\n1,5;0\n-2;1\n3;2\n0,25;3\n", "LLR,\n1.5,-2\n3,0.25\n", "0,1,2,3\n1.5,-2,3,0.25\n",
		"1 1.5\n2 -2\n3 3\n4 0.25\n",
		"\"\",\"x\"\n\"1\",1.5\n\"2\",-2\n\"3\",3\n\"4\",0.25\n", "\"llr\"\n\"1\" 1.5\n\"2\" -2\n\"3\" 3\n\"4\" 0.25\n",
		"run,txBit,LLR (nat)\na,1,1.5\na,0,-2\nb,1,3\nb,1,0.25\n", "llr0,llr1\n1.5,-2\n3,0.25\n",
	} {
		r, got, err := readFlat(t, "x.csv", text, Options{})
		if err != nil || r.Content != LLRs || !slices.Equal(got, []float32{1.5, -2, 3, 0.25}) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
}

func TestBitsInEveryFormat(t *testing.T) {
	bytes := "\x00\x01\x01\x00\x00\x00\x01\x01"
	for _, c := range []struct {
		name, data string
		options    Options
	}{
		{name: "x.bin", data: "\x63"}, {name: "x.txt", data: "0110\n0011\n"}, {name: "x.CSV", data: "0,1,1,0\n0,0,1,1"},
		{name: "x.txt", data: "0.0 1.0 1.0 0.0 0.000e+00 0 1.000e+00 1"}, {name: "x.csv", data: "0,1\n1,0\n0,0\n1,1\n"},
		{name: "x.txt", data: "# info bits\n0 1\n1 0\n0 0\n1 1\n"},
		{name: "x.txt", data: "info bits\n0 1\n1 0\n0 0\n1 1\n"},
		{name: "x.csv", data: "False,True,TRUE,false\nFalse,False,True,True\n"},
		{name: "x.csv", data: ",0\n0,0110\n1,0011\n"},
		{name: "x.txt", data: "-1 +1 1 -1 -1.0 -1 1 1"}, {"x.txt", "1 -1 -1 1 1 1 -1 -1", Options{Sign: PositiveZero}},
		{name: "x.npy", data: npy("|b1", "2, 4", bytes)}, {name: "no ending", data: npy("|b1", "8,", bytes)},
		{name: "x.bin", data: npy("|u1", "8,", bytes)},
		{name: "x.npy", data: npy(">i2", "8,", "\x00\x00\x00\x01\x00\x01\x00\x00\x00\x00\x00\x00\x00\x01\x00\x01")},
		{"x.dat", bytes, Options{RawType: "uint8"}}, {"x.bin", "\xC6", Options{RawType: "packed-lsb"}},
		{"x.i8", "\xFF\x01\x01\xFF\xFF\xFF\x01\x01", Options{RawType: "int8"}}, {"x.txt", "\x63", Options{Format: Raw}},
		{name: "x.bin.gz", data: gzipped("\x63")}, {name: "x.txt.gz", data: gzipped("01100011")},
		{name: "x.txt", data: gzipped("01100011")},
		{name: "x.hex", data: "// 0x00000000\n@0 6\n3 // last\n"},
		{name: "x.txt", data: "// scc-sim bits: 2 bits a word\n1\n2\n0\n3"},
	} {
		r, got, err := readBlocks(save(t, c.name, c.data), c.options, 1, 4)
		if strings.Contains(fmt.Sprint(err), "2 values to a line") {
			r, got, err = readBlocks(save(t, c.name, c.data), c.options, 2, 2)
		}
		if err != nil || r.Content != Bits || !slices.Equal(got, []float32{0, 1, 1, 0, 0, 0, 1, 1}) {
			t.Errorf("%q gives %v, %v", c.data, got, err)
		}
	}
	_, got, err := readFlat(t, "x.txt", strings.Repeat("01", 100_000), Options{Content: Bits})
	if err != nil || len(got) != 200_000 {
		t.Errorf("one long line gives %d bits, %v", len(got), err)
	}
}

func TestColumnsAreChosenByNameOrPick(t *testing.T) {
	const table = "tx_bit,rx_bit,llr_x,llr_y\n1,0,-1.5,2\n0,1,3,-4\n"
	for _, c := range []struct {
		options Options
		want    string
	}{
		{Options{Content: Information}, `[1 0] x.csv: bits, from column 1 ("tx_bit") of 4`},
		{Options{Content: Bits}, "[0 1]"},
		{Options{Pick: "LLR Y"}, "[2 -4]"},
		{Options{Pick: "3", Sign: PositiveZero}, "[1.5 -3] x.csv: LLRs, positive for a zero"},
		{Options{}, "several of the columns"}, {Options{Pick: "5"}, `there is no column "5"`},
		{Options{Pick: "3,4"}, "right number"},
		{Options{Content: Marks}, "is named for marks"},
	} {
		r, values, err := readFlat(t, "x.csv", table, c.options)
		got := fmt.Sprint(err)
		if err == nil {
			r.Name = "x.csv"
			got = fmt.Sprint(values, " ", r.Describe())
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%+v gives %s, want %s", c.options, got, c.want)
		}
	}
}

func TestFaultsInTextAreNamedWithTheirPlace(t *testing.T) {
	for text, want := range map[string]string{
		"1.5,2\n3,nan\n": "line 2, column 2: this is NaN", "1.5,,2\n": "line 1, column 2: a value is missing",
		"1.5\t\t2\n":    "line 1, column 2: a value is missing",
		"llr\nn/a\n2\n": "line 2, column 1", "1.5\n#DIV/0!\n": "line 2, column 1: this is a spreadsheet",
		"llr\n1.5\n2x\n":        `line 3, column 1: "2x" is not a number`,
		"i,llr\n1,2.5\n2,\n":    "line 3, column 2: a value is missing",
		",0\n0,-1.5\n1,\n2,3\n": "line 3, column 2: a value is missing",
		"71\n125\n136\n":        "no value is negative", "\x00\x01\x02\x03\x04": "--raw-type",
		strings.Repeat("0,-1.5,1,2.5\n1,2.5,0,-3\n", 20): "different kinds of values",
	} {
		_, _, err := readFlat(t, "x.csv", text, Options{})
		wantFault(t, text, err, want)
	}
}

func TestLLRsOfOneSignNeedToBeInsistedOn(t *testing.T) {
	r, got, err := readFlat(t, "x.txt", "2 3.5", Options{Content: LLRs})
	if err != nil || len(got) != 2 || len(r.Warnings) != 1 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestALoneZeroAboveDecimalsIsPandasHeader(t *testing.T) {
	for rows, want := range map[string]int{"-1.5\n2.0\n": 40, "-1.5\n2\n": 41} {
		_, got, err := readFlat(t, "x.csv", "0\n"+strings.Repeat(rows, 20), Options{})
		if err != nil || len(got) != want {
			t.Errorf("%q gives %d values, %v", rows, len(got), err)
		}
	}
}

func TestAMatrixWithBlocksInItsColumnsIsRefused(t *testing.T) {
	path := save(t, "x.txt", strings.Repeat(strings.Repeat("1 0 ", 4)+"\n", 4))
	_, _, err := readBlocks(path, Options{}, 8, 4)
	wantFault(t, "4 lines of 8", err, "may lie in its columns")
	if _, got, err := readBlocks(path, Options{Pick: "all"}, 8, 4); err != nil || len(got) != 32 {
		t.Errorf("--pick all gives %d bits, %v", len(got), err)
	}
}
