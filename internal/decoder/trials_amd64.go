package decoder

import "scc-sim/internal/simd"

// These two equal drawPortable and screenPortable, for at least one word. The loops gather
// too much to gain from vectors, but take half the instructions that the compiler gives them.

//go:noescape
func drawAsm(job *trialJob, words []Word) (tried int)

//go:noescape
func screenAsm(job *trialJob, words []Word) (passed int)

func (j *trialJob) draw(words []Word) []Word {
	if simd.Active() == simd.Portable || len(words) == 0 {
		return j.drawPortable(words)
	}
	return j.listed[:drawAsm(j, words)]
}

func (j *trialJob) screen(words []Word) []Word {
	if simd.Active() == simd.Portable || len(words) == 0 {
		return j.screenPortable(words)
	}
	return words[:screenAsm(j, words)]
}
