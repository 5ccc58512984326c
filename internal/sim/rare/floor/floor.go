// Package floor estimates an error floor by planting small patterns of errors in ordinary chains.
//
// A class of patterns adds to the BER the expected number of them in a block, times the mean number of errors that one
// leaves, over the block's information bits. This is the method of Smith et al. (2012), with the real decoder as the
// judge.
package floor

import (
	"cmp"
	"slices"
	"sync/atomic"

	"scc-sim/internal/channel"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim/rare/system"
)

// Sample is one independent estimate of a floor.
type Sample struct {
	// Whole is the BER from patterns that the channel makes whole. LessOne is
	// that from patterns that lack one bit, which a miscorrection then fills in.
	Whole, LessOne float64
	// PerSurvivor is what one more survivor would add to LessOne.
	// It is 0 for soft decisions, where survivors differ too much to say.
	PerSurvivor float64
	// Pattern names the class that adds most, and Bits is its size. They are unset if no pattern survived.
	Pattern string
	Bits    int
}

// Catalogue holds the shapes to plant in a system. Goroutines may share it.
type Catalogue struct {
	system  system.System
	lattice *lattice
	shapes  []shape
}

// NewCatalogue lists the shapes.
func NewCatalogue(s system.System) *Catalogue {
	l := newLattice(s.Code)
	return &Catalogue{s, l, shapesFor(s, l.hasTriangles())}
}

// Planter runs trials, for one goroutine.
type Planter struct {
	shapes     []shape
	system     system.System
	random     *rng.Stream
	placer     placer
	background *background
	stop       *atomic.Bool

	// latest is the last sample, top its weightiest class, and lessOne that class with a bit missing.
	latest       Sample
	grades       *grades
	top, lessOne *class
}

// NewPlanter returns a planter, for the clusters of an inner code unless those are nil.
// Once stop is set, its samples come at once and mean nothing.
func (c *Catalogue) NewPlanter(clusters *channel.Clusters, stop *atomic.Bool) *Planter {
	random := new(rng.Stream)
	s := c.system
	s.Clusters = clusters
	return &Planter{
		shapes:     c.shapes,
		system:     s,
		random:     random,
		placer:     placer{lattice: c.lattice, random: random},
		background: newBackground(s, random),
		stop:       stop,
	}
}

// lowestRefined is a BER so low that miscorrections, which raise a floor some tenfold, cannot make it matter.
const lowestRefined = 1e-27

// Sample plants a number of patterns in proportion to its effort.
func (p *Planter) Sample(snr float64, key rng.Key, effort int) Sample {
	classes := p.plantAll(snr, key, effort)
	p.latest = Sample{}
	for _, c := range classes {
		p.latest.Whole += c.ber()
	}
	if p.latest.Whole == 0 {
		return p.latest
	}
	p.top = slices.MaxFunc(classes, func(a, b *class) int { return cmp.Compare(a.ber(), b.ber()) })
	p.lessOne = &class{shape: p.top.shape, odds: p.top.odds}
	p.latest.Pattern = p.top.pattern(p.grades)
	p.latest.Bits = p.top.bits
	if p.latest.Whole < lowestRefined {
		return p.latest
	}
	return p.Refine(effort)
}

// plantAll gives every class a few trials, and then rounds that go where they matter most.
func (p *Planter) plantAll(snr float64, key rng.Key, effort int) []*class {
	const usualRounds, effortPerTrial = 6, 24 // so all rounds together plant effort/4 patterns
	rounds := usualRounds
	perRound := float64(effort) / effortPerTrial
	if p.system.Detail() == quant.Reliabilities { // there are more grades, whose odds take longer to learn
		rounds *= 2
		perRound *= 2
	}
	p.random.Seed(key)
	p.background.moveTo(snr)
	p.grades = newGrades(p.system, snr)
	p.placer.classOf = p.grades.classOf
	classes := make([]*class, len(p.shapes))
	for i, shape := range p.shapes {
		classes[i] = &class{shape: shape}
		const effortPerFirstTrial, fewestForStrays = 100, 8
		trials := effort/effortPerFirstTrial + 1
		if isStray(shape.bits) {
			trials = max(trials, fewestForStrays) // these count only if several survive
		}
		p.descend(classes[i], trials)
	}
	for range rounds {
		for i, share := range allot(classes) {
			classes[i].learn()
			p.runRound(classes[i], int(share*perRound+0.5), false)
		}
	}
	return classes
}

