// Package safefile replaces files so that a crash or a full disk leaves either the old contents or the new.
package safefile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/gofrs/flock"
)

// Target is a path that this process alone may replace, until Close.
type Target struct {
	// Name is the path as the user gave it.
	Name string
	path string // with links followed
	// lock is nil on a file system without locks.
	lock *flock.Flock
	// spare is where the new contents went while another program held the file open.
	spare string
}

// Warn tells the user of trouble that does not stop the work.
var Warn = func(text string) { fmt.Fprintln(os.Stderr, "warning:", text) }

// Claim checks that a path can be written, and locks it against other processes.
// The lock dies with the process, so a killed run blocks nobody.
func Claim(name string) (*Target, error) {
	t := &Target{Name: name, path: name}
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		t.path = resolved
	}
	if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() || name == "" || name == "-" {
		return nil, fmt.Errorf("cannot write %q: it is not a regular file; give a file's name", name)
	}
	if file, err := os.OpenFile(t.path, os.O_WRONLY, 0); err == nil {
		file.Close()
	} else if isHeldOpen(err, opening) {
		return nil, fmt.Errorf("cannot write %s: %w; close it there, or write to another file", name, ErrHeldOpen)
	} else if !errors.Is(err, fs.ErrNotExist) {
		return nil, t.unwritable(err)
	}
	if err := t.acquire(); err != nil {
		return nil, err
	}
	return t, nil
}

func (t *Target) sibling(ending string) string {
	return filepath.Join(filepath.Dir(t.path), "."+filepath.Base(t.path)+"."+ending)
}

func (t *Target) unwritable(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("cannot write %s: %w; check the folder, its permissions and its free space", t.Name, err)
}

// Replace has write fill a temporary file, and then moves that into place.
func (t *Target) Replace(write func(*os.File) error) error {
	return ReplaceAll([]*Target{t}, func(files []*os.File) error { return write(files[0]) })
}

// ReplaceAll is Replace for files that belong together. None is moved into place before all are whole on the disk.
func ReplaceAll(targets []*Target, write func([]*os.File) error) error {
	files := make([]*os.File, len(targets))
	for i, t := range targets {
		file, err := t.createTemporary()
		if err != nil {
			return t.unwritable(err)
		}
		defer os.Remove(file.Name())
		defer file.Close()
		files[i] = file
	}
	if err := write(files); err != nil {
		pathError, isOfAFile := errors.AsType[*fs.PathError](err)
		for i, file := range files {
			if isOfAFile && pathError.Path == file.Name() {
				return targets[i].unwritable(err)
			}
		}
		return err
	}
	for i, file := range files {
		if err := errors.Join(file.Sync(), file.Close()); err != nil {
			return targets[i].unwritable(err)
		}
	}
	// A file that is held open goes to its spare, and is no reason to keep the others old.
	var faults []error
	for i, file := range files {
		faults = append(faults, targets[i].moveIntoPlace(file.Name()))
	}
	return errors.Join(faults...)
}

func (t *Target) createTemporary() (*os.File, error) {
	path := t.sibling("tmp")
	if t.lock == nil { // so another process may be writing too
		path = t.sibling(rand.Text() + ".tmp")
	}
	os.Remove(path) // left by a killed run
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	if old, err := os.Stat(t.path); err == nil {
		file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	return file, nil
}

// Write is Replace for contents that are written in order.
func (t *Target) Write(write func(io.Writer) error) error {
	return t.Replace(func(file *os.File) error {
		buffered := bufio.NewWriter(file)
		if err := write(buffered); err != nil {
			return err
		}
		return buffered.Flush()
	})
}

// Write claims a path, replaces it and gives it up.
func Write(name string, write func(io.Writer) error) error {
	t, err := Claim(name)
	if err != nil {
		return err
	}
	defer t.Close()
	return t.Write(write)
}

// ErrHeldOpen says that a file cannot be replaced for now. Windows does not replace a file that a program has open.
var ErrHeldOpen = errors.New("another program, such as a spreadsheet or a viewer, has it open")

// Tests put another system's name and answers in place of these.
var (
	system = runtime.GOOS
	rename = os.Rename
)

// step is what was being done to a file.
type step int

const (
	opening step = iota
	renaming
)

func isHeldOpen(err error, during step) bool {
	const accessDenied, sharingViolation, lockViolation = 5, 32, 33 // Windows' codes
	code, _ := errors.AsType[syscall.Errno](err)
	if system == "windows" {
		return code == sharingViolation || code == lockViolation || code == accessDenied && during == renaming
	}
	return code == syscall.EBUSY // as a Windows share answers
}

// moveIntoPlace renames a finished file to the target. While that is held open, it goes to a spare file beside it.
func (t *Target) moveIntoPlace(temporary string) error {
	const attempts, pause = 4, 25 * time.Millisecond // a virus scanner holds a new file only for a moment
	err := rename(temporary, t.path)
	for i := 1; i < attempts && isHeldOpen(err, renaming) && t.spare == ""; i++ {
		time.Sleep(pause)
		err = rename(temporary, t.path)
	}
	if err == nil {
		if t.spare != "" {
			os.Remove(t.spare)
			t.spare = ""
		}
		return nil
	}
	ending := filepath.Ext(t.path)
	spare := fmt.Sprintf("%s.unsaved-%d%s", strings.TrimSuffix(t.path, ending), os.Getpid(), ending)
	if !isHeldOpen(err, renaming) || rename(temporary, spare) != nil {
		return t.unwritable(cmp.Or(errors.Unwrap(err), err))
	}
	t.spare = spare
	return fmt.Errorf("cannot replace %s: %w; close it there. Until then, the new contents are in %s",
		t.Name, ErrHeldOpen, spare)
}
