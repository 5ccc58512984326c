package staircase

import "scc-sim/internal/kernel/bitvec"

// Shape is a code's geometry.
type Shape struct {
	// A block has a row for each of a group's Words, and a column for each of a word's new positions.
	Words, Columns int
	// Old is the number of a word's positions that lie in earlier blocks.
	Old int
	// The information is in the top left corner of a block.
	InfoRows, InfoColumns int
	Schedule
}

// Schedule is the part of a geometry that gives a decoder's options their meaning.
type Schedule struct {
	// Reach is the most blocks that a word looks back. It is 0 if each block stands alone, with no window.
	Reach int
	// Span is how many blocks hold as many bits as a staircase block. Decoders count ages in spans.
	Span int
	// Window and Iterations are the decoders' defaults.
	Window, Iterations int
}

// UsualSchedule has a window of 9 spans, and as many iterations as give a word about 56 passes.
func UsualSchedule(reach, span int) Schedule {
	const spans, passes = 9, 56
	window := spans * span
	groups := window - reach
	iterations := (passes + groups/2) / groups // rounded
	return Schedule{Reach: reach, Span: span, Window: window, Iterations: max(iterations, 1)}
}

// Windowed reports whether blocks depend on each other, and so are decoded in a sliding window.
func (s Schedule) Windowed() bool { return s.Reach > 0 }

// GroupsPerBlock is 1, but for a block that stands alone, which has its rows and its columns.
func (s Schedule) GroupsPerBlock() int {
	if s.Windowed() {
		return 1
	}
	return 2
}

// BlockBits is the number of bits in a block.
func (s Shape) BlockBits() int { return s.Words * s.Columns }

// InfoBits is the number of information bits in a block.
func (s Shape) InfoBits() int { return s.InfoRows * s.InfoColumns }

// Rate is the share of the bits that are information.
func (s Shape) Rate() float64 { return float64(s.InfoBits()) / float64(s.BlockBits()) }

// NewBlock returns a block of zeros.
func (s Shape) NewBlock() bitvec.Vector { return bitvec.New(s.BlockBits()) }
