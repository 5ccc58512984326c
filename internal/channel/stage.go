package channel

import (
	"errors"
	"fmt"
	"slices"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/param"
)

// Stages lists every stage, in the order in which bits pass them on the way from the encoder to the line.
var Stages = []*Stage{
	Shaper,
	Interleaver,
	InnerCode,
	Precoder,
	Bursts,
	DFE,
}

// Stage is a step between the encoder and the window. It has a Name, Defaults, and either Bits or Noise.
type Stage struct {
	// Name is for messages, such as "the interleaver".
	Name string
	// Defaults lists the stage's options. The first is 0, and any other value of it puts the stage in use.
	Defaults param.Settings

	// Bits makes a stage that works on bits on their way out, and on their LLRs on the way back.
	Bits func(s Setup, newLine NewLine) Medium
	// Noise makes a stage that changes what is added to the symbols of a Gaussian line.
	Noise func(s Setup) Noise

	// Check reports a model or a code that the stage cannot serve, with the remedy.
	Check func(m Model, shape Shape) error
	// Rate is the bits that enter the stage for each that it sends. Nil stands for 1.
	Rate func(m Model) float64
	// Hard says that only the signs of the stage's LLRs mean anything, so that no soft decoder can follow.
	Hard bool
	// KnownPreBER says that the formula of Model.PreBER allows for the stage.
	KnownPreBER bool
	// KnownLaw says that Sampler and rare sampling model the stage themselves. Leave it out unless you have taught
	// them to: direct sampling then sends random bits through the stage, and estimates and predictions are refused.
	KnownLaw bool
}

// Setup is what a stage is made from. Each worker has a stage of its own.
type Setup struct {
	Model
	// BlockBits is the size of the blocks that enter the stage.
	BlockBits int
	// Next gives those blocks. A stage may take several before it hands on the LLRs of the first.
	Next Source
	// Random is the chain's stream, which must be the stage's only source of chance.
	Random *rng.Stream

	// code and encode, which notes a block as sent, serve a first stage that draws the information itself.
	code   Code
	encode func(block bitvec.Vector)
	line   *LineCount
}

// Source returns the next block to send, which lasts until the next call.
type Source func() bitvec.Vector

// NewLine returns the rest of the channel, for blocks of whatever size a stage sends.
type NewLine func(blockBits int, next Source) Medium

// Medium turns the blocks of its Source into LLRs, which are positive for a one.
type Medium interface {
	// Restart begins a chain, which must not depend on the chains before it.
	Restart(at Start)
	// Receive fills a slice from quant.NewLLRs, for the next block.
	Receive(llrs []float32)
}

// Start places a chain among those of its run.
type Start struct {
	// Run is common to the chains of a run.
	Run rng.Key
	// BitsBefore is the total length of the chains before this one.
	BitsBefore uint64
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

// IsUnusual reports whether an option of a stage is in use, with another value than its default.
func (m Model) IsUnusual(o *param.Option) bool {
	return m.Has(o) && !slices.Equal(m.Value(o), Defaults().Value(o))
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

// BeyondInterleaver is InUse without the interleaver, which changes neither the rate nor the errors' number.
func (m Model) BeyondInterleaver() []*Stage { return m.With(Interleave.At(0)).InUse() }

// Check reports a value out of range, or a stage that does not fit the rest.
func (m Model) Check(shape Shape) error {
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
		if err := stage.Check(m, shape); err != nil {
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

// InfoRate is the information for each bit on the line, with an outer code of some rate R.
// Under shaping, a symbol of m bits has only its entropy H to give, so I = H - m(1 - R).
func (m Model) InfoRate(codeRate float64) float64 {
	if m.Has(Shaping) {
		return m.Number(Shaping)/float64(m.symbolBits()) - (1 - codeRate)
	}
	return codeRate * m.Rate()
}

// HardStage returns a stage that leaves the decoder no soft information, or nil.
func (m Model) HardStage() *Stage { return m.firstStage(func(s *Stage) bool { return s.Hard }) }

// UnknownLaw returns a stage whose errors have no known law, or nil.
func (m Model) UnknownLaw() *Stage { return m.firstStage(func(s *Stage) bool { return !s.KnownLaw }) }

// HasLaw reports whether a table of a symbol's outcomes is enough to draw a block.
func (m Model) HasLaw() bool {
	return m.Kind != Measured && m.UnknownLaw() == nil && m.FrameBlocks() == 1
}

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
