package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"scc-sim/internal/decoder"
	"scc-sim/internal/study/sweep"
)

// subjects are the titles under which --help lists the common options. Any other option comes first, under "Options".
var subjects = []struct {
	title  string
	groups sweep.Group
}{
	{"Code", sweep.OfCode},
	{"Channel", sweep.OfModulation | sweep.OfQuality | sweep.OfTrace},
	{"Reading bits, LLRs and traces", sweep.OfDataFile},
	{"Simulation", sweep.OfMethod | sweep.OfSeed | sweep.OfWorkers},
	{"Budget", sweep.OfLimits | sweep.OfStopping},
	{"Output", sweep.OfFormat | sweep.OfFiles | sweep.OfLabel},
	{"Decoder", sweep.OfDecoder | sweep.OfProgram},
}

// decoderTerms ends the section "Decoder", before those of the single decoders.
const decoderTerms = "Below, BDD is bounded-distance decoding of one component word. " +
	"A group is the words that end in one block, and its age is 0 for the newest. " +
	"HUBs and HRBs are highly unreliable and highly reliable bits. docs/decoders.md explains each decoder."

// flagColumn is where the descriptions of options start.
const flagColumn = 26

// flagSections sorts a command's options by subject, and those that only some decoders read by decoder.
func flagSections(command *cobra.Command) []helpSection {
	sections := []helpSection{{title: "Options", column: flagColumn}}
	for _, subject := range subjects {
		sections = append(sections, helpSection{title: subject.title, column: flagColumn})
	}
	flags := command.LocalFlags()
	choosesDecoder := flags.Lookup("decoder") != nil
	flags.VisitAll(func(flag *pflag.Flag) {
		isOfSomeDecoders := func(o *decoder.Option) bool { return o.Name == flag.Name && !readByAll(o) }
		if flag.Hidden || choosesDecoder && slices.ContainsFunc(decoder.AllOptions(), isOfSomeDecoders) {
			return
		}
		section := &sections[0]
		for i, subject := range subjects {
			if value, common := flag.Value.(flagValue); common && value.Group&subject.groups != 0 {
				section = &sections[1+i]
			}
		}
		section.entries = append(section.entries, flagEntry(*flag))
	})
	if choosesDecoder {
		sections[len(sections)-1].remark = decoderTerms
		sections = append(sections, decoderSections(flags)...)
	}
	return slices.DeleteFunc(sections, func(s helpSection) bool { return len(s.entries) == 0 && s.remark == "" })
}

func readByAll(option *decoder.Option) bool {
	return !slices.ContainsFunc(decoder.Kinds, func(kind *decoder.Kind) bool { return !kind.Config().Has(option) })
}

// decoderSections lists each decoder's options with that decoder's defaults.
// An option is described where it first appears.
func decoderSections(flags *pflag.FlagSet) (sections []helpSection) {
	var described []*decoder.Option
	for _, kind := range decoder.Kinds {
		section := helpSection{title: "Options of " + kind.Name, column: flagColumn}
		var repeated []string
		for _, setting := range kind.Config().Settings {
			option, byDefault := setting.Option, listText(setting.Value)
			switch flag := flags.Lookup(option.Name); {
			case flag == nil || readByAll(option):
			case slices.Contains(described, option):
				repeated = append(repeated, fmt.Sprintf("--%s=%s", option.Name, byDefault))
			default:
				own := *flag
				own.Usage = option.Help
				own.DefValue = byDefault
				section.entries = append(section.entries, flagEntry(own))
				described = append(described, option)
			}
		}
		if len(repeated) > 0 {
			section.remark = "Options described above, with its own defaults: " + strings.Join(repeated, " ")
		}
		sections = append(sections, section)
	}
	return sections
}

// listText writes a default as it is typed, but a long list with spaces, at which lines can break.
func listText(value decoder.Value) string {
	const long = 6
	if len(value) > long {
		return value.Join(", ")
	}
	return value.Join(",")
}

func flagEntry(flag pflag.Flag) helpEntry {
	value, description := pflag.UnquoteUsage(&flag)
	description = strings.TrimPrefix(description, value+": ")
	term := strings.TrimSpace("--" + flag.Name + " " + value)
	if flag.Shorthand != "" {
		term = "-" + flag.Shorthand + ", " + term
	}
	isSwitch := flag.NoOptDefVal != ""
	hasDefault := flag.DefValue != "" && flag.DefValue != "[]"
	if hasDefault && !isSwitch {
		description += " (default " + flag.DefValue + ")"
	}
	return helpEntry{term, description}
}
