package cli

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func randomBytes(n int) []byte {
	data := make([]byte, n)
	rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

// prbs31 packs u[j] = u[j-31] ^ u[j-28], with 31 ones before u[0], first bit highest.
func prbs31(bits int) []byte {
	data, state := make([]byte, bits/8), ^uint32(0)
	for j := range bits {
		bit := (state>>30 ^ state>>27) & 1
		state, data[j/8] = state<<1|bit, data[j/8]<<1|byte(bit)
	}
	return data
}

func TestEncodeGivesTheKnownDigests(t *testing.T) {
	for _, c := range []struct {
		options  string
		infoBits int
		digest   string
	}{
		// These two come from a separate model of the standards' transcriptions; docs/layouts.md says what they rest on.
		{"--layout ofec", 32 * 3552, "bfc1c6d03acd223b69e4359b2257a8bd02eb78635765a6e062af25087c7086e5"},
		{"--layout g709", 3 * 512 * 478, "4ee127e0aedfe6052c90305009101ad0789b18cfce17cfee4527dbc442274983"},
		// These two are of our own output. When they were taken, the same command reproduced 30 blocks from
		// the encoder of the paper's authors (TUe-ICTLab/Soft-aided-bit-marking-algorithm) bit for bit.
		{"--code 128,113,2 --primitive 0x83", 30 * 64 * 49, "835778645a7ad7f719ba9a4331e0e8c354b024fdf69bfdd2d6b92d8be06e6873"},
		{"--code 256,223,4 --primitive 0x171", 30 * 128 * 95, "7e56a29543298aba770cd49e5be3f36c4a7fe135d0be6f6f256bd8d395772f06"},
	} {
		dir := t.TempDir()
		write(t, dir, "info.bin", prbs31(c.infoBits))
		sccSim(t, dir, "encode info.bin --out coded.bin "+c.options).finish(t, 0)
		if got := fmt.Sprintf("%x", sha256.Sum256([]byte(read(dir, "coded.bin")))); got != c.digest {
			t.Errorf("%s gives %s", c.options, got)
		}
	}
}

func TestEveryFormatMakesTheRoundTrip(t *testing.T) {
	for options, infoBits := range map[string]int{" --code 254,230,3": 5 * 127 * 103, " --layout ofec": 3 * 3552, " --layout product --code 31,21,2": 3 * 21 * 21} {
		dir, info := t.TempDir(), randomBytes((infoBits+7)/8)
		info[len(info)-1] &= 0xFF << (-infoBits & 7) // the blocks may end within a byte
		write(t, dir, "info.bin", info)
		from := "info.bin"
		for _, ending := range []string{".txt", ".csv", ".npy", ".hex", ".bin"} {
			sccSim(t, dir, "encode "+from+" --out coded"+ending+options).finish(t, 0)
			from = "plain" + ending
			sccSim(t, dir, "decode coded"+ending+" --out "+from+options).finish(t, 0)
		}
		if read(dir, from) != string(info) {
			t.Errorf("%s changed the bits", options)
		}
	}
}

func TestEncodeAndDecodeUsePipes(t *testing.T) {
	pipe := func(input []byte, arguments string) []byte {
		command := exec.CommandContext(t.Context(), "scc-sim", strings.Fields(arguments+" --code 32,21,2 --out -")...)
		command.Stdin = bytes.NewReader(input)
		output, err := command.Output()
		if err != nil {
			t.Fatal(arguments, err)
		}
		return output
	}
	info := randomBytes(50)
	for _, format := range []string{"", "--out-format npy", "--out-format hex"} { // which are all known by their content
		if back := pipe(pipe(info, "encode - --in-format bin "+format), "decode - --out-format bin"); !bytes.Equal(back, info) {
			t.Errorf("%q gives %x", format, back)
		}
	}
}

func npy(shape string, values []float64) []byte {
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%s), }\n", shape)
	data, _ := binary.Append(append([]byte{0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, byte(len(header)), 0}, header...), binary.LittleEndian, values)
	return data
}

