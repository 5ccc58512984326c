package results

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"
	"time"

	"scc-sim/internal/report"
	"scc-sim/internal/safefile"
	"scc-sim/internal/sim"
)

// Book holds results, and keeps a file of them up to date. The zero Book has no file.
type Book struct {
	rows []Row
	byID map[string][]int

	file              *safefile.Target
	unsaved           bool
	lastTry, lastSave time.Time
}

// CheckEnding reports a name for a CSV file that promises another format.
func CheckEnding(path string) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".json":
		return fmt.Errorf("%s: --out writes CSV; end its name in .csv, and use --format json for JSON", path)
	case ".png", ".svg", ".pdf":
		return fmt.Errorf("%s: --out writes CSV; end its name in .csv, and use plot for a picture", path)
	}
	return nil
}

// OpenBook takes over a results file, or creates one.
func OpenBook(path string) (*Book, error) {
	if err := CheckEnding(path); err != nil {
		return nil, err
	}
	file, err := safefile.Claim(path)
	if err != nil {
		return nil, err
	}
	b := &Book{file: file}
	if err := b.load(); err != nil {
		file.Close()
		return nil, err
	}
	return b, nil
}

func (b *Book) load() error {
	source, err := Load(b.file.Name, nil)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	rows, err := source.Rows()
	if errors.Is(err, ErrForeign) {
		return fmt.Errorf("%w; it was left alone, so choose another name", err)
	}
	b.Replace(rows)
	b.unsaved, b.lastTry, b.lastSave = source.Text == "", time.Now(), time.Now()
	if err != nil {
		return err
	}
	return b.Save()
}

// Rows returns all rows.
func (b *Book) Rows() []Row { return b.rows }

// Replace drops all rows for others.
func (b *Book) Replace(rows []Row) {
	b.rows, b.byID, b.unsaved = nil, nil, true
	for _, row := range rows {
		b.add(row)
	}
}

func (b *Book) add(row Row) {
	if b.byID == nil {
		b.byID = map[string][]int{}
	}
	b.byID[row.ID()], b.rows = append(b.byID[row.ID()], len(b.rows)), append(b.rows, row)
}

func (b *Book) find(p sim.Point, seed uint64) *Row {
	var fullest *Row
	for _, i := range b.byID[p.ID()] {
		if row := &b.rows[i]; row.Coverage.HasSeed(seed) && (fullest == nil || row.Chains > fullest.Chains) {
			fullest = row
		}
	}
	return fullest
}

// Find returns what the book has of a point with that seed, which may be nothing but the point.
func (b *Book) Find(p sim.Point, seed uint64) sim.Result {
	var result sim.Result
	if row := b.find(p, seed); row != nil {
		result = row.Result
	}
	result.Point = p
	return result
}

// Put records a result that grew from Find. One without chains has no row.
func (b *Book) Put(result sim.Result, seed uint64) {
	if result.Chains == 0 {
		return
	}
	row := b.find(result.Point, seed)
	if row == nil {
		b.add(Row{Result: result})
		b.unsaved = true
		return
	}
	b.unsaved = b.unsaved || row.Chains != result.Chains || row.Status != result.Status || row.PlannedChains != result.PlannedChains
	row.Result = result
}

const (
	saveInterval = time.Second
	// patience is how long saving may fail before the work stops, as on a file server that is briefly away.
	patience = 5 * time.Second
)

// Checkpoint saves, unless it has just done so. It reports a failure once that has lasted a few seconds.
func (b *Book) Checkpoint() error {
	if !b.unsaved {
		b.lastSave = time.Now()
	}
	if time.Since(b.lastTry) < saveInterval {
		return nil
	}
	if err := b.Save(); time.Since(b.lastSave) > patience {
		return err
	}
	return nil
}

// Save brings the file up to date.
func (b *Book) Save() error {
	if b.file == nil || !b.unsaved {
		return nil
	}
	err := b.file.Write(func(w io.Writer) error { return Table(b.rows).Write(w, report.CSV) })
	if b.lastTry = time.Now(); err == nil {
		b.unsaved, b.lastSave = false, b.lastTry
	}
	return err
}

// Close saves, and releases the file.
func (b *Book) Close() error {
	if b.file == nil {
		return nil
	}
	defer b.file.Close()
	return b.Save()
}
