// Package codec encodes and decodes users' own files a block at a time, and makes golden vectors for hardware.
package codec

import (
	"context"
	"fmt"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/staircase"
)

// InputError is a fault in what the user gave.
type InputError struct{ error }

// Source gives blocks of values in the order sent, as datafile.Blocks does.
type Source interface {
	// Next fills the start of values with a block, and reports whether there was one.
	Next(values []float32) (bool, error)
}

type sourceFunc func(values []float32) (bool, error)

func (f sourceFunc) Next(values []float32) (bool, error) { return f(values) }

// These keep other random numbers apart from the decoder's, which come from the seed itself.
const (
	goldenKey = 1 + iota
	interleaverKey
)

// Sink takes blocks of values, as datafile.Writer does.
type Sink interface {
	Write(values []float32) error
}

func next(ctx context.Context, in Source, values []float32) (bool, error) {
	if ctx.Err() != nil {
		return false, context.Cause(ctx)
	}
	more, err := in.Next(values)
	if err != nil {
		return false, InputError{err}
	}
	return more, nil
}

// Frame is the shape that a block has in a file.
type Frame struct{ Rows, Columns int }

// Size is the number of values in a block.
func (f Frame) Size() int { return f.Rows * f.Columns }

func (f Frame) String() string {
	if f.Rows == 1 {
		return fmt.Sprint(f.Columns)
	}
	return fmt.Sprintf("%d x %d", f.Rows, f.Columns)
}

// SentFrame is the shape of a block as it is sent.
// A standard with an order of its own has no rows in that order, so its block is one line.
func SentFrame(code *staircase.Code) Frame {
	if code.Layout.SentAt != nil {
		return Frame{1, code.BlockBits()}
	}
	return Frame{code.Words, code.Columns}
}

// InfoFrame is the shape of a block's information bits.
func InfoFrame(code *staircase.Code) Frame {
	if code.Layout.InfoAt != nil {
		return Frame{1, code.InfoBits()}
	}
	return Frame{code.InfoRows, code.InfoColumns}
}

// unpack fills values with a block's first bits.
func unpack(values []float32, block bitvec.Vector) []float32 {
	for i := range values {
		values[i] = float32(block.Bit(i))
	}
	return values
}

// pack is the inverse of unpack.
func pack(block bitvec.Vector, values []float32) {
	for i, bit := range values {
		block.Set(i, uint8(bit))
	}
}

// toAntipodal turns bits into LLRs of -1 and +1.
func toAntipodal(bits []float32) {
	for i, bit := range bits {
		bits[i] = 2*bit - 1
	}
}

// infoPlaces holds the number in a block of each information bit, in the order of the encoder's input.
type infoPlaces []int

func infoPlacesOf(code *staircase.Code) infoPlaces {
	places := make(infoPlaces, code.InfoBits())
	for i := range places {
		places[i] = code.InfoIndex(i)
	}
	return places
}

// unpack fills the start of values with a block's information bits, and returns that part.
func (p infoPlaces) unpack(values []float32, block bitvec.Vector) []float32 {
	for i, place := range p {
		values[i] = float32(block.Bit(place))
	}
	return values[:len(p)]
}

// Encoded turns blocks of information bits into blocks 1, 2, ... of a chain.
type Encoded struct {
	// Blocks counts them.
	Blocks int64

	in      Source
	places  infoPlaces
	encoder *staircase.Encoder
	block   bitvec.Vector
	bits    int
}

// NewEncoded returns the encoder of a source.
func NewEncoded(code *staircase.Code, in Source) *Encoded {
	return &Encoded{
		in:      in,
		places:  infoPlacesOf(code),
		encoder: staircase.NewEncoder(code),
		block:   code.NewBlock(),
		bits:    code.BlockBits(),
	}
}

// Next makes Encoded a Source.
func (e *Encoded) Next(values []float32) (bool, error) {
	if more, err := e.in.Next(values); !more {
		return false, err
	}
	for i, place := range e.places {
		e.block.Set(place, uint8(values[i]))
	}
	e.encoder.Encode(e.block)
	e.Blocks++
	unpack(values[:e.bits], e.block)
	return true, nil
}

// Copy writes all of a source's blocks, which have a frame's size.
func Copy(ctx context.Context, out Sink, in Source, frame Frame) error {
	values := make([]float32, frame.Size())
	for {
		if more, err := next(ctx, in, values); !more {
			return err
		}
		if err := out.Write(values); err != nil {
			return err
		}
	}
}
