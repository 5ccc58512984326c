package cli

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"os"

	"scc-sim/internal/channel"
	"scc-sim/internal/report"
	"scc-sim/internal/results"
	"scc-sim/internal/sim"
)

// rowPrinter prints results as they come, but for JSON, which waits for the end.
type rowPrinter struct {
	format report.Format
	byEbN0 bool
	rows   []results.Row
	err    error
}

func (p *rowPrinter) print(r sim.Result) {
	switch first := len(p.rows) == 0; p.format {
	case report.CSV:
		lines := [][]string{results.Columns(), report.Texts(results.Cells(&r))}
		if !first {
			lines = lines[1:]
		}
		p.err = cmp.Or(p.err, csv.NewWriter(os.Stdout).WriteAll(lines))
	case report.Aligned:
		if first || p.rows[len(p.rows)-1].Curve() != r.Curve() {
			p.printHeading(&r, first)
		}
		p.printLine(&r)
	}
	p.rows = append(p.rows, results.Row{Result: r})
}

const lineLayout = "%7s %8s %9s %8s %8s %8s %10s %7s %9s %7s %s\n"

func (p *rowPrinter) quality(r *sim.Result) (name, value string) {
	switch {
	case r.Channel.Kind == channel.BSC:
		return fmt.Sprintf("%12s", "crossover"), fmt.Sprintf("%12s", results.CrossoverCell(r.Channel).Text)
	case p.byEbN0:
		return "ebn0_db", results.EbN0Cell(r.Point).Text
	}
	return "snr_db", fmt.Sprintf("%.6g", r.Channel.SNR)
}

func (p *rowPrinter) printHeading(r *sim.Result, first bool) {
	if !first {
		fmt.Println()
	}
	name, _ := p.quality(r)
	fmt.Printf("# %s\n"+lineLayout, results.Label(r.Point),
		name, "pre_ber", "ber", "ber_low", "ber_high", "fer", "bit_errors", "bits", "extra_bdd", "seconds", "status")
}

func (p *rowPrinter) printLine(r *sim.Result) {
	short := func(x float64, places int) string { return fmt.Sprintf("%.*e", places, x) }
	_, quality := p.quality(r)
	low, high := r.Interval()
	ber := short(r.BER(), 3)
	if r.BitErrors == 0 {
		ber = "<" + short(high, 2)
	}
	_, err := fmt.Printf(lineLayout, quality, short(r.PreBER(), 2), ber, short(low, 2), short(high, 2), short(r.FER(), 2),
		fmt.Sprint(r.BitErrors), short(float64(r.Bits()), 1), fmt.Sprintf("%.4f", r.ExtraBDDShare()), fmt.Sprintf("%.2f", r.Seconds), r.Status)
	p.err = cmp.Or(p.err, err)
}

func (p *rowPrinter) finish() error {
	if p.format == report.JSON || p.format == report.CSV && len(p.rows) == 0 {
		p.err = results.Table(p.rows).Write(os.Stdout, p.format)
	}
	return p.err
}
