package waterfall

import (
	"math"

	"scc-sim/internal/channel"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/kernel/simd"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim/rare/system"
)

// denseMedium serves decoders that read marks or reliabilities. It keeps the noise of every symbol.
type denseMedium struct {
	modem                          *channel.Modem
	marking                        quant.Config
	blockBits, symbolBits, symbols int

	llrs, placed, fresh []float32
	// before and after are a block's decisions and marks around a stir, in the order of sending.
	before, after *quant.Block
}

func newDenseMedium(s system.System, snr float64) *denseMedium {
	m := &denseMedium{
		modem: s.Channel(snr).NewModem(), marking: s.Decoder.Marking(),
		blockBits: s.Code.BlockBits(), symbolBits: channel.NewPAM(s.PAM, snr).Bits,
	}
	m.symbols = (m.blockBits + m.symbolBits - 1) / m.symbolBits
	m.llrs, m.placed, m.fresh = quant.NewLLRs(m.blockBits), quant.NewLLRs(m.blockBits), make([]float32, simd.Padded(m.symbols))
	m.before, m.after = quant.NewBlock(m.blockBits, quant.Marks), quant.NewBlock(m.blockBits, quant.Marks)
	return m
}

func (m *denseMedium) draw(n *noise, random *rng.Stream) {
	if len(n.values) == 0 {
		n.sent, n.values = bitvec.New(m.blockBits+64), make([]float32, len(m.fresh))
	}
	random.Fill(n.sent)
	random.Gaussian(n.values)
}

func (m *denseMedium) redraw(n *noise, share float64, random *rng.Stream) {
	if share >= 1 {
		m.draw(n, random)
		return
	}
	// Symbols are picked with replacement, which only makes the share a little smaller.
	count := int(math.Ceil(share * float64(m.symbols)))
	random.Gaussian(m.fresh[:simd.Padded(count)])
	for _, value := range m.fresh[:count] {
		symbol, rest := rng.Below(random.Uint64(), m.symbols)
		n.values[symbol] = value
		// Both points of 2-PAM fare alike, so there the sent bit can stay.
		if m.symbolBits > 1 {
			n.sent.XorWindow(symbol*m.symbolBits, rest>>(64-m.symbolBits))
		}
	}
}

// stir proposes sqrt(1-share) z + sqrt(share) z' for each symbol, and takes it back where a decision or a mark would change.
func (m *denseMedium) stir(n *noise, share float64, random *rng.Stream) {
	kept, added := float32(math.Sqrt(1-share)), float32(math.Sqrt(share))
	random.Gaussian(m.fresh)
	stirred := m.fresh[:len(n.values)]
	for i, value := range n.values {
		stirred[i] = float32(kept*value) + float32(added*stirred[i])
	}
	m.mark(m.before, n.sent, n.values)
	m.mark(m.after, n.sent, stirred)
	changed := m.after.Bits
	for i := range changed {
		changed[i] = (changed[i] ^ m.before.Bits[i]) | (m.after.HUB[i] ^ m.before.HUB[i]) | (m.after.HRB[i] ^ m.before.HRB[i])
	}
	splitter := bitvec.NewSplitter(m.symbolBits)
	for _, bit := range changed.Ones(m.after.Errors, m.blockBits) {
		symbol, _ := splitter.Split(bit)
		stirred[symbol] = n.values[symbol]
	}
	n.values, m.fresh = stirred, n.values
}

func (m *denseMedium) mark(block *quant.Block, sent bitvec.Vector, values []float32) {
	marks := m.marking
	marks.Detail = quant.Marks
	m.modem.Demodulate(m.llrs, sent, values)
	marks.Receive(block, m.llrs)
}

func (m *denseMedium) receive(block *quant.Block, n *noise) {
	llrs, wrong := m.llrs, m.after.Bits
	m.modem.Demodulate(llrs, n.sent, n.values)
	simd.Positives(wrong, llrs)
	wrong.Xor(wrong, n.sent)
	block.Errors = wrong.Ones(block.Errors, m.blockBits)
	if n.order != nil {
		for i, place := range n.order {
			m.placed[place] = llrs[i]
		}
		for i, bit := range block.Errors {
			block.Errors[i] = n.order[bit]
		}
		llrs = m.placed
	}
	m.marking.Receive(block, llrs)
	block.Sparse = true
}
