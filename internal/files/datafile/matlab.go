package datafile

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"io"
)

// A MAT-file of version 5, which MATLAB's save -v6 and -v7 write, is a header of 128 bytes and then a record for each
// variable. A record is a type, a size and data, padded to eight bytes. A variable's data are records again.
const (
	matHeaderSize = 128
	matTagSize    = 8 // of a record's type and size
	matVariable   = 14
	matCompressed = 15 // a variable's record, through zlib

	hdf5Magic = "\x89HDF\r\n\x1a\n"
)

var (
	errMatStructure = damaged(errors.New("a variable is malformed"))
	errHDF5         = errors.New("this is HDF5, as a MAT-file of version 7.3 is; save it with -v7")
)

// isHDF5 looks for HDF5's signature at a file's start, and behind the 512 bytes that MATLAB puts first.
func (in *input) isHDF5() bool {
	const matlabBlock = 512
	head, _ := in.Peek(matlabBlock + len(hdf5Magic))
	followsBlock := len(head) > matlabBlock && string(head[matlabBlock:]) == hdf5Magic
	return followsBlock || in.startsWith(hdf5Magic) || in.startsWith("MATLAB 7.3")
}

// matOrders gives the byte order by the end of the header.
var matOrders = map[string]binary.ByteOrder{"IM": binary.LittleEndian, "MI": binary.BigEndian}

func listMATLAB(in *input) (arrays []array, err error) {
	header, _ := in.Peek(matHeaderSize)
	order := matOrders[string(header[min(len(header), matHeaderSize-2):])]
	if order == nil {
		return nil, errors.New("this is not a MAT-file of version 5; save it with -v7")
	}
	whole, err := in.whole()
	if err != nil {
		return nil, err
	}
	for offset := int64(matHeaderSize); offset < whole.Size(); {
		m := matReader{order: order}
		m.source = io.NewSectionReader(whole, offset, matTagSize)
		top, err := m.record()
		if err != nil || offset+matTagSize+top.size > whole.Size() {
			return nil, damaged(io.ErrUnexpectedEOF)
		}
		m.stored = io.NewSectionReader(whole, offset, matTagSize+top.size)
		m.compressed = top.kind == matCompressed
		found, err := m.list()
		if err != nil {
			return nil, err
		}
		arrays = append(arrays, found...)
		if len(arrays) > maxArrays {
			return nil, errTooManyArrays
		}
		offset += m.stored.Size()
	}
	return arrays, nil
}

// matReader reads the records of one variable of the file, and counts its offset in their expanded form.
type matReader struct {
	countingReader
	stored     *io.SectionReader
	order      binary.ByteOrder
	compressed bool
}

// recordAt starts another reader of the variable, and has it read the record at an offset.
func (m matReader) recordAt(offset int64) (*matReader, matRecord, error) {
	m.countingReader = countingReader{source: bufio.NewReader(io.NewSectionReader(m.stored, 0, m.stored.Size()))}
	if m.compressed {
		compressed := &countingReader{source: io.NewSectionReader(m.stored, matTagSize, m.stored.Size()-matTagSize)}
		expanded, err := zlib.NewReader(compressed)
		if err != nil {
			return nil, matRecord{}, damaged(err)
		}
		m.source = &expansion{decompressor: expanded, compressed: compressed}
	}
	if err := m.skipTo(offset); err != nil {
		return nil, matRecord{}, err
	}
	record, err := m.record()
	return &m, record, err
}

func (m *matReader) skipTo(offset int64) error {
	if offset < m.count {
		return errMatStructure
	}
	_, err := io.CopyN(io.Discard, m, offset-m.count)
	if err == io.EOF {
		return errMatStructure
	}
	return err
}

type matRecord struct {
	kind uint32
	size int64
	data io.Reader
	// end is the offset of the next record.
	end int64
}

// record reads a record's type and size. The data of one of up to four bytes lie within those eight.
func (m *matReader) record() (matRecord, error) {
	var tag [matTagSize]byte
	if _, err := io.ReadFull(m, tag[:]); err != nil {
		return matRecord{}, errMatStructure
	}
	kind := m.order.Uint32(tag[:])
	if small := kind >> 16; small != 0 {
		size := int64(min(small, 4))
		return matRecord{kind & 0xFFFF, size, bytes.NewReader(tag[4:][:size]), m.count}, nil
	}
	size := int64(m.order.Uint32(tag[4:]))
	padding := -size & 7
	return matRecord{kind, size, io.LimitReader(m, size), m.count + size + padding}, nil
}

// shortRecords returns the data of so many records that describe a variable.
func (m *matReader) shortRecords(count int) (all [][]byte, err error) {
	for range count {
		r, err := m.record()
		if err != nil || r.size > bufferSize {
			return nil, errMatStructure
		}
		data := make([]byte, r.size)
		if _, err := io.ReadFull(r.data, data); err != nil || m.skipTo(r.end) != nil {
			return nil, errMatStructure
		}
		all = append(all, data)
	}
	return all, nil
}

// matEnd passes over the rest of a variable, so that zlib comes to its checksum.
type matEnd struct{ rest io.Reader }

func (m matEnd) Read([]byte) (int, error) {
	_, err := io.Copy(io.Discard, m.rest)
	return 0, cmp.Or(err, io.EOF)
}
