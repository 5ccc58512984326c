package floor

import (
	"slices"

	"scc-sim/internal/channel"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/window"
)

// pattern is a shape at one place.
type pattern struct {
	words int
	pairs []pair
	cells []cell
	// llrs has each cell's |LLR|. The cells are wrong, but for the one that missing names, if any.
	llrs    []float32
	missing int
}

func (p *pattern) lastBlock() int {
	return slices.MaxFunc(p.cells, func(a, b cell) int { return a.block - b.block }).block
}

// wrongIn counts the pattern's wrong bits in a block.
func (p *pattern) wrongIn(block int) (count int) {
	for i, c := range p.cells {
		if c.block == block && i != p.missing {
			count++
		}
	}
	return count
}

// background is an ordinary noisy chain, in which patterns are planted.
// Each lands somewhere else, so one chain serves several.
type background struct {
	system.System
	random  *rng.Stream
	sampler *channel.Sampler
	// warm is the window before the pattern's first block. Each trial goes on from a copy of it, in window.
	warm, window *window.Window
	// ordinary holds the blocks from the pattern's first on. The first drawn of them belong to the present chain.
	ordinary []*quant.Block
	drawn    int
	// uses counts the patterns planted at this SNR.
	uses int
	// planted is a block with its part of the pattern. Bit i of marked has the marks of cell i.
	planted, marked *quant.Block
	llrs            []float32
	// together is that of an inner code's Clusters, and nil without one.
	together []float64
}

// mostCells bounds the bits of a pattern.
const mostCells = 128

// usesOfAChain is how many patterns are planted in each.
const usesOfAChain = 24

func newBackground(s system.System, random *rng.Stream) *background {
	return &background{
		System:  s,
		random:  random,
		warm:    s.NewWindow(),
		window:  s.NewWindow(),
		planted: s.NewBlock(),
		marked:  quant.NewBlock(mostCells, s.Detail()),
		llrs:    quant.NewLLRs(mostCells),
	}
}

// moveTo starts on another SNR.
func (b *background) moveTo(snr float64) {
	b.sampler = b.NewSampler(snr, b.random)
	b.uses = 0
	if b.Clusters != nil {
		b.together = b.Clusters.Together(b.Code.BlockBits(), mostCells)
	}
}

// renew starts another chain, and decodes one and a half windows of it, so that its start is forgotten.
func (b *background) renew() {
	b.warm.Reset(rng.Key(b.random.Uint64()))
	for range 3 * b.warm.Delay() / 2 {
		b.sampler.Draw(b.planted)
		b.warm.Push(b.planted)
	}
	b.drawn = 0
}

func (b *background) ordinaryBlock(i int) *quant.Block {
	if i == len(b.ordinary) {
		b.ordinary = append(b.ordinary, b.NewBlock())
	}
	if i == b.drawn {
		b.sampler.Draw(b.ordinary[i])
		b.drawn++
	}
	return b.ordinary[i]
}

// plant returns a block with its part of the pattern. The other bits of a planted bit's symbol stay as they were.
func (b *background) plant(p *pattern, block int) *quant.Block {
	from, to := b.ordinaryBlock(block), b.planted
	if !slices.ContainsFunc(p.cells, func(c cell) bool { return c.block == block }) {
		return from
	}
	to.Errors = append(to.Errors[:0], from.Errors...)
	to.Sparse = true
	copy(to.HUB, from.HUB)
	copy(to.HRB, from.HRB)
	copy(to.Reliability, from.Reliability)
	if b.together != nil {
		b.addCompanions(to, p.wrongIn(block))
	}
	for i, c := range p.cells {
		if c.block != block {
			continue
		}
		if at := slices.Index(to.Errors, uint32(c.bit)); at >= 0 {
			to.Errors = slices.Delete(to.Errors, at, at+1)
		}
		if i == p.missing {
			continue
		}
		to.Errors = append(to.Errors, uint32(c.bit))
		to.CopySoft(c.bit, b.marked, i)
	}
	return to
}

// addCompanions adds the errors that an inner decoder makes along with a block's planted ones.
// Given k wrong bits, any other is wrong together[k+1]/together[k] times as often as usual.
func (b *background) addCompanions(to *quant.Block, planted int) {
	n := b.Code.BlockBits()
	rise := b.together[planted+1]/b.together[planted] - 1
	for range int(rise*b.Clusters.BER()*float64(n) + b.random.Uniform()) {
		if bit := uint32(system.Below(b.random, n)); !slices.Contains(to.Errors, bit) {
			to.Errors = append(to.Errors, bit)
		}
	}
}

// clustering is how many times likelier a pattern is because an inner code's errors come several to a block.
func (b *background) clustering(p *pattern) float64 {
	factor := 1.0
	if b.together == nil || p.cells == nil {
		return factor
	}
	for block := range p.lastBlock() + 1 {
		factor *= b.together[p.wrongIn(block)]
	}
	return factor
}

// errorsLeft decodes a chain with a pattern, and returns the wrong information bits that are due to it.
// There are none unless the pattern survives; otherwise a smaller pattern or an ordinary failure is to blame.
func (b *background) errorsLeft(p *pattern) int {
	if b.uses%usesOfAChain == 0 {
		b.renew()
	}
	b.uses++
	copy(b.llrs, p.llrs)
	b.Decoder.Marking().Receive(b.marked, b.llrs)
	b.window.CopyFrom(b.warm)

	last := p.lastBlock()
	delay := b.window.Delay()
	wrong := make([]bool, len(p.cells))
	errors := 0
	for block := 0; block <= last+delay; block++ {
		errors += b.Errors(b.window.Push(b.plant(p, block)))
		for i, c := range p.cells {
			if ago := block - c.block; ago >= 0 && ago <= delay {
				wrong[i] = b.window.Block(ago).Bit(c.bit) == 1
			}
		}
		if block >= last && !slices.Contains(wrong, true) {
			return 0
		}
	}
	// A burst holds countless small patterns, and is the waterfall's to count.
	const burstRatio = 4
	if !p.survives(wrong) || errors > burstRatio*len(p.cells) {
		return 0
	}
	if isStray(len(p.cells)) {
		// Other strays are no part of it, and strays that complete a larger pattern belong to that one's class.
		errors -= b.ordinaryErrors(last + delay)
		if errors > len(p.cells) {
			return 0
		}
	}
	return max(errors, 0)
}

// ordinaryErrors returns the wrong information bits of the chain with nothing planted, up to the arrival of block last.
func (b *background) ordinaryErrors(last int) (errors int) {
	b.window.CopyFrom(b.warm)
	for block := range last + 1 {
		errors += b.Errors(b.window.Push(b.ordinaryBlock(block)))
	}
	return errors
}

// survives reports whether most of the pattern's bits stay wrong, and some in each of its words.
func (p *pattern) survives(wrong []bool) bool {
	touched := make([]bool, p.words)
	count := 0
	for i, pair := range p.pairs {
		if wrong[i] {
			count++
			touched[pair[0]], touched[pair[1]] = true, true
		}
	}
	return 2*count > len(wrong) && !slices.Contains(touched, false)
}
