package hamming

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func (w Word) bit(i int) uint64 { return w[i/64] >> (i % 64) & 1 }

func TestTheParityOfALoneOne(t *testing.T) {
	w, parity := Encode(Word{1, 0xFF << 56}), ""
	for i := K; i < N; i++ {
		parity += fmt.Sprint(w.bit(i))
	}
	if parity != "111110011" || w.Message() != (Word{1, 0}) {
		t.Errorf("the word is %x, with the parity %s", w, parity)
	}
}

func syndromeByColumns(w Word) (s syndrome) {
	for i, column := range columns {
		s ^= column * syndrome(w.bit(i))
	}
	return s
}

func TestEncodedWordsPassEveryCheck(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		message := Word{random.Uint64(), random.Uint64()}.Message()
		if w := Encode(message); syndromeByColumns(w) != 0 || w.Message() != message {
			t.Fatalf("%x is encoded as %x", message, w)
		}
	}
}

// textbookChase tries every subset in turn, as the comment on Chase has it.
func textbookChase(llrs []float32, testBits, llrBits int) (received, best Word) {
	var reliabilities [N]float64
	var order []uint8
	for i, llr := range llrs {
		if !math.Signbit(float64(llr)) {
			received.flip(uint8(i))
		}
		reliabilities[i] = math.Abs(float64(llr))
		if llrBits > 0 {
			top := math.Exp2(float64(llrBits-1)) - 1
			reliabilities[i] = math.Floor(min(reliabilities[i], 8) * top / 8)
		}
		order = append(order, uint8(i))
	}
	slices.SortStableFunc(order, func(a, b uint8) int { return cmp.Compare(reliabilities[a], reliabilities[b]) })
	best, leastCost := received, math.Inf(1)
	for subset := range 1 << testBits {
		w := received
		for bit := range testBits {
			if subset>>bit&1 == 1 {
				w.flip(order[bit])
			}
		}
		if position := slices.Index(columns, syndromeByColumns(w)); position >= 0 {
			w.flip(uint8(position))
		}
		cost := 0.0
		for i, reliability := range reliabilities {
			cost += reliability * float64(w.bit(i)^received.bit(i))
		}
		if cost < leastCost && syndromeByColumns(w) == 0 {
			best, leastCost = w, cost
		}
	}
	return received, best
}

// noisyLLRs are those of random codewords on 2-PAM.
func noisyLLRs(random *rand.Rand, words int, amplitude float64) (llrs []float32) {
	for range words {
		sent := Encode(Word{random.Uint64(), random.Uint64()})
		for i := range N {
			y := amplitude*(2*float64(sent.bit(i))-1) + random.NormFloat64()
			llrs = append(llrs, float32(2*amplitude*y))
		}
	}
	return llrs
}

func TestChaseMatchesItsTextbookTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, testBits := range []int{0, 1, 2, 4, 6, MaxTestBits} {
		for _, llrBits := range []int{0, 2, 3, 5} {
			chase := NewChase(testBits, llrBits, 0.5)
			for _, amplitude := range []float64{0.5, 1.9, 2.2, 2.2, 2.6, 3.5} {
				words := 2 + 256>>(testBits*3/4)
				llrs := noisyLLRs(random, words, amplitude)
				decoded, received := make([]Word, words), make([]Word, words)
				doubled := slices.Clone(llrs)
				for i := range doubled {
					doubled[i] *= 2
				}
				chase.Decode(decoded, received, doubled)
				for i := range words {
					hard, want := textbookChase(llrs[N*i:][:N], testBits, llrBits)
					if received[i] != hard || decoded[i] != want {
						t.Fatalf("Q = %d, B = %d: %x is decoded as %x; want %x", testBits, llrBits, hard, decoded[i], want)
					}
				}
			}
		}
	}
}

func BenchmarkChase(b *testing.B) {
	const batches, words = 200, 30
	llrs := noisyLLRs(rand.New(rand.NewPCG(5, 6)), batches*words, 2.24)
	chase, decoded, received := NewChase(6, 0, 1), make([]Word, words), make([]Word, words)
	for i := 0; b.Loop(); i++ {
		chase.Decode(decoded, received, llrs[i%batches*words*N:])
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*words), "ns/word")
}
