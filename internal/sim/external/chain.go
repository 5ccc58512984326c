// Package external runs decoders that are other programs. docs/own-decoder.md has the protocol.
package external

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"time"
)

// Header is the line of JSON that opens a chain. Scripts read it, so fields are only ever added.
type Header struct {
	Blocks     int    `json:"blocks"`
	BlockBits  int    `json:"block_bits"`
	Layout     string `json:"layout"`
	N          int    `json:"n"`
	K          int    `json:"k"`
	T          int    `json:"t"`
	Window     int    `json:"window"`
	Iterations int    `json:"iterations"`

	Primitive     uint32  `json:"primitive"`
	ExtensionBits int     `json:"extension_bits"`
	Tile          int     `json:"tile"`
	BlockRows     int     `json:"block_rows"`
	PAM           int     `json:"pam"`
	SNR           float64 `json:"snr_db"`
	// Seed is the chain's own, for a decoder that makes random choices.
	Seed uint32 `json:"seed"`
}

// Chain is one piece of work for a program. Its two functions run on different goroutines.
type Chain struct {
	Header
	// NextLLRs makes the next block.
	NextLLRs func() []float32
	// TakeDecisions gets the answer to the next block, as bytes of 0 and 1. That block has been made by then.
	TakeDecisions func(decisions []byte)
}

// exchange is a chain on its way through a program.
type exchange struct {
	Chain
	program *program
	// made counts the blocks that NextLLRs has given, and taken those that TakeDecisions has got.
	made     atomic.Int64
	taken    int
	received int    // bytes
	pending  []byte // received and not yet taken
}

var errSurplus = errors.New("wrote more than blocks x block_bits bytes for a chain; " +
	"write one byte for each bit, and print all else on standard error")

// run writes and reads at the same time, since the program may answer before it has read everything.
func (e *exchange) run() error {
	if e.program.hasSurplus(0) {
		return errSurplus
	}
	written := make(chan error, 1)
	go func() { written <- e.write() }()

	for e.taken < e.Blocks || written != nil {
		select {
		case data, open := <-e.program.output:
			if !open {
				return e.endedEarly(written)
			}
			if err := e.receive(data); err != nil {
				return err
			}
		case err := <-written:
			if err != nil {
				return fmt.Errorf("could not be written to: %w", err)
			}
			written = nil
		}
		e.takeWholeBlocks()
	}
	// One byte too many would shift all of the next chain.
	const straggling = 2 * time.Millisecond
	if e.program.hasSurplus(straggling) {
		return errSurplus
	}
	return nil
}

func (e *exchange) write() error {
	line, err := json.Marshal(e.Header)
	if err != nil {
		return err
	}
	if err := e.program.write(append(line, '\n')); err != nil {
		return err
	}
	var data []byte
	for range e.Blocks {
		data = data[:0]
		for _, llr := range e.NextLLRs()[:e.BlockBits] {
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(llr))
		}
		e.made.Add(1)
		if err := e.program.write(data); err != nil {
			return err
		}
	}
	return nil
}

func (e *exchange) receive(data []byte) error {
	if i := slices.IndexFunc(data, func(b byte) bool { return b > 1 }); i >= 0 {
		const shown = 24
		return fmt.Errorf("wrote %q at byte %d of a chain's decisions; "+
			"write the bytes 0 and 1, not the characters, and print all else on standard error",
			data[i:min(i+shown, len(data))], e.received+i+1)
	}
	e.received += len(data)
	if e.received > e.Blocks*e.BlockBits {
		return errSurplus
	}
	e.pending = append(e.pending, data...)
	return nil
}

func (e *exchange) takeWholeBlocks() {
	for len(e.pending) >= e.BlockBits && int64(e.taken) < e.made.Load() {
		e.TakeDecisions(e.pending[:e.BlockBits])
		e.pending = e.pending[e.BlockBits:]
		e.taken++
	}
}

// endedEarly handles a program whose output has closed. A chain that it had answered whole still counts.
func (e *exchange) endedEarly(written chan error) error {
	ending := e.program.ending()
	wanted := e.Blocks * e.BlockBits
	e.takeWholeBlocks()
	switch {
	case e.taken == e.Blocks && (written == nil || receives(written, time.Second)):
		return nil
	case e.received == 0 && e.program.chains > 0 && e.program.endedWell():
		return fmt.Errorf("%s after chain %d of its own; it must read chains until its input closes",
			ending, e.program.chains)
	}
	return fmt.Errorf("%s after %d of a chain's %d decisions", ending, e.received, wanted)
}

// receives reports whether a channel gives a value, or is closed, within a time.
func receives[T any](c <-chan T, within time.Duration) bool {
	select {
	case <-c:
		return true
	case <-time.After(within):
		return false
	}
}
