package design

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/figure"
	"scc-sim/internal/sim"
	"scc-sim/internal/theory"
)

var markerLabels = map[Status]string{Extended: "counted and extended", Estimated: "sound estimate", Counted: "counted"}

// Chart draws net coding gain against overhead: the best design of each setup, that of the
// winner's with other limits on memory, and the Shannon limits.
func (s *Search) Chart(size figure.Size) figure.Chart {
	s.update(s.listed)
	ranking := s.Ranking()
	winner := ranking[0]
	labels, common := s.setupLabels()
	chart := figure.Chart{
		Title:  fmt.Sprintf("Best designs for BER %g: %s", s.BER, common),
		XLabel: "Overhead (%)",
		YLabel: "Net coding gain (dB)",
	}
	add := func(label string, marks []figure.Mark) {
		if len(marks) > 0 {
			series := figure.Series{Label: label, Kind: figure.Theory, Style: len(chart.Series), Marks: marks}
			chart.Series = append(chart.Series, series)
		}
	}
	predicted := func(setup *setup, memoryBits int64) string {
		label := labels[slices.Index(s.setups, setup)]
		if memoryBits > 0 {
			label += " in " + humanize.SIWithDigits(float64(memoryBits), 1, "bit")
		}
		return label + ", predicted"
	}
	for _, setup := range s.setups {
		add(predicted(setup, s.MaxMemoryBits), s.envelope(setup, s.MaxMemoryBits))
	}
	mainLines := len(chart.Series)
	drawn := [][]figure.Mark{s.envelope(winner.setup, s.MaxMemoryBits)}
	for _, bits := range s.otherMemories(winner) {
		marks := s.envelope(winner.setup, bits)
		if !slices.ContainsFunc(drawn, func(other []figure.Mark) bool { return slices.Equal(other, marks) }) {
			drawn = append(drawn, marks)
			add(predicted(winner.setup, bits), marks)
		}
	}
	modulation := winner.setup.Modulation()
	add("hard-decision limit, "+modulation, s.shannon(winner, theory.HardLimit))
	add("soft-decision limit, "+modulation, s.shannon(winner, theory.SoftLimit))
	chart.Look = figure.Look{YLimits: fittingGains(chart.Series, mainLines), Size: size}
	for style, status := range []Status{Extended, Estimated, Counted} {
		if marks := s.leaders(ranking, status); marks != nil {
			series := figure.Series{Label: markerLabels[status], Kind: figure.Reference, Style: style, Marks: marks}
			chart.Series = append(chart.Series, series)
		}
	}
	return chart
}

// setupLabels names the setups. A single one is named by its decoder.
func (s *Search) setupLabels() (labels []string, common string) {
	var points []sim.Point
	for _, setup := range s.setups {
		points = append(points, setup.anyCode())
	}
	labels, common = sim.Labels(points)
	for i, point := range points {
		labels[i] = cmp.Or(labels[i], point.Decoder.Kind.Title())
	}
	return labels, common
}

// otherMemories are those whose designs show what memory buys, in bits.
func (s *Search) otherMemories(winner *Design) []int64 {
	if s.MaxMemoryBits > 0 {
		return []int64{4 * s.MaxMemoryBits, 2 * s.MaxMemoryBits, s.MaxMemoryBits / 2}
	}
	// These lie around the winner's, in steps of half a decade.
	halfDecades := int(2 * math.Log10(float64(winner.Cost.MemoryBits)))
	var memories []int64
	for step := halfDecades + 1; step >= halfDecades-1; step-- {
		memories = append(memories, int64(math.Pow10(step/2))*int64(1+2*(step%2)))
	}
	return memories
}

// envelope gives the best gain that a setup has at each overhead or less, within a limit on memory, if there is one.
func (s *Search) envelope(setup *setup, memoryBits int64) (marks []figure.Mark) {
	spec := s.Spec
	spec.MaxMemoryBits = memoryBits
	designs := slices.DeleteFunc(slices.Clone(s.listed), func(d *Design) bool {
		return d.setup != setup || !spec.allowsMemory(d) || !spec.allowsLatency(d) || !d.recovers() || s.isSuspect(d)
	})
	slices.SortStableFunc(designs, func(a, b *Design) int {
		return cmp.Or(cmp.Compare(a.Cost.OverheadPercent, b.Cost.OverheadPercent), byGain(a, b))
	})
	best := math.Inf(-1)
	for _, d := range designs {
		if d.Gain <= best {
			continue
		}
		const visibleStep = 0.02 // dB
		overhead := max(d.Cost.OverheadPercent, s.Overhead.Low)
		if d.isBelowRange {
			marks = nil
		} else if len(marks) > 0 && d.Gain > best+visibleStep {
			marks = append(marks, figure.At(overhead, best))
		}
		best = d.Gain
		marks = append(marks, figure.At(overhead, best))
	}
	if len(marks) > 0 {
		marks = append(marks, figure.At(s.Overhead.High, best))
	}
	return marks
}

// shannon gives the gain of a code that reaches a limit, at each overhead.
func (s *Search) shannon(winner *Design, limit func(channel.Model, float64) float64) (marks []figure.Mark) {
	const steps, leastOverhead = 40, 0.5
	low := min(max(s.Overhead.Low, leastOverhead), s.Overhead.High)
	for step := range steps + 1 {
		overhead := low + (s.Overhead.High-low)*float64(step)/steps
		snr := limit(winner.setup.Channel, 1/(1+overhead/100))
		marks = append(marks, figure.At(overhead, winner.setup.line.gain(snr, overhead)))
	}
	return marks
}

// leaders marks the best design of each contest, and each finalist, if they have a given status.
func (s *Search) leaders(ranking []*Design, status Status) (marks []figure.Mark) {
	seen := map[contest]bool{}
	for _, d := range ranking {
		if d.Status == Predicted || seen[s.contestOf(d)] && !d.IsConfirmed() {
			continue
		}
		seen[s.contestOf(d)] = true
		if d.Status != status {
			continue
		}
		mark := figure.At(d.Cost.OverheadPercent, d.Gain)
		if low, high := d.GainInterval(); !math.IsNaN(low+high) && !math.IsInf(high-low, 0) {
			mark.Low, mark.High = low, high
		}
		marks = append(marks, mark)
	}
	return marks
}

// fittingGains holds the top of every rising line, and the main lines but for any steep fall at their lower ends.
func fittingGains(series []figure.Series, mainLines int) figure.Limits {
	const above, below, deepest = 0.1, 0.5, 2.5 // dB
	low, high := math.Inf(1), math.Inf(-1)
	for i, s := range series {
		first, best := s.Marks[0].Y, s.Marks[len(s.Marks)-1].Y
		high = max(high, best+above)
		if i < mainLines {
			low = min(low, max(first, best-deepest)-below)
		}
	}
	return figure.Limits{Low: &low, High: &high}
}
