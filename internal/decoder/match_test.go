package decoder

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/staircase"
	"scc-sim/internal/window"
)

// strengths has the t of each round.
var strengths = []int{2, 3, 1, 2, 4, 2, 5, 3, 6}

// randomCode takes t from the round, so that every t is met, and sometimes a width that has fast paths of its own.
func randomCode(r *rand.Rand, layout *staircase.Layout, round int) *staircase.Code {
	for {
		t := strengths[round]
		n, degree := 2*(8+r.IntN(48)), bch.MinDegree+r.IntN(8)
		if round%4 == 3 {
			n = []int{128, 254, 256}[r.IntN(3)]
		}
		if round == 3 {
			degree = 8
		}
		if layout == staircase.Product {
			n = n/2 + r.IntN(2)
		}
		params := staircase.Params{Params: layout.Component, Layout: layout, Tile: 3 + r.IntN(n/2)}
		if params.N == 0 {
			params.Params = bch.Params{N: n, K: n - t*degree - r.IntN(3), T: t, Primitive: bch.DefaultPrimitive(degree)}
		}
		if code, err := staircase.New(params); err == nil {
			return code
		}
	}
}

// randomConfig uses prices that add up exactly in float32.
func randomConfig(r *rand.Rand, kind *Kind, code *staircase.Code) Config {
	some := func(n int, step float64) float64 { return float64(r.IntN(n)) * step }
	for {
		spans := 6
		if code.Layout == staircase.G709 {
			spans = 3 // its blocks are large, and the textbook is slow
		}
		c := kind.On(code.Schedule).With(WindowBlocks, float64(code.Reach+1+r.IntN(spans*code.Span))).With(Iterations, 1+some(spans-2, 1)).
			With(PlainGroups, some(7, 1)).With(StallRemoval, some(2, 1)).
			With(HRBThreshold, 7+some(6, 1)).With(HUBThreshold, 1.01+some(5, 1)).With(QuantBits, some(2, 1)*some(5, 1)).
			With(Weights, some(30, 0.4), some(30, 0.4), some(30, 0.4), some(30, 0.4)).With(Trials, some(6, 1)).
			With(FlipPrices, some(6, 0.5), 3+some(6, 0.5), 8+some(6, 1)).With(Budget, 4+some(12, 1)).With(BudgetPerAge, some(6, 0.5))
		if !code.Windowed() {
			c = c.With(Iterations, 1+some(7, 1))
		}
		c = c.With(CodewordWeight, 3+some(8, 0.5), some(7, 1)).With(FailureWeight, some(5, 0.2)).With(PlainIterations, some(3, 1)).
			With(TrialsPerAge, some(3, 1)).With(TestBits, 1+some(4, 1)).With(MessageLimit, 4+some(4, 4))
		if kind == Chase {
			c = c.With(TestBits, 1+some(6, 1)).With(MessageBits, some(2, 1)*(3+some(4, 1)))
		}
		if kind == Chase && (r.IntN(2) == 0 || code.Layout.Component.N != 0) {
			c = c.With(SoftRanks, 0, some(c.Ranks(), 1)).With(PlainRanks, some(c.Ranks(), 1))
		}
		if kind == Chase && c.Int(QuantBits) == 1 {
			c = c.With(HRBThreshold, 3) // or nearly every true LLR would round down to 0, and nothing would flip
		}
		if kind == Chase && code.Windowed() {
			c = c.With(Iterations, 1+some(2, 1))
		}
		if c.Check() == nil {
			return c
		}
	}
}

// noisyChain makes a chain's blocks near the waterfall, for the window and for the textbook.
type noisyChain struct {
	r         *rand.Rand
	code      *staircase.Code
	marking   quant.Config
	encoder   *staircase.Encoder
	amplitude float64
	sparse    bool
}

func newNoisyChain(r *rand.Rand, code *staircase.Code, config Config) *noisyChain {
	marking := config.Marking()
	if marking.Detail > quant.HardDecisions {
		marking.Detail = quant.Reliabilities
	}
	amplitude := -distuv.UnitNormal.Quantile((0.8 + 1.4*r.Float64()) * float64(code.Component.T) / float64(code.Component.N))
	return &noisyChain{r, code, marking, staircase.NewEncoder(code), amplitude, r.IntN(2) == 0}
}

func (c *noisyChain) next() (*quant.Block, []textbookBit) {
	n := c.code.BlockBits()
	sent, llrs, block := c.code.NewBlock(), quant.NewLLRs(n), quant.NewBlock(n, quant.Reliabilities)
	if !c.sparse {
		rng.New(rng.Key(c.r.Uint64())).Fill(sent)
		c.encoder.Encode(sent)
	}
	for i := range n {
		llrs[i] = float32(2 * c.amplitude * (math.Copysign(c.amplitude, float64(sent.Bit(i))-0.5) + c.r.NormFloat64()))
	}
	c.marking.Receive(block, llrs)
	block.Sparse, block.Sent = c.sparse, sent
	bits := make([]textbookBit, n)
	for i := range bits {
		if bits[i] = (textbookBit{sent.Bit(i), block.Bits.Bit(i), block.Bits.Bit(i), block.Reliability[i]}); bits[i].hard != bits[i].sent {
			block.Errors = append(block.Errors, uint32(i))
		}
	}
	return block, bits
}

