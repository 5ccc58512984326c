package datafile

import (
	"bufio"
	"cmp"
	"compress/gzip"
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

const gzipMagic = "\x1f\x8b\x08"

// gunzip reads all the members of a gzip file. As gzip -d does, it passes over the zeros that a recorder pads it with.
type gunzip struct {
	compressed *bufio.Reader
	member     gzip.Reader
}

// newGunzip returns the expanded data, within the limit on expansion.
func newGunzip(source io.Reader) (io.Reader, error) {
	compressed := &countingReader{source: source}
	g := &gunzip{compressed: bufio.NewReader(compressed)}
	if err := g.nextMember(); err != nil {
		return nil, damaged(err)
	}
	return &expansion{decompressor: g, compressed: compressed}, nil
}

// nextMember returns io.EOF if there is none.
func (g *gunzip) nextMember() (err error) {
	for c := byte(0); c == 0; {
		if c, err = g.compressed.ReadByte(); err != nil {
			return err
		}
	}
	g.compressed.UnreadByte()
	err = g.member.Reset(g.compressed)
	g.member.Multistream(false)
	return err
}

func (g *gunzip) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil {
		n, err = g.member.Read(p)
		if err == io.EOF {
			err = g.nextMember()
		}
	}
	return n, err
}
