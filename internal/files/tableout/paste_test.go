package tableout

import (
	"strings"
	"testing"
)

func TestTablesToPaste(t *testing.T) {
	var table Table
	table.Add(Text("1e-05").Named("label"), Digits(1.7e-5, 2).Named("ber"), Decimals(-0.007, 3).Named("gain_db"))
	table.Add(Text(" [a|b]").Named("label"), Below(Digits(2e-9, 1)).Named("ber"), Cell{}.Named("gain_db"))
	table.Add(Text("*\n").Named("label"), Int(0).Named("ber"), Text("small").Named("gain_db"))
	for format, want := range map[Format]string{
		LaTeX: `
\begin{tabular}{lrr}
\hline
label       &                ber & gain\_db \\
\hline
1e-05       & $1.7\times10^{-5}$ & $-0.007$ \\
{}[a${|}$b] &  $<2\times10^{-9}$ &          \\
{}*         &                  0 &    small \\
\hline
\end{tabular}
`, Markdown: `
| label     |      ber | gain_db |
|:----------|---------:|--------:|
| 1e-05     | 1.7×10⁻⁵ |  −0.007 |
|  \[a\|b\] |  <2×10⁻⁹ |         |
| \*        |        0 |   small |
`} {
		var got, empty strings.Builder
		if err := table.Write(&got, format); err != nil || "\n"+got.String() != want {
			t.Errorf("as %s:\n%s%v\nwant%s", format, &got, err, want)
		}
		if err := (Table{}).Write(&empty, format); err != nil || empty.Len() > 0 {
			t.Errorf("a table without columns as %s: %q, %v", format, &empty, err)
		}
	}
}

func TestNumbersKeepTheirDigits(t *testing.T) {
	for text, want := range map[string]string{
		"1.00e+00":           "1.00",
		"0.00e+00":           "0.00",
		"1.2e+08":            `$1.2\times10^{8}$`,
		"2.601563":           "2.601563",
		"123456789012345678": "123456789012345678",
	} {
		number, ok := Cell{Text: text, IsNumber: true}.numeral()
		if got := number.inLaTeX(); !ok || got != want {
			t.Errorf("%s is set as %s, want %s", text, got, want)
		}
	}
}
