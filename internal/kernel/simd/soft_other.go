//go:build !amd64

package simd

func addMessages(dst, x, usual, own []float32) { addMessagesPortable(dst, x, usual, own) }
func sumDecays(sums *[16]float32, x []float32) { sumDecaysPortable(sums, x) }
