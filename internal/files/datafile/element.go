package datafile

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/x448/float16"
)

// numberKind is a family of binary numbers, by NumPy's letter for it.
type numberKind byte

const (
	boolean  numberKind = 'b'
	signed   numberKind = 'i'
	unsigned numberKind = 'u'
	floating numberKind = 'f'
)

// element is the way that one number is stored.
type element struct {
	kind      numberKind
	size      int // in bytes
	bigEndian bool
}

var (
	float32Element = element{kind: floating, size: 4}
	kindNames      = map[numberKind]string{signed: "int", unsigned: "uint", floating: "float"}
)

// String gives the element's name among RawTypes.
func (e element) String() string {
	switch {
	case e.kind == boolean:
		return "bool"
	case e.bigEndian && e.size > 1:
		return fmt.Sprintf("%s%d-be", kindNames[e.kind], 8*e.size)
	}
	return fmt.Sprintf("%s%d", kindNames[e.kind], 8*e.size)
}

// The raw types that hold eight bits in a byte.
const (
	packedHighFirst = "packed"
	packedLowFirst  = "packed-lsb"
)

// RawTypes lists what a binary file with no header may hold. Numbers are little-endian unless the name ends in -be.
var RawTypes, rawElements = listRawTypes()

func listRawTypes() ([]string, map[string]element) {
	names := []string{packedHighFirst, packedLowFirst}
	elements := map[string]element{}
	for _, bigEndian := range []bool{false, true} {
		for _, kind := range []numberKind{unsigned, signed, floating} {
			for size := 1; size <= 8; size *= 2 {
				if e := (element{kind, size, bigEndian}); size > 1 || kind != floating && !bigEndian {
					names = append(names, e.String())
					elements[e.String()] = e
				}
			}
		}
	}
	return names, elements
}

// decode returns the number at the start of data.
func (e element) decode(data []byte) float64 {
	var bytes [8]byte
	copy(bytes[:], data[:e.size])
	unusedBits := 64 - 8*e.size
	raw := binary.LittleEndian.Uint64(bytes[:])
	if e.bigEndian {
		raw = binary.BigEndian.Uint64(bytes[:]) >> unusedBits
	}
	switch {
	case e.kind == signed:
		return float64(int64(raw<<unusedBits) >> unusedBits)
	case e.kind != floating:
		return float64(raw)
	case e.size == 2:
		return float64(float16.Frombits(uint16(raw)).Float32())
	case e.size == 4:
		return float64(math.Float32frombits(uint32(raw)))
	}
	return math.Float64frombits(raw)
}

// decodeAll returns the whole numbers of elements in data.
func (e element) decodeAll(data []byte) (values []float64) {
	for ; len(data) >= e.size; data = data[e.size:] {
		values = append(values, e.decode(data))
	}
	return values
}
