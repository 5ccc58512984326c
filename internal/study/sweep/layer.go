package sweep

import "slices"

// Entry is an option as it was given.
type Entry struct {
	Name   string
	Values []string
	// Place is the config and line, or empty for a flag.
	Place string
}

func (e Entry) label() string {
	if e.Place == "" {
		return "--" + e.Name
	}
	return e.Place + ": " + e.Name
}

// Layer is the entries from one source, each option at most once.
type Layer []Entry

// Flag returns an entry as if it had been given on the command line.
func Flag(name string, values ...string) Entry { return Entry{Name: name, Values: values} }

func (l Layer) find(name string) (Entry, bool) {
	i := slices.IndexFunc(l, func(e Entry) bool { return e.Name == name })
	if i < 0 {
		return Entry{}, false
	}
	return l[i], true
}

// Has reports whether any of the options was given.
func (l Layer) Has(names ...string) bool {
	return slices.ContainsFunc(l, func(e Entry) bool { return slices.Contains(names, e.Name) })
}

// The options that exclude each other within a layer, and displace each other between layers.
var (
	qualities     = []string{"snr", "ebn0", "esn0", "pre-ber", "crossover", "trace"}
	modulations   = []string{"pam", "qam"}
	adaptiveRules = []string{"precision", "min-errors", "max-bits", "max-time"}
)

// Over returns l, with those entries of a weaker layer that l does not override.
func (l Layer) Over(weaker Layer) Layer {
	merged := slices.Clone(l)
	for _, e := range weaker {
		switch {
		case l.Has(e.Name):
		case slices.Contains(qualities, e.Name) && l.Has(qualities...):
		case slices.Contains(modulations, e.Name) && l.Has(modulations...):
		case slices.Contains(adaptiveRules, e.Name) && l.Has("blocks"):
		case e.Name == "blocks" && l.Has(adaptiveRules...):
		case e.Name == "target-ber" && l.Has("shard"):
		default:
			merged = append(merged, e)
		}
	}
	return merged
}

func (l Layer) without(name string) Layer {
	return slices.DeleteFunc(slices.Clone(l), func(e Entry) bool { return e.Name == name })
}

// within keeps the entries of some groups.
func (l Layer) within(groups Group) Layer {
	return slices.DeleteFunc(slices.Clone(l), func(e Entry) bool {
		option, _ := lookup(e.Name)
		return option.Group&groups == 0
	})
}
