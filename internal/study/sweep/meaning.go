package sweep

import (
	"fmt"
	"slices"
	"strings"

	"scc-sim/internal/decoder"
	"scc-sim/internal/sim"
)

// checkConfigMeaning is checkMeaning for a config's keys. They may lose their meaning when a flag
// picks other decoders or layouts, and the effort when one picks another sampling. That is no mistake.
func checkConfigMeaning(keys, flags Layer, groups Group, chosen []sim.Point) error {
	if flags.Has("decoder", "layout") || groups&OfDecoder == 0 {
		return nil
	}
	if flags.Has("sampling") {
		keys = slices.DeleteFunc(slices.Clone(keys), func(e Entry) bool { return e.Name == "effort" })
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
		return fmt.Errorf("%s is for estimates; add --sampling rare, or ask more of a count with --precision", entry.label())
	}
	for _, name := range []string{"window", "warmup-blocks"} {
		if entry, given := layer.find(name); given && none(func(p sim.Point) bool { return p.Decoder.Schedule.Windowed() }) {
			return fmt.Errorf("%s means nothing to a product code, whose blocks are decoded one by one; drop it", entry.label())
		}
	}
	for _, option := range decoder.AllOptions() {
		entry, given := layer.find(option.Name)
		if !given || !none(func(p sim.Point) bool { return p.Decoder.Value(option) != nil }) {
			continue
		}
		var readers, names []string
		for _, kind := range decoder.Kinds {
			if !none(func(p sim.Point) bool { return p.Decoder.Kind == kind }) {
				names = append(names, kind.Name)
			} else if kind.Config().Value(option) != nil {
				readers = append(readers, kind.Name)
			}
		}
		return fmt.Errorf("%s means nothing to %s; drop it, or choose %s", entry.label(), strings.Join(names, " or "), strings.Join(readers, " or "))
	}
	return nil
}
