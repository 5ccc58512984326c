package sim

import (
	"fmt"
	"testing"

	"scc-sim/internal/decoder"
)

func TestLabelsNameASwitchWhereItIsNotTheDefault(t *testing.T) {
	var curves []Point
	for _, kind := range []*decoder.Kind{decoder.Standard, decoder.PricedDeep} {
		for state := range 2 {
			p := testPoint(t, kind, paperCode, awgn(2, 7))
			p.Decoder = kind.Config().With(decoder.StallRemoval, float64(state))
			curves = append(curves, p)
		}
	}
	labels, _ := Labels(curves)
	if got := fmt.Sprintf("%q", labels); got != `["standard" "standard, stall-removal" "priced-deep, no stall-removal" "priced-deep"]` {
		t.Error(got)
	}
}
