//go:build unix

package external

import (
	"os"
	"os/exec"
	"syscall"
)

// isolate gives a program a process group of its own. Ctrl-C then reaches only us, and we can end a wrapper's children.
func isolate(command *exec.Cmd) { command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func killAll(process *os.Process) { syscall.Kill(-process.Pid, syscall.SIGKILL) } // it may have ended already
