// Package paper reproduces the figures and claims of Lei, Chen, Liga, Balatsoukas-Stimming, Sun and
// Alvarado, "A Soft-Aided Staircase Decoder Using Three-Level Channel Reliabilities", 2021.
package paper

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"time"

	"scc-sim/configs"
	"scc-sim/internal/decoder"
	"scc-sim/internal/files/figure"
	"scc-sim/internal/files/results"
	"scc-sim/internal/files/safefile"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
	"scc-sim/internal/study"
	"scc-sim/internal/study/sweep"
)

// Figure is something of the paper's that can be reproduced.
type Figure struct {
	Name, Summary string
	// Note says what is left out, or is not from the paper.
	Note string
	run  func(w *workspace, ctx context.Context) error
}

// hasPreset reports whether the figure simulates a preset's curves, and so has a results file.
func (f Figure) hasPreset() bool {
	_, found := configs.Text(f.Name)
	return found
}

// Figures lists them all.
var Figures = []Figure{
	{"fig4", "BER of 256,239,2 on 2-PAM: standard, SABM, SABM-SR, iSABM", "", (*workspace).figure4},
	{"fig5", "BER of 256,239,2 on 8-PAM", "", (*workspace).waterfalls},
	{
		"fig6", "BER of 256,231,3 and 256,223,4 on 2-PAM",
		"the paper gives no SABM-SR weights for these codes; ours come from scc-sim tune",
		(*workspace).waterfalls,
	},
	{
		"fig7", "BER of 254,230,3, interleaved, on 2-PAM and 16-PAM",
		"BEE-SCC is our reconstruction: its papers could not be read, so its weights and details are our own",
		(*workspace).waterfalls,
	},
	{"fig9", "densities of the reliabilities, and the shares of marked bits", "", (*workspace).densities},
	{"fig10", "BER with 1-bit and 2-bit reliabilities on 2-PAM", "", (*workspace).waterfalls},
	{"fig11", "BER with 1-bit and 2-bit reliabilities on 8-PAM", "", (*workspace).waterfalls},
	{"complexity", "extra work over standard decoding against SNR, eqs. (5) and (6)", "", (*workspace).complexity},
}

// Finding is a claim beside its measurement.
type Finding struct {
	Figure, Claim       string
	Paper, Model        tableout.Cell
	Measured, Low, High tableout.Cell
	Verdict             Verdict
}

// ifFinished withholds the verdict on work that was cut short, whose interval may be too wide to contradict
// anything, or rest on too few bursts.
func (f Finding) ifFinished(finished bool) Finding {
	if !finished {
		f.Verdict = NotMeasured
	}
	return f
}

// Table lays findings out.
func Table(findings []Finding) tableout.Table {
	table := tableout.Table{
		Columns: []string{"figure", "claim", "paper", "model", "measured", "low", "high", "verdict"},
	}
	for _, f := range findings {
		table.Rows = append(table.Rows, []tableout.Cell{
			tableout.Text(f.Figure), tableout.Text(f.Claim), f.Paper, f.Model,
			f.Measured, f.Low, f.High, tableout.Text(f.Verdict),
		})
	}
	return table
}

// Reproduction makes figures in a folder.
type Reproduction struct {
	Dir string
	// Flags override the presets.
	Flags sweep.Layer
	// Quick measures gains at BER 1e-4 instead of the paper's 1e-6.
	Quick bool
	// CostRatio is the time of an error-pattern estimation over that of a syndrome calculation.
	CostRatio float64
	// Size is that of each panel.
	Size figure.Size
	// MaxTime, unless zero, is the time for all figures together.
	MaxTime time.Duration
	// Begin is told of each figure as its work starts, or starts again with time that others have left.
	Begin func(f Figure, again bool)
	Watch func(r sim.Result, share float64)

	earlier []results.Row // which later figures with the same curves start from
}

// TargetBER is where gains are measured.
func (r *Reproduction) TargetBER() float64 {
	if r.Quick {
		return 1e-4
	}
	return 1e-6
}

// workspace is one figure under way.
type workspace struct {
	*Reproduction
	name     string
	plan     sweep.Plan
	study    *study.Simulator
	findings []Finding
	// deadline, unless zero, ends the figure's share of the time. cutShort says that it left work undone.
	deadline time.Time
	cutShort bool
}

