// Package codec encodes and decodes users' own files, a block at a time.
package codec

import (
	"context"
	"fmt"
	"slices"

	"scc-sim/internal/datafile"
	"scc-sim/internal/staircase"
)

// InputError is a fault in what the user gave.
type InputError struct{ error }

// blockReader reads a file in blocks of rows x columns values.
type blockReader struct {
	*datafile.Reader
	rows, columns int
}

func newBlockReader(in *datafile.Reader, rows, columns int) (blockReader, error) {
	// Axes of length one say nothing.
	shape := slices.DeleteFunc(slices.Clone(in.Shape), func(length int64) bool { return length == 1 })
	row, block := int64(columns), int64(rows*columns)
	fits := len(shape) <= 1 || len(shape) == 2 && (shape[1] == row || shape[1] == block || columns == 1 && shape[1] == int64(rows)) ||
		len(shape) == 3 && shape[1] == int64(rows) && shape[2] == row
	if !fits {
		return blockReader{}, InputError{fmt.Errorf("%s has shape %v, but a block of this code is %d x %d; check --code, or reshape to (-1, %d, %d)",
			in.Path, in.Shape, rows, columns, rows, columns)}
	}
	// Text may be wrapped at a round length. Any other is the shape of something else, such as an index beside each value.
	n := in.RowLength
	wrapped := n != rows && (n%10 == 0 || n%4 == 0 && n&(n-1) == 0)
	if n > 1 && n%columns != 0 && !wrapped {
		return blockReader{}, InputError{fmt.Errorf("%s has %d values to a line, but a row of this code has %d; check --code, "+
			"or add a header that names the column llr or bit", in.Path, n, columns)}
	}
	return blockReader{in, rows, columns}, nil
}

// next fills the start of values with a block, and reports whether there was one.
func (r blockReader) next(ctx context.Context, values []float32) (bool, error) {
	if ctx.Err() != nil {
		return false, context.Cause(ctx)
	}
	size := r.rows * r.columns
	n, err := r.Read(values[:size])
	switch padding := r.Format == datafile.Packed && n < 8 && !slices.Contains(values[:n], 1); {
	case err != nil:
		return false, InputError{err}
	case n == size:
		return true, nil
	case r.Count == 0:
		return false, InputError{fmt.Errorf("%s has no values; give at least one block of %d", r.Path, size)}
	case n == 0 || padding && r.Count > int64(n):
		return false, nil
	}
	return false, InputError{fmt.Errorf("%s ends in a partial block: block %d has %d of its %d %s; check --code, or add the missing %d",
		r.Path, r.Count/int64(size)+1, n, size, r.Content, size-n)}
}

// Encode turns information bits into blocks 1, 2, ... of a chain, and returns their number.
func Encode(ctx context.Context, code *staircase.Code, in *datafile.Reader, out *datafile.Writer) (blocks int64, err error) {
	reader, err := newBlockReader(in, code.Width, code.InfoColumns)
	if err != nil {
		return 0, err
	}
	encoder, block, values := staircase.NewEncoder(code), code.NewBlock(), make([]float32, code.InfoBits())
	for ; ; blocks++ {
		if more, err := reader.next(ctx, values); !more {
			return blocks, err
		}
		for row := range code.Width {
			for column, value := range values[row*code.InfoColumns:][:code.InfoColumns] {
				block.Set(row*code.Width+column, uint8(value))
			}
		}
		encoder.Encode(block)
		if err := out.Write(block); err != nil {
			return blocks, err
		}
	}
}
