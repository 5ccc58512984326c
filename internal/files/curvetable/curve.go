package curvetable

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"scc-sim/internal/sim"
)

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

	readings []reading
}

// reading is a point as the table gives it, which may be on several axes.
type reading struct {
	places map[Axis]float64
	rate   float64
	row    *row
}

func (c Curve) shortName() string { return cmp.Or(c.Name, c.File) }

func (c Curve) isCalled(name string) bool {
	return strings.EqualFold(name, c.shortName()) || strings.EqualFold(name, c.File)
}

// Len counts the points.
func (c Curve) Len() int { return len(c.readings) }

// gives reports whether the table itself places every point on an axis.
func (c Curve) gives(axis Axis) bool {
	return !slices.ContainsFunc(c.readings, func(r reading) bool {
		_, given := r.places[axis]
		return !given
	})
}

// Along returns the points from the worst channel to the best, placed on an axis. Where the table does not give
// that axis they are converted, and what the table does not say of its system is taken from the given point.
func (c Curve) Along(axis Axis, like sim.Point) []Point {
	from := c.Axis.For(like)
	link := c.link(like)
	given := c.gives(axis)
	points := make([]Point, len(c.readings))
	for i, r := range c.readings {
		points[i] = Point{r.places[c.Axis], r.rate}
		if given {
			points[i].X = r.places[axis]
		} else if from != axis {
			points[i].X = link.place(axis, link.snr(from, points[i].X))
		}
	}
	slices.SortStableFunc(points, func(a, b Point) int { return cmp.Compare(a.X, b.X) })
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
