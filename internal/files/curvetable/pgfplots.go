package curvetable

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/files/results"
)

// This file reads the TeX of a pgfplots figure. figure.go makes rows of its plots.

// plot is one \addplot with numbers of its own.
type plot struct {
	xLabel, yLabel, title string
	// options are those in its brackets, and legend its entry, if it has one.
	options, legend string
	// comment is the last one on a line of its own above the plot, and commentAt where that stands.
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

// figureReader goes through the text of a figure.
type figureReader struct {
	name, text string
	at, line   int
	// next has what is known so far of the next plot.
	next  plot
	plots []plot
	// keyed lists the plots of the present axis that take an entry of its legend, or -1 for an entry that has no plot.
	keyed   []int
	entries []string
}

// readFigure returns no plots for any other text.
func readFigure(source results.Source) ([]plot, error) {
	if !axisStart.MatchString(source.Text) {
		return nil, nil
	}
	r := figureReader{name: source.Name, text: source.Text, line: 1}
	for found := figureToken.FindStringIndex(r.text); found != nil; found = figureToken.FindStringIndex(r.text[r.at:]) {
		token := r.text[r.at:][found[0]:found[1]]
		r.advance(found[1])
		if err := r.take(token); err != nil {
			return nil, err
		}
	}
	r.endAxis()
	return r.plots, nil
}

func (r *figureReader) advance(length int) (passed string) {
	passed = r.text[r.at:][:length]
	r.at, r.line = r.at+length, r.line+strings.Count(passed, "\n")
	return passed
}

func (r *figureReader) take(token string) error {
	switch {
	case strings.HasSuffix(token, "%"):
		comment, _, _ := strings.Cut(r.text[r.at:], "\n")
		if r.advance(len(comment)); strings.TrimSpace(token) == "%" {
			r.next.comment, r.next.commentAt = strings.TrimSpace(comment), r.at
		}
	case strings.HasPrefix(token, "xlabel"):
		r.next.xLabel = r.value()
	case strings.HasPrefix(token, "ylabel"):
		r.next.yLabel = r.value()
	case strings.HasPrefix(token, "title"):
		r.next.title = r.value()
	case token == `\iffalse`:
		if end := endOfIf.FindStringIndex(r.text[r.at:]); end != nil {
			r.advance(end[1])
		}
	case strings.HasPrefix(token, `\addplot`):
		return r.takePlot()
	case token == `\addlegendimage`:
		r.keyed = append(r.keyed, -1)
	case strings.HasPrefix(token, `\addlegendentry`):
		r.group('[', ']')
		r.entries = append(r.entries, r.group('{', '}'))
	case strings.Contains(token, "legend"):
		r.entries = splitOutsideBraces(r.group('{', '}'))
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

func (r *figureReader) skipSpace() {
	r.advance(len(r.text) - r.at - len(strings.TrimLeft(r.text[r.at:], " \t\n")))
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
		items, list = append(items, strings.TrimSpace(list[:end])), list[min(end+1, len(list)):]
	}
	return items
}

// group returns, without comments, what some brackets enclose, if they come next.
func (r *figureReader) group(opening, closing byte) string {
	if r.skipSpace(); r.at == len(r.text) || r.text[r.at] != opening {
		return ""
	}
	r.advance(1)
	inside := r.advance(outsideBraces(r.text[r.at:], string(closing)))
	r.advance(min(1, len(r.text)-r.at))
	return texComment.ReplaceAllString(inside, "$1")
}

// value returns that of an option.
func (r *figureReader) value() string {
	inBraces := r.group('{', '}')
	return strings.Join(strings.Fields(inBraces+r.advance(outsideBraces(r.text[r.at:], ",]}%"))), " ")
}

// keyword reports whether a word comes next, and passes it.
func (r *figureReader) keyword(word string) bool {
	r.skipSpace()
	found := strings.HasPrefix(r.text[r.at:], word)
	if found {
		r.advance(len(word))
	}
	return found
}

func (r *figureReader) takePlot() (err error) {
	p := r.next
	p.place, p.options = fmt.Sprintf("%s line %d", r.name, r.line), r.group('[', ']')
	for r.keyword("%") {
		r.advance(strings.IndexByte(r.text[r.at:]+"\n", '\n'))
	}
	r.keyword("plot")
	p.options += "," + r.group('[', ']')
	switch {
	case r.keyword("coordinates"):
		for _, pair := range pairOfPlaces.FindAllStringSubmatch(errorBar.ReplaceAllString(r.group('{', '}'), ""), -1) {
			p.points = append(p.points, [2]string(pair[1:]))
		}
	case r.keyword("table"):
		p.options += "," + r.group('[', ']')
		p.points, err = pointsOfTable(r.group('{', '}'), p)
	}
	if transformed.MatchString(p.options) && p.points != nil {
		return fmt.Errorf("%s: this plot draws other numbers than it holds; copy its points into a plain table", p.place)
	}
	place := -1
	if p.points != nil {
		place, r.plots = len(r.plots), append(r.plots, p)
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
	if len(rows) > 0 && count(rows[0], isNumber)+count(rows[0], isMissing) < len(rows[0]) {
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

// columnOption returns the column that an option such as y=ber or y index=2 gives. It is -1 if there is none of that name.
func columnOption(options, axis string, titles []string, usual int) int {
	for _, option := range splitOutsideBraces(options) {
		key, value, _ := strings.Cut(option, "=")
		value = strings.Trim(value, " {}")
		if key = strings.TrimSpace(key); key == axis {
			return slices.Index(titles, value)
		} else if index, err := strconv.Atoi(value); key == axis+" index" && err == nil {
			return index
		}
	}
	return usual
}
