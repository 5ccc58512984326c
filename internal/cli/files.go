package cli

import (
	"fmt"
	"os"
	"path/filepath"

	"scc-sim/internal/files/figure"
	"scc-sim/internal/files/results"
	"scc-sim/internal/files/safefile"
	"scc-sim/internal/files/tableout"
)

// openResults opens a results file, or one that stays in memory if the path is empty.
func openResults(path string) (*results.File, error) {
	if path == "" {
		return new(results.File), nil
	}
	saved, err := results.Open(path)
	return saved, badInput(err)
}

// closeResults saves a results file.
// If that fails, and standard output does not hold whole rows already, it prints them there.
func closeResults(saved *results.File, printed bool) error {
	err := saved.Close()
	if err == nil {
		return nil
	}
	if !printed {
		fmt.Println()
		results.Table(saved.Rows()).Write(os.Stdout, tableout.CSV)
	}
	return fmt.Errorf("%w. The file keeps its last good state; "+
		"the results are on standard output, and merge can add them", err)
}

// claimPicture checks a picture's path before any work.
func claimPicture(path string) (*safefile.Target, error) {
	if err := figure.CheckEnding(path); err != nil {
		return nil, badInput(err)
	}
	target, err := safefile.Claim(path)
	return target, badInput(err)
}

func sameFile(a, b string) bool {
	if filepath.Clean(a) == filepath.Clean(b) {
		return true
	}
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
