package results

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
)

// This file writes and reads the columns of format 2 that say how a point was asked for, and what its bursts were like.
// A file may lack any of them, and a blank cell means that the value is unknown or does not apply.

// QAMCell is blank unless the modulation was given as QAM.
func QAMCell(p sim.Point) tableout.Cell { return unlessZero(uint64(p.QAM())) }

func unlessZero(count uint64) tableout.Cell {
	if count == 0 {
		return tableout.Cell{}
	}
	return tableout.Int(count)
}

func whenKnown(known func(r *sim.Result) bool, name string, cell func(r *sim.Result) tableout.Cell) column {
	return column{name, func(r *sim.Result) tableout.Cell {
		if !known(r) {
			return tableout.Cell{}
		}
		return cell(r)
	}}
}

func ofRule(name string, cell func(r *sim.Result) tableout.Cell) column {
	return whenKnown(func(r *sim.Result) bool { return r.Rule.Precision > 0 }, name, cell)
}

func ofBursts(name string, cell func(r *sim.Result) tableout.Cell) column {
	return whenKnown((*sim.Result).KnowsBursts, name, cell)
}

var notationColumns = []column{
	{"qam", func(r *sim.Result) tableout.Cell { return QAMCell(r.Point) }},
	{"esn0_db", func(r *sim.Result) tableout.Cell { return tableout.Exact(r.On(sim.EsN0)) }},
	{"axis", func(r *sim.Result) tableout.Cell { return tableout.Text(r.TypedAxis()) }},
}

func hasTimeLimit(r *sim.Result) bool { return r.Rule.MaxTime > 0 }

var ruleColumns = []column{
	ofRule("stop_within", func(r *sim.Result) tableout.Cell { return tableout.Exact(r.Rule.Precision) }),
	{"stop_errors", func(r *sim.Result) tableout.Cell { return unlessZero(r.Rule.MinErrors) }},
	// A spreadsheet may round this limit, which does no harm, so it is written and read as any number.
	ofRule("stop_bits", func(r *sim.Result) tableout.Cell { return tableout.Digits(float64(r.Rule.MaxBits), -1) }),
	whenKnown(hasTimeLimit, "stop_seconds", func(r *sim.Result) tableout.Cell {
		return tableout.Exact(r.Rule.MaxTime.Seconds())
	}),
}

var burstColumns = []column{
	ofBursts("miscorrections", func(r *sim.Result) tableout.Cell { return tableout.Int(r.Miscorrections) }),
	ofBursts("bursts", func(r *sim.Result) tableout.Cell { return tableout.Int(r.Bursts.Count()) }),
	ofBursts("longest_burst", func(r *sim.Result) tableout.Cell { return tableout.Int(r.Bursts.Longest) }),
	ofBursts("burst_lengths", func(r *sim.Result) tableout.Cell {
		counts := r.Bursts.ByLength[:sim.LengthClass(max(r.Bursts.Longest, 1))+1]
		return tableout.Text(strings.Trim(fmt.Sprint(counts), "[]"))
	}),
	{"provoked_bits", func(r *sim.Result) tableout.Cell { return unlessZero(r.Provoked().Bits) }},
	{"provoked_blocks", func(r *sim.Result) tableout.Cell { return unlessZero(r.Provoked().Blocks) }},
}

// filled reports whether the row has all those cells. In format 1, columns of such names are the user's own.
func (p *rowParser) filled(names ...string) bool {
	for _, name := range names {
		if p.version < 2 || p.Text(name) == "" {
			return false
		}
	}
	return true
}

func (p *rowParser) notation(pam int) (n sim.Notation) {
	n.QAM = p.filled("qam")
	if n.QAM && p.count("qam", 1, math.MaxUint64) != uint64(pam*pam) {
		p.fail("qam", errors.New("this should be the square of pam; restore the cell"))
	}
	if p.filled("axis") {
		n.Axis = sim.Axis(p.oneOf("axis", string(sim.SNR), string(sim.EbN0), string(sim.EsN0), string(sim.PreBER)))
	}
	return n
}

func (p *rowParser) rule() (rule sim.Budget) {
	if !p.filled("stop_within", "stop_bits") {
		return rule
	}
	const longest = 9e9 // seconds, as 64 bits hold them in nanoseconds
	rule.Precision = p.float("stop_within", 0, largestLimit)
	rule.MaxBits = p.limit("stop_bits", 1)
	if p.filled("stop_errors") {
		rule.MinErrors = p.limit("stop_errors", 0)
	}
	if p.filled("stop_seconds") {
		rule.MaxTime = time.Duration(math.Round(p.float("stop_seconds", 0, longest) * float64(time.Second)))
	}
	return rule
}

// bursts reads the counts of miscorrections and bursts, and the provoked size, once the other sums are known.
func (p *rowParser) bursts(r *sim.Result) {
	if p.filled("provoked_bits", "provoked_blocks") {
		r.BurstSize.Bits = p.count("provoked_bits", 1, math.MaxUint64)
		r.BurstSize.Blocks = p.count("provoked_blocks", 1, math.MaxUint64)
	}
	hasMiscorrections := appliesTo(r.Point, "miscorrections")
	if !p.filled("bursts", "longest_burst", "burst_lengths") || hasMiscorrections && !p.filled("miscorrections") {
		r.UnwatchedChains = r.Chains
		return
	}
	if hasMiscorrections {
		r.Miscorrections = p.count("miscorrections", 0, math.MaxUint64)
	}
	r.Bursts.Longest = p.count("longest_burst", 0, sim.MaxChainBlocks)
	total := p.count("bursts", 0, math.MaxUint64)
	counts := strings.Fields(p.Text("burst_lengths"))
	fits := len(counts) == sim.LengthClass(max(r.Bursts.Longest, 1))+1
	for class, text := range counts[:min(len(counts), sim.LengthClasses)] {
		text = strings.TrimSuffix(text, ".0") // pandas may write a lone count as a float
		count, err := strconv.ParseUint(text, 10, 64)
		r.Bursts.ByLength[class] = count
		fits = fits && err == nil && count <= total
	}
	if !fits || r.Bursts.Count() != total {
		p.fail("burst_lengths", errors.New("this does not fit bursts and longest_burst, so it was edited; "+
			"use the original file"))
	}
}
