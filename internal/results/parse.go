package results

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/report"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
	"scc-sim/internal/tabular"
)

// rowParser keeps the first error, and gives harmless values after it.
type rowParser struct {
	tabular.Record
	err error
}

func (p *rowParser) fail(name string, cause error) {
	if p.err == nil {
		p.err = p.Fault(name, cause)
	}
}

func (p *rowParser) has(name string) bool {
	if p.err == nil && p.Find(name) == "" {
		p.err = fmt.Errorf("%s: the column %s is missing; use the file as scc-sim wrote it", p.Place, name)
	}
	return p.err == nil
}

func (p *rowParser) text(name string) string {
	p.has(name)
	return strings.ToLower(p.Text(name))
}

func (p *rowParser) oneOf(name string, choices ...string) string {
	text := p.text(name)
	if !slices.Contains(choices, text) {
		p.fail(name, fmt.Errorf("this should be one of %s; restore the cell, or upgrade scc-sim", strings.Join(choices, ", ")))
	}
	return text
}

func (p *rowParser) flag(name string) bool {
	if text := p.text(name); strings.HasPrefix(text, "0") || strings.HasPrefix(text, "1") {
		return p.count(name, 0, 1) == 1
	}
	return slices.Contains([]string{"true", "yes"}, p.oneOf(name, "0", "1", "true", "false", "yes", "no"))
}

func (p *rowParser) float(name string, low, high float64) (x float64) {
	if p.has(name) {
		x, p.err = p.Float(name)
	}
	if x < low || x > high {
		p.fail(name, fmt.Errorf("this should be from %g to %g; restore the cell", low, high))
	}
	return x
}

func (p *rowParser) bigCount(name string) *big.Int {
	var n *big.Int
	if p.has(name) {
		n, p.err = p.Count(name)
	}
	return cmp.Or(n, new(big.Int))
}

func (p *rowParser) count(name string, low, high uint64) uint64 {
	n := p.bigCount(name)
	if !n.IsUint64() || n.Uint64() < low || n.Uint64() > high {
		p.fail(name, fmt.Errorf("this should be from %d to %d; restore the cell", low, high))
		return low
	}
	return n.Uint64()
}

func (p *rowParser) int(name string, low, high uint64) int { return int(p.count(name, low, high)) }

// parseRow reads parameters and sums. The columns that follow from them are computed anew.
func parseRow(record tabular.Record) (Row, error) {
	p := &rowParser{Record: record}
	if len(record.Cells) == 1 {
		return Row{}, fmt.Errorf("%s: %s is not a row of results; remove the line, or start it with #", p.Place, tabular.Quote(record.Cells[0]))
	}
	if p.count("format_version", 1, math.MaxUint64) > FormatVersion {
		p.fail("format_version", fmt.Errorf("a later release wrote this, and this one reads up to version %d; upgrade scc-sim", FormatVersion))
	}
	row := Row{Place: record.Place}
	row.Point = sim.Point{
		Code: p.code(), Decoder: p.decoder(), Channel: p.channel(),
		Sampling: sim.Sampling(p.oneOf("sampling", string(sim.Full), string(sim.Direct))),
		Chain:    sim.ChainLength{WarmUp: p.int("warmup_blocks", 0, sim.MaxChainBlocks), Counted: p.int("chain_blocks", 1, sim.MaxChainBlocks)},
	}
	row.Seconds, row.Status = p.float("seconds", 0, 1e18), sim.Status(p.text("status"))
	p.sums(&row.Result)
	for i, name := range record.Names {
		if i < len(record.Cells) && name != "" && !slices.ContainsFunc(columns, func(c column) bool { return c.name == name }) {
			row.Extra = append(row.Extra, report.Field{Name: record.Titles[i], Cell: report.Text(record.Cells[i])})
		}
	}
	return row, p.err
}

