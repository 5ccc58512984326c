package sweep

import (
	"math"
	"slices"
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
		layout, components := staircase.Lookup(name), each(r, "code", parseCode)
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
func (r *reader) decoders(schedule staircase.Schedule) (all []decoder.Config) {
	for _, name := range r.names("decoder", decoder.Names()) {
		configs := []decoder.Config{decoder.Lookup(name).On(schedule)}
		for _, setting := range configs[0].Settings {
			if !r.Has(setting.Option.Name) {
				continue
			}
			var product []decoder.Config
			values := r.optionValues(setting.Option)
			if len(all)+len(configs)*len(values) > MaxPoints && r.err == nil {
				r.err = errTooManyPoints
			}
			if r.err != nil {
				return nil
			}
			for _, config := range configs {
				for _, value := range values {
					product = append(product, config.With(setting.Option, value...))
				}
			}
			configs = product
		}
		all = append(all, configs...)
	}
	for _, config := range all {
		if err := config.Check(); err != nil && r.err == nil {
			r.err = err
		}
	}
	return all
}

func (r *reader) optionValues(option *decoder.Option) (values []decoder.Value) {
	switch {
	case option.Switch && one(r, option.Name, parseSwitch):
		return []decoder.Value{{1}}
	case option.Switch:
		return []decoder.Value{{0}}
	case option.Length != 0:
		values = append(values, one(r, option.Name, ParseList))
	default:
		for _, number := range r.numbers(option.Name) {
			values = append(values, decoder.Value{number})
		}
	}
	if i := slices.IndexFunc(values, func(v decoder.Value) bool { return option.Check(v) != nil }); i >= 0 {
		r.fail(option.Name, option.Check(values[i]))
	}
	return values
}
