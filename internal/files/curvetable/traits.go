package curvetable

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/tablein"
	"scc-sim/internal/staircase"
)

var errUnsupported = errors.New("no supported system has this; correct it, or rename the column")

// setModulation takes the number of a constellation's points, and reports whether we have it.
func (t *Traits) setModulation(points int, isQAM bool) bool {
	t.QAM = t.QAM || isQAM
	for _, pam := range channel.Orders {
		if isQAM && points == pam*pam || !isQAM && points == pam {
			t.PAM = pam
			return true
		}
	}
	return false
}

// read sets a trait from a cell that is not empty.
func (t *Traits) read(r *row, c column) (err error) {
	name := tablein.Normalise(c.title)
	switch name {
	case "layout":
		t.Layout = staircase.Lookup(strings.ReplaceAll(tablein.Normalise(r.Text(c.key)), "_", ""))
		if t.Layout == nil {
			return r.Fault(c.key, fmt.Errorf("use one of %s, or rename the column", list(staircase.Names())))
		}
		return nil
	case "rate", "code_rate":
		if t.Rate, err = ParseRate(r.Text(c.key)); err != nil {
			return r.Fault(c.key, fmt.Errorf("%w, or rename the column", err))
		}
		return nil
	}
	const mostBits = 30 // which an int holds everywhere
	count, err := r.Count(c.key)
	fields := map[string]*int{
		"n": &t.N, "k": &t.K, "t": &t.T, "tile": &t.Tile, "window": &t.Window, "iterations": &t.Iterations,
	}
	switch {
	case err != nil:
		return err
	case count.BitLen() > mostBits:
		return r.Fault(c.key, errUnsupported)
	case fields[name] != nil:
		*fields[name] = int(count.Int64())
	case !t.setModulation(int(count.Int64()), name == "qam"):
		return r.Fault(c.key, errUnsupported)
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
			if err := t.read(r, c); err != nil {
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
