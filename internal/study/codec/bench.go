package codec

import (
	"cmp"
	"math"
	"slices"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/datafile"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/staircase"
)

// bench is the source and the sink of a decoding, and writes down all that passes.
type bench struct {
	Golden
	Outcome
	code    *staircase.Code
	places  infoPlaces
	sinks   map[string][]Sink
	key     rng.Key
	random  *rng.Stream
	encoder *staircase.Encoder
	values  []float32
	// waiting holds the sent blocks that have not left the window, and made counts all.
	waiting []bitvec.Vector
	made    int
	// draining says that the decoder has had the last block.
	draining bool
	fault    error
}

func (b *bench) write(name string, values []float32) {
	for _, sink := range b.sinks[name] {
		b.fault = cmp.Or(b.fault, sink.Write(values))
	}
}

// noteSent writes a block's information, and keeps the block to judge its decoding.
func (b *bench) noteSent(block bitvec.Vector) {
	b.made++
	b.waiting = append(b.waiting, slices.Clone(block))
	b.write(infoVector, b.places.unpack(b.values, block))
}

// receivedBlocks gives the decoder the LLRs of the channel.
func (b *bench) receivedBlocks() Source {
	n, marking := b.code.BlockBits(), b.Point.Decoder.Marking()
	link := channel.New(b.Point.Channel, b.code, quant.Config{}).NewLink(b.random, b.encoder.Encode)
	link.Restart(b.key.Derive(1), 0)
	marked := quant.NewBlock(n, marking.Detail)
	return sourceFunc(func(llrs []float32) (bool, error) {
		b.draining = b.made == b.Blocks
		if b.draining {
			return false, nil
		}
		sent, exact := link.ReceiveLLRs(marked)
		b.noteSent(sent)
		b.noteLine(llrs[:n], exact, unpack(b.values[:n], sent))
		if marking.MarkBits() > 0 {
			marking.Receive(marked, llrs)
			marking.PackMarks(b.values[:n], marked)
			b.write(marksVector, b.values[:n])
		}
		return true, b.fault
	})
}

// noteLine fills llrs with the exact ones as their word holds them, and writes them down. It overwrites sent.
func (b *bench) noteLine(llrs, exact, sent []float32) {
	b.write(sentVector, sent)
	received, hasLLRs := sent, b.hasLLRs()
	for i := range llrs {
		llrs[i] = float32(math.Copysign(1, float64(exact[i])))
		if hasLLRs {
			llrs[i] = round(exact[i], b.LLR)
		}
		decision := float32(1)
		if llrs[i] < 0 {
			decision = 0
		}
		if decision != sent[i] {
			b.ChannelErrors++
		}
		received[i] = decision
	}
	b.write(receivedVector, received)
	b.write(llrVector, llrs)
}

// innerDecisions gives the decoder the blocks that have been through the inner code, as encode and decode take them.
func (b *bench) innerDecisions() Source {
	n, inner, block := b.code.BlockBits(), b.Inner(b.code), b.code.NewBlock()
	sent := sourceFunc(func(values []float32) (bool, error) {
		if b.made == b.Blocks {
			return false, nil
		}
		b.random.Fill(block)
		b.encoder.Encode(block)
		b.noteSent(block)
		b.write(outerSentVector, unpack(values[:n], block))
		return true, b.fault
	})
	decided := inner.Decoded(b.receivedWords(inner.Encoded(sent)), datafile.LLRs)
	return sourceFunc(func(values []float32) (bool, error) {
		more, err := decided.Next(values)
		b.draining = !more
		if more {
			b.write(outerReceivedVector, values[:n])
		}
		return more, err
	})
}

// receivedWords sends inner words over the rest of the channel, a batch at a time, and gives their LLRs.
func (b *bench) receivedWords(words Source) Source {
	size := WordFrame.Size()
	stream, batch := newStream(words, size), make([]float32, channel.BatchWords*size)
	line := b.Point.Channel.With(channel.Interleave.At(0), channel.Inner.At(0))
	sendBatch := func(block bitvec.Vector) { pack(block, batch) }
	link := channel.New(line, channel.Uncoded(len(batch)), quant.Config{}).NewLink(b.random, sendBatch)
	link.Restart(b.key.Derive(1), 0)
	decisions := quant.NewBlock(len(batch), quant.HardDecisions)
	var sent, exact []float32
	return sourceFunc(func(llrs []float32) (bool, error) {
		if len(sent) == 0 {
			count, err := stream.read(batch)
			if count == 0 || err != nil {
				return false, err
			}
			sent = batch[:count]
			_, exact = link.ReceiveLLRs(decisions)
		}
		b.noteLine(llrs[:size], exact, sent[:size])
		sent, exact = sent[size:], exact[size:]
		return true, b.fault
	})
}

// round returns the nearest value that a word holds, with equal limits on both sides.
func round(llr float32, word datafile.Word) float32 {
	largest := float64(int64(1)<<(word.Bits-1) - 1)
	nearest := math.Round(math.Ldexp(float64(llr), word.FractionBits))
	steps := int64(min(max(nearest, -largest), largest)) // an integer has no -0
	return float32(math.Ldexp(float64(steps), -word.FractionBits))
}

func (b *bench) Write(decoded []float32) error {
	for i, bit := range decoded {
		if uint8(bit) == b.waiting[0].Bit(b.places[i]) {
			continue
		}
		b.RemainingErrors++
		if b.draining {
			b.TailErrors++
		}
	}
	b.waiting = b.waiting[1:]
	b.write(decodedVector, decoded)
	return b.fault
}
