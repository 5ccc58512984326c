package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"scc-sim/internal/files/figure"
	"scc-sim/internal/files/tablein"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/study/sweep"
)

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
	shorthand := ""
	if len(name) == 1 { // cobra completes a name of one letter only if it is a shorthand too
		shorthand = name
	}
	command.Flags().VarP(flag, name, shorthand, help)
	return flag.target
}

func addChoice[S ~string](command *cobra.Command, name string, byDefault S, help string, choices ...S) *S {
	var names []string
	for _, choice := range choices {
		names = append(names, string(choice))
	}
	help += ": " + strings.Join(names, ", ")
	target := addFlag(command, name, string(byDefault), help, func(text string) (S, error) {
		choice, err := sweep.Choose(text, names)
		return S(choice), err
	})
	command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
	return target
}

func addFormat(command *cobra.Command, byDefault tableout.Format) *tableout.Format {
	var formats []tableout.Format
	for _, name := range tableout.Formats {
		formats = append(formats, tableout.Format(name))
	}
	return addChoice(command, "format", byDefault, "`format`: how to print the results", formats...)
}

func addSize(command *cobra.Command, help string) *figure.Size {
	size := addFlag(command, "size", "", help, figure.ParseSize)
	namedSizes := cobra.FixedCompletions([]string{"column", "page"}, cobra.ShellCompDirectiveNoFileComp)
	command.RegisterFlagCompletionFunc("size", namedSizes)
	return size
}

func addNumber(command *cobra.Command, name, byDefault, help string, low, high float64) *float64 {
	return addFlag(command, name, byDefault, help, func(text string) (float64, error) {
		if exact, ok := tablein.Decimal(text); ok {
			if number, _ := exact.Float64(); number >= low && number <= high {
				return number, nil
			}
		}
		return 0, fmt.Errorf("use a number from %g to %g", low, high)
	})
}

func addWhole(command *cobra.Command, name, byDefault, help string, low, high uint64) *int {
	return addFlag(command, name, byDefault, help, func(text string) (int, error) {
		count, err := sweep.ParseCount(text, low, high)
		return int(count), err
	})
}
