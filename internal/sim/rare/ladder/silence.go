package ladder

// A failure by strong errors lies in a few blocks. The later ones only push it out of the window, and yet their
// errors are much of the decoder's work. So on that route they are silent: they have no errors until the bottom is
// reached. There
//
//	Z(real)/Z(silent) = P(fails with those errors | fails without) / P(fails without | fails with)
//
// and both shares are usually near 1.

// noErrors is the law of a silent block.
var noErrors = byGrade{right: 1}

// endSilence gives the silent blocks their errors, and brings the mean weight up to date.
func (p *population) endSilence(sweeps int) {
	first := p.silentFrom
	if first == p.blocks() {
		return
	}
	usual := p.source.tails.real
	addErrors := func(block int, old *noise) *noise { return p.source.thicken(block, old, noErrors, usual) }
	removeErrors := func(block int, old *noise) *noise { return p.source.thin(block, old, usual, noErrors) }
	p.resample(p.probeEnd(sweeps, first, addErrors))
	p.silentFrom = p.blocks()

	// If hardly any failure survives the silence, the route has missed most.
	// It must then read low, and not by chance high.
	const leastOverlap = 0.25
	overlap := sumOfShares(p.probeEnd(sweeps, first, removeErrors))
	p.meanWeight /= max(overlap, leastOverlap)
}

// probeEnd moves the members, and decodes copies of them with the blocks from first on changed.
// It returns those that still fail.
func (p *population) probeEnd(sweeps, first int, change func(block int, old *noise) *noise) []member {
	return p.findOffspring(sweeps, func(m member, seen outcome, offer func(member)) {
		changed := m.state.with(first, p.blocks(), change)
		weight := p.weigh(changed, p.hot, seen)
		offer(member{changed, weight, m.overlap(weight)})
	})
}