// capture sends 40 coded blocks over 2-PAM, the last few with little noise. It returns pairs of a bit and its LLR times a factor.
func capture(t *testing.T, dir string, snr, factor float64) (llrs, pairs []float64) {
	write(t, dir, "info.bin", randomBytes(40*128*111/8))
	sccSim(t, dir, "encode info.bin --out coded.bin").finish(t, 0)
	coded, random, amplitude := read(dir, "coded.bin"), rand.New(rand.NewPCG(1, 2)), math.Pow(10, snr/20)
	for i := range 8 * len(coded) {
		bit, noise := float64(coded[i/8]>>(7-i%8)&1), random.NormFloat64()
		if i >= 38*128*128 {
			noise /= 4
		}
		llr := factor * 2 * amplitude * (amplitude*(2*bit-1) + noise)
		llrs, pairs = append(llrs, llr), append(pairs, bit, llr)
	}
	return llrs, pairs
}

func TestDecodeCorrectsACaptureAndWarnsOfWrongConventions(t *testing.T) {
	slow(t)
	for _, c := range []struct {
		factor           float64
		options, warning string
		correct          bool
	}{
		{1, "", "", true}, {1, "--decoder priced", "", true}, {1, "--decoder sabm-sr", "", true},
		{-1, "--llr-sign zero", "", true}, {0.25, "--llr-scale 8", "", true},
		{-1, "", "--llr-sign zero", false}, {0.25, "", "scale looks wrong", false}, {8, "", "scale looks wrong", false},
		{1, "--decoder standard", "unsolved", false},
	} {
		dir := t.TempDir()
		llrs, _ := capture(t, dir, 6.8, c.factor)
		write(t, dir, "llrs.npy", npy("40, 128, 128", llrs))
		p := sccSim(t, dir, "decode llrs.npy --out back.bin "+c.options)
		p.finish(t, 0)
		notes := p.stderr.String()
		if (read(dir, "back.bin") == read(dir, "info.bin")) != c.correct || !strings.Contains(notes, c.warning) || strings.Contains(notes, "warning") != (c.warning != "") {
			t.Errorf("%+v: %s%s", c, &p.stdout, notes)
		}
	}
}

func TestDecodeNamesTheFaultyPlace(t *testing.T) {
	dir, llrs := t.TempDir(), make([]float64, 2*128*128)
	llrs[0], llrs[128*128+130] = -2, math.NaN()
	for want, data := range map[string][]byte{
		"element [1, 1, 2]: this is NaN": npy("2, 128, 128", llrs), "has shape [512 64]": npy("512, 64", llrs),
		"block 1 has 100 of its 16384": npy("100,", llrs[:100]), "short of its shape": npy("16384,", llrs[:100]), "not a NumPy": []byte("hello"),
	} {
		write(t, dir, "llrs.npy", data)
		p := sccSim(t, dir, "decode llrs.npy --out back.bin")
		p.finish(t, 2)
		if left, _ := os.ReadDir(dir); !strings.Contains(p.stderr.String(), want) || len(left) != 1 {
			t.Errorf("want %q and no new file, got %s and %v", want, &p.stderr, left)
		}
	}
}

func TestTransposedBlocksAreRefused(t *testing.T) {
	dir := t.TempDir()
	llrs, _ := capture(t, dir, 6.8, 1)
	transposed := make([]float64, 4*128*128)
	for i := range transposed {
		block, row, column := i/(128*128), i/128%128, i%128
		transposed[i] = llrs[(block*128+column)*128+row]
	}
	write(t, dir, "llrs.npy", npy("4, 128, 128", transposed))
	p := sccSim(t, dir, "decode llrs.npy --out back.bin")
	if p.finish(t, 2); !strings.Contains(p.stderr.String(), "transposed") || read(dir, "back.bin") != "" {
		t.Errorf("said %s", &p.stderr)
	}
}
