package decoder

import (
	"scc-sim/internal/bch"
	"scc-sim/internal/bitvec"
	"scc-sim/internal/quant"
	"scc-sim/internal/rng"
	"scc-sim/internal/simd"
	"scc-sim/internal/staircase"
)

// Work counts what a decoder that skips nothing would do, whatever the window skips.
type Work struct {
	// ExtraBDD counts BDD calls beyond one for each word in each pass.
	ExtraBDD uint64
	// Estimations counts the calls, first or extra, whose syndrome is not zero.
	Estimations uint64
}

// Window is the sliding-window decoder of one chain at a time. It allocates nothing for a block.
//
// Block i and group i share slot i mod (L+1) of a ring. With block i the newest, the ring holds
// groups i-L+1, which has just left, to i+1, which has only its older half so far.
type Window struct {
	Code   *staircase.Code
	Config Config
	// Work adds up since the caller last cleared it.
	Work Work

	needs      Needs
	decoder    Decoder
	length     int
	iterations int
	ring       []Group
	newest     *Group
	key        rng.Key // of the chain
	draws      rng.Key // of the present window position

	// The groups' arrays are parts of these, so that one index reaches a word or bit of any group.
	syndromes []bch.Syndrome
	states    []wordState
	bits      bitvec.Vector

	soft    softStore
	scratch scratch
}

// scratch is shared by the passes.
type scratch struct {
	changed, unsolved []Word
	tried, passed     []Word
	second            []bch.Pattern
	guessSyndromes    []bch.Syndrome
	flips             []flip
	queued            int
	block             bitvec.Vector
}

// NewWindow returns a window for a config that has passed Check. Call Reset before the first block.
func NewWindow(code *staircase.Code, config Config) *Window {
	w := &Window{
		Code: code, Config: config, needs: config.Needs(),
		length: config.Int(WindowBlocks), iterations: config.Int(Iterations),
	}
	width, padded, blockWords := code.Width, simd.Padded(code.Width), bitvec.Words(code.BlockBits())
	w.ring = make([]Group, w.length+1)
	w.syndromes = make([]bch.Syndrome, len(w.ring)*padded)
	w.states = make([]wordState, len(w.ring)*padded)
	w.bits = make(bitvec.Vector, len(w.ring)*blockWords)
	words := func() []Word { return make([]Word, padded+1) }
	patterns := func() []bch.Pattern { return make([]bch.Pattern, width) }
	w.scratch = scratch{
		changed: words(), unsolved: words(), tried: words(), passed: words(),
		second: patterns(), guessSyndromes: make([]bch.Syndrome, width),
		flips: make([]flip, (2*width+1)*len(bch.Pattern{}.At)),
		block: code.NewBlock(),
	}
	for slot := range w.ring {
		w.ring[slot] = Group{
			First: patterns(), Guess: patterns(), Second: w.scratch.second,
			window: w, code: code.Component, slot: slot, firstWord: slot * padded, firstBit: 64 * slot * blockWords,
			older: &w.ring[(slot+w.length)%len(w.ring)], newer: &w.ring[(slot+1)%len(w.ring)],
			syndromes: w.syndromes[slot*padded:][:width], states: w.states[slot*padded:][:padded],
			block: w.bits[slot*blockWords:][:blockWords],
		}
	}
	for slot := range w.ring {
		w.ring[slot].setSides()
	}
	w.soft.allocate(w)
	return w
}

// Reset starts a chain. The key seeds the decoder's random choices.
func (w *Window) Reset(key rng.Key) {
	w.key, w.decoder = key, w.Config.Kind.New(w)
	for slot := range w.ring {
		w.ring[slot].open(-1)
	}
	w.newest = &w.ring[0]
	w.newest.open(0)
	w.newest.newer.open(1)
	w.soft.storeBlockZero(w.newest.newer)
}

// Delay is how many more blocks arrive before a block leaves.
func (w *Window) Delay() int { return w.length - 1 }

// Push takes the next block and decodes. It returns the block that leaves,
// which stays valid until the next call, or nil while the window fills.
func (w *Window) Push(block *quant.Block) bitvec.Vector {
	w.slide()
	w.receive(block)
	return w.decode()
}

// Drain is Push when the chain has ended. Delay calls bring out the remaining blocks.
func (w *Window) Drain() bitvec.Vector {
	w.slide()
	return w.decode()
}

// UnsolvedLeaving counts the words through the rows of the block that left last whose syndrome is not zero.
func (w *Window) UnsolvedLeaving() int {
	count := 0
	for _, syndrome := range w.oldest().syndromes {
		if !syndrome.IsZero() {
			count++
		}
	}
	return count
}

// oldest is the slot of the oldest block.
func (w *Window) oldest() *Group { return w.newest.newer.newer }

func (w *Window) slide() {
	w.newest = w.newest.newer
	w.newest.newer.open(w.newest.index + 1)
	w.draws = rng.Key(w.key.At(uint64(w.newest.index)))
}

func (w *Window) receive(block *quant.Block) {
	g, width := w.newest, w.Code.Width
	rows, columns := g.syndromes, g.newer.syndromes
	if block.Sparse {
		clear(g.block)
		single, splitter := g.code.Columns(), bitvec.NewSplitter(width)
		for _, i := range block.Errors {
			row, column := splitter.Split(i)
			g.block.Flip(int(i))
			rows[row] = rows[row].Xor(single[width+column])
			columns[column] = columns[column].Xor(single[row])
		}
	} else {
		copy(g.block, block.Bits)
		w.Code.AddSyndromes(rows, columns, g.block, w.scratch.block)
	}
	states := g.states[:len(rows)]
	for r, syndrome := range rows {
		states[r] = stateAfterFlip(syndrome)
	}
	g.complete, g.awake = true, true
	w.soft.store(g, block)
	if observer, ok := w.decoder.(Observer); ok {
		observer.Arrive(g, block)
	}
}

func (w *Window) decode() bitvec.Vector {
	for iteration := range w.iterations {
		idle, unsolved := true, uint64(0)
		for age, g := 0, w.newest; age < w.length-1; age, g = age+1, g.older {
			if g.awake && g.complete {
				g.Age, g.Iteration, idle = age, iteration, false
				g.runPass()
			} else {
				unsolved += uint64(g.unsolved)
			}
		}
		if idle {
			w.Work.Estimations += unsolved * uint64(w.iterations-iteration)
			break
		}
		w.Work.Estimations += unsolved
	}
	if oldest := w.oldest(); oldest.complete {
		return oldest.block
	}
	return nil
}
