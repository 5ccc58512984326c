package sweep

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/agnivade/levenshtein"

	"scc-sim/internal/bch"
	"scc-sim/internal/files/tablein"
	"scc-sim/internal/sim"
)

// Limits on what a user may ask for.
const (
	MaxPoints  = 10_000
	MaxCount   = 1e18
	MaxWorkers = 1024
)

// ParseList reads numbers and inclusive start:step:stop ranges, separated by commas.
// Ranges are worked out in decimal, so 6:0.05:6.6 has 13 values and holds exactly what 6.15 means.
func ParseList(text string) ([]float64, error) {
	var values []float64
	for item := range strings.SplitSeq(text, ",") {
		var parts []*big.Rat
		for part := range strings.SplitSeq(item, ":") {
			number, ok := tablein.Decimal(strings.TrimSpace(part))
			if !ok {
				return nil, fmt.Errorf("%s is not a finite number; write values and ranges as in 6.1,6.2:0.05:6.6",
					tablein.Quote(part))
			}
			parts = append(parts, number)
		}
		if len(parts) == 1 {
			parts = []*big.Rat{parts[0], big.NewRat(1, 1), parts[0]}
		}
		count, err := rangeLength(parts)
		if err != nil {
			return nil, err
		}
		if !count.IsInt64() || count.Int64() > int64(MaxPoints-len(values)) {
			return nil, fmt.Errorf("this makes more than the limit of %d values; use a larger step", MaxPoints)
		}
		at, step := new(big.Rat).Set(parts[0]), parts[1]
		for range count.Int64() {
			value, _ := at.Float64()
			if math.IsInf(value, 0) {
				return nil, fmt.Errorf("%s is too large; use a smaller number", tablein.Quote(item))
			}
			values = append(values, value)
			at.Add(at, step)
		}
	}
	return values, nil
}

func rangeLength(parts []*big.Rat) (*big.Int, error) {
	if len(parts) != 3 {
		return nil, errors.New("a range needs three parts; write start:step:stop, as in 6:0.05:6.6")
	}
	start, step, stop := parts[0], parts[1], parts[2]
	switch {
	case step.Sign() == 0:
		return nil, errors.New("the step is zero; use a positive step, as in 6:0.05:6.6")
	case step.Sign() < 0 || stop.Cmp(start) < 0:
		return nil, errors.New("the range runs backward; " +
			"go from the lower value to the higher with a positive step, as in 6:0.05:6.6")
	}
	steps := new(big.Rat).Sub(stop, start)
	steps.Quo(steps, step)
	count := new(big.Int).Quo(steps.Num(), steps.Denom())
	return count.Add(count, big.NewInt(1)), nil
}

// ParseCount reads a whole number, which may be written as 1e9.
func ParseCount(text string, low, high uint64) (uint64, error) {
	number, ok := tablein.Decimal(text)
	isCount := ok && number.IsInt() && number.Num().IsUint64()
	if !isCount || number.Num().Uint64() < low || number.Num().Uint64() > high {
		limit := strconv.FormatUint(high, 10)
		if high == MaxCount {
			limit = "1e18"
		}
		return 0, fmt.Errorf("use a whole number from %d to %s", low, limit)
	}
	return number.Num().Uint64(), nil
}

// ParseShare reads a number above 0 and below a limit.
func ParseShare(text string, limit float64) (float64, error) {
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || !(number > 0 && number < limit) {
		return 0, fmt.Errorf("use one number above 0 and below %g", limit)
	}
	return number, nil
}

// parseDuration reads Go's durations, and also days and plain seconds.
func parseDuration(text string) (time.Duration, error) {
	duration, err := time.ParseDuration(text)
	number, isDays := strings.CutSuffix(text, "d")
	if value, numberErr := strconv.ParseFloat(number, 64); numberErr == nil && value > 0 {
		if isDays {
			value *= 24 * 3600
		}
		const century = 3.2e9
		duration, err = time.Duration(min(value, century)*1e9), nil
	}
	if err != nil || duration <= 0 {
		return 0, errors.New("use a positive time such as 90s, 10m, 1h30m or 2d")
	}
	return duration, nil
}

func parseCode(text string) (bch.Params, error) {
	parts := strings.Split(text, ",")
	var numbers [3]int
	for i, part := range parts {
		number, err := strconv.Atoi(strings.TrimSpace(part))
		if err != nil || len(parts) != len(numbers) {
			return bch.Params{}, errors.New("write n,k,t as in 256,239,2, and repeat the option for more codes")
		}
		numbers[i] = number
	}
	return bch.Params{N: numbers[0], K: numbers[1], T: numbers[2]}, nil
}

func parsePolynomial(text string) (uint32, error) {
	polynomial, err := strconv.ParseUint(text, 0, 32)
	if err != nil || polynomial == 0 {
		return 0, errors.New("write the polynomial's coefficients as one number, such as 0x11D or 285")
	}
	return uint32(polynomial), nil
}

func parseShard(text string) (sim.Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	count, countErr := ParseCount(second, 1, sim.MaxShards)
	index, indexErr := ParseCount(first, 0, max(count, 1)-1)
	if countErr != nil || indexErr != nil {
		return sim.Shard{}, fmt.Errorf("write i/n with i from 0 to n-1 and n up to %d, as in 0/4", sim.MaxShards)
	}
	return sim.Shard{Index: index, Count: count}, nil
}

func parseSwitch(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "on", "yes", "1":
		return true, nil
	case "false", "off", "no", "0":
		return false, nil
	}
	return false, errors.New("use true or false")
}

// Choose returns the choice that the text names, in any letter case.
func Choose(text string, choices []string) (string, error) {
	text = strings.ToLower(strings.TrimSpace(text))
	if slices.Contains(choices, text) {
		return text, nil
	}
	hint := ""
	const typingSlip = 2 // edits
	if nearest := Nearest(text, choices); edits(text, nearest) <= typingSlip {
		hint = fmt.Sprintf("did you mean %s? ", nearest)
	}
	return "", fmt.Errorf("%suse one of %s", hint, strings.Join(choices, ", "))
}

// Nearest returns the choice that is fewest edits away from the text.
func Nearest(text string, choices []string) string {
	return slices.MinFunc(choices, func(a, b string) int { return edits(text, a) - edits(text, b) })
}

func edits(typed, choice string) int {
	const longest = 40 // which bounds the work
	return levenshtein.ComputeDistance(typed[:min(len(typed), longest)], choice)
}
