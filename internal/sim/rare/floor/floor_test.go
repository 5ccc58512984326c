package floor

import (
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/staircase"
)

func newSystem(t *testing.T, layout *staircase.Layout, kind *decoder.Kind, pam int) system.System {
	t.Helper()
	component := bch.Params{N: 256, K: 239, T: 2}
	if layout.Component.N != 0 {
		component = layout.Component
	}
	code, err := staircase.New(staircase.Params{Params: component, Layout: layout})
	if err != nil {
		t.Fatal(err)
	}
	return system.System{Code: code, Decoder: kind.On(code.Schedule), Line: channel.Model{PAM: pam}}
}

func within(t *testing.T, what string, got, want, factor float64) {
	t.Helper()
	if !(got <= want*factor && got >= want/factor) {
		t.Errorf("%s is %.4g; want %.4g within a factor of %g", what, got, want, factor)
	}
}

// count estimates how many patterns of a shape start in a block.
func count(code *staircase.Code, s shape, draws int) (sum float64) {
	p := placer{lattice: newLattice(code), random: rng.New(1)}
	for range draws {
		if pairs := s.draw(p.random); pairs != nil {
			_, weight := p.place(s.words, pairs, slices.Repeat([][]float64{{1}}, s.bits))
			sum += weight * s.ways / float64(draws)
		}
	}
	return sum
}

func TestPatternsAreCountedOnEveryLayout(t *testing.T) {
	for _, layout := range staircase.Layouts {
		if layout.Stalls == nil {
			continue
		}
		code := newSystem(t, layout, decoder.Standard, 2).Code
		side := code.Component.T + 1
		params := staircase.Params{Params: code.Component.Params, Layout: layout, Tile: code.Words}
		stalls := layout.Stalls(params)
		squares := count(code, grid(side, side, side), 2000)
		within(t, layout.Name+"'s number of squares", squares, stalls[len(stalls)-1].PerBlock, 1.15)
		if triangles := newLattice(code).hasTriangles(); triangles != (layout == staircase.Zipper) {
			t.Errorf("%s has triangles: %t", layout.Name, triangles)
		} else if triangles {
			within(t, "the number of meshes", count(code, mesh(side+1, 0), 2000), stalls[0].PerBlock, 1.1)
		}
	}
}

func TestIncompleteGridsAreCounted(t *testing.T) {
	// In a product code any 4 rows cross any 4 columns, and 4! ways leave out one bit of each.
	code, words := newSystem(t, staircase.Product, decoder.Standard, 2).Code, 256.0*255*254*253/24
	within(t, "the number of 4 x 4 less 4", count(code, grid(4, 4, 3), 8000), 24*words*words, 1.1)
	within(t, "the number of 4 x 3", count(code, grid(4, 3, 3), 100), 2*words*words*4/253, 1.001)
}

func TestGradesAddUpToTheChannel(t *testing.T) {
	for pam, snr := range map[int]float64{2: 6.3, 8: 18.5} {
		for _, kind := range []*decoder.Kind{decoder.Standard, decoder.ISABM, decoder.SABMSR} {
			sum := 0.0
			for _, chances := range newGrades(newSystem(t, staircase.Staircase, kind, pam), snr).chances {
				for _, chance := range chances {
					sum += chance / float64(len(chances))
				}
			}
			within(t, kind.Name+"'s chance of a wrong bit", sum, channel.NewPAM(pam, snr).BER(), 1.001)
		}
	}
	// On 2-PAM the LLR is normal with mean 2 rho and variance 4 rho, and an HRB has |LLR| >= 5.
	rho := math.Pow(10, 0.63)
	hrbs := newGrades(newSystem(t, staircase.Staircase, decoder.ISABM, 2), 6.3).chances[2][0]
	within(t, "the chance of a wrong HRB", hrbs, math.Erfc((5+2*rho)/math.Sqrt(8*rho))/2, 1.01)
}

func TestTheGeniesFloorIsThatOfItsStalls(t *testing.T) {
	const crossover = 0.004
	layouts := []*staircase.Layout{staircase.Staircase, staircase.Zipper, staircase.OFEC, staircase.Product}
	for _, layout := range layouts {
		s, want := newSystem(t, layout, decoder.Genie, 2), 0.0
		params := staircase.Params{Params: s.Code.Component.Params, Layout: layout, Tile: s.Code.Words}
		for _, stall := range layout.Stalls(params) {
			bits := float64(stall.Bits)
			want += stall.PerBlock * bits * math.Pow(crossover, bits) / float64(s.Code.BlockBits())
		}
		got := NewCatalogue(s).NewPlanter(nil, new(atomic.Bool)).Sample(channel.EquivalentSNR(crossover), 1, 300)
		within(t, layout.Name+"'s floor", got.Whole, want, 1.5)
		if got.LessOne != 0 {
			t.Errorf("%s: a pattern that lacks a bit survived a decoder without miscorrections", layout.Name)
		}
	}
}

func TestFourHRBsMakeTheFloorOfPriced(t *testing.T) {
	if testing.Short() {
		t.Skip("a long simulation")
	}
	s := newSystem(t, staircase.Staircase, decoder.Priced, 2)
	got := NewCatalogue(s).NewPlanter(nil, new(atomic.Bool)).Sample(6.3, 1, 1024)
	within(t, "the floor", got.Whole, 2.5e-9, 2)
	if got.Pattern != "2 x 2, all HRBs" {
		t.Errorf("the pattern is %q", got.Pattern)
	}
}

// A decoder that cannot afford one HRB leaves every wrong HRB, and nothing else.
func TestLoneErrorsThatAreRefusedMakeAFloor(t *testing.T) {
	const snr = 8
	s := newSystem(t, staircase.Staircase, decoder.Priced, 2)
	s.Decoder = s.Decoder.With(decoder.HRBThreshold, 20).With(decoder.FlipPrices, 2, 6, 100)
	got := NewCatalogue(s).NewPlanter(nil, new(atomic.Bool)).Sample(snr, 1, 512)
	within(t, "the floor", got.Whole, newGrades(s, snr).chances[2][0], 1.3)
	if got.Pattern != "1 x 1, all HRBs" {
		t.Errorf("the pattern is %q", got.Pattern)
	}
}

// ibdd-sr flips nothing after a failure, so a stall survives whatever its reliabilities.
// The mild ones then make the floor.
func TestMildPatternsAreFound(t *testing.T) {
	const snr = 7.3
	s, p := newSystem(t, staircase.Staircase, decoder.IBDDSR, 2), channel.NewPAM(2, snr).BER()
	stall := staircase.Staircase.Stalls(staircase.Of(s.Code.Component.Params))[0]
	got := NewCatalogue(s).NewPlanter(nil, new(atomic.Bool)).Sample(snr, 1, 128)
	within(t, "the floor", got.Whole, stall.PerBlock*9*math.Pow(p, 9)/float64(s.Code.BlockBits()), 3)
}
