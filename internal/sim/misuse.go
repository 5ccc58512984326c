package sim

import (
	"crypto/sha256"
	"fmt"

	"scc-sim/internal/decoder"
	"scc-sim/internal/staircase"
	"scc-sim/internal/window"
)

// Rehearse runs a decoder that is not yet released on a few small blocks, so that its misuse of the window is
// reported before any work. Released decoders have their tests for that.
func Rehearse(kind *decoder.Kind) (err error) {
	if _, released := releasedDecoders[kind]; released || kind == decoder.External {
		return nil
	}
	defer catchMisuse(kind, func(misuse error) { err = misuse })
	code, _ := staircase.New(probeCodeOn(staircase.Staircase)) // it exists
	const spans = 2
	probeStagesOf(sha256.New(), code, kind.Config(), probeStages[1:3], spans)
	return nil
}

// catchMisuse, if deferred, turns a decoder's misuse of its window into an error. Any other panic goes on.
func catchMisuse(kind *decoder.Kind, report func(error)) {
	switch cause := recover().(type) {
	case nil:
	case window.Misuse:
		report(fmt.Errorf("decoder %s: %w", kind.Name, cause))
	default:
		panic(cause)
	}
}
