package threshold

import (
	"math"

	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/sim/rare/ladder"
)

// Makeup is what an estimated crossing knows beyond a counted one.
// Its Waterfall and Floor are parts of the target BER.
type Makeup struct{ rare.Estimate }

// FloorSets reports whether the floor, and not the waterfall, decides the SNR.
func (m *Makeup) FloorSets() bool { return m.Floor > m.Waterfall }

// read fills in the crossing, if there is an anchor and the target lies between points or a guess leads to it.
func (e estimated) read(c *Crossing) {
	anchor := e.anchor()
	past := e.firstPast(0)
	isBracketed := past > 0 && past < len(e.points)
	if anchor == none || !isBracketed && !e.guides(anchor) {
		return
	}
	c.Status = sim.Running
	if e.lacksFlank(anchor, before) || e.lacksFlank(anchor, after) {
		c.SNR, c.Estimate = e.segment(past-1, past).crossing(e.target)
		c.Low, c.High = math.Inf(-1), math.Inf(1)
		c.Estimate.Doubt = rare.FewWalkers
		return
	}
	// towards returns the side on which the target lies, seen from a BER at the anchor.
	towards := func(ber float64) segment {
		side := before
		if ber > e.target {
			side = after
		}
		if flank := e.flank(anchor, side); flank != none {
			return e.segment(anchor, flank)
		}
		return e.guessedSegment(anchor, side)
	}
	estimate := e.points[anchor].Estimate()
	c.SNR, c.Estimate = towards(estimate.BER).crossing(e.target)
	// The ends of the anchor's interval are led to the target too, each with the flank off in the same direction.
	const flankErrors = 2 // standard errors
	c.Low = min(towards(estimate.Low).shifted(estimate.Low, -flankErrors).snrAt(e.target), c.SNR)
	c.High = max(towards(estimate.High).shifted(estimate.High, +flankErrors).snrAt(e.target), c.SNR)
}

// segment is the curve from a near point towards a far one. Each kind of failure has a slope of
// its own, and is taken as straight in its logarithm. So the knee of a floor or a flare is followed.
type segment struct {
	near, far       rare.Estimate
	nearSNR, farSNR float64
	// farError is the standard error of the far point's ln BER.
	farError float64
}

func (e estimated) segment(near, far int) segment {
	const walkerDeviation = 1.2 // of a usual walker's ln BER
	s := segment{
		near:     e.points[near].Estimate(),
		far:      e.points[far].Estimate(),
		nearSNR:  e.snr(near),
		farSNR:   e.snr(far),
		farError: walkerDeviation / math.Sqrt(float64(e.points[far].Units())),
	}
	// Few walkers may miss a kind altogether. That does not mean that it changes without limit.
	const leastShare = 1e-4
	nearBER, farBER := max(s.near.BER, ladder.LowestBER), max(s.far.BER, ladder.LowestBER)
	for kind := range ladder.Kinds {
		share := max(s.near.ByKind[kind]/nearBER, s.far.ByKind[kind]/farBER)
		s.near.ByKind[kind] = max(s.near.ByKind[kind], leastShare*share*nearBER)
		s.far.ByKind[kind] = max(s.far.ByKind[kind], leastShare*share*farBER)
	}
	return s
}

// shifted returns the segment with another BER at the near point, and the far one moved by some standard errors.
func (s segment) shifted(nearBER, errors float64) segment {
	for kind := range ladder.Kinds {
		s.near.ByKind[kind] *= nearBER / max(s.near.BER, ladder.LowestBER)
		s.far.ByKind[kind] *= math.Exp(errors * s.farError)
	}
	return s
}

// parts returns the BER of each kind, and their sum, at a share of the way to the far point.
func (s segment) parts(way float64) (byKind [ladder.Kinds]float64, sum float64) {
	for kind, near := range s.near.ByKind {
		if near == 0 {
			continue
		}
		// No kind of failure grows with the SNR, whatever chance makes of it.
		change := math.Log(s.far.ByKind[kind] / near)
		if change*(s.farSNR-s.nearSNR) > 0 {
			change = 0
		}
		byKind[kind] = near * math.Exp(way*change)
		sum += byKind[kind]
	}
	return byKind, sum
}

// wayTo finds, by bisection, the share of the way at which a BER is met.
// It is infinite if that is far past the far point.
func (s segment) wayTo(ber float64) float64 {
	const furthest, steps = 4, 40
	reached := func(way float64) bool {
		_, sum := s.parts(way)
		return (sum < ber) == (s.farSNR > s.nearSNR)
	}
	if !reached(furthest) {
		return math.Inf(1)
	}
	short, long := 0.0, float64(furthest)
	for range steps {
		if middle := (short + long) / 2; reached(middle) {
			long = middle
		} else {
			short = middle
		}
	}
	return long
}

func (s segment) snrAt(ber float64) float64 { return s.nearSNR + s.wayTo(ber)*(s.farSNR-s.nearSNR) }

// crossing returns the SNR of a BER that lies between the two points, and what makes the errors there.
func (s segment) crossing(ber float64) (snr float64, m *Makeup) {
	way := min(s.wayTo(ber), 1)
	byKind, sum := s.parts(way)
	m = &Makeup{s.near}
	// Strays belong to the floor where planting found them.
	floor := byKind[ladder.Stall]
	if s.near.Floor > s.near.ByKind[ladder.Stall] {
		floor += byKind[ladder.Strays]
	}
	m.Floor = ber * floor / max(sum, ladder.LowestBER)
	m.Waterfall = max(ber-m.Floor, 0)
	if top := rare.MainKind(byKind).String(); top != m.Kind && top == s.far.Kind {
		m.Kind, m.Route = s.far.Kind, s.far.Route
	}
	return s.nearSNR + way*(s.farSNR-s.nearSNR), m
}
