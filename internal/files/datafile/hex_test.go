package datafile

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// inWords writes bits so many to a word, in a format such as %02x.
func inWords(bits []float32, width int, format string) string {
	var text strings.Builder
	for part := range slices.Chunk(bits, width) {
		word := 0
		for _, bit := range part {
			word = word<<1 | int(bit)
		}
		fmt.Fprintf(&text, format+"\n", word)
	}
	return text.String()
}

func TestTheWidthOfHexWordsIsShownOrAskedFor(t *testing.T) {
	r, bits := rand.New(rand.NewPCG(1, 1)), make([]float32, 2*15*16)
	for i := range bits {
		bits[i] = float32(r.IntN(2))
	}
	for _, c := range []struct {
		width    int
		format   string
		settling bool
	}{
		{15, "%04x", false}, {8, "%02X // a byte", false}, {4, "/* a\n digit */%x//", false}, {1, "%x", false},
		{1, "%08x", false},
		{15, "%015b", false}, {2, "%02b", false}, {2, "%x", true}, {3, "%x", true}, {6, "%02x", true},
		{10, "%03x", true}, {2, "%02x", true}, {12, "%x", true},
	} {
		path := save(t, "x.mem", inWords(bits, c.width, c.format))
		_, got, err := readBlocks(path, Options{}, 16, 15)
		if c.settling {
			wantFault(t, c.format, err, "--hex-bits")
			_, got, err = readBlocks(path, Options{HexBits: c.width}, 16, 15)
		}
		if err != nil || !slices.Equal(got, bits) {
			t.Errorf("words of %d bits as %s give %d bits, %v", c.width, c.format, len(got), err)
		}
	}
}

func TestHexLLRsKeepTheirSign(t *testing.T) {
	for _, c := range []struct {
		words   string
		options Options
		want    string
	}{
		{"07 fa", Options{Content: LLRs}, "[7 -6]"}, {"07 3a", Options{Content: LLRs, HexBits: 6}, "[7 -6]"},
		{"000111 111010", Options{Content: LLRs}, "[7 -6]"},
		{"07 3a", Options{Content: LLRs}, "uses only 6"}, {"07 fa", Options{}, "--input llrs"},
		{"07 /* fa", Options{Content: LLRs}, "no end"},
	} {
		_, values, err := readFlat(t, "x.hex", strings.Repeat(c.words+"\n", 40), c.options)
		if got := fmt.Sprint(values[:min(len(values), 2)], err); !strings.Contains(got, c.want) {
			t.Errorf("%s with %+v gives %s", c.words, c.options, got)
		}
	}
}