// compareChain decodes a chain both ways, and returns how many bits the decoders flipped.
// The two windows take turns, each going on from a copy of the other.
func compareChain(t *testing.T, r *rand.Rand, config Config, w, spare *window.Window) (flipped int) {
	code, key := w.Code, rng.Key(r.Uint64())
	length := max(min(10*code.Span, 150_000/code.BlockBits()), 3)
	book, chain := newTextbook(code, config, key), newNoisyChain(r, code, config)
	w.Reset(key)
	for arrival := 1; arrival <= length+w.Delay(); arrival++ {
		if r.IntN(3) == 0 {
			spare.CopyFrom(w)
			w, spare = spare, w
		}
		w.Work, w.Miscorrections, book.work, book.miscorrections = window.Work{}, 0, window.Work{}, 0
		var errors bitvec.Vector
		if arrival > length {
			errors = w.Drain()
		} else {
			block, bits := chain.next()
			book.arrive(bits)
			errors = w.Push(block)
		}
		book.slide()

		leaving := arrival - w.Delay()
		if (errors != nil) != (leaving >= 1) || w.Work != book.work || w.Miscorrections != book.miscorrections {
			t.Fatalf("%v %+v, %v: at arrival %d, block left: %t, work %+v, want %+v, miscorrections %d, want %d",
				code.Component.Params, code.Shape, config, arrival, errors != nil, w.Work, book.work, w.Miscorrections, book.miscorrections)
		}
		for i, want := range book.blocks[(leaving-1)*code.GroupsPerBlock()+1] {
			if flipped += int(want.value ^ want.hard); errors.Bit(i) != want.value^want.sent {
				t.Fatalf("%v %+v, %v: block %d differs at bit %d", code.Component.Params, code.Shape, config, leaving, i)
			}
		}
	}
	return flipped
}

// roundsFor spends most on the layouts that take any component code.
func roundsFor(layout *staircase.Layout) int {
	short := testing.Short()
	switch {
	case layout == staircase.G709 && short:
		return 0
	case layout == staircase.G709, short:
		return 1
	case layout == staircase.OFEC:
		return 2
	}
	return len(strengths)
}

func TestDecodersMatchTheTextbook(t *testing.T) {
	for _, kind := range Kinds {
		if textbookRules[kind] == nil && textbookPasses[kind] == nil {
			t.Logf("%s has no textbook twin; it needs one in textbookRules before it is released", kind.Name)
			continue
		}
		for _, layout := range staircase.Layouts {
			t.Run(kind.Name+"/"+layout.Name, func(t *testing.T) {
				t.Parallel()
				r, flipped := rand.New(rand.NewPCG(7, 7)), 0
				for round := range roundsFor(layout) {
					code := randomCode(r, layout, round)
					config := randomConfig(r, kind, code)
					w, spare := config.NewWindow(code), config.NewWindow(code)
					flipped += compareChain(t, r, config, w, spare)
					if layout != staircase.G709 { // a second chain shows that Reset leaves nothing behind
						flipped += compareChain(t, r, config, w, spare)
					}
				}
				if flipped < 50*roundsFor(layout) {
					t.Errorf("only %d bits were flipped, which tests too little", flipped)
				}
			})
		}
	}
}

// Chase skips the passes of groups whose messages have converged. Long windows and low limits make that common.
func TestChaseSleepsWithoutMissingAMessage(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for _, layout := range []*staircase.Layout{staircase.Staircase, staircase.Zipper, staircase.Product} {
		code, err := staircase.New(staircase.Params{Params: bch.Params{N: 32, K: 21, T: 2}, Layout: layout})
		if err != nil {
			t.Fatal(err)
		}
		for round := range 12 {
			config := Chase.On(code.Schedule).With(MessageLimit, float64(1+round)).With(TestBits, 2)
			if round%3 == 0 {
				config = config.With(PlainRanks, 4)
			}
			compareChain(t, r, config, config.NewWindow(code), config.NewWindow(code))
		}
	}
}

func TestChaseTakesNoMoreTestBitsThanAWordHas(t *testing.T) {
	code, err := staircase.New(staircase.Params{Params: bch.Params{N: 7, K: 3, T: 1}, Layout: staircase.Product})
	if err != nil {
		t.Fatal(err)
	}
	r, config := rand.New(rand.NewPCG(5, 5)), Chase.On(code.Schedule)
	eight := config.With(TestBits, 8)
	compareChain(t, r, config.With(TestBits, 7), eight.NewWindow(code), eight.NewWindow(code))
}

func TestDefaultsAreValid(t *testing.T) {
	for _, kind := range Kinds {
		for _, layout := range staircase.Layouts {
			schedule := randomCode(rand.New(rand.NewPCG(1, 1)), layout, 0).Schedule
			if err := kind.On(schedule).Check(); err != nil || Lookup(kind.Name) != kind {
				t.Errorf("%s on %s: %v, or its name is taken", kind.Name, layout.Name, err)
			}
		}
	}
}
