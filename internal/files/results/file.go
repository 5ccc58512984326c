package results

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"
	"time"

	"scc-sim/internal/files/safefile"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
)

// File is a results file: rows in memory, kept up to date on disk. The zero File stays in memory.
type File struct {
	name   string
	rows   []Row
	byID   map[string][]int // whatever their fingerprints
	labels UserLabels
	// unchecked lists, by system, the loaded rows that have not been held against this program's fingerprint.
	unchecked map[string][]int

	// scratch says that the rows are never shown or saved, and so need no fingerprints.
	scratch bool

	target            *safefile.Target
	unsaved, warned   bool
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

// Open takes over a results file, or creates one.
func Open(path string) (*File, error) {
	if err := CheckEnding(path); err != nil {
		return nil, err
	}
	target, err := safefile.Claim(path)
	if err != nil {
		return nil, err
	}
	f := &File{target: target}
	if err := f.load(); err != nil {
		target.Close()
		return nil, err
	}
	return f, nil
}

// Scratch returns a file in memory for a search that tries many decoders, and shows none of its rows.
func Scratch() *File { return &File{scratch: true} }

// Peek returns a copy in memory of what Open would find. It is empty if there is nothing to read.
func Peek(path string) *File {
	f := new(File)
	if IsResultsFile(path) {
		f.read(path) // a fault is for Open to report
	}
	return f
}

func (f *File) load() error {
	empty, err := f.read(f.target.Name)
	if errors.Is(err, ErrForeign) {
		return fmt.Errorf("%w; it was left alone, so choose another name", err)
	} else if err != nil {
		return err
	}
	f.unsaved = empty
	f.lastTry, f.lastSave = time.Now(), time.Now()
	return f.Save()
}

func (f *File) read(path string) (empty bool, err error) {
	source, err := Load(path, nil)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return false, err
	}
	rows, err := source.Rows()
	f.Replace(rows)
	f.name = path
	f.unchecked = map[string][]int{}
	for i, row := range rows {
		f.unchecked[row.System()] = append(f.unchecked[row.System()], i)
	}
	return source.Text == "", err
}

// Rows returns all rows.
func (f *File) Rows() []Row { return f.rows }

// Replace drops all rows for others.
func (f *File) Replace(rows []Row) {
	f.rows, f.byID, f.unchecked = nil, nil, nil
	f.unsaved = true
	for _, row := range rows {
		f.add(row)
	}
}

func (f *File) add(row Row) {
	if f.byID == nil {
		f.byID = map[string][]int{}
	}
	id := indexID(row.Point)
	f.byID[id] = append(f.byID[id], len(f.rows))
	f.rows = append(f.rows, row)
}

func indexID(p sim.Point) string {
	p.Fingerprint = ""
	return p.ID()
}

func (f *File) find(p sim.Point, seed uint64) *Row {
	var fullest *Row
	for _, i := range f.byID[indexID(p)] {
		row := &f.rows[i]
		matches := row.Fingerprint == p.Fingerprint && row.ChainIDs.HasSeed(seed)
		if matches && (fullest == nil || row.Units() > fullest.Units()) {
			fullest = row
		}
	}
	return fullest
}

// Find returns what the file has of a point with that seed, which may be nothing but the point.
func (f *File) Find(p sim.Point, seed uint64) sim.Result {
	var result sim.Result
	p = f.Current(p)
	if row := f.find(p, seed); row != nil {
		result = row.Result
	}
	result.Point = p
	return result
}

// Put records a result that grew from Find. One without units has no row.
func (f *File) Put(result sim.Result, seed uint64) {
	if result.Units() == 0 {
		return
	}
	row := f.find(result.Point, seed)
	if row == nil {
		f.add(Row{Result: result}.WithLabel(f.labels.Of(result.Point)))
		f.unsaved = true
		return
	}
	grew := row.Units() != result.Units() || row.Status != result.Status || row.BurstSize != result.BurstSize
	askedAnew := row.PlannedChains != result.PlannedChains || row.Rule != result.Rule || row.Notation != result.Notation
	f.unsaved = f.unsaved || grew || askedAnew
	row.Result = result
}

const (
	saveInterval = time.Second
	// patience is how long saving may fail before the work stops, as on a file server that is briefly away.
	patience = 5 * time.Second
)

// Checkpoint saves, unless it has just done so. It reports a failure once that has lasted a few seconds.
// A program that holds the file open is no reason to stop, since the rows are then kept in a spare file.
func (f *File) Checkpoint() error {
	if !f.unsaved {
		f.lastSave = time.Now()
	}
	if time.Since(f.lastTry) < saveInterval {
		return nil
	}
	err := f.Save()
	if errors.Is(err, safefile.ErrHeldOpen) {
		f.lastSave = time.Now()
		if !f.warned {
			safefile.Warn(err.Error() + "; the run goes on")
		}
		f.warned = true
	}
	if time.Since(f.lastSave) > patience {
		return err
	}
	return nil
}

// Save brings the file up to date.
func (f *File) Save() error {
	if f.target == nil || !f.unsaved {
		return nil
	}
	err := f.target.Write(func(w io.Writer) error { return Table(f.rows).Write(w, tableout.CSV) })
	f.lastTry = time.Now()
	if err == nil {
		f.unsaved = false
		f.lastSave = f.lastTry
	}
	return err
}

// Close saves, and releases the file.
func (f *File) Close() error {
	if f.target == nil {
		return nil
	}
	defer f.target.Close()
	return f.Save()
}
