package channel

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/param"
)

// Stages lists every stage, in the order in which bits pass them on the way from the encoder to the line.
var Stages = []*Stage{
	Interleaver,
	Bursts,
}

// Stage is a step between the encoder and the window. It has a Name, Defaults, and either Bits or Noise.
type Stage struct {
	// Name is for messages, such as "the interleaver".
	Name string
	// Defaults lists the stage's options. The first is 0, and any other value of it puts the stage in use.
	Defaults param.Settings

	// Bits makes a stage that works on bits on their way out, and on their LLRs on the way back.
	// It gets the rest of the channel from newLine, for blocks of whatever size it sends.
	Bits func(s Setup, newLine func(blockBits int) Medium) Medium
	// Noise makes a stage that changes what is added to the symbols of a Gaussian line.
	Noise func(s Setup) Noise

	// Check reports a model that the stage cannot serve, with the remedy.
	Check func(m Model) error
	// Rate is the bits that enter the stage for each that it sends. Nil stands for 1.
	Rate func(m Model) float64
	// Hard says that only the signs of the stage's LLRs mean anything, so that no soft decoder can follow.
	Hard bool
	// PreBER is the error rate of the hard decisions that leave the stage, if a formula gives that from the line's.
	PreBER func(m Model) float64
	// KnownLaw says that Sampler and rare sampling model the stage themselves. Leave it out unless you have taught
	// them to: direct sampling then sends random bits through the stage, and estimates and predictions are refused.
	KnownLaw bool
}

// Setup is what a stage is made from. Each worker has a stage of its own.
type Setup struct {
	Model
	// BlockBits is the size of the blocks that enter the stage.
	BlockBits int
	// Random is the chain's stream, which must be the stage's only source of chance.
	Random *rng.Stream
}

// Medium turns blocks of bits into LLRs, which are positive for a one.
type Medium interface {
	// Restart begins a chain, which must not depend on the chains before it.
	Restart(at Start)
	// Transmit fills a slice from quant.NewLLRs.
	Transmit(llrs []float32, sent bitvec.Vector)
}

// Start places a chain among those of its run.
type Start struct {
	// Run is common to the chains of a run.
	Run rng.Key
	// BlocksBefore is the total length of the chains before this one.
	BlocksBefore uint64
}

// Noise changes the noise of a Gaussian line. The receiver still takes it to have variance 1.
type Noise interface {
	// Restart begins a chain, which must not depend on the chains before it.
	Restart()
	// Disturb gets the next symbols: the points of Constellation that were sent, and the noise so far, to overwrite.
	Disturb(noise []float32, points []uint8)
}

// Switch is the option that puts the stage in use.
func (s *Stage) Switch() *param.Option { return s.Defaults[0].Option }

// Defaults lists the options of all stages, with none in use.
func Defaults() (all param.Settings) {
	for _, stage := range Stages {
		all = append(all, stage.Defaults...)
	}
	return all
}

// WithStages returns the model with those stages that some settings put in use. Options that they lack get defaults.
func (m Model) WithStages(settings param.Settings) Model {
	m.Settings = nil
	for _, stage := range Stages {
		if settings.Number(stage.Switch()) == 0 {
			continue
		}
		for _, setting := range stage.Defaults {
			if settings.Has(setting.Option) {
				setting.Value = settings.Value(setting.Option)
			}
			m.Settings = append(m.Settings, setting)
		}
	}
	return m
}

// With returns the model with some options set anew.
func (m Model) With(settings ...param.Setting) Model {
	return m.WithStages(slices.Concat(settings, m.Settings))
}

// InUse lists the model's stages.
func (m Model) InUse() (stages []*Stage) {
	for _, stage := range Stages {
		if m.Has(stage.Switch()) {
			stages = append(stages, stage)
		}
	}
	return stages
}

// Check reports a value out of range, or a stage that does not fit the rest.
func (m Model) Check() error {
	if err := m.Settings.Check(); err != nil {
		return err
	}
	for _, stage := range m.InUse() {
		if stage.Noise != nil && m.Kind != AWGN {
			return fmt.Errorf("--%s changes Gaussian noise, which this channel lacks; drop it, or use --snr",
				stage.Switch().Name)
		}
		if stage.Check == nil {
			continue
		}
		if err := stage.Check(m); err != nil {
			return err
		}
	}
	if rate := m.Rate(); !(rate > 0 && rate <= 1) {
		return fmt.Errorf("the stages%v have the rate %g, which must be above 0 and at most 1", m.Settings, rate)
	}
	return nil
}

// Rate is the code bits for each bit on the line.
func (m Model) Rate() float64 {
	rate := 1.0
	for _, stage := range m.InUse() {
		if stage.Rate != nil {
			rate *= stage.Rate(m)
		}
	}
	return rate
}

// PreBER is the error rate of the hard decisions that the decoder gets. It is NaN if no formula gives it.
func (m Model) PreBER() float64 {
	unmodelled := slices.DeleteFunc(m.InUse(), func(s *Stage) bool { return s.KnownLaw })
	switch {
	case len(unmodelled) == 0 && m.Kind == BSC:
		return m.Crossover
	case len(unmodelled) == 0:
		return m.Constellation().BER()
	case len(unmodelled) == 1 && unmodelled[0].PreBER != nil:
		return unmodelled[0].PreBER(m)
	}
	return math.NaN()
}

// HardStage returns a stage that leaves the decoder no soft information, or nil.
func (m Model) HardStage() *Stage { return m.firstStage(func(s *Stage) bool { return s.Hard }) }

// UnknownLaw returns a stage whose errors have no known law, or nil.
func (m Model) UnknownLaw() *Stage { return m.firstStage(func(s *Stage) bool { return !s.KnownLaw }) }

// HasWhiteNoise reports whether no stage changes the line's noise, so that the line's Shannon limits hold.
func (m Model) HasWhiteNoise() bool {
	return m.firstStage(func(s *Stage) bool { return s.Noise != nil }) == nil
}

func (m Model) firstStage(matches func(*Stage) bool) *Stage {
	for _, stage := range m.InUse() {
		if matches(stage) {
			return stage
		}
	}
	return nil
}

// CheckStages reports, by name, a mistake in the declaration of a stage.
func CheckStages() error {
	for _, stage := range Stages {
		err := stage.Defaults.CheckDefaults()
		switch {
		case err != nil:
		case len(stage.Defaults) == 0 || !stage.Defaults[0].Value.IsZero():
			err = errors.New("its first option must have the default 0, which leaves it out of use")
		case (stage.Bits == nil) == (stage.Noise == nil):
			err = errors.New("give it either Bits or Noise")
		}
		if err != nil {
			return fmt.Errorf("stage %q: %w", stage.Name, err)
		}
	}
	return nil
}
