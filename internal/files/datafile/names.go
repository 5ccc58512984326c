package datafile

import (
	"regexp"
	"slices"
	"strings"

	"scc-sim/internal/files/tablein"
)

// role is what the name of a column or an array says about its values.
type role int

const (
	noRole    role = iota
	otherRole      // an index, a count or a time
	infoRole       // an encoder's input
	sentRole
	sentSymbolsRole
	receivedRole // hard decisions, unless the values say otherwise
	receivedSymbolsRole
	llrRole
	marksRole
)

// The words of names.
var (
	otherWords    = []string{"index", "idx", "count", "number", "num", "per", "error", "errors", "scale", "time"}
	bitWords      = []string{"bit", "bits"}
	sentWords     = []string{"tx", "sent", "transmitted", "ref", "reference"}
	receivedWords = []string{"rx", "received", "recv"}
	// pairWords name a symbol's two bits, and the two polarisations.
	pairWords = []string{"msb", "lsb", "x", "y"}
	// The two components of a complex symbol have the same place in these.
	inPhaseWords    = []string{"i", "re", "real"}
	quadratureWords = []string{"q", "im", "imag"}
	symbolWords     = slices.Concat(inPhaseWords, quadratureWords,
		strings.Fields("iq sym syms symbol symbols sample samples signal sig waveform amplitude voltage"))
)

var (
	camelHump       = regexp.MustCompile(`([a-z])([A-Z])`)
	joinedDirection = regexp.MustCompile(`(^|_)([tr]x)([a-z])`)
)

// words are those of a name such as rx_llr, "LLR (dB)", txBits or rxsym.
type words []string

func wordsOf(name string) words {
	plain := tablein.Normalise(camelHump.ReplaceAllString(name, "${1}_$2"))
	return strings.Split(joinedDirection.ReplaceAllString(plain, "$1${2}_$3"), "_")
}

func withoutNumber(word string) string { return strings.TrimRight(word, "0123456789") }

// has reports whether any word is one of the stems, with or without a number after it.
func (w words) has(stems ...string) bool {
	return slices.ContainsFunc(w, func(word string) bool { return slices.Contains(stems, withoutNumber(word)) })
}

func (w words) role() role {
	aloneOrBits := len(w) == 1 || w.has(bitWords...)
	isReceived := w.has(receivedWords...) && !w.has(sentWords...) // rx_ref_bits are the sent ones
	switch {
	case w.has(otherWords...):
		return otherRole
	case w.has("llr", "llrs", "soft"):
		return llrRole
	case w.has("mark", "marks"):
		return marksRole
	case isReceived && aloneOrBits, w.has("hard", "decision", "decisions"):
		return receivedRole
	case w.has("info", "information") && aloneOrBits:
		return infoRole
	case w.has(bitWords...), w.has(sentWords...) && len(w) == 1:
		return sentRole
	case w.has(symbolWords...) && isReceived:
		return receivedSymbolsRole
	case w.has(symbolWords...) && w.has(sentWords...):
		return sentSymbolsRole
	case w.has("sent"):
		return sentRole
	}
	return noRole
}

// roleOf reads a struct's name with its field's, as in rx.bits.
// The field's counts alone if it names an end of the link itself, or if both together say nothing.
func roleOf(name string) role {
	field := wordsOf(name[strings.LastIndexByte(name, '.')+1:])
	if whole := wordsOf(name).role(); whole > otherRole && !field.has(sentWords...) && !field.has(receivedWords...) {
		return whole
	}
	return field.role()
}

// contentOf returns what a name says that its values are, or "". A column "rx" may hold hard decisions or soft ones.
func contentOf(name string) Content {
	return map[role]Content{infoRole: Bits, sentRole: Bits, llrRole: LLRs, marksRole: Marks}[roleOf(name)]
}

// namesSymbols reports whether a name speaks of symbols, and not of their bits or LLRs.
func namesSymbols(name string) bool {
	role := roleOf(name)
	saysSymbols := role == noRole && wordsOf(name).has(symbolWords...)
	return saysSymbols || role == sentSymbolsRole || role == receivedSymbolsRole
}

// partOf splits a name such as rx_q or llr1 into that of the whole and the place in it, which is -1 for other names.
func partOf(name string) (whole string, place int) {
	w := wordsOf(name)
	rest, last := strings.Join(w[:len(w)-1], "_"), w[len(w)-1]
	switch stem := withoutNumber(last); {
	case slices.Contains(inPhaseWords, last):
		return rest + "_iq", 0
	case slices.Contains(quadratureWords, last):
		return rest + "_iq", 1
	case slices.Contains(pairWords, last) && roleOf(rest) > otherRole:
		return rest, slices.Index(pairWords, last)
	case stem != last && len(last)-len(stem) <= 2 && roleOf(rest+"_"+stem) > otherRole:
		number, _ := columnNumber(last[len(stem):], maxColumns)
		return strings.Trim(rest+"_"+stem, "_"), number + 1
	}
	return name, -1
}
