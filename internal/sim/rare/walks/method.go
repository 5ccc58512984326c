package walks

import "scc-sim/internal/sim/rare"

// Method is the superseded estimator.
var Method = &rare.Method{
	Name:    rare.Ladders.Name,
	Version: 1,
	Parse:   func(text string) (rare.Sums, error) { return Parse(text) },
	Memory:  rare.Memory,
}

// Walkers counts the samples.
func (s Samples) Walkers() int { return len(s) }

// Plus is With for other Samples.
func (s Samples) Plus(other rare.Sums) rare.Sums { return s.With(other.(Samples)...) }

// Needed asks for no more walkers, since none can be run.
func (s Samples) Needed(float64) int { return len(s) }
