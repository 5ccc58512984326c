package cli

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"scc-sim/internal/channel"
	"scc-sim/internal/sim"
)

// progress shows the running point on standard error: as a bar on a terminal, and as sparse lines elsewhere.
type progress struct {
	quiet bool
	// position, such as "3/13", says where the point is in the whole job.
	position string

	bar      *progressbar.ProgressBar
	started  time.Time
	nextLine time.Duration
}

func addProgress(command *cobra.Command) *progress {
	p := &progress{started: time.Now(), nextLine: firstLine}
	command.Flags().BoolVarP(&p.quiet, "quiet", "q", false, "show no progress")
	return p
}

const (
	barSteps, barWidth = 1000, 12
	// Lines come ever more rarely, so that a log of days stays short.
	firstLine, longestPause = 2 * time.Second, 10 * time.Minute
)

func (p *progress) watch(r sim.Result, share float64) {
	if p.quiet {
		return
	}
	columns, _, err := term.GetSize(int(os.Stderr.Fd()))
	if err != nil || os.Getenv("TERM") == "dumb" {
		if elapsed := time.Since(p.started); elapsed >= p.nextLine && r.Chains > 0 {
			p.nextLine = elapsed + min(max(elapsed/2, 10*time.Second), longestPause)
			fmt.Fprintln(os.Stderr, p.describe(r, share))
		}
		return
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(barWidth),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionThrottle(50*time.Millisecond))
	}
	text := p.describe(r, share)
	if room := columns - barWidth - 10; columns > 0 && len(text) > room {
		text = text[len(text)-max(room, 0):] // a line that wraps cannot be redrawn
	}
	p.bar.Describe(text)
	p.bar.Set(min(int(share*barSteps), barSteps-1))
}

func (p *progress) describe(r sim.Result, share float64) string {
	text := p.position + r.Decoder.Kind.Name
	switch r.Channel.Kind {
	case channel.BSC:
		text += fmt.Sprintf(" p=%g", r.Channel.Crossover)
	case channel.AWGN:
		text += fmt.Sprintf(" %g dB", r.Channel.SNR)
	}
	if r.Chains == 0 {
		return text
	}
	left := time.Duration(min(r.Seconds*(1-share)/share, 3e9)) * time.Second
	return fmt.Sprintf("%s: BER %.2e, %.1e bits, %v left", text, r.BER(), float64(r.Bits()), left)
}

// clear takes the bar off the terminal, to make room for other output.
func (p *progress) clear() {
	if p.bar != nil {
		p.bar.Clear()
		p.bar = nil
	}
}

// notef tells the user something, however quiet the progress is.
func (p *progress) notef(format string, arguments ...any) {
	p.clear()
	notef(format, arguments...)
}

func notef(format string, arguments ...any) { fmt.Fprintf(os.Stderr, format+"\n", arguments...) }
