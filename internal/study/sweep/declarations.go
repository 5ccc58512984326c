package sweep

import (
	"cmp"
	"fmt"
	"slices"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/files/results"
	"scc-sim/internal/param"
)

// This file turns the options that decoders and stages declare into flags and config keys, and reads them.

// CheckDeclarations reports, by name, a mistake in the declaration of a decoder, a stage or an option.
func CheckDeclarations() error {
	if err := cmp.Or(decoder.CheckKinds(), channel.CheckStages()); err != nil {
		return err
	}
	for i, option := range Options {
		if slices.ContainsFunc(Options[:i], func(o Option) bool { return o.Name == option.Name }) {
			return fmt.Errorf("--%s is declared twice; rename the new option, or use the existing one", option.Name)
		}
	}
	return results.CheckColumns()
}

func declared(group Group, o *param.Option, byDefault param.Value) Option {
	option := Option{Name: o.Name, Group: group, Help: o.Help, Choices: o.Choices}
	if o.Switch {
		option.Arity = Switch
		return option
	}
	option.Default = o.Text(byDefault, ",")
	if o.Length == 0 { // a list of single numbers is a sweep
		option.Arity = Many
	}
	return option
}

// decoderOptions gives each option the default of the first decoder that reads it.
func decoderOptions() (options []Option) {
	for _, o := range decoder.AllOptions() {
		first := slices.IndexFunc(decoder.Kinds, func(kind *decoder.Kind) bool { return kind.Config().Has(o) })
		options = append(options, declared(OfDecoder, o, decoder.Kinds[first].Config().Value(o)))
	}
	return options
}

func stageOptions() (options []Option) {
	for _, stage := range channel.Stages {
		group := OfModulation
		if stage == channel.Interleaver || stage == channel.InnerCode {
			group |= OfInner
		}
		for _, setting := range stage.Defaults {
			options = append(options, declared(group, setting.Option, setting.Value))
		}
	}
	return options
}

// settings returns the product of the lists that were given for some options. The others keep their defaults.
func (r *reader) settings(defaults param.Settings) []param.Settings {
	all := []param.Settings{defaults}
	for _, setting := range defaults {
		if !r.Has(setting.Option.Name) {
			continue
		}
		values := r.optionValues(setting.Option)
		r.limitPoints(len(all) * len(values))
		if r.err != nil {
			return nil
		}
		var product []param.Settings
		for _, settings := range all {
			for _, value := range values {
				product = append(product, settings.With(setting.Option, value...))
			}
		}
		all = product
	}
	return all
}

func (r *reader) optionValues(option *param.Option) (values []param.Value) {
	switch {
	case option.Switch && one(r, option.Name, parseSwitch):
		return []param.Value{{1}}
	case option.Switch:
		return []param.Value{{0}}
	case option.Choices != nil:
		for _, name := range r.names(option.Name, option.Choices) {
			values = append(values, param.Value{float64(slices.Index(option.Choices, name))})
		}
	case option.Length != 0:
		values = append(values, one(r, option.Name, ParseList))
	default:
		for _, number := range r.numbers(option.Name) {
			values = append(values, param.Value{number})
		}
	}
	for _, value := range values {
		if err := option.Check(value); err != nil {
			r.fail(option.Name, err)
		}
	}
	return values
}
