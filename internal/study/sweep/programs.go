package sweep

import (
	"errors"
	"fmt"
	"slices"

	"scc-sim/internal/decoder"
	"scc-sim/internal/sim"
	"scc-sim/internal/sim/external"
)

// This file reads the commands of external decoders. They come from the command line alone.

const commandOption = "decoder-command"

var (
	errCommandInFile = errors.New("a file cannot start a program; give --decoder-command on the command line instead")
	errNoCommand     = errors.New("name its program on the command line, as in --decoder-command 'python3 mine.py'")
)

func (r *reader) hasCommand() bool {
	entry, given := r.find(commandOption)
	return given && entry.Place == ""
}

// programs returns an external decoder for each command that was given.
func (r *reader) programs(config decoder.Config, groups Group) (configs []decoder.Config) {
	switch {
	case groups&OfProgram == 0:
		r.failf("decoder", "only run and threshold can use a decoder in another program; choose a built-in one")
		return nil
	case !r.hasCommand():
		r.fail("decoder", errNoCommand)
		return nil
	}
	for _, command := range each(r, commandOption, parseCommand) {
		config.Program = decoder.Program{Command: command.String(), Words: command}
		configs = append(configs, config)
	}
	return configs
}

func parseCommand(text string) (external.Command, error) {
	command, err := external.ParseCommand(text)
	if err != nil {
		return nil, err
	}
	return command, command.Find()
}

// labelPrograms makes the labels of external decoders a part of their identity, once the curves have got them.
func (p Plan) labelPrograms() {
	for i := range p.Curves {
		curve := &p.Curves[i]
		if baseline := curve.Baseline; baseline != nil && baseline.Decoder.IsExternal() {
			baseline.Decoder.Program.Label = p.Labels.Given(*baseline)
		}
		if !curve.Base.Decoder.IsExternal() {
			continue
		}
		label := p.Labels.Given(curve.Base)
		curve.Base.Decoder.Program.Label = label
		for j := range curve.Points {
			curve.Points[j].Decoder.Program.Label = label
		}
	}
}

// checkCommandMeaning refuses a command that no decoder would run.
func checkCommandMeaning(layer Layer, chosen []sim.Point) error {
	entry, given := layer.find(commandOption)
	if given && !slices.ContainsFunc(chosen, func(p sim.Point) bool { return p.Decoder.IsExternal() }) {
		return fmt.Errorf("%s is for a decoder in another program; add --decoder external, or drop it", entry.label())
	}
	return nil
}
