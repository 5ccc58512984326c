package results

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/param"
	"scc-sim/internal/sim"
)

// This file gives the options of decoders and of stages their columns. A new option needs no change here.
//
// Formats 1 and 2 fixed where their options stand, and which decoder has which. Any other option stands after all
// older columns. A row from before it gets its default. A row that depends on it names it in added_options, so that
// a build which lacks it keeps the row apart.

var (
	format1Options = optionsNamed("window iterations hrb_threshold llr_scale quant_bits hub_threshold plain_groups " +
		"weights prices settled_price budget budget_per_age trials")
	format2Options = optionsNamed("codeword_weight plain_iterations failure_weight test_bits soft_ranks plain_ranks " +
		"message_scale message_limit budget_when_solved trials_per_age stall_removal")
	// Before a release, the options that are new since the last one join such a list. That fixes their places.
	format3Options = optionsNamed("burst_share burst_length burst_noise " +
		"interleave_blocks inner inner_test_bits inner_llr_bits inner_llr_scale shaping dfe_tap precode message_bits")
)

const (
	ofAll    = "window iterations stall_removal interleave "
	ofSoft   = "hrb_threshold llr_scale quant_bits "
	ofIBDD   = ofSoft + "codeword_weight plain_iterations plain_groups "
	ofPriced = ofSoft + "hub_threshold prices settled_price budget budget_per_age trials "
)

// format2Readers has the options that each decoder had in format 2, beyond those of all.
var format2Readers = map[*decoder.Kind]string{
	decoder.SABM:       ofSoft + "plain_groups ",
	decoder.ISABM:      ofSoft + "hub_threshold plain_groups ",
	decoder.SABMSR:     ofSoft + "plain_groups weights ",
	decoder.Priced:     ofPriced,
	decoder.PricedDeep: ofPriced + "budget_when_solved trials_per_age ",
	decoder.IBDDSR:     ofIBDD,
	decoder.IBDDCR:     ofIBDD + "failure_weight ",
	decoder.BEE:        ofIBDD + "failure_weight ",
	decoder.Chase:      ofSoft + "test_bits soft_ranks plain_ranks message_scale message_limit ",
}

// isAdded reports whether a decoder's rows had no such option in format 2.
func isAdded(kind *decoder.Kind, o *param.Option) bool {
	return !strings.Contains(" "+ofAll+format2Readers[kind], " "+o.Column()+" ")
}

func optionsNamed(columns string) (options []*param.Option) {
	all := sim.Options()
	for name := range strings.FieldsSeq(columns) {
		options = append(options, all[slices.IndexFunc(all, func(o *param.Option) bool { return o.Column() == name })])
	}
	return options
}

// ReleasedOptions lists the decoders' options of format 2, in the order that tables have them.
func ReleasedOptions() []*param.Option { return slices.Concat(format1Options, format2Options) }

// LaterOptions lists the options whose columns come last in every table.
func LaterOptions() []*param.Option { return slices.Concat(format3Options, unplacedOptions()) }

// unplacedOptions are those that no format lists.
func unplacedOptions() []*param.Option {
	placed := append(slices.Concat(ReleasedOptions(), format3Options), channel.Interleave)
	return slices.DeleteFunc(sim.Options(), func(o *param.Option) bool { return slices.Contains(placed, o) })
}

// OptionCell is an option's value: blank if it means nothing to the point, and a list with spaces.
func OptionCell(p sim.Point, o *param.Option) tableout.Cell {
	for _, unknown := range p.Unknown {
		if unknown.Column == o.Column() {
			return tableout.Text(unknown.Text)
		}
	}
	return tableout.Cell{Text: o.Text(p.Value(o), " "), IsNumber: o.Length == 0 && o.Choices == nil}
}

// OptionField is OptionCell under its column's name.
func OptionField(p sim.Point, o *param.Option) tableout.Field {
	return OptionCell(p, o).Named(o.Column())
}

func optionColumns(options []*param.Option) (columns []column) {
	for _, o := range options {
		cell := func(r *sim.Result) tableout.Cell { return OptionCell(r.Point, o) }
		columns = append(columns, column{o.Column(), cell})
	}
	return columns
}

const addedOptions = "added_options"

