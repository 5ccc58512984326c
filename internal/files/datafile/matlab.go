package datafile

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"io"
	"slices"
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

// A variable has records for its flags, shape and name. An array of numbers then has one for its real parts, and
// perhaps one for the imaginary. A struct has the length of its fields' names, those names, and a variable for each.
const (
	matComplexFlag = 0x0800

	matStructClass, matTextClass = 2, 4
	// The classes from double to uint64 are arrays of numbers.
	matFirstNumberClass, matLastNumberClass = 6, 15
	// An object, such as a table, has its name in place of a shape, and then its class's. Its data lie elsewhere.
	matObjectClass = 17
)

// matElements gives the elements by a record's type. MATLAB stores whole numbers in a small type whatever their class.
var matElements = map[uint32]string{
	1: "int8", 2: "uint8", 3: "int16", 4: "uint16", 5: "int32", 6: "uint32", 7: "float32", 9: "float64",
	12: "int64", 13: "uint64",
}

// matWordyClasses are objects that hold no signal.
var matWordyClasses = []string{"string", "datetime", "duration", "categorical"}

// list returns the variable as an array, or the fields of a struct as arrays with names such as rx.llr.
func (m matReader) list() ([]array, error) {
	reader, variable, err := m.recordAt(0)
	if err != nil || variable.kind != matVariable {
		return nil, cmp.Or(err, errMatStructure)
	}
	arrays, err := reader.readVariable(variable, "", 0)
	// MATLAB keeps data of its own in a variable with no name.
	return slices.DeleteFunc(arrays, func(a array) bool { return a.name == "" }), err
}

// readVariable reads on from a variable's size. A field is given its name, and its depth among structs.
func (m *matReader) readVariable(variable matRecord, name string, depth int) ([]array, error) {
	parts, err := m.shortRecords(3)
	if err != nil || len(parts[0]) < 4 {
		return nil, errMatStructure
	}
	flags := m.order.Uint32(parts[0])
	class := flags & 0xFF
	if class == matObjectClass {
		a := array{name: name + string(parts[1]), fault: errNotNumbers, hiddenSize: unknownSize}
		if className, err := m.shortRecords(1); err == nil && slices.Contains(matWordyClasses, string(className[0])) {
			a.hiddenSize = 0
		}
		return []array{a}, nil
	}
	a := array{name: name + string(parts[2]), columnMajor: true, matlab: true}
	for lengths := parts[1]; len(lengths) >= 4; lengths = lengths[4:] {
		a.shape = append(a.shape, int64(int32(m.order.Uint32(lengths))))
	}
	if class >= matFirstNumberClass && class <= matLastNumberClass {
		start := m.count
		numbers, _ := m.record() // a faulty one has no type of element
		a, err := m.withNumbers(a, start, numbers, flags&matComplexFlag != 0)
		return []array{a}, err
	}
	if class == matStructClass && len(a.lengths()) == 0 && depth < maxDepth {
		// A struct that cannot be taken apart is no reason to refuse the file's other variables.
		if fields, ok := m.readFields(a.name, depth); ok {
			return fields, nil
		}
	}
	a.fault = errNotNumbers
	if class != matTextClass {
		a.hiddenSize = variable.size
	}
	return []array{a}, nil
}

func (m *matReader) readFields(name string, depth int) (arrays []array, ok bool) {
	parts, err := m.shortRecords(2)
	if err != nil || len(parts[0]) < 4 || m.order.Uint32(parts[0]) == 0 {
		return nil, false
	}
	for padded := range slices.Chunk(parts[1], int(min(m.order.Uint32(parts[0]), bufferSize))) {
		field, _, _ := bytes.Cut(padded, []byte{0})
		variable, err := m.record()
		if err != nil || variable.kind != matVariable {
			return nil, false
		}
		if variable.size == 0 {
			continue
		}
		found, err := m.readVariable(variable, name+"."+string(field), depth+1)
		arrays = append(arrays, found...)
		if err != nil || m.skipTo(variable.end) != nil || len(arrays) > maxArrays/2 {
			return nil, false
		}
	}
	return arrays, true
}

// withNumbers completes an array from the record of its numbers, which starts at an offset.
func (m *matReader) withNumbers(a array, start int64, numbers matRecord, isComplex bool) (array, error) {
	a.element = rawElements[matElements[numbers.kind]]
	a.element.bigEndian = m.order == binary.BigEndian
	if a.element.size == 0 || checkShape(a.shape) != nil || numbers.size != product(a.shape)*int64(a.element.size) {
		return a, errMatStructure
	}
	a.open = func() (io.Reader, error) {
		if err := checkExpansion(m.stored.Size(), numbers.size); err != nil {
			return nil, err
		}
		reader, again, err := m.recordAt(start)
		return io.MultiReader(again.data, matEnd{reader}), err
	}
	if realParts := a; isComplex {
		a.imaginary = func() (source, error) {
			_, record, readFault := m.recordAt(numbers.end)
			imaginaryParts, err := m.withNumbers(realParts, numbers.end, record, false)
			if err != nil {
				return nil, cmp.Or(readFault, err)
			}
			return imaginaryParts.newSource()
		}
	}
	return a, nil
}
