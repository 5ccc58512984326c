//go:build unix

package cli

import (
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// The shell stands for a wrapper such as MATLAB's, whose child must end too.
func TestCtrlCEndsAProgramThatHangs(t *testing.T) {
	dir := t.TempDir()
	p := start(t, dir, "scc-sim", "run", "--decoder", "external", "--decoder-command", "sh -c 'mock-decoder hang 2; true'",
		"--code", "64,51,2", "--snr", "4", "--blocks", "1e9", "--workers", "1", "--out", "r.csv")
	for deadline := time.Now().Add(time.Minute); !strings.Contains(read(dir, "r.csv"), "/0..1,"); {
		if time.Now().After(deadline) {
			t.Fatal("two chains were never saved")
		}
		time.Sleep(10 * time.Millisecond)
	}
	p.Process.Signal(syscall.SIGINT)
	p.finish(t, 128+int(syscall.SIGINT))
	if saved := read(dir, "r.csv"); !strings.Contains(saved, ",interrupted,") || columnOf(saved, "chains")[0] != "2" {
		t.Errorf("the file has\n%s", saved)
	}
	pid := strings.Fields(read(dir, "mock.log"))[1]
	state, _ := exec.Command("ps", "-o", "stat=", "-p", pid).Output()
	if _, err := strconv.Atoi(pid); err != nil || len(state) > 0 && !strings.Contains(string(state), "Z") {
		t.Errorf("the program, process %s, has the state %q", pid, state)
	}
}
