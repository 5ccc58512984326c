package curvetable

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/tablein"
	"scc-sim/internal/staircase"
)

// role is what a column holds.
type role int

const (
	unknown  role = iota
	position      // a place on an axis
	errorRate
	naming // the name of the row's curve
	trait
	skipped // nothing that belongs to a curve, as the title or the user says
)

// unit is how a column's numbers are written.
type unit int

const (
	usual       unit = iota // dB on an axis, and a plain share as an error rate
	linear                  // a power ratio
	percent                 // hundredths
	logarithmic             // the logarithm to base 10
)

// meaning is what a column's title says.
type meaning struct {
	role    role
	unit    unit
	axis    Axis
	measure Measure
	// name is the rest of the title: "genie" in "ber_genie".
	name   string
	theory bool
	// rank orders a table's axes, and the lowest is used.
	rank int
}

// The ranks of axes. Others' "SNR" may be ours, Es/N0 or Eb/N0, so it loses to those; snr_db is our own column.
// Es/N0 needs no code rate, so it wins over Eb/N0.
const (
	rankChosen = iota - 1 // by the user
	rankCrossover
	rankOurSNR
	rankEsN0
	rankEbN0
	rankBareSNR
	rankPreBER
	rankUnnamed
)

// word makes a pattern that matches whole words, which an underscore also ends.
func word(pattern string) *regexp.Regexp {
	return regexp.MustCompile(`(?i)(^|[^\pL\d])(` + strings.ReplaceAll(pattern, " ", `[^\pL\d]*`) + `)($|[^\pL\d])`)
}

const berWords = `ber|p b|bit error (rate|ratio|probability)`

// axisTitles are tried in this order.
var axisTitles = []struct {
	pattern *regexp.Regexp
	axis    Axis
	rank    int
}{
	{word(`(pre( fec)?|input|raw|channel) (` + berWords + `)|ber (pre( fec)?|in|input|raw)`), PreBER, rankPreBER},
	{word(`e b (over )?n [0o]( db)?|snr (per )?bit`), EbN0, rankEbN0},
	{word(`e s (over )?n [0o]( db)?|snr (per )?sym(bol)?`), EsN0, rankEsN0},
	{word(`snr( db)?|signal to noise( ratio)?`), SNR, rankBareSNR},
	{word(`crossover( prob(ability)?)?( p)?`), PreBER, rankCrossover},
}

var (
	berTitle = word(`((post( fec)?|output|decoded) )?(` + berWords + `)( (post( fec)?|out|output))?`)
	ferTitle = word(`(post( fec)? )?(fer|bler|wer|cer|(?-i:PER)|^per$|p fe|` +
		`(frame|block|word|codeword|packet) error (rate|ratio|probability))`)
	// otherRate matches error rates that are neither, such as a symbol error rate.
	otherRate = word(`ser|(?-i:[A-Z]{1,2}ER)|error (rate|ratio|probability)`)
	// scaleFactor matches the rest of a title such as "BER x 1e-3", whose numbers may be multiplied or divided.
	scaleFactor = regexp.MustCompile(`(?i)^([x×*·]|times|cdot|in( units of)?)?\s*` +
		`(1e[-+]?\d+|10\s*(\^|\*\*)\s*\(?[-−+]?\d+\)?|10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+|ppm)$|^[x×*]\s*10+$`)
	// otherQuality matches an SNR that is not the channel's. An optical SNR depends on the symbol rate.
	otherQuality = word(`opt|optical|o snr|[\d.]* nm|[\d.]* ghz|dbm|penalty|gain|gap|margin`)

	decibels   = word(`(in )?db`)
	linearUnit = word(`lin|linear`)
	percentage = regexp.MustCompile(`(?i)[(\[]\s*(%|percent)\s*[)\]]|(^|[\s_])(in\s)?(%|percent)$`)
	logarithm  = word(`log 10|lg`)
	texMarkup  = regexp.MustCompile(`\\((math|text)[a-z]*|[dst]?frac|nicefrac|` +
		`(rm|bf|it|small|footnotesize|scriptsize|large)\b|[,;!])|[${}\\]`)
	emptyPairs = regexp.MustCompile(`[(\[][\s-]*[)\]]`)
	inBrackets = regexp.MustCompile(`^[(\[]([^)\]]+)[)\]]$`)

	namingTitles = strings.Fields(`label name legend curve series dataset scheme method algorithm variant system
		decoder`)
	traitTitles = strings.Fields("n k t window iterations tile layout pam qam rate code_rate")
	theoryNames = map[string]string{EvolutionColumn: "density evolution", FloorColumn: "stall floor"}
)

