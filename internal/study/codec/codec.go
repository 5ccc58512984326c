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

// Encode turns information bits into blocks 1, 2, ... of a chain, and returns their number.
func Encode(ctx context.Context, code *staircase.Code, in Source, out Sink) (blocks int64, err error) {
	encoder := staircase.NewEncoder(code)
	places := infoPlacesOf(code)
	block := code.NewBlock()
	info := make([]float32, code.InfoBits())
	sent := make([]float32, code.BlockBits())
	for ; ; blocks++ {
		if more, err := next(ctx, in, info); !more {
			return blocks, err
		}
		for i, bit := range info {
			block.Set(places[i], uint8(bit))
		}
		encoder.Encode(block)
		if err := out.Write(unpack(sent, block)); err != nil {
			return blocks, err
		}
	}
}
