package sweep

import (
	"fmt"
	"strings"

	"scc-sim/internal/sim"
)

// label gives curves the labels of a layer: one for them all, or one for each in order.
func (p Plan) label(layer Layer, systems []sim.Point) error {
	entry, given := layer.find("label")
	if !given {
		return nil
	}
	var curves []sim.Point
	seen := map[string]bool{}
	for _, system := range systems {
		if !seen[system.Curve()] {
			seen[system.Curve()] = true
			curves = append(curves, system)
		}
	}
	if len(entry.Values) != 1 && len(entry.Values) != len(curves) {
		return fmt.Errorf("%s has %d values, but the number of curves is %d; give one label for all, or one for each",
			entry.label(), len(entry.Values), len(curves))
	}
	for i, curve := range curves {
		// A label is one line of a legend, and one cell of a results file.
		p.Labels.Set(curve, strings.Join(strings.Fields(entry.Values[i%len(entry.Values)]), " "))
	}
	return nil
}
