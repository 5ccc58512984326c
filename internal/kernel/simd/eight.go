package simd

import "math"

// A key has the leading bits of a magnitude, above an index. So it orders magnitudes unless they are nearly equal.
type key = uint32

func isClearlyBelow(a, b key) bool { return a/LongestRow < b/LongestRow }

// leastEightPortable finds the least keys of x, rising.
func leastEightPortable(keys *[8]key, x []float32) {
	for i := range keys {
		keys[i] = math.MaxUint32
	}
	for index, bits := range floatBits(x) {
		next := bits&(signBit-LongestRow) | uint32(index)
		if next > keys[7] {
			continue
		}
		for i := range keys {
			keys[i], next = min(keys[i], next), max(keys[i], next)
		}
	}
}

// TakeLeast moves the elements of least magnitude from x to values, and leaves infinities. Of equals it takes the
// leftmost. It takes one for each of the places, the largest last.
// len(x) is a positive multiple of Batch, up to LongestRow.
func TakeLeast(places []uint16, values, x []float32) {
	var keys [8]key
	leastEight(&keys, x)
	last := len(places) - 1
	keysSuffice := last < 7 && isClearlyBelow(keys[last], keys[last+1]) &&
		(last == 0 || isClearlyBelow(keys[last-1], keys[last]))
	for i := range places {
		place := uint16(keys[i&7] % LongestRow)
		if !keysSuffice {
			place = uint16(weakest(x, noBias[:len(x)]))
		}
		places[i], values[i], x[place] = place, x[place], float32(math.Inf(1))
	}
}

var noBias [LongestRow]float32
