//go:build !amd64

package loops

import (
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/kernel/simd"
)

// Only amd64 has assembly, so useAssembly is false and none of these is called.
const noAssembly = "loops: no assembly on this processor"

func decodePairsAsm(p *Pairs, results []Pattern, syndromes []bitvec.Wide, words []uint16) {
	panic(noAssembly)
}

func addOnesAsm(group *Group, cells *Cells, ones []uint32) {
	panic(noAssembly)
}

func completeAsm(syndromes []bitvec.Wide, states []uint8) {
	panic(noAssembly)
}

func correctAsm(group *Group, flips []Flip, words []uint16) (queued, corrected int) {
	panic(noAssembly)
}

func correctPairsAsm(group *Group, flips []Flip, words []uint16) (queued, corrected int) {
	panic(noAssembly)
}

func correctWithinAsm(
	group *Group, flips []Flip, scratch, words []uint16, test *Test, decode bool,
) (queued, corrected int) {
	panic(noAssembly)
}

func commitAsm(group *Group, flips []Flip, toggle uint8) int {
	panic(noAssembly)
}

func sortAsm(group *Group, s *Sorted, words []uint16, rule *SizeRule, candidates []uint16) (tried int) {
	panic(noAssembly)
}

func drawAsm(group *Group, trials []Trial, s *Sorted, candidates *simd.Lists, keys []rng.Key) {
	panic(noAssembly)
}

func judgeAsm(group *Group, trials []Trial, test *Test) int {
	panic(noAssembly)
}

func guessAsm(group *Group, trials []Trial, s *Sorted, patterns []Pattern) {
	panic(noAssembly)
}

func addSquareOnesAsm(group *Group, cells *Cells, ones []uint32) {
	panic(noAssembly)
}

func scatterAsm(group *Group, cells *Cells, ones []uint32, rows, old []uint64, oldColumns int) {
	panic(noAssembly)
}

func flipInSetsAsm(group *Group, flips []Flip, sets []uint64, perWord int) {
	panic(noAssembly)
}
