package sim

import (
	"math"
	"sync/atomic"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/window"
)

// BurstSize is the size of a point's bursts, in wrong information bits and wrong blocks. Each burst is weighted by its
// size, so this is the burst that a typical error belongs to, and stray errors hardly count.
// It is zero until it is measured.
type BurstSize struct{ Bits, Blocks uint64 }

const (
	// enoughBursts end the measurement early.
	enoughBursts = 32
	// fewestTrials keep the measurement meaningful where chains are very short, but only up to cheapBits.
	fewestTrials, cheapBits = 16, 20_000_000
	// A load is the errors that are added to a block, as a share of those that the channel gives it.
	firstLoad, heaviestLoad = 0.2, 8
	// The load rises after a trial that the decoder survives, and falls after a burst. So it stays near
	// the lightest load that starts bursts, which makes them most like those that the channel starts.
	loadRise, loadFall = 1.25, 0.8
)

// provoker starts bursts, by adding errors to a few blocks, and lets them run on in the point's own channel.
type provoker struct {
	window       *window.Window
	random       *rng.Stream
	source       directSource
	block, donor *quant.Block
	wrong        bitvec.Vector
	pushed       int
	// A trial overloads so many blocks, which hold whole words, and ends once so many have left the window clean.
	overloaded, recovery int
}

// measureBursts provokes bursts for about as long as one chain takes. It gives up, and returns false, once stop is set.
// Its random numbers do not depend on the seed, so all runs and shards of a point measure the same size.
func (w *worker) measureBursts(t tables, stop *atomic.Bool) (BurstSize, bool) {
	p := w.point
	detail := p.Decoder.Needs().Detail
	v := provoker{
		window:     w.window,
		random:     w.random,
		source:     directSource{t.channel.NewSampler(w.random)},
		block:      quant.NewBlock(t.code.BlockBits(), detail),
		donor:      quant.NewBlock(t.code.BlockBits(), detail),
		wrong:      t.code.NewBlock(),
		overloaded: 1,
	}
	if shape := t.code.Shape; shape.Windowed() {
		v.overloaded = shape.Reach + shape.Span
		v.recovery = shape.Reach + 2*shape.Span
	}
	key := p.key(0).Derive(provokedKey)
	v.random.Seed(key.Derive(channelKey))
	v.source.restart(key.Derive(sharedKey), 0)
	v.window.Reset(key.Derive(decoderKey))

	var bits, blocks weightedMean
	budget := max(p.BlocksSent(), min(fewestTrials*v.quietTrial(), cheapBits/t.code.BlockBits()))
	load := firstLoad
	for v.pushed < budget && bits.count < enoughBursts && load <= heaviestLoad && !stop.Load() {
		burst := v.trial(load, budget, stop)
		if burst.Bits == 0 {
			load *= loadRise
			continue
		}
		load *= loadFall
		bits.add(float64(burst.Bits))
		blocks.add(float64(burst.Blocks))
	}
	return BurstSize{bits.rounded(), blocks.rounded()}, !stop.Load()
}

// quietTrial is the length in blocks of a trial that starts no burst.
func (v *provoker) quietTrial() int { return v.overloaded + v.window.Delay() + v.recovery }

// trial overloads a few blocks, and follows what comes of it until the decoder has
// recovered, or the budget of blocks is used up.
func (v *provoker) trial(load float64, budget int, stop *atomic.Bool) (burst BurstSize) {
	for i, end := 0, v.quietTrial(); i < end && !stop.Load(); i++ {
		v.source.next(v.block)
		if i < v.overloaded {
			v.overload(load)
		}
		errors := v.window.Push(v.block)
		v.pushed++
		if i < v.window.Delay() {
			continue
		}
		if wrong := errors.WeightWithin(v.window.Code.InfoMask); wrong > 0 {
			burst.Bits += uint64(wrong)
			burst.Blocks++
			if v.pushed < budget {
				end = max(end, i+1+v.recovery)
			}
		}
	}
	return burst
}

// overload adds errors to the block.
// They come from other blocks of the same channel, and bring their reliabilities with them.
func (v *provoker) overload(load float64) {
	block, donor := v.block, v.donor
	clear(v.wrong)
	for _, i := range block.Errors {
		v.wrong.Flip(int(i))
	}
	for ; load > 0; load-- {
		v.source.next(donor)
		for _, position := range donor.Errors {
			i := int(position)
			uniform := float64(v.random.Uint64()) / (1 << 64)
			if uniform >= load || v.wrong.Bit(i) == 1 {
				continue
			}
			v.wrong.Flip(i)
			block.CopySoft(i, donor, i)
		}
	}
	block.Errors = v.wrong.Ones(block.Errors, v.window.Code.BlockBits())
}

// weightedMean is the mean of sizes that are each weighted by themselves: sum(x^2) / sum(x).
type weightedMean struct {
	count        int
	sum, squares float64
}

func (m *weightedMean) add(x float64) {
	m.count++
	m.sum += x
	m.squares += float64(x * x)
}

// rounded is at least 1, since no burst is smaller.
func (m *weightedMean) rounded() uint64 { return uint64(max(math.Round(m.squares/max(m.sum, 1)), 1)) }
