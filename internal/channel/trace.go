package channel

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
)

// Trace is a record of a real link. Its samples are LLRs signed so that a
// right decision is positive, which makes them serve for any sent bits.
type Trace struct {
	// ID is a digest of the samples.
	ID     string
	Length uint64
	// Shuffle draws samples at random, which breaks up bursts.
	Shuffle bool
	samples []float32 // nil in a trace that a results file only names
}

// NewMeasured returns the channel that replays samples, as described at Trace.
func NewMeasured(samples []float32, shuffle bool) Model {
	digest, wrong := sha256.New(), 0
	buffer := make([]byte, 0, 4*chunk)
	for i, sample := range samples {
		wrong += int(math.Float32bits(sample) >> 31)
		if buffer = binary.LittleEndian.AppendUint32(buffer, math.Float32bits(sample)); len(buffer) == cap(buffer) || i == len(samples)-1 {
			digest.Write(buffer)
			buffer = buffer[:0]
		}
	}
	trace := &Trace{ID: fmt.Sprintf("sha256-%.8x", digest.Sum(nil)), Length: uint64(len(samples)), Shuffle: shuffle, samples: samples}
	return Model{Kind: Measured, PAM: 2, SNR: EquivalentSNR(float64(wrong) / float64(len(samples))), Trace: trace}
}

// replay goes round the trace in laps. Each lap starts at a random sample,
// so that a burst does not meet the same place in a block every time.
type replay struct {
	*Trace
	blockBits int
	laps      rng.Key
}

func (r *replay) restart(run rng.Key) { r.laps = run }

func (r *replay) transmit(llrs []float32, sent bitvec.Vector, offset uint64, random *rng.Stream) {
	llrs = llrs[:r.blockBits]
	if r.Shuffle {
		for i := range llrs {
			pick, _ := rng.Below(random.Uint64(), len(r.samples))
			llrs[i] = r.samples[pick]
		}
	} else {
		r.copySamples(llrs, offset)
	}
	for i, llr := range llrs {
		llrs[i] = math.Float32frombits(math.Float32bits(llr) ^ uint32(sent.Bit(i)^1)<<31)
	}
}

func (r *replay) copySamples(dst []float32, offset uint64) {
	for len(dst) > 0 {
		lap, done := offset/r.Length, offset%r.Length
		from := (r.laps.At(lap)%r.Length + done) % r.Length
		copied := copy(dst, r.samples[from:min(r.Length, from+r.Length-done)])
		dst, offset = dst[copied:], offset+uint64(copied)
	}
}
