package datafile

import (
	"fmt"
	"io"
)

// maxInMemory bounds, in bytes, what is read whole because it cannot be streamed.
const maxInMemory = 1 << 30

// Compressed data may expand to freeExpansion bytes, and beyond that to maxRatio times their size.
// Random bits written as 1.000000000000000000e+00 shrink about a hundredfold, and a decompression bomb a thousandfold.
const (
	freeExpansion = 64 << 20
	maxRatio      = 250
)

var errExpansion = fmt.Errorf("the compressed data expand to over %d MiB and over %d times their size, which is the limit; unpack the file or save it uncompressed",
	freeExpansion>>20, maxRatio)

func checkExpansion(compressed, expanded int64) error {
	if expanded > freeExpansion && expanded/maxRatio > compressed {
		return errExpansion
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

// boundedExpansion reads from a decompressor whose output's size is not known in advance.
type boundedExpansion struct {
	expanded, compressed *countingReader
}

func newBoundedExpansion(decompressor io.Reader, compressed *countingReader) boundedExpansion {
	return boundedExpansion{&countingReader{source: &explainDamage{source: decompressor}}, compressed}
}

func (b boundedExpansion) Read(p []byte) (int, error) {
	if err := checkExpansion(b.compressed.count, b.expanded.count); err != nil {
		return 0, err
	}
	return b.expanded.Read(p)
}

// explainDamage words a decompressor's fault for the user. It keeps the fault, so that a look ahead cannot swallow it.
type explainDamage struct {
	source io.Reader
	fault  error
}

func (e *explainDamage) Read(p []byte) (n int, err error) {
	if e.fault == nil {
		if n, e.fault = e.source.Read(p); e.fault != nil && e.fault != io.EOF {
			e.fault = damaged(e.fault)
		}
	}
	return n, e.fault
}
