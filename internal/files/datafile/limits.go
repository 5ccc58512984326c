package datafile

import (
	"cmp"
	"fmt"
	"io"
)

// maxInMemory bounds, in bytes, what is read whole because it cannot be streamed.
const maxInMemory = 1 << 30

// Compressed data may expand to freeExpansion bytes, and beyond that to maxRatio times their size.
// Random bits written as 1.000000000000000000e+00 shrink about a hundredfold, and a zip bomb a thousandfold.
const (
	freeExpansion = 64 << 20
	maxRatio      = 250
)

func checkExpansion(compressed, expanded int64) error {
	if expanded > freeExpansion && expanded/maxRatio > compressed {
		return fmt.Errorf("the compressed data expand to over %d MiB and over %d times their size, "+
			"which is the limit; unpack the file or save it uncompressed", freeExpansion>>20, maxRatio)
	}
	return nil
}

func damaged(cause error) error {
	return fmt.Errorf("the file is damaged or cut short (%w); copy or save it again", cause)
}

type countingReader struct {
	source io.Reader
	count  int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.source.Read(p)
	c.count += int64(n)
	return n, err
}

// expansion reads from a decompressor, within the limit, and words its faults for the user.
type expansion struct {
	decompressor io.Reader
	compressed   *countingReader
	count        int64
	// fault is kept, so that a look ahead cannot swallow it.
	fault error
}

func (e *expansion) Read(p []byte) (int, error) {
	if err := cmp.Or(e.fault, checkExpansion(e.compressed.count, e.count)); err != nil {
		return 0, err
	}
	n, err := e.decompressor.Read(p)
	e.count += int64(n)
	if err != nil && err != io.EOF {
		err = damaged(err)
	}
	e.fault = err
	return n, err
}
