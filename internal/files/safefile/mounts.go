package safefile

import (
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/moby/sys/mountinfo"
)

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
