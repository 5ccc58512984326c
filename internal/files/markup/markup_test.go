package markup

import "testing"

func TestTextStaysText(t *testing.T) {
	for _, test := range []struct{ text, latex, markdown string }{
		{"isabm, BCH(256,239,2), K = 3", "isabm, BCH(256,239,2), K = 3", "isabm, BCH(256,239,2), K = 3"},
		{"snr_db _a_ b__c", `snr\_db \_a\_ b\_\_c`, `snr_db \_a\_ b\_\_c`},
		{`a|b\|`, `a${|}$b${\backslash}$${|}$`, `a\|b\\\|`},
		{"*a* `b` ~c~", "*a* {`}b{`} \\~{}c\\~{}", "\\*a\\* \\`b\\` \\~c\\~"},
		{"<b>&amp;", `${<}$b${>}$\&amp;`, `\<b\>\&amp;`},
		{"$x^{2}$ 5% #1", `${\$}$x\^{}${\{}$2${\}}$${\$}$ 5\% \#1`, `\$x\^{2}\$ 5% \#1`},
		{"[a](b) :x: www.c", "[a](b) :x: www.c", `\[a\](b) \:x: www\.c`},
		{"a\nb\r\tc\u2028d", "a b  c d", "a b  c d"},
		{"é δ 中", `\'{e} ${\delta}$ \ifdefined\Umathcode 中\else[U+4E2D]\fi{}`, "é δ 中"},
	} {
		if got := LaTeX(test.text); got != test.latex {
			t.Errorf("%q in LaTeX is %s, want %s", test.text, got, test.latex)
		}
		if got := Markdown(test.text); got != test.markdown {
			t.Errorf("%q in Markdown is %s, want %s", test.text, got, test.markdown)
		}
	}
}
