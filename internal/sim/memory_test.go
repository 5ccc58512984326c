package sim

import (
	"runtime"
	"sync/atomic"
	"testing"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/staircase"
)

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestAWorkersMemoryIsEstimatedFromAbove(t *testing.T) {
	for i, kind := range decoder.Kinds {
		for j, name := range []string{"staircase", "zipper", "product"} {
			model := awgn(4, 14).With(channel.Interleave.At(float64(min(j, 1))))
			p := layoutPoint(t, kind, staircase.Params{Params: paperCode, Layout: staircase.Lookup(name)}, model)
			p.Sampling, p.Chain = []Sampling{Full, Direct}[(i+j)%2], ChainLength{Counted: 1}
			shared, err := newTables(p)
			if err != nil {
				t.Fatal(err)
			}
			newWorker(p, shared) // which builds the channel's tables
			before, worker := liveBytes(), newWorker(p, shared)
			worker.run(1, 1, new(atomic.Bool))
			taken := liveBytes() - before
			if _, estimate := p.Memory(); estimate < taken || estimate > 2*taken+2<<20 {
				t.Errorf("%s on %s, %s: %d bytes were estimated, and %d taken", kind.Name, name, p.Sampling, estimate, taken)
			}
			runtime.KeepAlive(worker)
		}
	}
}
