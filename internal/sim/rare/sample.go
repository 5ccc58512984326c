package rare

import (
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/sim/rare/cell"
	"scc-sim/internal/sim/rare/floor"
	"scc-sim/internal/sim/rare/ladder"
)

// Sample is what one walker found. Each of its BERs is an unbiased estimate, and may be far off.
type Sample struct {
	// Routes is how many of the routes served, which are the first ones.
	Routes   int
	Readings [ladder.Routes]ladder.Reading
	Floor    floor.Sample
	// InnerBER is the one that it measured behind an inner code, or 0.
	InnerBER float64
}

// MaxWalkers bounds the samples of a point.
const MaxWalkers = cell.MaxItems

// numbers lists a sample's real numbers in the order of its text.
func (s *Sample) numbers() []*float64 {
	numbers := []*float64{&s.Floor.Whole, &s.Floor.LessOne, &s.Floor.PerSurvivor}
	for route := range s.Routes {
		r := &s.Readings[route]
		numbers = append(numbers, &r.BER[ladder.Burst], &r.BER[ladder.Strays], &r.BER[ladder.Stall])
		numbers = append(numbers, &r.Endless, &r.Rest, &r.StuckAt)
	}
	return numbers
}

// rounded keeps the digits that the text does, so that a run and its file agree exactly.
func (s Sample) rounded() Sample {
	cell.Round(append(s.numbers(), &s.InnerBER))
	return s
}

// asBound is for a walker whose channel was worse than the real one. What it found only bounds the BER.
func (s Sample) asBound() Sample {
	bound := Sample{Routes: s.Routes}
	for route, reading := range s.Readings[:s.Routes] {
		bound.Readings[route].Rest = reading.Total() + reading.Rest + mostRise*s.Floor.Whole
	}
	return bound
}

// String gives an r with the number of routes, the numbers, and the pattern's size and name, with slashes between.
// Any InnerBER comes before all that, with an i.
func (s Sample) String() string {
	routes := []string{"r" + strconv.Itoa(s.Routes)}
	fields := slices.Concat(routes, cell.Format(s.numbers()), cell.FormatPattern(s.Floor))
	if s.InnerBER > 0 {
		fields = slices.Insert(fields, 0, "i"+cell.Format([]*float64{&s.InnerBER})[0])
	}
	return strings.Join(fields, "/")
}

func parseSample(text string) (s Sample, ok bool) {
	fields := strings.Split(text, "/")
	if number, hasInner := strings.CutPrefix(strings.ToLower(fields[0]), "i"); hasInner && len(fields) > 1 {
		if !cell.ParseNumber(number, &s.InnerBER) {
			return s, false
		}
		fields = fields[1:]
	}
	s.Routes = slices.Index([]string{"r1", "r2"}, strings.ToLower(fields[0])) + 1
	ok = s.Routes > 0 && cell.Parse(fields[1:], s.numbers(), &s.Floor)
	return s, ok
}

// Samples are those of one point. They are sorted, so that their order does not tell how the work was split.
type Samples []Sample

// With returns both sets together.
func (s Samples) With(others ...Sample) Samples {
	byAllErrors := func(x Sample) float64 { return x.Readings[ladder.AllErrors].Total() }
	return cell.Sorted(slices.Concat(s, others), byAllErrors)
}

func (s Samples) String() string { return cell.Join(s) }

// ParseSamples reads what String wrote.
func ParseSamples(text string) (Samples, error) {
	samples, err := cell.Split(text, parseSample)
	return Samples(samples).With(), err
}
