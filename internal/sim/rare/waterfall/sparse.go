package waterfall

import (
	"math"
	"math/bits"

	"scc-sim/internal/channel"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim/rare/system"
)

// spike is the noise of a symbol that is wrong at the ladder's lowest SNR.
// Gray labels are symmetric, so all spikes can point upwards.
type spike struct {
	symbol uint32
	// point is the one that was sent, which is not the highest.
	point uint8
	// tail is the chance of higher noise. It is uniform, which makes it easy to draw.
	tail float64
}

// sparseMedium serves decoders that read hard decisions. It keeps only spikes, by rising symbol.
type sparseMedium struct {
	pam       channel.PAM
	labels    []uint8
	blockBits int
	symbols   int
	// rate is the share of symbols with a spike.
	rate float64
	// A spike carries its symbol past k decision borders if its tail is from tails[k+1] up to tails[k].
	tails  []float64
	merged []spike
}

func newSparseMedium(s system.System, snr, lowest float64) *sparseMedium {
	tail := func(z float64) float64 { return math.Erfc(z/math.Sqrt2) / 2 }
	m := &sparseMedium{pam: channel.NewPAM(s.PAM, snr), blockBits: s.Code.BlockBits()}
	m.symbols = (m.blockBits + m.pam.Bits - 1) / m.pam.Bits
	m.tails = []float64{tail(channel.NewPAM(s.PAM, lowest).Spacing / 2)}
	m.rate = 2 * m.tails[0] * float64(s.PAM-1) / float64(s.PAM)
	for point := range s.PAM {
		m.labels = append(m.labels, m.pam.Label(point))
		m.tails = append(m.tails, tail((float64(point)+0.5)*m.pam.Spacing))
	}
	m.tails[s.PAM] = 0
	return m
}

func (m *sparseMedium) draw(n *noise, random *rng.Stream) {
	n.spikes = n.spikes[:0]
	m.redraw(n, 1, random)
}

// redraw gives a symbol a new spike with chance share*rate. Failing that, it was redrawn, and loses its old spike, with chance loss.
func (m *sparseMedium) redraw(n *noise, share float64, random *rng.Stream) {
	gain := share * m.rate
	loss, meanGap := (share-gain)/(1-gain), -1/math.Log1p(-gain)
	old, merged := n.spikes, m.merged[:0]
	for next := -1; next < m.symbols; {
		next += 1 + int(min(-math.Log(system.Uniform(random))*meanGap, float64(m.symbols)))
		for ; len(old) > 0 && int(old[0].symbol) <= next; old = old[1:] {
			if int(old[0].symbol) < next && system.Uniform(random) >= loss {
				merged = append(merged, old[0])
			}
		}
		if next < m.symbols {
			merged = append(merged, spike{uint32(next), uint8(system.Below(random, m.pam.Order-1)), system.Uniform(random) * m.tails[0]})
		}
	}
	n.spikes, m.merged = merged, n.spikes
}

// borders counts the decision borders that a spike passes, as if the constellation had no end.
func (m *sparseMedium) borders(s spike) (count int) {
	for s.tail < m.tails[count+1] {
		count++
	}
	return count
}

// stir always renews everything but the decision, since that costs no more.
func (m *sparseMedium) stir(n *noise, _ float64, random *rng.Stream) {
	for i, s := range n.spikes {
		k := m.borders(s)
		n.spikes[i].tail = m.tails[k+1] + system.Uniform(random)*(m.tails[k]-m.tails[k+1])
	}
}

func (m *sparseMedium) receive(block *quant.Block, n *noise) {
	errors := block.Errors[:0]
	for _, s := range n.spikes {
		decided := min(int(s.point)+m.borders(s), m.pam.Order-1)
		for wrong := m.labels[s.point] ^ m.labels[decided]; wrong != 0; wrong &= wrong - 1 {
			if i := int(s.symbol)*m.pam.Bits + bits.TrailingZeros8(wrong); i < m.blockBits {
				errors = append(errors, n.place(uint32(i)))
			}
		}
	}
	block.Errors, block.Sparse = errors, true
}
