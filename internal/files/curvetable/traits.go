package curvetable

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/tablein"
	"scc-sim/internal/staircase"
)

// traitReader sets a trait from a cell that is not empty.
type traitReader func(t *Traits, r *row, key string) error

var traitReaders = map[string]traitReader{
	"n":          wholeTrait(func(t *Traits) *int { return &t.N }),
	"k":          wholeTrait(func(t *Traits) *int { return &t.K }),
	"t":          wholeTrait(func(t *Traits) *int { return &t.T }),
	"window":     wholeTrait(func(t *Traits) *int { return &t.Window }),
	"iterations": wholeTrait(func(t *Traits) *int { return &t.Iterations }),
	"tile":       wholeTrait(func(t *Traits) *int { return &t.Tile }),
	"layout":     readLayout,
	"pam":        readPAM,
	"qam":        readQAM,
	"rate":       readRate,
	"code_rate":  readRate,
}

var errUnsupported = errors.New("no supported system has this; correct it, or rename the column")

func wholeTrait(field func(*Traits) *int) traitReader {
	return func(t *Traits, r *row, key string) error {
		n, err := r.Count(key)
		if err != nil {
			return err
		}
		if n.BitLen() > 30 {
			return r.Fault(key, errUnsupported)
		}
		*field(t) = int(n.Int64())
		return nil
	}
}

func readLayout(t *Traits, r *row, key string) error {
	if t.Layout = staircase.Lookup(strings.ReplaceAll(tablein.Normalise(r.Text(key)), "_", "")); t.Layout == nil {
		return r.Fault(key, fmt.Errorf("use one of %s, or rename the column", strings.Join(staircase.Names(), ", ")))
	}
	return nil
}

func readPAM(t *Traits, r *row, key string) error {
	err := wholeTrait(func(t *Traits) *int { return &t.PAM })(t, r, key)
	if err == nil && !slices.Contains(channel.Orders, t.PAM) {
		return r.Fault(key, errUnsupported)
	}
	return err
}

func readQAM(t *Traits, r *row, key string) error {
	var order int
	if err := wholeTrait(func(*Traits) *int { return &order })(t, r, key); err != nil {
		return err
	}
	i := slices.IndexFunc(channel.Orders, func(pam int) bool { return pam*pam == order })
	if i < 0 {
		return r.Fault(key, errUnsupported)
	}
	t.PAM, t.QAM = channel.Orders[i], true
	return nil
}

func readRate(t *Traits, r *row, key string) (err error) {
	if t.Rate, err = ParseRate(r.Text(key)); err != nil {
		return r.Fault(key, fmt.Errorf("%w, or rename the column", err))
	}
	return nil
}

// ParseRate reads a code rate, as a number or a fraction.
func ParseRate(text string) (float64, error) {
	above, below, isFraction := strings.Cut(text, "/")
	rate, ok := roughly(above)
	if isFraction {
		divisor, _ := strconv.ParseFloat(below, 64)
		rate /= divisor
	}
	const lowest = 1e-3
	if !ok || !(rate >= lowest && rate <= 1) {
		return 0, errors.New("give a code rate from 0.001 to 1, such as 0.75 or 3/4")
	}
	return rate, nil
}

func readTraits(r *row) (t Traits, err error) {
	t = r.head.traits
	for _, c := range r.head.columns {
		if c.role == trait && !isMissing(r.Text(c.key)) {
			if err := traitReaders[tablein.Normalise(c.title)](&t, r, c.key); err != nil {
				return t, err
			}
		}
	}
	if t.N != 0 && t.K > t.N {
		return t, r.Fault("k", errors.New("k cannot be above n; correct it, or rename the column"))
	}
	t.Decoder = cmp.Or(decoderCalled(r.Text("decoder")), r.Text("decoder"))
	return t, nil
}
