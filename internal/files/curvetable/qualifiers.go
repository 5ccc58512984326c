package curvetable

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/files/tablein"
)

// This file finds the columns that say how well an error rate is known, and the error rates that each belongs to.

// quantity is what such a column holds, in the words of a note.
type quantity string

const (
	bitErrors     quantity = "the bit errors"
	bits          quantity = "the bits"
	frameErrors   quantity = "the frame errors"
	frames        quantity = "the frames"
	someErrors    quantity = "errors of bits or of frames"
	lowerBound    quantity = "a lower bound"
	upperBound    quantity = "an upper bound"
	minus         quantity = "an error bar's lower half"
	plus          quantity = "an error bar's upper half"
	plusMinus     quantity = "a plus-minus"
	standardError quantity = "a standard error"
	// unclear is such as a standard deviation, which may be that of single runs or of their mean.
	unclear quantity = "unclear"
)

func (q quantity) isCount() bool { return q == someErrors || slices.Contains(countQuantities, q) }

// qualifier is a column with counts, or with a part of an interval.
type qualifier struct {
	column
	quantity quantity
	// of and ofCurve are the measure and the curve that the title names, if it does.
	of      Measure
	ofCurve string
	// level is the interval's confidence, or 0 if nothing states it.
	level float64
	// relative says that the numbers are shares of the error rate.
	relative bool
}

// qualifiers are those of one column of error rates.
type qualifiers map[quantity]qualifier

func countTitle(pattern string) *regexp.Regexp {
	return regexp.MustCompile(`^((n|nb|no|num|number)(of)?|of|total)?(` + pattern + `)(count|total|sent|simulated)?$`)
}

func intervalTitle(pattern string) *regexp.Regexp {
	const filler = `(ci|conf|confidence|interval|bound|limit)*`
	return regexp.MustCompile(`^` + filler + `(` + pattern + `)` + filler + `$`)
}

const frameWords = `(frame|block|blk|word|codeword|packet)`

// quantityTitles match a title's words without gaps, once its measure, its curve and its level are taken out.
var quantityTitles = []struct {
	quantity quantity
	pattern  *regexp.Regexp
}{
	{bitErrors, countTitle(`be|(info)?biterr(or)?s?|(error|bad|wrong)bits?`)},
	{frameErrors, countTitle(`fe|` + frameWords + `(er|errs?|errors?)|(error|bad|wrong|failed)` + frameWords + `s`)},
	{bits, countTitle(`(info)?bits`)},
	{frames, countTitle(`fra|` + frameWords + `s`)},
	{someErrors, countTitle(`err(or)?s|errorcount|(n|num)err`)},
	{lowerBound, intervalTitle(`lo|low|lower|lb|lcl`)},
	{upperBound, intervalTitle(`hi|high|upper|ub|ucl`)},
	{minus, intervalTitle(`(y?err(or)?)?minus`)},
	{plus, intervalTitle(`(y?err(or)?)?plus`)},
	{standardError, intervalTitle(`se|sem|(std|standard)err(or)?(ofthemean)?`)},
	{plusMinus, intervalTitle(`ci|confidenceinterval|pm|plusminus|halfwidth|moe|marginoferror|uncertainty|` +
		`y?err(or)?(bars?)?`)},
	{unclear, intervalTitle(`sd|(st|std|standard)dev(iation)?|std|sigma|variance|min|max|margin|width|` +
		`y?err(or)?(lo|low|lower|hi|high|upper)`)},
}

var (
	plusMinusSign = strings.NewReplacer("±", " pm ", "+/-", " pm ", "+-", " pm ", `\pm`, " pm ")
	sigmaLevel    = regexp.MustCompile(`(?i)([123])[ _-]?(sigma|σ|se\b)`)
	percentLevel  = regexp.MustCompile(`([5-9]\d(\.\d+)?)(\s*%|(?i:_?pct|_?percent))?`)
	relativeWord  = word(`rel|relative`)
)

// levelOf is the confidence of an interval of z standard errors on each side, and quantileOf its inverse.
func levelOf(z float64) float64        { return 2*distuv.UnitNormal.CDF(z) - 1 }
func quantileOf(level float64) float64 { return distuv.UnitNormal.Quantile((1 + level) / 2) }

// cutLevel removes a level such as "95 %" or "2 sigma" from a title. It returns 0 if there is none.
func cutLevel(title *string) float64 {
	const mostSure = 0.999999
	if found := sigmaLevel.FindStringSubmatch(*title); found != nil {
		*title = strings.Replace(*title, found[0], " ci ", 1)
		z, _ := strconv.ParseFloat(found[1], 64)
		return levelOf(z)
	}
	found := percentLevel.FindStringSubmatch(*title)
	if found == nil {
		return 0
	}
	*title = strings.Replace(*title, found[0], " ", 1)
	percent, _ := strconv.ParseFloat(found[1], 64)
	return min(percent/100, mostSure)
}

