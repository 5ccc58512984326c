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
	return tables{code, channel.New(p.Channel, code.BlockBits(), p.Decoder.Marking())}, nil
}

// source makes a chain's received blocks.
type source interface {
	restart(run rng.Key, blocksBefore uint64)
	// next fills the next block, and returns how many of its hard decisions are wrong.
	next(block *quant.Block) int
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
	needs := p.Decoder.Needs()
	w := &worker{point: p, random: new(rng.Stream), window: p.Decoder.NewWindow(t.code)}
	w.block = quant.NewBlock(t.code.BlockBits(), needs.Detail)
	if p.Sampling == Direct {
		w.source = directSource{t.channel.NewSampler(w.random)}
		return w
	}
	w.source = &fullSource{
		code: t.code, random: w.random, encoder: staircase.NewEncoder(t.code), link: t.channel.NewLink(w.random),
		sent: t.code.NewBlock(), difference: t.code.NewBlock(),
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

// run simulates one chain. It gives up, and returns false, once stop is set.
func (w *worker) run(point rng.Key, chain uint64, stop *atomic.Bool) (Tally, bool) {
	key, length, delay := point.Derive(chainKeys).Derive(chain), w.point.Chain, w.window.Delay()
	w.random.Seed(key.Derive(channelKey))
	w.source.restart(point.Derive(sharedKey), chain*uint64(w.point.BlocksSent()))
	w.window.Reset(key.Derive(decoderKey))

	tally := Tally{Chains: 1, Blocks: uint64(length.Counted)}
	bursts := burstCounter{reach: w.window.Code.Reach}
	for i := -length.WarmUp; i < length.Counted+delay; i++ {
		if stop.Load() {
			return Tally{}, false
		}
		if wrong := w.source.next(w.block); i >= 0 && i < length.Counted {
			tally.RawErrors += uint64(wrong)
		}
		if i == delay {
			w.window.Work, w.window.Miscorrections = window.Work{}, 0
		}
		if errors := w.window.Push(w.block); i >= delay {
			if wrong := errors.WeightWithin(w.window.Code.InfoMask); wrong > 0 {
				tally.BitErrors += uint64(wrong)
				tally.BlockErrors++
				bursts.wrongBlock(i)
			}
		}
	}
	tally.Work, tally.Miscorrections, tally.Bursts = w.window.Work, w.window.Miscorrections, bursts.Bursts
	tally.FailedChains, tally.Squares = min(tally.BitErrors, 1), square(tally.BitErrors)
	return tally, true
}

// fullSource encodes random information and transmits it.
type fullSource struct {
	code       *staircase.Code
	random     *rng.Stream
	encoder    *staircase.Encoder
	link       *channel.Link
	sent       bitvec.Vector
	difference bitvec.Vector
}

func (s *fullSource) restart(run rng.Key, blocksBefore uint64) {
	s.encoder.Reset()
	s.link.Restart(run, blocksBefore)
}

func (s *fullSource) next(block *quant.Block) int {
	sent := s.sent
	s.random.Fill(sent)
	s.encoder.Encode(sent)
	s.link.Send(block, sent)
	block.Sent = sent
	s.difference.Xor(block.Bits, sent)
	return s.difference.Weight(s.code.BlockBits())
}

// directSource gives the decoder the errors alone, as if zeros had been sent.
type directSource struct{ sampler *channel.Sampler }

func (s directSource) restart(run rng.Key, blocksBefore uint64) { s.sampler.Restart(run, blocksBefore) }

func (s directSource) next(block *quant.Block) int {
	s.sampler.Draw(block)
	return len(block.Errors)
}