// descend plants ever milder patterns while any survive. The mildest survivors
// are by far the most common, and learning alone would take too long to reach them.
func (p *Planter) descend(c *class, trials int) {
	for _, odds := range p.grades.ladder() {
		c.odds = odds
		before := len(c.survivors)
		p.runRound(c, trials, false)
		if len(c.survivors) == before {
			return
		}
	}
}

// Refine plants more patterns that lack a bit, and returns the latest sample anew.
// Few of them survive, so they limit its precision.
func (p *Planter) Refine(effort int) Sample {
	if isStray(p.latest.Bits) { // or nothing survived
		return p.latest
	}
	hard := p.system.Detail() == quant.HardDecisions
	trials := effort/4 + 1
	if hard {
		trials = 2 * effort // these are quick, and hard decoders miscorrect far more
	}
	p.runRound(p.lessOne, trials, true)
	p.latest.LessOne = p.latest.Whole * p.lessOne.ber() / p.top.ber()
	isGenie := p.system.Decoder.Kind.KnowsErrors // which never miscorrects
	if hard && !isGenie {
		p.latest.PerSurvivor = p.latest.Whole * p.lessOne.atStake() / p.top.ber()
	}
	return p.latest
}

// allot shares out a round's trials.
// A class claims its share of the floor, and something if one more survivor would matter.
func allot(classes []*class) []float64 {
	const claimOfTheUnknown = 0.15
	total := 0.0
	for _, c := range classes {
		total += c.ber()
	}
	claims := make([]float64, len(classes))
	for i, c := range classes {
		switch {
		case c.decoded == 0:
		case total == 0:
			claims[i] = 1
		default:
			claims[i] = c.ber()/total + claimOfTheUnknown*min(c.atStake()/total, 1)
		}
	}
	if slices.Max(claims) == 0 {
		return nil
	}
	return normalised(claims)
}

// runRound decodes so many patterns of a class, or fewer if it meets too many dead ends.
func (p *Planter) runRound(c *class, trials int, lessOne bool) {
	const drawsForATrial = 100
	r := round{odds: c.odds}
	goal := c.decoded + trials
	var ceiling float64
	for ; c.decoded < goal && r.draws < drawsForATrial*trials && !p.stop.Load(); r.draws++ {
		pattern, grades, count := p.draw(c, lessOne)
		if count == 0 {
			continue
		}
		berOfAnError := count / float64(p.system.Code.InfoBits())
		c.decoded++
		ceiling += berOfAnError * float64(c.bits) / expected([]round{{1, r.odds}}, grades)
		if errors := p.background.errorsLeft(pattern); errors > 0 {
			c.survivors = append(c.survivors, survivor{grades, berOfAnError * float64(errors)})
		}
	}
	if r.draws > 0 {
		c.rounds = append(c.rounds, r)
		c.ceiling += ceiling / float64(r.draws)
	}
}

// draw returns a pattern, the grades of its wrong bits, and an estimate of how many like it start in a block.
// That count is 0 at a dead end.
func (p *Planter) draw(c *class, lessOne bool) (drawn *pattern, grades []int, count float64) {
	drawn = &pattern{words: c.words, pairs: c.draw(p.random), missing: none}
	if drawn.pairs == nil {
		return nil, nil, 0
	}
	ways := c.ways
	chances := make([][]float64, c.bits)
	for i := range chances {
		grades = append(grades, system.Pick(p.random, c.odds, 1))
		chances[i] = p.grades.chances[grades[i]]
	}
	if lessOne {
		drawn.missing = system.Below(p.random, c.bits)
		ways *= float64(c.bits)
		chances[drawn.missing] = []float64{1}
	}
	drawn.cells, count = p.placer.place(c.words, drawn.pairs, chances)
	drawn.llrs = make([]float32, c.bits)
	for i, cell := range drawn.cells {
		if i != drawn.missing {
			drawn.llrs[i] = p.grades.magnitude(grades[i], cell.bit, p.random)
		}
	}
	if lessOne {
		grades = slices.Delete(grades, drawn.missing, drawn.missing+1)
	}
	return drawn, grades, ways * count * p.background.clustering(drawn)
}
