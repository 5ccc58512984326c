package machine

import (
	"fmt"
	"os"
	"syscall"
)

func usage() taken {
	text, _ := os.ReadFile("/proc/self/statm") // without /proc, the usage stays zero
	var pages taken
	var unused uint64
	fmt.Sscan(string(text), &pages.addresses, &pages.resident, &unused, &unused, &unused, &pages.data)
	size := uint64(os.Getpagesize())
	return taken{pages.addresses * size, pages.resident * size, pages.data * size}
}

func processLimits(used taken) (rooms []Room) {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil {
		rooms = append(rooms, roomUnder(limit.Cur, used.addresses, "ulimit -v"))
	}
	if syscall.Getrlimit(syscall.RLIMIT_DATA, &limit) == nil {
		rooms = append(rooms, roomUnder(limit.Cur, used.data, "ulimit -d"))
	}
	return rooms
}
