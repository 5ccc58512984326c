package curvetable

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/files/results"
)

// plot is one \addplot with numbers of its own.
type plot struct {
	xLabel, yLabel, title string
	// options are those in its brackets, and legend its entry, if it has one.
	options, legend string
	// comment is the last one on a line of its own above the plot, and commentAt the number of that line.
	comment   string
	commentAt int
	points    [][2]string
	place     string
}

var (
	axisStart = regexp.MustCompile(`\\begin\{((semilog[xy]|loglog)?axis|groupplot)\}`)
	// figureToken matches an option that names something, a command, or the start of a comment.
	figureToken = regexp.MustCompile(`\b([xy]label|title|legend entries)\s*=` +
		`|\\(iffalse|addplot\+?|addlegendentry(expanded)?|addlegendimage|legend|nextgroupplot|end\{[a-z]*axis\})` +
		`|(?m:^[ \t]*%)|[^\\]%`)
	endOfIf      = regexp.MustCompile(`\\(else|fi)\b`)
	texComment   = regexp.MustCompile(`(^|[^\\])%.*`)
	errorBar     = regexp.MustCompile(`[+-][-=]\s*\([^()]*\)`)
	pairOfPlaces = regexp.MustCompile(`\(\s*([^(),]*?)\s*,\s*([^(),]*?)\s*\)`)
	tableCell    = regexp.MustCompile(`[^\s,;&]+`)
	// transformed matches the options under which the numbers that are drawn are not those that are written.
	transformed = regexp.MustCompile(`\b[xy] (expr|filter|coord trafo)`)
)

// figureReader goes through the TeX of a pgfplots figure.
type figureReader struct {
	name string
	// rest is the text still to read, which starts within that line.
	rest string
	line int
	// next has what is known so far of the next plot.
	next  plot
	plots []plot
	// keyed lists the plots of the present axis that take an entry of its legend, or -1 for an entry without a plot.
	keyed   []int
	entries []string
}

// readFigure returns no plots for any other text.
func readFigure(source results.Source) ([]plot, error) {
	if !axisStart.MatchString(source.Text) {
		return nil, nil
	}
	r := figureReader{name: source.Name, rest: source.Text, line: 1}
	for at := figureToken.FindStringIndex(r.rest); at != nil; at = figureToken.FindStringIndex(r.rest) {
		token := r.advance(at[1])[at[0]:]
		if err := r.take(token); err != nil {
			return nil, err
		}
	}
	r.endAxis()
	return r.plots, nil
}

func (r *figureReader) advance(length int) (passed string) {
	passed, r.rest = r.rest[:length], r.rest[length:]
	r.line += strings.Count(passed, "\n")
	return passed
}

func (r *figureReader) take(token string) error {
	switch {
	case strings.HasSuffix(token, "%"):
		comment := r.restOfLine()
		if strings.TrimSpace(token) == "%" {
			r.next.comment, r.next.commentAt = strings.TrimSpace(comment), r.line
		}
	case strings.HasPrefix(token, "xlabel"):
		r.next.xLabel = r.value()
	case strings.HasPrefix(token, "ylabel"):
		r.next.yLabel = r.value()
	case strings.HasPrefix(token, "title"):
		r.next.title = r.value()
	case token == `\iffalse`:
		if end := endOfIf.FindStringIndex(r.rest); end != nil {
			r.advance(end[1])
		}
	case strings.HasPrefix(token, `\addplot`):
		return r.takePlot()
	case token == `\addlegendimage`:
		r.keyed = append(r.keyed, -1)
	case strings.HasPrefix(token, `\addlegendentry`):
		r.group("[", "]")
		r.entries = append(r.entries, r.group("{", "}"))
	case strings.Contains(token, "legend"):
		r.entries = splitOutsideBraces(r.group("{", "}"))
	default: // the labels stay, since an inset seldom repeats them
		r.endAxis()
	}
	return nil
}

func (r *figureReader) endAxis() {
	for i, place := range r.keyed[:min(len(r.keyed), len(r.entries))] {
		if place >= 0 {
			r.plots[place].legend = r.entries[i]
		}
	}
	r.keyed, r.entries = nil, nil
}

func (r *figureReader) restOfLine() string {
	line, _, _ := strings.Cut(r.rest, "\n")
	return r.advance(len(line))
}

