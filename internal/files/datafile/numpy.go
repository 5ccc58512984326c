package datafile

import (
	"archive/zip"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// An .npy file is a magic string, a version, and a Python dictionary behind its length. An .npz is a zip of those.
const (
	npyMagic = "\x93NUMPY"
	zipMagic = "PK\x03\x04"
)

var (
	// A type is a byte order, a kind and a size, as in '<f4'.
	npyCode = regexp.MustCompile(`['"]([<>|=]?)([a-zA-Z])(\d{1,6})`)
	npyType = regexp.MustCompile(`['"]descr['"]\s*:\s*` + npyCode.String())
	// A structured array lists a name and a type for each field.
	npyFields  = regexp.MustCompile(`['"]descr['"]\s*:\s*\[((?:\('[^']*', '[^']*'\)(?:, )?)+)\]`)
	npyField   = regexp.MustCompile(`\('([^']*)', '([^']*)'\)`)
	npyNumeric = regexp.MustCompile(`^(b1|[iu][1248]|f[248]|c8|c16)$`)
	npyShape   = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d,\sL]*)\)`)
	npyOrder   = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*True`)

	errNotNumPy = errors.New("this is not a NumPy array; " +
		"write it with numpy.save, or say what it holds with --in-format or --raw-type")
	errNumPyType = errors.New("the array does not hold plain numbers; " +
		"convert it with astype to uint8, float32 or float64")
)

// readNumPyHeader returns the dictionary, and leaves r at the array's first element.
func readNumPyHeader(r io.Reader) (string, error) {
	var start [8]byte
	if _, err := io.ReadFull(r, start[:]); err != nil || string(start[:6]) != npyMagic {
		return "", errNotNumPy
	}
	var length [4]byte // of which version 1 has two
	version := min(max(start[6], 1), 2)
	if _, err := io.ReadFull(r, length[:2*version]); err != nil || binary.LittleEndian.Uint32(length[:]) > bufferSize {
		return "", errNotNumPy
	}
	header := make([]byte, binary.LittleEndian.Uint32(length[:]))
	if _, err := io.ReadFull(r, header); err != nil || !npyShape.Match(header) {
		return "", errNotNumPy
	}
	return string(header), nil
}

// listNumPyFile returns the array of an .npy file, or one for each of its fields.
// It opens the file again for each array that is read.
func listNumPyFile(name string, open func() (io.Reader, error)) ([]array, error) {
	file, err := open()
	if err != nil {
		return nil, err
	}
	header, err := readNumPyHeader(file)
	if err != nil {
		return nil, err
	}
	a := array{name: name, columnMajor: npyOrder.MatchString(header)}
	a.open = func() (io.Reader, error) {
		again, err := open()
		if err == nil && again != file { // a stream is at its elements already
			_, err = readNumPyHeader(again)
		}
		return again, err
	}
	isNoDigit := func(c rune) bool { return c < '0' || c > '9' }
	for digits := range strings.FieldsFuncSeq(npyShape.FindStringSubmatch(header)[1], isNoDigit) {
		length, _ := strconv.ParseInt(digits, 10, 64) // too many digits give a length that checkShape refuses
		a.shape = append(a.shape, length)
	}
	if err := checkShape(a.shape); err != nil {
		return nil, err
	}
	if fields := a.numPyFields(header); fields != nil {
		return fields, nil
	}
	a.setNumPyType(npyType.FindStringSubmatch(header))
	return []array{a}, nil
}

// setNumPyType takes a match of npyCode. It returns the bytes of an element, or 0 if they are unknown.
func (a *array) setNumPyType(parts []string) (size int64) {
	if parts == nil { // such as a pickled dictionary
		a.fault, a.hiddenSize = errNumPyType, unknownSize
		return 0
	}
	kind := parts[2]
	size, _ = strconv.ParseInt(parts[3], 10, 64)
	a.element = element{numberKind(kind[0]), int(size), parts[1] == ">"}
	switch {
	case npyNumeric.MatchString(kind+parts[3]) && kind == "c":
		a.element.kind = floating
		a.element.size /= 2
		a.interleaved = true
	case npyNumeric.MatchString(kind + parts[3]):
	case kind == "f" || kind == "c": // of extended precision
		a.fault, a.hiddenSize = errNumPyType, product(a.shape)
	case kind == "U":
		a.fault = errNumPyType
		size *= 4 // bytes to a character
	default:
		a.fault = errNumPyType
	}
	return size
}

// numPyFields returns nil unless the array is structured, with one value of a known size in each field.
func (a array) numPyFields(header string) (fields []array) {
	list := npyFields.FindStringSubmatch(header)
	if list == nil {
		return nil
	}
	var recordSize int64 // which is complete before any field is opened
	for _, described := range npyField.FindAllStringSubmatch(list[1], -1) {
		field := a
		field.name = strings.TrimPrefix(a.name+"."+described[1], ".")
		size := field.setNumPyType(npyCode.FindStringSubmatch("'" + described[2]))
		if size == 0 {
			return nil
		}
		offset := recordSize
		recordSize += size
		field.open = func() (io.Reader, error) { return a.openStripes(offset, size, recordSize) }
		if described[1] != "" { // and is else padding
			fields = append(fields, field)
		}
	}
	return fields
}

func listNumPy(in *input) ([]array, error) {
	if head, _ := in.Peek(bufferSize); !npyFields.Match(head) {
		return listNumPyFile("", func() (io.Reader, error) { return in, nil })
	}
	// Each field is read in a pass of its own.
	whole, err := in.whole()
	if err != nil {
		return nil, err
	}
	return listNumPyFile("", func() (io.Reader, error) { return io.NewSectionReader(whole, 0, whole.Size()), nil })
}

func listArchive(in *input) (arrays []array, err error) {
	whole, err := in.whole()
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(whole, whole.Size())
	if err != nil {
		return nil, damaged(err)
	}
	for _, member := range archive.File {
		name, isArray := strings.CutSuffix(member.Name, ".npy")
		if !isArray {
			continue
		}
		compressed := int64(min(member.CompressedSize64, uint64(whole.Size())))
		found, err := listNumPyFile(name, func() (io.Reader, error) {
			data, err := member.Open()
			if err != nil {
				return nil, damaged(err)
			}
			return &expansion{decompressor: data, compressed: &countingReader{count: compressed}}, nil
		})
		if err != nil {
			return nil, err
		}
		// The zip reader holds a member to the size that it declares.
		if err := checkExpansion(compressed, int64(min(member.UncompressedSize64, math.MaxInt64))); err != nil {
			for i := range found {
				found[i].open = func() (io.Reader, error) { return nil, err }
			}
		}
		arrays = append(arrays, found...)
		if len(arrays) > maxArrays {
			return nil, errTooManyArrays
		}
	}
	return arrays, nil
}
