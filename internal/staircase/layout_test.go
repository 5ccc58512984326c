package staircase

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"scc-sim/internal/bch"
)

// sampleCodes has some codes of every layout: chosen ones, and seeded random ones.
func sampleCodes(t *testing.T) []*Code {
	codes := []*Code{
		mustCode(t, Staircase, 16, 11, 1, 0), mustCode(t, Staircase, 300, 232, 6, 0),
		mustCode(t, Zipper, 32, 21, 2, 1), mustCode(t, Zipper, 300, 232, 6, 50), mustCode(t, Product, 195, 178, 2, 0),
	}
	r := rand.New(rand.NewPCG(3, 3))
	for _, layout := range Layouts {
		for found := 0; found < 4; {
			n := 16 + r.IntN(150)
			params := Params{bch.Params{N: n, K: n - 4 - r.IntN(30), T: 1 + r.IntN(4)}, layout, r.IntN(n / 2)}
			if layout.Component.N != 0 {
				params.Params, found = layout.Component, 3
			}
			if code, err := New(params); err == nil {
				codes, found = append(codes, code), found+1
			}
		}
	}
	return codes
}

func TestEachBitLiesInTwoWordsThatShareNoOther(t *testing.T) {
	for _, code := range sampleCodes(t) {
		name := code.Layout.Name + " " + code.Component.Params.String()
		first := int64(2*code.EarlyGroups() + 1)
		words := make([]int, code.BlockBits()) // through each bit of a block; all blocks are alike
		for group := first; group < first+int64(code.GroupsPerBlock()); group++ {
			for word := range code.Words {
				var crossings []int
				for position := range code.Component.N {
					link := code.Link(group, word, position)
					if link.KnownZero {
						continue
					}
					back := code.Link(group+int64(link.Ahead), link.Word, link.Position)
					want := Link{Ahead: -link.Ahead, Word: word, Position: position, Bit: link.Bit}
					if link.Ahead == 0 || back != want {
						t.Fatalf("%s: position %d of word %d leads to %+v, and that to %+v",
							name, position, word, link, back)
					}
					words[link.Bit]++
					crossings = append(crossings, link.Ahead*code.Words+link.Word)
				}
				slices.Sort(crossings)
				if len(slices.Compact(crossings)) != len(crossings) {
					t.Fatalf("%s: word %d shares two bits with another", name, word)
				}
			}
		}
		if slices.Min(words) != 2 || slices.Max(words) != 2 {
			t.Errorf("%s: bits lie in %d to %d words", name, slices.Min(words), slices.Max(words))
		}
	}
}

// countSquares counts by brute force the ways in which two words cross two others, for each block.
func countSquares(code *Code) float64 {
	type name struct {
		group int64
		word  int
	}
	crossings := func(w name) (all []name) {
		for position := range code.Component.N {
			link := code.Link(w.group, w.word, position)
			all = append(all, name{w.group + int64(link.Ahead), link.Word})
		}
		return all
	}
	total := 0.0
	for group := range int64(code.GroupsPerBlock()) {
		for word := range code.Words {
			first, paths := name{101 + group, word}, map[name]int{}
			for _, middle := range crossings(first) {
				for _, opposite := range crossings(middle) {
					paths[opposite]++
				}
			}
			delete(paths, first)
			for _, count := range paths {
				total += choose(count, 2)
			}
		}
	}
	return total / 4 // each was found from all its four words
}

func TestStallPatternsAreCountedRightly(t *testing.T) {
	for _, p := range []Params{
		{Layout: Staircase}, {Layout: Product},
		{Layout: Zipper, Tile: 8}, {Layout: Zipper, Tile: 4}, {Layout: Zipper, Tile: 1},
	} {
		p.Params = bch.Params{N: 32, K: 26, T: 1}
		stalls := p.Layout.Stalls(p)
		got, want := stalls[len(stalls)-1], Stall{4, countSquares(mustCode(t, p.Layout, 32, 26, 1, p.Tile))}
		if got != want {
			t.Errorf("%s, tile %d: %v, want %v", p.Layout.Name, p.Tile, got, want)
		}
	}
	component := OFEC.Component
	if got := OFEC.Stalls(Params{})[0].PerBlock; got != 62_746_759_168 {
		t.Errorf("oFEC has %.0f patterns of 3 x 3", got)
	}
	got, want := Zipper.Stalls(Params{component, Zipper, 128}), Staircase.Stalls(Of(component))
	if !slices.Equal(got, want) {
		t.Errorf("a zipper with one tile has %v, and the staircase %v", got, want)
	}
	// The oldest of four words that all cross has 3 of the next 4 groups to choose from.
	if got := Zipper.Stalls(Params{component, Zipper, 32})[0]; got != (Stall{6, 4 * 32 * 32 * 32 * 32}) {
		t.Errorf("the zipper's smallest pattern is %v", got)
	}
}

func TestResolveGivesTheRemedy(t *testing.T) {
	for want, params := range map[string]Params{
		"256,239,2":        Of(bch.Params{N: 255, K: 239, T: 2}),
		"above n/2":        Of(bch.Params{N: 16, K: 7, T: 2}),
		"drop --code":      {Params: bch.Params{N: 128, K: 113, T: 2}, Layout: OFEC},
		"polynomial 0x409": {Params: bch.Params{N: 1022, K: 990, T: 3, Primitive: 0x41B}, Layout: G709},
		"1, 2, 4, 8, 16":   {bch.Params{N: 32, K: 21, T: 2}, Zipper, 5},
	} {
		if _, err := params.Resolve(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: error %v, want %q", params, err, want)
		}
	}
}
