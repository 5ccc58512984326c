package datafile

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strings"
)

// MaxTraceBits bounds a trace, which is held in memory at four bytes a bit.
const MaxTraceBits = 1 << 28

// Record is what the file of a trace holds, in the order of sending.
type Record struct {
	// Name is the file's, and Origin says which of its values these are.
	Name, Origin string
	Sent         Sequence
	Received     []float32
	// These say that a side's values come in twos, as the components of complex symbols do.
	SentInPairs, ReceivedInPairs bool
	Lanes                        Lanes
	// Declared is LLRs or Symbols if the user or the names say what was received.
	// It is Detect under another name, and empty without any.
	Declared Content
	// AssumedSymbolBits, unless zero, says that this order is right only if so many values in a row share a symbol.
	AssumedSymbolBits int
	Warnings          []string
}

// Lanes says how sequences such as polarisations may share the received values.
type Lanes struct {
	Count int
	// TakeTurns says that the lanes give a value each in turn. Otherwise each comes whole.
	TakeTurns bool
}

// side is one of the two halves of a trace.
type side int

const (
	sent side = iota
	received
	neither
)

// half describes a side.
type half struct {
	name string
	// isComplex says that real and imaginary parts alternate, and inPairs that those or two arrays or columns do.
	isComplex, inPairs bool
	// width is its numbers for each row of a table, and length those in all, or 0 if that is not known.
	width, length int64
	lanes         Lanes
}

// newHalf describes a side that is made of some arrays or columns, which each have so many elements.
func newHalf(name string, parts int, isComplex bool, elements int64) half {
	h := half{name: name, isComplex: isComplex, inPairs: isComplex || parts == 2, width: int64(parts)}
	if isComplex || parts > 2 {
		h.lanes = Lanes{parts, true}
	}
	if isComplex {
		h.width *= 2
	}
	h.length = min(elements, MaxTraceBits+1) * h.width
	return h
}

// pairing is one way in which a file may hold a trace.
type pairing struct {
	origin     string
	halves     [2]half
	symbolBits int // as in Record
	feeds      []feed
}

// feed is a source, and the place in the record of its n-th value.
type feed struct {
	open  func() (source, error)
	route func(n int64) (side, int64)
}

// pairingOfRows is for a source that gives each row's sent values and then its received ones.
func pairingOfRows(s source, halves [2]half) pairing {
	sentWidth, receivedWidth := halves[sent].width, halves[received].width
	route := func(n int64) (side, int64) {
		row, column := n/(sentWidth+receivedWidth), n%(sentWidth+receivedWidth)
		if column < sentWidth {
			return sent, row*sentWidth + column
		}
		return received, row*receivedWidth + column - sentWidth
	}
	return pairing{halves: halves, feeds: []feed{{func() (source, error) { return s, nil }, route}}}
}

// ReadRecords reads a trace. A file whose shapes leave the order open gives a record for each, the likeliest first.
func ReadRecords(path string, options Options) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		options.Content = pairs
		r, err := Open(path, options)
		if err != nil {
			yield(Record{}, err)
			return
		}
		defer r.Close()
		for _, p := range r.pairings {
			if !yield(r.readRecord(path, p)) {
				return
			}
		}
	}
}

func (r *Reader) readRecord(path string, p pairing) (Record, error) {
	record := Record{
		Name: r.Name, Origin: p.origin + r.origin, Warnings: r.Warnings,
		SentInPairs: p.halves[sent].inPairs, ReceivedInPairs: p.halves[received].inPairs,
		Lanes:    cmp.Or(p.halves[received].lanes, Lanes{Count: 1}),
		Declared: p.declared(r.options.Received), AssumedSymbolBits: p.symbolBits,
	}
	if max(p.halves[sent].length, p.halves[received].length) > MaxTraceBits {
		return record, r.tooLong()
	}
	room := p.halves[received].length
	if room == 0 {
		room = min(r.countRows(path)*p.halves[received].width, MaxTraceBits)
	}
	record.Received = make([]float32, 0, room)
	record.Sent.packed = make([]uint8, 0, room/8+1)
	for _, f := range p.feeds {
		if err := r.drain(f, &record); err != nil {
			return record, err
		}
	}
	if _, isRaw := r.source.(*rawSource); isRaw && record.Sent.Len() != len(record.Received) {
		return record, fmt.Errorf("%s ends with a sent bit that has no received value; "+
			"check --raw-type, or copy it again", r.Name)
	}
	record.dropEmptyImaginaryParts(p.halves)
	return record, nil
}

// declared returns what the user or the names say was received.
func (p pairing) declared(byUser Content) Content {
	name := p.halves[received].name
	switch {
	case cmp.Or(byUser, Detect) != Detect:
		return byUser
	case roleOf(name) == llrRole && !wordsOf(name).has("soft"):
		return LLRs
	case namesSymbols(name), namesSymbols(p.halves[sent].name):
		return Symbols
	case name == "" || strings.HasPrefix(name, "arr_"): // as numpy.savez numbers them
		return ""
	}
	return Detect
}

