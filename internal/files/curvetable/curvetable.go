// Package curvetable reads plain tables of error rates: points digitised from a paper, the output of another
// simulator, or that of predict.
//
// Reading has three steps: scan.go finds the headers and rows in the text, columns.go says what each column
// holds, and gather.go sorts the rows' points into curves.
package curvetable

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tablein"
)

// Measure is an error rate.
type Measure string

// The measures.
const (
	BER Measure = "ber"
	FER Measure = "fer"
)

// Title is the measure as people write it.
func (m Measure) Title() string { return strings.ToUpper(string(m)) }

// The columns of predict's two curves.
const (
	EvolutionColumn = "de_ber"
	FloorColumn     = "floor_ber"
)

// Options settle what a table leaves open. The zero value settles nothing.
type Options struct {
	// Axis picks one of a table's axes, or names an axis that has no name or is only called SNR.
	Axis Axis
	// Columns replace the titles of a table with that many columns.
	Columns []string
	// Rate is the code rate of curves that do not give theirs.
	Rate float64
}

// Table is the curves of a file.
type Table struct {
	// Name is the file's, for messages.
	Name   string
	Curves []Curve

	understood account
}

// IsPrediction reports whether predict wrote a file. Its curves may be empty, where they are too low to write.
func IsPrediction(source results.Source) bool {
	isOfPredict := func(h *tablein.Header) bool { return h.Find(EvolutionColumn) != "" && h.Find("ber") == "" }
	_, err := source.Records(isOfPredict)
	return err == nil
}

// Read reads a table.
func (options Options) Read(source results.Source) (Table, error) {
	file := strings.TrimSuffix(filepath.Base(source.Name), filepath.Ext(source.Name))
	g := gatherer{options: options, file: file, byKey: map[curveKey]*Curve{}}
	if !utf8.ValidString(source.Text) { // only names can be affected
		source.Text, _ = charmap.Windows1252.NewDecoder().String(source.Text)
		g.account.remarks.add("it is not UTF-8, so its names are read as Windows-1252")
	}
	rows, err := scan(source, options)
	if errors.Is(err, tablein.ErrNoHeader) || err == nil && len(rows) == 0 {
		err = fmt.Errorf("%s has neither results nor a table of BERs; "+
			"give it rows under a header such as snr_db,ber or crossover,ber", source.Name)
	}
	if err != nil {
		return Table{}, err
	}
	if err := g.addAll(rows); err != nil {
		return Table{}, err
	}
	var curves []Curve
	for _, curve := range g.all {
		curves = append(curves, g.separate(*curve)...)
	}
	if len(curves) == 0 {
		return Table{}, fmt.Errorf("%s has no error rate above zero; "+
			"check the file, or name its columns with --table-columns", source.Name)
	}
	return Table{source.Name, curves, g.account}, nil
}

// Of returns the table's curves of one measure.
func (t Table) Of(measure Measure) []Curve {
	return where(t.Curves, func(c Curve) bool { return c.Measure == measure })
}

// Pick returns the curves that have one of the names, in any letter case.
func Pick(curves []Curve, names []string) ([]Curve, error) {
	for _, name := range names {
		if !slices.ContainsFunc(curves, func(c Curve) bool { return c.isCalled(name) }) {
			return nil, fmt.Errorf("--table-curve %s: no table has that curve; choose from %s",
				tablein.Quote(name), Names(curves))
		}
	}
	return where(curves, func(c Curve) bool { return slices.ContainsFunc(names, c.isCalled) }), nil
}

// Names lists the curves' names for a message.
func Names(curves []Curve) string {
	var names list
	for _, curve := range curves {
		names.add(tablein.Quote(curve.shortName()))
	}
	return names.String()
}
