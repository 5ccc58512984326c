package safefile

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"
)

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
