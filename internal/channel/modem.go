package channel

import (
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/simd"
)

// Modem gives the LLRs for noise that the caller supplies, so that the same noise can be received at several SNRs.
type Modem struct {
	symbols    int
	antipodal  antipodal
	multilevel *multilevel // nil for 2-PAM
}

// NewModem returns a modem for a Gaussian channel. It does not interleave.
func (c *Channel) NewModem() *Modem {
	pam := NewPAM(c.model.PAM, c.model.SNR)
	m := &Modem{symbols: (c.blockBits + pam.Bits - 1) / pam.Bits, antipodal: newAntipodal(pam)}
	if pam.Order > 2 {
		m.multilevel = c.demapper().newMedium(c.blockBits)
	}
	return m
}

// Demodulate fills llrs, from quant.NewLLRs. The sent bits fill whole symbols, and
// the noise has a standard normal value for each, padded to a multiple of simd.Batch.
func (m *Modem) Demodulate(llrs []float32, sent bitvec.Vector, noise []float32) {
	many := m.multilevel
	if many == nil {
		copy(llrs, noise)
		simd.Antipodal(llrs, sent, m.antipodal.gain, m.antipodal.mean)
		return
	}
	copy(many.padded, sent)
	for first := 0; first < m.symbols; first += chunk {
		count := min(chunk, m.symbols-first)
		samples := many.samples[:simd.Padded(count)]
		copy(samples, noise[first:])
		many.modulate(samples[:(count+7)&^7], first)
		simd.Cubics(llrs[first*many.bits:], many.table, samples[:count], many.bits)
	}
}
