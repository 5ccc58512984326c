package failure

import (
	"errors"
	"image"
	"slices"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
)

func search(t *testing.T, params staircase.Params, kind *decoder.Kind, crossover float64) Search {
	params, err := params.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	point := sim.Point{Code: params, Decoder: kind.On(params.Shape().Schedule), Channel: channel.NewBSC(crossover)}
	s := Search{Point: point, Seed: 1, MaxBits: 1e7}
	if shape := params.Shape(); shape.Windowed() {
		s.Before, s.After = shape.Span, 3*shape.Span-1
	}
	return s
}

var small = bch.Params{N: 64, K: 51, T: 2}

func TestEveryLayoutShowsItsFirstFailure(t *testing.T) {
	for params, crossover := range map[staircase.Params]float64{
		staircase.Of(small):                                        0.045,
		{Params: small, Layout: staircase.Zipper}:                  0.045,
		{Params: small, Layout: staircase.Product}:                 0.045,
		{Params: staircase.OFEC.Component, Layout: staircase.OFEC}: 0.013,
		{Params: staircase.G709.Component, Layout: staircase.G709}: 0.006,
	} {
		for _, kind := range []*decoder.Kind{decoder.Standard, decoder.Genie} {
			p := crossover
			if kind == decoder.Genie {
				p *= 1.3
			}
			s := search(t, params, kind, p)
			f, err := s.Run(t.Context())
			if err != nil || len(f.Blocks) != s.Before+1+s.After || f.Blocks[s.Before].Number != f.First {
				t.Fatalf("%s: %d blocks, %v", params.Layout.Name, len(f.Blocks), err)
			}
			first, picture := f.Blocks[s.Before], f.Picture("")
			isInformation := func(bit uint32) bool { return f.Code.InfoMask.Bit(int(bit)) == 1 }
			if !slices.ContainsFunc(slices.Concat(first.Uncorrected, first.Miscorrected), isInformation) {
				t.Errorf("%s: the first block has no wrong information", params.Layout.Name)
			}
			fromChannel := float64(len(picture.Corrected) + len(picture.Uncorrected))
			expected := p * float64(len(f.Blocks)*f.Code.BlockBits())
			plausible := fromChannel >= 0.7*expected && fromChannel <= 1.5*expected
			miscorrected := len(picture.Undone) + len(picture.Miscorrected)
			if (miscorrected == 0) != (kind == decoder.Genie) || !plausible {
				t.Errorf("%s, %s: %g channel errors, and %d miscorrected bits",
					params.Layout.Name, kind.Name, fromChannel, miscorrected)
			}
			seen := map[image.Point]bool{}
			drawn := slices.Concat(picture.Corrected, picture.Uncorrected, picture.Undone, picture.Miscorrected)
			for _, point := range drawn {
				if seen[point] {
					t.Fatalf("%s: two bits lie at %v", params.Layout.Name, point)
				}
				seen[point] = true
			}
		}
	}
}

// A genie stalls only where every word with an error has more than t.
// On the stairs, those words must be rows and columns.
func TestWordsAreStraightLinesOnTheStairs(t *testing.T) {
	f, err := search(t, staircase.Of(small), decoder.Genie, 0.06).Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	picture, inRow, inColumn, checked := f.Picture(""), map[int]int{}, map[int]int{}, 0
	for _, point := range picture.Uncorrected {
		inRow[point.Y]++
		inColumn[point.X]++
	}
	for _, point := range picture.Uncorrected {
		if !point.In(picture.Tiles[1].Area) && !point.In(picture.Tiles[2].Area) {
			continue // the outer blocks' words leave the picture
		}
		checked++
		if max(inRow[point.Y], inColumn[point.X]) <= small.T {
			t.Errorf("the error at %v could have been corrected", point)
		}
	}
	if checked == 0 {
		t.Error("no error was checked")
	}
}

func TestAGoodChannelGivesNoFailure(t *testing.T) {
	if _, err := search(t, staircase.Of(small), decoder.Standard, 0.001).Run(t.Context()); !errors.Is(err, ErrNone) {
		t.Errorf("got %v", err)
	}
}

// Without plain groups, isabm fails wherever a wrong bit is an HRB.
func TestALadderBringsAFailureThatIsTooRareToWaitFor(t *testing.T) {
	s := search(t, staircase.Of(bch.Params{N: 32, K: 21, T: 2}), decoder.ISABM, 0.01)
	s.Point.Decoder = s.Point.Decoder.With(decoder.WindowBlocks, 5).With(decoder.PlainGroups, 0)
	s.Point.Channel = channel.Model{Kind: channel.AWGN, PAM: 2, SNR: 15}
	s.Point.Sampling, s.Point.Effort, s.Point.Chain = sim.Rare, 0.1, sim.DefaultChain
	var shares []float64
	s.Report = func(share float64) { shares = append(shares, share) }
	f, err := s.Run(t.Context())
	if err != nil || len(f.Blocks) != s.Before+1+s.After {
		t.Fatalf("%d blocks, %v", len(f.Blocks), err)
	}
	if len(shares) < 2 || !slices.IsSorted(shares) || shares[len(shares)-1] != 1 {
		t.Errorf("the progress went %v", shares)
	}
	if first := f.Blocks[s.Before]; len(first.Uncorrected) == 0 || !slices.Equal(first.Uncorrected, first.WrongHRBs) {
		t.Errorf("the first wrong block is %+v", first)
	}
}
