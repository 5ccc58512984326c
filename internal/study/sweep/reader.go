package sweep

import (
	"fmt"
	"strings"

	"scc-sim/internal/files/tablein"
)

// reader gives a layer's values, or the options' defaults. It keeps the first error.
type reader struct {
	Layer
	err error
}

func (r *reader) entry(name string) Entry {
	if entry, given := r.find(name); given {
		return entry
	}
	entry := Entry{Name: name}
	if option, _ := lookup(name); option.Default != "" {
		entry.Values = []string{option.Default}
	}
	return entry
}

// fail notes what is wrong with an option's value.
func (r *reader) fail(name string, cause error) {
	entry := r.entry(name)
	r.check(fmt.Errorf("%s %s: %w", entry.label(), tablein.Quote(strings.Join(entry.Values, " ")), cause))
}

// check notes a fault that lies in no single option, unless it is nil.
func (r *reader) check(fault error) {
	if r.err == nil {
		r.err = fault
	}
}

// limitPoints refuses a product of lists that has grown too large.
func (r *reader) limitPoints(count int) {
	if count > MaxPoints {
		r.check(fmt.Errorf("the lists multiply to more than the limit of %d points; shorten them, or split the sweep",
			MaxPoints))
	}
}

func (r *reader) failf(name, format string, arguments ...any) {
	r.fail(name, fmt.Errorf(format, arguments...))
}

// each parses all of an option's values.
func each[T any](r *reader, name string, parse func(string) (T, error)) (values []T) {
	for _, text := range r.entry(name).Values {
		value, err := parse(strings.TrimSpace(text))
		if err != nil {
			r.fail(name, err)
			return nil
		}
		values = append(values, value)
	}
	return values
}

// one parses an option's last value. It is zero if there is none.
func one[T any](r *reader, name string, parse func(string) (T, error)) (value T) {
	if values := each(r, name, parse); len(values) > 0 {
		value = values[len(values)-1]
	}
	return value
}

func (r *reader) numbers(name string) []float64 {
	if values := r.entry(name).Values; len(values) > 0 {
		numbers, err := ParseList(strings.Join(values, ","))
		if err != nil {
			r.fail(name, err)
		}
		return numbers
	}
	return nil
}

func (r *reader) count(name string, low, high uint64) uint64 {
	return one(r, name, func(text string) (uint64, error) { return ParseCount(text, low, high) })
}

func (r *reader) share(name string, limit float64) float64 {
	return one(r, name, func(text string) (float64, error) { return ParseShare(text, limit) })
}

func (r *reader) choice(name string, choices ...string) string {
	return one(r, name, func(text string) (string, error) { return Choose(text, choices) })
}

func (r *reader) path(name string) string {
	return one(r, name, func(text string) (string, error) {
		if text == "" {
			return "", fmt.Errorf("give a file's name")
		}
		return text, nil
	})
}

// exclude refuses any of the others beside an option.
func (r *reader) exclude(name, remedy string, others ...string) {
	for _, other := range others {
		if other != name && r.Has(name) && r.Has(other) {
			r.failf(other, "this does not go with --%s; %s", name, remedy)
		}
	}
}
