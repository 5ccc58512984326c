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
}

// head is a header that has been understood.
type head struct {
	*tablein.Header
	columns   []column
	delimiter rune
	origin    origin
	// line is the header as written, and place its file and line.
	line, place string
	// groupNames are from the line above a header with several groups.
	groupNames map[int]string
	// traits are those that a figure gives all its rows.
	traits Traits
	// tookAxis says that the user's choice of an axis fits a column.
	tookAxis bool
}

func newHead(titles cutLine, origin origin, place string, options Options) (*head, error) {
	if len(options.Columns) == len(withoutBlankEnd(titles.cells)) {
		titles.cells, origin = options.Columns, fromOption
	}
	h := &head{Header: tablein.NewDelimitedHeader(titles.cells, titles.delimiter), delimiter: titles.delimiter, origin: origin, place: place}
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

// settleSubscripts reads SNR_b and SNR_s as the SNR for a bit and for a symbol, unless the letter names a curve, as in snr_b,ber_b.
func (h *head) settleSubscripts() {
	for i, c := range h.columns {
		title := map[string]string{"b": "Eb/N0", "s": "Es/N0"}[c.name]
		if c.rank == rankBareSNR && title != "" && !h.has(func(other column) bool { return other.role == errorRate && other.name == c.name }) {
			h.columns[i].axis, h.columns[i].rank, h.columns[i].name = understand(title).axis, understand(title).rank, ""
		}
	}
}

// settleAxes keeps the columns that are the table's axes, and applies the user's choice.
func (h *head) settleAxes(chosen Axis) error {
	isAxis := func(c column) bool { return c.role == position }
	hasPlain := h.has(func(c column) bool { return isAxis(c) && c.name == "" && c.axis != Unnamed })
	hasChosen := h.has(func(c column) bool { return isAxis(c) && c.axis == chosen })
	chosenIsPlain := h.has(func(c column) bool { return isAxis(c) && c.axis == chosen && c.name == "" })
	if !h.has(isAxis) {
		first := slices.IndexFunc(h.columns, func(c column) bool { return c.role == unknown && c.title != "" })
		if chosen == Unnamed || first < 0 {
			return fmt.Errorf("%s: no column is an SNR, Eb/N0, Es/N0 or crossover; say what the first is with --table-axis, or %s", h.place, nameTheColumns)
		}
		h.columns[first].meaning = meaning{role: position, rank: rankUnnamed}
	}
	for i := range h.columns {
		switch c := &h.columns[i]; {
		case !isAxis(*c):
		case chosen != Unnamed && c.axis == chosen && (c.name == "" || !chosenIsPlain):
			c.rank, h.tookAxis = c.rank-rankUnnamed-1, true
			if hasPlain { // so the rest of its title names no curve
				c.name = ""
			}
		case hasPlain && (c.name != "" || c.axis == Unnamed): // such as snr_low beside snr_db
			c.role = unknown
		case chosen == Unnamed:
		case !hasChosen && (c.axis == Unnamed || c.rank == rankBareSNR || c.rank == rankOurSNR && !h.has(func(c column) bool { return c.theory })):
			c.axis, c.rank, h.tookAxis = chosen, -1, true
		}
	}
	return nil
}

// formGroups starts a new group wherever an axis comes again.
func (h *head) formGroups() error {
	type place struct {
		axis Axis
		rank int
	}
	type curve struct {
		measure Measure
		name    string
	}
	group, axes, curves := 0, map[place]bool{}, map[curve]bool{}
	rateFirst := false
	for i := range h.columns {
		c := &h.columns[i]
		switch c.role {
		case position:
			if axes[place{c.axis, c.rank}] {
				group, axes, curves = group+1, map[place]bool{}, map[curve]bool{}
			}
			axes[place{c.axis, c.rank}] = true
		case errorRate:
			if scaleFactor.MatchString(c.name) {
				return fmt.Errorf("%s: %s has a factor that may go either way; write the error rates in full, and title them %s", h.place, tablein.Quote(c.title), c.measure.Title())
			}
			if rateFirst = rateFirst || len(axes) == 0; curves[curve{c.measure, c.name}] {
				return fmt.Errorf("%s: two columns hold the same %s; give them names such as ber_a and ber_b, or %s", h.place, c.measure.Title(), nameTheColumns)
			}
			curves[curve{c.measure, c.name}] = true
		}
		c.group = group
	}
	if group > 0 && (rateFirst || h.has(func(c column) bool { return c.role == position && !h.hasValuesIn(c.group) })) {
		return fmt.Errorf("%s: an axis comes twice, and it is not clear which error rates belong to each; %s", h.place, nameTheColumns)
	}
	return nil
}

func (h *head) hasValuesIn(group int) bool {
	return h.has(func(c column) bool { return c.group == group && (c.role == errorRate || c.role == unknown) })
}

func (h *head) groups() int { return h.columns[len(h.columns)-1].group + 1 }

// nameGroups takes the names that WebPlotDigitizer writes above each pair of columns.
func (h *head) nameGroups(above []string) {
	h.groupNames = map[int]string{}
	for i, c := range h.columns {
		if i < len(above) && len(above) > 1 && (h.groups() > 1 || c.axis == Unnamed) && c.role == position && h.groupNames[c.group] == "" {
			h.groupNames[c.group] = above[i]
		}
	}
}

// axesOf lists the axes of a group, the one to use first.
func (h *head) axesOf(group int) []column {
	axes := slices.DeleteFunc(slices.Clone(h.columns), func(c column) bool { return c.role != position || c.group != group })
	slices.SortStableFunc(axes, func(a, b column) int { return cmp.Compare(a.rank, b.rank) })
	return axes
}

// isTitle reports whether a line without digits is a heading between rows, and no row.
func (h *head) isTitle(text string) bool {
	return h.delimiter == ' ' && count(splitRow(text, ' '), isMissing) == 0 || len(withoutBlankEnd(splitRow(text, h.delimiter))) == 1
}

var endComment = regexp.MustCompile(`\s+(#|%\s*[^\s,;|&]).*`)

// cells cuts a row. Where spaces part the cells, a short row cannot say which one is missing.
func (h *head) cells(text, place string) ([]string, error) {
	cells, width := splitRow(text, h.delimiter), len(h.columns)
	if h.delimiter == ' ' {
		cells = withoutComment(cells)
	} else if last := width - 1; len(cells) >= width && h.columns[last].role != naming && endComment.MatchString(cells[last]) {
		cells = append(cells[:last], endComment.ReplaceAllString(cells[last], ""))
	}
	matters := func(c column) bool { return c.role == position || c.role == errorRate }
	switch filled := len(withoutBlankEnd(cells)); {
	case filled > width && h.delimiter == ',':
		return nil, fmt.Errorf("%s has %d cells under %d columns; if commas are decimal marks, separate the cells with semicolons", place, filled, width)
	case filled > width, h.delimiter == ' ' && filled < width && slices.ContainsFunc(h.columns[filled:], matters):
		return nil, fmt.Errorf("%s has %d cells under the %d columns %s; write nan for a missing number, or %s",
			place, filled, width, tablein.Quote(strings.Join(h.Titles, ",")), nameTheColumns)
	}
	return cells, nil
}
