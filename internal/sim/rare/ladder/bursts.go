package ladder

import (
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
)

// Kind sorts failures by the errors that they leave.
type Kind int

// The kinds.
const (
	// Burst is more errors than the largest stall pattern has.
	Burst Kind = iota
	// Strays are a few errors that lie mostly alone in their words, as miscorrections leave them.
	Strays
	// Stall is a few errors that lie two or more to a word on average.
	Stall
	// Kinds is their number.
	Kinds
)

func (k Kind) String() string { return [Kinds]string{"burst", "strays", "stall"}[k] }

// Failure is the start of a chain on the real channel, in which the decoder fails.
type Failure struct {
	Blocks []*quant.Block
	// Keys has the window's key for the arrival of each block.
	Keys []rng.Key
	// Onset is the index of the first block that may be the first wrong one.
	Onset int
}

// longestBurst is how many spans of a burst are followed, at the usual effort.
const longestBurst = 65536

// roughBurstSize returns a rough mean of the members' errors over their weights.
// A burst that does not end soon is taken for a long one.
func (p *population) roughBurstSize() (errorsPerWeight float64) {
	const soon, long = 64, 2048 // spans
	for _, m := range p.members {
		b := p.runOn(m.state, soon*p.span)
		errors := float64(b.errors)
		if !b.ended() {
			errors *= long / soon
		}
		errorsPerWeight += errors / m.weight / float64(len(p.members))
	}
	return errorsPerWeight
}

func (p *population) onsetBits() float64 { return float64(p.span * p.Code.InfoBits()) }

// measureBursts moves the members, and after each sweep decodes them on until their bursts have ended.
// The failure that it returns is picked in proportion to its part in the BER.
func (p *population) measureBursts(sweeps int, effort float64) (Reading, *Failure) {
	longest := int(longestBurst*max(effort, 1)) * p.span
	left := longest // a burst is slow to decode, so no more are begun once they add up to that
	var sums Reading
	var typical offspring
	measured := 0
	for ; measured < sweeps*len(p.members) && !p.stop.Load(); measured++ {
		if left <= 0 || sums.Endless > 0 {
			break
		}
		m := &p.members[measured%len(p.members)]
		p.sweep(m, nil)
		b := p.runOn(m.state, longest)
		errors := float64(b.errors) / m.weight
		sums.BER[b.kind()] += errors
		if !b.ended() {
			sums.Endless += errors
		}
		left -= b.blocks
		typical.offer(member{state: m.state, share: errors}, p.random.Uniform())
	}
	if measured == 0 || p.stop.Load() {
		return Reading{}, nil
	}
	reading := Reading{Endless: sums.Endless / sums.Total()}
	for kind, sum := range sums.BER {
		reading.BER[kind] = p.meanWeight * sum / float64(measured) / p.onsetBits()
	}
	failure := &Failure{Onset: p.onset}
	for _, n := range typical.state {
		failure.Blocks = append(failure.Blocks, n.received)
		failure.Keys = append(failure.Keys, n.key)
	}
	return reading, failure
}

// runOn decodes a state, and then fresh noise until its burst has ended or has so many blocks.
func (p *population) runOn(s state, longest int) *burst {
	b := &burst{chain: p.chain, words: map[word]bool{}, ones: p.source.positions}
	w := p.trial
	w.Reset(0)
	for block, n := range s {
		decoded := n.pushInto(w)
		if block-w.Delay() >= p.onset {
			b.follow(decoded)
		}
	}
	for !b.ended() && b.blocks < longest && !p.stop.Load() {
		fresh := p.source.draw(b.blocks%len(s), p.source.tails.real)
		b.follow(fresh.pushInto(w))
	}
	return b
}

// burst is what has left the window since the onset began.
type burst struct {
	chain *chain
	// errors counts wrong information bits, and clean the blocks since the last one.
	errors, blocks, clean int
	// codeErrors counts all wrong bits. While they are few, words holds the words through them.
	codeErrors int
	words      map[word]bool
	ones       []uint32 // scratch
}

type word struct{ group, index int }

// ended reports whether as many blocks have been clean as a lead has.
// So each error belongs to just one burst that has a clean lead.
func (b *burst) ended() bool { return b.clean >= b.chain.onset-b.chain.watched }

// follow takes the next block that leaves.
func (b *burst) follow(decoded bitvec.Vector) {
	code := b.chain.Code
	b.blocks++
	b.clean++
	if errors := b.chain.Errors(decoded); errors > 0 {
		b.errors += errors
		b.clean = 0
	}
	wrong := decoded.Weight(code.BlockBits())
	b.codeErrors += wrong
	if wrong == 0 || b.codeErrors > b.largestStall() {
		return
	}
	group := (b.chain.onset+b.blocks-1)*code.GroupsPerBlock() + 1
	for _, bit := range decoded.Ones(b.ones, code.BlockBits()) {
		row, column := code.Cell(bit)
		link := code.Link(int64(group), row, code.Old+column)
		b.words[word{group, row}] = true
		b.words[word{group + link.Ahead, link.Word}] = true
	}
}

// largestStall is the size of the largest patterns that are planted, with a few miscorrected bits.
func (b *burst) largestStall() int {
	t := b.chain.Code.Component.T
	return (t+3)*(t+1) + t
}

func (b *burst) kind() Kind {
	switch {
	case b.codeErrors > b.largestStall():
		return Burst
	case len(b.words) <= b.codeErrors:
		return Stall
	}
	return Strays
}
