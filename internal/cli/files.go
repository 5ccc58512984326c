package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"scc-sim/internal/figure"
	"scc-sim/internal/reference"
	"scc-sim/internal/report"
	"scc-sim/internal/results"
	"scc-sim/internal/safefile"
)

// openBook opens a results file, or a book without one if the path is empty.
func openBook(path string) (*results.Book, error) {
	if path == "" {
		return new(results.Book), nil
	}
	book, err := results.OpenBook(path)
	return book, badInput(err)
}

// closeBook saves a book. If that fails, and standard output does not hold whole rows already, it prints them there.
func closeBook(book *results.Book, printed bool) error {
	err := book.Close()
	if err == nil {
		return nil
	}
	if !printed {
		fmt.Println()
		results.Table(book.Rows()).Write(os.Stdout, report.CSV)
	}
	return fmt.Errorf("%w. The file keeps its last good state; the results are on standard output, and merge can add them", err)
}

// claimPicture checks a picture's path before any work.
func claimPicture(path string) (*safefile.Target, error) {
	if err := figure.CheckEnding(path); err != nil {
		return nil, badInput(err)
	}
	target, err := safefile.Claim(path)
	return target, badInput(err)
}

// readCurves reads a file that holds either results or a plain table.
func readCurves(path string) ([]results.Row, []reference.Curve, error) {
	source, err := results.Load(path, os.Stdin)
	if err != nil {
		return nil, nil, badInput(err)
	}
	rows, err := source.Rows()
	if !errors.Is(err, results.ErrForeign) && source.Text != "" {
		return rows, nil, badInput(err)
	}
	tables, err := reference.Read(source)
	if len(tables) > 0 && tables[0].Axis == reference.Unnamed {
		notef("note: %s has no header; its columns are taken as the SNR in dB (on a BSC, the crossover) and the BER", source.Name)
	}
	return nil, tables, badInput(err)
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return filepath.Clean(a) == filepath.Clean(b) || firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