// outsideBraces returns the place of the first of some characters that no braces enclose, or else the text's length.
func outsideBraces(text, ends string) int {
	depth := 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case depth == 0 && strings.IndexByte(ends, c) >= 0:
			return i
		case c == '\\':
			i++
		case c == '{':
			depth++
		case c == '}':
			depth--
		}
	}
	return len(text)
}

func splitOutsideBraces(list string) (items []string) {
	for list != "" {
		end := outsideBraces(list, ",")
		items = append(items, strings.TrimSpace(list[:end]))
		list = list[min(end+1, len(list)):]
	}
	return items
}

// group returns, without comments, what some brackets enclose, if they come next.
func (r *figureReader) group(opening, closing string) string {
	if !r.keyword(opening) {
		return ""
	}
	inside := r.advance(outsideBraces(r.rest, closing))
	r.keyword(closing)
	return texComment.ReplaceAllString(inside, "$1")
}

// value returns that of an option.
func (r *figureReader) value() string {
	inBraces := r.group("{", "}")
	bare := r.advance(outsideBraces(r.rest, ",]}%"))
	return strings.Join(strings.Fields(inBraces+bare), " ")
}

// keyword reports whether a word comes next, and passes it.
func (r *figureReader) keyword(word string) bool {
	r.advance(len(r.rest) - len(strings.TrimLeft(r.rest, " \t\n")))
	found := strings.HasPrefix(r.rest, word)
	if found {
		r.advance(len(word))
	}
	return found
}

func (r *figureReader) takePlot() (err error) {
	p := r.next
	p.place = fmt.Sprintf("%s line %d", r.name, r.line)
	p.options = r.group("[", "]")
	for r.keyword("%") {
		r.restOfLine()
	}
	r.keyword("plot")
	p.options += "," + r.group("[", "]")
	switch {
	case r.keyword("coordinates"):
		coordinates := errorBar.ReplaceAllString(r.group("{", "}"), "")
		for _, pair := range pairOfPlaces.FindAllStringSubmatch(coordinates, -1) {
			p.points = append(p.points, [2]string(pair[1:]))
		}
	case r.keyword("table"):
		p.options += "," + r.group("[", "]")
		p.points, err = pointsOfTable(r.group("{", "}"), p)
	}
	if transformed.MatchString(p.options) && p.points != nil {
		return errors.New(p.place + ": this plot draws other numbers than it holds; copy its points into a plain table")
	}
	place := -1
	if p.points != nil {
		place = len(r.plots)
		r.plots = append(r.plots, p)
	}
	if !strings.Contains(p.options, "forget plot") {
		r.keyed = append(r.keyed, place)
	}
	return err
}

// pointsOfTable returns nil for a table that lies in another file or a macro.
func pointsOfTable(table string, p plot) (points [][2]string, err error) {
	var rows [][]string
	for line := range strings.Lines(strings.ReplaceAll(table, `\\`, "\n")) {
		if cells := tableCell.FindAllString(line, -1); len(cells) > 1 && !strings.HasPrefix(cells[0], "#") {
			rows = append(rows, cells)
		}
	}
	var titles []string
	if len(rows) > 0 && slices.ContainsFunc(rows[0], isWord) {
		titles, rows = rows[0], rows[1:]
	}
	x, y := columnOption(p.options, "x", titles, 0), columnOption(p.options, "y", titles, 1)
	for _, row := range rows {
		if min(x, y) < 0 || max(x, y) >= len(row) {
			return nil, fmt.Errorf("%s: a row of this plot's table lacks the column that is drawn; mend it", p.place)
		}
		points = append(points, [2]string{row[x], row[y]})
	}
	return points, nil
}

// columnOption returns the column that an option such as y=ber or y index=2 gives, or -1 if none has that name.
func columnOption(options, axis string, titles []string, usual int) int {
	for _, option := range splitOutsideBraces(options) {
		key, value, _ := strings.Cut(option, "=")
		value = strings.Trim(value, " {}")
		key = strings.TrimSpace(key)
		if key == axis {
			return slices.Index(titles, value)
		}
		if index, err := strconv.Atoi(value); key == axis+" index" && err == nil {
			return index
		}
	}
	return usual
}
