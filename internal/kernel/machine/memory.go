// Package machine finds out how much memory the program may use.
package machine

import (
	"cmp"
	"math"
	"slices"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// Room is the memory that the program can still take.
type Room struct {
	Bytes int64
	// Limit names what sets it, such as "ulimit -v".
	Limit string
}

// FreeMemory returns the room under the tightest of the limits on the process, less what it has taken already.
func FreeMemory() Room {
	used := usage()
	rooms := append(processLimits(used), Room{math.MaxInt64, "no known limit"})
	if total, err := memlimit.FromSystem(); err == nil {
		rooms = append(rooms, roomUnder(total, used.resident, "the machine's memory"))
	}
	if total, err := memlimit.FromCgroup(); err == nil {
		rooms = append(rooms, roomUnder(total, used.resident, "the limit of the job or container"))
	}
	return slices.MinFunc(rooms, func(a, b Room) int { return cmp.Compare(a.Bytes, b.Bytes) })
}

func roomUnder(limit, used uint64, name string) Room {
	return Room{int64(min(limit-min(used, limit), math.MaxInt64)), name}
}

// taken is the memory of the process, in bytes, in the three ways that limits count it.
type taken struct{ addresses, resident, data uint64 }
