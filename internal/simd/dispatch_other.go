//go:build !amd64

package simd

func bestTier() Tier { return Portable }

// These are functions, not variables, so that their arguments stay off the heap.
func spread(job *SpreadJob)          { spreadPortable(job) }
func transposeTile(tile *[64]uint64) { transposeTilePortable(tile) }

var (
	random        = randomPortable
	gaussian      = gaussianPortable
	antipodal     = antipodalPortable
	cubics        = cubicsPortable
	magnitudes    = magnitudesPortable
	steps         = stepsPortable
	below         = belowPortable
	uniformsBelow = uniformsBelowPortable
	indicesBelow  = indicesBelowPortable
	selectValue   = selectValuePortable
	weakest       = weakestPortable
	keepClear     = keepClearPortable
)
