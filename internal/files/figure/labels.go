package figure

import (
	"fmt"
	"slices"
	"strings"

	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
)

// resultLabels names each curve of results by its user's label, or else by what sets it apart, and says what all have in common.
// Curves that share a label get what sets them apart after it.
func (c Curves) resultLabels(systems []sim.Point) (labels []string, common string) {
	labels, common = results.Labels(systems)
	namesakes := map[string][]int{}
	for i, system := range systems {
		if own := c.Labels.Of(system); own != "" {
			namesakes[own] = append(namesakes[own], i)
		} else if labels[i] == "" && len(systems)+len(c.Tables) > 1 {
			labels[i] = system.Decoder.Kind.Title()
		}
	}
	for own, places := range namesakes {
		var sharing []sim.Point
		for _, i := range places {
			sharing = append(sharing, systems[i])
		}
		differences, _ := results.Labels(sharing)
		for j, i := range places {
			labels[i] = joined(own, differences[j])
		}
	}
	return labels, common
}

// tableTraits name the things in which tables' curves may differ. Each is empty where a table does not say it.
var tableTraits = []func(curvetable.Curve) string{
	func(c curvetable.Curve) string {
		if c.Layout == nil {
			return ""
		}
		return c.Layout.Name + unlessZero(c.Tile, fmt.Sprint(" T = ", c.Tile))
	},
	func(c curvetable.Curve) string {
		if c.T == 0 {
			return unlessZero(c.N, fmt.Sprintf("(%d,%d)", c.N, c.K))
		}
		return unlessZero(c.N, fmt.Sprintf("BCH(%d,%d,%d)", c.N, c.K, c.T))
	},
	func(c curvetable.Curve) string { return unlessZero(c.Rate, fmt.Sprintf("rate %.3g", c.Rate)) },
	func(c curvetable.Curve) string {
		return unlessZero(c.PAM, sim.Notation{QAM: c.QAM}.Modulation(c.PAM))
	},
	func(c curvetable.Curve) string { return unlessZero(c.Window, fmt.Sprint("L = ", c.Window)) },
	func(c curvetable.Curve) string {
		return unlessZero(c.Iterations, fmt.Sprint("iterations ", c.Iterations))
	},
}

func unlessZero[N int | float64](trait N, text string) string {
	if trait == 0 {
		return ""
	}
	return text
}

// tableLabel names a table's curve by its file, its name there, and the traits that set it apart. A label stands alone, if it can.
func tableLabel(table curvetable.Curve, all []curvetable.Curve) string {
	parts := []string{table.File, table.Name}
	if table.Theory || table.Labelled {
		parts = parts[1:]
	}
	for _, trait := range tableTraits {
		differs := func(c curvetable.Curve) bool {
			return trait(c) != "" && trait(c) != trait(table) && (!table.Labelled || c.Name == table.Name)
		}
		if slices.ContainsFunc(all, differs) {
			parts = append(parts, trait(table))
		}
	}
	return joined(parts...)
}

func joined(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}
