package sim

import (
	"slices"
	"sync/atomic"

	"scc-sim/internal/decoder"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim/external"
)

// externalCounter runs chains through a decoder that is another program. They are those of full sampling, whatever
// the point's: were zeros sent, a program that leans towards zeros would seem better than it is.
type externalCounter struct {
	point    Point
	shared   tables
	key      rng.Key
	programs *external.Pool
	stop     *atomic.Bool
}

func (c externalCounter) runUnit(number uint64, _ func(float64)) (yield, bool) {
	p, code := c.point, c.shared.code
	random := new(rng.Stream)
	source := newFullSource(c.shared, random)
	key := startChain(p, c.key, number, source, random)

	// Blocks are numbered from the first counted one. Each of the two functions has its own variables.
	received := quant.NewBlock(code.BlockBits(), quant.HardDecisions)
	rawErrors := 0
	nextOut := -p.Chain.WarmUp
	awaited := make(chan bitvec.Vector, p.Chain.Counted)
	nextLLRs := func() []float32 {
		sent, llrs := source.link.ReceiveLLRs(received)
		received.Sent = sent
		if p.Chain.counts(nextOut) {
			rawErrors += source.wrongDecisions(received)
			awaited <- slices.Clone(sent)
		}
		nextOut++
		return llrs
	}
	count := newChainCount(p)
	nextIn := -p.Chain.WarmUp
	takeDecisions := func(decisions []byte) {
		if p.Chain.counts(nextIn) {
			errors := <-awaited
			for bit, decision := range decisions {
				errors[bit/64] ^= uint64(decision) << (bit % 64)
			}
			count.addBlock(nextIn, errors.WeightWithin(code.InfoMask))
		}
		nextIn++
	}

	chain := external.Chain{Header: c.header(key), NextLLRs: nextLLRs, TakeDecisions: takeDecisions}
	done, err := c.programs.Decode(p.Decoder.Program.Words, chain, c.stop)
	if !done {
		return yield{fault: err}, err != nil
	}
	count.RawErrors = uint64(rawErrors)
	count.Line = source.line()
	return yield{Tally: count.finish()}, true
}

func (c externalCounter) header(chain rng.Key) external.Header {
	p, code := c.point, c.shared.code
	return external.Header{
		Blocks:        p.BlocksSent(),
		BlockBits:     code.BlockBits(),
		Layout:        p.Code.Layout.Name,
		N:             p.Code.N,
		K:             p.Code.K,
		T:             p.Code.T,
		Window:        p.Decoder.Delay() + 1,
		Iterations:    p.Decoder.Int(decoder.Iterations),
		Primitive:     p.Code.Primitive,
		ExtensionBits: code.Component.Extension,
		Tile:          p.Code.Tile,
		BlockRows:     code.Words,
		PAM:           p.Channel.PAM,
		SNR:           p.Channel.SNR,
		Seed:          uint32(chain.Derive(decoderKey)),
	}
}
