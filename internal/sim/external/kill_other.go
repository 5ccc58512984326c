//go:build !unix

package external

import (
	"os"
	"os/exec"
)

func isolate(*exec.Cmd) {}

func killAll(process *os.Process) { process.Kill() } // it may have ended already
