package cli

import (
	"fmt"
	"os"
	"runtime"
	"time"

	"github.com/dustin/go-humanize/english"
	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"

	"scc-sim/internal/files/terminal"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim"
	"scc-sim/internal/study"
)

// progress shows the running point on standard error: as a bar on a terminal, and as sparse lines elsewhere.
type progress struct {
	quiet bool
	// position, such as "3/13", says where the point is in the whole job.
	position string
	// forecast, unless nil, gives the time left for the whole job.
	forecast *study.Forecast

	bar       *progressbar.ProgressBar
	started   time.Time
	nextLine  time.Duration
	notedSlow bool
}

func addProgress(command *cobra.Command) *progress {
	p := &progress{started: time.Now(), nextLine: firstLine}
	command.Flags().BoolVarP(&p.quiet, "quiet", "q", false, "show no progress")
	return p
}

const (
	barSteps, barWidth = 1000, 8
	// barRoom holds the bar, its percentage and the "^C" of an interruption. A line that wraps cannot be redrawn.
	barRoom = barWidth + 12
	// Lines come ever more rarely, so that a log of days stays short.
	firstLine, longestPause = 2 * time.Second, 10 * time.Minute
)

func (p *progress) watch(r sim.Result, share float64) {
	if p.quiet {
		return
	}
	p.noteSlowSampling(r, share)
	p.show(share, p.describe(r, share))
}

// watchDescent follows the ladders that lead one failure down to its point.
func (p *progress) watchDescent(share float64) {
	if p.quiet || share == 0 {
		return
	}
	left := timeLeft(time.Since(p.started).Seconds(), share)
	p.show(share, []string{"leading a failure down the ladders: " + left, left})
}

// show takes ever shorter texts. The bar gets the first that fits, and a line gets the longest.
func (p *progress) show(share float64, texts []string) {
	columns := terminal.Width(os.Stderr)
	if columns <= barRoom || os.Getenv("TERM") == "dumb" {
		if elapsed := time.Since(p.started); elapsed >= p.nextLine && share > 0 {
			p.nextLine = elapsed + min(max(elapsed/2, 10*time.Second), longestPause)
			notef("%s", texts[0])
		}
		return
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions(barSteps,
			progressbar.OptionSetWriter(os.Stderr),
			progressbar.OptionSetWidth(barWidth),
			progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(false),
			progressbar.OptionUseANSICodes(runtime.GOOS != "windows"),
			progressbar.OptionThrottle(50*time.Millisecond),
		)
	}
	p.bar.Describe(firstToFit(texts, columns-barRoom))
	p.bar.Set(min(int(share*barSteps), barSteps-1))
}

// describe returns ever shorter ways to say how the point stands.
func (p *progress) describe(r sim.Result, share float64) []string {
	long := p.position + r.Decoder.Kind.Name + " at " + r.Quality()
	short := p.position + r.Quality()
	if share == 0 {
		return []string{long, short}
	}
	rate := fmt.Sprintf("BER %.1e", r.BER())
	if r.BER() == 0 {
		rate = "no errors"
	}
	work := fmt.Sprintf("in %.1e bits", float64(r.Bits()))
	if r.Estimated() {
		rate = fmt.Sprintf("BER ~%.0e", r.BER())
		work = "from " + english.Plural(int(r.Units()), "walker", "")
	}
	if r.Units() == 0 {
		rate, work = "starting", "a new point"
	}
	left := timeLeft(r.Seconds, share)
	leftInAll := left
	if p.forecast != nil {
		if all := roughTime(p.forecast.SecondsLeft(r, share)); all+" left" != left {
			leftInAll = "~" + all + " in all"
			left += ", " + leftInAll
		}
	}
	return []string{
		fmt.Sprintf("%s: %s %s, %s", long, rate, work, left),
		fmt.Sprintf("%s: %s, %s", long, rate, left),
		fmt.Sprintf("%s: %s, %s", short, rate, left),
		fmt.Sprintf("%s: %s, %s", short, rate, leftInAll),
		fmt.Sprintf("%s: %s", short, leftInAll),
		leftInAll,
	}
}

// firstToFit returns the first text that is no longer than the room, or nothing.
func firstToFit(texts []string, room int) string {
	for _, text := range texts {
		if terminal.Length(text) <= room {
			return text
		}
	}
	return ""
}

// timeLeft supposes that the rest of the work goes as fast as the share that took these seconds.
func timeLeft(seconds, share float64) string { return roughTime(seconds*(1-share)/share) + " left" }

// roughTime writes a time in the largest unit of which it has about two or more.
func roughTime(seconds float64) string {
	const minute, hour, day, year = 60, 3600, 86_400, 31_557_600
	switch {
	case seconds < 100:
		return fmt.Sprintf("%.0fs", seconds)
	case seconds < 100*minute:
		return fmt.Sprintf("%.0fm", seconds/minute)
	case seconds < 2*day:
		return fmt.Sprintf("%.1fh", seconds/hour)
	case seconds < 2*year:
		return fmt.Sprintf("%.0fd", seconds/day)
	}
	return fmt.Sprintf("%.3g years", seconds/year)
}

// noteSlowSampling names direct sampling, once, when a point will be slow without it.
// It gains little where the reliabilities or a trace have to be drawn anyway.
func (p *progress) noteSlowSampling(r sim.Result, share float64) {
	const settled, slow = 1, 20 // seconds
	skipsLLRs := r.Channel.HasLaw() && r.Decoder.Needs().Detail < quant.Reliabilities && !r.Decoder.IsExternal()
	gains := r.Sampling == sim.Full && skipsLLRs
	isSlow := share != 0 && r.Seconds >= settled && r.Seconds*(1-share)/share >= slow
	if p.notedSlow || !gains || !isSlow {
		return
	}
	p.notedSlow = true
	p.notef("note: this point may take %s; "+
		"--sampling direct measures the same BER faster, since it draws only the errors", roughTime(r.Seconds/share))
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

// notef writes a line on standard error. A terminal gets it broken between words.
func notef(format string, arguments ...any) {
	fmt.Fprintln(os.Stderr, terminal.Wrap("", "  ", fmt.Sprintf(format, arguments...), terminal.Width(os.Stderr)))
}
