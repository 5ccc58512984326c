package datafile

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestWhatIsWrittenReadsBack(t *testing.T) {
	for _, c := range []struct {
		word         Word
		values       []float32
		rawType, hex string
	}{
		{Word{Bits, 5, 0}, []float32{1, 0, 0, 1, 1, 0, 1, 0, 1, 0}, "", "// scc-sim bits: 5 bits a word\n13\n0a\n"},
		{Word{LLRs, 6, 2}, []float32{-8, 7.75, 0, 1, -0.25, 1, 1, 1, 1, 1}, "float32",
			"// scc-sim llrs: 6 bits a word, 2 after the point\n20\n1f\n00\n04\n3f\n04\n04\n04\n04\n04\n"},
		{Word{Marks, 5, 0}, []float32{29, 0, 1, 2, 3, 1, 1, 1, 1, 1}, "uint32",
			"// scc-sim marks: 5 bits a word\n1d\n00\n01\n02\n03\n01\n01\n01\n01\n01\n"},
	} {
		for _, format := range Writable {
			path := filepath.Join(t.TempDir(), "x."+string(format))
			file, err := os.Create(path)
			if err != nil {
				t.Fatal(err)
			}
			w := NewWriter(file, format, c.word, 2, 5)
			if w.Write(c.values) != nil || w.Finish() != nil || file.Close() != nil {
				t.Fatal("cannot write", path)
			}
			var options Options
			if format == Raw {
				options.RawType = c.rawType
			}
			if c.word.Content == Marks && (format == Raw || format == NumPy) {
				options.Content = Marks
			}
			r, got, err := readBlocks(path, options, 2, 5)
			if err != nil || r.Content != c.word.Content || !slices.Equal(got, c.values) {
				t.Errorf("%s as %s give %v, %v", c.word.Content, format, got, err)
			}
			if written, _ := os.ReadFile(path); format == Hex && string(written) != c.hex {
				t.Errorf("the hex is\n%s", written)
			}
		}
	}
}

func TestHexWithNoHeader(t *testing.T) {
	_, got, err := readBlocks(save(t, "x.mem", "1_3\r\n0A\r\n"), Options{}, 2, 5)
	if err != nil || !slices.Equal(got, []float32{1, 0, 0, 1, 1, 0, 1, 0, 1, 0}) {
		t.Errorf("rows give %v, %v", got, err)
	}
	_, got, err = readFlat(t, "x.hex", "7f 80 ff", Options{Content: LLRs})
	if err != nil || !slices.Equal(got, []float32{127, -128, -1}) {
		t.Errorf("LLRs give %v, %v", got, err)
	}
	for text, want := range map[string]string{
		"13\n2a\n": "word 2: this is wider than 5 bits", "13\na\n": "leading zeros", "13\nxx\n": "x or z",
		"// scc-sim llrs: 6 bits a word, two after the point\n13\n": "malformed", "13\n@5\n0a\n": "skips",
	} {
		_, _, err := readBlocks(save(t, "x.hex", text), Options{}, 2, 5)
		wantFault(t, text, err, want)
	}
}
