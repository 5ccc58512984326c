package design

import (
	"math"

	"scc-sim/internal/decoder"
	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare/ladder"
	"scc-sim/internal/study/threshold"
)

// How far a prediction may be off, in dB.
const (
	// marginOfAKind holds until a design with the same decoder, layout and t has been counted.
	// No decoder gains more than that over plain BDD.
	marginOfAKind = 1.5
	// marginPerDistance grows from there on with the distance from the nearest counted design.
	marginPerDistance = 0.08
	// errorOfExtending is the usual error of a count that is extended to 1e-15.
	errorOfExtending = 0.02
)

// errorOfFormulas is that of a floor or of strays, which no count corrects. It grows as blocks get smaller.
func (d *Design) errorOfFormulas() float64 {
	const least, perSpread = 0.08, 4
	return max(least, perSpread*d.predicted.BlockSpread())
}

// upside is by how many dB the formulas for floors and strays may make a design look worse than it is.
func (d *Design) upside() float64 {
	finalist := d.nearest(d.setup.finalists)
	// A count takes a short window's strays for bursts. That misleads where they are too few to set the SNR.
	const highTarget = 1e-9
	mayMislead := d.predicted.HasShortWindow() && d.setup.target > highTarget
	switch {
	case d.lawCause == Waterfall && !mayMislead:
		return 0
	case d.setup.isPlainBDD(), finalist != nil && finalist.kind() == d.kind():
		return d.errorOfFormulas()
	}
	// A better decoder may have neither.
	waterfallSNR := d.setup.line.snr(solve(d.law.BER, d.setup.target))
	return max(d.lawSNR-waterfallSNR, d.errorOfFormulas())
}

// isPlainBDD reports whether the decoder is one that the formulas describe.
func (s *setup) isPlainBDD() bool {
	kind := s.Decoder.Kind
	return (kind == decoder.Standard || kind == decoder.Genie) && s.Decoder.Int(decoder.StallRemoval) == 0
}

// distancePerT outweighs all other differences between designs.
const distancePerT = 10

// distance says how much two designs of one setup differ.
func distance(a, b *Design) float64 {
	const perFamily, perLogWindow = 0.4, 0.5
	logRatio := func(x, y int) float64 { return math.Abs(math.Log(float64(max(x, 1)) / float64(max(y, 1)))) }
	sum := distancePerT*math.Abs(float64(a.code.T-b.code.T)) + logRatio(a.code.N, b.code.N)
	if a.parityBits() != b.parityBits() {
		sum += perFamily
	}
	if a.decoder != b.decoder {
		sum += perLogWindow * logRatio(a.window(), b.window())
	}
	return sum
}

// nearest returns the most similar of some designs, or nil.
func (d *Design) nearest(others []*Design) (nearest *Design) {
	least := math.Inf(1)
	for _, other := range others {
		if least < distancePerT && other.code.T != d.code.T {
			continue
		}
		if far := distance(d, other); far < least {
			nearest, least = other, far
		}
	}
	return nearest
}

// advantage is the factor by which the design bears more channel errors than predicted for plain BDD.
// That is where the gain of a better decoder comes in. It is its own count's, or else its nearest relative's.
func (d *Design) advantage() (factor, margin float64) {
	relative := d.nearest(d.setup.counted)
	if relative == nil {
		return 1, marginOfAKind
	}
	factor = relative.count.onset / relative.predicted.Onset
	if relative.code.T == d.code.T {
		return factor, marginPerDistance * distance(d, relative)
	}
	// Soft information is worth about as many errors in a word whatever t is, or fewer, so it counts less as t grows.
	ratio := min(float64(relative.code.T)/float64(d.code.T), 1)
	return math.Pow(factor, ratio*ratio), marginOfAKind
}

// predict sets the design's law, and the SNR at which that reaches the target.
func (d *Design) predict() {
	advantage, margin := d.advantage()
	d.margin = margin
	onset := d.predicted.Onset * advantage
	if onset == d.law.Onset {
		return // as for most designs after a count
	}
	d.law = d.predicted
	d.law.Onset = onset
	// A better decoder moves the whole curve. For plain BDD, a count says nothing of the rest.
	d.shift = 1
	if !d.setup.isPlainBDD() {
		d.law.Recovery *= advantage
		d.shift = advantage
	}
	p := solve(d.ber, d.setup.target)
	d.lawSNR = d.setup.line.snr(p)
	floor, strays := d.floor(p), d.strays(p)
	switch max(d.law.BER(p), floor, strays) {
	case floor:
		d.lawCause = Floor
	case strays:
		d.lawCause = Strays
	default:
		d.lawCause = Waterfall
	}
	d.BurstSpans = d.law.BurstSpans(p)
}

// ber and its parts are those of the design's law, at a pre-FEC BER.
func (d *Design) ber(p float64) float64 { return d.law.BER(p) + d.floor(p) + d.strays(p) }

func (d *Design) floor(p float64) float64 {
	return d.code.floor(d.law.MiscorrectedCrossover(p) / d.shift)
}

func (d *Design) strays(p float64) float64 { return d.predicted.Strays(p/d.shift, d.setup.target) }

// slopeAt is the fall of the law's ln BER with each dB.
func (d *Design) slopeAt(snr float64) float64 {
	const step = 0.001 // dB
	line := d.setup.line
	return math.Log(d.ber(line.preBER(snr))/d.ber(line.preBER(snr+step))) / step
}

// solve returns the pre-FEC BER at which a rising curve reaches a BER. No code makes more errors than it is given.
func solve(curve func(p float64) float64, target float64) float64 {
	const highest, finest = 0.4, 1.00005
	low, high := target, highest
	for high > finest*low {
		if middle := math.Sqrt(low * high); curve(middle) < target {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// assess sets the design's SNR, gain and status from all that is known, once every law is up to date.
func (d *Design) assess() {
	d.SNR = d.lawSNR + d.correction()
	d.Status = Predicted
	d.SetBy = d.lawCause
	if d.count.succeeded() && d.lawCause == Waterfall {
		d.Status = Extended
	}
	if d.hasCrossed() {
		c := d.Crossing
		d.SNR = c.SNR
		d.Status, d.SetBy = Counted, ""
		if c.Estimate != nil {
			d.Status = Status(sim.Precise.OfEstimate(c.Sound()))
			d.SetBy = causeOf(c.Estimate)
		}
	}
	d.Gain = d.setup.line.gain(d.SNR, d.Cost.OverheadPercent)
}

func causeOf(m *threshold.Makeup) Cause {
	switch {
	case m.FloorSets():
		return Floor
	case m.Kind == ladder.Strays.String():
		return Strays
	}
	return Waterfall
}

// correction is what the nearest finalist says of the error of the design's law, in dB.
//
// A large error comes from a flare or a floor that the law does not know. That is passed on only to designs which are
// no better armed against it.
func (d *Design) correction() float64 {
	finalist := d.nearest(d.setup.finalists)
	if finalist == nil || finalist.lawCause != d.lawCause {
		return 0
	}
	miss := finalist.Crossing.SNR - finalist.lawSNR
	isBetterArmed := d.code.T > finalist.code.T || d.parityBits() > finalist.parityBits() ||
		d.window() > finalist.window()
	if isBetterArmed || miss < 0 && d.code.T != finalist.code.T {
		return min(max(miss, -errorOfExtending), errorOfExtending)
	}
	return miss
}
