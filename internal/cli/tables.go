package cli

import (
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
	"scc-sim/internal/study/choose"
)

// tableFlags are the options that settle what a plain table leaves open.
type tableFlags struct {
	axis    *curvetable.Axis
	columns *[]string
	rate    *float64
	curves  *[]string
	// confidence is in percent, and the sizes of bursts are means. Each is 0 unless given.
	confidence, burstFrames, burstBits *float64
	// notes say how the tables were understood.
	notes []string
	// plain holds the tables that were read, but for predictions.
	plain []curvetable.Table
}

// crossoverAxis is the name of curvetable.PreBER in a table of a binary symmetric channel.
const crossoverAxis curvetable.Axis = "crossover"

func addTableFlags(command *cobra.Command) *tableFlags {
	return &tableFlags{
		axis: addChoice(command, "table-axis", curvetable.Unnamed,
			"`axis`: what a plain table's channel column means, or which of several to use",
			curvetable.SNR, curvetable.EbN0, curvetable.EsN0, crossoverAxis, curvetable.PreBER),
		columns: addFlag(command, "table-columns", "",
			"`titles`: what all the columns of a plain table hold, as in ebn0,ber,ber_low,ber_high "+
				"or ebn0,bit_errors,bits,-; a - leaves one out",
			parseTitles),
		rate: addFlag(command, "table-rate", "",
			"code `rate` at which a plain table's Eb/N0 is converted (default that of the results)",
			curvetable.ParseRate),
		curves: command.Flags().StringArray("table-curve", nil,
			"`name`: use only this curve of a plain table; repeat it for more (default all)"),
		confidence: addNumber(command, "table-confidence", "",
			"`percent`: level of a plain table's intervals that state none; 68.3 is one standard error", 50, 99.9999),
		burstFrames: addNumber(command, "table-burst-frames", "",
			"mean `number` of wrong frames in a burst, for a plain table's counts; "+
				"1 if frames fail independently (default as likely for the code)", 1, 1e12),
		burstBits: addNumber(command, "table-burst-bits", "",
			"mean `number` of wrong bits in a burst, likewise", 1, 1e12),
	}
}

func parseTitles(text string) ([]string, error) {
	titles := strings.Split(text, ",")
	for i := range titles {
		titles[i] = strings.TrimSpace(titles[i])
	}
	if len(titles) < 2 || slices.Contains(titles, "") {
		return nil, errors.New("give a title for each column, as in ebn0,ber")
	}
	return titles, nil
}

func (f *tableFlags) options() curvetable.Options {
	options := curvetable.Options{Axis: *f.axis, Columns: *f.columns, Rate: *f.rate}
	options.Confidence = *f.confidence / 100
	options.Burst = sim.BurstOfMean(*f.burstBits, *f.burstFrames)
	if options.Axis == crossoverAxis {
		options.Axis = curvetable.PreBER
	}
	return options
}

// read reads a file that holds either results or a plain table, of which it returns the curves of one measure.
func (f *tableFlags) read(path string, measure curvetable.Measure) ([]results.Row, []curvetable.Curve, error) {
	source, err := results.Load(path, os.Stdin)
	if err != nil {
		return nil, nil, badInput(err)
	}
	rows, err := source.Rows()
	if !errors.Is(err, results.ErrForeign) && source.Text != "" {
		return rows, nil, badInput(err)
	}
	table, err := f.options().Read(source)
	if err != nil {
		return nil, nil, badInput(err)
	}
	curves := table.Of(measure)
	if len(curves) == 0 {
		return nil, nil, badInputf("%s has %ss only, and %ss are needed; "+
			"leave it out, or say what its columns hold with --table-columns",
			source.Name, table.Curves[0].Measure.Title(), measure.Title())
	}
	if !curvetable.IsPrediction(source) { // which is our own, and leaves nothing open
		f.note(table.Describe())
		f.plain = append(f.plain, table)
	}
	return nil, curves, nil
}

// readAll reads some files, and applies --table-curve.
func (f *tableFlags) readAll(paths []string, measure curvetable.Measure) (files []choose.File, err error) {
	var all []curvetable.Curve
	for _, path := range paths {
		rows, curves, err := f.read(path, measure)
		if err != nil {
			return nil, err
		}
		files = append(files, choose.File{Name: path, Rows: rows, Curves: curves})
		all = append(all, curves...)
	}
	picked, err := f.pick(all)
	isDropped := func(curve curvetable.Curve) bool { return !slices.ContainsFunc(picked, curve.Is) }
	for i := range files {
		files[i].Curves = slices.DeleteFunc(files[i].Curves, isDropped)
	}
	return files, err
}

const whereHelp = "`column=values`: use only the points with one of these values in a column, " +
	"as in decoder=isabm,sabm; repeat it for more columns"

// narrow keeps the points that meet some conditions.
func (f *tableFlags) narrow(files []choose.File, where choose.Conditions) ([]choose.File, error) {
	chosen, notes, err := where.Apply(files)
	for _, text := range notes {
		f.note(text)
	}
	return chosen, badInput(err)
}

// pick applies --table-curve, once all files have been read. It refuses an option that fits none of their tables.
func (f *tableFlags) pick(curves []curvetable.Curve) ([]curvetable.Curve, error) {
	if len(f.plain) > 0 {
		if err := f.options().Unfit(f.plain); err != nil {
			return nil, badInput(err)
		}
	} else if *f.confidence+*f.burstFrames+*f.burstBits > 0 {
		return nil, badInputf("--table-confidence, --table-burst-frames and --table-burst-bits " +
			"are for plain tables, and there is none; drop them")
	} else if *f.axis != curvetable.Unnamed || *f.columns != nil {
		f.note("--table-axis and --table-columns are for plain tables, and there is none")
	}
	if len(*f.curves) == 0 {
		return curves, nil
	}
	if len(curves) == 0 {
		return nil, badInputf("--table-curve is for plain tables, and there is none; drop it")
	}
	picked, err := curvetable.Pick(curves, *f.curves)
	return picked, badInput(err)
}

// note keeps a remark until printNotes, so that a refusal stays one line.
func (f *tableFlags) note(text string) {
	if text != "" && !slices.Contains(f.notes, text) {
		f.notes = append(f.notes, text)
	}
}

func (f *tableFlags) printNotes() {
	for _, text := range f.notes {
		notef("note: %s", text)
	}
}
