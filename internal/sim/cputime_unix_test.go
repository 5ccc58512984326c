//go:build unix

package sim

import (
	"syscall"
	"time"
)

// cpuTime returns the processor time that this process has used. Other programs disturb it less than they do the clock.
func cpuTime() time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		panic(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
