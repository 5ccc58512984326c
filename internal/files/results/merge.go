package results

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"scc-sim/internal/sim"
)

// Merge adds up the rows of each point, and counts no chain twice. Curves come in the order
// in which they first appear, each from its worst channel to its best, as a run gives them.
func Merge(rows []Row) ([]Row, error) {
	var merged []Row
	for _, curve := range Curves(Reconciled(rows)) {
		for _, same := range groupBy(curve, func(r Row) string { return r.ID() }) {
			row, err := mergePoint(same)
			if err != nil {
				return nil, err
			}
			merged = append(merged, row)
		}
	}
	return merged, nil
}

// Curves groups rows by curve, each in the order of rising SNR.
func Curves(rows []Row) [][]Row { return curvesBy(rows, func(r Row) string { return r.Curve() }) }

func curvesBy(rows []Row, name func(Row) string) [][]Row {
	curves := groupBy(rows, name)
	for _, curve := range curves {
		slices.SortStableFunc(curve, func(a, b Row) int { return cmp.Compare(a.Channel.SNR, b.Channel.SNR) })
	}
	return curves
}

func groupBy(rows []Row, key func(Row) string) [][]Row {
	var groups [][]Row
	places := map[string]int{}
	for _, row := range rows {
		name := key(row)
		i, known := places[name]
		if !known {
			i = len(groups)
			groups = append(groups, nil)
			places[name] = i
		}
		groups[i] = append(groups[i], row)
	}
	return groups
}

// mergePoint completes each seed before it pools them, since each has its own planned budget.
func mergePoint(rows []Row) (Row, error) {
	var seeds []Row
	for _, same := range groupBy(rows, func(r Row) string { return fmt.Sprint(r.ChainIDs.Sources()) }) {
		seed, err := addUp(same)
		if err != nil {
			return addUp(rows) // a pooled row may hold the chains of both that clash
		}
		seeds = append(seeds, seed)
	}
	if len(seeds) == 1 {
		return seeds[0], nil
	}
	holders := map[sim.Source]int{}
	for _, seed := range seeds {
		for _, source := range seed.ChainIDs.Sources() {
			holders[source]++
		}
	}
	var gaps []string
	for i, seed := range seeds {
		if missing := Missing(seed); missing == "" {
			seeds[i].PlannedChains = 0
		} else if sources := seed.ChainIDs.Sources(); len(sources) == 1 && holders[sources[0]] == 1 {
			gaps = append(gaps, missing)
		}
	}
	pooled, err := addUp(seeds)
	if len(gaps) > 0 {
		pooled.Status = sim.Partial
		pooled.gaps = strings.Join(gaps, "; ")
	}
	return pooled, err
}

func addUp(rows []Row) (Row, error) {
	slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Compare(b.Units(), a.Units()) })
	// Taking the largest rows first can fail where others would do: say, with an unfinished run beside all its shards.
	const attempts = 8
	parts, clash := disjointCover(rows)
	for i := 1; i < min(len(rows), attempts) && clash != nil; i++ {
		if others, otherClash := disjointCover(slices.Concat(rows[i:], rows[:i])); otherClash == nil {
			parts, clash = others, nil
		}
	}
	if clash != nil {
		return Row{}, fmt.Errorf("%s shares some of its chains (%s) with another row of the same point, "+
			"and sums cannot be split; leave one of them out, or let run finish one of the files without --shard",
			clash.Place, formatChainIDs(clash.ChainIDs))
	}

	sum := parts[0]
	sum.gaps = ""
	var spans []sim.Span
	for _, part := range parts[1:] {
		if err := sum.Pool(&part.Result); err != nil {
			return Row{}, fmt.Errorf("%s takes %w; merge fewer files", part.Place, err)
		}
		sum.Seconds += part.Seconds
		spans = append(spans, part.ChainIDs...)
	}
	for _, row := range rows {
		sum.PlannedChains = max(sum.PlannedChains, row.PlannedChains)
		sum.BurstSize = cmp.Or(sum.BurstSize, row.BurstSize) // all that know it have measured the same
		if len(sum.Extra) == 0 {
			sum.Extra = row.Extra
		}
		sum = sum.WithLabel(cmp.Or(sum.UserLabel(), row.UserLabel()))
	}
	if len(parts) == 1 {
		return sum, nil
	}
	// While shards are missing, the others keep their own spans, which say how the work was split.
	sum.ChainIDs = slices.Concat(sum.ChainIDs, spans)
	sum.Status = sim.Partial
	if Missing(sum) != "" {
		return sum, nil
	}
	sum.ChainIDs = sum.ChainIDs.With()
	sum.Status = sim.Merged
	if len(sum.ChainIDs) == 1 && sum.Units() == sum.PlannedChains {
		sum.Status = sim.BlocksDone
	}
	return sum, nil
}

// disjointCover picks rows that share no chain and that hold all chains.
// If it cannot, it returns a row that is in the way.
func disjointCover(rows []Row) (parts []Row, clash *Row) {
	covered := sim.ChainIndex{}
	var overlapping []*Row
	for i, row := range rows {
		if covered.Overlap(row.ChainIDs...) == 0 {
			parts = append(parts, row)
			covered.Add(row.ChainIDs...)
		} else {
			overlapping = append(overlapping, &rows[i])
		}
	}
	for _, row := range overlapping {
		if covered.Overlap(row.ChainIDs...) < row.Units() {
			return nil, row
		}
	}
	return parts, nil
}

// Missing names the shards of a fixed budget that a row lacks, wholly or in part. It is empty if there are none.
func Missing(row Row) string {
	if row.gaps != "" {
		return row.gaps
	}
	var notes []string
	chains := sim.ChainIndex{}
	chains.Add(row.ChainIDs...)
	for _, source := range row.ChainIDs.Sources() {
		shards := chains.LargestStep(source)
		if shards == 1 {
			if row.Units() < row.PlannedChains {
				notes = append(notes, fmt.Sprintf("seed %d is unfinished, with %d of %d chains",
					source.Seed, row.Units(), row.PlannedChains))
			}
			continue
		}
		var absent, unfinished []string
		for index := range shards {
			shard := sim.Shard{Index: index, Count: shards}.Of(row.PlannedChains, source)
			switch held := chains.Overlap(shard); {
			case held == shard.Count:
			case held == 0:
				absent = append(absent, fmt.Sprintf("%d/%d", index, shards))
			default:
				unfinished = append(unfinished, fmt.Sprintf("%d/%d", index, shards))
			}
		}
		if len(absent) > 0 {
			notes = append(notes, fmt.Sprintf("missing shard %s of seed %d", strings.Join(absent, ", "), source.Seed))
		}
		if len(unfinished) > 0 {
			list := strings.Join(unfinished, ", ")
			notes = append(notes, fmt.Sprintf("unfinished shard %s of seed %d", list, source.Seed))
		}
	}
	return strings.Join(slices.Compact(notes), "; ")
}
