package curvetable

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"scc-sim/internal/files/tablein"
	"scc-sim/internal/sim"
)

// list is distinct items for a message.
type list []string

func (l *list) add(item string) {
	if !slices.Contains(*l, item) {
		*l = append(*l, item)
	}
}

func (l *list) remove(item string) {
	*l = slices.DeleteFunc(*l, func(other string) bool { return other == item })
}

func (l list) join(separator string) string { return strings.Join(l, separator) }

func (l list) String() string {
	const most = 12
	if len(l) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(l[:most], ", "), len(l)-most)
	}
	return strings.Join(l, ", ")
}

// account records how a table was understood.
type account struct {
	used, naming, leftOut, remarks list
	// withoutValue counts error rates that are zero, nan or only a bound.
	withoutValue int
	// These say that the options of those names fit the table.
	tookAxis, tookColumns, tookConfidence, tookBurst bool
}

var originRemarks = map[origin]string{
	fromFigure:  "it is a pgfplots figure, whose axis labels are taken as titles",
	fromNothing: "it has no header",
	fromComment: "its header is in a comment",
}

func (a *account) addHead(h *head, rows []*row) {
	a.tookAxis = a.tookAxis || h.tookAxis
	a.tookColumns = a.tookColumns || h.origin == fromOption
	if remark := originRemarks[h.origin]; remark != "" {
		a.remarks.add(remark)
	}
	a.tookConfidence = a.tookConfidence || h.tookConfidence
	for _, doubt := range h.doubts {
		a.remarks.add(doubt)
	}
	inUse := map[string]qualifier{}
	for _, set := range h.qualifiers {
		for _, q := range set {
			inUse[q.key] = q
			a.tookBurst = a.tookBurst || q.quantity.isCount()
		}
	}
	for i, c := range h.columns {
		title := tablein.Quote(c.title)
		if h.origin == fromNothing || c.title == "" || c.title == "-" {
			title = fmt.Sprint("column ", i+1)
		}
		isFilled := func(r *row) bool { return r.Text(c.key) != "" }
		best := h.axesOf(c.group)[0]
		switch {
		case !slices.ContainsFunc(rows, isFilled):
		case c.isAxis() && c.axis == Unnamed:
			a.used.add(title + " is taken as the SNR in dB, or on a BSC the crossover (--table-axis says otherwise)")
		case c.isAxis() && c.guessed:
			a.used.add(title + " is taken as the crossover, since the error rate rises with it")
		case c.isAxis() && c.rank == rankBareSNR && best.key != c.key:
			a.remarks.add(title + " is left out, since an SNR has several meanings and " +
				best.axis.Title() + " has one (--table-axis snr takes it)")
		case c.isAxis():
			a.used.add(title + " is " + c.axis.Title())
		case c.total != "":
			a.used.add(title + " over " + tablein.Quote(c.total) + " is a " + c.measure.Title())
		case h.has(func(rates column) bool { return rates.total == c.key }):
		case inUse[c.key].quantity != "":
			a.used.add(inUse[c.key].describe())
		case c.isRate() && c.guessed:
			a.used.add(title + " is taken as a BER")
		case c.isRate():
			a.used.add(title + " is a " + c.measure.Title())
		case c.role == naming || c.role == trait:
			a.naming.add(title)
		case c.role == unknown && looksLikeRates(c, rows):
			a.remarks.add(couldBeACurve(title))
		default:
			a.leftOut.add(title)
		}
	}
}

func couldBeACurve(title string) string {
	return title + " is left out, though it could be a curve (--table-columns can call it ber_NAME)"
}

// Unfit returns an error if an option fits none of the tables, of which there is at least one.
func (options Options) Unfit(tables []Table) error {
	axisFits := slices.ContainsFunc(tables, func(t Table) bool { return t.understood.tookAxis })
	columnsFit := slices.ContainsFunc(tables, func(t Table) bool { return t.understood.tookColumns })
	confidenceFits := slices.ContainsFunc(tables, func(t Table) bool { return t.understood.tookConfidence })
	burstFits := slices.ContainsFunc(tables, func(t Table) bool { return t.understood.tookBurst })
	switch {
	case options.Axis != Unnamed && !axisFits:
		return fmt.Errorf("--table-axis: no column of %s is or can be %s, since %s; drop the option, or %s",
			tables[0].Name, options.Axis.Title(), tables[0].understood.used, nameTheColumns)
	case options.Columns != nil && !columnsFit:
		return fmt.Errorf("--table-columns has %d titles, but no table has that many columns; "+
			"give one for each, with - for one to leave out", len(options.Columns))
	case options.Confidence > 0 && !confidenceFits:
		return fmt.Errorf("--table-confidence: no table has an interval without a level; drop it. %s",
			tables[0].Describe())
	case options.Burst != sim.Burst{} && !burstFits:
		return fmt.Errorf("--table-burst-frames and --table-burst-bits: no table has counts to use; drop them. %s",
			tables[0].Describe())
	}
	return nil
}

// Describe says in one line how the table was understood.
func (t Table) Describe() string {
	var measures []string
	for _, measure := range []Measure{BER, FER} {
		curves := t.Of(measure)
		points := 0
		for _, curve := range curves {
			points += curve.Len()
		}
		text := english.Plural(len(curves), measure.Title()+" curve", "") + " of " + english.Plural(points, "point", "")
		if slices.ContainsFunc(curves, func(c Curve) bool { return c.Name != "" }) {
			text += " (" + Names(curves) + ")"
		}
		if len(curves) > 0 {
			measures = append(measures, text)
		}
	}
	a := t.understood
	parts := append([]string{strings.Join(measures, " and "), a.used.String()}, a.remarks...)
	if len(a.naming) > 0 {
		parts = append(parts, "a row's curve is told by "+a.naming.String())
	}
	if len(a.leftOut) > 0 {
		parts = append(parts, "columns left out: "+a.leftOut.String())
	}
	if a.withoutValue > 0 {
		parts = append(parts, fmt.Sprint("error rates left out as zero or not a number: ", a.withoutValue))
	}
	return t.Name + " has " + strings.Join(parts, "; ")
}

// Conversion says what Along assumes to put the curve on an axis. It is empty if there is nothing to assume.
func (c Curve) Conversion(axis Axis, like sim.Point) string {
	from := c.Axis.For(like)
	link := c.link(like)
	if from == axis || c.gives(axis) {
		return c.rateMismatch(axis, link)
	}
	text := fmt.Sprintf("%s: its %s is converted to %s for %s", c.File, from.Title(), axis.Title(), link.modulation())
	if from == EbN0 || axis == EbN0 {
		text += fmt.Sprintf(" at the code rate %.4g", link.rate)
		if c.Rate == 0 {
			text += " (--table-rate gives another)"
		}
	}
	return text
}

// rateMismatch remarks on an SNR that is used although the Eb/N0 beside it does not fit the code's rate.
func (c Curve) rateMismatch(axis Axis, link link) string {
	const rounding = 0.02 // dB
	first := c.readings[0].places
	usesSNRBesideEbN0 := axis == SNR && c.gives(SNR) && c.gives(EbN0)
	if usesSNRBesideEbN0 && math.Abs(first[SNR]-link.snr(EbN0, first[EbN0])) > rounding {
		return fmt.Sprintf("%s: its SNR is used, but does not fit its Eb/N0 for %s at the code rate %.4g; "+
			"--table-axis ebn0 uses that instead", c.File, link.modulation(), link.rate)
	}
	return ""
}
