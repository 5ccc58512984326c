package datafile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"

	"scc-sim/internal/kernel/rng"
)

// MaxTraceBits bounds a trace, which is held in memory at four bytes a bit.
const MaxTraceBits = 1 << 28

// Trace is a record of a link.
type Trace struct {
	// Samples are LLRs, signed so that a right decision is positive.
	Samples []float32
	// Hard says that the file holds received bits, so that every sample is -1 or +1.
	Hard bool
	// Description says what was read, for a note to the user.
	Description string
	Warnings    []string
}

// pairing says which of a source's values belong together. The zero value means that sent and received ones alternate.
type pairing struct {
	// The source is a table with a row for each of length samples, if that is known, and width columns.
	length, width  int64
	sent, received int64
	// consecutive says that the table comes a column at a time.
	consecutive bool
}

// ReadTrace reads sent bits with their LLRs or their hard decisions.
func ReadTrace(path string, options Options) (Trace, error) {
	options.Content = pairs
	r, err := Open(path, options)
	if err != nil {
		return Trace{}, err
	}
	defer r.Close()
	if r.width == 0 {
		r.pairing = pairing{width: 2, received: 1, length: r.countPairs(path)}
	}
	if r.length > MaxTraceBits {
		return Trace{}, r.tooLong()
	}
	collected := collector{samples: make([]float32, 0, r.length), onlyBits: true, onlySigns: true}
	if err := collected.readAll(r); err != nil {
		return Trace{}, err
	}
	trace, err := collected.finish(r.options.Sign)
	if err != nil {
		return Trace{}, fmt.Errorf("%s: %w", r.Name, err)
	}
	trace.Description = fmt.Sprintf("%s: %s, from %s", r.Name, trace.Description, r.origin)
	trace.Warnings = r.Warnings
	return trace, nil
}

func (r *Reader) tooLong() error {
	return fmt.Errorf("%s has more than the limit of %d bits; use a part of it", r.Name, MaxTraceBits)
}

// countPairs goes through a file once ahead of the reader, to learn how much room its samples need:
// a slice that grew as it filled would take several times their size. It returns 0 for a pipe.
func (r *Reader) countPairs(path string) (count int64) {
	if !r.in.isRegular() {
		return 0
	}
	again, err := openInput(path, r.options)
	if err != nil {
		return 0 // the reader will meet the same fault
	}
	defer again.file.Close()
	if raw, ok := r.source.(*rawSource); ok {
		pair := 2 * int64(raw.element.size)
		size, _ := io.CopyN(io.Discard, again, (MaxTraceBits+1)*pair)
		return size / pair
	} else if again.format == Raw {
		size, _ := io.CopyN(io.Discard, again, MaxTraceBits/4+1)
		return 4 * size
	}
	var feeds, returns int64
	for buffer := make([]byte, bufferSize); err == nil && max(feeds, returns) < MaxTraceBits; {
		var n int
		n, err = again.Read(buffer)
		feeds, returns = feeds+int64(bytes.Count(buffer[:n], []byte("\n"))), returns+int64(bytes.Count(buffer[:n], []byte("\r")))
	}
	return min(max(feeds, returns)+1, MaxTraceBits) // some lines may hold no sample
}

// collector joins each sent bit with its received value in one float32: the value itself if a 1 was sent, and else its negative.
type collector struct {
	samples []float32
	// onlyBits says that every received value is 0 or 1, and onlySigns that it is -1 or +1.
	onlyBits, onlySigns              bool
	sawNegative, sentZero, sentMinus bool
}

func (c *collector) readAll(r *Reader) error {
	joined := 0
	for n := int64(0); ; n++ {
		value, err := r.source.next()
		if err == io.EOF && joined < len(c.samples) {
			return fmt.Errorf("%s ends with a sent bit that has no received value; check --raw-type, or copy it again", r.Name)
		} else if err == io.EOF {
			return nil
		} else if err != nil {
			return r.fault(err)
		}
		row, column := n/r.width, n%r.width
		if r.consecutive {
			row, column = n%r.length, n/r.length
		}
		if column != r.sent && column != r.received {
			continue
		}
		factor, err := c.factor(value, column == r.sent)
		switch {
		case err != nil:
			return r.fault(err)
		case row < int64(len(c.samples)):
			c.samples[row] *= factor
			joined++
		case row == MaxTraceBits:
			return r.tooLong()
		default:
			c.samples = append(c.samples, factor)
		}
	}
}

// factor returns a value's part in its sample: -1 or +1 for a sent bit, and a received value as it is.
func (c *collector) factor(value float64, isSent bool) (float32, error) {
	if math.IsNaN(value) {
		return 0, errNaN
	}
	if !isSent {
		c.onlyBits, c.sawNegative = c.onlyBits && (value == 0 || value == 1), c.sawNegative || value < 0
		if c.onlySigns = c.onlySigns && math.Abs(value) == 1; value == 0 {
			return 0, nil // never -0, since the sign of a zero sample keeps the sent bit
		}
		return limitLLR(value), nil
	}
	c.sentZero, c.sentMinus = c.sentZero || value == 0, c.sentMinus || value == -1
	switch {
	case value == 1:
		return 1, nil
	case value != 0 && value != -1 || c.sentZero && c.sentMinus:
		return 0, fmt.Errorf("%g is not a bit; write the sent bits as 0 and 1 or as -1 and +1, and put them first or choose them as in --pick 2,1", value)
	}
	return -1, nil
}

func isNegative(sample float32) bool { return math.Signbit(float64(sample)) }

func (c *collector) finish(sign Sign) (Trace, error) {
	wrong := 0
	for i, sample := range c.samples {
		switch {
		case c.onlyBits && sample == 0: // a received 0 is right if a 0 was sent
			sample = -float32(math.Copysign(1, float64(sample)))
		case c.onlyBits:
		case sample == 0: // which is right or wrong by the toss of a coin, whatever was sent
			sample = math.Float32frombits(uint32(rng.Key(0).At(uint64(i))) << 31)
		case sign == PositiveZero:
			sample = -sample
		}
		if c.samples[i] = sample; isNegative(sample) {
			wrong++
		}
	}
	share, received := float64(wrong)/float64(len(c.samples)), "their LLRs, positive for a "+string(sign)
	switch {
	case len(c.samples) == 0:
		return Trace{}, errors.New("there are no samples; give a sent bit and its LLR on each row")
	case c.onlyBits && share > 0.4:
		return Trace{}, fmt.Errorf("%.0f %% of the received bits differ from the sent; check that they are aligned, and not inverted", 100*share)
	case c.onlyBits:
		received = "their hard decisions"
	case !c.sawNegative && (c.sentZero || c.sentMinus) && share > 0.1:
		return Trace{}, errors.New("no received value is negative, so these are not signed LLRs; subtract the value that says nothing about a bit, such as 128")
	case share > 0.6:
		return Trace{}, fmt.Errorf("%.0f %% of the LLRs contradict their bits, so the sign is the other way; add --llr-sign %s", 100*share, sign.Other())
	case share > 0.4:
		return Trace{}, errors.New("the LLRs say next to nothing about the bits; check that they are signed LLRs, and aligned with the bits")
	case c.onlySigns:
		received = "their hard decisions, +1 for a " + string(sign)
	}
	return Trace{Samples: c.samples, Hard: c.onlyBits || c.onlySigns, Description: fmt.Sprintf("%d sent bits and %s, with a pre-FEC BER of %.3g", len(c.samples), received, share)}, nil
}
