package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"scc-sim/internal/decoder"
	"scc-sim/internal/files/figure"
	"scc-sim/internal/files/results"
	"scc-sim/internal/files/safefile"
	"scc-sim/internal/sim"
	"scc-sim/internal/study"
	"scc-sim/internal/study/design"
	"scc-sim/internal/study/sweep"
)

func designCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "design",
		Short: "Find the best code for a specification",
		Long: `Find the component code, window and decoder with the highest net coding gain,
within limits on overhead, memory and latency.

Every design that fits is predicted, the best are counted near their waterfalls,
and the winner is estimated at the target BER. A first ranking comes on standard
error within seconds. For the standard decoder, the whole search takes minutes.

The table has the best design of each family, best first. A family's designs
differ only in their shortening and their window. The status says how an SNR is
known: "predicted" by formulas, "counted-extended" from a count of the waterfall,
or at the target itself, as a sound "estimate" or "counted". Design only with
those two. If nothing fits, the exit status is 1.`,
		Example: `  scc-sim design --overhead 15:20 --max-memory-bits 3e5 --write-config winner.toml
  scc-sim design --overhead 20:25 --decoder standard,isabm --max-time 20s --plot gains.png
  scc-sim design --overhead 0:7 --max-latency 5us --line-rate 400G --out search.csv`,
		Args: arguments(0, 0),
	}
	options := addDesignOptions(command)
	bar := addProgress(command)
	command.RunE = func(*cobra.Command, []string) error {
		plan, err := options.flags.plan()
		if err != nil {
			return err
		}
		spec, err := options.spec(plan)
		if err := cmp.Or(err, checkOutputs(plan), checkConfigFile(*options.config, plan)); err != nil {
			return err
		}
		search, err := design.NewSearch(spec)
		if errors.Is(err, design.ErrTooMany) {
			return badInput(err)
		} else if err != nil {
			return err
		}
		search.Seed = plan.Curves[0].Seed
		search.Finalists = *options.finalists
		search.Surveys = plan.Plot != ""
		return options.run(command.Context(), plan, search, bar)
	}
	return command
}

type designOptions struct {
	flags             *sweepFlags
	overhead          *design.Range
	ber               *float64
	memoryBits        *uint64
	latency, lineRate *float64
	finalists         *int
	all               *bool
	config            *string
	size              *figure.Size
}

func addDesignOptions(command *cobra.Command) (o designOptions) {
	o.overhead = addFlag(command, "overhead", "", "`LOW:HIGH`: the range of overheads, in per cent", design.ParseRange)
	o.ber = addNumber(command, "ber", "1e-15", "target `BER`", 1e-15, 1e-3)
	o.memoryBits = addFlag(command, "max-memory-bits", "",
		"`count`: the most bits that the decoder may store, as info gives them, such as 3e5",
		func(text string) (uint64, error) { return sweep.ParseCount(text, 1, sweep.MaxCount) })
	o.latency = addFlag(command, "max-latency", "",
		"`time`: the longest that the window may take to fill, such as 2us or 500ns; it needs --line-rate", parseLatency)
	o.lineRate = addLineRate(command)
	o.finalists = addWhole(command, "finalists", "1",
		"`count`: confirm so many of the best families, or with 0 stop after the counts", 0, 100)
	o.all = command.Flags().Bool("all", false,
		"print the whole ranking, and not only the best designs of ten families")
	o.config = command.Flags().String("write-config", "", "`file`: save the winner as a TOML config for run")
	o.size = addSize(command, "`size` of the picture: column or page, for that width in a journal, or such as 12x8cm")

	o.flags = addSweepFlags(command, sweep.OfDecoder|sweep.OfSeed|sweep.OfWorkers|sweep.OfFormat)
	o.flags.add("layout", "pam", "qam", "max-time", "out", "plot")
	o.flags.defaults = sweep.Layer{sweep.Flag("decoder", decoder.Standard.Name)}
	o.flags.describe("decoder", command.Flags().Lookup("decoder").Usage, decoder.Standard.Name)
	o.flags.describe("window", "windows to try, in blocks (default 3 to 9 and 12 spans, and twice that for ofec)", "")
	o.flags.describe("max-time", "end the whole search after this `time`, such as 90s or 10m, with what it has", "")
	o.flags.describe("out", "keep the simulated points in this results `file`, from which the same command resumes", "")
	o.flags.describe("plot", "draw net coding gain against overhead in this `file`: .png, .svg, .pdf or .tex", "")
	return o
}

