package window_test

import (
	"slices"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/staircase"
	"scc-sim/internal/window"
)

// chain is a small code near its waterfall, with a source of blocks.
type chain struct {
	code    *staircase.Code
	config  decoder.Config
	sampler *channel.Sampler
	block   *quant.Block
}

// eachChain runs a test with every decoder, on every layout that takes a small code.
func eachChain(t *testing.T, test func(*testing.T, *chain)) {
	for _, layout := range []*staircase.Layout{staircase.Staircase, staircase.Zipper, staircase.Product} {
		code, err := staircase.New(staircase.Params{Params: bch.Params{N: 64, K: 51, T: 2}, Layout: layout, Tile: 8})
		if err != nil {
			t.Fatal(err)
		}
		for _, kind := range decoder.Kinds {
			config := kind.On(code.Schedule)
			awgn := channel.New(channel.Model{Kind: channel.AWGN, PAM: 2, SNR: 4}, code, config.Marking())
			c := &chain{code, config, awgn.NewSampler(rng.New(1)), quant.NewBlock(code.BlockBits(), config.Needs().Detail)}
			t.Run(layout.Name+"/"+kind.Name, func(t *testing.T) { test(t, c) })
		}
	}
}

func (c *chain) next() *quant.Block {
	c.sampler.Draw(c.block)
	return c.block
}

// usedWindow returns a window that has decoded some blocks of its own.
func (c *chain) usedWindow(key rng.Key, blocks int) *window.Window {
	w := c.config.NewWindow(c.code)
	w.Reset(key)
	for range blocks {
		w.Push(c.next())
	}
	return w
}

// decodeAlike gives two windows the same blocks, and compares all that they do.
func (c *chain) decodeAlike(t *testing.T, a, b *window.Window) {
	var flips [2][]int
	for i, w := range []*window.Window{a, b} {
		w.Work, w.OnFlip = window.Work{}, func(block int64, bit int) { flips[i] = append(flips[i], int(block), bit) }
	}
	for i := range a.Delay() + 5 {
		block := c.next()
		if !slices.Equal(a.Push(block), b.Push(block)) || a.Work != b.Work || !slices.Equal(flips[0], flips[1]) {
			t.Fatalf("the windows differ after %d blocks", i+1)
		}
	}
	if len(flips[0]) == 0 {
		t.Error("no bit was flipped, which tests nothing")
	}
}

func TestACopyDecodesAlike(t *testing.T) {
	eachChain(t, func(t *testing.T, c *chain) {
		original, copied := c.usedWindow(1, 40), c.usedWindow(2, 27)
		copied.CopyFrom(original)
		c.decodeAlike(t, original, copied)
	})
}

func TestResetLeavesNothingBehind(t *testing.T) {
	eachChain(t, func(t *testing.T, c *chain) {
		fresh, used := c.usedWindow(1, 0), c.usedWindow(2, 27)
		used.Reset(1)
		c.decodeAlike(t, fresh, used)
	})
}

func TestASteadyWindowAllocatesNothing(t *testing.T) {
	eachChain(t, func(t *testing.T, c *chain) {
		// Scratch space may still grow now and then, which the rounded-down mean allows.
		w := c.usedWindow(1, 40)
		if allocations := testing.AllocsPerRun(20, func() { w.Push(c.next()) }); allocations > 0 {
			t.Errorf("%g allocations for each block", allocations)
		}
	})
}
