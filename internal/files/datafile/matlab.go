package datafile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"io"
)

// A MAT-file of version 5, which MATLAB's save -v6 and -v7 write, is a header of 128 bytes and then a field for each
// variable. A field is a type, a size and data. A variable's data are fields again: flags, shape, name and elements.
const (
	matHeaderSize = 128
	matVariable   = 14
	matCompressed = 15 // a variable's field, through zlib

	matComplexFlag = 0x0800
	// The classes from double to uint64 are arrays of numbers. The others are cells, structs, text and so on.
	matFirstNumberClass, matLastNumberClass = 6, 15
)

// matElements gives the elements by a field's type. MATLAB stores whole numbers in a small type whatever their class.
var matElements = map[uint32]element{
	1: {kind: signed, size: 1}, 2: {kind: unsigned, size: 1}, 3: {kind: signed, size: 2}, 4: {kind: unsigned, size: 2},
	5: {kind: signed, size: 4}, 6: {kind: unsigned, size: 4}, 7: {kind: floating, size: 4}, 9: {kind: floating, size: 8},
	12: {kind: signed, size: 8}, 13: {kind: unsigned, size: 8},
}

var (
	errMatStructure = damaged(errors.New("a variable is malformed"))
	errNotNumbers   = errors.New("this is not a full array of real numbers; save the values as one, outside any struct, cell or table")
)

func listMATLAB(in *input) (arrays []array, err error) {
	header, _ := in.Peek(matHeaderSize)
	var order binary.ByteOrder
	switch {
	case bytes.HasPrefix(header, []byte("MATLAB 7.3")):
		return nil, errors.New("this is a MAT-file of version 7.3, which is HDF5; save it with -v7")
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
		kind, size, _, err := matReader{io.NewSectionReader(whole, offset, 8), order}.field()
		if err != nil || offset+8+size > whole.Size() {
			return nil, damaged(io.ErrUnexpectedEOF)
		}
		start := offset
		describe := func() (array, error) { return readMatVariable(io.NewSectionReader(whole, start, 8+size), order, kind) }
		a, err := describe()
		if err != nil {
			return nil, err
		}
		a.open = func() (io.Reader, error) {
			if err := checkExpansion(size, product(a.shape)*int64(a.element.size)); err != nil {
				return nil, err
			}
			again, err := describe()
			if err != nil {
				return nil, err
			}
			return again.open()
		}
		if offset += 8 + size; a.name != "" { // MATLAB keeps data of its own in a variable with no name
			arrays = append(arrays, a)
		}
		if len(arrays) > maxArrays {
			return nil, errTooManyArrays
		}
	}
	return arrays, nil
}

type matReader struct {
	io.Reader
	order binary.ByteOrder
}

// field reads a field's type and size. The data of a field of up to four bytes lie within those eight.
func (m matReader) field() (kind uint32, size int64, data io.Reader, err error) {
	var tag [8]byte
	if _, err := io.ReadFull(m, tag[:]); err != nil {
		return 0, 0, nil, errMatStructure
	}
	kind = m.order.Uint32(tag[:])
	if small := kind >> 16; small != 0 {
		size = int64(min(small, 4))
		return kind & 0xFFFF, size, bytes.NewReader(tag[4:][:size]), nil
	}
	size = int64(m.order.Uint32(tag[4:]))
	return kind, size, io.LimitReader(m, size), nil
}

// shortField returns the data of a field that describes a variable.
func (m matReader) shortField() ([]byte, error) {
	const longest = 4096
	_, size, data, err := m.field()
	if err != nil || size > longest {
		return nil, errMatStructure
	}
	contents, err := io.ReadAll(data)
	if _, small := data.(*bytes.Reader); err == nil && !small {
		_, err = io.CopyN(io.Discard, m, -size&7) // fields are padded to eight bytes
	}
	if err != nil || int64(len(contents)) < size {
		return nil, errMatStructure
	}
	return contents, nil
}

func readMatVariable(field *io.SectionReader, order binary.ByteOrder, kind uint32) (array, error) {
	m := matReader{field, order}
	if kind == matCompressed {
		expanded, err := zlib.NewReader(io.NewSectionReader(field, 8, field.Size()-8))
		if err != nil {
			return array{}, damaged(err)
		}
		m.Reader = &explainDamage{source: expanded}
	}
	if kind, _, _, err := m.field(); err != nil || kind != matVariable {
		return array{}, errMatStructure
	}
	var parts [3][]byte
	for i := range parts {
		var err error
		if parts[i], err = m.shortField(); err != nil || len(parts[0]) < 4 {
			return array{}, errMatStructure
		}
	}
	flags, lengths := order.Uint32(parts[0]), parts[1]
	a := array{name: string(parts[2]), columnMajor: true, matlab: true}
	const objectClass = 17 // a string or a table, which has its name in the place of a shape
	if class := flags & 0xFF; class < matFirstNumberClass || class > matLastNumberClass || flags&matComplexFlag != 0 {
		if a.fault = errNotNumbers; class == objectClass {
			a.name = string(lengths)
		}
		return a, nil
	}
	for ; len(lengths) >= 4; lengths = lengths[4:] {
		a.shape = append(a.shape, int64(int32(order.Uint32(lengths))))
	}
	kind, size, data, err := m.field()
	a.element = matElements[kind]
	a.element.bigEndian = order == binary.BigEndian
	if err != nil || a.element.size == 0 || checkShape(a.shape) != nil || size != product(a.shape)*int64(a.element.size) {
		return a, errMatStructure
	}
	a.open = func() (io.Reader, error) { return io.MultiReader(data, matEnd{m}), nil }
	return a, nil
}

// matEnd passes over a variable's padding, so that zlib comes to its checksum.
type matEnd struct{ rest io.Reader }

func (m matEnd) Read([]byte) (int, error) {
	if _, err := io.CopyN(io.Discard, m.rest, 64); err != nil {
		return 0, err
	}
	return 0, errMatStructure
}
