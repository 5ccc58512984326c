package ladder

import "math"

// Each rung finds the ratio Z(next)/Z(here) of the mean weights of a state.
// There are two ways to get it from the members x:
//
//	by reweighting   E[ L(x) ]
//	by thinning      E[ a(x, thinned x) ] + E[ L(x) (1 - a(x, thickened x)) ]
//
// L(x) is the likelihood ratio of x on the next rung to x on this one, and a(x, y) = min(1, w(y)/w(x)).
// Thinning's first term counts the failures of the next rung that would also fail with more errors, and its second
// counts the others. Errors that a failure does not need lower L(x), but help it to survive thinning. So the two ways
// err in opposite directions, and a rung mixes them. Both are plain means, so the product of the ratios is unbiased.

// mixOfWays returns the share of the ratio that comes from reweighting,
// and how many thinned copies of each member a sweep decodes.
//
// Where a failure needs few of the many hot errors, ln L(x) varies widely. A small population
// then lags behind its rung if it is reweighted, and reads far too low. So thinning takes over.
func (p *population) mixOfWays(here, next byGrade) (reweighted float64, copies int) {
	const halfTrustedAt = 0.6 // a variance of ln L(x)
	const fewestCopies, mostCopies = 2, 6
	variance := 0.0
	for _, g := range []grade{weak, strong} {
		if here[g] > 0 {
			perError := math.Log(next[g] / here[g])
			variance += perError * perError * here[g] * p.hotSymbols()
		}
	}
	excess := variance / halfTrustedAt
	trust := 1 / (1 + excess*excess)
	return trust / 2, int(math.Round(mostCopies - trust*(mostCopies-fewestCopies)))
}

// offspring is one member's part of the next population.
// It has the sum of the shares that the member's probes offered, and one of those states.
type offspring struct{ member }

// offer adds a state's share, and takes the state with a chance in proportion to that.
func (o *offspring) offer(m member, uniform float64) {
	o.share += m.share
	if m.share > 0 && uniform*o.share <= m.share {
		o.state, o.weight = m.state, m.weight
	}
}

// probe decodes changed copies of a member, whose prefix has seen an outcome, and offers them as offspring.
type probe func(m member, seen outcome, offer func(member))

// findOffspring moves the members, and probes each once in a sweep.
// The shares of the offspring add up to the mean of what a probe offers.
func (p *population) findOffspring(sweeps int, probe probe) []member {
	children := make([]offspring, len(p.members))
	for sweep := 0; sweep < sweeps && !p.stop.Load(); sweep++ {
		for i := range p.members {
			offer := func(m member) { children[i].offer(m, p.random.Uniform()) }
			p.sweep(&p.members[i], func(seen outcome) { probe(p.members[i], seen, offer) })
		}
		p.moves.tune(p.aim)
	}
	failures := make([]member, len(children))
	for i, child := range children {
		failures[i] = member{child.state, child.weight, child.share / float64(sweeps*len(children))}
	}
	return failures
}

// stepDown returns failures of the next rung, whose shares add up to Z(next)/Z(here).
func (p *population) stepDown(nextKappa float64, sweeps int) []member {
	here, next := p.source.tails.at(p.kappa), p.source.tails.at(nextKappa)
	reweighted, copies := p.mixOfWays(here, next)
	thin := func(block int, old *noise) *noise { return p.source.thin(block, old, here, next) }
	thicken := func(block int, old *noise) *noise { return p.source.thicken(block, old, next, here) }
	return p.findOffspring(sweeps, func(m member, seen outcome, offer func(member)) {
		ratio := p.likelihoodRatio(m.state, here, next)
		offer(member{m.state, m.weight, reweighted * ratio})

		for range copies {
			thinned := m.state.with(p.hot, p.hotEnd, thin)
			weight := p.weigh(thinned, p.hot, seen)
			offer(member{thinned, weight, (1 - reweighted) * m.overlap(weight) / float64(copies)})
		}

		// More errors seldom help a decoder, so this term is small.
		// It gets L(x) probes on average, so that each counts alike.
		const mostProbes = 4
		probes := min(ratio, mostProbes)
		for range p.roundAtRandom(probes) {
			weight := p.weigh(m.state.with(p.hot, p.hotEnd, thicken), p.hot, seen)
			p.luck.note(ratio/probes, m.overlap(weight))
			offer(member{m.state, m.weight, (1 - reweighted) * (1 - m.overlap(weight)) * ratio / probes})
		}
	})
}

func (p *population) likelihoodRatio(s state, here, next byGrade) float64 {
	logRatio := 0.0
	for g := range grades {
		count := 0
		for _, n := range s[p.hot:p.hotEnd] {
			count += n.symbols[g]
		}
		if count > 0 && here[g] > 0 {
			logRatio += float64(count) * math.Log(next[g]/here[g])
		}
	}
	return math.Exp(logRatio)
}
