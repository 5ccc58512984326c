package figure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
)

// resultLabels names each curve of results by its user's label, or else by what sets it apart, and says what all
// have in common. Curves that share a label get what sets them apart after it.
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

// traitsOf names the things in which tables' curves may differ. Each is empty where a table does not say it.
func traitsOf(c curvetable.Curve) []string {
	layout := ""
	if c.Layout != nil {
		layout = c.Layout.Name + unlessZero(c.Tile, fmt.Sprint(" T = ", c.Tile))
	}
	code := cmp.Or(unlessZero(c.T, fmt.Sprintf("BCH(%d,%d,%d)", c.N, c.K, c.T)), fmt.Sprintf("(%d,%d)", c.N, c.K))
	return []string{
		layout,
		unlessZero(c.N, code),
		unlessZero(c.Rate, fmt.Sprintf("rate %.3g", c.Rate)),
		unlessZero(c.PAM, sim.Notation{QAM: c.QAM}.Modulation(c.PAM)),
		unlessZero(c.Window, fmt.Sprint("L = ", c.Window)),
		unlessZero(c.Iterations, fmt.Sprint("iterations ", c.Iterations)),
	}
}

func unlessZero[N int | float64](trait N, text string) string {
	if trait == 0 {
		return ""
	}
	return text
}

// tableLabel names a table's curve by its file, its name there, and the traits that set it apart.
// A label stands alone, if it can.
func tableLabel(table curvetable.Curve, all []curvetable.Curve) string {
	names := []string{table.File, table.Name}
	if table.Theory || table.Labelled {
		names = names[1:]
	}
	own := traitsOf(table)
	differences := make([]string, len(own))
	for _, other := range all {
		for i, trait := range traitsOf(other) {
			if trait != "" && trait != own[i] && (!table.Labelled || other.Name == table.Name) {
				differences[i] = own[i]
			}
		}
	}
	return joined(append(names, differences...)...)
}

func joined(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}
