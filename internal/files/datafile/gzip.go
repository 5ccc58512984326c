package datafile

import (
	"bufio"
	"compress/gzip"
	"io"
)

const gzipMagic = "\x1f\x8b\x08"

// gunzip reads all the members of a gzip file. As gzip -d does, it passes over the zeros with which a tape or a recorder pads it.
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
	return newBoundedExpansion(g, compressed), nil
}

// nextMember returns io.EOF if there is none.
func (g *gunzip) nextMember() error {
	for c := byte(0); c == 0; {
		var err error
		if c, err = g.compressed.ReadByte(); err != nil {
			return err
		}
	}
	g.compressed.UnreadByte()
	err := g.member.Reset(g.compressed)
	g.member.Multistream(false)
	return err
}

func (g *gunzip) Read(p []byte) (int, error) {
	n, err := g.member.Read(p)
	for err == io.EOF && n == 0 {
		if err = g.nextMember(); err != nil {
			return 0, err
		}
		n, err = g.member.Read(p)
	}
	if err == io.EOF {
		err = nil // the next call looks for another member
	}
	return n, err
}