func (r *Reader) drain(f feed, record *Record) (err error) {
	if r.source, err = f.open(); err != nil {
		return fmt.Errorf("%s: %w", r.Name, err)
	}
	for n := int64(0); ; n++ {
		value, err := r.source.next()
		if err == io.EOF {
			return nil
		} else if err != nil {
			return r.fault(err)
		}
		switch side, place := f.route(n); {
		case side == neither:
		case math.IsNaN(value):
			return r.fault(errNaN)
		case place >= MaxTraceBits:
			return r.tooLong()
		case side == received:
			record.Received = withRoomFor(record.Received, place)
			record.Received[place] = limitLLR(value)
		case !record.Sent.set(place, limitLLR(value)):
			return r.fault(fmt.Errorf("%g is not a bit or a symbol, of which there are few; "+
				"put the sent values first, or choose them as in --pick 2,1", value))
		}
	}
}

// dropEmptyImaginaryParts makes a side real that is complex only by its type, as in a matrix beside a complex column.
func (r *Record) dropEmptyImaginaryParts(halves [2]half) {
	isReal := func(length int, at func(i int) float32) bool {
		for i := 1; i < length; i += 2 {
			if at(i) != 0 {
				return false
			}
		}
		return true
	}
	if halves[sent].isComplex && isReal(r.Sent.Len(), r.Sent.At) {
		var realParts Sequence
		for i := range r.Sent.Len() / 2 {
			realParts.set(int64(i), r.Sent.At(2*i))
		}
		r.Sent, r.SentInPairs = realParts, false
	}
	if halves[received].isComplex && isReal(len(r.Received), func(i int) float32 { return r.Received[i] }) {
		for i := range len(r.Received) / 2 {
			r.Received[i] = r.Received[2*i]
		}
		r.Received, r.ReceivedInPairs = r.Received[:len(r.Received)/2], false
	}
}

func (r *Reader) tooLong() error {
	return fmt.Errorf("%s has more than the limit of %d bits; use a part of it", r.Name, MaxTraceBits)
}

// countRows goes through a file once ahead of the reader, to learn how much room its samples need:
// a slice that grew as it filled would take several times their size. It returns 0 for a pipe.
func (r *Reader) countRows(path string) (count int64) {
	if r.in.size == 0 {
		return 0
	}
	again, err := openInput(path, r.options)
	if err != nil {
		return 0 // the reader will meet the same fault
	}
	defer again.file.Close()
	if again.format == Raw {
		rowBits := 2 * max(8*int64(rawElements[r.options.RawType].size), 1) // a packed value has one
		size, _ := io.CopyN(io.Discard, again, MaxTraceBits/8*rowBits)
		return 8 * size / rowBits
	}
	var newlines, returns int64
	for buffer := make([]byte, bufferSize); err == nil && max(newlines, returns) < MaxTraceBits; {
		var n int
		n, err = again.Read(buffer)
		newlines += int64(bytes.Count(buffer[:n], []byte("\n")))
		returns += int64(bytes.Count(buffer[:n], []byte("\r")))
	}
	return max(newlines, returns) + 1 // some lines may hold no sample
}

// maxLevels is the most different values that can be sent: the numbers of the points of 4096-QAM.
const maxLevels = 1 << MaxSymbolBits

// Sequence is sent values. It keeps each as the number of its level, in one bit while there are only two.
type Sequence struct {
	// Levels are the different values, in the order in which they first appear.
	Levels []float32

	length  int64
	packed  []uint8
	numbers []uint16 // in place of packed, from the third level on
	lookup  map[float32]uint16
}

// Len counts the values.
func (s *Sequence) Len() int { return int(s.length) }

// Level returns the place in Levels of a value.
func (s *Sequence) Level(i int) int {
	if s.numbers != nil {
		return int(s.numbers[i])
	}
	return int(s.packed[i/8] >> (i % 8) & 1)
}

// At returns a value.
func (s *Sequence) At(i int) float32 { return s.Levels[s.Level(i)] }

// set gives a place its value, once. It reports false if that makes too many levels.
func (s *Sequence) set(i int64, value float32) bool {
	level, ok := s.levelOf(value)
	if !ok {
		return false
	}
	s.length = max(s.length, i+1)
	if s.numbers != nil {
		s.numbers = withRoomFor(s.numbers, i)
		s.numbers[i] = level
	} else {
		s.packed = withRoomFor(s.packed, i/8)
		s.packed[i/8] |= uint8(level) << (i % 8)
	}
	return true
}

func (s *Sequence) levelOf(value float32) (uint16, bool) {
	if i := slices.Index(s.Levels[:min(len(s.Levels), 2)], value); i >= 0 {
		return uint16(i), true
	}
	if level, known := s.lookup[value]; known || len(s.Levels) == maxLevels {
		return level, known
	}
	level := uint16(len(s.Levels))
	if level == 2 {
		numbers := make([]uint16, s.length)
		for i := range numbers {
			numbers[i] = uint16(s.Level(i))
		}
		s.numbers, s.packed = numbers, nil
		s.lookup = map[float32]uint16{}
	}
	s.Levels = append(s.Levels, value)
	if level >= 2 {
		s.lookup[value] = level
	}
	return level, true
}

// withRoomFor lengthens a slice with zeros until it has place i.
func withRoomFor[T any](values []T, i int64) []T {
	if missing := int(i) + 1 - len(values); missing > 0 {
		return slices.Grow(values, missing)[:i+1]
	}
	return values
}
