package simd

import "math"

// Key has the leading bits of a magnitude, above an index. So it orders magnitudes unless they are nearly equal.
type Key uint32

// Index returns the index.
func (k Key) Index() uint16 { return uint16(k % LongestRow) }

// Floor returns the least magnitude that has the key's leading bits.
func (k Key) Floor() float32 { return math.Float32frombits(uint32(k) &^ (LongestRow - 1)) }

func (k Key) isClearlyBelow(other Key) bool { return k/LongestRow < other/LongestRow }

// LeastEight finds the least keys of x, rising. len(x) is a positive multiple of Batch, up to LongestRow.
func LeastEight(keys *[8]Key, x []float32) { leastEight(keys, x) }

func leastEightPortable(keys *[8]Key, x []float32) {
	for i := range keys {
		keys[i] = math.MaxUint32
	}
	for index, bits := range floatBits(x) {
		key := Key(bits&(signBit-LongestRow) | uint32(index))
		if key > keys[7] {
			continue
		}
		for i := range keys {
			keys[i], key = min(keys[i], key), max(keys[i], key)
		}
	}
}

// TakeLeast moves the elements of least magnitude from x to values, and leaves infinities. Of equals it takes the
// leftmost. It takes one for each of the places, the largest last. x is as for LeastEight.
func TakeLeast(places []uint16, values, x []float32) {
	var keys [8]Key
	leastEight(&keys, x)
	count := len(places)
	keysSuffice := count < len(keys) && keys[count-1].isClearlyBelow(keys[count]) &&
		(count == 1 || keys[count-2].isClearlyBelow(keys[count-1]))
	for i := range places {
		place := keys[i&7].Index()
		if !keysSuffice {
			place = uint16(weakest(x, noBias[:len(x)]))
		}
		places[i], values[i], x[place] = place, x[place], float32(math.Inf(1))
	}
}

var noBias [LongestRow]float32
