package waterfall

import (
	"slices"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim/rare/system"
)

// noise is the randomness of one block. It does not depend on the SNR.
type noise struct {
	// spikes are all that matters to hard decisions.
	spikes []spike
	// Soft decisions need every symbol's sent bits and unit-variance noise.
	sent   bitvec.Vector
	values []float32
	// order gives the place in the block of each bit that is sent. It is nil without an interleaver, and is never changed.
	order []uint32
}

func (n *noise) copyFrom(other *noise) {
	n.spikes = append(n.spikes[:0], other.spikes...)
	n.sent = append(n.sent[:0], other.sent...)
	n.values = append(n.values[:0], other.values...)
	n.order = other.order
}

// place returns where in the block the i-th bit that is sent belongs.
func (n *noise) place(i uint32) uint32 {
	if n.order == nil {
		return i
	}
	return n.order[i]
}

// state is the randomness of a whole chain.
type state []noise

func (s *state) copyFrom(other state) {
	*s = slices.Grow((*s)[:0], len(other))[:len(other)]
	for i := range other {
		(*s)[i].copyFrom(&other[i])
	}
}

// newState returns a chain with no noise yet. Its permutations stay for the whole walk: each is
// drawn fairly, so the estimate stays unbiased, and one fails about as often as any other.
func newState(s system.System, blocks int, random *rng.Stream) state {
	chain := make(state, blocks)
	for i := 0; i < blocks && s.Interleaved(); i++ {
		order := make([]uint32, s.Code.BlockBits())
		for bit := range order {
			order[bit] = uint32(bit)
		}
		random.Shuffle(order, len(order))
		chain[i].order = order
	}
	return chain
}

// medium makes, changes and receives noise at one SNR. Each change is reversible under the channel's own distribution.
type medium interface {
	// draw makes all of a block's noise anew.
	draw(n *noise, random *rng.Stream)
	// redraw does that for a random share of the symbols.
	redraw(n *noise, share float64, random *rng.Stream)
	// stir renews about that share of each symbol's noise, but keeps the decisions and marks at this SNR.
	// A failure that hangs on a few symbols can deepen in no other way, since redrawing one ends it.
	stir(n *noise, share float64, random *rng.Stream)
	receive(block *quant.Block, n *noise)
}

// newMedium returns the medium at an SNR, for noise that is never received below the lowest SNR.
func newMedium(s system.System, snr, lowest float64) medium {
	if s.Detail() == quant.HardDecisions {
		return newSparseMedium(s, snr, lowest)
	}
	return newDenseMedium(s, snr)
}
