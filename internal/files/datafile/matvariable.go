package datafile

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"io"
	"slices"
)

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
		a.imaginary = func() (array, error) {
			_, imaginary, err := m.recordAt(numbers.end)
			if err != nil {
				return array{}, err
			}
			return m.withNumbers(realParts, numbers.end, imaginary, false)
		}
	}
	return a, nil
}
