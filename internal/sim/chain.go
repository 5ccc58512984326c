package sim

import (
	"sync/atomic"

	"scc-sim/internal/channel"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/staircase"
	"scc-sim/internal/window"
)

// tables are what the workers of a point share.
type tables struct {
	code    *staircase.Code
	channel *channel.Channel
}

func newTables(p Point) (tables, error) {
	code, err := staircase.New(p.Code)
	if err != nil {
		return tables{}, err
	}
	return tables{code, channel.New(p.Channel, code, p.Decoder.Marking())}, nil
}

// source makes a chain's received blocks.
type source interface {
	restart(run rng.Key, blocksBefore uint64)
	// next fills the next block, and returns how many of its hard decisions are wrong.
	next(block *quant.Block) int
	// line is what the chain has counted before an inner decoder.
	line() channel.LineCount
}

// worker simulates the chains of one point, one after the other.
type worker struct {
	point  Point
	random *rng.Stream
	source source
	window *window.Window
	block  *quant.Block
}

func newWorker(p Point, t tables) *worker {
	w := &worker{point: p, random: new(rng.Stream), window: p.Decoder.NewWindow(t.code)}
	w.block = quant.NewBlock(t.code.BlockBits(), p.Decoder.Needs().Detail)
	if p.Sampling == Direct {
		w.source = directSource{t.channel.NewSampler(w.random)}
	} else {
		w.source = newFullSource(t, w.random)
	}
	return w
}

// The children of a point's key, and of a chain's.
const (
	chainKeys = iota
	sharedKey
	channelKey
	decoderKey
	provokedKey
	walkerKeys
)

// startChain sets a source and its random stream to the start of a point's chain, and returns that chain's key.
func startChain(p Point, point rng.Key, chain uint64, source source, random *rng.Stream) rng.Key {
	key := point.Derive(chainKeys).Derive(chain)
	random.Seed(key.Derive(channelKey))
	source.restart(point.Derive(sharedKey), chain*uint64(p.BlocksSent()))
	return key
}

// run simulates one chain. It gives up, and returns false, once stop is set.
func (w *worker) run(point rng.Key, chain uint64, stop *atomic.Bool) (Tally, bool) {
	length, delay := w.point.Chain, w.window.Delay()
	key := startChain(w.point, point, chain, w.source, w.random)
	w.window.Reset(key.Derive(decoderKey))

	count := newChainCount(w.point)
	for i := -length.WarmUp; i < length.Counted+delay; i++ {
		if stop.Load() {
			return Tally{}, false
		}
		wrongDecisions := w.source.next(w.block)
		if length.counts(i) {
			count.RawErrors += uint64(wrongDecisions)
		}
		if i == delay {
			w.window.Work, w.window.Miscorrections = window.Work{}, 0
		}
		errors := w.window.Push(w.block)
		if length.counts(i - delay) {
			count.addBlock(i-delay, errors.WeightWithin(w.window.Code.InfoMask))
		}
	}
	count.Work, count.Miscorrections = w.window.Work, w.window.Miscorrections
	count.Line = w.source.line()
	return count.finish(), true
}

// chainCount is the tally of one chain, while it runs.
type chainCount struct {
	Tally
	bursts burstCounter
}

func newChainCount(p Point) chainCount {
	return chainCount{
		Tally:  Tally{Chains: 1, Blocks: uint64(p.Chain.Counted)},
		bursts: burstCounter{reach: p.Decoder.Schedule.Reach},
	}
}

// addBlock counts the wrong information bits of a block that has left the decoder.
func (c *chainCount) addBlock(number, wrong int) {
	if wrong > 0 {
		c.BitErrors += uint64(wrong)
		c.BlockErrors++
		c.bursts.wrongBlock(number)
	}
}

func (c *chainCount) finish() Tally {
	c.Bursts = c.bursts.Bursts
	c.FailedChains = min(c.BitErrors, 1)
	c.Squares = square(c.BitErrors)
	return c.Tally
}

// fullSource encodes random information and transmits it.
type fullSource struct {
	code       *staircase.Code
	encoder    *staircase.Encoder
	link       *channel.Link
	difference bitvec.Vector
}

func newFullSource(t tables, random *rng.Stream) *fullSource {
	encoder := staircase.NewEncoder(t.code)
	return &fullSource{t.code, encoder, t.channel.NewLink(random, encoder.Encode), t.code.NewBlock()}
}

func (s *fullSource) restart(run rng.Key, blocksBefore uint64) {
	s.encoder.Reset()
	s.link.Restart(run, blocksBefore)
}

func (s *fullSource) next(block *quant.Block) int {
	block.Sent = s.link.Receive(block)
	return s.wrongDecisions(block)
}

func (s *fullSource) line() channel.LineCount { return s.link.Line }

func (s *fullSource) wrongDecisions(received *quant.Block) int {
	s.difference.Xor(received.Bits, received.Sent)
	return s.difference.Weight(s.code.BlockBits())
}

// directSource gives the decoder the errors alone, as if zeros had been sent.
type directSource struct{ sampler *channel.Sampler }

func (s directSource) restart(run rng.Key, blocksBefore uint64) { s.sampler.Restart(run, blocksBefore) }

func (s directSource) next(block *quant.Block) int {
	s.sampler.Draw(block)
	return len(block.Errors)
}

func (s directSource) line() channel.LineCount { return s.sampler.Line() }
