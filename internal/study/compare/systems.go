package compare

import (
	"fmt"
	"slices"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/results"
	"scc-sim/internal/param"
	"scc-sim/internal/sim"
)

// AcrossSystems is WithResults, but two sides that share no system are paired all the same. Each must then have one.
func AcrossSystems(ours, theirs []results.Row, o Options) (Comparison, error) {
	first, second := systemsOf(ours), systemsOf(theirs)
	shareOne := len(systemsOf(slices.Concat(ours, theirs))) < len(first)+len(second)
	switch {
	case shareOne || len(first) == 0 || len(second) == 0:
		return WithResults(ours, theirs, o), nil
	case len(first) > 1:
		return Comparison{}, fmt.Errorf("one system can be held against another, but your results have %s",
			choiceBetween(first[0], first[1], "--where"))
	case len(second) > 1:
		return Comparison{}, fmt.Errorf("one system can be held against another, but the reference has %s",
			choiceBetween(second[0], second[1], "--reference-where"))
	}
	o.AnySystem = true
	c := WithResults(ours, theirs, o)
	names := namesApart(first[0], second[0])
	c.Notes = append(c.Notes, fmt.Sprintf("%s is held against another system: %s", names[0], names[1]))
	return c, nil
}

// systemsOf returns a point of each system.
func systemsOf(rows []results.Row) (systems []sim.Point) {
	seen := map[string]bool{}
	for _, row := range rows {
		if system := row.System(); !seen[system] {
			seen[system] = true
			systems = append(systems, row.Point)
		}
	}
	return systems
}

// keepBurstsApart gives each side bursts of its own size, as two systems have, whether or not their BERs agree.
func (p *Pair) keepBurstsApart(burst float64, other results.Row, otherBurst float64) {
	p.ours = evidenceOf(p.Row, burst)
	p.theirs = evidenceOf(other, otherBurst)
	p.tally = p.Tally
	if p.Estimated() || !other.Estimated() && other.Chains < p.Chains { // the less certain size sets Student's tails
		p.tally = other.Tally
	}
}

// namesApart names two systems in full, with what sets them apart first.
func namesApart(a, b sim.Point) []string {
	names, common := sim.Labels([]sim.Point{a, b})
	for i, own := range names {
		if own != "" && common != "" {
			own += ", "
		}
		names[i] = own + common
	}
	return names
}

// choiceBetween names two systems, and says how a flag chooses one.
func choiceBetween(a, b sim.Point, flag string) string {
	names := namesApart(a, b)
	text := fmt.Sprintf("both %s and %s; choose one with %s", names[0], names[1], flag)
	if a.Decoder.Kind != b.Decoder.Kind {
		return text + " decoder=" + b.Decoder.Kind.Name
	}
	for _, option := range sim.Options() {
		if value := b.Value(option); value != nil && !slices.Equal(value, a.Value(option)) {
			return text + " " + option.Name + "=" + option.Text(value, ",")
		}
	}
	return text
}

// withoutStages settles between curves that differ only in their stages: it keeps those that have none beyond an
// interleaver, if there are any. A table that says nothing of stages is taken to be of those.
func withoutStages(curves [][]results.Row, table curvetable.Curve) [][]results.Row {
	columns := table.Columns()
	isInTable := func(setting param.Setting) bool { return slices.Contains(columns, setting.Option.Column()) }
	var bare []results.Row
	for _, curve := range curves {
		row := curve[0]
		row.Channel = row.Channel.WithStages(channel.Defaults())
		bare = append(bare, row)
	}
	plain := those(curves, func(curve []results.Row) bool { return curve[0].Channel.BeyondInterleaver() == nil })
	if len(plain) == 0 || len(systemsOf(bare)) > 1 || slices.ContainsFunc(channel.Defaults(), isInTable) {
		return curves
	}
	return plain
}
