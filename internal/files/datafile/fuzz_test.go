package datafile

import (
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// fuzzFormat wants any file with an ending to give a fault, or values that a decoder can take.
func fuzzFormat(f *testing.F, ending string, seeds ...string) {
	for _, seed := range seeds {
		for choice := range uint8(5) {
			f.Add(seed, choice)
		}
	}
	path := filepath.Join(f.TempDir(), "x."+ending)
	f.Fuzz(func(t *testing.T, data string, choice uint8) {
		if err := os.WriteFile(path, []byte(data), 0o666); err != nil {
			t.Fatal(err)
		}
		options := Options{Content: []Content{Detect, Information, LLRs, Marks, pairs}[choice%5],
			Pick: []string{"", "all", "2", "llr", "2,1"}[choice/5%5]}
		if ending == "bin" {
			options.Pick, options.RawType = "", RawTypes[int(choice)/5%len(RawTypes)]
		}
		var values []float32
		onlyBits := false
		if options.Content == pairs {
			for record := range ReadRecords(path, options) {
				values = append(values, record.Received...)
			}
		} else if r, err := Open(path, options); err == nil {
			defer r.Close()
			if _, err := r.Fit(2, 3); err == nil {
				values, onlyBits = make([]float32, 4096), r.Content == Bits
				r.Read(values)
			}
		}
		for _, value := range values {
			if math.IsNaN(float64(value-value)) || onlyBits && value != 0 && value != 1 {
				t.Errorf("%+v gives %g", options, value)
			}
		}
	})
}

var fuzzedArray = npy("<f4", "6, 2", littleEndian(twelve...))

func FuzzText(f *testing.F) {
	fuzzFormat(f, "csv", "1,5;-2\n", "bit,llr\n1,\"2\"\n", "# x\n0110", ",0,1\n0,True,-1\n",
		"# a llr\n1 2\n2 -3\n3 4\n",
		"tx,rx_i,rx_q\n1,2,3\n", "1 (1-2j)\n")
}

func FuzzOctave(f *testing.F) { fuzzFormat(f, "txt", fixture(f, "octave.txt"), fixture(f, "lab.txt")) }

func FuzzNumPy(f *testing.F) {
	fuzzFormat(f, "npy", fuzzedArray, fortran(fuzzedArray), npy("<f2", "2, 3, 1", "\x00\x7c0123456789"),
		npy("<c8", "3, 2", littleEndian(twelve...)),
		npyMagic+"\x01\x00\x3b\x00{'descr': [('bit', '|u1'), ('llr', '|i1')], 'shape': (2,)}\n\x00\xff\x01\x02")
}

func FuzzArchive(f *testing.F) {
	fuzzFormat(f, "npz", npz("llr", fuzzedArray, "bits", fuzzedArray), gzipped(npz("a", fuzzedArray)))
}

func FuzzMATLAB(f *testing.F) {
	fuzzFormat(f, "mat", fixture(f, "octave-v7.mat"), fixture(f, "lab-v6.mat"),
		mat(binary.BigEndian, 3, 2, 1, 0, 0, 2.5, -3, 1))
}

func FuzzHex(f *testing.F) {
	fuzzFormat(f, "hex", "@0 5 // x\n7/* y */0\n", strings.Repeat("0110\n", 40),
		"// scc-sim llrs: 6 bits a word, 2 after the point\n20\n1f\n")
}

func FuzzRaw(f *testing.F) { fuzzFormat(f, "bin", littleEndian(twelve...)) }
