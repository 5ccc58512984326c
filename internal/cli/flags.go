package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"scc-sim/configs"
	"scc-sim/internal/datafile"
	"scc-sim/internal/decoder"
	"scc-sim/internal/report"
	"scc-sim/internal/sim"
	"scc-sim/internal/sweep"
	"scc-sim/internal/tabular"
)

// sweepFlags collects a command's share of the common options, as they were typed.
type sweepFlags struct {
	command *cobra.Command
	groups  sweep.Group
	layer   sweep.Layer
	// defaults replace the usual ones, and lose to flags and configs.
	defaults sweep.Layer
	config   string
}

var completions = map[string][]string{
	"decoder": decoder.Names(), "format": report.Formats, "llr-sign": datafile.Signs,
	"sampling": {string(sim.Full), string(sim.Direct)}, "pam": {"2", "4", "8", "16", "32", "64"},
}

// addSweepFlags gives a command the options of some groups, and --config.
func addSweepFlags(command *cobra.Command, groups sweep.Group) *sweepFlags {
	f := &sweepFlags{command: command, groups: groups}
	for _, option := range sweep.Options {
		if option.Group&groups != 0 {
			f.add(option.Name)
		}
	}
	command.Flags().StringVar(&f.config, "config", "", "TOML `file` with these options as keys, or a preset's name; flags win")
	command.RegisterFlagCompletionFunc("config", cobra.FixedCompletions(configs.Names(), cobra.ShellCompDirectiveDefault))
	return f
}

// add gives the command single options. A config may then set the rest of their groups too.
func (f *sweepFlags) add(names ...string) {
	for _, option := range sweep.Options {
		if !slices.Contains(names, option.Name) {
			continue
		}
		f.groups |= option.Group
		if flag := f.command.Flags().VarPF(flagValue{option, &f.layer}, option.Name, "", option.Help); option.Arity == sweep.Switch {
			flag.NoOptDefVal = "true"
		}
		if choices := completions[option.Name]; choices != nil {
			f.command.RegisterFlagCompletionFunc(option.Name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
		}
	}
}

// describe replaces an option's help and default, where a command gives it its own meaning.
func (f *sweepFlags) describe(name, help, byDefault string) {
	flag := f.command.Flags().Lookup(name)
	flag.Usage, flag.DefValue = help, byDefault
}

// plan reads the config, and checks and expands all options.
func (f *sweepFlags) plan() (sweep.Plan, error) {
	var config sweep.Config
	if f.command.Flags().Changed("config") {
		var err error
		if config, err = sweep.LoadConfig(f.config); err != nil {
			return sweep.Plan{}, badInput(err)
		}
	}
	config.Common = config.Common.Over(f.defaults)
	plan, err := sweep.Build(f.layer, config, f.groups)
	for _, warning := range plan.Warnings {
		notef("warning: %s", warning)
	}
	return plan, badInput(err)
}

// single is plan for a command that works on one system.
func (f *sweepFlags) single() (sweep.Plan, sweep.Curve, error) {
	plan, err := f.plan()
	if err != nil {
		return plan, sweep.Curve{}, err
	}
	if len(plan.Curves) > 1 {
		err = badInputf("%s works on one code and decoder, but the options make %d; give single values, not lists", f.command.Name(), len(plan.Curves))
	}
	return plan, plan.Curves[0], err
}

// flagValue adds what is typed to a layer.
type flagValue struct {
	sweep.Option
	layer *sweep.Layer
}

func (v flagValue) Set(text string) error {
	i := slices.IndexFunc(*v.layer, func(e sweep.Entry) bool { return e.Name == v.Name })
	if i < 0 {
		i, *v.layer = len(*v.layer), append(*v.layer, sweep.Flag(v.Name))
	}
	(*v.layer)[i].Values = append((*v.layer)[i].Values, text)
	return nil
}

func (v flagValue) String() string { return v.Default }

// Type names the value in the help, unless a word in backquotes does.
func (v flagValue) Type() string {
	return [...]string{sweep.One: "numbers", sweep.Many: "list", sweep.Switch: "bool"}[v.Arity]
}

// parsed is a flag of a single command, checked as it is read.
type parsed[T any] struct {
	target *T
	text   string
	parse  func(string) (T, error)
}

func (p *parsed[T]) Set(text string) (err error) {
	*p.target, err = p.parse(text)
	return err
}

func (p *parsed[T]) String() string { return p.text }
func (p *parsed[T]) Type() string   { return "value" }

// addFlag adds a flag whose default, unless it is empty, is parsed too.
func addFlag[T any](command *cobra.Command, name, byDefault, help string, parse func(string) (T, error)) *T {
	flag := &parsed[T]{new(T), byDefault, parse}
	if byDefault != "" {
		if err := flag.Set(byDefault); err != nil {
			panic(err) // a programming error, which any test would meet
		}
	}
	command.Flags().Var(flag, name, help)
	return flag.target
}

func addChoice[S ~string](command *cobra.Command, name string, byDefault S, help string, choices ...S) *S {
	var names []string
	for _, choice := range choices {
		names = append(names, string(choice))
	}
	target := addFlag(command, name, string(byDefault), help+": "+strings.Join(names, ", "), func(text string) (S, error) {
		choice, err := sweep.Choose(text, names)
		return S(choice), err
	})
	command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
	return target
}

func addFormat(command *cobra.Command, byDefault report.Format) *report.Format {
	return addChoice(command, "format", byDefault, "`format` of standard output", report.Aligned, report.CSV, report.JSON)
}

func addNumber(command *cobra.Command, name, byDefault, help string, low, high float64) *float64 {
	return addFlag(command, name, byDefault, help, func(text string) (float64, error) {
		if exact, ok := tabular.Decimal(text); ok {
			if number, _ := exact.Float64(); number >= low && number <= high {
				return number, nil
			}
		}
		return 0, fmt.Errorf("use a number from %g to %g", low, high)
	})
}
