package results

import (
	"fmt"
	"testing"

	"scc-sim/internal/decoder"
	"scc-sim/internal/sim"
)

func TestLabelsNameASwitchWhereItIsNotTheDefault(t *testing.T) {
	rows, _ := parse(cleanFile(t))
	var curves []sim.Point
	for _, kind := range []*decoder.Kind{decoder.Standard, decoder.PricedDeep} {
		for state := range 2 {
			p := rows[0].Point
			p.Decoder = kind.Config().With(decoder.StallRemoval, float64(state))
			curves = append(curves, p)
		}
	}
	labels, _ := Labels(curves)
	if got := fmt.Sprintf("%q", labels); got != `["standard" "standard, stall-removal" "priced-deep, no stall-removal" "priced-deep"]` {
		t.Error(got)
	}
}
