package datafile

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var typography = strings.NewReplacer("\u2212", "-", ",", ".", "\u00A0", "")

// parseNumber reads a number with a decimal point or comma, or True or False.
func parseNumber(token []byte) (float64, error) {
	switch {
	case len(token) == 4 && bytes.EqualFold(token, []byte("true")):
		return 1, nil
	case len(token) == 5 && bytes.EqualFold(token, []byte("false")):
		return 0, nil
	}
	// The usual forms are read without making garbage.
	var room [32]byte
	plain := append(room[:0], token...)
	if comma := bytes.IndexByte(plain, ','); comma >= 0 {
		plain[comma] = '.'
	}
	value, err := strconv.ParseFloat(string(plain), 64)
	if err != nil {
		value, err = strconv.ParseFloat(typography.Replace(string(token)), 64)
	}
	if errors.Is(err, strconv.ErrRange) {
		err = nil // infinite, which is a sure bit
	}
	return value, err
}

var complexSpelling = strings.NewReplacer("j", "i", "J", "i", "I", "i", " ", "", "*", "", "\u2212", "-", ",", ".")

// parseValue reads a real number, or a complex one as NumPy or MATLAB writes it, such as (1.5-2j) or 1.5 - 2i.
func parseValue(token []byte) (value complex128, isComplex bool, err error) {
	number, err := parseNumber(token)
	if err == nil || !bytes.ContainsAny(token, "ijIJ") { // a spreadsheet's (1.5) is negative, and not complex
		return complex(number, 0), false, err
	}
	value, err = strconv.ParseComplex(complexSpelling.Replace(string(token)), 128)
	return value, true, err
}

// isRunOfBits matches 1 and 0110.
func isRunOfBits(token []byte) bool {
	return !slices.ContainsFunc(token, func(c byte) bool { return c != '0' && c != '1' })
}

// commaNumber matches a number such as -1,25.
var commaNumber = regexp.MustCompile(`^"?[-+\x{2212}]?\d+(,\d+)?([eE][-+]?\d+)?"?$`)

// hasDecimalCommas tells -1,25 from the values -1 and 25. Whole numbers soon have a third, or a sign after a comma.
func (h heading) hasDecimalCommas(body string, content Content) bool {
	onlyBits := strings.Trim(body, "01,\n \"[]") == ""
	switch {
	case h.delimiter == ',' && strings.Contains(body, ","):
		return false
	case strings.ContainsAny(body, ";\t"):
		return true
	case strings.Contains(body, "."), onlyBits, content == Bits, content == Information, content == Marks:
		return false
	case content == pairs:
		return strings.Contains(strings.TrimSpace(body), " ") && !strings.Contains(body, ", ")
	}
	words := strings.Fields(body)
	return countOf(words, commaNumber.MatchString) == len(words)
}
