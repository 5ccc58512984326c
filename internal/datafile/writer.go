package datafile

import (
	"bufio"
	"fmt"
	"os"

	"scc-sim/internal/bitvec"
)

// Writer writes the left columns of square blocks: packed, as a line of text for each row,
// or as a uint8 array of shape (blocks, rows, columns).
type Writer struct {
	format         Format
	file           *os.File
	out            *bufio.Writer
	width, columns int
	blocks         int64
	partial        uint // packed bits that do not yet make a byte, behind a leading one
}

// NewWriter starts a file.
func NewWriter(file *os.File, format Format, width, columns int) *Writer {
	w := &Writer{format: format, file: file, out: bufio.NewWriterSize(file, bufferSize), width: width, columns: columns, partial: 1}
	if format == NumPy {
		w.out.Write(w.arrayHeader()) // errors stick, and come out of a later call
	}
	return w
}

// arrayHeader has a fixed length, so that Finish can put the number of blocks in.
func (w *Writer) arrayHeader() []byte {
	const length = 128 - len(npyMagic) - 4
	dictionary := fmt.Sprintf("{'descr': '|u1', 'fortran_order': False, 'shape': (%d, %d, %d), }", w.blocks, w.width, w.columns)
	return fmt.Appendf(append([]byte(npyMagic), 1, 0, byte(length), 0), "%-*s\n", length-1, dictionary)
}

// Write adds a block.
func (w *Writer) Write(block bitvec.Vector) error {
	separator := byte(' ')
	if w.format == CSV {
		separator = ','
	}
	w.blocks++
	for row := range w.width {
		line := w.out.AvailableBuffer()
		for i := row * w.width; i < row*w.width+w.columns; i++ {
			switch bit := block.Bit(i); w.format {
			case NumPy:
				line = append(line, bit)
			case Packed:
				if w.partial = w.partial<<1 | uint(bit); w.partial >= 1<<8 {
					line, w.partial = append(line, byte(w.partial)), 1
				}
			default:
				line = append(line, '0'+bit, separator)
			}
		}
		if w.format == Text || w.format == CSV {
			line[len(line)-1] = '\n'
		}
		if _, err := w.out.Write(line); err != nil {
			return err
		}
	}
	return nil
}

// Finish completes the file. Zeros fill the last byte of packed bits.
func (w *Writer) Finish() error {
	if w.partial > 1 {
		for w.partial < 1<<8 {
			w.partial <<= 1
		}
		w.out.WriteByte(byte(w.partial))
	}
	if err := w.out.Flush(); err != nil || w.format != NumPy {
		return err
	}
	_, err := w.file.WriteAt(w.arrayHeader(), 0)
	return err
}
