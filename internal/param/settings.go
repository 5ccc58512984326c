package param

import (
	"fmt"
	"slices"
)

// Setting is an option with a value.
type Setting struct {
	Option *Option
	Value  Value
}

// Settings is a list in which no option comes twice. It is shared freely, so only a copy is ever changed.
type Settings []Setting

// Value returns an option's value, or nil if the list lacks the option.
func (s Settings) Value(o *Option) Value {
	for _, setting := range s {
		if setting.Option == o {
			return setting.Value
		}
	}
	return nil
}

// Has reports whether the list has the option.
func (s Settings) Has(o *Option) bool {
	return slices.ContainsFunc(s, func(setting Setting) bool { return setting.Option == o })
}

// Number returns a single-number option, or 0 if the list lacks it.
func (s Settings) Number(o *Option) float64 {
	if v := s.Value(o); len(v) > 0 {
		return v[0]
	}
	return 0
}

// Int returns a whole-number option.
func (s Settings) Int(o *Option) int { return int(s.Number(o)) }

// With returns a copy in which the option has a new value, if the list has that option.
func (s Settings) With(o *Option, numbers ...float64) Settings {
	s = slices.Clone(s)
	for i := range s {
		if s[i].Option == o {
			s[i] = o.At(numbers...)
		}
	}
	return s
}

// Unlike returns the settings whose values differ from the usual ones.
func (s Settings) Unlike(usual Settings) Settings {
	return slices.DeleteFunc(slices.Clone(s), func(setting Setting) bool {
		return slices.Equal(setting.Value, usual.Value(setting.Option))
	})
}

// Check reports a value out of range.
func (s Settings) Check() error {
	for _, setting := range s {
		if err := setting.Option.Check(setting.Value); err != nil {
			return fmt.Errorf("%s %s: %w", setting.Option.Name, setting.Value.Join(","), err)
		}
	}
	return nil
}

// CheckDefaults reports a mistake in the declaration of a list of defaults.
func (s Settings) CheckDefaults() error {
	for i, setting := range s {
		option := setting.Option
		if err := CheckName(option.Name); err != nil {
			return err
		}
		if s[:i].Has(option) {
			return fmt.Errorf("--%s has two defaults; remove one", option.Name)
		}
		if err := option.Check(setting.Value); err != nil {
			return fmt.Errorf("the default of --%s does not fit its Min, Max and Length: %w", option.Name, err)
		}
	}
	return nil
}

// String gives each setting as name=value after a space, but for switches that are off.
func (s Settings) String() (text string) {
	for _, setting := range s {
		if !setting.Option.Switch || !setting.Value.IsZero() {
			text += " " + setting.Option.Name + "=" + setting.Option.Text(setting.Value, ",")
		}
	}
	return text
}
