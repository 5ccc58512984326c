package datafile

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"io"
)

// A MAT-file of version 5, which MATLAB's save -v6 and -v7 write, is a header of 128 bytes and then a record for each
// variable. A record is a type, a size and data, padded to eight bytes. A variable's data are records again.
const (
	matHeaderSize = 128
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
	return in.startsWith(hdf5Magic) || in.startsWith("MATLAB 7.3") || len(head) > matlabBlock && string(head[matlabBlock:]) == hdf5Magic
}

func listMATLAB(in *input) (arrays []array, err error) {
	header, _ := in.Peek(matHeaderSize)
	var order binary.ByteOrder
	switch {
	case len(header) == matHeaderSize && bytes.HasSuffix(header, []byte("IM")):
		order = binary.LittleEndian
	case len(header) == matHeaderSize && bytes.HasSuffix(header, []byte("MI")):
		order = binary.BigEndian
	default:
		return nil, errors.New("this is not a MAT-file of version 5; save it with -v7")
	}
	whole, err := in.whole()
	if err != nil {
		return nil, err
	}
	for offset := int64(matHeaderSize); offset < whole.Size(); {
		tag := matReader{countingReader{source: io.NewSectionReader(whole, offset, 8)}, order}
		top, err := tag.record()
		if err != nil || offset+8+top.size > whole.Size() {
			return nil, damaged(io.ErrUnexpectedEOF)
		}
		stream := matStream{io.NewSectionReader(whole, offset, 8+top.size), order, top.kind == matCompressed}
		found, err := stream.list()
		if err != nil {
			return nil, err
		}
		if arrays = append(arrays, found...); len(arrays) > maxArrays {
			return nil, errTooManyArrays
		}
		offset += 8 + top.size
	}
	return arrays, nil
}

// matStream is one variable of the file, with all its fields.
type matStream struct {
	stored     *io.SectionReader
	order      binary.ByteOrder
	compressed bool
}

// from starts to read at an offset in the expanded variable.
func (s matStream) from(offset int64) (*matReader, error) {
	var source io.Reader = bufio.NewReader(io.NewSectionReader(s.stored, 0, s.stored.Size()))
	if s.compressed {
		compressed := &countingReader{source: io.NewSectionReader(s.stored, 8, s.stored.Size()-8)}
		expanded, err := zlib.NewReader(compressed)
		if err != nil {
			return nil, damaged(err)
		}
		source = newBoundedExpansion(expanded, compressed)
	}
	m := &matReader{countingReader{source: source}, s.order}
	return m, m.skipTo(offset)
}

// matReader reads records, and counts its offset.
type matReader struct {
	countingReader
	order binary.ByteOrder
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
	var tag [8]byte
	if _, err := io.ReadFull(m, tag[:]); err != nil {
		return matRecord{}, errMatStructure
	}
	kind := m.order.Uint32(tag[:])
	if small := kind >> 16; small != 0 {
		size := int64(min(small, 4))
		return matRecord{kind & 0xFFFF, size, bytes.NewReader(tag[4:][:size]), m.count}, nil
	}
	size := int64(m.order.Uint32(tag[4:]))
	return matRecord{kind, size, io.LimitReader(m, size), m.count + size + -size&7}, nil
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
	if _, err := io.Copy(io.Discard, m.rest); err != nil {
		return 0, err
	}
	return 0, io.EOF
}
