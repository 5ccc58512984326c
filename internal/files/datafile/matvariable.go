package datafile

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"
)

// A variable has records for its flags, its shape and its name. An array of numbers then has one for its real parts, and
// perhaps one for the imaginary. A struct has the length of its fields' names, those names, and a variable for each field.
const (
	matComplexFlag = 0x0800

	matStructClass, matTextClass = 2, 4
	// The classes from double to uint64 are arrays of numbers.
	matFirstNumberClass, matLastNumberClass = 6, 15
	// An object, such as a table, has its name in the place of a shape, and then that of its class. Its data lie elsewhere.
	matObjectClass = 17
)

// matElements gives the elements by a record's type. MATLAB stores whole numbers in a small type whatever their class.
var matElements = map[uint32]element{
	1: {kind: signed, size: 1}, 2: {kind: unsigned, size: 1}, 3: {kind: signed, size: 2}, 4: {kind: unsigned, size: 2},
	5: {kind: signed, size: 4}, 6: {kind: unsigned, size: 4}, 7: {kind: floating, size: 4}, 9: {kind: floating, size: 8},
	12: {kind: signed, size: 8}, 13: {kind: unsigned, size: 8},
}

// matWordyClasses are objects that hold no signal.
var matWordyClasses = []string{"string", "datetime", "duration", "categorical"}

// list returns the variable as an array, or the fields of a struct as arrays with names such as rx.llr.
func (s matStream) list() ([]array, error) {
	m, err := s.from(0)
	if err != nil {
		return nil, err
	}
	variable, err := m.record()
	if err != nil || variable.kind != matVariable {
		return nil, errMatStructure
	}
	arrays, err := s.readVariable(m, variable, "", 0)
	// MATLAB keeps data of its own in a variable with no name.
	return slices.DeleteFunc(arrays, func(a array) bool { return a.name == "" }), err
}

// readVariable reads on from a variable's size. A field is given its name, and its depth among structs.
func (s matStream) readVariable(m *matReader, variable matRecord, name string, depth int) ([]array, error) {
	parts, err := m.shortRecords(3)
	if err != nil || len(parts[0]) < 4 {
		return nil, errMatStructure
	}
	flags, lengths := s.order.Uint32(parts[0]), parts[1]
	class := flags & 0xFF
	a := array{name: name + string(parts[2]), columnMajor: true, matlab: true}
	if class == matObjectClass {
		a.name, a.fault, a.hiddenSize = name+string(lengths), errNotNumbers, unknownSize
		if className, err := m.shortRecords(1); err == nil && slices.Contains(matWordyClasses, string(className[0])) {
			a.hiddenSize = 0
		}
		return []array{a}, nil
	}
	for ; len(lengths) >= 4; lengths = lengths[4:] {
		a.shape = append(a.shape, int64(int32(s.order.Uint32(lengths))))
	}
	if class >= matFirstNumberClass && class <= matLastNumberClass {
		a, err := s.readNumbers(m, a, flags&matComplexFlag != 0)
		return []array{a}, err
	}
	if _, lengths := a.longAxes(); class == matStructClass && len(lengths) == 0 && depth < maxDepth {
		// A struct that cannot be taken apart is no reason to refuse the file's other variables.
		if fields, err := s.readFields(m, a.name, depth); err == nil {
			return fields, nil
		}
	}
	if a.fault = errNotNumbers; class != matTextClass {
		a.hiddenSize = variable.size
	}
	return []array{a}, nil
}

func (s matStream) readFields(m *matReader, name string, depth int) (arrays []array, err error) {
	parts, err := m.shortRecords(2)
	if err != nil || len(parts[0]) < 4 || s.order.Uint32(parts[0]) == 0 {
		return nil, errMatStructure
	}
	for padded := range slices.Chunk(parts[1], int(min(s.order.Uint32(parts[0]), bufferSize))) {
		field, _, _ := bytes.Cut(padded, []byte{0})
		variable, err := m.record()
		if err != nil || variable.kind != matVariable {
			return nil, errMatStructure
		}
		if variable.size == 0 {
			continue
		}
		found, err := s.readVariable(m, variable, name+"."+string(field), depth+1)
		if err == nil {
			err = m.skipTo(variable.end)
		}
		if err != nil {
			return nil, err
		}
		if arrays = append(arrays, found...); len(arrays) > maxArrays/2 {
			return nil, errTooManyArrays
		}
	}
	return arrays, nil
}

// readNumbers completes an array from the record of its numbers, at which the reader stands.
func (s matStream) readNumbers(m *matReader, a array, isComplex bool) (array, error) {
	start := m.count
	numbers, err := m.record()
	a.element = matElements[numbers.kind]
	a.element.bigEndian = s.order == binary.BigEndian
	if err != nil || a.element.size == 0 || checkShape(a.shape) != nil || numbers.size != product(a.shape)*int64(a.element.size) {
		return a, errMatStructure
	}
	a.open = func() (io.Reader, error) {
		if err := checkExpansion(s.stored.Size(), numbers.size); err != nil {
			return nil, err
		}
		m, err := s.from(start)
		if err != nil {
			return nil, err
		}
		again, err := m.record()
		return io.MultiReader(again.data, matEnd{m}), err
	}
	if realParts := a; isComplex {
		a.imaginary = func() (array, error) {
			m, err := s.from(numbers.end)
			if err != nil {
				return array{}, err
			}
			return s.readNumbers(m, realParts, false)
		}
	}
	return a, nil
}
