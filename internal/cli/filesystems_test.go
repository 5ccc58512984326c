//go:build linux

package cli

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// injected runs scc-sim with system calls on some paths failing, as they do on another file system.
func injected(t *testing.T, dir, path, fault, arguments string) *process {
	if err := exec.Command("strace", "-o", "/dev/null", "true").Run(); err != nil {
		t.Skipf("strace is not installed, or may not trace here: %v", err)
	}
	calls, _, _ := strings.Cut(fault, ":")
	strace := []string{"strace", "-f", "-qq", "--seccomp-bpf", "-o", "/dev/null", "-P", filepath.Join(dir, path), "-e", "trace=" + calls, "-e", "inject=" + fault, "scc-sim"}
	return start(t, dir, append(strace, append(strings.Fields(arguments), "--out", filepath.Join(dir, "r.csv"))...)...)
}

func TestARunOnAFileSystemWithoutLocks(t *testing.T) {
	dir := t.TempDir()
	p := injected(t, dir, ".r.csv.lock", "flock:error=ENOSYS", "run --decoder standard --snr 7 --blocks 1 --chain-blocks 8")
	if p.finish(t, 0); strings.Count(p.stderr.String(), "cannot be locked") != 1 || len(columnOf(read(dir, "r.csv"), "ber")) != 1 {
		t.Errorf("said %s and saved\n%s", &p.stderr, read(dir, "r.csv"))
	}
}

func TestARunOutlastsAProgramThatHoldsItsFile(t *testing.T) {
	slow(t)
	const run = "run --decoder standard --workers 1 --sampling direct --chain-blocks 8 "
	dir := t.TempDir()
	sccSim(t, dir, run+"--snr 7 --blocks 1 --out r.csv").finish(t, 0)
	// The run is longer than other failures to save are borne.
	p := injected(t, dir, "r.csv", "/^rename:error=EBUSY", run+"--snr 9 --max-bits 1e15 --max-time 7s")
	out := p.finish(t, 1)
	spares, _ := filepath.Glob(filepath.Join(dir, "r.unsaved-*.csv"))
	if !strings.Contains(out, "max-time") || strings.Count(p.stderr.String(), "the run goes on") != 1 || len(spares) != 1 {
		t.Fatalf("printed\n%s%s\nand left %v", out, &p.stderr, spares)
	}
	if got := columnOf(read("", spares[0]), "snr_db"); strings.Join(got, " ") != "7 9" {
		t.Errorf("the spare file has the SNRs %v", got)
	}
}
