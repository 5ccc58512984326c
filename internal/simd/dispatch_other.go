//go:build !amd64

package simd

func bestTier() Tier { return Portable }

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
	weakest       = weakestPortable
)
