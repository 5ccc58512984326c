package design

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"scc-sim/internal/files/tablein"
	"scc-sim/internal/study/merit"
)

// Range is a range of overheads in per cent, with both its ends.
type Range struct{ Low, High float64 }

// ParseRange reads LOW:HIGH.
func ParseRange(text string) (Range, error) {
	const highest = 1000
	var ends []float64
	for end := range strings.SplitSeq(text, ":") {
		end = strings.TrimSuffix(strings.TrimSpace(end), "%")
		exact, ok := tablein.Decimal(strings.TrimSpace(end))
		if !ok {
			return Range{}, errNoRange
		}
		number, _ := exact.Float64()
		ends = append(ends, number)
	}
	switch {
	case len(ends) != 2:
		return Range{}, errNoRange
	case ends[0] > ends[1]:
		return Range{}, errors.New("give the lower end first, as in 15:20")
	case ends[0] < 0 || ends[1] <= 0 || ends[1] > highest:
		return Range{}, fmt.Errorf("use overheads above 0 and up to %d per cent, as in 15:20", highest)
	}
	return Range{ends[0], ends[1]}, nil
}

var errNoRange = errors.New("give the lowest and the highest overhead in per cent, as in 15:20, or 0:20 for up to 20")

// rounding keeps a figure that is exactly at a limit within it.
const rounding = 1e-9

func (r Range) holds(overhead float64) bool {
	return overhead >= r.Low-rounding && overhead <= r.High+rounding
}

// LongestBurst is the mean length in spans beyond which a decoder is taken not to recover from a burst.
// No estimate could follow longer ones to their ends, and no link would wait for that.
const LongestBurst = 16384

// recovers gives a design the benefit of the doubt, since a per cent in its onset can change its bursts tenfold.
func (d *Design) recovers() bool { return min(d.BurstSpans, d.firstBurstSpans) <= LongestBurst }

func (s Spec) allowsMemory(d *Design) bool {
	return s.MaxMemoryBits == 0 || d.Cost.MemoryBits <= s.MaxMemoryBits
}

func (s Spec) allowsLatency(d *Design) bool {
	return s.MaxLatencySeconds == 0 || s.latency(d) <= s.MaxLatencySeconds*(1+rounding)
}

func (s Spec) latency(d *Design) (seconds float64) {
	return merit.TimingOf(d.curve(), s.LineRate).LatencySeconds
}

// fits reports whether a design is within the limits that the user has set.
func (s Spec) fits(d *Design) bool { return !d.isBelowRange && s.allowsMemory(d) && s.allowsLatency(d) }

// ErrNothingFits begins the error that says which limit is too tight.
var ErrNothingFits = errors.New("no design fits")

// noOverheadFits names the overheads next to an empty range. They are infinite where there is none.
func (s Spec) noOverheadFits(below, above float64) error {
	var nearest []string
	for _, overhead := range []float64{below, above} {
		if !math.IsInf(overhead, 0) {
			nearest = append(nearest, fmt.Sprintf("%.4f %%", overhead))
		}
	}
	return fmt.Errorf("%w: --overhead %g:%g excludes every code; next to that range there is %s",
		ErrNothingFits, s.Overhead.Low, s.Overhead.High, strings.Join(nearest, " and "))
}

// tightestLimit names the limit that excludes most of the designs in the range of overheads.
func (s Spec) tightestLimit(designs []*Design) error {
	var inRange, overMemory, overLatency int
	leastMemory, leastLatency := int64(math.MaxInt64), math.Inf(1)
	for _, d := range designs {
		if d.isBelowRange {
			continue
		}
		inRange++
		if !s.allowsMemory(d) {
			overMemory++
		}
		if !s.allowsLatency(d) {
			overLatency++
		}
		leastMemory = min(leastMemory, d.Cost.MemoryBits)
		leastLatency = min(leastLatency, s.latency(d))
	}
	const excludes = "%s excludes %d of the %d designs with that overhead, the least of which needs %s"
	var reasons []string
	if overMemory > 0 {
		needs := fmt.Sprint(leastMemory, " bits")
		reasons = append(reasons, fmt.Sprintf(excludes, "--max-memory-bits", overMemory, inRange, needs))
	}
	if overLatency > 0 {
		needs := fmt.Sprintf("%.4gus", leastLatency*1e6)
		reasons = append(reasons, fmt.Sprintf(excludes, "--max-latency", overLatency, inRange, needs))
	}
	if overLatency > overMemory {
		slices.Reverse(reasons)
	}
	if slices.ContainsFunc(designs, s.fits) {
		reasons = append(reasons, "those within the limits would never recover from a burst, so aim at a lower --ber")
	}
	return fmt.Errorf("%w: %s", ErrNothingFits, strings.Join(reasons, "; "))
}
