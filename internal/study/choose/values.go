package choose

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tablein"
	"scc-sim/internal/sim"
)

// switchWords are the other ways to type the 0 and 1 of a switch.
var switchWords = map[string]string{"false": "0", "no": "0", "true": "1", "yes": "1"}

// spelling writes in one way the values of a column that mean the same.
type spelling struct {
	// off is what a blank cell means. The option that turns a stage on is blank where the stage is not in use.
	off      string
	isSwitch bool
	// isLabel says that the text is the user's own, in which 1.10 is not 1.1.
	isLabel bool
}

func spellingOf(column string) spelling {
	s := spelling{isLabel: column == results.LabelColumn}
	for _, option := range sim.Options() {
		s.isSwitch = s.isSwitch || option.Column() == column && option.Switch
	}
	for _, stage := range channel.Stages {
		if option := stage.Switch(); option.Column() == column {
			s.off = option.Text(channel.Defaults().Value(option), " ")
		}
	}
	return s
}

// of gives 9 and 9.0 one spelling, and the lists "1 2" and "1,2.0" too.
func (s spelling) of(text string) string {
	text = cmp.Or(norm.NFC.String(strings.TrimSpace(text)), s.off)
	if s.isSwitch {
		text = cmp.Or(switchWords[strings.ToLower(text)], text)
	}
	parts := strings.FieldsFunc(text, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
	if s.isLabel || strings.HasPrefix(text, ",") || strings.HasSuffix(text, ",") {
		return text
	}
	for i, part := range parts {
		number, isNumber := tablein.Decimal(part)
		if !isNumber {
			return text
		}
		parts[i] = number.RatString()
	}
	return strings.Join(parts, " ")
}

// values are the different ones in a column.
type values struct {
	spelling
	// spelt has each once, and written has it as the first file does.
	spelt, written []string
}

func valuesOf(column string, cells [][]string) values {
	v := values{spelling: spellingOf(column)}
	seen := map[string]bool{}
	for _, cell := range slices.Concat(cells...) {
		spelt := v.of(cell)
		if !seen[spelt] {
			seen[spelt] = true
			v.spelt = append(v.spelt, spelt)
			v.written = append(v.written, cmp.Or(cell, v.off))
		}
	}
	return v
}

// called returns the values that some text names. Letter case counts only where it tells values apart.
func (v values) called(text string) []string {
	typed := v.of(text)
	if slices.Contains(v.spelt, typed) {
		return []string{typed}
	}
	return slices.DeleteFunc(slices.Clone(v.spelt), func(value string) bool { return !strings.EqualFold(value, typed) })
}

// listed returns the values that a list names, in its order.
// Commas part it as in CSV, unless the whole of it is one value.
func (v values) listed(list string) ([]string, error) {
	named := v.called(list)
	if len(named) > 0 {
		return named, nil
	}
	reader := csv.NewReader(strings.NewReader(list))
	reader.TrimLeadingSpace = true
	records, err := reader.ReadAll()
	if err != nil || len(records) != 1 {
		records = [][]string{{list}}
	}
	for _, text := range records[0] {
		found := v.called(text)
		if len(found) == 0 {
			return nil, fmt.Errorf("no point has the value %s; choose from %v", tablein.Quote(text), v)
		}
		named = append(named, found...)
	}
	return named, nil
}

func (v values) String() string {
	const most = 20
	var quoted []string
	for _, text := range v.written[:min(len(v.written), most)] {
		quoted = append(quoted, tablein.Quote(text))
	}
	if len(v.written) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(v.written)-most)
	}
	return strings.Join(quoted, ", ")
}

// compareValues puts numbers by size, before text, which is in the order of the alphabet.
func compareValues(a, b string) int {
	x, aIsNumber := tablein.Decimal(a)
	y, bIsNumber := tablein.Decimal(b)
	switch {
	case aIsNumber && bIsNumber:
		return x.Cmp(y)
	case aIsNumber:
		return -1
	case bIsNumber:
		return 1
	}
	return strings.Compare(strings.ToLower(a), strings.ToLower(b))
}

// compareCells compares word by word, so that "L = 9" comes before "L = 10", and a list goes by its numbers.
func compareCells(a, b string) int {
	isGap := func(r rune) bool { return r == ',' || r == '=' || unicode.IsSpace(r) }
	return slices.CompareFunc(strings.FieldsFunc(a, isGap), strings.FieldsFunc(b, isGap), compareValues)
}
