package safefile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/gofrs/flock"
	"github.com/moby/sys/mountinfo"
)

// tryLock opens a lock file in some mode and tries to lock it. Tests put other file systems' answers in its place.
var tryLock = func(path string, mode int) (lock *flock.Flock, locked bool, err error) {
	lock = flock.New(path, flock.SetFlag(os.O_CREATE|mode), flock.SetPermissions(0o666))
	locked, err = lock.TryLock()
	return lock, locked, err
}

// isFromOpening tells a failure to open the lock file from a failure to lock it.
func isFromOpening(err error) bool {
	_, hasPath := errors.AsType[*fs.PathError](err)
	return hasPath
}

// lacksLocks reports whether an error says that locks cannot be had: ENOSYS on Lustre that was mounted without flock,
// ENOLCK on NFS without its lock service, and EBADF on NFSv4 for a lock file that we may only read.
func lacksLocks(err error) bool {
	if isFromOpening(err) {
		return false
	}
	causes := []error{errors.ErrUnsupported, syscall.ENOLCK, syscall.EBADF, syscall.EINVAL}
	if system == "windows" {
		const invalidFunction = syscall.Errno(1) // as \\wsl$ answers
		causes = append(causes, invalidFunction)
	}
	return slices.ContainsFunc(causes, func(cause error) bool { return errors.Is(err, cause) })
}

// warnedFolders holds the folders without sure locks that the user has been told of.
var warnedFolders sync.Map

func (t *Target) warnOfFolder(trouble string) {
	if _, warned := warnedFolders.LoadOrStore(filepath.Dir(t.path), true); !warned {
		Warn(fmt.Sprintf("%s %s; see that no other run writes it at the same time", t.Name, trouble))
	}
}

func (t *Target) acquire() error {
	path := t.sibling("lock")
	for {
		// NFSv4 gives an exclusive lock only on a file that is open for writing.
		lock, locked, err := tryLock(path, os.O_RDWR)
		ours := !isFromOpening(err) || !errors.Is(err, fs.ErrPermission)
		if !ours { // perhaps it is another user's
			lock, locked, err = tryLock(path, os.O_RDONLY)
		}
		switch {
		case lacksLocks(err):
			if ours {
				os.Remove(path)
			}
			t.warnOfFolder(fmt.Sprintf("cannot be locked on this file system (%v)", err))
			return nil
		case err != nil:
			return t.unwritable(err)
		case !locked:
			return fmt.Errorf("%s is in use by another run; wait for it, or write to another file and merge them",
				t.Name)
		case stillNamed(lock):
			t.lock = lock
			if mount := mountWithLocalLocks(filepath.Dir(path)); mount != "" {
				t.warnOfFolder(fmt.Sprintf("cannot be locked against other hosts on this file system (%s)", mount))
			}
			return nil
		}
		lock.Close()
	}
}

// stillNamed reports whether a lock file is still in its folder. Its last holder may remove it after we open it.
func stillNamed(lock *flock.Flock) bool {
	held, err := lock.Stat()
	if err != nil {
		return true
	}
	named, err := os.Stat(lock.Path())
	return err == nil && os.SameFile(held, named)
}

// Close gives up the claim.
func (t *Target) Close() {
	if t.lock == nil {
		return
	}
	// Removing first closes a race on Unix; Windows only allows it afterwards.
	removed := os.Remove(t.lock.Path()) == nil
	t.lock.Close()
	if !removed {
		os.Remove(t.lock.Path())
	}
}

// localLockOptions lists, by file system, the mount options under which a lock is granted without asking the server.
var localLockOptions = map[string][]string{
	"nfs":    {"nolock", "local_lock=all", "local_lock=flock"},
	"nfs4":   {"nolock", "local_lock=all", "local_lock=flock"},
	"lustre": {"localflock"},
	"cifs":   {"nobrl"},
	"smb3":   {"nobrl"},
}

// mounts is empty where the system does not tell. Tests put other tables in its place.
var mounts = sync.OnceValue(func() []*mountinfo.Info {
	table, _ := mountinfo.GetMounts(nil)
	return table
})

// mountWithLocalLocks describes a folder's mount if it is shared between hosts and its locks are not, or is empty.
func mountWithLocalLocks(folder string) string {
	mount := mountOf(folder)
	if mount == nil {
		return ""
	}
	for option := range strings.SplitSeq(mount.VFSOptions, ",") {
		if slices.Contains(localLockOptions[mount.FSType], option) {
			return mount.FSType + " mounted with " + option
		}
	}
	return ""
}

// mountOf returns the innermost mount above a folder. Of two at one place, the later hides the earlier.
func mountOf(folder string) (innermost *mountinfo.Info) {
	folder, err := filepath.Abs(folder)
	if err == nil {
		folder, err = filepath.EvalSymlinks(folder)
	}
	if err != nil {
		return nil
	}
	for _, mount := range mounts() {
		holds := strings.HasPrefix(folder+"/", strings.TrimSuffix(mount.Mountpoint, "/")+"/")
		if holds && (innermost == nil || len(mount.Mountpoint) >= len(innermost.Mountpoint)) {
			innermost = mount
		}
	}
	return innermost
}
