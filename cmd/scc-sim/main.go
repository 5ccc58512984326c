// Command scc-sim is a Monte Carlo BER simulator for staircase codes.
package main

import (
	"os"

	"scc-sim/internal/cli"
	_ "scc-sim/internal/kernel/threads" // for builds with cgo on
)

func main() { os.Exit(cli.Main()) }
