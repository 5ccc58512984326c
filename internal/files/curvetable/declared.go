package curvetable

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"scc-sim/internal/files/tablein"
)

// This file reads the counts and the intervals in rows, and checks them against the error rates beside them.

// counts has those that a row gives.
type counts map[quantity]float64

// errorFree reports whether a count of errors is given, and is zero.
func (c counts) errorFree() bool {
	isZero := func(q quantity) bool {
		count, given := c[q]
		return given && count == 0
	}
	return isZero(bitErrors) || isZero(frameErrors)
}

// interval is as a row gives it. The zero value is none.
type interval struct {
	low, high float64
	// level is its confidence, or 0 if nothing states it.
	level float64
	// isBar says that it was given by its distances from the error rate.
	isBar bool
}

var (
	countQuantities = []quantity{bitErrors, bits, frameErrors, frames}
	// intervalForms are the columns that give an interval's two ends, the most telling first.
	intervalForms = [][2]quantity{
		{lowerBound, upperBound}, {minus, plus}, {plusMinus, plusMinus}, {standardError, standardError},
	}
)

// has reports whether there is a column for each of the quantities.
func (qs qualifiers) has(quantities ...quantity) bool {
	return every(quantities, func(q quantity) bool { return qs[q].quantity == q })
}

// settleQualifiers keeps, for each column of error rates, one form of interval and the counts, if every row bears
// them out. A column that does not mean what its title suggests must not keep the table from being read.
func settleQualifiers(h *head, rows []*row, options Options) {
	h.findQualifiers(options)
	for _, rates := range h.columns {
		found := h.qualifiers[rates.key]
		if found == nil {
			continue
		}
		if found.has(unclear) && found.intervalColumns() == nil {
			h.doubt(found[unclear], "it has several meanings",
				"--table-columns can call it ber_sem, ber_pm, ber_low or ber_high")
		}
		kept := qualifiers{}
		for _, set := range []qualifiers{found.intervalColumns(), h.countColumns(found)} {
			if h.bearsOut(set, rates, rows) {
				maps.Copy(kept, set)
			}
		}
		h.qualifiers[rates.key] = kept
	}
}

// intervalColumns picks a form that states its level, if any does. An upper bound alone serves points without errors.
func (qs qualifiers) intervalColumns() qualifiers {
	forms := where(intervalForms, func(form [2]quantity) bool { return qs.has(form[:]...) })
	if len(forms) == 0 && qs.has(upperBound) {
		return qualifiers{upperBound: qs[upperBound]}
	}
	if len(forms) == 0 {
		return nil
	}
	isStated := func(form [2]quantity) bool { return qs[form[1]].level > 0 || form[1] == upperBound }
	form := forms[max(slices.IndexFunc(forms, isStated), 0)]
	return qualifiers{form[0]: qs[form[0]], form[1]: qs[form[1]]}
}

// countColumns returns none unless errors are among them. Plain "errors" are those of the one total that is given.
func (h *head) countColumns(found qualifiers) qualifiers {
	set := qualifiers{}
	for _, q := range countQuantities {
		if found.has(q) {
			set[q] = found[q]
		}
	}
	plain := found[someErrors]
	hasFER := h.has(func(c column) bool { return c.isRate() && c.measure == FER })
	switch {
	case set.has(bitErrors) || set.has(frameErrors):
		return set
	case !found.has(someErrors):
		return nil
	case set.has(bits) && !set.has(frames):
		plain.quantity = bitErrors
	case set.has(frames) && !set.has(bits) && hasFER:
		plain.quantity = frameErrors
	default:
		h.doubt(plain, "it may count bits or frames", "--table-columns can call it bit_errors or frame_errors")
		return nil
	}
	set[plain.quantity] = plain
	return set
}

// bearsOut reports whether all rows fit some qualifiers, and says why if one does not.
func (h *head) bearsOut(set qualifiers, rates column, rows []*row) bool {
	for _, row := range rows {
		_, countFault := row.counts(set)
		_, intervalFault := row.interval(set, rates)
		if countFault != nil {
			h.doubts.add(fmt.Sprintf("its counts are not used: %v (--table-columns can name them)", countFault))
			return false
		}
		if intervalFault != nil {
			h.doubts.add(fmt.Sprintf("its intervals are not used: %v (--table-columns can name them)", intervalFault))
			return false
		}
	}
	return true
}

var errNoCount = errors.New("this is no count; restore the cell")

// counts reads them, and checks them against each other and against the error rates of their curve.
func (r *row) counts(set qualifiers) (counts, error) {
	c := counts{}
	for _, q := range countQuantities {
		if !set.has(q) || isMissing(r.Text(set[q].key)) {
			continue
		}
		count, err := r.count(set[q].key)
		if err != nil {
			return nil, err
		}
		c[q] = count
	}
	_, hasBitErrors := c[bitErrors]
	_, hasFrameErrors := c[frameErrors]
	if hasBitErrors && hasFrameErrors && (c[frameErrors] > c[bitErrors] || c[frameErrors] == 0 && c[bitErrors] > 0) {
		return nil, r.Fault(set[frameErrors].key, errors.New("this does not fit the bit errors"))
	}
	for _, rates := range r.head.columns {
		if len(c) > 0 && rates.isRate() && r.head.qualifiers[rates.key].sharesAColumn(set) {
			if err := r.checkRatio(c, rates); err != nil {
				return nil, err
			}
		}
	}
	return c, nil
}

