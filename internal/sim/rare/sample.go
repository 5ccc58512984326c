package rare

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/sim/rare/floor"
	"scc-sim/internal/sim/rare/waterfall"
)

// Sample is what one walker found at one SNR. Each of its BERs is an unbiased estimate, and may be far off.
type Sample struct {
	Walk  waterfall.Reading
	Floor floor.Sample
	// Rest is the BER at which the walk ended, if that was before this SNR. It bounds the walk's BER, which is then 0.
	Rest float64
}

// MaxWalkers bounds the samples of a point.
const MaxWalkers = 10_000

// numbers lists a sample's real numbers in the order of its text.
func (s *Sample) numbers() []*float64 {
	return []*float64{&s.Walk.BER.Bursts, &s.Walk.BER.Stalls, &s.Rest, &s.Walk.Overlap, &s.Floor.Whole, &s.Floor.LessOne}
}

func formatNumber(x float64) string { return strconv.FormatFloat(x, 'g', 4, 64) }

// rounded keeps the digits that the text does, so that a run and its file agree exactly.
func (s Sample) rounded() Sample {
	for _, x := range append(s.numbers(), &s.Floor.Grain) {
		*x, _ = strconv.ParseFloat(formatNumber(min(*x, 1)), 64)
	}
	return s
}

// A pattern's name is written without spaces and commas.
var (
	patternToText = strings.NewReplacer(", ", "~", " ", "_")
	textToPattern = strings.NewReplacer("~", ", ", "_", " ")
)

// String gives a w, or an e if bursts were endless; then the numbers, the pattern's size and name, and any grain, with slashes between.
func (s Sample) String() string {
	fields := []string{"w"}
	if s.Walk.Endless {
		fields[0] = "e"
	}
	for _, x := range s.numbers() {
		fields = append(fields, formatNumber(*x))
	}
	fields = append(fields, strconv.Itoa(s.Floor.Bits), patternToText.Replace(s.Floor.Pattern))
	if s.Floor.Grain > 0 {
		fields = append(fields, formatNumber(s.Floor.Grain))
	}
	return strings.Join(fields, "/")
}

// Samples are those of one point. They are sorted, so that their order does not tell how the work was split.
type Samples []Sample

// With returns both sets together.
func (s Samples) With(others ...Sample) Samples {
	if len(s)+len(others) == 0 {
		return nil
	}
	all := slices.Concat(s, others)
	slices.SortFunc(all, func(a, b Sample) int {
		if order := cmp.Or(cmp.Compare(a.Walk.BER.Bursts, b.Walk.BER.Bursts), cmp.Compare(a.Floor.Whole, b.Floor.Whole)); order != 0 {
			return order
		}
		return cmp.Compare(a.String(), b.String())
	})
	return all
}

// String lists the samples with spaces between.
func (s Samples) String() string {
	texts := make([]string, len(s))
	for i, sample := range s {
		texts[i] = sample.String()
	}
	return strings.Join(texts, " ")
}

// ParseSamples reads what String wrote.
func ParseSamples(text string) (Samples, error) {
	texts := strings.Fields(text)
	if len(texts) > MaxWalkers {
		return nil, fmt.Errorf("this has more than the limit of %d walkers; merge fewer files", MaxWalkers)
	}
	samples := make(Samples, len(texts))
	for i := range samples {
		if !samples[i].parse(texts[i]) {
			return nil, errors.New("this should list each walker's estimates, as scc-sim wrote them; restore the cell")
		}
	}
	return samples.With(), nil
}

func (s *Sample) parse(text string) (ok bool) {
	const mostBits = 128
	fields, numbers := strings.Split(text, "/"), s.numbers()
	if last := len(fields) - 1; last == len(numbers)+3 && parseShare(fields[last], &s.Floor.Grain) {
		fields = fields[:last]
	}
	if len(fields) != len(numbers)+3 {
		return false
	}
	for i, x := range numbers {
		if !parseShare(fields[1+i], x) {
			return false
		}
	}
	var err error
	s.Walk.Endless, s.Floor.Pattern = strings.EqualFold(fields[0], "e"), textToPattern.Replace(fields[len(fields)-1])
	s.Floor.Bits, err = strconv.Atoi(fields[len(fields)-2])
	*s = s.rounded()
	return err == nil && (s.Walk.Endless || strings.EqualFold(fields[0], "w")) &&
		s.Floor.Bits >= 0 && s.Floor.Bits <= mostBits && (s.Floor.Bits > 0) == (s.Floor.Whole > 0)
}

// parseShare reads a number from 0 to 1.
func parseShare(text string, x *float64) (ok bool) {
	var err error
	*x, err = strconv.ParseFloat(text, 64)
	return err == nil && *x >= 0 && *x <= 1
}
