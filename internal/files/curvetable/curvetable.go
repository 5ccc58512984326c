// Package curvetable reads plain tables of error rates: points digitised from a paper, the output of another
// simulator, or that of predict.
//
// Reading has three steps: scan.go finds the headers and rows in the text, columns.go says what each column
// holds, and gather.go sorts the rows' points into curves. Counts and intervals are found by qualifiers.go,
// read by declared.go, and turned into 95 % intervals by uncertainty.go.
package curvetable

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tablein"
	"scc-sim/internal/sim"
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
	// Confidence is the level, below 1, of intervals that do not state theirs.
	Confidence float64
	// Burst is the size of the bursts in which counted errors come.
	Burst sim.Burst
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
	curves := g.curves()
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
		names.add(tablein.Quote(curve.ShortName()))
	}
	return names.String()
}

// Point is an error rate at a place on an axis.
type Point struct{ X, Rate float64 }

// Curve is the points of a table that belong together.
type Curve struct {
	Traits
	// File is the table's name without its folder and ending.
	File string
	// Name is what the table calls the curve, in its own letter case. It may be empty.
	Name string
	// Labelled says that Name comes from a column "label", and so is the whole legend entry.
	Labelled bool
	// Theory says that predict wrote the curve.
	Theory  bool
	Measure Measure
	// Axis is the one that the curve's SNRs are worked out from.
	Axis Axis

	// While curves are gathered, the readings without errors wait in errorFree.
	readings, errorFree []reading
	burst               sim.Burst
}

// reading is a point as the table gives it, which may be on several axes.
type reading struct {
	places   map[Axis]float64
	rate     float64
	row      *row
	counts   counts
	interval interval
}

// ShortName is the curve's name, or else its file's.
func (c Curve) ShortName() string { return cmp.Or(c.Name, c.File) }

func (c Curve) isCalled(name string) bool {
	return strings.EqualFold(name, c.ShortName()) || strings.EqualFold(name, c.File)
}

// Len counts the points, with errors or without.
func (c Curve) Len() int { return len(c.readings) }

// ErrorFree counts the points without errors.
func (c Curve) ErrorFree() int {
	return len(where(c.readings, func(r reading) bool { return r.rate == 0 }))
}

// gives reports whether the table itself places every point on an axis.
func (c Curve) gives(axis Axis) bool {
	return !slices.ContainsFunc(c.readings, func(r reading) bool {
		_, given := r.places[axis]
		return !given
	})
}

// Along returns the points with errors from the worst channel to the best, placed on an axis. Where the table does not
// give that axis they are converted, and what the table does not say of its system is taken from the given point.
func (c Curve) Along(axis Axis, like sim.Point) (points []Point) {
	for _, r := range c.placed(axis, like) {
		if r.Rate > 0 {
			points = append(points, r.Point)
		}
	}
	return points
}

type placedReading struct {
	Point
	reading reading
}

// placed is Along for all the readings.
func (c Curve) placed(axis Axis, like sim.Point) []placedReading {
	from := c.Axis.For(like)
	link := c.link(like)
	given := c.gives(axis)
	points := make([]placedReading, len(c.readings))
	for i, r := range c.readings {
		points[i] = placedReading{Point{r.places[c.Axis], r.rate}, r}
		if given {
			points[i].X = r.places[axis]
		} else if from != axis {
			points[i].X = link.place(axis, link.snr(from, points[i].X))
		}
	}
	slices.SortStableFunc(points, func(a, b placedReading) int { return cmp.Compare(a.X, b.X) })
	if axis == PreBER {
		slices.Reverse(points)
	}
	return points
}

// CheckAxis refuses a table without a named axis whose numbers cannot be the crossovers that the point calls for.
func (c Curve) CheckAxis(like sim.Point) error {
	for _, r := range c.readings {
		if x := r.places[c.Axis]; !c.Axis.For(like).holds(x) {
			return fmt.Errorf("%s: %g is no crossover probability, as the results on a BSC call for; "+
				"name the table's axis with --table-axis", r.row.Place, x)
		}
	}
	return nil
}

// CheckSingle refuses points that cannot lie on one curve, and so must not be interpolated.
// They must run from the worst channel to the best.
func CheckSingle(points []Point) error {
	const (
		samePlace = 1e-9
		// The scatter of a simulation can make an error rate rise a little, now and then.
		leap, rise, mostRises = 30, 2, 2
	)
	rises := 0
	for i := 1; i < len(points); i++ {
		before, point := points[i-1], points[i]
		if math.Abs(point.X-before.X) < samePlace && point.Rate != before.Rate {
			return fmt.Errorf("it has two error rates at %.4g", point.X)
		}
		if point.Rate > rise*before.Rate {
			rises++
		}
		if point.Rate > leap*before.Rate || rises > mostRises {
			return fmt.Errorf("its error rate rises from %.2g to %.2g as the channel gets better",
				before.Rate, point.Rate)
		}
	}
	return nil
}

// isSingle is CheckSingle on the curve's own axis.
func (c Curve) isSingle() bool {
	points := c.Along(c.Axis, DefaultSystem())
	if CheckSingle(points) == nil {
		return true
	}
	slices.Reverse(points) // an axis without a name may be a crossover
	return c.Axis == Unnamed && CheckSingle(points) == nil
}

// Is reports whether two values are the same curve of a table.
func (c Curve) Is(other Curve) bool { return &c.readings[0] == &other.readings[0] }
