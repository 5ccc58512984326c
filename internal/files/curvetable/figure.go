package curvetable

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"scc-sim/internal/files/tablein"
	"scc-sim/internal/staircase"
)

// ourColour starts the options of every plot that scc-sim writes.
var ourColour = regexp.MustCompile(`^curve\d+,.*forget plot`)

func (p plot) isOurs() bool { return ourColour.MatchString(p.options) }

// drawsACurve is false for an error bar and a guide line. In our own figures, only the markers stand at the points.
func (p plot) drawsACurve() bool {
	if p.isOurs() {
		return strings.Contains(p.options, "only marks")
	}
	return len(p.points) != 2 || p.points[0][0] != p.points[1][0] && p.points[0][1] != p.points[1][1]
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
