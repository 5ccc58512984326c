//go:build !unix

package sim

import "time"

var started = time.Now()

// cpuTime falls back on the clock, since Windows counts processor time only in steps of 16 ms.
func cpuTime() time.Duration { return time.Since(started) }