func (qs qualifiers) sharesAColumn(others qualifiers) bool {
	for _, q := range qs {
		for _, other := range others {
			if q.key == other.key {
				return true
			}
		}
	}
	return false
}

// count reads a whole number from zero up. It may be rounded, as 1.2e+08 is.
func (r *row) count(key string) (float64, error) {
	const largest = 1e30
	count, err := r.RoughCount(key)
	if err != nil {
		return 0, err
	}
	if count < 0 || count > largest || count != math.Trunc(count) {
		return 0, r.Fault(key, errNoCount)
	}
	return count, nil
}

// ratio is the error rate that two counts give.
func (r *row) ratio(errorsKey, totalKey string) (float64, error) {
	wrong, wrongFault := r.count(errorsKey)
	total, totalFault := r.count(totalKey)
	if err := cmp.Or(wrongFault, totalFault); err != nil {
		return 0, err
	}
	if wrong > total {
		return 0, r.Fault(totalKey, errors.New("there are more errors than this; restore the cell, or "+nameTheColumns))
	}
	return wrong / max(total, 1), nil
}

// checkRatio refuses counts that do not give the error rate. Zero errors fit any: AFF3CT then prints that of one.
func (r *row) checkRatio(c counts, rates column) error {
	const rounding = 1.5 // as a factor, of a number with one digit
	rate, err := r.value(rates)
	wrong, total := c[rates.measure.errors()], c[rates.measure.total()]
	if err != nil || wrong == 0 || total == 0 {
		return nil
	}
	ratio := wrong / total
	if ratio > min(rounding*rate, 1) || rate > rounding*ratio {
		return r.Fault(rates.key, fmt.Errorf("this is not %s over %s, which is %.3g",
			rates.measure.errors(), rates.measure.total(), ratio))
	}
	return nil
}

// interval reads that of an error rate. It is none if a cell is missing, or if it has no width.
func (r *row) interval(set qualifiers, rates column) (interval, error) {
	const rounding = 1.05 // as a factor, by which a bound with two digits may pass its error rate
	rate, err := r.value(rates)
	if err != nil && !strings.HasPrefix(r.Text(rates.key), "<") {
		return interval{}, nil
	}
	for _, form := range intervalForms {
		below, above := set[form[0]], set[form[1]]
		hasLow := set.has(form[0]) && !isMissing(r.Text(below.key))
		if !set.has(form[1]) || isMissing(r.Text(above.key)) || !hasLow && rate > 0 {
			continue
		}
		in := interval{level: max(below.level, above.level), isBar: form[1] != upperBound}
		in.high, err = r.end(above, rates, rate, +1)
		if err == nil && rate > 0 {
			in.low, err = r.end(below, rates, rate, -1)
		}
		switch {
		case err != nil:
			return interval{}, err
		case in.low > rounding*rate || rate > rounding*in.high:
			outside := fmt.Errorf("this does not lie between %.3g and %.3g", in.low, in.high)
			return interval{}, r.Fault(rates.key, outside)
		case in.low >= in.high:
			return interval{}, nil
		}
		in.low = min(max(in.low, 0), rate)
		in.high = max(min(in.high, 1), rate)
		return in, nil
	}
	return interval{}, nil
}

// end reads where an interval ends on one side of a rate. A column without a unit has that of the rates,
// unless its title names the measure, and so could have named the unit.
func (r *row) end(q qualifier, rates column, rate, side float64) (float64, error) {
	const longestBar = 100 // times the error rate; a longer one is of something else, such as the SNR
	isBound := q.quantity == lowerBound || q.quantity == upperBound
	inPercent := q.unit == percent || strings.HasSuffix(r.Text(q.key), "%")
	if q.unit == usual && !q.relative && (q.of == "" || !isBound) {
		q.unit = rates.unit
	}
	x, err := r.value(q.column)
	switch {
	case err != nil:
		return 0, r.Fault(q.key, errors.New("this is not a number"))
	case isBound && !q.relative:
		return x, nil
	case isBound, q.unit == logarithmic, inPercent && !q.relative && rates.unit != percent:
		return 0, r.Fault(q.key, errors.New("this may be absolute or relative"))
	case q.relative:
		x *= rate
	}
	if x < 0 && q.quantity != minus || rate > 0 && math.Abs(x) > longestBar*rate {
		return 0, r.Fault(q.key, fmt.Errorf("this cannot be %s of the error rate", q.quantity))
	}
	return rate + side*math.Abs(x), nil
}

// describe says what the column was taken for.
func (q qualifier) describe() string {
	text := tablein.Quote(q.title) + " is " + string(q.quantity)
	if q.relative {
		text += " as a share"
	}
	if q.level > 0 && q.quantity != standardError && !q.quantity.isCount() {
		text += fmt.Sprintf(" at %.4g %%", 100*q.level)
	}
	return text
}
