package codec

import (
	"fmt"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/datafile"
	"scc-sim/internal/hamming"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/staircase"
)

// Inner is the way between a code's blocks and the words of an inner code, with any interleaver.
type Inner struct {
	Code *staircase.Code
	// Model has an inner code.
	Model channel.Model
	// Seed fixes the interleaver's order.
	Seed uint64
}

// WordFrame is the shape of an inner word in a file.
var WordFrame = Frame{1, hamming.N}

// Check refuses blocks so short that the zeros which fill the last word could pass for one.
func (in Inner) Check() error {
	if in.Code.BlockBits() < hamming.K {
		return fmt.Errorf("files with --inner need blocks of %d bits or more, and these have %d; use a longer code",
			hamming.K, in.Code.BlockBits())
	}
	return nil
}

// Words is how many carry so many blocks.
func (in Inner) Words(blocks int64) int64 {
	return (blocks*int64(in.Code.BlockBits()) + hamming.K - 1) / hamming.K
}

// Encoded turns blocks into words. Zeros fill the last.
func (in Inner) Encoded(blocks Source) Source {
	stream := newStream(in.interleaved(blocks, false), in.Code.BlockBits())
	return sourceFunc(func(values []float32) (bool, error) {
		clear(values[:hamming.K])
		if count, err := stream.read(values[:hamming.K]); count == 0 || err != nil {
			return false, err
		}
		var word hamming.Word
		pack(word[:], values[:hamming.K])
		word = hamming.Encode(word)
		unpack(values[:hamming.N], word[:])
		return true, nil
	})
}

// Decoded turns words of LLRs or bits into blocks of hard decisions.
func (in Inner) Decoded(words Source, content datafile.Content) Source {
	decoder, llrs := in.Model.NewInnerDecoder(), make([]float32, hamming.N)
	decoded, received := make([]hamming.Word, 1), make([]hamming.Word, 1)
	messages := sourceFunc(func(values []float32) (bool, error) {
		if more, err := words.Next(llrs); !more {
			return false, err
		}
		if content == datafile.Bits {
			toAntipodal(llrs)
		}
		decoder.Decode(decoded, received, llrs)
		unpack(values[:hamming.K], decoded[0][:])
		return true, nil
	})

	stream, n := newStream(messages, hamming.K), in.Code.BlockBits()
	blocks := sourceFunc(func(values []float32) (bool, error) {
		count, err := stream.read(values[:n])
		if err == nil && count >= hamming.K && count < n {
			err = fmt.Errorf("the inner words end %d bits into a block of %d; "+
				"check --code and --layout, or say --inner none if the file holds the outer code's blocks", count, n)
		}
		return count == n && err == nil, err
	})
	return in.interleaved(blocks, true)
}

// interleaved shuffles frames of blocks, or undoes that. The last frame may have fewer blocks.
func (in Inner) interleaved(blocks Source, undo bool) Source {
	if !in.Model.Has(channel.Interleave) {
		return blocks
	}
	n, random := in.Code.BlockBits(), rng.New(rng.Key(in.Seed).Derive(interleaverKey))
	stream := newStream(blocks, n)
	frame := make([]float32, in.Model.FrameBlocks()*n)
	shuffled, places := make([]float32, len(frame)), make([]uint32, len(frame))
	var left []float32
	return sourceFunc(func(values []float32) (bool, error) {
		if len(left) == 0 {
			count, err := stream.read(frame)
			if count == 0 || err != nil {
				return false, err
			}
			in.Model.NewOrder(channel.Uncoded(count), 1).Draw(places[:count], random)
			for i, place := range places[:count] {
				if undo {
					shuffled[place] = frame[i]
				} else {
					shuffled[i] = frame[place]
				}
			}
			left = shuffled[:count]
		}
		left = left[copy(values[:n], left):]
		return true, nil
	})
}

// stream reads a Source without regard to its blocks.
type stream struct {
	source      Source
	block, left []float32
	ended       bool
}

func newStream(source Source, blockSize int) *stream {
	return &stream{source: source, block: make([]float32, blockSize)}
}

// read fills values, or as many as remain.
func (s *stream) read(values []float32) (count int, err error) {
	for count < len(values) && !s.ended {
		if len(s.left) == 0 {
			more, err := s.source.Next(s.block)
			if !more {
				s.ended = true
				return count, err
			}
			s.left = s.block
		}
		copied := copy(values[count:], s.left)
		s.left = s.left[copied:]
		count += copied
	}
	return count, nil
}