// cut removes what a pattern of word matches, and reports whether there was any.
func cut(text *string, pattern *regexp.Regexp) bool {
	at := pattern.FindStringSubmatchIndex(*text)
	if at != nil {
		*text = (*text)[:at[4]] + (*text)[at[5]:]
	}
	return at != nil
}

// cutUnit removes the unit from a title.
func cutUnit(title *string) unit {
	switch {
	case percentage.MatchString(*title):
		*title = percentage.ReplaceAllString(*title, "")
		return percent
	case cut(title, logarithm):
		return logarithmic
	case cut(title, linearUnit):
		return linear
	}
	return usual
}

const longestTitle = 100

// understand reads a title.
func understand(title string) meaning {
	plain := tablein.Normalise(title)
	switch {
	case title == "-", len(title) > longestTitle:
		return meaning{role: skipped}
	case theoryNames[plain] != "":
		return meaning{role: errorRate, measure: BER, name: theoryNames[plain], theory: true}
	case slices.Contains(namingTitles, plain):
		return meaning{role: naming}
	case slices.Contains(traitTitles, plain):
		return meaning{role: trait}
	case plain == "x":
		return meaning{role: position, axis: Unnamed, rank: rankUnnamed}
	case plain == "snr_db" && strings.EqualFold(title, plain):
		return meaning{role: position, axis: SNR, rank: rankOurSNR}
	}

	rest := strings.ReplaceAll(texMarkup.ReplaceAllString(width.Fold.String(title), ""), "\u2080", "0")
	m := meaning{unit: cutUnit(&rest)}
	inDecibels := cut(&rest, decibels)
	if short := tablein.Normalise(rest); short == "p" || short == "ep" { // EP is AFF3CT's error probability
		return meaning{role: position, unit: m.unit, axis: PreBER, rank: rankCrossover}
	}
	if otherQuality.MatchString(rest) && !berTitle.MatchString(rest) && !ferTitle.MatchString(rest) {
		return meaning{}
	}
	// In "BER in %" and "BER at SNR 7", the error rate is meant; in "pre-FEC BER", the axis.
	for _, title := range axisTitles {
		if (title.rank == rankPreBER || !berTitle.MatchString(rest)) && cut(&rest, title.pattern) {
			return meaning{role: position, unit: m.unit, axis: title.axis, rank: title.rank, name: tidy(rest)}
		}
	}
	switch {
	case inDecibels:
		return meaning{}
	case cut(&rest, berTitle):
		m = meaning{role: errorRate, unit: m.unit, measure: BER}
	case cut(&rest, ferTitle):
		m = meaning{role: errorRate, unit: m.unit, measure: FER}
	}
	m.name = tidy(rest)
	if m.role == errorRate && m.name != "" && isAboutARate(m.name) {
		m.role = skipped
	}
	return m
}

// The words of a column such as ber_low or ber_ci95_halfwidth.
// The first kind is enough by itself. The second may be part of a name, as in ber_min_sum.
var (
	uncertaintyWords = strings.Fields(`ci confidence sem stderr stdev stddev variance halfwidth margin moe uncertainty
		errorbar lcl ucl`)
	boundWords = strings.Fields(`lo low lower hi high upper min max lb ub bound bounds limit conf interval half width
		range spread std dev deviation sd se sigma var err error errors bar unc tol tolerance delta plus minus pos neg
		u pm rel relative abs target threshold`)
	confidenceLevel = regexp.MustCompile(`^(conf|p|q|lo|hi|low|high|lower|upper)?(05|025|68|90|95|975|99)$` +
		`|^[123](sigma|sd|se)$`)
)

