package decoder

import (
	"fmt"

	"scc-sim/internal/window"
)

// HardWords makes a rule from a function that decodes one Word, on hard decisions.
//
// In every pass, the function is called once for each word whose syndrome is not zero. The words of a pass share no
// bit, and see each other's flips only in later passes. The function must remember nothing from call to call.
//
// If the decoder lists PlainIterations or PlainGroups in its Defaults, those passes run plain BDD instead.
func HardWords(newRule func(options Options) func(word *Word)) Rule {
	return Batches(func(w *window.Window, c Config) func(*window.Group) {
		rule := newRule(Options{c.Settings})
		word := &Word{code: w.Code.Component}
		plain := newPlainPasses(c)
		decodeWord := func() { rule(word) }
		return func(g *window.Group) {
			if !plain.run(g) {
				word.visitUnsolved(g, decodeWord)
			}
		}
	})
}

// SoftWords is HardWords for a function that also reads reliabilities.
func SoftWords(newRule func(options Options) func(word *SoftWord)) Rule {
	return Batches(func(w *window.Window, c Config) func(window.RewritableGroup) {
		rule := newRule(Options{c.Settings})
		word := &SoftWord{Word: Word{code: w.Code.Component}}
		plain := newPlainPasses(c)
		decodeWord := func() { rule(word) }
		return func(g window.RewritableGroup) {
			word.soft = g
			if !plain.run(g.Group) {
				word.visitUnsolved(g.Group, decodeWord)
			}
		}
	})
}

// Options are the values that a run gives a decoder's options.
type Options struct{ settings Settings }

// List returns an option's numbers. The option must be in the decoder's Defaults.
func (o Options) List(option *Option) []float64 {
	if !o.settings.Has(option) {
		panic(window.Misuse(fmt.Sprintf("it reads --%s, which is not in its Defaults; add it there", option.Name)))
	}
	return o.settings.Value(option)
}

// Number returns an option that is a single number.
func (o Options) Number(option *Option) float64 {
	if option.Length != 0 {
		panic(window.Misuse(fmt.Sprintf("--%s is a list; read it with List", option.Name)))
	}
	return o.List(option)[0]
}

// Int returns an option that is a whole number, or a switch as 0 or 1.
func (o Options) Int(option *Option) int { return int(o.Number(option)) }

// plainPasses are those that PlainIterations and PlainGroups give to plain BDD.
type plainPasses struct{ softIterations, softRanks int }

func newPlainPasses(c Config) plainPasses { return plainPasses{c.Int(Iterations), c.softRanks()} }

// run does the group's pass if it is a plain one, and reports whether it was.
func (p plainPasses) run(g *window.Group) bool {
	if g.Iteration < p.softIterations && g.Rank < p.softRanks {
		return false
	}
	g.DecodePlainly()
	if g.Rank < p.softRanks && len(g.Unsolved()) > 0 {
		g.Revisit() // for the soft passes at the next window position
	}
	return true
}

// plainInOldestGroups adapts a decoder with plain iterations to windows of small blocks, which have only one or two
// iterations. Two plain ones at every position would outweigh those, so there the oldest groups are plain instead.
func plainInOldestGroups(c Config) Config {
	if c.Schedule.Span > 1 {
		return c.With(PlainIterations, 0).With(PlainGroups, 2)
	}
	return c
}
