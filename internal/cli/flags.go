package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"scc-sim/internal/decoder"
	"scc-sim/internal/files/datafile"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/param"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
	"scc-sim/internal/study"
	"scc-sim/internal/study/sweep"
)

// sweepFlags collects a command's share of the common options, as they were typed.
type sweepFlags struct {
	command *cobra.Command
	groups  sweep.Group
	layer   sweep.Layer
	// defaults replace the usual ones, and lose to flags and configs.
	defaults sweep.Layer
	config   string
	loaded   *sweep.Config
	// footprint is the largest in the plan, for a command that simulates.
	footprint study.Footprint
}

// ofOnePoint holds the options of a command that follows one seeded chain over one channel.
const ofOnePoint = sweep.OfCode | sweep.OfDecoder | sweep.OfModulation | sweep.OfQuality |
	sweep.OfTrace | sweep.OfDataFile | sweep.OfSeed | sweep.OfFormat

var completions = map[string][]string{
	"decoder":     decoder.Names(),
	"layout":      staircase.Names(),
	"format":      tableout.Formats,
	"llr-sign":    datafile.Signs,
	"raw-type":    datafile.RawTypes,
	"in-format":   datafile.Names(datafile.Readable),
	"array-order": datafile.Orders,
	"received":    datafile.ReceivedKinds,
	"sampling":    sim.Samplings(),
	"pam":         {"2", "4", "8", "16", "32", "64"},
	"qam":         {"4", "16", "64", "256", "1024", "4096"},
}

// addSweepFlags gives a command the options of some groups, and --config.
func addSweepFlags(command *cobra.Command, groups sweep.Group) *sweepFlags {
	f := &sweepFlags{command: command, groups: groups}
	for _, option := range sweep.Options {
		if option.Group&groups != 0 {
			f.add(option.Name)
		}
	}
	f.groups = groups
	command.Flags().StringVar(&f.config, "config", "",
		"`file`: take options from a TOML config, from a preset by its name, or from the curves of a results file; "+
			"options on the command line win")
	command.RegisterFlagCompletionFunc("config", completeConfig)
	return f
}

// add gives the command single options. A config may then set the rest of their groups too.
func (f *sweepFlags) add(names ...string) {
	for _, option := range sweep.Options {
		if !slices.Contains(names, option.Name) {
			continue
		}
		f.groups |= option.Group
		flag := f.command.Flags().VarPF(flagValue{option, &f.layer}, option.Name, "", option.Help)
		if option.Arity == sweep.Switch {
			flag.NoOptDefVal = "true"
		}
		if choices := slices.Concat(completions[option.Name], option.Choices); choices != nil {
			f.command.RegisterFlagCompletionFunc(option.Name, completeOption(option, choices))
		} else if option.Name == "code" {
			f.command.RegisterFlagCompletionFunc(option.Name, completeCode)
		}
	}
}

// describe replaces an option's help and default, where a command gives it its own meaning.
func (f *sweepFlags) describe(name, help, byDefault string) {
	flag := f.command.Flags().Lookup(name)
	flag.Usage = help
	flag.DefValue = byDefault
}

// hide keeps out of the help some options that a command takes and has no use for.
func (f *sweepFlags) hide(options ...*param.Option) {
	for _, option := range options {
		f.command.Flags().Lookup(option.Name).Hidden = true
	}
}

// loadConfig reads the config only once, since it may be a pipe.
func (f *sweepFlags) loadConfig() (config sweep.Config, err error) {
	if f.loaded != nil {
		return *f.loaded, nil
	}
	if f.command.Flags().Changed("config") {
		config, err = sweep.LoadConfig(f.config)
	}
	f.loaded = &config
	return config, badInput(err)
}

// fileOptions says how to read a file of bits or LLRs.
// It can come before the plan, whose defaults may depend on the file.
func (f *sweepFlags) fileOptions() (datafile.Options, error) {
	config, err := f.loadConfig()
	if err != nil {
		return datafile.Options{}, err
	}
	options, err := sweep.FileOptions(f.layer, config)
	return options, badInput(err)
}

// plan reads the config, and checks and expands all options.
func (f *sweepFlags) plan() (sweep.Plan, error) {
	config, err := f.loadConfig()
	if err != nil {
		return sweep.Plan{}, err
	}
	config.Common = config.Common.Over(f.defaults)
	plan, err := sweep.Build(f.layer, config, f.groups)
	if err == nil { // an error stands alone
		for _, note := range plan.Notes {
			notef("%s", note)
		}
	}
	for _, warning := range plan.Warnings {
		notef("warning: %s", warning)
	}
	if err == nil && f.command.Flags().Lookup("workers") != nil {
		f.footprint, err = checkMemory(plan)
	}
	return plan, badInput(err)
}

// single is plan for a command that works on one system.
func (f *sweepFlags) single() (sweep.Plan, sweep.Curve, error) {
	plan, err := f.plan()
	if err != nil {
		return plan, sweep.Curve{}, err
	}
	return plan, plan.Curves[0], f.checkSingle(plan.Curves)
}

func (f *sweepFlags) checkSingle(curves []sweep.Curve) error {
	if len(curves) > 1 {
		return badInputf("%s works on one code and decoder, but the options make %d; give single values, not lists",
			f.command.Name(), len(curves))
	}
	return nil
}

// onePoint is single for a command that also works on one channel.
func (f *sweepFlags) onePoint() (sweep.Plan, sweep.Curve, error) {
	plan, curve, err := f.single()
	if err == nil && len(curve.Points) != 1 {
		err = badInputf("%s works at one point, but %d were given; write one, as in --snr 6.5",
			f.command.Name(), len(curve.Points))
	}
	return plan, curve, err
}

// flagValue adds what is typed to a layer.
type flagValue struct {
	sweep.Option
	layer *sweep.Layer
}

func (v flagValue) Set(text string) error {
	i := slices.IndexFunc(*v.layer, func(e sweep.Entry) bool { return e.Name == v.Name })
	if i < 0 {
		i = len(*v.layer)
		*v.layer = append(*v.layer, sweep.Flag(v.Name))
	}
	(*v.layer)[i].Values = append((*v.layer)[i].Values, text)
	return nil
}

func (v flagValue) String() string { return v.Default }

// Type names the value in the help, unless a word in backquotes does.
func (v flagValue) Type() string {
	return [...]string{sweep.One: "numbers", sweep.Many: "list", sweep.Switch: "bool"}[v.Arity]
}
