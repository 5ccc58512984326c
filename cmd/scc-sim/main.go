// Command scc-sim is a Monte Carlo BER simulator for staircase codes.
package main

import (
	"os"

	"scc-sim/internal/cli"
)

func main() { os.Exit(cli.Main()) }
