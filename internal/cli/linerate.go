package cli

import (
	"errors"
	"regexp"
	"strings"

	"scc-sim/internal/files/tablein"
)

// lineRateSyntax is a number, a prefix and a unit, as in "400G" or "25.8 Gb/s". A capital B would be bytes or baud.
var lineRateSyntax = regexp.MustCompile(`^([-+.\deE]+) *([kKMgGtT]?)(?:b/s|bps|bit/s|b|bit)?$`)

var prefixes = map[string]float64{"": 1, "K": 1e3, "M": 1e6, "G": 1e9, "T": 1e12}

// parseLineRate returns bits a second. A number as small as 400 is refused, since it is surely meant in another unit.
func parseLineRate(text string) (float64, error) {
	const slowest, fastest = 1e4, 1e16
	if parts := lineRateSyntax.FindStringSubmatch(strings.TrimSpace(text)); parts != nil {
		if exact, ok := tablein.Decimal(parts[1]); ok {
			number, _ := exact.Float64()
			if rate := number * prefixes[strings.ToUpper(parts[2])]; rate >= slowest && rate <= fastest {
				return rate, nil
			}
		}
	}
	return 0, errors.New("give bits a second, from 10k to 10000T, as in 400G or 1.2e11")
}
