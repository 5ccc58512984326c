package staircase

import (
	"strings"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/rng"
	"scc-sim/internal/testenv"
)

func TestEncoderMatchesTheAuthorsVectors(t *testing.T) {
	for name, params := range map[string]bch.Params{
		"m7t2": {N: 128, K: 113, T: 2, Primitive: 0x83}, "m8t2": {N: 256, K: 239, T: 2, Primitive: 0x171},
		"m8t3": {N: 256, K: 231, T: 3, Primitive: 0x171}, "m8t4": {N: 256, K: 223, T: 4, Primitive: 0x171},
	} {
		t.Run(name, func(t *testing.T) {
			info, coded := testenv.ReadShared(t, "vectors/"+name+".info.bin"), testenv.ReadShared(t, "vectors/"+name+".coded.bin")
			bit := func(data []byte, i int) uint8 { return data[i/8] >> (7 - i%8) & 1 }
			code, err := New(params)
			if err != nil {
				t.Fatal(err)
			}
			encoder, block := NewEncoder(code), code.NewBlock()
			for b := range 30 {
				for i := range code.InfoBits() {
					block.Set(code.InfoIndex(i), bit(info, b*code.InfoBits()+i))
				}
				encoder.Encode(block)
				for i := range code.BlockBits() {
					if block.Bit(i) != bit(coded, b*code.BlockBits()+i) {
						t.Fatalf("block %d differs at bit %d", b+1, i)
					}
				}
			}
		})
	}
}

func TestEncodedWordsHaveZeroSyndromes(t *testing.T) {
	for _, p := range [][3]int{{16, 11, 1}, {228, 209, 2}, {254, 230, 3}, {1022, 990, 3}, {300, 232, 6}} {
		code, err := New(bch.Params{N: p[0], K: p[1], T: p[2]})
		if err != nil {
			t.Fatal(err)
		}
		encoder, block, random := NewEncoder(code), code.NewBlock(), rng.New(1)
		rows := make([]bch.Syndrome, code.Width)
		for range 4 {
			random.Fill(block)
			encoder.Encode(block)
			columns := make([]bch.Syndrome, code.Width)
			code.AddSyndromes(rows, columns, block, code.NewBlock())
			for r, syndrome := range rows {
				if !syndrome.IsZero() || block.Weight(code.BlockBits()) == 0 {
					t.Fatalf("code %v: word %d is no codeword, or the block is empty", p, r)
				}
			}
			rows = columns
		}
	}
}

func TestResolveRefusesWhatMakesNoStaircase(t *testing.T) {
	for want, params := range map[string]bch.Params{"256,239,2": {N: 255, K: 239, T: 2}, "above n/2": {N: 16, K: 7, T: 2}} {
		if _, err := Resolve(params); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: error %v, want %q", params, err, want)
		}
	}
}
