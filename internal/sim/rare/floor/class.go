package floor

import "slices"

// class gathers the trials of one shape. They come in rounds, each with its own odds for the grades.
type class struct {
	shape
	// odds are those for the next round.
	odds      []float64
	rounds    []round
	survivors []survivor
	// decoded counts the trials that were decoded.
	decoded int
	// ceiling adds up the BERs that they would have given had they survived.
	ceiling float64
}

// round is so many draws, with the dead ends.
type round struct {
	draws int
	odds  []float64
}

// survivor is a trial that left errors. Its BER is still to be divided by how often its grades were to be expected.
type survivor struct {
	grades []int
	ber    float64
}

// expected is how often some grades were to be expected in all rounds together. Dividing by that is Veach's balance
// heuristic: a rare survivor of an early round gets no huge weight once later rounds have looked for its like.
func expected(rounds []round, grades []int) (count float64) {
	for _, r := range rounds {
		chance := float64(r.draws)
		for _, grade := range grades {
			chance *= r.odds[grade]
		}
		count += chance
	}
	return count
}

func (c *class) share(s survivor) float64 { return s.ber / expected(c.rounds, s.grades) }

// ber is the class's share of the BER.
func (c *class) ber() (sum float64) {
	// Stray errors that seldom survive are the walk's to find. One lucky survivor would have a huge weight.
	if isStray(c.bits) && len(c.survivors) < 2 {
		return 0
	}
	for _, s := range c.survivors {
		sum += c.share(s)
	}
	return sum
}

// atStake is what one more survivor would add, on average.
func (c *class) atStake() float64 {
	return c.ceiling / float64(len(c.rounds)) / float64(max(c.decoded, 1))
}

// learn moves the odds towards the grades of the survivors that weigh most, as in the cross-entropy method.
// The milder grades always keep a chance, since those patterns are far more common.
func (c *class) learn() {
	// The old odds keep the share inertia, and the share exploration is spread evenly over the grades.
	const inertia, exploration = 0.3, 0.05
	total := c.ber()
	if total == 0 {
		return
	}
	odds := slices.Clone(c.odds)
	for grade, odd := range odds {
		if odd > 0 {
			odds[grade] = inertia*odd + exploration/float64(len(odds))
		}
	}
	for _, s := range c.survivors {
		share := (1 - inertia) * c.share(s) / total / float64(len(s.grades))
		for _, grade := range s.grades {
			odds[grade] += share
		}
	}
	c.odds = normalised(odds)
}

// pattern names the class, with what its weightiest survivors' grades have in common.
func (c *class) pattern(g *grades) string {
	shares := map[string]float64{}
	best := ""
	for _, s := range c.survivors {
		text := g.describe(s.grades)
		shares[text] += c.share(s)
		if shares[text] > shares[best] {
			best = text
		}
	}
	return c.name + best
}
