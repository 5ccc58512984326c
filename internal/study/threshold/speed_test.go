package threshold

import (
	"fmt"
	"os"
	"runtime"
	"testing"
	"text/tabwriter"
	"time"

	"scc-sim/internal/study/sweep"
)

// BenchmarkRareThresholds prints the second table of "make bench":
// the time on two workers to find a sound SNR for BER 1e-15.
func BenchmarkRareThresholds(b *testing.B) {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\nBER 1e-15\tsnr_db\twithin\tstatus\tseconds\tMB")
	for _, c := range []struct{ decoder, code, window string }{
		{"standard", "256,231,3", "9"},
		{"isabm", "256,231,3", "9"},
		{"standard", "1022,990,3", "7"},
	} {
		options := sweep.Layer{
			sweep.Flag("decoder", c.decoder), sweep.Flag("code", c.code),
			sweep.Flag("window", c.window), sweep.Flag("sampling", "rare"),
		}
		plan, err := sweep.Build(options, sweep.Config{}, sweep.All)
		if err != nil {
			b.Fatal(err)
		}
		start := time.Now()
		goal := Goal{BER: 1e-15, ToleranceDB: DefaultToleranceDB}
		crossing, err := Find(b.Context(), newStudy(), plan.Curves[0].Base, 1, goal)
		if err != nil {
			b.Fatal(err)
		}
		var memory runtime.MemStats // all that the process has taken so far
		runtime.ReadMemStats(&memory)
		seconds, megabytes := time.Since(start).Seconds(), float64(memory.Sys)/1e6
		fmt.Fprintf(table, "%s, %s\t%.3f\t%.3f\t%s\t%.0f\t%.0f\n",
			c.decoder, c.code, crossing.SNR, crossing.HalfWidth(), crossing.Status, seconds, megabytes)
	}
	table.Flush()
}