// cutCurve removes the longest of some curves' names that stands in a title, and returns it.
func cutCurve(title *string, curves []string) (longest string) {
	whole := *title
	for _, name := range curves {
		rest := whole
		mayBeIt := len(name) > len(longest) && strings.Contains(strings.ToLower(whole), strings.ToLower(name))
		if mayBeIt && utf8.ValidString(name) && cut(&rest, word(regexp.QuoteMeta(name))) {
			longest, *title = name, rest
		}
	}
	return longest
}

// qualifierOf reads a title. It may have the name of one of the curves in it.
func qualifierOf(c column, curves []string) (q qualifier, found bool) {
	q.column = c
	rest := texMarkup.ReplaceAllString(plusMinusSign.Replace(c.title), "")
	q.ofCurve = cutCurve(&rest, curves)
	q.level = cutLevel(&rest)
	q.unit = cutUnit(&rest)
	q.relative = cut(&rest, relativeWord)
	if cut(&rest, berTitle) {
		q.of = BER
	} else if cut(&rest, ferTitle) {
		q.of = FER
	}
	rest = strings.ReplaceAll(tablein.Normalise(rest), "_", "")
	for _, title := range quantityTitles {
		if title.pattern.MatchString(rest) {
			q.quantity = title.quantity
			return q, q.level == 0 || !q.quantity.isCount()
		}
	}
	return q, false
}

// findQualifiers gives the columns of error rates their qualifiers. It changes the role of no column.
func (h *head) findQualifiers(options Options) {
	var names []string
	for _, rates := range where(h.columns, column.isRate) {
		names = append(names, rates.name)
	}
	h.qualifiers = map[string]qualifiers{}
	for i, c := range h.columns {
		if c.role != unknown && c.role != skipped && c.total == "" || len(c.title) > longestTitle {
			continue
		}
		q, found := qualifierOf(c, names)
		if !found {
			continue
		}
		if q.quantity == standardError {
			q.level = levelOf(1)
		} else if !q.quantity.isCount() && q.level == 0 && options.Confidence > 0 {
			q.level = options.Confidence
			h.tookConfidence = true
		}
		owners := h.ownersOf(q, i)
		if len(owners) == 0 {
			h.doubt(q, "it is not clear which error rate it belongs to",
				"in --table-columns, it belongs to the one before it")
		}
		for _, owner := range owners {
			h.attach(q, owner)
		}
	}
}

// attach keeps the first column of each quantity, or the first that states its level.
func (h *head) attach(q qualifier, rates column) {
	if h.qualifiers[rates.key] == nil {
		h.qualifiers[rates.key] = qualifiers{}
	}
	earlier, has := h.qualifiers[rates.key][q.quantity]
	if !has || earlier.level == 0 && q.level > 0 {
		h.qualifiers[rates.key][q.quantity] = q
	}
}

// doubt says why a column is not used.
func (h *head) doubt(q qualifier, reason, remedy string) {
	h.doubts.add(fmt.Sprintf("%s is not used, as %s (%s)", tablein.Quote(q.title), reason, remedy))
}

// ownersOf returns the error rates that the qualifier in column i belongs to. Counts serve a curve's BER and its FER.
// If its title leaves several, it belongs to the one before it, provided that the table is laid out in that way.
func (h *head) ownersOf(q qualifier, i int) []column {
	mayOwn := func(c column) bool {
		isNamed := cmp.Or(q.of, c.measure) == c.measure && cmp.Or(q.ofCurve, c.name) == c.name
		return c.isRate() && !c.theory && c.group == q.group && isNamed
	}
	owners := where(h.columns, mayOwn)
	ofOneCurve := every(owners, func(c column) bool { return c.name == owners[0].name })
	if len(owners) < 2 || q.quantity.isCount() && ofOneCurve {
		return owners
	}
	before := where(h.columns[:i], mayOwn)
	if len(before) == 0 {
		return nil
	}
	last := before[len(before)-1:]
	place := slices.Index(h.columns, last[0])
	standsAlone := place == 0 || !mayOwn(h.columns[place-1])
	if h.origin == fromOption || standsAlone && !q.quantity.isCount() {
		return last
	}
	return nil
}

// ratesFromCounts makes error rates of the counts in a table that has no other: errors over their total.
func (h *head) ratesFromCounts() {
	places := map[quantity]int{}
	for i, c := range h.columns {
		q, found := qualifierOf(c, nil)
		if _, again := places[q.quantity]; again && q.quantity.isCount() {
			return
		}
		if found && c.role == unknown {
			places[q.quantity] = i
		}
	}
	_, hasBits := places[bits]
	_, hasFrames := places[frames]
	for _, m := range []Measure{BER, FER} {
		errors, hasErrors := places[m.errors()]
		if !hasErrors && hasBits != hasFrames {
			errors, hasErrors = places[someErrors]
		}
		total, hasTotal := places[m.total()]
		if hasErrors && hasTotal {
			h.columns[errors].meaning = meaning{role: errorRate, measure: m}
			h.columns[errors].total = h.columns[total].key
		}
	}
}

// errors and total are the counts whose ratio is the measure.
func (m Measure) errors() quantity { return map[Measure]quantity{BER: bitErrors, FER: frameErrors}[m] }
func (m Measure) total() quantity  { return map[Measure]quantity{BER: bits, FER: frames}[m] }
