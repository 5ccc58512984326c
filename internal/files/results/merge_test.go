package results

import (
	"fmt"
	"testing"

	"scc-sim/internal/sim"
)

// BenchmarkMerge gives the time for each row, which should not grow with their number.
func BenchmarkMerge(b *testing.B) {
	clean, _ := parse(cleanFile(b))
	for _, split := range []string{"shards", "seeds"} {
		for _, count := range []uint64{1000, 10_000} {
			rows := make([]Row, count)
			for i := range count {
				row := clean[0]
				row.Tally, row.PlannedChains = sim.Tally{Chains: 3, Blocks: 3 * uint64(row.Chain.Counted)}, 3*count
				row.ChainIDs = sim.ChainSet{sim.Shard{Index: i, Count: count}.Of(3*count, sim.Source{Version: 1, Seed: 1})}
				if split == "seeds" {
					row.PlannedChains, row.ChainIDs = 4, sim.ChainSet{sim.Shard{Count: 1}.Of(3, sim.Source{Version: 1, Seed: i})}
				}
				rows[i] = row
			}
			b.Run(fmt.Sprint(split, "-", count), func(b *testing.B) {
				for b.Loop() {
					if merged, err := Merge(rows); err != nil || merged[0].Chains != 3*count {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N)/float64(count), "µs/row")
			})
		}
	}
}
