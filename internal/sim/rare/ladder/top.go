package ladder

import "math"

// drawState returns a fresh state on the present rung, with its weight, and whether its lead is dirty.
func (p *population) drawState() (m member, dirtyLead bool) {
	m.state = make(state, p.blocks())
	for block := range m.state {
		m.state[block] = p.source.draw(block, p.lawOf(block))
	}
	seen := p.decode(p.trial, m.state, 0, len(m.state), outcome{})
	m.weight = p.weightOf(seen)
	m.share = m.weight
	return m, seen.dirtyLead
}

func (p *population) hotSymbols() float64 { return float64((p.hotEnd - p.hot) * p.source.wholeSymbols) }

// hotTail is the mean number of strong errors in the hot blocks of the real channel.
func (p *population) hotTail() float64 { return p.hotSymbols() * p.source.tails.real[strong] }

// deviation is the change of ln κ that moves the number of strong errors by about its standard deviation.
// Where there are hardly any, it is the change that makes a failure of a few errors some times likelier.
func (p *population) deviation(kappa float64) float64 { return 1 / math.Sqrt(p.hotTail()*kappa+2) }

// findTop raises κ until failures are common enough to count, or until it can rise no further.
func (p *population) findTop() {
	const leap, stepsBack = 3, 6
	tops := p.possibleTops()
	// A few draws at long leaps show where most states go wrong. The top lies some steps before that.
	near := 0
	for near < len(tops) && !p.soonGoesWrong(tops[near]) {
		near += leap
	}
	for _, kappa := range tops[max(near-stepsBack, 0):] {
		p.kappa = kappa
		if p.failsOften() || p.stop.Load() {
			return
		}
	}
}

// possibleTops lists rising values of κ.
func (p *population) possibleTops() (tops []float64) {
	const (
		fewestErrors = 0.1 // a lower κ would give too few strong errors for any decoder to fail often
		stride       = 0.6 // in deviations
		fewestRight  = 0.4 // the share of symbols that must stay right
	)
	kappa := max(fewestErrors/p.hotTail(), 1)
	for tops == nil || p.source.tails.at(kappa)[right] >= fewestRight {
		tops = append(tops, kappa)
		kappa *= math.Exp(stride * p.deviation(kappa))
	}
	return tops
}

// soonGoesWrong reports whether one of a few states on a rung fails, or has a dirty lead.
func (p *population) soonGoesWrong(kappa float64) bool {
	const draws = 3
	p.kappa = kappa
	for range draws {
		m, dirtyLead := p.drawState()
		if m.weight > 0 || dirtyLead || p.stop.Load() {
			return true
		}
	}
	return false
}

// failsOften reports whether about one state in 25 fails, or more. The hot blocks also spoil some leads,
// and more so as κ rises. Those count a little too, so that the search ends before they are all there is.
func (p *population) failsOften() bool {
	const drawsPerFailure, enough, perDirtyLead = 25, 4, 0.15
	failures := 0.0
	for draws := 0.0; draws < drawsPerFailure*(failures+1) && failures < enough && !p.stop.Load(); draws++ {
		m, dirtyLead := p.drawState()
		if m.weight > 0 {
			failures++
		} else if dirtyLead {
			failures += perDirtyLead
		}
	}
	return failures >= enough
}

// failuresPerMember is how many the top rung counts.
const failuresPerMember = 3

// countTop draws states until some failures for each member have come.
// Their shares add up to the mean weight of a state.
func (p *population) countTop() (failures []member) {
	const mostDrawsPerFailure = 150
	wanted := failuresPerMember * p.size
	draws := 0
	for ; len(failures) < wanted && draws < mostDrawsPerFailure*wanted && !p.stop.Load(); draws++ {
		if m, _ := p.drawState(); m.weight > 0 {
			failures = append(failures, m)
		}
	}
	// The draw that ends the count always fails. Leaving it out makes the rate unbiased (Haldane, 1945).
	if len(failures) == wanted {
		failures = failures[:wanted-1]
		draws--
	}
	for i := range failures {
		failures[i].share /= float64(draws)
	}
	return failures
}
