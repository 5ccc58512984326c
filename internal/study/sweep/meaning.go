package sweep

import (
	"fmt"
	"slices"
	"strings"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/sim"
)

// checkConfigMeaning is checkMeaning for a config's keys. They may lose their meaning when a flag
// picks other decoders or layouts, another sampling, or turns a stage off. That is no mistake.
func checkConfigMeaning(keys, flags Layer, groups Group, chosen []sim.Point) error {
	if flags.Has("decoder", "layout") || groups&OfDecoder == 0 {
		return nil
	}
	if flags.Has("sampling") {
		keys = keys.without("effort")
	}
	for _, stage := range channel.Stages {
		if flags.Has(stage.Switch().Name) || groups&OfModulation == 0 {
			for _, setting := range stage.Defaults {
				keys = keys.without(setting.Option.Name)
			}
		}
	}
	return checkMeaning(keys, chosen)
}

// checkMeaning refuses an option that none of the chosen systems reads.
func checkMeaning(layer Layer, chosen []sim.Point) error {
	none := func(reads func(sim.Point) bool) bool { return !slices.ContainsFunc(chosen, reads) }
	if entry, given := layer.find("tile"); given && none(func(p sim.Point) bool { return p.Code.Tile != 0 }) {
		return fmt.Errorf("%s is for the zipper; drop it, or add --layout zipper", entry.label())
	}
	if entry, given := layer.find("effort"); given && none(sim.Point.Estimated) {
		return fmt.Errorf("%s is for estimates; add --sampling rare, or ask more of a count with --precision",
			entry.label())
	}
	windowed := func(p sim.Point) bool { return p.Decoder.Schedule.Windowed() }
	for _, name := range []string{"window", "warmup-blocks"} {
		if entry, given := layer.find(name); given && none(windowed) {
			return fmt.Errorf("%s means nothing to a product code, whose blocks are decoded one by one; drop it",
				entry.label())
		}
	}
	for _, stage := range channel.Stages {
		for _, setting := range stage.Defaults[1:] {
			entry, given := layer.find(setting.Option.Name)
			if given && none(func(p sim.Point) bool { return p.Channel.Has(setting.Option) }) {
				return fmt.Errorf("%s means nothing without --%s; add that, or drop it",
					entry.label(), stage.Switch().Name)
			}
		}
	}
	for _, option := range decoder.AllOptions() {
		entry, given := layer.find(option.Name)
		if given && none(func(p sim.Point) bool { return p.Decoder.Has(option) }) {
			return unreadOption(entry, option, chosen)
		}
	}
	return checkCommandMeaning(layer, chosen)
}

func unreadOption(entry Entry, option *decoder.Option, chosen []sim.Point) error {
	var readers, names []string
	for _, kind := range decoder.All() {
		if slices.ContainsFunc(chosen, func(p sim.Point) bool { return p.Decoder.Kind == kind }) {
			names = append(names, kind.Name)
		} else if kind.Config().Has(option) {
			readers = append(readers, kind.Name)
		}
	}
	return fmt.Errorf("%s means nothing to %s; drop it, or choose %s",
		entry.label(), strings.Join(names, " or "), strings.Join(readers, " or "))
}
