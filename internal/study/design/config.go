package design

import (
	"fmt"
	"math"
	"strings"

	"scc-sim/internal/study/sweep"
)

// WinnerConfig returns a config that counts the waterfall of the best design. Its comments say what is known of that.
func (s *Search) WinnerConfig() string {
	d := s.Ranking()[0]
	standing := "That is not confirmed"
	if d.IsConfirmed() {
		standing = "That is confirmed"
	}
	var text strings.Builder
	fmt.Fprintf(&text, "# The best design found for an overhead of %g to %g %%.\n", s.Overhead.Low, s.Overhead.High)
	fmt.Fprintf(&text, "# It has %.2f %% overhead, and stores %d bits.\n", d.Cost.OverheadPercent, d.Cost.MemoryBits)
	fmt.Fprintf(&text, "# It reaches BER %g at an SNR of %.3f dB, a net coding gain of %.3f dB.\n", s.BER, d.SNR, d.Gain)
	fmt.Fprintf(&text, "# %s: the status is %q.\n", standing, d.Status)
	text.WriteString("# The points below count its waterfall. For lower BERs, add --sampling rare and --snr.\n")
	text.WriteString(sweep.FormatSystem(d.curve().Counted()))
	fmt.Fprintf(&text, "snr = %q\n", d.waterfall())
	return text.String()
}

// waterfall is a range of SNRs from where most blocks fail to where bursts are too rare to count.
func (d *Design) waterfall() string {
	const steps = 6
	first := d.setup.line.snr(d.law.AtBurstRate(0.3))
	last := d.setup.line.snr(d.law.AtBurstRate(1e-4))
	hundredths := func(snr float64) float64 { return math.Round(snr*100) / 100 }
	first = hundredths(first)
	step := max(hundredths((last-first)/steps), 0.01)
	return fmt.Sprintf("%.2f:%.2f:%.2f", first, step, first+steps*step)
}
