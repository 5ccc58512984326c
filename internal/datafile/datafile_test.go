package datafile

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func readAll(t testing.TB, name, data string, content Content) (Content, []float32, error) {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(data), 0o666); err != nil {
		t.Fatal(err)
	}
	r, err := Open(path, content)
	if err != nil {
		return "", nil, err
	}
	defer r.Close()
	values := make([]float32, 8*len(data)+1)
	n, err := r.Read(values)
	return r.Content, values[:n], err
}

func array(element, shape, data string) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }\n", element, shape)
	return fmt.Sprintf("%s\x01\x00%c\x00%s%s", npyMagic, len(header), header, data)
}

func TestLLRsAsPeopleSaveThem(t *testing.T) {
	for _, text := range []string{
		"1.5,-2\n3,0.25\n", "1.5 -2 3 2.5e-1", "\uFEFF1.5\r\n-2\r\n\r\n3\r\n0.25\r\n\x1a", "1,5;-2\n;\n3;0,25;\n", "1,5\n-2\n3\n0,25\n",
		"Capture of 3 May\nLLR\n1.5\n\u22122\n3\n.25", ",llr,note\n0,1.5,\"a, b\"\n1,-2,c d\n,,\n2,3,\n3,0.25,", "# volts\n[1.5, -2, # two\n 3, 0.25]",
		"\"1.5\",\"-2\"\n\"3\",\"0.25\"", "\xFF\xFE1\x00.\x005\x00\t\x00-\x002\x00\n\x003\x00\t\x00.\x002\x005\x00", "bit llr\n1 1.5\n0 -2\n1 3\n1 0.25",
	} {
		if content, got, err := readAll(t, "x.csv", text, Detect); err != nil || content != LLRs || !slices.Equal(got, []float32{1.5, -2, 3, 0.25}) {
			t.Errorf("%q gives %s %v, %v", text, content, got, err)
		}
	}
}

func TestBitsInEveryFormat(t *testing.T) {
	for _, c := range [][2]string{
		{"x.bin", "\x63"}, {"x.txt", "0110\n0011\n"}, {"x.CSV", "0,1,1,0\n0,0,1,1"}, {"x.txt", "0.0 1.0 1.0 0.0 0.000e+00 0 1.000e+00 1"},
		{"x.csv", "0,1\n1,0\n0,0\n1,1\n"}, {"x.npy", array("|b1", "2, 4", "\x00\x01\x01\x00\x00\x00\x01\x01")},
		{"x.npy", array(">i2", "8,", "\x00\x00\x00\x01\x00\x01\x00\x00\x00\x00\x00\x00\x00\x01\x00\x01")},
	} {
		if content, got, err := readAll(t, c[0], c[1], Detect); err != nil || content != Bits || !slices.Equal(got, []float32{0, 1, 1, 0, 0, 0, 1, 1}) {
			t.Errorf("%q gives %s %v, %v", c[1], content, got, err)
		}
	}
	if _, got, err := readAll(t, "x.txt", strings.Repeat("01", 100_000), Bits); err != nil || len(got) != 200_000 {
		t.Errorf("one long line gives %d bits, %v", len(got), err)
	}
}

func TestFaultsAreNamedWithTheirPlace(t *testing.T) {
	for text, want := range map[string]string{
		"1.5,2\n3,nan\n": "line 2, column 2: this is NaN", "1.5,,2\n": "line 1, column 2: a value is missing",
		"1.5\t\t2\n":    "line 1, column 2: a value is missing",
		"llr\nn/a\n2\n": "line 2, column 1", "1.5\n#DIV/0!\n": "line 2, column 1: this is a spreadsheet",
		"llr\n1.5\n2x\n": `line 3, column 1: "2x" is not a number`, "i,llr\n1,2.5\n2,\n": "line 3, column 2: a value is missing",
	} {
		if _, _, err := readAll(t, "x.csv", text, Detect); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func TestReadTrace(t *testing.T) {
	for text, want := range map[string]string{
		"1,2.5\n0,-3\n0,1\n": "[2.5 3 -1]", "LLR;Bit\n2,5;1\n-3;0\n1;0\n": "[2.5 3 -1]",
		"1,-2.5\n0,3\n": "--llr-sign zero", "0,1,2.5\n": "too many columns", "2.5,1\n": "not a bit", "bit,llr\n": "no samples",
	} {
		path := filepath.Join(t.TempDir(), "trace.csv")
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if samples, err := ReadTrace(path, PositiveOne); !strings.Contains(fmt.Sprint(samples, err), want) {
			t.Errorf("%q gives %v, %v; want %s", text, samples, err, want)
		}
	}
}

func TestAZeroLLRIsWrongHalfTheTimeWhateverWasSent(t *testing.T) {
	for _, rows := range []string{"0,0\n0,-1\n", "1,0\n1,1\n"} {
		path := filepath.Join(t.TempDir(), "trace.csv")
		if err := os.WriteFile(path, []byte(strings.Repeat(rows, 1000)), 0o666); err != nil {
			t.Fatal(err)
		}
		samples, err := ReadTrace(path, PositiveOne)
		wrong := len(slices.DeleteFunc(samples, func(x float32) bool { return !math.Signbit(float64(x)) }))
		if err != nil || wrong < 440 || wrong > 560 {
			t.Errorf("%q: %d wrong, %v", rows, wrong, err)
		}
	}
}

func FuzzReader(f *testing.F) {
	for _, seed := range []string{"1,5;-2\n", "bit,llr\n1,\"2\"\n", "# x\n0110", array("<f4", "1, 1", "\x00\x00\x80\x7f")} {
		f.Add(seed, uint8(0))
	}
	f.Fuzz(func(t *testing.T, data string, choice uint8) {
		name := "x.csv"
		if strings.HasPrefix(data, npyMagic) {
			name = "x.npy"
		}
		content, values, _ := readAll(t, name, data, []Content{Detect, Bits, LLRs, pairs}[choice%4])
		for _, value := range values {
			if math.IsNaN(float64(value-value)) || content == Bits && value != 0 && value != 1 {
				t.Errorf("%s has %g", content, value)
			}
		}
	})
}
