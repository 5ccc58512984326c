package curvetable

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"scc-sim/internal/files/tablein"
)

// origin is where a table's titles come from.
type origin int

const (
	fromHeader origin = iota
	fromComment
	fromOption
	fromNothing
	fromFigure
)

// column is a column with its meaning.
type column struct {
	meaning
	title string
	// key is its name in the records, where no two columns share one.
	key string
	// group counts the curves that stand side by side, each with an axis of its own.
	group int
	// guessed says that the title does not say what the numbers are.
	guessed bool
	// total, unless empty, is the key of the column by which this one's errors are divided to give an error rate.
	total string
}

func (c column) isAxis() bool { return c.role == position }
func (c column) isRate() bool { return c.role == errorRate }

// head is a header that has been understood.
type head struct {
	*tablein.Header
	columns   []column
	delimiter rune
	origin    origin
	// line is the header as written, and place its file and line.
	line, place string
	// groupNames are from the line above a header with several groups, or from a figure's legend.
	groupNames map[int]string
	// traits are those that a figure gives all its rows.
	traits Traits
	// tookAxis and tookConfidence say that the user's choice of those fits a column.
	tookAxis, tookConfidence bool
	// qualifiers are by the key of their error rates, and doubts say why others are not used.
	qualifiers map[string]qualifiers
	doubts     list
}

func newHead(titles cutLine, origin origin, place string, options Options) (*head, error) {
	if len(options.Columns) == len(tablein.WithoutBlankEnd(titles.cells)) {
		titles.cells = options.Columns
		origin = fromOption
	}
	h := &head{delimiter: titles.delimiter, origin: origin, place: place, groupNames: map[int]string{}}
	h.Header = tablein.NewDelimitedHeader(titles.cells, titles.delimiter)
	for i, title := range h.Titles {
		if h.Names[i] == "" || slices.Contains(h.Names[:i], h.Names[i]) || origin == fromNothing {
			h.Names[i] = fmt.Sprintf("column %d", i+1)
		}
		h.columns = append(h.columns, column{meaning: understand(title), title: title, key: h.Names[i]})
	}
	h.settleSubscripts()
	if err := h.settleAxes(options.Axis); err != nil {
		return nil, err
	}
	return h, h.formGroups()
}

func (h *head) has(holds func(column) bool) bool { return slices.ContainsFunc(h.columns, holds) }

// settleSubscripts reads SNR_b as Eb/N0 and SNR_s as Es/N0, unless the letter names a curve, as in snr_b,ber_b.
func (h *head) settleSubscripts() {
	for i, c := range h.columns {
		isSubscript := c.rank == rankBareSNR && (c.name == "b" || c.name == "s")
		if isSubscript && !h.has(func(other column) bool { return other.isRate() && other.name == c.name }) {
			h.columns[i].meaning = understand("E" + c.name + "/N0")
			h.columns[i].unit = c.unit
		}
	}
}

// settleAxes keeps the columns that are the table's axes, and applies the user's choice.
func (h *head) settleAxes(chosen Axis) error {
	hasPlain := h.has(func(c column) bool { return c.isAxis() && c.name == "" && c.axis != Unnamed })
	hasChosen := h.has(func(c column) bool { return c.isAxis() && c.axis == chosen })
	chosenIsPlain := h.has(func(c column) bool { return c.isAxis() && c.axis == chosen && c.name == "" })
	isPrediction := h.has(func(c column) bool { return c.theory })
	if !h.has(column.isAxis) {
		first := slices.IndexFunc(h.columns, func(c column) bool { return c.role == unknown && c.title != "" })
		if chosen == Unnamed || first < 0 {
			return fmt.Errorf("%s: no column is an SNR, Eb/N0, Es/N0 or crossover; "+
				"say what the first is with --table-axis, or %s", h.place, nameTheColumns)
		}
		h.columns[first].meaning = meaning{role: position, rank: rankUnnamed}
	}
	for i := range h.columns {
		c := &h.columns[i]
		mayBeAnyAxis := c.axis == Unnamed || c.rank == rankBareSNR || c.rank == rankOurSNR && !isPrediction
		switch {
		case !c.isAxis():
		case chosen != Unnamed && c.axis == chosen && (c.name == "" || !chosenIsPlain):
			c.rank += rankChosen - rankUnnamed // ahead of all others, and in the same order among themselves
			h.tookAxis = true
			if hasPlain { // so the rest of its title names no curve
				c.name = ""
			}
		case hasPlain && (c.name != "" || c.axis == Unnamed): // such as snr_low beside snr_db
			c.role = unknown
		case chosen != Unnamed && !hasChosen && mayBeAnyAxis:
			c.axis, c.rank = chosen, rankChosen
			h.tookAxis = true
		}
	}
	return nil
}