// Check reports, before any work, a results file that cannot be resumed.
func (r *Reproduction) Check(figures []Figure) error {
	for _, f := range figures {
		path := filepath.Join(r.Dir, f.Name+".csv")
		if !f.hasPreset() {
			target, err := safefile.Claim(path)
			if err != nil {
				return err
			}
			target.Close()
			continue
		}
		saved, err := results.Open(path)
		if err != nil {
			return err
		}
		if err := saved.Close(); err != nil {
			return err
		}
	}
	return nil
}

// Run makes the figures' files, or resumes them, and reports whether MaxTime let it finish.
// With an error, it still returns the findings so far.
func (r *Reproduction) Run(ctx context.Context, figures []Figure) (findings []Finding, finished bool, err error) {
	var deadline time.Time
	if r.MaxTime > 0 {
		deadline = time.Now().Add(r.MaxTime)
	}
	byFigure := make([][]Finding, len(figures))
	var tasks []task
	for i, f := range figures {
		again := false
		tasks = append(tasks, func(deadline time.Time) (bool, error) {
			r.Begin(f, again)
			again = true
			w := &workspace{Reproduction: r, name: f.Name, deadline: deadline}
			err := w.produce(ctx, f)
			if err == nil || byFigure[i] == nil {
				byFigure[i] = w.findings
			}
			return !w.cutShort, err
		})
	}
	finished, err = shareTime(deadline, tasks)
	return slices.Concat(byFigure...), finished, err
}

// produce writes a figure's files.
func (w *workspace) produce(ctx context.Context, f Figure) error {
	if f.hasPreset() {
		if err := w.open(); err != nil {
			return err
		}
	}
	err := f.run(w, ctx)
	if w.study != nil {
		w.earlier = append(w.earlier, w.study.Results.Rows()...)
		err = errors.Join(err, w.study.Results.Close())
	}
	if err != nil {
		return err
	}
	return w.saveTable("-claims.csv", Table(w.findings))
}

func (w *workspace) path(ending string) string { return filepath.Join(w.Dir, w.name+ending) }

// open reads the figure's preset, and opens its results file.
func (w *workspace) open() error {
	preset, err := sweep.LoadPreset(w.name)
	if err != nil {
		return err
	}
	w.plan, err = sweep.Build(w.Flags, preset, sweep.All)
	if err != nil {
		return err
	}
	keepTrueLLRs(w.plan.Curves)
	saved, err := results.Open(w.path(".csv"))
	if err != nil {
		return err
	}
	w.study = &study.Simulator{Results: saved, Workers: w.plan.Workers}
	for _, row := range w.earlier {
		i := slices.IndexFunc(w.plan.Curves, func(c sweep.Curve) bool {
			return row.ChainIDs.HasSeed(c.Seed) && saved.Current(c.Base).Curve() == row.Curve()
		})
		if i >= 0 && saved.Find(row.Point, w.plan.Curves[i].Seed).Chains < row.Chains {
			saved.Put(row.Result, w.plan.Curves[i].Seed)
		}
	}
	return nil
}

// keepTrueLLRs takes --llr-scale, which says how to read this paper, back from the decoders of other papers.
func keepTrueLLRs(curves []sweep.Curve) {
	for i := range curves {
		if c := &curves[i]; c.Base.Decoder.Kind.Reconstructed {
			c.Base.Decoder = c.Base.Decoder.With(decoder.LLRScale, 1)
			for j := range c.Points {
				c.Points[j].Decoder = c.Base.Decoder
			}
		}
	}
}

func (w *workspace) saveTable(ending string, table tableout.Table) error {
	return safefile.Write(w.path(ending), func(out io.Writer) error { return table.Write(out, tableout.CSV) })
}

// asPanel returns a chart at the chosen size, with a title that keeps a part from passing for the whole.
func (w *workspace) asPanel(chart figure.Chart) figure.Chart {
	chart.Size = w.Size
	if w.cutShort {
		chart.Title += " (unfinished)"
	}
	return chart
}

func (w *workspace) savePicture(picture figure.Picture) error {
	for _, ending := range []string{".png", ".pdf"} {
		target, err := safefile.Claim(w.path(ending))
		if err != nil {
			return err
		}
		err = figure.Save(target, picture)
		target.Close()
		if err != nil {
			return err
		}
	}
	return nil
}