// addedOptionsCell leaves out a decoder's options that have their defaults, since the fingerprint vouches for those.
// So it does with an interleaver over one block, which is that of format 2.
func addedOptionsCell(r *sim.Result) tableout.Cell {
	var names []string
	for _, setting := range slices.Concat(r.Channel.Settings, r.Decoder.Unlike(r.Decoder.Defaults().Settings)) {
		isOneBlock := setting.Option == channel.InterleaveBlocks && r.Channel.FrameBlocks() == 1
		if isAdded(r.Decoder.Kind, setting.Option) && !isOneBlock {
			names = append(names, setting.Option.Column())
		}
	}
	for _, unknown := range r.Unknown {
		names = append(names, unknown.Column)
	}
	return tableout.Text(strings.Join(names, " "))
}

// addedOptions lists the columns that the row's added_options names.
func (p *rowParser) addedOptions() []string {
	if p.version < 3 {
		return nil
	}
	return strings.Fields(strings.ToLower(p.Text(addedOptions)))
}

// settings reads some options of a row of that decoder. Those that came after the row keep their defaults.
func (p *rowParser) settings(kind *decoder.Kind, defaults param.Settings) param.Settings {
	settings := slices.Clone(defaults)
	for i, setting := range settings {
		if p.hasOption(kind, setting.Option) {
			settings[i].Value = p.value(setting.Option)
		}
	}
	return settings
}

func (p *rowParser) hasOption(kind *decoder.Kind, o *param.Option) bool {
	switch {
	case !isAdded(kind, o):
		return p.version > 1 || o != decoder.StallRemoval
	case slices.Contains(p.addedOptions(), o.Column()):
		return true
	case p.version < 3 || p.Text(o.Column()) == "":
		return false
	case channel.Defaults().Has(o) && !slices.Contains(format3Options, o):
		p.has(addedOptions) // which alone tells the stage from a column of the user's
		return false
	}
	return true
}

func (p *rowParser) value(option *param.Option) param.Value {
	switch name := option.Column(); {
	case option.Switch && p.flag(name):
		return param.Value{1}
	case option.Switch:
		return param.Value{0}
	case option.Choices != nil:
		return param.Value{float64(max(slices.Index(option.Choices, p.oneOf(name, option.Choices...)), 0))}
	case option.Length != 0:
		return p.list(name)
	case option.Integer && option.Min >= 0:
		return param.Value{float64(p.count(name, 0, 1<<53))}
	}
	return param.Value{p.float(option.Column(), -math.MaxFloat64, math.MaxFloat64)}
}

func (p *rowParser) list(name string) param.Value {
	numbers := param.Value{}
	for text := range strings.FieldsSeq(strings.ReplaceAll(p.text(name), ",", ".")) {
		number, err := strconv.ParseFloat(text, 64)
		if err != nil {
			p.fail(name, errors.New("this should be numbers with spaces between; restore the cell"))
		}
		numbers = append(numbers, number)
	}
	return numbers
}

// unknownOptions returns those of the row's added options that this build does not give the point.
func (p *rowParser) unknownOptions(point sim.Point) (unknown []sim.UnknownOption) {
	known := slices.Concat(point.Channel.Settings, point.Decoder.Settings)
	for _, name := range p.addedOptions() {
		isIt := func(s param.Setting) bool { return s.Option.Column() == name }
		if !slices.ContainsFunc(known, isIt) && p.has(name) {
			unknown = append(unknown, sim.UnknownOption{Column: name, Text: p.Text(name)})
		}
	}
	// Eb/N0 is computed anew, so a stage that changes the rate must be known.
	const rounding = 0.01
	if unknown != nil && math.Abs(p.float("ebn0_db", -math.MaxFloat64, math.MaxFloat64)-point.EbN0()) > rounding {
		p.fail("ebn0_db", fmt.Errorf("this depends on %s, which this build lacks; use the build that wrote the row",
			unknown[0].Column))
	}
	return unknown
}

// CheckColumns reports an option whose column has the name of another.
func CheckColumns() error {
	names := append(Columns(), LabelColumn)
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			return fmt.Errorf("an option would get the column %s, which results have already; rename the option", name)
		}
	}
	return nil
}
