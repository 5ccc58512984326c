package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"scc-sim/internal/decoder"
	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
	"scc-sim/internal/study/design"
	"scc-sim/internal/study/merit"
	"scc-sim/internal/study/sweep"
)

// This file holds the table of design, and its notes.

func printDesigns(search *design.Search, plan sweep.Plan, all bool) error {
	const usualRows = 10
	var designs []*design.Design
	if all {
		designs = search.Ranking()
	} else {
		designs = search.Shortlist(max(usualRows, search.Finalists))
	}
	return designTable(search.Spec, designs, plan.Format.ForPrograms()).Write(os.Stdout, plan.Format)
}

// noteFirstRanking goes to standard error, since standard output gets one table.
func noteFirstRanking(search *design.Search) {
	const rows = 5
	notef("a first ranking of %d designs, not yet confirmed:", search.Size())
	designTable(search.Spec, search.Shortlist(rows), false).Write(os.Stderr, tableout.Aligned)
}

func designTable(spec design.Spec, designs []*design.Design, everyColumn bool) (table tableout.Table) {
	shows := func(inUse func(sim.Point) bool) bool { return everyColumn || slices.ContainsFunc(spec.Setups, inUse) }
	for _, d := range designs {
		p := d.Point()
		fields := designFields(d)
		if everyColumn || spec.LineRate > 0 {
			latency := merit.TimingOf(p, cmp.Or(spec.LineRate, math.NaN())).LatencySeconds
			fields = append(fields, tableout.Digits(latency*1e6, 4).Named("latency_us"))
		}
		if shows(func(p sim.Point) bool { return p.Code.Layout != staircase.Staircase }) {
			fields = append(fields, layoutFields(p)...)
		}
		if shows(func(p sim.Point) bool { return p.Channel.PAM != 2 }) {
			fields = append(fields, tableout.Int(p.Channel.PAM).Named("pam"))
		}
		if shows(func(p sim.Point) bool { return p.Notation.QAM }) {
			fields = append(fields, results.QAMCell(p).Named("qam"))
		}
		if everyColumn {
			fields = append(fields, designDetails(spec, d)...)
		}
		for _, option := range decoder.AllOptions() {
			isChosen := func(p sim.Point) bool {
				return !slices.Equal(p.Decoder.Value(option), p.Decoder.Defaults().Value(option))
			}
			if option != decoder.WindowBlocks && shows(isChosen) {
				fields = append(fields, results.OptionField(p, option))
			}
		}
		table.Add(fields...)
	}
	return table
}

// designFields are the columns that every format has.
func designFields(d *design.Design) []tableout.Field {
	p := d.Point()
	low, high := d.GainInterval()
	return []tableout.Field{
		tableout.Int(p.Code.N).Named("n"),
		tableout.Int(p.Code.K).Named("k"),
		tableout.Int(p.Code.T).Named("t"),
		tableout.Text(p.Decoder.Kind.Name).Named("decoder"),
		results.OptionField(p, decoder.WindowBlocks),
		tableout.Decimals(d.Cost.OverheadPercent, 2).Named("overhead_percent"),
		tableout.Int(uint64(d.Cost.MemoryBits)).Named("memory_bits"),
		tableout.Decimals(d.SNR, 3).Named("snr_db"),
		tableout.Decimals(d.Gain, 3).Named("ncg_db"),
		tableout.Text(d.Status).Named("status"),
		tableout.Decimals(low, 3).Named("ncg_low"),
		tableout.Decimals(high, 3).Named("ncg_high"),
		tableout.Text(d.SetBy).Named("set_by"),
	}
}

// designDetails are the columns that only programs get.
func designDetails(spec design.Spec, d *design.Design) []tableout.Field {
	p := d.Point()
	return []tableout.Field{
		tableout.Digits(spec.BER, -1).Named("ber"),
		tableout.Decimals(d.SNR-p.Offset(sim.EbN0), 3).Named("ebn0_db"),
		tableout.Digits(p.Channel.PreBER(), 4).Named("pre_ber"),
		tableout.Int(uint64(d.Cost.LatencyBits)).Named("latency_bits"),
		tableout.Digits(d.BurstSpans, 2).Named("predicted_burst_spans"),
		tableout.Text(d.Doubt()).Named("doubt"),
	}
}

// noteDesigns says what the table leaves open. The search has ended with an error, or with nil if it is complete.
func noteDesigns(search *design.Search, ended error, resumes bool) {
	for _, d := range search.Failed() {
		reason := "its waterfall or the target was not found"
		if d.Status == design.Unsound {
			reason = "its estimate is unsound: " + d.Doubt().Explain()
		}
		notef("warning: %s, and designs like it, are ranked last, since %s", sim.Label(d.Point()), reason)
	}
	unfit, uncounted := search.SetupsWithout()
	for _, setup := range unfit {
		notef("note: no design fits with %s", sim.Label(setup))
	}
	for _, setup := range uncounted {
		notef("warning: %s has had no count, so its rows lack whatever it gains over plain BDD", sim.Label(setup))
	}
	winner := search.Ranking()[0]
	const worthANote = 0.01 // dB
	other := search.BestWithoutRecovery()
	if other != nil && other.Gain > winner.Gain+worthANote {
		notef("note: %s may gain %.2f dB more, but is left out, since it would not recover from a burst "+
			"within %d blocks", sim.Label(other.Point()), other.Gain-winner.Gain,
			design.LongestBurst*other.Point().Shape().Span)
	}
	doubt := fmt.Sprintf("the first row is %s, and not confirmed", winner.Status)
	if open := search.Unconfirmed(); winner.IsConfirmed() && len(open) > 0 {
		doubt = sim.Label(open[0].Point()) + " is a finalist too, and is not confirmed"
	} else if winner.IsConfirmed() {
		return
	}
	var advice []string
	switch {
	case errors.Is(ended, errDesignTime):
		advice = append(advice, "allow more --max-time")
	case ended != nil:
		advice = append(advice, "let the search run on")
	case search.Finalists == 0:
		advice = append(advice, "drop --finalists 0")
	default:
		advice = append(advice, "raise --finalists")
	}
	if ended != nil && resumes {
		advice = append(advice, "the same command resumes")
	} else if ended != nil {
		advice = append(advice, "with --out, a search resumes")
	}
	notef("warning: %s; %s", doubt, strings.Join(advice, "; "))
}
