// Package cell writes walkers' samples into one cell of a results file, and reads them back.
// Samples have spaces between them, and their fields have slashes.
package cell

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/sim/rare/floor"
)

// MaxItems bounds the samples in a cell.
const MaxItems = 10_000

// Join lists samples.
func Join[T fmt.Stringer](samples []T) string {
	texts := make([]string, len(samples))
	for i, sample := range samples {
		texts[i] = sample.String()
	}
	return strings.Join(texts, " ")
}

// Split reads what Join wrote.
func Split[T any](text string, parse func(string) (T, bool)) (samples []T, err error) {
	texts := strings.Fields(text)
	if len(texts) > MaxItems {
		return nil, fmt.Errorf("this has more than the limit of %d walkers; merge fewer files", MaxItems)
	}
	for _, text := range texts {
		sample, ok := parse(text)
		if !ok {
			return nil, errors.New("this should list each walker's estimates, as scc-sim wrote them; restore the cell")
		}
		samples = append(samples, sample)
	}
	return samples, nil
}

// Sorted sorts samples by some of their values in turn, and then by their texts.
func Sorted[T fmt.Stringer](samples []T, values ...func(T) float64) []T {
	slices.SortFunc(samples, func(a, b T) int {
		for _, value := range values {
			if order := cmp.Compare(value(a), value(b)); order != 0 {
				return order
			}
		}
		return cmp.Compare(a.String(), b.String())
	})
	return samples
}

// Format writes numbers from 0 to 1, with four digits each.
func Format(numbers []*float64) []string {
	fields := make([]string, len(numbers))
	for i, x := range numbers {
		fields[i] = strconv.FormatFloat(min(*x, 1), 'g', 4, 64)
	}
	return fields
}

// Round keeps the digits that Format does.
func Round(numbers []*float64) {
	for i, field := range Format(numbers) {
		*numbers[i], _ = strconv.ParseFloat(field, 64)
	}
}

// A pattern's name is written without spaces and commas.
var (
	patternToText = strings.NewReplacer(", ", "~", " ", "_")
	textToPattern = strings.NewReplacer("~", ", ", "_", " ")
)

// FormatPattern writes the size and the name of a floor's pattern.
func FormatPattern(f floor.Sample) []string {
	return []string{strconv.Itoa(f.Bits), patternToText.Replace(f.Pattern)}
}

// ParseNumber reads a number from 0 to 1.
func ParseNumber(field string, x *float64) (ok bool) {
	var err error
	*x, err = strconv.ParseFloat(field, 64)
	ok = err == nil && *x >= 0 && *x <= 1
	Round([]*float64{x})
	return ok
}

// Parse reads what Format and then FormatPattern wrote. The floor's Whole must be among the numbers.
func Parse(fields []string, numbers []*float64, f *floor.Sample) (ok bool) {
	const mostBits = 128
	if len(fields) != len(numbers)+2 {
		return false
	}
	for i, x := range numbers {
		if !ParseNumber(fields[i], x) {
			return false
		}
	}
	bits, err := strconv.Atoi(fields[len(numbers)])
	f.Bits = bits
	f.Pattern = textToPattern.Replace(fields[len(numbers)+1])
	if err != nil || bits < 0 || bits > mostBits {
		return false
	}
	hasPattern, hasFloor := bits > 0, f.Whole > 0
	return hasPattern == hasFloor
}
