package datafile

import "slices"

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
