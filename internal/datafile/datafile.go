// Package datafile streams users' bits and LLRs to and from files: packed bits, text and NumPy arrays.
package datafile

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"scc-sim/internal/quant"
	"scc-sim/internal/rng"
)

// Format is a kind of file, known by its ending.
type Format string

// The formats.
const (
	Packed Format = ".bin"
	Text   Format = ".txt"
	CSV    Format = ".csv"
	NumPy  Format = ".npy"
)

// FormatOf returns the format that a path's ending says.
func FormatOf(path string) (Format, error) {
	switch ending := Format(strings.ToLower(filepath.Ext(path))); ending {
	case Packed, Text, CSV, NumPy:
		return ending, nil
	case ".tsv", ".dat":
		return Text, nil
	}
	return "", fmt.Errorf("%s: the ending says the format; use .bin (packed bits), .txt, .csv or .npy", path)
}

// Sign names the bit that a positive LLR stands for.
type Sign string

// The conventions. The paper's is PositiveOne; MATLAB's demodulators give PositiveZero.
const (
	PositiveOne  Sign = "one"
	PositiveZero Sign = "zero"
)

// Signs lists the conventions' names.
var Signs = []string{string(PositiveOne), string(PositiveZero)}

// Other returns the other convention.
func (s Sign) Other() Sign {
	if s == PositiveOne {
		return PositiveZero
	}
	return PositiveOne
}

// Content is what a file's values are.
type Content string

// The contents.
const (
	Detect Content = "auto"
	Bits   Content = "bits"
	LLRs   Content = "llrs"
	pairs  Content = "pairs" // a bit, then its LLR
)

// source gives a file's numbers in order.
type source interface {
	// next returns io.EOF at the end.
	next() (float64, error)
	// place says where the last number was.
	place() string
}

// Reader reads bits, as 0 and 1, or LLRs.
type Reader struct {
	Path    string
	Format  Format
	Content Content
	// Shape is an array's dimensions, and nil for other formats.
	Shape []int64
	// RowLength is the number of values on the first line of text that has several lines and no named column, or 0.
	RowLength int
	// Count is how many values have been read.
	Count int64

	detected bool
	file     *os.File
	source   source
}

// Open opens a file. With Detect, it holds bits if its type, or else its first values, allow that.
func Open(path string, content Content) (*Reader, error) {
	format, err := FormatOf(path)
	if err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%w; check the path", err)
	}
	r := &Reader{Path: path, Format: format, Content: content, detected: content == Detect, file: file}
	switch {
	case format == NumPy:
		err = r.openArray()
	case format != Packed:
		err = r.openText()
	case content == LLRs || content == pairs:
		err = errors.New("a .bin file holds packed bits, and no LLRs; use .npy, .csv or .txt")
	default:
		r.source, r.Content = newPackedSource(file), Bits
	}
	if err != nil {
		file.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

// Close closes the file.
func (r *Reader) Close() { r.file.Close() }

// Read fills dst, or as much of it as the file still holds. LLRs are limited to +-quant.MaxLLR.
func (r *Reader) Read(dst []float32) (int, error) {
	for i := range dst {
		value, err := r.source.next()
		isBit := r.Content == Bits || r.Content == pairs && r.Count%2 == 0
		switch {
		case err == io.EOF:
			return i, nil
		case err != nil:
		case math.IsNaN(value):
			err = errors.New("this is NaN; replace it, with 0 for an LLR that says nothing")
		case isBit && value != 0 && value != 1:
			if err = fmt.Errorf("%g is not a bit; use 0 and 1", value); r.detected {
				err = fmt.Errorf("%w, or say --input llrs", err)
			}
		}
		if err != nil {
			return i, fmt.Errorf("%s %s: %w", r.Path, r.source.place(), err)
		}
		dst[i] = float32(min(max(value, -quant.MaxLLR), quant.MaxLLR))
		r.Count++
	}
	return len(dst), nil
}

// MaxTraceBits bounds a trace, which is held in memory at four bytes a bit.
const MaxTraceBits = 1 << 28

// ReadTrace reads sent bits with their LLRs, and returns the LLRs signed so that a right decision is positive.
func ReadTrace(path string, sign Sign) ([]float32, error) {
	r, err := Open(path, pairs)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	if r.Shape != nil && (len(r.Shape) != 2 || r.Shape[1] != 2) {
		return nil, fmt.Errorf("%s has shape %v; save np.column_stack([bits, llrs]), which has two columns", path, r.Shape)
	}
	var samples []float32
	buffer, wrong := make([]float32, 1<<12), 0
	for n := len(buffer); n == len(buffer); {
		if n, err = r.Read(buffer); err != nil {
			return nil, err
		}
		for i := 0; i+1 < n; i += 2 {
			sample := buffer[i+1]
			if (buffer[i] == 1) != (sign == PositiveOne) {
				sample = -sample
			}
			if sample == 0 { // which is right or wrong by the toss of a coin, whatever was sent
				sample = math.Float32frombits(uint32(rng.Key(0).At(uint64(len(samples)))) << 31)
			}
			samples, wrong = append(samples, sample), wrong+int(math.Float32bits(sample)>>31)
		}
		if len(samples) > MaxTraceBits {
			return nil, fmt.Errorf("%s has more than the limit of %d bits; use a part of it", path, MaxTraceBits)
		}
	}
	switch share := float64(wrong) / float64(len(samples)); {
	case len(samples) == 0:
		return nil, fmt.Errorf("%s has no samples; give a sent bit and its LLR on each row", path)
	case share > 0.6:
		return nil, fmt.Errorf("%s: %.0f %% of the LLRs contradict their bits, so the sign is the other way; add --llr-sign %s",
			path, 100*share, sign.Other())
	case share > 0.4:
		return nil, fmt.Errorf("%s: the LLRs say next to nothing about the bits; check that they are signed LLRs, and aligned with the bits", path)
	}
	return samples, nil
}
