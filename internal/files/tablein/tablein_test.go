package tablein

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"testing/iotest"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"scc-sim/internal/files/tableout"
)

func TestEncodingsAndLineEndsGiveTheSameText(t *testing.T) {
	const want = "a,δ\n1,2\n"
	for name, saved := range map[string]encoding.Encoding{
		"UTF-8": utf16.UTF8, "UTF-8 with its mark": utf16.UTF8BOM,
		"UTF-32":                  utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-16":                  utf16.UTF16(utf16.LittleEndian, utf16.UseBOM),
		"UTF-16 without its mark": utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM),
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			data, _ := saved.NewEncoder().String(strings.ReplaceAll(want, "\n", lineEnd) + "\x1a")
			if got, err := ReadText(iotest.OneByteReader(strings.NewReader(data)), "t", 1); got != want || err != nil {
				t.Errorf("%s with %q gives %q, error %v", name, lineEnd, got, err)
			}
		}
	}
}

func hasA(h *Header) bool { return h.Find("a") != "" }

func TestTablesGiveTheirCellsAndLines(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\n1,2":                          `t line 2 "1" "2"`,
		"Title\n\n B ; A \n;;\n# no\n2;1\n": `t line 6 "1" "2"`,
		"a  b\n 1 2\nb|a\n4|3":              `t line 2 "1" "2", t line 4 "3" "4"`,
		"a,b\n\"x,\n\"\"y\"\"\",5\n1\"":     `t line 2 "x,\n\"y\"" "5", t line 4 "1\"" ""`,
		"a,b\n1,5,2":                        "3 cells under 2 columns",
		"a,b,A\n1,2,3":                      "comes twice",
		"b,c\n1,2":                          ErrNoHeader.Error(),
	} {
		records, err := Parse(text, "t", hasA)
		var got []string
		for _, r := range records {
			got = append(got, fmt.Sprintf("%s %q %q", r.Place, r.Text("a"), r.Text("b")))
		}
		if err == nil && strings.Join(got, ", ") != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %s, error %v", text, got, err)
		}
	}
}

func TestNumbersAreReadOrRefused(t *testing.T) {
	const refused = "refused"
	for _, c := range []struct {
		delimiter          rune
		cell, float, count string
	}{
		{',', "1.5e3", "1500", refused}, {',', "1500.0", "1500", "1500"}, {',', "1,234,567", "1.234567e+06", "1234567"},
		{',', "1,234", refused, "1234"}, {';', "1,234", "1.234", "1234"}, {';', "1,000", "1", refused},
		{';', "1.234,5", "1234.5", refused},
		{';', "\u22126,5", "-6.5", refused}, {';', "1\u00A0234", "1234", "1234"}, {',', "2.5%", "0.025", refused},
		{',', "nan", refused, refused}, {',', "0x10", refused, refused}, {',', "1e999", refused, refused},
		{',', "", refused, refused},
	} {
		r := Record{Header: NewDelimitedHeader([]string{"a"}, c.delimiter), Cells: []string{c.cell}}
		outcome := func(number any, err error) string {
			if err != nil {
				return refused
			}
			return fmt.Sprint(number)
		}
		if float, count := outcome(r.Float("a")), outcome(r.Count("a")); float != c.float || count != c.count {
			t.Errorf("%q between %q is the number %s and the count %s", c.cell, c.delimiter, float, count)
		}
	}
}

func written(cell string) string {
	var text strings.Builder
	tableout.WriteCSV(&text, [][]string{{"a", "b"}, {"1", cell}})
	return text.String()
}

func TestNoFormulaIsWrittenAndNoNumberIsMarked(t *testing.T) {
	for cell, want := range map[string]string{
		"=1+1": "'=1+1", "+SUM(A1)": "'+SUM(A1)", "-2+3": "'-2+3", "@x": "'@x", "'=1": "''=1", "\t=1": "'\t=1",
		"-1.5e-3": "-1.5e-3", "-1 2 3": "-1 2 3", "-": "-", "'plain": "'plain", "a=b": "a=b",
	} {
		if got := written(cell); got != "a,b\n1,"+want+"\n" {
			t.Errorf("%q is written as %q", cell, got)
		}
	}
}

// FuzzCellsSurvive wants a cell to read back as it was before it was written, however often that is done.
func FuzzCellsSurvive(f *testing.F) {
	for _, cell := range []string{"=1+1", "'=1", "''@", "'-5", "-5", "' =x", `a "b", c`, "=a\nb", "\"a\nb"} {
		f.Add(cell)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		isOdd := func(r rune) bool { return unicode.IsControl(r) && r != '\n' }
		if cell != strings.TrimSpace(cell) || strings.ContainsFunc(cell, isOdd) || !utf8.ValidString(cell) ||
			strings.Count(cell, "\n") > 10 {
			return
		}
		records, err := Parse(written(cell), "t", func(h *Header) bool { return strings.Join(h.Titles, "") == "ab" })
		if err != nil || len(records) != 1 || records[0].Text("b") != cell {
			t.Errorf("%q reads back as %v, error %v", written(cell), records, err)
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add("Title\na;b\n1,5;\"2\n3\"\n")
	f.Add("\xFF\xFEa\x00,\x00b\x00\n\x001\x00")
	f.Fuzz(func(t *testing.T, data string) {
		text, readErr := ReadText(strings.NewReader(data), "t", 1)
		records, err := Parse(text, "t", hasA)
		if errors.Join(readErr, err) != nil {
			return
		}
		for _, r := range records {
			x, floatErr := r.Float("a")
			n, err := r.Count("a")
			if err == nil && n.Sign() < 0 || floatErr == nil && (math.IsNaN(x) || math.IsInf(x, 0)) {
				t.Errorf("%q is read as %g and %v", r.Text("a"), x, n)
			}
		}
	})
}

func TestTheRowShowsWhatAMarkMeans(t *testing.T) {
	for row, want := range map[string]string{
		"500.000;0,25": "500000 500000", "500,000;0.25": "500000 500000", "1.250;8,7E-06": "1250 1250",
		"1,250;0,25": "1.25 1250", "500.000;7": "500 refused",
	} {
		record := Record{Header: NewDelimitedHeader([]string{"a", "b"}, ';'), Cells: strings.Split(row, ";")}
		number, _ := record.Float("a")
		got := fmt.Sprint(number, " refused")
		if count, err := record.RoughCount("a"); err == nil {
			got = fmt.Sprint(number, count)
		}
		if got != want {
			t.Errorf("%s gives %s, want %s", row, got, want)
		}
	}
}
