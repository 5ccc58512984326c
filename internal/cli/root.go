// Package cli is the command line. Each command has a file, which parses, calls and prints.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"scc-sim/internal/files/results"
	"scc-sim/internal/kernel/simd"
	"scc-sim/internal/sim"
	"scc-sim/internal/study/sweep"
)

// Version is the release's number.
const Version = "0.2.0"

// The exit statuses.
const (
	statusFailed    = 1
	statusBadInput  = 2
	statusDisagrees = 3
	statusSignalled = 128
)

// exitError is an error with its own exit status. Any other error of a command's work has statusFailed.
type exitError struct {
	error
	status int
}

// badInput marks an error, unless it is nil, as the user's to mend.
func badInput(err error) error {
	if err == nil {
		return nil
	}
	return exitError{err, statusBadInput}
}

func badInputf(format string, arguments ...any) error {
	return badInput(fmt.Errorf(format, arguments...))
}

// Main runs the command in os.Args, and returns the exit status.
func Main() int {
	root, err := newCheckedRoot()
	if err != nil {
		notef("scc-sim: %v", err)
		return statusFailed
	}
	started := false
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
	ctx := signalContext()
	command, err := root.ExecuteContextC(ctx)
	if stdout.err != nil {
		err = cmp.Or(err, stdout.err)
		started = true
	}
	if err == nil {
		return 0
	}
	message := strings.Join(strings.Fields(err.Error()), " ")
	status := statusFailed
	if !started { // cobra's complaints about commands, flags and arguments
		message = fmt.Sprintf("%s; see '%s --help'", message, command.CommandPath())
		status = statusBadInput
	}
	if exit, ok := errors.AsType[exitError](errors.Join(context.Cause(ctx), err)); ok {
		status = exit.status
	}
	if errors.Is(err, syscall.EPIPE) || status == statusSignalled+int(syscall.SIGPIPE) {
		return statusSignalled + int(syscall.SIGPIPE) // the reader has seen enough
	}
	notef("scc-sim: %s", message)
	return status
}

// signalContext ends when a signal asks the program to stop. Work that cannot
// be cancelled, such as reading a terminal, is cut off a little later.
func signalContext() context.Context {
	const grace = 1800 * time.Millisecond
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM, syscall.SIGPIPE)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		received := (<-signals).(syscall.Signal)
		status := statusSignalled + int(received)
		cancel(exitError{fmt.Errorf("interrupted by signal %d", received), status})
		time.Sleep(grace)
		os.Exit(status)
	}()
	return ctx
}

// newCheckedRoot is newRoot, but reports a mistake in what a decoder or a stage declares.
func newCheckedRoot() (root *cobra.Command, err error) {
	if err := sweep.CheckDeclarations(); err != nil {
		return nil, err
	}
	defer func() {
		// pflag panics if an option has the name of a command's own flag.
		cause := recover()
		if text, _ := cause.(string); strings.Contains(text, "flag redefined") {
			err = fmt.Errorf("%s; rename the new option", text)
		} else if cause != nil {
			panic(cause)
		}
	}()
	return newRoot(), nil
}

func newRoot() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "scc-sim",
		Short: "Monte Carlo BER simulator for staircase codes",
		Long: `scc-sim is a Monte Carlo BER simulator for staircase codes, and for their
relatives: zipper codes, oFEC, G.709.2 and product codes.

Results go to standard output, and progress and notes to standard error. The exit
status is 0 on success, 1 if the work failed, 2 if the usage or the input is wrong,
3 if a comparison or a reproduction disagrees, and 128 plus the signal's number
after an interruption.`,
		Example: "  scc-sim run --decoder isabm --snr 6.0:0.05:6.6",
		Version: fmt.Sprintf("%s (results format %d, streams %d, kernels %v)",
			Version, results.FormatVersion, sim.StreamVersion, simd.Active()),

		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		runCommand(),
		infoCommand(),
		presetsCommand(),
		mergeCommand(),
		burstsCommand(),
		plotCommand(),
		compareCommand(),
		thresholdCommand(),
		designCommand(),
		reproduceCommand(),
		tuneCommand(),
		predictCommand(),
		encodeCommand(),
		decodeCommand(),
		vectorsCommand(),
		failureCommand(),
	)
	for _, command := range root.Commands() {
		command.Flags().SortFlags = false
		completeValues(command)
	}
	root.SetOut(stdout)
	root.SetHelpFunc(showHelp)
	root.SetFlagErrorFunc(suggestFlag)
	return root
}

func suggestFlag(command *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok || unknown.GetSpecifiedShortnames() != "" {
		return err
	}
	var names []string
	command.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	return fmt.Errorf("%w; the nearest is --%s", err, sweep.Nearest(unknown.GetSpecifiedName(), names))
}

// arguments checks the number of arguments, and says what they should be.
func arguments(least, most int) cobra.PositionalArgs {
	return func(command *cobra.Command, given []string) error {
		switch {
		case len(given) < least:
			return fmt.Errorf("too few arguments: write scc-sim %s", command.Use)
		case len(given) > most:
			return fmt.Errorf("unexpected argument %q: write scc-sim %s, with no spaces within a list",
				given[most], command.Use)
		}
		return nil
	}
}
