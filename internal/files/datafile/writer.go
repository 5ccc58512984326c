package datafile

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
)

// Writer writes blocks of values: as text with a line for each row, as an array of shape (blocks, rows, columns),
// as hex, or with no header. Bits are then packed, LLRs are float32 and marks are uint32.
type Writer struct {
	format        Format
	word          Word
	rows, columns int
	file          *os.File
	out           *bufio.Writer
	blocks        int64
	partial       uint // packed bits that do not yet make a byte, behind a leading one
}

// NewWriter starts a file, which must allow seeking if it is an array. The word's width only matters to hex.
func NewWriter(file *os.File, format Format, word Word, rows, columns int) *Writer {
	w := &Writer{format: format, word: word, rows: rows, columns: columns, file: file, partial: 1}
	w.out = bufio.NewWriterSize(file, bufferSize)
	// Errors stick, and come out of a later call.
	switch {
	case format == NumPy:
		w.out.Write(w.arrayHeader())
	case format == Hex:
		fmt.Fprintf(w.out, "%s%s: %s\n", hexSignature, word.Content, word)
	case format != Raw && word.Content != Bits:
		fmt.Fprintf(w.out, "%s%s\n", textSignature, word.Content)
	}
	return w
}

// arrayHeader has a fixed length, so that Finish can put the number of blocks in.
func (w *Writer) arrayHeader() []byte {
	const length = 128 - len(npyMagic) - 4
	element := map[Content]string{Bits: "|u1", LLRs: "<f4", Marks: "<u4"}[w.word.Content]
	shape := fmt.Sprintf("%d, %d, %d", w.blocks, w.rows, w.columns)
	if w.rows == 1 {
		shape = fmt.Sprintf("%d, %d", w.blocks, w.columns)
	}
	dictionary := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }", element, shape)
	return fmt.Appendf(append([]byte(npyMagic), 1, 0, byte(length), 0), "%-*s\n", length-1, dictionary)
}

// Write adds the block at the start of values. LLRs in hex must be ones that a word can hold.
func (w *Writer) Write(values []float32) error {
	w.blocks++
	for row := range slices.Chunk(values[:w.rows*w.columns], w.columns) {
		line := w.out.AvailableBuffer()
		switch w.format {
		case Hex:
			line = w.appendHex(line, row)
		case Text:
			line = appendText(line, row, ' ')
		case CSV:
			line = appendText(line, row, ',')
		default:
			line = w.appendBinary(line, row)
		}
		if _, err := w.out.Write(line); err != nil {
			return err
		}
	}
	return nil
}

func appendText(line []byte, values []float32, separator byte) []byte {
	for _, value := range values {
		if value == 0 || value == 1 {
			line = append(line, '0'+byte(value), separator)
		} else {
			line = append(strconv.AppendFloat(line, float64(value), 'f', -1, 64), separator)
		}
	}
	line[len(line)-1] = '\n'
	return line
}

func (w *Writer) appendBinary(line []byte, values []float32) []byte {
	for _, value := range values {
		switch {
		case w.word.Content == LLRs:
			line = binary.LittleEndian.AppendUint32(line, math.Float32bits(value))
		case w.word.Content == Marks:
			line = binary.LittleEndian.AppendUint32(line, uint32(value))
		case w.format == NumPy:
			line = append(line, byte(value))
		default:
			w.partial = w.partial<<1 | uint(value)
			if w.partial >= 1<<8 {
				line = append(line, byte(w.partial))
				w.partial = 1
			}
		}
	}
	return line
}

// appendHex writes a word on each line. A row of bits must be a whole number of words.
func (w *Writer) appendHex(line []byte, values []float32) []byte {
	const digits = "0123456789abcdef"
	if w.word.Content != Bits {
		for _, value := range values {
			number := int64(math.Ldexp(float64(value), w.word.FractionBits)) & (1<<w.word.Bits - 1)
			for digit := (w.word.Bits - 1) / 4; digit >= 0; digit-- {
				line = append(line, digits[number>>(4*digit)&15])
			}
			line = append(line, '\n')
		}
		return line
	}
	for word := range slices.Chunk(values, w.word.Bits) {
		nibble := 0
		for i, bit := range word {
			nibble = nibble<<1 | int(bit)
			if (len(word)-1-i)%4 == 0 {
				line = append(line, digits[nibble])
				nibble = 0
			}
		}
		line = append(line, '\n')
	}
	return line
}

// Finish completes the file. Zeros fill the last byte of packed bits.
func (w *Writer) Finish() error {
	for w.partial > 1 {
		w.out.Write(w.appendBinary(nil, []float32{0}))
	}
	if err := w.out.Flush(); err != nil || w.format != NumPy {
		return err
	}
	_, err := w.file.WriteAt(w.arrayHeader(), 0)
	return err
}
