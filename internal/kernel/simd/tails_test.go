package simd

import (
	"math/rand/v2"
	"testing"
)

func TestWidePairsEqualsItsTwin(t *testing.T) {
	sameOnEveryTier(t, func(r *rand.Rand) []uint16 {
		uniform := randomWords(r, randomLength(r)/2)
		pairs := make([]uint16, len(uniform))
		return pairs[:WidePairs(pairs, uniform, r.Uint32()>>(1+r.IntN(32)))]
	})
}
