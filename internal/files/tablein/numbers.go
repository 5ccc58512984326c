package tablein

import (
	"errors"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

var (
	decimal  = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$`)
	fraction = regexp.MustCompile(`^[+-]?\d+([.,])\d+([eE][+-]?\d+)?$`)
	// grouped matches 1,234,567 and 1.234, whose marks may be thousands separators.
	grouped    = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}((,\d{3})+|(\.\d{3})+)$`)
	typography = strings.NewReplacer("\u2212", "-", "\u00A0", "", "\u202F", "", "'", "", "\u2019", "", " ", "")
)

// Decimal reads a plain decimal number, with a point and an optional exponent, exactly.
func Decimal(text string) (*big.Rat, bool) {
	const maxLength = 60
	if len(text) > maxLength || !decimal.MatchString(text) {
		return nil, false
	}
	return new(big.Rat).SetString(text)
}

// decimalMark is the one that nearly all the row's other numbers show, or else "".
func (r Record) decimalMark() string {
	shown := map[string]int{}
	for _, cell := range r.Cells {
		if parts := fraction.FindStringSubmatch(cell); parts != nil && !grouped.MatchString(cell) {
			shown[parts[1]]++
		}
	}
	switch {
	case shown[","] > 2*shown["."]:
		return ","
	case shown["."] > 2*shown[","]:
		return "."
	}
	return ""
}

// plain rewrites a cell's number with a decimal point and without thousands separators. A single mark before three
// digits separates thousands if the row has the other as its decimal mark. Otherwise it is a decimal mark, unless
// the number must be whole.
func (r Record) plain(name string, whole bool) (string, error) {
	text := typography.Replace(r.Text(name))
	commas, points := strings.Count(text, ","), strings.Count(text, ".")
	withoutMarks := strings.NewReplacer(",", "", ".", "").Replace(text)
	switch {
	case text == "":
		return "", errors.New("the cell is empty; restore it")
	case commas > 0 && points > 0 && strings.LastIndex(text, ",") < strings.LastIndex(text, "."):
		return strings.ReplaceAll(text, ",", ""), nil
	case commas > 0 && points > 0:
		return strings.NewReplacer(".", "", ",", ".").Replace(text), nil
	case !grouped.MatchString(text):
	case r.delimiter == ',' && commas == 1 && !whole:
		return "", errAmbiguousMark
	case r.decimalMark() != "" && !strings.Contains(text, r.decimalMark()):
		return withoutMarks, nil
	case r.delimiter == ',' && points == 1:
	case commas+points > 1, whole && (r.delimiter == ',' || !strings.HasSuffix(text, "000")):
		return withoutMarks, nil
	case whole:
		return "", errAmbiguousMark
	}
	return strings.Replace(text, ",", ".", 1), nil
}

var (
	errNotANumber    = errors.New("this is not a number; restore the cell")
	errAmbiguousMark = errors.New("the mark may separate decimals or thousands; " +
		"save the file without thousands separators, and with decimal points")
)

// Float reads a finite number.
func (r Record) Float(name string) (float64, error) { return r.float(name, false) }

// RoughCount reads a whole number that may have been rounded.
func (r Record) RoughCount(name string) (float64, error) { return r.float(name, true) }

func (r Record) float(name string, whole bool) (float64, error) {
	text, err := r.plain(name, whole)
	if err != nil {
		return 0, r.Fault(name, err)
	}
	text, percent := strings.CutSuffix(text, "%")
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || !decimal.MatchString(text) || math.IsInf(number, 0) {
		return 0, r.Fault(name, errNotANumber)
	}
	if percent {
		number /= 100
	}
	return number + 0, nil
}

// Count reads a whole number from zero up. It refuses one such as 1.23E+11, whose last digits are gone.
func (r Record) Count(name string) (*big.Int, error) {
	text, err := r.plain(name, true)
	if err != nil {
		return nil, r.Fault(name, err)
	}
	number, ok := Decimal(text)
	if !ok || !number.IsInt() || number.Sign() < 0 {
		return nil, r.Fault(name, errors.New("this is not a count; restore the cell"))
	}
	mantissa, _, scientific := strings.Cut(strings.ToLower(text), "e")
	digits := strings.TrimLeft(strings.Replace(mantissa, ".", "", 1), "+")
	if scientific && len(digits) < len(number.Num().String()) {
		return nil, r.Fault(name, errors.New("the count was rounded, as spreadsheets do; "+
			"use the original file, or format the column as whole numbers"))
	}
	return number.Num(), nil
}
