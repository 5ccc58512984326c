package datafile

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
)

const bufferSize = 1 << 16

// packedSource gives each byte's bits, the most significant first.
type packedSource struct {
	bytes   *bufio.Reader
	current byte
	count   int64
}

func newPackedSource(r io.Reader) *packedSource {
	return &packedSource{bytes: bufio.NewReaderSize(r, bufferSize)}
}

func (s *packedSource) next() (bit float64, err error) {
	if s.count%8 == 0 {
		if s.current, err = s.bytes.ReadByte(); err != nil {
			return 0, err
		}
	}
	bit, s.current, s.count = float64(s.current>>7), s.current<<1, s.count+1
	return bit, nil
}

func (s *packedSource) place() string { return fmt.Sprintf("byte %d", (s.count+7)/8) }

// The .npy format is a magic string, a version, and a Python dictionary behind its length.
const npyMagic = "\x93NUMPY"

var (
	npyType  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)(b1|[iu][1248]|f[48])['"]`)
	npyShape = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d,\sL]*)\)`)
	npyOrder = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*True`)
)

func readArrayHeader(r io.Reader) (string, error) {
	notArray := errors.New("this is not a NumPy array; write it with numpy.save, or give it the ending of its format")
	var start [8]byte
	if _, err := io.ReadFull(r, start[:]); err != nil || string(start[:6]) != npyMagic {
		return "", notArray
	}
	var length [4]byte
	if _, err := io.ReadFull(r, length[:2*min(max(start[6], 1), 2)]); err != nil || binary.LittleEndian.Uint32(length[:]) > bufferSize {
		return "", notArray
	}
	header := make([]byte, binary.LittleEndian.Uint32(length[:]))
	if _, err := io.ReadFull(r, header); err != nil || !npyShape.Match(header) {
		return "", notArray
	}
	return string(header), nil
}

func (r *Reader) openArray() error {
	s := &arraySource{bytes: bufio.NewReaderSize(r.file, bufferSize), total: 1}
	header, err := readArrayHeader(s.bytes)
	if err != nil {
		return err
	}
	element := npyType.FindStringSubmatch(header)
	if element == nil {
		return errors.New("the array's type is not supported; convert it with astype to uint8, float32 or float64")
	}
	s.bigEndian, s.kind, s.size = element[1] == ">", element[2][0], int(element[2][1]-'0')
	longAxes := 0
	s.shape = []int64{}
	for _, digits := range strings.FieldsFunc(npyShape.FindStringSubmatch(header)[1], func(c rune) bool { return c < '0' || c > '9' }) {
		length, err := strconv.ParseInt(digits, 10, 64)
		if err != nil || float64(length)*float64(s.total) > 1e18 {
			return errors.New("the array's shape is impossible; save it again")
		}
		if s.shape, s.total = append(s.shape, length), s.total*length; length > 1 {
			longAxes++
		}
	}
	if npyOrder.MatchString(header) && longAxes > 1 {
		return errors.New("the array is in Fortran order; save np.ascontiguousarray of it")
	}
	if r.Shape, r.source = s.shape, s; r.Content == Detect {
		r.Content = s.detect()
	}
	return nil
}

// arraySource gives an array's elements in C order.
type arraySource struct {
	bytes        *bufio.Reader
	kind         byte // b, i, u or f
	size         int
	bigEndian    bool
	shape        []int64
	count, total int64
}

func (s *arraySource) detect() Content {
	head, _ := s.bytes.Peek(bufferSize)
	for ; len(head) >= s.size; head = head[s.size:] {
		if value := s.decode(head); value != 0 && value != 1 {
			return LLRs
		}
	}
	return Bits
}

func (s *arraySource) decode(data []byte) float64 {
	var raw uint64
	for i := range s.size {
		if !s.bigEndian {
			i = s.size - 1 - i
		}
		raw = raw<<8 | uint64(data[i])
	}
	switch unused := 64 - 8*s.size; {
	case s.kind == 'f' && s.size == 4:
		return float64(math.Float32frombits(uint32(raw)))
	case s.kind == 'f':
		return math.Float64frombits(raw)
	case s.kind == 'i':
		return float64(int64(raw<<unused) >> unused)
	}
	return float64(raw)
}

func (s *arraySource) next() (float64, error) {
	data, err := s.bytes.Peek(s.size)
	switch {
	case s.count == s.total && len(data) == 0:
		return 0, io.EOF
	case s.count == s.total:
		return 0, errors.New("more data follows the array; save one array to a file")
	}
	if s.count++; err == io.EOF {
		return 0, fmt.Errorf("the file ends here, short of its shape %v; copy it again", s.shape)
	} else if err != nil {
		return 0, err
	}
	defer s.bytes.Discard(s.size)
	return s.decode(data), nil
}

func (s *arraySource) place() string {
	index, rest := make([]string, len(s.shape)), max(s.count-1, 0)
	for axis := len(s.shape) - 1; axis >= 0; axis-- {
		length := max(s.shape[axis], 1)
		index[axis], rest = strconv.FormatInt(rest%length, 10), rest/length
	}
	return "element [" + strings.Join(index, ", ") + "]"
}