func (o designOptions) spec(plan sweep.Plan) (spec design.Spec, err error) {
	spec = design.Spec{
		BER:               *o.ber,
		Overhead:          *o.overhead,
		MaxMemoryBits:     int64(*o.memoryBits),
		MaxLatencySeconds: *o.latency,
		LineRate:          *o.lineRate,
	}
	switch {
	case spec.Overhead == design.Range{}:
		return spec, badInputf("give the range of overheads in per cent, as in --overhead 15:20")
	case plan.Plot != "" && spec.Overhead.Low == spec.Overhead.High:
		return spec, badInputf("--plot draws gains against overhead; widen --overhead to a range")
	case spec.MaxLatencySeconds > 0 && spec.LineRate == 0:
		return spec, badInputf("--max-latency needs the rate at which bits arrive; add it, as in --line-rate 400G")
	}
	for _, curve := range plan.Curves {
		setup := curve.Base
		if setup.Decoder.IsExternal() {
			return spec, badInputf("an external decoder cannot be estimated, so it cannot be designed with; " +
				"choose one that is built in")
		}
		if err := checkPredictable(setup.Channel); err != nil {
			return spec, err
		}
		if curve.Given.Has(decoder.WindowBlocks.Name) && setup.Decoder.Schedule.Windowed() {
			spec.Windows = append(spec.Windows, setup.Decoder.Int(decoder.WindowBlocks))
		}
		spec.Setups = append(spec.Setups, setup)
	}
	return spec, nil
}

// checkConfigFile keeps the winner's config from replacing the search's other files, or any results.
func checkConfigFile(path string, plan sweep.Plan) error {
	switch {
	case path == "":
	case plan.Out != "" && sameFile(path, plan.Out), plan.Plot != "" && sameFile(path, plan.Plot):
		return badInputf("--write-config and --out or --plot are both %s; give them different names", path)
	case results.IsResultsFile(path):
		return badInputf("%s holds results, which --write-config would replace; choose another name", path)
	}
	return nil
}

var errDesignTime = errors.New("--max-time has ended")

// run searches, and then gives what it has found, also if the search was cut short.
func (o designOptions) run(ctx context.Context, plan sweep.Plan, search *design.Search, bar *progress) (err error) {
	var picture, config *safefile.Target
	if plan.Plot != "" {
		picture, err = claimPicture(plan.Plot)
		if err != nil {
			return err
		}
		defer picture.Close()
	}
	if *o.config != "" {
		config, err = safefile.Claim(*o.config)
		if err != nil {
			return badInput(err)
		}
		defer config.Close()
	}
	saved, err := openResults(plan.Out)
	if err != nil {
		return err
	}

	watcher := designWatcher{search: search, bar: bar, maxTime: plan.Curves[0].Budget.MaxTime}
	if watcher.maxTime > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadlineCause(ctx, bar.started.Add(watcher.maxTime), errDesignTime)
		defer cancel()
	}
	search.Simulator = &study.Simulator{Results: saved, Workers: plan.Workers}
	search.Watch = watcher.watch
	ended := search.Run(ctx)
	bar.clear()
	errs := []error{closeResults(saved, false), printDesigns(search, plan, *o.all)}
	noteDesigns(search, ended, plan.Out != "")
	if config != nil {
		text := search.WinnerConfig()
		errs = append(errs, config.Write(func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		}))
	}
	if picture != nil {
		errs = append(errs, figure.Save(picture, search.Chart(*o.size)))
	}
	if !errors.Is(ended, errDesignTime) {
		errs = slices.Insert(errs, 1, ended)
	}
	return cmp.Or(errs...)
}

// designWatcher shows a search's progress, and its first ranking.
type designWatcher struct {
	search    *design.Search
	bar       *progress
	maxTime   time.Duration
	hasRanked bool
}

func (w *designWatcher) watch(p design.Progress) {
	const firstRankingBy = 6 * time.Second
	if w.bar.quiet {
		return
	}
	elapsed := time.Since(w.bar.started)
	if !w.hasRanked && (p.HasPilots || elapsed > firstRankingBy) {
		w.hasRanked = true
		w.bar.clear()
		noteFirstRanking(w.search)
	}
	left := p.SecondsLeft
	if w.maxTime > 0 {
		left = min(left, max(w.maxTime-elapsed, 0).Seconds())
	}
	task := "counting"
	if p.Confirming {
		task = "confirming"
	}
	point := p.Design.Point()
	long := fmt.Sprintf("%s %s", task, sim.Label(point))
	short := fmt.Sprintf("%s %v", task, point.Code.Params)
	if p.SecondsLeft == 0 {
		w.bar.show(0, []string{long, short, task})
		return
	}
	share := elapsed.Seconds() / (elapsed.Seconds() + left)
	inAll := "~" + roughTime(left) + " left"
	w.bar.show(share, []string{long + ": " + inAll, short + ": " + inAll, task + ": " + inAll, inAll})
}