func (p *rowParser) code() bch.Params {
	code := bch.Params{N: p.int("n", 1, bch.MaxLength), K: p.int("k", 1, bch.MaxLength), T: p.int("t", 1, bch.MaxT)}
	primitive, err := strconv.ParseUint(p.text("primitive"), 0, 32)
	if code.Primitive = uint32(primitive); err != nil {
		p.fail("primitive", errors.New("this should be a polynomial such as 0x11D; restore the cell"))
	}
	if p.err == nil {
		if code, err = staircase.Resolve(code); err != nil {
			p.err = fmt.Errorf("%s: %w", p.Place, err)
		}
	}
	return code
}

func (p *rowParser) decoder() decoder.Config {
	config := cmp.Or(decoder.Lookup(p.oneOf("decoder", decoder.Names()...)), decoder.Standard).Config()
	for i, setting := range config.Settings {
		name := OptionColumn(setting.Option)
		var value decoder.Value
		switch {
		case setting.Option.Integer && setting.Option.Length == 0:
			value = decoder.Value{float64(p.count(name, 0, math.MaxInt32))}
		case setting.Option.Length == 0:
			value = decoder.Value{p.float(name, -math.MaxFloat64, math.MaxFloat64)}
		default:
			for _, text := range strings.Fields(strings.ReplaceAll(p.text(name), ",", ".")) {
				number, err := strconv.ParseFloat(text, 64)
				if value = append(value, number); err != nil {
					p.fail(name, errors.New("this should be numbers with spaces between; restore the cell"))
				}
			}
		}
		config.Settings[i].Value = value
	}
	if err := config.Check(); err != nil && p.err == nil {
		p.err = fmt.Errorf("%s: %w", p.Place, err)
	}
	return config
}

func (p *rowParser) channel() channel.Model {
	m := channel.Model{
		Kind: channel.Kind(p.oneOf("channel", string(channel.AWGN), string(channel.BSC), string(channel.Measured))),
		PAM:  p.int("pam", 2, 64), SNR: channel.RoundSNR(p.float("snr_db", channel.MinSNR, channel.MaxSNR)), Interleave: p.flag("interleave"),
	}
	if !slices.Contains(channel.Orders, m.PAM) {
		p.fail("pam", errors.New("this should be a power of two; restore the cell"))
	}
	switch m.Kind {
	case channel.BSC:
		m = channel.NewBSC(p.float("crossover", channel.MinCrossover, 0.5))
	case channel.Measured:
		m.Trace = &channel.Trace{ID: p.text("trace"), Length: p.count("trace_bits", 1, math.MaxUint64), Shuffle: p.flag("shuffle_trace")}
	}
	return m
}

// sums reads the counts, and checks them against each other.
func (p *rowParser) sums(r *sim.Result) {
	for _, c := range append([]counter{bitErrors, blockErrors, blocks}, otherCounts...) {
		*c.field(r) = p.count(c.name, 0, math.MaxUint64)
	}
	infoBits := p.count("bits", 1, math.MaxUint64)
	squares, fits := sim.NewUint128(p.bigCount("bit_errors_squared"))
	coverage, err := parseCoverage(p.text("chain_ids"))
	if r.Squares, r.Coverage = squares, coverage; err != nil {
		p.fail("chain_ids", err)
	}
	if p.err != nil {
		return
	}
	check := func(name, others string, holds bool) {
		if !holds {
			p.fail(name, fmt.Errorf("this does not fit %s, so a count was rounded or edited; use the original file", others))
		}
	}
	isProduct := func(product, a uint64, b int) bool {
		high, low := bits.Mul64(a, uint64(b))
		return high == 0 && low == product
	}
	check("chains", "chain_ids", r.Chains == r.Coverage.Size())
	check("blocks", "chains x chain_blocks", isProduct(r.Blocks, r.Chains, r.Chain.Counted))
	check("bits", "blocks", isProduct(infoBits, r.Blocks, r.Shape().InfoBits()))
	check("bit_errors", "bits and block_errors", r.BlockErrors <= r.BitErrors && r.BitErrors <= infoBits && r.BlockErrors <= r.Blocks)
	check("failed_chains", "chains and block_errors", r.FailedChains <= min(r.Chains, r.BlockErrors) && (r.FailedChains > 0) == (r.BitErrors > 0))
	check("bit_errors_squared", "bit_errors", fits && r.Scatter() >= 0)
}
