package study

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/dustin/go-humanize"

	"scc-sim/internal/kernel/machine"
	"scc-sim/internal/sim"
)

// Footprint is how a point fits into memory.
type Footprint struct {
	// Workers is how many will run, and Wanted how many would with memory to spare.
	Workers, Wanted int
	// Bytes is what those that run will take.
	Bytes int64
	Room  machine.Room
}

// freeMemory is found once, before the first point takes any. The garbage collector is told to stay within it.
var freeMemory = sync.OnceValue(func() machine.Room {
	room := machine.FreeMemory()
	var held runtime.MemStats
	runtime.ReadMemStats(&held)
	current := debug.SetMemoryLimit(-1) // which only reads it
	debug.SetMemoryLimit(min(current, int64(held.Sys)+usable(room)))
	return room
})

// usable leaves a quarter of the room free, for garbage and for whatever else shares the limit.
func usable(room machine.Room) int64 { return room.Bytes / 4 * 3 }

// Fit returns how many of the workers can run a point in the free memory. It fails if not even one can.
func Fit(p sim.Point, budget sim.Budget, workers int) (Footprint, error) {
	return fit(p, int(min(uint64(workers), budget.MostUnits(p))), freeMemory())
}

// fit keeps to the usable part of the room, but lets a single worker take all of it.
func fit(p sim.Point, wanted int, room machine.Room) (Footprint, error) {
	shared, each := p.Memory()
	fitting := (usable(room) - shared) / each
	workers := max(min(fitting, int64(wanted)), 1)
	f := Footprint{Workers: int(workers), Wanted: wanted, Bytes: shared + each*workers, Room: room}
	if f.Bytes > room.Bytes {
		return f, fmt.Errorf("one worker needs about %s of memory, but %s leaves %s; "+
			"use a shorter --window or a smaller --code, or allow more memory",
			humanize.Bytes(uint64(f.Bytes)), room.Limit, humanize.Bytes(uint64(room.Bytes)))
	}
	return f, nil
}

// makeRoom reclaims the memory of the point before, unless there is plenty.
// The collector would only do so after the new point has taken its own.
func (f Footprint) makeRoom() {
	const plenty = 8
	if f.Bytes > f.Room.Bytes/plenty {
		runtime.GC()
	}
}
