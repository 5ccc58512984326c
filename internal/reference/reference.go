// Package reference reads plain tables of BERs: points digitised from a paper, or the output of predict.
package reference

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/results"
	"scc-sim/internal/sim"
	"scc-sim/internal/tabular"
	"scc-sim/internal/theory"
)

// Axis is a measure of a channel's quality.
type Axis string

// The axes. Unnamed is that of a table without a header.
const (
	SNR     Axis = "snr"
	EbN0    Axis = "ebn0"
	PreBER  Axis = "pre-ber"
	Unnamed Axis = ""
)

var axisColumns = []struct {
	axis  Axis
	names []string
}{
	{PreBER, []string{"crossover", "crossover_probability", "p"}},
	{SNR, []string{"snr_db", "snr", "snrdb"}},
	{EbN0, []string{"ebn0_db", "ebn0", "eb_n0", "eb_n0_db", "ebno", "ebno_db"}},
	{PreBER, []string{"pre_ber", "pre_fec_ber"}},
}

// The columns of predict's two curves.
const (
	EvolutionColumn = "de_ber"
	FloorColumn     = "floor_ber"
)

var (
	berColumns  = []string{"ber", "post_fec_ber", "post_ber", "bit_error_rate"}
	theoryNames = map[string]string{EvolutionColumn: "density evolution", FloorColumn: "stall floor"}
)

// Traits are what a table's optional columns say of a curve's system. A zero field is unknown.
type Traits struct {
	Decoder            string
	N, K, T, PAM       int
	Window, Iterations int
}

// Fits reports whether a point contradicts none of the traits.
func (t Traits) Fits(p sim.Point) bool {
	own := Traits{p.Decoder.Kind.Name, p.Code.N, p.Code.K, p.Code.T, p.Channel.PAM, p.Decoder.Int(decoder.WindowBlocks), p.Decoder.Int(decoder.Iterations)}
	return own == Traits{
		cmp.Or(t.Decoder, own.Decoder), cmp.Or(t.N, own.N), cmp.Or(t.K, own.K), cmp.Or(t.T, own.T), cmp.Or(t.PAM, own.PAM),
		cmp.Or(t.Window, own.Window), cmp.Or(t.Iterations, own.Iterations),
	}
}

// Point is a BER at a place on a curve's axis.
type Point struct{ X, BER float64 }

// Curve is a table's rows with the same traits.
type Curve struct {
	Traits
	// Name is the file's, or the theory's.
	Name   string
	Theory bool
	Axis   Axis
	Points []Point
}

// System returns the given point with the curve's code and modulation, as far as they are known.
func (c Curve) System(like sim.Point) sim.Point {
	like.Code.N, like.Code.K, like.Channel.PAM = cmp.Or(c.N, like.Code.N), cmp.Or(c.K, like.Code.K), cmp.Or(c.PAM, like.Channel.PAM)
	return like
}

// AxisFor returns the curve's axis. Without a name, it is the one that the point's channel is given by.
func (c Curve) AxisFor(like sim.Point) Axis {
	if like.Channel.Kind == channel.BSC {
		return cmp.Or(c.Axis, PreBER)
	}
	return cmp.Or(c.Axis, SNR)
}

// BySNR returns the points by rising SNR, for a system like the given one.
func (c Curve) BySNR(like sim.Point) []Point {
	points, like := slices.Clone(c.Points), c.System(like)
	for i := range points {
		switch x := &points[i].X; c.AxisFor(like) {
		case EbN0:
			*x += like.EbN0Offset()
		case PreBER:
			*x = theory.UncodedSNR(like.Channel.PAM, *x)
		}
	}
	slices.SortFunc(points, func(a, b Point) int { return cmp.Compare(a.X, b.X) })
	return points
}

func axisOf(h *tabular.Header) (Axis, string) {
	for _, candidate := range axisColumns {
		if name := h.Find(candidate.names...); name != "" {
			return candidate.axis, name
		}
	}
	return Unnamed, ""
}

func isHeader(h *tabular.Header) bool {
	_, x := axisOf(h)
	return x != "" && h.Find(append(berColumns, EvolutionColumn)...) != ""
}

// Read reads a table with a column for the channel and one for the BER, or with just those two and no header.
func Read(source results.Source) ([]Curve, error) {
	records, err := source.Records(isHeader)
	unnamed := errors.Is(err, tabular.ErrNoHeader)
	if unnamed {
		records, err = tabular.ParseBare(source.Text, source.Name, "snr_db", "ber")
	}
	if errors.Is(err, tabular.ErrNoHeader) || err == nil && len(records) == 0 {
		err = fmt.Errorf("%s has neither results nor a table of BERs; give it rows under a header such as snr_db,ber or crossover,ber", source.Name)
	}
	if err != nil {
		return nil, err
	}
	var curves []Curve
	for _, record := range records {
		for _, column := range []string{record.Find(berColumns...), record.Find(EvolutionColumn), record.Find(FloorColumn)} {
			if column == "" || record.Text(column) == "" {
				continue
			}
			curve := Curve{Name: cmp.Or(theoryNames[column], strings.TrimSuffix(filepath.Base(source.Name), filepath.Ext(source.Name))), Theory: theoryNames[column] != ""}
			point, err := curve.parse(record, column)
			if err != nil {
				return nil, err
			}
			if unnamed {
				curve.Axis = Unnamed
			}
			i := slices.IndexFunc(curves, func(c Curve) bool { return c.Traits == curve.Traits && c.Name == curve.Name && c.Axis == curve.Axis })
			if i < 0 {
				i, curves = len(curves), append(curves, curve)
			}
			if point.BER > 0 { // zero says nothing without a number of bits
				curves[i].Points = append(curves[i].Points, point)
			}
		}
	}
	return curves, nil
}

// parse reads a row's point, and sets the curve's axis and traits.
func (c *Curve) parse(record tabular.Record, berColumn string) (point Point, err error) {
	filled := &tabular.Header{Names: slices.DeleteFunc(slices.Clone(record.Names), func(name string) bool { return record.Text(name) == "" })}
	var xColumn string
	if c.Axis, xColumn = axisOf(filled); xColumn == "" {
		c.Axis, xColumn = axisOf(record.Header)
	}
	if point.X, err = record.Float(xColumn); err != nil {
		return point, err
	}
	if c.Axis == PreBER && (point.X <= 0 || point.X > 0.5) || point.X < channel.MinSNR || point.X > channel.MaxSNR {
		return point, record.Fault(xColumn, errors.New("this is out of range; give SNRs in dB, and probabilities between 0 and 0.5"))
	}
	if point.BER, err = record.Float(berColumn); err != nil {
		return point, err
	}
	if point.BER < 0 || point.BER > 1 {
		return point, record.Fault(berColumn, errors.New("a BER lies between 0 and 1; give the BER itself, not its logarithm"))
	}
	c.Decoder = strings.ToLower(record.Text("decoder"))
	for i, field := range []*int{&c.N, &c.K, &c.T, &c.PAM, &c.Window, &c.Iterations} {
		name := []string{"n", "k", "t", "pam", "window", "iterations"}[i]
		if record.Text(name) == "" {
			continue
		}
		n, err := record.Count(name)
		if err != nil {
			return point, err
		}
		if *field = int(n.Int64()); n.BitLen() > 16 || name == "pam" && !slices.Contains(channel.Orders, *field) {
			return point, record.Fault(name, errors.New("no supported system has this; correct it, or rename the column"))
		}
	}
	return point, nil
}
