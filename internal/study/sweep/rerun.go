package sweep

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tablein"
	"scc-sim/internal/param"
	"scc-sim/internal/sim"
)

// startsAsResults reports whether the first bytes of a file name a column that only results have.
func startsAsResults(head []byte) bool {
	// An unreadable file is reported when it is read whole.
	text, _ := tablein.ReadText(bytes.NewReader(head), "", MaxConfigMiB)
	return strings.Contains(strings.ToLower(text), "bit_errors_squared")
}

// readResults returns the config that runs the curves of a results file again.
func readResults(file io.Reader, name string) (Config, error) {
	text, err := tablein.ReadText(file, name, results.MaxFileMiB)
	if err != nil {
		return Config{}, err
	}
	rows, err := results.Source{Name: name, Text: text}.Rows()
	if err != nil {
		return Config{}, err
	}
	if len(rows) == 0 {
		return Config{}, fmt.Errorf("%s has no rows, and so no curves to run; give a file that has some", name)
	}
	for _, row := range rows {
		if row.Unknown != nil {
			return Config{}, fmt.Errorf("%s has the option %s, which this build lacks, and so cannot be run again; "+
				"use the build that wrote it, or remove the row", row.Place, row.Unknown[0].Column)
		}
	}
	var config Config
	for _, curve := range results.DrawnCurves(results.Reconciled(rows)) {
		config.addRows(curve)
	}
	return config, nil
}

// addRows adds a table for each seed, notation and budget among the rows of a curve.
func (c *Config) addRows(curve []results.Row) {
	var tables, latest []Layer
	tableOf, latestOf := map[string]int{}, map[uint64]int{}
	for _, row := range curve {
		seed := row.ChainIDs.Sources()[0].Seed
		quality := qualityEntry(row.Point)
		table := append(curveEntries(row.Point), Flag("seed", fmt.Sprint(seed)))
		table = append(table, budgetEntries(row, curve)...)
		if label := row.UserLabel(); label != "" {
			table = append(table, Flag("label", label))
		}
		key := fmt.Sprint(table, quality.Name)
		table = append(table, quality)
		for i := range table {
			table[i].Place = row.Place
		}
		if i, known := tableOf[key]; known {
			points := &tables[i][len(table)-1]
			points.Values = append(points.Values, quality.Values...)
		} else {
			tableOf[key] = len(tables)
			tables = append(tables, table)
		}
		if i, known := latestOf[seed]; known {
			latest[i] = table
		} else {
			latestOf[seed] = len(latest)
			latest = append(latest, table)
		}
	}
	c.Curves = append(c.Curves, tables...)
	c.elsewhere = append(c.elsewhere, latest...)
}

// curveEntries leaves out the defaults of the decoder and the layout, so that a flag
// which picks another gets that one's.
func curveEntries(p sim.Point) Layer {
	defaults := p.Decoder.Defaults().Settings
	usual := sim.DefaultChainOn(p.Decoder.Schedule)
	entries := append(systemEntries(p), settingEntries(p.Decoder.Unlike(defaults), defaults)...)
	if p.Chain.WarmUp != usual.WarmUp {
		entries = append(entries, Flag("warmup-blocks", fmt.Sprint(p.Chain.WarmUp)))
	}
	if p.Chain.Counted != usual.Counted {
		entries = append(entries, Flag("chain-blocks", fmt.Sprint(p.Chain.Counted)))
	}
	if p.Channel.Kind == channel.Measured && p.Channel.Trace.Shuffle {
		entries = append(entries, Flag("shuffle-trace", "true"))
	}
	return entries
}

// budgetEntries gives a row's budget, where it is not the default.
func budgetEntries(row results.Row, curve []results.Row) (entries Layer) {
	rule := row.Rule
	switch {
	case row.PlannedChains > 0:
		return Layer{Flag("blocks", fmt.Sprint(row.BlocksPlanned()))}
	case rule.Precision == 0 && row.Estimated():
		return nil
	case rule.Precision == 0 && row.Status == sim.Merged:
		return Layer{Flag("blocks", fmt.Sprint(row.Blocks))}
	case rule.Precision == 0:
		// Format 1 kept no rule, but a point that met its limit on bits shows what that was.
		rule = sim.DefaultBudget
		if i := slices.IndexFunc(curve, func(r results.Row) bool { return r.Status == sim.BitLimit }); i >= 0 {
			rule.MaxBits = curve[i].Bits()
		}
		rule.MaxBits = max(rule.MaxBits, row.Bits())
	}
	if rule.Precision != sim.DefaultBudget.Precision {
		entries = append(entries, Flag("precision", param.Value{rule.Precision}.Join("")))
	}
	if rule.MinErrors > 0 {
		entries = append(entries, Flag("min-errors", fmt.Sprint(rule.MinErrors)))
	}
	if rule.MaxBits != sim.DefaultBudget.MaxBits {
		entries = append(entries, Flag("max-bits", fmt.Sprint(rule.MaxBits)))
	}
	if rule.MaxTime > 0 {
		entries = append(entries, Flag("max-time", rule.MaxTime.String()))
	}
	return entries
}
