//go:build !linux

package machine

// Other systems do not enforce ulimit's limits on memory, and the program is small beside the machine's.

func usage() taken { return taken{} }

func processLimits(taken) []Room { return nil }
