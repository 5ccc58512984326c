package results

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/files/tablein"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
)

// parseRow reads parameters and sums. The columns that follow from them are computed anew.
func parseRow(record tablein.Record) (Row, error) {
	p := &rowParser{Record: record}
	isTotals := p.Text("format_version") == "" && p.Text("chain_ids") == "" // such as a spreadsheet adds
	if len(record.Cells) == 1 || isTotals {
		return Row{}, fmt.Errorf("%s: %s is not a whole row of results; "+
			"restore the line, remove it, or start it with #",
			p.Place, tablein.Quote(strings.Join(record.Cells, ",")))
	}
	p.version = p.count("format_version", 1, math.MaxUint64)
	if p.version > FormatVersion {
		p.fail("format_version", fmt.Errorf("a later release wrote this, and this one reads up to version %d; "+
			"upgrade scc-sim", FormatVersion))
	}
	row := Row{Place: record.Place}
	row.Code = p.code()
	if p.err != nil {
		return row, p.err
	}
	row.Decoder = p.decoder(row.Shape().Schedule)
	row.Channel = p.channel(row.Decoder.Kind, row.Shape())
	row.Unknown = p.unknownOptions(row.Point)
	row.Sampling = sim.Sampling(p.oneOf("sampling", sim.Samplings()...))
	row.Chain.WarmUp = p.int("warmup_blocks", 0, sim.MaxChainBlocks)
	row.Chain.Counted = p.int("chain_blocks", 1, sim.MaxChainBlocks)
	row.Seconds = p.float("seconds", 0, 1e18)
	row.Status = sim.Status(p.text("status"))
	row.Notation = p.notation(row.Channel.PAM)
	row.Rule = p.rule()
	if row.Estimated() {
		p.samples(&row.Result)
	} else {
		p.sums(&row.Result)
		p.bursts(&row.Result)
	}
	row.Fingerprint = p.fingerprint()
	row.Extra = p.usersCells(row.Decoder)
	return row, p.err
}

// usersCells returns the cells of the columns that a user has added, or another build.
// One whose name a later format or option has taken gets "user_" before it.
func (p *rowParser) usersCells(config decoder.Config) (fields []tableout.Field) {
	listed := p.addedOptions()
	for _, setting := range config.Settings {
		if p.hasOption(config.Kind, setting.Option) {
			listed = append(listed, setting.Option.Column())
		}
	}
	for i, name := range p.Names[:min(len(p.Names), len(p.Cells))] {
		title := p.Titles[i]
		place, ours := columnPlaces[name]
		isLaterOption := place >= columnsOfFormat(FormatVersion)
		switch {
		case name == "", ours && place < columnsOfFormat(p.version):
			continue
		case isLaterOption && (p.Cells[i] == "" || slices.Contains(listed, name)):
			continue
		case ours:
			title = "user_" + title
		}
		fields = append(fields, tableout.Text(p.Cells[i]).Named(title))
	}
	return fields
}

// columnsOfFormat counts the fixed columns of a format, which are the first of today's.
func columnsOfFormat(version uint64) (count int) {
	for _, added := range [][]column{format1Columns, format2Columns, format3Columns}[:min(version, FormatVersion)] {
		count += len(added)
	}
	return count
}

func (p *rowParser) code() staircase.Params {
	code := staircase.Of(bch.Params{
		N: p.int("n", 1, bch.MaxLength),
		K: p.int("k", 1, bch.MaxLength),
		T: p.int("t", 1, bch.MaxT),
	})
	if p.version > 1 { // format 1 knew only the staircase
		code.Layout = cmp.Or(staircase.Lookup(p.oneOf("layout", staircase.Names()...)), code.Layout)
	}
	if code.Layout.DefaultTile != nil {
		code.Tile = p.int("tile", 1, bch.MaxLength)
	}
	primitive, err := strconv.ParseUint(p.text("primitive"), 0, 32)
	if err != nil {
		p.fail("primitive", errors.New("this should be a polynomial such as 0x11D; restore the cell"))
	}
	code.Primitive = uint32(primitive)
	if p.err == nil {
		code, err = code.Resolve()
		p.checkRow(err)
	}
	return code
}

func (p *rowParser) decoder(schedule staircase.Schedule) decoder.Config {
	kind := cmp.Or(decoder.Lookup(p.oneOf("decoder", decoder.Names()...)), decoder.Standard)
	config := kind.On(schedule)
	config.Settings = p.settings(kind, config.Settings)
	if config.IsExternal() && p.has(commandColumn) {
		config.Program = decoder.Program{Command: p.Text(commandColumn), Label: p.Text(LabelColumn)}
	}
	p.checkRow(config.Check())
	return config
}

func (p *rowParser) channel(kind *decoder.Kind, shape staircase.Shape) channel.Model {
	m := channel.Model{
		Kind: channel.Kind(p.oneOf("channel", string(channel.AWGN), string(channel.BSC), string(channel.Measured))),
		PAM:  p.int("pam", 2, 64),
		SNR:  channel.RoundSNR(p.float("snr_db", channel.MinSNR, channel.MaxSNR)),
	}
	if !slices.Contains(channel.Orders, m.PAM) {
		p.fail("pam", errors.New("this should be a power of two; restore the cell"))
	}
	switch m.Kind {
	case channel.BSC:
		m = channel.NewBSC(p.float("crossover", channel.MinCrossover, 0.5))
	case channel.Measured:
		m.Trace = &channel.Trace{
			ID:      p.text("trace"),
			Length:  p.count("trace_bits", 1, math.MaxUint64),
			Shuffle: p.flag("shuffle_trace"),
		}
	}
	m = m.WithStages(p.settings(kind, channel.Defaults()))
	if p.err == nil {
		p.checkRow(m.Check(shape))
	}
	return m
}

// sums reads the counts, and checks them against each other.
func (p *rowParser) sums(r *sim.Result) {
	for _, c := range counters {
		if appliesTo(r.Point, c.name) {
			*c.field(r) = p.count(c.name, 0, math.MaxUint64)
		}
	}
	p.innerCounts(r)
	infoBits := p.count("bits", 1, math.MaxUint64)
	squares, fits := sim.NewUint128(p.bigCount("bit_errors_squared"))
	r.Squares = squares
	r.ChainIDs = p.chainIDs()
	if p.err != nil {
		return
	}
	check := func(name, others string, holds bool) {
		if !holds {
			p.fail(name, fmt.Errorf("this does not fit %s, so a count was rounded or edited; "+
				"use the original file", others))
		}
	}
	isProduct := func(product, a uint64, b int) bool {
		high, low := bits.Mul64(a, uint64(b))
		return high == 0 && low == product
	}
	check("chains", "chain_ids", r.Chains == r.ChainIDs.Size())
	check("blocks", "chains x chain_blocks", isProduct(r.Blocks, r.Chains, r.Chain.Counted))
	check("bits", "blocks", isProduct(infoBits, r.Blocks, r.Shape().InfoBits()))
	check("bit_errors", "bits and block_errors",
		r.BlockErrors <= r.BitErrors && r.BitErrors <= infoBits && r.BlockErrors <= r.Blocks)
	check("failed_chains", "chains and block_errors",
		r.FailedChains <= min(r.Chains, r.BlockErrors) && (r.FailedChains > 0) == (r.BitErrors > 0))
	check("bit_errors_squared", "bit_errors", fits && r.Scatter() >= 0)
}
