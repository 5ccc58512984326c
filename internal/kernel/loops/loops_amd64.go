package loops

import (
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/kernel/simd"
)

// Each of these equals the twin in the function that calls it, for a list that is not empty.

// The assembly learns the layout of other packages' types through these.
type (
	lists    simd.Lists
	splitter bitvec.Splitter
)

var _, _ = lists{}, splitter{}

//go:noescape
func decodePairsAsm(p *Pairs, results []Pattern, syndromes []bitvec.Wide, words []uint16)

//go:noescape
func addOnesAsm(group *Group, cells *Cells, ones []uint32)

//go:noescape
func completeAsm(syndromes []bitvec.Wide, states []uint8)

//go:noescape
func correctAsm(group *Group, flips []Flip, words []uint16) (queued, corrected int)

//go:noescape
func correctPairsAsm(group *Group, flips []Flip, words []uint16) (queued, corrected int)

//go:noescape
func correctWithinAsm(
	group *Group, flips []Flip, scratch, words []uint16, test *Test, decode bool,
) (queued, corrected int)

//go:noescape
func commitAsm(group *Group, flips []Flip, toggle uint8) int

//go:noescape
func sortAsm(group *Group, s *Sorted, words []uint16, rule *SizeRule, candidates []uint16) (tried int)

//go:noescape
func drawAsm(group *Group, trials []Trial, s *Sorted, candidates *simd.Lists, keys []rng.Key)

//go:noescape
func judgeAsm(group *Group, trials []Trial, test *Test) int

//go:noescape
func guessAsm(group *Group, trials []Trial, s *Sorted, patterns []Pattern)

//go:noescape
func addSquareOnesAsm(group *Group, cells *Cells, ones []uint32)

//go:noescape
func scatterAsm(group *Group, cells *Cells, ones []uint32, rows, old []uint64, oldColumns int)

//go:noescape
func flipInSetsAsm(group *Group, flips []Flip, sets []uint64, perWord int)
