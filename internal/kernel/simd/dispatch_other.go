//go:build !amd64 && !arm64

package simd

func availableTiers() []Tier { return []Tier{Portable} }

var (
	random     = randomPortable
	gaussian   = gaussianPortable
	antipodal  = antipodalPortable
	cubics     = cubicsPortable
	magnitudes = magnitudesPortable
	steps      = stepsPortable
	below      = belowPortable
	weakest    = weakestPortable
)
