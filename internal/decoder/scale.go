package decoder

import (
	"fmt"
	"strconv"

	"scc-sim/internal/quant"
)

// BetterScale returns the LLR scale that a user's values need, to two digits, if the
// decoder has one and it does not suit them.
// A decoder's default is the scale for true LLRs.
func (c Config) BetterScale(values quant.Scaling) (scale float64, needed bool) {
	usual := c.Defaults().Number(LLRScale)
	if usual == 0 || !values.RulesOut(c.Number(LLRScale)/usual) {
		return 0, false
	}
	scale, _ = strconv.ParseFloat(fmt.Sprintf("%.2g", usual*values.Factor), 64) // which reads what was just written
	return scale, true
}

// ScaleWarning is empty unless BetterScale is needed.
func (c Config) ScaleWarning(values quant.Scaling) string {
	scale, needed := c.BetterScale(values)
	switch {
	case !needed:
		return ""
	case LLRScale.Check(Value{scale}) != nil:
		return fmt.Sprintf("the LLR scale looks wrong: %v; multiply them by that", values)
	}
	return fmt.Sprintf("the LLR scale looks wrong: %v; try --llr-scale %g", values, scale)
}
