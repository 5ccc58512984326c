package decoder

import "scc-sim/internal/simd"

// The two loops that a soft-aided decoder spends most of its time in. They gather too
// much to gain from vectors, but take half the instructions that the compiler gives them.

//go:noescape
func drawPairsAsm(job *drawJob, words []Word) (tried, long int)

//go:noescape
func siftPairsAsm(job *siftJob, words []Word) (accepted int)

func (j *drawJob) run(words []Word) (tried, long int) {
	if simd.Active() == simd.Portable || len(words) == 0 {
		return j.runPortable(words)
	}
	return drawPairsAsm(j, words)
}

func (j *siftJob) run(words []Word) (accepted int) {
	if simd.Active() == simd.Portable || len(words) == 0 || j.t > 2 {
		return j.runPortable(words)
	}
	return siftPairsAsm(j, words)
}
