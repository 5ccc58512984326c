package decoder

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/bch"
	"scc-sim/internal/bitvec"
	"scc-sim/internal/quant"
	"scc-sim/internal/rng"
	"scc-sim/internal/staircase"
)

// randomCode takes t from the round, so that every t is met, and sometimes a width that has fast paths of its own.
func randomCode(r *rand.Rand, round int) *staircase.Code {
	for {
		t := []int{2, 1, 3, 2, 4, 2, 5, 3, 6}[round%9]
		n, degree := 2*(8+r.IntN(64)), bch.MinDegree+r.IntN(8)
		if round%4 == 0 {
			n = []int{128, 254, 256}[r.IntN(3)]
		}
		if round%9 == 0 {
			degree = 8
		}
		code, err := staircase.New(bch.Params{N: n, K: n - t*degree - r.IntN(3), T: t, Primitive: bch.DefaultPrimitive(degree)})
		if err == nil {
			return code
		}
	}
}

// randomConfig uses prices that add up exactly in float32.
func randomConfig(r *rand.Rand, kind *Kind) Config {
	some := func(n int, step float64) float64 { return float64(r.IntN(n)) * step }
	window := 2 + r.IntN(6)
	return kind.Config().With(WindowBlocks, float64(window)).With(Iterations, 1+some(4, 1)).With(PlainGroups, some(window, 1)).
		With(HRBThreshold, 7+some(6, 1)).With(HUBThreshold, 1.01+some(5, 1)).With(QuantBits, some(2, 1)*some(5, 1)).
		With(Weights, some(30, 0.4), some(30, 0.4), some(30, 0.4), some(30, 0.4)).With(Trials, some(6, 1)).
		With(FlipPrices, some(6, 0.5), 3+some(6, 0.5), 8+some(6, 1)).With(Budget, 4+some(12, 1)).With(BudgetPerAge, some(6, 0.5))
}

// compareChain decodes a chain near the waterfall both ways, and returns how many bits the decoders flipped.
func compareChain(t *testing.T, r *rand.Rand, window *Window) (flipped int) {
	const length = 10
	code, config, n := window.Code, window.Config, window.Code.BlockBits()
	amplitude := -distuv.UnitNormal.Quantile((0.8 + 1.4*r.Float64()) * float64(code.Component.T) / float64(code.Component.N))
	sparse, key := r.IntN(2) == 0, rng.Key(r.Uint64())
	book := &textbook{code: code.Component, config: config, key: key, width: code.Width, anchors: map[wordName]*anchorState{}}
	book.blocks = append(book.blocks, make([]textbookBit, n))
	for i := range n {
		book.blocks[0][i].reliability = infinity
	}
	window.Reset(key)
	window.Work = Work{}

	marking, encoder := config.Marking(), staircase.NewEncoder(code)
	if marking.Detail > quant.HardDecisions {
		marking.Detail = quant.Reliabilities
	}
	sent, llrs, block := code.NewBlock(), quant.NewLLRs(n), quant.NewBlock(n, quant.Reliabilities)
	for arrival := 1; arrival <= length+window.Delay(); arrival++ {
		var decoded bitvec.Vector
		if arrival > length {
			decoded = window.Drain()
		} else {
			if !sparse {
				rng.New(rng.Key(r.Uint64())).Fill(sent)
				encoder.Encode(sent)
			}
			for i := range n {
				llrs[i] = float32(2 * amplitude * (math.Copysign(amplitude, float64(sent.Bit(i))-0.5) + r.NormFloat64()))
			}
			marking.Receive(block, llrs)
			block.Sparse, block.Errors = sparse, block.Errors[:0]
			bits := make([]textbookBit, n)
			for i := range bits {
				if bits[i] = (textbookBit{sent.Bit(i), block.Bits.Bit(i), block.Bits.Bit(i), block.Reliability[i]}); bits[i].hard != bits[i].sent {
					block.Errors = append(block.Errors, uint32(i))
				}
			}
			book.blocks = append(book.blocks, bits)
			decoded = window.Push(block)
		}
		book.slide()

		leaving := arrival - window.Delay()
		if (decoded != nil) != (leaving >= 1) || window.Work != book.work {
			t.Fatalf("%v, %v: at arrival %d, block left: %t, work %+v, want %+v", code.Component.Params, config, arrival, decoded != nil, window.Work, book.work)
		}
		for i := 0; i < n && leaving >= 1; i++ {
			want := book.blocks[leaving][i]
			if flipped += int(want.value ^ want.hard); decoded.Bit(i) != want.value {
				t.Fatalf("%v, %v: block %d differs at bit %d", code.Component.Params, config, leaving, i)
			}
		}
	}
	return flipped
}

func TestDecodersMatchTheTextbook(t *testing.T) {
	rounds := 45
	if testing.Short() {
		rounds = 14
	}
	for _, kind := range []*Kind{Standard, Genie, SABM, ISABM, SABMSR, Anchor, Priced} {
		t.Run(kind.Name, func(t *testing.T) {
			t.Parallel()
			r, flipped := rand.New(rand.NewPCG(7, 7)), 0
			for round := range rounds {
				window := NewWindow(randomCode(r, round), randomConfig(r, kind))
				// The second chain shows that Reset leaves nothing behind.
				flipped += compareChain(t, r, window) + compareChain(t, r, window)
			}
			if flipped < 200*rounds {
				t.Errorf("only %d bits were flipped, which tests too little", flipped)
			}
		})
	}
}

func TestDefaultsAreValid(t *testing.T) {
	for _, kind := range Kinds {
		if err := kind.Config().Check(); err != nil || Lookup(kind.Name) != kind {
			t.Errorf("%s: %v, or its name is taken", kind.Name, err)
		}
	}
}
