package figure

import (
	"fmt"
	"slices"
	"strings"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/reference"
	"scc-sim/internal/results"
	"scc-sim/internal/sim"
)

// Measure is an error rate.
type Measure string

// The measures.
const (
	BER Measure = "ber"
	FER Measure = "fer"
)

// ErrorRates charts results, and overlays tables. With no axis given, that of the first curve's channel is used.
func ErrorRates(rows []results.Row, tables []reference.Curve, x reference.Axis, y Measure) Chart {
	// Tables that do not say their system are taken to be of the first curve's.
	like := sim.Point{Code: bch.Params{N: 256, K: 239}, Channel: channel.Model{PAM: 2}}
	switch {
	case len(rows) > 0:
		like = rows[0].Point
		x = reference.Curve{Axis: x}.AxisFor(like)
	case x == reference.Unnamed && len(tables) > 0:
		x = tables[0].AxisFor(like)
	}
	chart := Chart{LogY: true, YLabel: "Post-FEC " + strings.ToUpper(string(y))}
	chart.XLabel = map[reference.Axis]string{reference.SNR: "SNR (dB)", reference.EbN0: "Eb/N0 (dB)", reference.PreBER: "Pre-FEC BER"}[x]

	curves := results.Curves(rows)
	var systems []sim.Point
	for i, curve := range curves {
		series := Series{Style: i}
		for _, row := range curve {
			mark := rateMark(&row.Result, y)
			mark.X = position(row.Point, row.Channel.SNR, x)
			series.Marks = append(series.Marks, mark)
		}
		chart.Series, systems = append(chart.Series, series), append(systems, curve[0].Point)
	}
	if len(systems) > 0 {
		var labels []string
		labels, chart.Title = results.Labels(systems)
		for i, label := range labels {
			if chart.Series[i].Label = label; label == "" && len(systems)+len(tables) > 1 {
				chart.Series[i].Label = systems[i].Decoder.Kind.Name
			}
		}
	}
	for _, table := range tables {
		series := tableSeries(table, tables, like, x)
		series.Style = len(chart.Series)
		if i := slices.IndexFunc(systems, table.Fits); i >= 0 && table.Decoder != "" {
			series.Style = i
		}
		chart.Series = append(chart.Series, series)
	}
	return chart
}

func position(system sim.Point, snr float64, x reference.Axis) float64 {
	switch x {
	case reference.EbN0:
		return snr - system.EbN0Offset()
	case reference.PreBER:
		return channel.NewPAM(system.Channel.PAM, snr).BER()
	}
	return snr
}

// rateMark gives a FER the relative interval of the BER, since the same bursts drive both.
func rateMark(r *sim.Result, y Measure) Mark {
	low, high := r.Interval()
	switch {
	case y == BER && r.BitErrors == 0:
		return Mark{Y: high, Bound: true}
	case y == BER:
		return Mark{Y: r.BER(), Low: low, High: high}
	case r.BitErrors == 0:
		return Mark{Y: r.FERBound(), Bound: true}
	}
	return Mark{Y: r.FER(), Low: r.FER() * low / r.BER(), High: min(r.FER()*high/r.BER(), 1)}
}

func tableSeries(table reference.Curve, all []reference.Curve, like sim.Point, x reference.Axis) Series {
	series := Series{Kind: Reference, Label: table.Name}
	if table.Theory {
		series.Kind = Theory
	}
	differs := func(trait func(reference.Curve) int) bool {
		return trait(table) != 0 && slices.ContainsFunc(all, func(c reference.Curve) bool { return trait(c) != 0 && trait(c) != trait(table) })
	}
	if table.Decoder != "" {
		series.Label += ", " + table.Decoder
	}
	if differs(func(c reference.Curve) int { return c.N<<16 | c.K }) {
		series.Label += fmt.Sprintf(", BCH(%d,%d,%d)", table.N, table.K, table.T)
	}
	if differs(func(c reference.Curve) int { return c.PAM }) {
		series.Label += fmt.Sprintf(", %d-PAM", table.PAM)
	}
	if differs(func(c reference.Curve) int { return c.Window }) {
		series.Label += fmt.Sprintf(", L = %d", table.Window)
	}
	if differs(func(c reference.Curve) int { return c.Iterations }) {
		series.Label += fmt.Sprintf(", iterations %d", table.Iterations)
	}
	for _, point := range table.BySNR(like) {
		series.Marks = append(series.Marks, At(position(table.System(like), point.X, x), point.BER))
	}
	return series
}
