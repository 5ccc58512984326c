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
	if len(record.Cells) == 1 || p.Text("format_version") == "" && p.Text("chain_ids") == "" { // such as a spreadsheet's totals
		return Row{}, fmt.Errorf("%s: %s is not a whole row of results; restore the line, remove it, or start it with #", p.Place, tablein.Quote(strings.Join(record.Cells, ",")))
	}
	if p.version = p.count("format_version", 1, math.MaxUint64); p.version > FormatVersion {
		p.fail("format_version", fmt.Errorf("a later release wrote this, and this one reads up to version %d; upgrade scc-sim", FormatVersion))
	}
	row, code := Row{Place: record.Place}, p.code()
	if p.err != nil {
		return row, p.err
	}
	row.Point = sim.Point{
		Code: code, Decoder: p.decoder(code.Shape().Schedule), Channel: p.channel(),
		Sampling: sim.Sampling(p.oneOf("sampling", sim.Samplings...)),
		Chain:    sim.ChainLength{WarmUp: p.int("warmup_blocks", 0, sim.MaxChainBlocks), Counted: p.int("chain_blocks", 1, sim.MaxChainBlocks)},
	}
	row.Seconds, row.Status = p.float("seconds", 0, 1e18), sim.Status(p.text("status"))
	row.Notation, row.Rule = p.notation(row.Channel.PAM), p.rule()
	if row.Estimated() {
		p.samples(&row.Result)
	} else {
		p.sums(&row.Result)
		p.bursts(&row.Result)
	}
	row.Fingerprint, row.Extra = p.fingerprint(), p.usersCells()
	return row, p.err
}

// usersCells returns the cells of the columns that a user has added. One whose name a later format has taken gets "user_" before it.
func (p *rowParser) usersCells() (fields []tableout.Field) {
	for i, name := range p.Names[:min(len(p.Names), len(p.Cells))] {
		title := p.Titles[i]
		switch place, ours := columnPlaces[name]; {
		case name == "" || ours && place < columnsOfFormat(p.version):
			continue
		case ours:
			title = "user_" + title
		}
		fields = append(fields, tableout.Field{Name: title, Cell: tableout.Text(p.Cells[i])})
	}
	return fields
}

// columnsOfFormat counts the columns of a format, which are the first of today's.
func columnsOfFormat(version uint64) int {
	switch version {
	case 1:
		return columnPlaces["format_version"] + 1
	case 2:
		return columnPlaces[routeColumns[0].name]
	}
	return len(columns)
}

var columnPlaces = func() map[string]int {
	places := map[string]int{}
	for i, c := range columns {
		places[c.name] = i
	}
	return places
}()

func (p *rowParser) code() staircase.Params {
	code := staircase.Of(bch.Params{N: p.int("n", 1, bch.MaxLength), K: p.int("k", 1, bch.MaxLength), T: p.int("t", 1, bch.MaxT)})
	if p.version > 1 { // format 1 knew only the staircase
		code.Layout = cmp.Or(staircase.Lookup(p.oneOf("layout", staircase.Names()...)), code.Layout)
	}
	if code.Layout.DefaultTile != nil {
		code.Tile = p.int("tile", 1, bch.MaxLength)
	}
	primitive, err := strconv.ParseUint(p.text("primitive"), 0, 32)
	if code.Primitive = uint32(primitive); err != nil {
		p.fail("primitive", errors.New("this should be a polynomial such as 0x11D; restore the cell"))
	}
	if p.err == nil {
		if code, err = code.Resolve(); err != nil {
			p.err = fmt.Errorf("%s: %w", p.Place, err)
		}
	}
	return code
}

func (p *rowParser) decoder(schedule staircase.Schedule) decoder.Config {
	config := cmp.Or(decoder.Lookup(p.oneOf("decoder", decoder.Names()...)), decoder.Standard).On(schedule)
	for i, setting := range config.Settings {
		name := OptionColumn(setting.Option)
		var value decoder.Value
		switch {
		case setting.Option.Switch:
			if value = (decoder.Value{0}); p.version > 1 && p.flag(name) {
				value[0] = 1
			}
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
	for _, c := range append([]counter{bitErrors, blockErrors, blocks, plannedChains, countedChains}, otherCounts...) {
		*c.field(r) = p.count(c.name, 0, math.MaxUint64)
	}
	infoBits := p.count("bits", 1, math.MaxUint64)
	squares, fits := sim.NewUint128(p.bigCount("bit_errors_squared"))
	chains, err := parseChainIDs(p.text("chain_ids"))
	if r.Squares, r.ChainIDs = squares, chains; err != nil {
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
	check("chains", "chain_ids", r.Chains == r.ChainIDs.Size())
	check("blocks", "chains x chain_blocks", isProduct(r.Blocks, r.Chains, r.Chain.Counted))
	check("bits", "blocks", isProduct(infoBits, r.Blocks, r.Shape().InfoBits()))
	check("bit_errors", "bits and block_errors", r.BlockErrors <= r.BitErrors && r.BitErrors <= infoBits && r.BlockErrors <= r.Blocks)
	check("failed_chains", "chains and block_errors", r.FailedChains <= min(r.Chains, r.BlockErrors) && (r.FailedChains > 0) == (r.BitErrors > 0))
	check("bit_errors_squared", "bit_errors", fits && r.Scatter() >= 0)
}
