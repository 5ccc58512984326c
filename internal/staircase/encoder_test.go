package staircase

import (
	"crypto/sha256"
	"encoding/hex"
	"math/rand/v2"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
)

func mustCode(t *testing.T, layout *Layout, n, k, errors, tile int) *Code {
	t.Helper()
	code, err := New(Params{bch.Params{N: n, K: k, T: errors}, layout, tile})
	if err != nil {
		t.Fatal(err)
	}
	return code
}

// fingerprint is the SHA-256 of so many blocks, packed first bit highest.
// The input is u[j] = u[j-31] ^ u[j-28], after 31 ones.
func fingerprint(code *Code, blocks int) string {
	register := uint32(1<<31 - 1)
	encoder, block, packed := NewEncoder(code), code.NewBlock(), make([]byte, blocks*code.BlockBits()/8)
	for b := range blocks {
		for i := range code.InfoBits() {
			register = register<<1 | (register>>30^register>>27)&1
			block.Set(code.InfoIndex(i), uint8(register))
		}
		encoder.Encode(block)
		for i := range code.BlockBits() {
			at := b*code.BlockBits() + i
			packed[at/8] |= block.Bit(i) << (7 - at%8)
		}
	}
	digest := sha256.Sum256(packed)
	return hex.EncodeToString(digest[:])
}

// The staircase's digests are from an encoder that reproduced, bit for bit, 30 blocks of each code from the paper's
// authors' own (TUe-ICTLab/Soft-aided-bit-marking-algorithm). The standards' are from separate models;
// docs/layouts.md says what those rest on.
func TestEncodersGiveTheirFingerprints(t *testing.T) {
	for _, c := range []struct {
		params Params
		blocks int
		want   string
	}{
		{Of(bch.Params{N: 128, K: 113, T: 2, Primitive: 0x83}), 30,
			"835778645a7ad7f719ba9a4331e0e8c354b024fdf69bfdd2d6b92d8be06e6873"},
		{Of(bch.Params{N: 256, K: 239, T: 2, Primitive: 0x171}), 30,
			"56c556a7996db898ba6529b4ed2cacc21a3182ea25a6e67e6d1d308960dc0006"},
		{Of(bch.Params{N: 256, K: 231, T: 3, Primitive: 0x171}), 30,
			"022eed5242b1eb7f88ee82f4ba64bea269412fdc4bf0b118c5a7f095f07d9ff7"},
		{Of(bch.Params{N: 256, K: 223, T: 4, Primitive: 0x171}), 30,
			"7e56a29543298aba770cd49e5be3f36c4a7fe135d0be6f6f256bd8d395772f06"},
		{Params{Params: OFEC.Component, Layout: OFEC}, 32,
			"bfc1c6d03acd223b69e4359b2257a8bd02eb78635765a6e062af25087c7086e5"},
		{Params{Params: G709.Component, Layout: G709}, 3,
			"4ee127e0aedfe6052c90305009101ad0789b18cfce17cfee4527dbc442274983"},
	} {
		code, err := New(c.params)
		if err != nil {
			t.Fatal(err)
		}
		if got := fingerprint(code, c.blocks); got != c.want {
			t.Errorf("%s %v: digest %s, want %s", c.params.Layout.Name, c.params, got, c.want)
		}
	}
}

// scrambled is a zipper code whose old positions and sent bits are shuffled, so that hardly any neighbours stay so.
func scrambled(t *testing.T, n, k, errors, tile int) *Code {
	r := rand.New(rand.NewPCG(1, 2))
	old, sent := r.Perm(n/2), r.Perm(tile*n/2)
	layout := *Zipper
	layout.Earlier = func(s Shape, word, position int) Place { return Zipper.Earlier(s, word, old[position]) }
	layout.SentAt = func(row, column int) int { return sent[row*n/2+column] }
	return mustCode(t, &layout, n, k, errors, tile)
}

func TestEncodedWordsAreCodewords(t *testing.T) {
	for _, code := range append(sampleCodes(t), scrambled(t, 30, 20, 2, 3), scrambled(t, 300, 232, 6, 50),
		scrambled(t, 1040, 973, 6, 2)) {
		encoder, random := NewEncoder(code), rng.New(1)
		blocks := map[int]bitvec.Vector{} // by the group of their rows
		for group := 1; group <= 2*code.EarlyGroups()+4; group++ {
			if (group-1)%code.GroupsPerBlock() == 0 {
				blocks[group] = code.NewBlock()
				random.Fill(blocks[group])
				encoder.Encode(blocks[group])
			}
			weight := 0
			for word := range code.Words {
				var syndrome bch.Syndrome
				for position, column := range code.Component.Columns()[:code.Component.N] {
					link := code.Link(int64(group), word, position)
					if !link.KnownZero && blocks[group+min(link.Ahead, 0)].Bit(link.Bit) == 1 {
						syndrome, weight = syndrome.Xor(column), weight+1
					}
				}
				if !syndrome.IsZero() {
					t.Fatalf("%s %v: word %d of group %d is no codeword",
						code.Layout.Name, code.Component.Params, word, group)
				}
			}
			if weight == 0 {
				t.Fatalf("%s %v: group %d is all zeros", code.Layout.Name, code.Component.Params, group)
			}
		}
	}
}
