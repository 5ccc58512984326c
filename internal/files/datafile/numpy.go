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

// The .npy format is a magic string, a version, and a Python dictionary behind its length. An .npz is a zip file of those.
const (
	npyMagic = "\x93NUMPY"
	zipMagic = "PK\x03\x04"
)

var (
	npyType  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)(b1|[iu][1248]|f[248])['"]`)
	npyShape = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d,\sL]*)\)`)
	npyOrder = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*True`)

	errNotNumPy = errors.New("this is not a NumPy array; write it with numpy.save, or say what it holds with --in-format or --raw-type")
)

// readNumPyHeader leaves r at the array's first element.
func readNumPyHeader(r io.Reader) (array, error) {
	var start [8]byte
	if _, err := io.ReadFull(r, start[:]); err != nil || string(start[:6]) != npyMagic {
		return array{}, errNotNumPy
	}
	var length [4]byte // of which version 1 has two
	if _, err := io.ReadFull(r, length[:2*min(max(start[6], 1), 2)]); err != nil || binary.LittleEndian.Uint32(length[:]) > bufferSize {
		return array{}, errNotNumPy
	}
	header := make([]byte, binary.LittleEndian.Uint32(length[:]))
	if _, err := io.ReadFull(r, header); err != nil || !npyShape.Match(header) {
		return array{}, errNotNumPy
	}
	a := array{columnMajor: npyOrder.Match(header), open: func() (io.Reader, error) { return r, nil }}
	for _, digits := range strings.FieldsFunc(string(npyShape.FindSubmatch(header)[1]), func(c rune) bool { return c < '0' || c > '9' }) {
		length, _ := strconv.ParseInt(digits, 10, 64) // too many digits give a length that checkShape refuses
		a.shape = append(a.shape, length)
	}
	if described := npyType.FindSubmatch(header); described != nil {
		a.element = element{numberKind(described[2][0]), int(described[2][1] - '0'), string(described[1]) == ">"}
	} else {
		a.fault = errors.New("the array does not hold plain real numbers; convert it with astype to uint8, float32 or float64")
	}
	return a, checkShape(a.shape)
}

func listNumPy(in *input) ([]array, error) {
	a, err := readNumPyHeader(in)
	return []array{a}, err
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
	if len(archive.File) > maxArrays {
		return nil, errTooManyArrays
	}
	for _, member := range archive.File {
		name, isArray := strings.CutSuffix(member.Name, ".npy")
		if !isArray {
			continue
		}
		a, err := openMember(member)
		if err != nil {
			return nil, err
		}
		a.name, a.open = name, func() (io.Reader, error) {
			// The zip reader holds a member to the size that it declares.
			compressed := int64(min(member.CompressedSize64, uint64(whole.Size())))
			if err := checkExpansion(compressed, int64(min(member.UncompressedSize64, math.MaxInt64))); err != nil {
				return nil, err
			}
			again, err := openMember(member)
			if err != nil {
				return nil, err
			}
			return again.open()
		}
		arrays = append(arrays, a)
	}
	return arrays, nil
}

func openMember(member *zip.File) (array, error) {
	data, err := member.Open()
	if err != nil {
		return array{}, damaged(err)
	}
	return readNumPyHeader(&explainDamage{source: data})
}