// isAboutARate reports whether the rest of a title says that the column qualifies an error rate, and is no curve.
func isAboutARate(name string) bool {
	onlyBounds := true
	name = strings.Replace(tablein.Normalise(name), "standard_", "std_", 1) // whereas "standard" alone is a decoder
	for word := range strings.SplitSeq(name, "_") {
		if slices.Contains(uncertaintyWords, strings.Trim(word, "0123456789")) {
			return true
		}
		isBound := word == "" || slices.Contains(boundWords, word) || confidenceLevel.MatchString(word)
		onlyBounds = onlyBounds && isBound
	}
	return onlyBounds
}

// tidy trims what is left of a title to a name.
func tidy(rest string) string {
	name := strings.Trim(emptyPairs.ReplaceAllString(rest, ""), " _-.,:/")
	return inBrackets.ReplaceAllString(name, "$1")
}

var errUnsupported = errors.New("no supported system has this; correct it, or rename the column")

// setModulation takes the number of a constellation's points, and reports whether we have it.
func (t *Traits) setModulation(points int, isQAM bool) bool {
	t.QAM = t.QAM || isQAM
	for _, pam := range channel.Orders {
		if isQAM && points == pam*pam || !isQAM && points == pam {
			t.PAM = pam
			return true
		}
	}
	return false
}

// read sets a trait from a cell that is not empty.
func (t *Traits) read(r *row, c column) (err error) {
	name := tablein.Normalise(c.title)
	switch name {
	case "layout":
		t.Layout = staircase.Lookup(strings.ReplaceAll(tablein.Normalise(r.Text(c.key)), "_", ""))
		if t.Layout == nil {
			return r.Fault(c.key, fmt.Errorf("use one of %s, or rename the column", list(staircase.Names())))
		}
		return nil
	case "rate", "code_rate":
		if t.Rate, err = ParseRate(r.Text(c.key)); err != nil {
			return r.Fault(c.key, fmt.Errorf("%w, or rename the column", err))
		}
		return nil
	}
	const mostBits = 30 // which an int holds everywhere
	count, err := r.Count(c.key)
	fields := map[string]*int{
		"n": &t.N, "k": &t.K, "t": &t.T, "tile": &t.Tile, "window": &t.Window, "iterations": &t.Iterations,
	}
	switch {
	case err != nil:
		return err
	case count.BitLen() > mostBits:
		return r.Fault(c.key, errUnsupported)
	case fields[name] != nil:
		*fields[name] = int(count.Int64())
	case !t.setModulation(int(count.Int64()), name == "qam"):
		return r.Fault(c.key, errUnsupported)
	}
	return nil
}

// ParseRate reads a code rate, as a number or a fraction.
func ParseRate(text string) (float64, error) {
	above, below, isFraction := strings.Cut(text, "/")
	rate, ok := roughly(above)
	if isFraction {
		divisor, _ := strconv.ParseFloat(below, 64)
		rate /= divisor
	}
	const lowest = 1e-3
	if !ok || !(rate >= lowest && rate <= 1) {
		return 0, errors.New("give a code rate from 0.001 to 1, such as 0.75 or 3/4")
	}
	return rate, nil
}

func readTraits(r *row) (t Traits, err error) {
	t = r.head.traits
	for _, c := range r.head.columns {
		if c.role == trait && !isMissing(r.Text(c.key)) {
			if err := t.read(r, c); err != nil {
				return t, err
			}
		}
	}
	if t.N != 0 && t.K > t.N {
		return t, r.Fault("k", errors.New("k cannot be above n; correct it, or rename the column"))
	}
	t.Decoder = cmp.Or(decoderCalled(r.Text("decoder")), r.Text("decoder"))
	return t, nil
}
