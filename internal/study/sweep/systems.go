package sweep

import (
	"math"
	"strings"

	"scc-sim/internal/bch"
	"scc-sim/internal/decoder"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
)

// names returns the choices in a list.
func (r *reader) names(option string, choices []string) (names []string) {
	for text := range strings.SplitSeq(strings.Join(r.entry(option).Values, ","), ",") {
		name, err := Choose(text, choices)
		if err != nil {
			r.fail(option, err)
			return nil
		}
		names = append(names, name)
	}
	return names
}

// codes returns the product of the layouts, their tiles and the component codes.
func (r *reader) codes() (codes []staircase.Params) {
	primitive := one(r, "primitive", parsePolynomial)
	if primitive != 0 {
		if err := bch.CheckPrimitive(primitive); err != nil {
			r.fail("primitive", err)
		}
	}
	for _, name := range r.names("layout", staircase.Names()) {
		layout := staircase.Lookup(name)
		components := each(r, "code", parseCode)
		if !r.Has("code") && layout.Component.N != 0 {
			components = []bch.Params{layout.Component}
		}
		for _, component := range components {
			for _, tile := range r.tiles(layout) {
				component.Primitive = primitive
				code, err := staircase.Params{Params: component, Layout: layout, Tile: tile}.Resolve()
				if err != nil {
					r.fail("code", err)
				}
				if r.err != nil {
					return nil
				}
				codes = append(codes, code)
			}
		}
	}
	return codes
}

// tiles returns a layout's tiles. Zero stands for its default, or for none.
func (r *reader) tiles(layout *staircase.Layout) (tiles []int) {
	if layout.DefaultTile == nil || !r.Has("tile") {
		return []int{0}
	}
	for _, tile := range r.numbers("tile") {
		if tile < 1 || tile > bch.MaxLength || tile != math.Trunc(tile) {
			r.failf("tile", "use a whole number that divides n/2")
			return nil
		}
		tiles = append(tiles, int(tile))
	}
	return tiles
}

// chain returns the length of a layout's chains. Blocks that stand alone need no warm-up, and get none.
func (r *reader) chain(schedule staircase.Schedule) sim.ChainLength {
	chain := sim.DefaultChainOn(schedule)
	if r.Has("warmup-blocks") && schedule.Windowed() {
		chain.WarmUp = int(r.count("warmup-blocks", 0, sim.MaxChainBlocks))
	}
	if r.Has("chain-blocks") {
		chain.Counted = int(r.count("chain-blocks", 1, sim.MaxChainBlocks))
	}
	return chain
}

// decoders returns the product of the decoders with the lists of those options that each reads on a layout.
func (r *reader) decoders(schedule staircase.Schedule, groups Group) (all []decoder.Config) {
	for _, name := range r.names("decoder", decoder.Names()) {
		config := decoder.Lookup(name).On(schedule)
		for _, config.Settings = range r.settings(config.Settings) {
			r.check(config.Check())
			if config.IsExternal() {
				all = append(all, r.programs(config, groups)...)
			} else {
				all = append(all, config)
			}
		}
		r.limitPoints(len(all))
	}
	return all
}
