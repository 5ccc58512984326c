package results

import (
	"slices"
	"strings"
	"testing"

	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
)

// withBursts is a file of format 2 whose rows know their bursts.
func withBursts(tb testing.TB) string {
	rows, err := parse(cleanFile(tb))
	if err != nil {
		tb.Fatal(err)
	}
	for i := range rows {
		rows[i].UnwatchedChains, rows[i].Miscorrections, rows[i].Rule = 0, 7, sim.DefaultBudget
		rows[i].Bursts = sim.Bursts{ByLength: [sim.LengthClasses]uint64{2, 0, 1}, Longest: 3}
	}
	return format(rows, tableout.CSV)
}

func TestEditedBurstsAreRefused(t *testing.T) {
	for _, c := range [][2]string{
		{"bursts", "4"}, {"longest_burst", "5"}, {"burst_lengths", "2 0"}, {"burst_lengths", "2 x 1"}, {"burst_lengths", "18446744073709551615 3 1"},
		{"qam", "16"}, {"axis", "ber"}, {"stop_within", "-1"}, {"stop_within", "1e20"},
	} {
		if _, err := parse(withCell(withBursts(t), c[0], c[1])); err == nil || !strings.Contains(err.Error(), "line 3") {
			t.Errorf("%s = %q gives %v", c[0], c[1], err)
		}
	}
}

func TestAddedColumnsMayBeDeleted(t *testing.T) {
	first, last := slices.Index(Columns(), "qam"), slices.Index(Columns(), "provoked_blocks")
	rows, err := parse(edited(withBursts(t), func(_ int, cells []string) []string { return slices.Delete(cells, first, last+1) }))
	if err != nil || rows[0].KnowsBursts() {
		t.Errorf("error %v, or bursts from nowhere", err)
	}
}
