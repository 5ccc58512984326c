package datafile

import (
	"bufio"
	"compress/gzip"
	"io"
)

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
