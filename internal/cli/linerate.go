package cli

import (
	"errors"
	"math"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"scc-sim/internal/files/tablein"
)

func addLineRate(command *cobra.Command) *float64 {
	return addFlag(command, "line-rate", "",
		"`rate`: the coded rate in bits a second, overhead included, such as 480G or 1.2e11; "+
			"the payload's rate is lower", parseLineRate)
}

// lineRateSyntax is a number, a prefix and a unit, as in "400G" or "25.8 Gb/s". A capital B would be bytes or baud.
var lineRateSyntax = regexp.MustCompile(`^([-+.\deE]+) *([kKMgGtT]?)(?:b/s|bps|bit/s|b|bit)?$`)

var prefixes = map[string]float64{"": 1, "K": 1e3, "M": 1e6, "G": 1e9, "T": 1e12}

// parseLineRate returns bits a second. A number as small as 400 is refused, since it is surely meant in another unit.
func parseLineRate(text string) (float64, error) {
	const slowest, fastest = 1e4, 1e16
	number, prefix := cutNumber(text, lineRateSyntax)
	if rate := number * prefixes[strings.ToUpper(prefix)]; rate >= slowest && rate <= fastest {
		return rate, nil
	}
	return 0, errors.New("give bits a second, from 10k to 10000T, as in 400G or 1.2e11")
}

// latencySyntax is a number and a unit, as in "2us" or "0.5 ms". There are two characters for micro.
var latencySyntax = regexp.MustCompile(`^([-+.\deE]+) *([nu\x{B5}\x{3BC}m]?)s$`)

var fractions = map[string]float64{"n": 1e-9, "u": 1e-6, "\u00B5": 1e-6, "\u03BC": 1e-6, "m": 1e-3, "": 1}

// parseLatency returns seconds. A number without a unit is refused, since it could be in any.
func parseLatency(text string) (float64, error) {
	const shortest, longest = 1e-12, 1e3
	number, prefix := cutNumber(text, latencySyntax)
	if seconds := number * fractions[prefix]; seconds >= shortest && seconds <= longest {
		return seconds, nil
	}
	return 0, errors.New("give a positive time with its unit, which is ns, us, ms or s, as in 2us")
}

// cutNumber reads a text by a syntax whose groups are a number and its unit's prefix. The number is NaN if that fails.
func cutNumber(text string, syntax *regexp.Regexp) (number float64, prefix string) {
	parts := syntax.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return math.NaN(), ""
	}
	exact, ok := tablein.Decimal(parts[1])
	if !ok {
		return math.NaN(), ""
	}
	number, _ = exact.Float64()
	return number, parts[2]
}
