package simd

import "math"

// SignedBelow sets bit i of dst if x[i] < limit, or if its sign bit is set. The limit is not negative.
// len(x) is a positive multiple of Batch, here and in the rest of this file.
func SignedBelow(dst []uint64, x []float32, limit float32) {
	below(dst[:len(x)/64], floatBits(x), allBits, math.Float32bits(limit), 0)
}

// AddMessages sets dst[i] = |x[i]| + own[i], with usual[i] in place of an own[i] that is +0.
func AddMessages(dst, x, usual, own []float32) {
	addMessages(dst[:len(x)], x, usual[:len(x)], own[:len(x)])
}

func addMessagesPortable(dst, x, usual, own []float32) {
	for i, message := range own {
		if math.Float32bits(message) == 0 {
			message = usual[i]
		}
		dst[i] = abs(x[i]) + message
	}
}

// SumDecays returns the sum of exp(-min(|x[i]|, 60)), to five digits.
func SumDecays(x []float32) float32 {
	var s [16]float32
	sumDecays(&s, x)
	return (s[0] + s[1] + (s[2] + s[3]) + (s[4] + s[5] + (s[6] + s[7]))) +
		(s[8] + s[9] + (s[10] + s[11]) + (s[12] + s[13] + (s[14] + s[15])))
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