// formGroups starts a new group wherever an axis comes again.
func (h *head) formGroups() error {
	group := 0
	var members []column // of that group, so far
	for i, c := range h.columns {
		sameAxis := func(m column) bool { return m.isAxis() && m.axis == c.axis && m.rank == c.rank }
		sameRate := func(m column) bool { return m.isRate() && m.measure == c.measure && m.name == c.name }
		switch {
		case c.isAxis() && slices.ContainsFunc(members, sameAxis):
			group++
			members = nil
		case c.isRate() && scaleFactor.MatchString(c.name):
			return fmt.Errorf("%s: %s has a factor that may go either way; "+
				"write the error rates in full, and title them %s", h.place, tablein.Quote(c.title), c.measure.Title())
		case c.isRate() && slices.ContainsFunc(members, sameRate):
			return fmt.Errorf("%s: two columns hold the same %s; give them names such as ber_a and ber_b, or %s",
				h.place, c.measure.Title(), nameTheColumns)
		}
		h.columns[i].group = group
		members = append(members, c)
	}
	startsWithRate := slices.ContainsFunc(h.columns[:slices.IndexFunc(h.columns, column.isAxis)], column.isRate)
	if group > 0 && (startsWithRate || h.has(h.isAxisWithoutValues)) {
		return fmt.Errorf("%s: an axis comes twice, and it is not clear which error rates belong to each; %s",
			h.place, nameTheColumns)
	}
	return nil
}

func (h *head) isAxisWithoutValues(axis column) bool {
	isValue := func(c column) bool { return c.group == axis.group && (c.isRate() || c.role == unknown) }
	return axis.isAxis() && !h.has(isValue)
}

func (h *head) groups() int { return h.columns[len(h.columns)-1].group + 1 }

// nameGroups takes the names that WebPlotDigitizer writes above each pair of columns.
func (h *head) nameGroups(above []string) {
	for i, c := range h.columns[:min(len(above), len(h.columns))] {
		isNamedAbove := c.isAxis() && (h.groups() > 1 || c.axis == Unnamed)
		if isNamedAbove && len(above) > 1 && h.groupNames[c.group] == "" {
			h.groupNames[c.group] = above[i]
		}
	}
}

// axesOf lists the axes of a group, the one to use first.
func (h *head) axesOf(group int) []column {
	axes := where(h.columns, func(c column) bool { return c.isAxis() && c.group == group })
	slices.SortStableFunc(axes, func(a, b column) int { return cmp.Compare(a.rank, b.rank) })
	return axes
}

// isTitle reports whether a line without digits is a heading between rows, and no row.
func (h *head) isTitle(text string) bool {
	cells := splitRow(text, h.delimiter)
	return len(tablein.WithoutBlankEnd(cells)) == 1 || h.delimiter == ' ' && !slices.ContainsFunc(cells, isMissing)
}

var endComment = regexp.MustCompile(`\s+(#|%\s*[^\s,;|&]).*`)

// cells cuts a row. Where spaces part the cells, a short row cannot say which one is missing.
func (h *head) cells(text, place string) ([]string, error) {
	cells := splitRow(text, h.delimiter)
	width := len(h.columns)
	last := width - 1
	if h.delimiter == ' ' {
		cells = withoutComment(cells)
	} else if len(cells) >= width && h.columns[last].role != naming && endComment.MatchString(cells[last]) {
		cells = append(cells[:last], endComment.ReplaceAllString(cells[last], ""))
	}
	filled := len(tablein.WithoutBlankEnd(cells))
	matters := func(c column) bool { return c.isAxis() || c.isRate() }
	switch {
	case filled > width && h.delimiter == ',':
		return nil, tablein.TooManyCells(place, filled, width)
	case filled > width, h.delimiter == ' ' && slices.ContainsFunc(h.columns[filled:], matters):
		return nil, fmt.Errorf("%s has %d cells under the %d columns %s; write nan for a missing number, or %s",
			place, filled, width, tablein.Quote(strings.Join(h.Titles, ",")), nameTheColumns)
	}
	return cells, nil
}
