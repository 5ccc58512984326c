package channel

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"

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
	digest := sha256.New()
	wrong := 0
	buffer := make([]byte, 0, 4*chunk)
	for i, sample := range samples {
		wrong += int(math.Float32bits(sample) >> 31)
		buffer = binary.LittleEndian.AppendUint32(buffer, math.Float32bits(sample))
		if len(buffer) == cap(buffer) || i == len(samples)-1 {
			digest.Write(buffer)
			buffer = buffer[:0]
		}
	}
	id := fmt.Sprintf("sha256-%.8x", digest.Sum(nil))
	trace := &Trace{ID: id, Length: uint64(len(samples)), Shuffle: shuffle, samples: samples}
	errorRate := float64(wrong) / float64(len(samples))
	return Model{Kind: Measured, PAM: 2, SNR: EquivalentSNR(errorRate), Trace: trace}
}

// replay goes round the trace in laps. Each lap starts at a random sample,
// so that a burst does not meet the same place in a block every time.
type replay struct {
	Setup
	laps   rng.Key
	offset uint64 // bits sent before the next block, were all chains sent in turn
}

func (r *replay) Restart(at Start) { r.laps, r.offset = at.Run, at.BitsBefore }

func (r *replay) Receive(llrs []float32) {
	sent := r.Next()
	llrs = llrs[:r.BlockBits]
	if r.Trace.Shuffle {
		for i := range llrs {
			pick, _ := rng.Below(r.Random.Uint64(), len(r.Trace.samples))
			llrs[i] = r.Trace.samples[pick]
		}
	} else {
		r.Trace.copySamples(llrs, r.laps, r.offset)
	}
	r.offset += uint64(r.BlockBits)
	for i, llr := range llrs {
		llrs[i] = math.Float32frombits(math.Float32bits(llr) ^ uint32(sent.Bit(i)^1)<<31)
	}
}

func (t *Trace) copySamples(dst []float32, laps rng.Key, offset uint64) {
	for len(dst) > 0 {
		lap, done := offset/t.Length, offset%t.Length
		from := (laps.At(lap)%t.Length + done) % t.Length
		copied := copy(dst, t.samples[from:min(t.Length, from+t.Length-done)])
		dst = dst[copied:]
		offset += uint64(copied)
	}
}
