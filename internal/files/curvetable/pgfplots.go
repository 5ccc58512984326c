package curvetable

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tablein"
	"scc-sim/internal/staircase"
)

// plot is one \addplot with numbers of its own.
type plot struct {
	xLabel, yLabel, title string
	yMin, yMax            string
	// options are those in its brackets, and legend its entry, if it has one.
	options, legend string
	// comment is the last one on a line of its own above the plot, and commentAt the number of that line.
	comment   string
	commentAt int
	points    []figurePoint
	place     string
	// barTitles say what the points' cells for an error bar hold. It is nil if they are not to be read.
	barTitles      []string
	hasUnclearBars bool
}

var (
	axisStart = regexp.MustCompile(`\\begin\{((semilog[xy]|loglog)?axis|groupplot)\}`)
	// figureToken matches an option that names something, a command, or the start of a comment.
	figureToken = regexp.MustCompile(`\b([xy]label|ymin|ymax|title|legend entries)\s*=` +
		`|\\(iffalse|addplot\+?|addlegendentry(expanded)?|addlegendimage|legend|nextgroupplot|end\{[a-z]*axis\})` +
		`|(?m:^[ \t]*%)|[^\\]%`)
	endOfIf    = regexp.MustCompile(`\\(else|fi)\b`)
	texComment = regexp.MustCompile(`(^|[^\\])%.*`)
	tableCell  = regexp.MustCompile(`[^\s,;&]+`)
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
	// hasRelativeBars says that some option of the figure makes error bars relative.
	hasRelativeBars bool
}

// readFigure returns no plots for any other text.
func readFigure(source results.Source) ([]plot, error) {
	if !axisStart.MatchString(source.Text) {
		return nil, nil
	}
	r := figureReader{name: source.Name, rest: source.Text, line: 1}
	r.hasRelativeBars = strings.Contains(source.Text, "explicit relative")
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
	case strings.HasPrefix(token, "ymin"):
		r.next.yMin = r.value()
	case strings.HasPrefix(token, "ymax"):
		r.next.yMax = r.value()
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
		p.points = pointsOfCoordinates(r.group("{", "}"))
	case r.keyword("table"):
		p.options += "," + r.group("[", "]")
		p.points, err = pointsOfTable(r.group("{", "}"), p)
	}
	if transformed.MatchString(p.options) && p.points != nil {
		return errors.New(p.place + ": this plot draws other numbers than it holds; copy its points into a plain table")
	}
	place := -1
	if p.points != nil {
		p.settleBars(r.hasRelativeBars)
		place = len(r.plots)
		r.plots = append(r.plots, p)
	}
	if !strings.Contains(p.options, "forget plot") {
		r.keyed = append(r.keyed, place)
	}
	return err
}

// pointsOfTable returns nil for a table that lies in another file or a macro.
func pointsOfTable(table string, p plot) (points []figurePoint, err error) {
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
		below, above := barCell(row, titles, p.options, "minus"), barCell(row, titles, p.options, "plus")
		points = append(points, figurePoint{row[x], row[y], below, above})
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

// ourColour starts the options of every plot that scc-sim writes.
var ourColour = regexp.MustCompile(`^curve\d+,.*forget plot`)

func (p plot) isOurs() bool { return ourColour.MatchString(p.options) }

// drawsACurve is false for an error bar and a guide line. In our own figures, only the markers stand at the points.
func (p plot) drawsACurve() bool {
	if p.isOurs() {
		return strings.Contains(p.options, "only marks")
	}
	differ := func(cell int) bool { return p.points[0][cell] != p.points[1][cell] }
	return len(p.points) != 2 || differ(xCell) && differ(yCell)
}

// titles returns those of the plot's two columns. Under a label such as "BER and FER", the legend must say which.
func (p plot) titles() []string {
	y := cmp.Or(p.yLabel, "y")
	label, legend := understand(y), understand(p.legend)
	isOpen := label.role != errorRate || label.measure == BER && ferTitle.MatchString(y)
	switch {
	case legend.role == errorRate && (isOpen || legend.measure != label.measure):
		y = legend.measure.Title()
	case isOpen && p.yLabel != "":
		y = "-"
	}
	return []string{cmp.Or(p.xLabel, "x"), y}
}

var (
	ourCode       = regexp.MustCompile(`BCH\((\d{1,4}),(\d{1,4}),(\d)\)`)
	ourModulation = regexp.MustCompile(`\b(\d{1,4})-(PAM|QAM)\b`)
)

// system reads what the title and the legend of one of our own figures say, since converting its axis depends on that.
func (p plot) system() (t Traits) {
	if !p.isOurs() {
		return t
	}
	text := p.comment + ", " + p.title
	if code := ourCode.FindString(text); code != "" {
		fmt.Sscanf(code, "BCH(%d,%d,%d)", &t.N, &t.K, &t.T)
		for word := range strings.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune(" ,{}", c) }) {
			t.Layout = cmp.Or(t.Layout, staircase.Lookup(word))
		}
	}
	if t.K < 1 || t.K > t.N { // so the title was edited
		t.N, t.K, t.T = 0, 0, 0
	}
	if modulation := ourModulation.FindStringSubmatch(text); modulation != nil {
		points, _ := strconv.Atoi(modulation[1])
		t.setModulation(points, modulation[2] == "QAM")
	}
	return t
}

// rowsOfPlots makes a curve of each plot of an error rate.
func rowsOfPlots(all []plot, options Options) (rows []*row, err error) {
	isErrorRate := func(p plot) bool { return p.titles()[1] != "-" || len(options.Columns) == 2 }
	plots := where(where(all, plot.drawsACurve), isErrorRate)
	if len(plots) == 0 {
		return nil, fmt.Errorf("%s: the figure has no curve of a BER or a FER, and its vertical axis is %s; "+
			"if it is one, %s", all[0].place, tablein.Quote(all[0].yLabel), nameTheColumns)
	}
	if len(plots) > maxCurves {
		return nil, fmt.Errorf("%s: more than the limit of %d curves; split the figure",
			plots[maxCurves].place, maxCurves)
	}
	names := namesOf(plots)
	for i, p := range plots {
		h, err := newHead(cutLine{p.titles(), ','}, fromFigure, p.place, options)
		if err != nil {
			return nil, err
		}
		if p.isOurs() {
			p.takeOurBars(all)
		}
		h.addBars(p)
		h.traits = p.system()
		h.columns[0].name, h.columns[1].name = "", ""
		h.groupNames[0] = names[i]
		own := new(section)
		for _, point := range p.points {
			rows = append(rows, &row{tablein.Record{Header: h.Header, Cells: point[:], Place: p.place}, h, own})
		}
	}
	return rows, nil
}

// namesOf gives each curve a name of its own, unless there is only one.
// One of ours may be two plots under one comment: its counts, and its estimates.
func namesOf(plots []plot) (names []string) {
	curves := 0
	numberOf := map[string]int{} // the first curve of each name
	for i, p := range plots {
		name := strings.Join(strings.Fields(texMarkup.ReplaceAllString(p.legend, "")), " ")
		if p.isOurs() {
			name = p.comment
		}
		if i == 0 || !p.isOurs() || p.commentAt != plots[i-1].commentAt {
			curves++
		}
		numberOf[name] = cmp.Or(numberOf[name], curves)
		if name == "" || numberOf[name] != curves {
			name = joinNames(name, fmt.Sprint("curve ", curves))
		}
		names = append(names, name)
	}
	if curves == 1 && numberOf[""] == 1 {
		clear(names)
	}
	return names
}
