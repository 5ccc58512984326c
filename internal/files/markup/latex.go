package markup

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// texCharacters has LaTeX for the characters that it would obey, misprint or not know. None of it needs a package.
var texCharacters = func() map[rune]string {
	known := map[rune]string{
		'#': `\#`, '%': `\%`, '&': `\&`, '_': `\_`, '^': `\^{}`, '~': `\~{}`, '"': `\texttt{\char34}`,
		'`': "{`}", '\'': "{'}", '\u2018': "{`}", '\u2019': "{'}", '\u201C': "{``}", '\u201D': "{''}",
		'\u00A0': "~", '\u2013': "{--}", '\u2014': "{---}", '…': `\dots{}`, 'ß': `\ss{}`, 'ı': `\i{}`,
		'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'ł': `\l{}`, 'Ł': `\L{}`,
	}
	const formulas = `\ \backslash { \{ } \} $ \$ < < > > | | ≤ \leq ≥ \geq ≠ \neq ≈ \approx ∼ \sim ± \pm × \times
		· \cdot ÷ \div − - ∞ \infty √ \surd → \rightarrow ← \leftarrow ° ^\circ ′ ' ℓ \ell µ \mu † \dagger ∈ \in
		∑ \Sigma ∆ \Delta ⁻ ^- ⁺ ^+
		α \alpha β \beta γ \gamma δ \delta ε \varepsilon ϵ \epsilon ζ \zeta η \eta θ \theta ι \iota κ \kappa
		λ \lambda μ \mu ν \nu ξ \xi ο o π \pi ρ \rho σ \sigma ς \varsigma τ \tau υ \upsilon φ \varphi ϕ \phi
		χ \chi ψ \psi ω \omega
		Γ \Gamma Δ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Υ \Upsilon Φ \Phi Ψ \Psi Ω \Omega`
	for words := strings.Fields(formulas); len(words) > 0; words = words[2:] {
		known[[]rune(words[0])[0]] = "${" + words[1] + "}$"
	}
	for digit, raised := range []rune("⁰¹²³⁴⁵⁶⁷⁸⁹") {
		known[raised] = fmt.Sprintf("$^%d$", digit)
		known['₀'+rune(digit)] = fmt.Sprintf("$_%d$", digit)
	}
	return known
}()

// texAccents has the commands for combining accents.
var texAccents = map[rune]string{
	'\u0300': "`", '\u0301': "'", '\u0302': "^", '\u0303': "~", '\u0304': "=", '\u0306': "u",
	'\u0307': ".", '\u0308': `"`, '\u030A': "r", '\u030B': "H", '\u030C': "v", '\u0327': "c",
}

// LaTeX returns source that prints some text as it is, and does nothing else.
func LaTeX(text string) string {
	var tex strings.Builder
	characters := []rune(Printable(text))
	for i, r := range characters {
		parts := []rune(norm.NFD.String(string(r)))
		isASCIILetter := parts[0] <= unicode.MaxASCII && unicode.IsLetter(parts[0])
		switch {
		case r == '-' && i+1 < len(characters) && characters[i+1] == r: // a run of them would become a dash
			tex.WriteString(`-\kern0pt{}`)
		case texCharacters[r] != "":
			tex.WriteString(texCharacters[r])
		case r <= unicode.MaxASCII:
			tex.WriteRune(r)
		case isASCIILetter && len(parts) == 2 && texAccents[parts[1]] != "":
			fmt.Fprintf(&tex, `\%s{%c}`, texAccents[parts[1]], parts[0])
		default: // XeTeX and LuaTeX take any character. pdfTeX would stop at it, and gets its number instead.
			fmt.Fprintf(&tex, `\ifdefined\Umathcode %c\else[U+%04X]\fi{}`, r, r)
		}
	}
	return tex.String()
}
