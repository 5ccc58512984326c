package safefile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/gofrs/flock"
	"github.com/moby/sys/mountinfo"
)

// replace puts a value in a variable until the test ends.
func replace[T any](t *testing.T, variable *T, value T) {
	old := *variable
	*variable = value
	t.Cleanup(func() { *variable = old })
}

func text(contents string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, contents)
		return err
	}
}

// wantFolder wants the folder of a path to hold just files with those contents, in the order of their names.
func wantFolder(t *testing.T, path string, want ...string) {
	t.Helper()
	entries, _ := os.ReadDir(filepath.Dir(path))
	var got []string
	for _, entry := range entries {
		data, _ := os.ReadFile(filepath.Join(filepath.Dir(path), entry.Name()))
		got = append(got, string(data))
	}
	if len(got) != len(want) || strings.Join(got, "|") != strings.Join(want, "|") {
		t.Errorf("the folder holds %v with %q, want %q", entries, got, want)
	}
}

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	path, failure := filepath.Join(t.TempDir(), "r.csv"), errors.New("failure")
	first := Write(path, text("old"))
	second := Write(path, func(w io.Writer) error {
		return errors.Join(text(strings.Repeat("new", 10_000))(w), failure)
	})
	if first != nil || !errors.Is(second, failure) {
		t.Errorf("errors %v and %v", first, second)
	}
	wantFolder(t, path, "old")
}

func TestAFileHasOneWriterAtATime(t *testing.T) {
	path := filepath.Join(t.TempDir(), "r.csv")
	target, err := Claim(path)
	if err != nil {
		t.Fatal(err)
	}
	if err := Write(path, text("second")); err == nil || !strings.Contains(err.Error(), "in use") {
		t.Errorf("error %v", err)
	}
	target.Close()
	if err := Write(path, text("third")); err != nil {
		t.Error(err)
	}
	wantFolder(t, path, "third")
}

func TestALinkAndAModeSurvive(t *testing.T) {
	path, link := filepath.Join(t.TempDir(), "r.csv"), filepath.Join(t.TempDir(), "link.csv")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Symlink(path, link)); err != nil {
		t.Skip(err)
	}
	err := Write(link, text("new"))
	if info, _ := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("error %v, mode %v", err, info.Mode())
	}
	wantFolder(t, path, "new")
}

func TestLocksOnOtherFileSystems(t *testing.T) {
	always := func(err error) func(int) error { return func(int) error { return err } }
	nfs := func(mode int) error { return map[int]error{os.O_RDONLY: syscall.EBADF}[mode] }
	anotherUsers := func(mode int) error { return map[int]error{os.O_RDWR: &fs.PathError{Err: syscall.EACCES}}[mode] }
	for name, c := range map[string]struct {
		answer         func(mode int) error
		locks, refuses bool
		windows        bool
	}{
		"NFSv4":                     {answer: nfs, locks: true},
		"another user's lock file":  {answer: anotherUsers, locks: true},
		"Lustre without flock":      {answer: always(syscall.ENOSYS)},
		"NFS without a lock daemon": {answer: always(syscall.ENOLCK)},
		"unsupported":               {answer: always(syscall.EOPNOTSUPP)},
		`\\wsl$`:                    {answer: always(syscall.Errno(1)), windows: true},
		"the same code elsewhere":   {answer: always(syscall.Errno(1)), refuses: true},
		"a failing disk":            {answer: always(syscall.EIO), refuses: true},
	} {
		t.Run(name, func(t *testing.T) {
			path, warnings, local := filepath.Join(t.TempDir(), "r.csv"), 0, tryLock
			replace(t, &Warn, func(string) { warnings++ })
			replace(t, &system, map[bool]string{true: "windows", false: "linux"}[c.windows])
			replace(t, &tryLock, func(path string, mode int) (*flock.Flock, bool, error) {
				if err := c.answer(mode); err != nil {
					return nil, false, errors.Join(err, os.WriteFile(path, nil, 0o666))
				}
				return local(path, mode)
			})
			target, err := Claim(path)
			if (err != nil) != c.refuses {
				t.Fatalf("error %v", err)
			} else if c.refuses {
				return
			}
			second := Write(path, text("second"))
			if (second != nil) != c.locks || warnings != map[bool]int{false: 1}[c.locks] {
				t.Errorf("a second writer has the error %v, after %d warnings", second, warnings)
			}
			if err := target.Write(text("first")); err != nil {
				t.Error(err)
			}
			target.Close()
			wantFolder(t, path, "first")
		})
	}
}

func TestLocksThatHoldOnOneHostAreWarnedOf(t *testing.T) {
	for options, want := range map[string]int{
		"nfs rw,vers=3,hard,nolock,proto=tcp,local_lock=all": 1, "nfs4 rw,vers=4.2,local_lock=flock": 1,
		"lustre rw,localflock":             1,
		"nfs4 rw,vers=4.2,local_lock=none": 0, "nfs rw,vers=3,local_lock=posix": 0, "lustre rw,flock": 0, "ext4 rw": 0,
	} {
		dir, _ := filepath.EvalSymlinks(t.TempDir())
		kind, list, _ := strings.Cut(options, " ")
		table := []*mountinfo.Info{
			{Mountpoint: "/", FSType: "nfs", VFSOptions: "nolock"},
			{Mountpoint: filepath.Dir(dir), FSType: kind, VFSOptions: list},
			{Mountpoint: dir[:len(dir)-1], FSType: "nfs", VFSOptions: "nolock"},
		}
		warnings := 0
		replace(t, &mounts, func() []*mountinfo.Info { return table })
		replace(t, &Warn, func(string) { warnings++ })
		for range 2 {
			if err := Write(filepath.Join(dir, "r.csv"), text("rows")); err != nil || warnings != want {
				t.Errorf("%s: error %v, after %d warnings", options, err, warnings)
			}
		}
	}
}

func TestAFileThatIsOpenOnWindows(t *testing.T) {
	for _, code := range []syscall.Errno{5, 32} {
		path, refusals := filepath.Join(t.TempDir(), "r.csv"), 0
		replace(t, &system, "windows")
		replace(t, &rename, func(from, to string) error {
			if filepath.Base(to) == "r.csv" && refusals > 0 {
				refusals--
				return &os.LinkError{Op: "rename", Old: from, New: to, Err: code}
			}
			return os.Rename(from, to)
		})
		target, err := Claim(path)
		if err != nil {
			t.Fatal(err)
		}
		const lockFile = ""
		refusals = 1
		if err := target.Write(text("old")); err != nil {
			t.Errorf("a moment's hold gives %v", err)
		}
		refusals = 1000
		err = target.Write(text("new"))
		if !errors.Is(err, ErrHeldOpen) || !strings.Contains(err.Error(), "close it") {
			t.Errorf("error %v", err)
		}
		wantFolder(t, path, lockFile, "old", "new")
		refusals = 0
		if err := target.Write(text("newer")); err != nil {
			t.Error(err)
		}
		target.Close()
		wantFolder(t, path, "newer")
	}
}
