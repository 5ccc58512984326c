package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"scc-sim/configs"
	"scc-sim/internal/sim"
	"scc-sim/internal/study/sweep"
)

// completeValues tells the shell what the options take that have no choices of their own: a file, a folder, or neither.
func completeValues(command *cobra.Command) {
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		if _, known := command.GetFlagCompletionFunc(flag.Name); known {
			return
		}
		directive := cobra.ShellCompDirectiveNoFileComp
		switch value, _ := pflag.UnquoteUsage(flag); value {
		case "file":
			return
		case "folder":
			directive = cobra.ShellCompDirectiveFilterDirs
		}
		command.RegisterFlagCompletionFunc(flag.Name, cobra.FixedCompletions(nil, directive))
	})
}

// completeOption completes the value of a common option from its choices.
func completeOption(option sweep.Option, choices []string) cobra.CompletionFunc {
	if option.Arity == sweep.Many {
		return completeList(choices)
	}
	return cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)
}

// completeList completes the last item of a list with commas, and offers no item twice.
func completeList(choices []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) (offers []string, _ cobra.ShellCompDirective) {
		earlier := typed[:strings.LastIndex(typed, ",")+1]
		for _, choice := range choices {
			if strings.HasPrefix(earlier+choice, typed) && !slices.Contains(strings.Split(earlier, ","), choice) {
				offers = append(offers, earlier+choice)
			}
		}
		return offers, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveKeepOrder
	}
}

// completeConfig offers the presets that match. Where none does, the shell offers files.
func completeConfig(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	matching := slices.DeleteFunc(configs.Names(), func(name string) bool { return !strings.HasPrefix(name, typed) })
	return matching, cobra.ShellCompDirectiveDefault
}

// completeCode offers the component codes of the presets.
func completeCode(_ *cobra.Command, _ []string, typed string) (codes []string, _ cobra.ShellCompDirective) {
	for _, name := range configs.Names() {
		preset, _ := sweep.LoadPreset(name) // a test loads every preset
		plan, _ := sweep.Build(nil, preset, sweep.OfCode)
		for _, curve := range plan.Curves {
			if code := curve.Base.Code.String(); strings.HasPrefix(code, typed) {
				codes = append(codes, code)
			}
		}
	}
	slices.Sort(codes)
	return slices.Compact(codes), cobra.ShellCompDirectiveNoFileComp
}

// tunableNames lists the options that tune can search for some decoder.
func tunableNames() (names []string) {
	for _, option := range sim.Options() {
		if option.TuneStep > 0 {
			names = append(names, option.Name)
		}
	}
	return names
}
