package simd

import "math"

// AddMagnitudes sets dst[i] = |x[i]| + y[i]. len(x) is a positive multiple of Batch, here and in SumDecays.
func AddMagnitudes(dst, x, y []float32) { addMagnitudes(dst[:len(x)], x, y[:len(x)]) }

func addMagnitudesPortable(dst, x, y []float32) {
	for i := range dst {
		dst[i] = abs(x[i]) + y[i]
	}
}

// GatherOctets sets dst[i] = ring[(first + offsets[i]) % len(ring)], for a ring whose length is a power of two.
// The offsets come in eights that differ only in their last three bits, and first is a multiple of 8.
func GatherOctets(dst, ring []float32, offsets []int32, first int) {
	gatherOctets(dst[:len(offsets)], ring, offsets, first)
}

func gatherOctetsPortable(dst, ring []float32, offsets []int32, first int) {
	for ; len(offsets) >= 8; dst, offsets = dst[8:], offsets[8:] {
		to, from := (*[8]float32)(dst), (*[8]float32)(ring[(first+int(offsets[0]))&(len(ring)-8):])
		to[0], to[1], to[2], to[3] = from[offsets[0]&7], from[offsets[1]&7], from[offsets[2]&7], from[offsets[3]&7]
		to[4], to[5], to[6], to[7] = from[offsets[4]&7], from[offsets[5]&7], from[offsets[6]&7], from[offsets[7]&7]
	}
}

// SumDecays returns the sum of exp(-min(|x[i]|, 60)), to five digits.
func SumDecays(x []float32) float32 {
	var s [16]float32
	sumDecays(&s, x)
	return (s[0] + s[1] + (s[2] + s[3]) + (s[4] + s[5] + (s[6] + s[7]))) +
		(s[8] + s[9] + (s[10] + s[11]) + (s[12] + s[13] + (s[14] + s[15])))
}

// SizeForDecays returns the magnitude that so many elements must have for SumDecays to be some sum.
// It is infinite if none would do.
func SizeForDecays(count int, sum float32) float32 {
	if size := math.Log(float64(count) / float64(sum)); size <= 60 {
		return float32(size)
	}
	return float32(math.Inf(1))
}

// sumDecaysPortable adds up every 16th term. It uses exp(-a) = 2^-n exp(n ln 2 - a), whose last exponent is small.
func sumDecaysPortable(sums *[16]float32, x []float32) {
	for i, v := range x {
		a := min(abs(v), 60)
		halvings := int32(float32(a*math.Log2E) + 0.5)
		rest := float32(float32(halvings)*math.Ln2) - a
		y := float32(rest*(1.0/120)) + 1.0/24
		y = float32(y*rest) + 1.0/6
		y = float32(y*rest) + 1.0/2
		y = float32(y*rest) + 1
		y = float32(y*rest) + 1
		sums[i%16] += math.Float32frombits(math.Float32bits(y) - uint32(halvings)<<23)
	}
}
