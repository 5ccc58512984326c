package sim

import (
	"sync/atomic"

	"scc-sim/internal/bitvec"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/quant"
	"scc-sim/internal/rng"
	"scc-sim/internal/staircase"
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

// source makes a chain's received blocks, and judges the decoded ones.
type source interface {
	restart(run rng.Key, blocksBefore uint64)
	// next fills the next block, and returns how many of its hard decisions are wrong.
	next(block *quant.Block) int
	// wrongInfoBits compares a block with the one that was sent that many calls of next ago.
	wrongInfoBits(decoded bitvec.Vector, ago int) int
}

// worker simulates the chains of one point, one after the other.
type worker struct {
	point  Point
	random *rng.Stream
	source source
	window *decoder.Window
	block  *quant.Block
}

func newWorker(p Point, t tables) *worker {
	needs := p.Decoder.Needs()
	w := &worker{point: p, random: new(rng.Stream), window: decoder.NewWindow(t.code, p.Decoder)}
	w.block = quant.NewBlock(t.code.BlockBits(), needs.Detail)
	if p.Sampling == Direct {
		w.source = directSource{t.code, t.channel.NewSampler(w.random)}
		return w
	}
	full := &fullSource{
		code: t.code, random: w.random, encoder: staircase.NewEncoder(t.code), link: t.channel.NewLink(w.random),
		difference: t.code.NewBlock(), listErrors: needs.Errors,
	}
	for range w.window.Delay() + 1 {
		full.sent = append(full.sent, t.code.NewBlock())
	}
	w.source = full
	return w
}

// The children of a point's key, and of a chain's.
const (
	chainKeys = iota
	sharedKey
	channelKey
	decoderKey
)

// run simulates one chain. It gives up, and returns false, once stop is set.
func (w *worker) run(point rng.Key, chain uint64, stop *atomic.Bool) (Tally, bool) {
	key, length, delay := point.Derive(chainKeys).Derive(chain), w.point.Chain, w.window.Delay()
	w.random.Seed(key.Derive(channelKey))
	w.source.restart(point.Derive(sharedKey), chain*uint64(w.point.BlocksSent()))
	w.window.Reset(key.Derive(decoderKey))

	tally := Tally{Chains: 1, Blocks: uint64(length.Counted)}
	for i := -length.WarmUp; i < length.Counted+delay; i++ {
		if stop.Load() {
			return Tally{}, false
		}
		if wrong := w.source.next(w.block); i >= 0 && i < length.Counted {
			tally.RawErrors += uint64(wrong)
		}
		if i == delay {
			w.window.Work = decoder.Work{}
		}
		if decoded := w.window.Push(w.block); i >= delay {
			wrong := uint64(w.source.wrongInfoBits(decoded, delay))
			tally.BitErrors += wrong
			tally.BlockErrors += min(wrong, 1)
		}
	}
	tally.Work = w.window.Work
	tally.FailedChains, tally.Squares = min(tally.BitErrors, 1), square(tally.BitErrors)
	return tally, true
}

// fullSource encodes random information and transmits it.
type fullSource struct {
	code       *staircase.Code
	random     *rng.Stream
	encoder    *staircase.Encoder
	link       *channel.Link
	sent       []bitvec.Vector // a ring
	latest     int
	difference bitvec.Vector
	listErrors bool
}

func (s *fullSource) restart(run rng.Key, blocksBefore uint64) {
	s.encoder.Reset()
	s.link.Restart(run, blocksBefore)
}

func (s *fullSource) next(block *quant.Block) int {
	s.latest = (s.latest + 1) % len(s.sent)
	sent := s.sent[s.latest]
	s.random.Fill(sent)
	s.encoder.Encode(sent)
	s.link.Send(block, sent)
	s.difference.Xor(block.Bits, sent)
	if s.listErrors {
		block.Errors = s.difference.Ones(block.Errors, s.code.BlockBits())
	}
	return s.difference.Weight(s.code.BlockBits())
}

func (s *fullSource) wrongInfoBits(decoded bitvec.Vector, ago int) int {
	s.difference.Xor(decoded, s.sent[(s.latest+len(s.sent)-ago)%len(s.sent)])
	return s.difference.WeightWithin(s.code.InfoMask)
}

// directSource gives the decoder the errors alone, as if zeros had been sent.
type directSource struct {
	code    *staircase.Code
	sampler *channel.Sampler
}

func (s directSource) restart(run rng.Key, blocksBefore uint64) { s.sampler.Restart(run, blocksBefore) }

func (s directSource) next(block *quant.Block) int {
	s.sampler.Draw(block)
	return len(block.Errors)
}

func (s directSource) wrongInfoBits(decoded bitvec.Vector, _ int) int {
	return decoded.WeightWithin(s.code.InfoMask)
}
