package decoder

import (
	"math"
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/simd"
	"scc-sim/internal/window"
)

// chaseWord turns what a word knows of its bits into extrinsic values, by way of a list of candidates.
type chaseWord struct {
	chaseList
	near [maxTrials]uint8
	// rivals has, by position, what the candidates say of the bits in contested.
	rivals    []rivalry
	contested []softBit
}

// rivalry has the least metrics of the candidates that change a bit, and that keep it.
// The second is zero if the best candidate keeps it.
type rivalry struct{ ifChanged, ifKept metric }

var uncontested = rivalry{ifChanged: noCandidate}

// softBit is a position with its extrinsic value, which is positive if it agrees with the bit's sum.
type softBit struct {
	position  uint16
	extrinsic float64
}

func newChaseWord(code *bch.Code, testBits int, work *window.Work) *chaseWord {
	return &chaseWord{
		chaseList: newChaseList(code, testBits, work),
		rivals:    slices.Repeat([]rivalry{uncontested}, code.N+1),
		contested: make([]softBit, code.N+1),
	}
}

// ceiling is T = (n - k) ln 2 - (t + 1) ln(sum of exp(-|r|)). It prices the codewords that the list has missed.
func (w *chaseWord) ceiling(decays float32) float64 {
	logSum := float64(float32(math.Log(float64(decays)))) // rounded, since machines differ in the last bit
	return float64(float64(w.code.N-w.code.K)*math.Ln2) - float64(float64(w.code.T+1)*logSum)
}

// decaysFor is the inverse of ceiling.
func (w *chaseWord) decaysFor(ceiling float64) float32 {
	return float32(math.Exp((float64(w.code.N-w.code.K)*math.Ln2 - ceiling) / float64(w.code.T+1)))
}

// extrinsics lists the bits that good candidates change. Every other has the usual value.
func (w *chaseWord) extrinsics(word *window.Incoming) (usual float64, others []softBit) {
	w.takeTests(word.Sizes)
	decays := simd.SumDecays(word.Sizes)
	if word.Syndrome.IsZero() { // the signs form a codeword, which is the only candidate
		return max(w.ceiling(decays), 0), nil
	}
	w.try(word)
	ceiling := w.ceiling(decays)
	candidates := w.price(word.Sizes)
	best, least := w.best(candidates)
	for place := range w.code.T {
		others = w.contestElsewhere(len(others), place, candidates, word.Sizes, ceiling)
	}
	if len(candidates) > 0 {
		near := w.nearRivals(candidates, best, ceiling)
		w.contestOwn(near, best)
		others = w.contestTests(others, near, best)
	}
	w.restoreTests(word.Sizes)
	w.settle(others, word.Sizes, least, ceiling)
	return ceiling - min(ceiling, least.value()), others
}

// contestElsewhere looks at one place of each candidate's BDD result. Unless the bit there is a test bit, it is
// contested if the candidate is below the ceiling without that bit's part. The first count bits are listed already.
func (w *chaseWord) contestElsewhere(count, place int, candidates []uint8, sizes []float32, ceiling float64) []softBit {
	rivals, contested := w.rivals, w.contested
	sizes, testBit := sizes[:len(rivals)], w.testBit[:len(rivals)]
	for _, trial := range candidates {
		position, m := w.located[trial].At[place], w.metrics[trial]
		matters := one(m.value()-float64(sizes[position]) < ceiling) & one(testBit[position] == 0)
		before := rivals[position].ifChanged
		rivals[position].ifChanged = min(before, m.onlyIf(matters))
		contested[count].position = position
		count += matters & one(before == noCandidate)
	}
	return contested[:count]
}

// nearRivals lists the candidates, other than the best, that may be below the ceiling without a test bit's part.
func (w *chaseWord) nearRivals(candidates []uint8, best uint8, ceiling float64) []uint8 {
	largest, count := float64(w.testSizes[len(w.tests)-1]), 0
	for _, trial := range candidates {
		w.near[uint8(count)] = trial
		count += one(w.metrics[trial].value()-largest < ceiling) & one(trial != best)
	}
	return w.near[:count]
}

// contestOwn finds the best rival that keeps each of the contested bits that the best candidate locates.
func (w *chaseWord) contestOwn(near []uint8, best uint8) {
	t := w.code.T
	for _, position := range w.located[best].At[:t] {
		ifKept := noCandidate
		for _, trial := range near {
			located := &w.located[trial].At
			keeps := one(located[0] != position) & one(located[1] != position)
			for place := 2; place < t; place++ {
				keeps &= one(located[place] != position)
			}
			ifKept = min(ifKept, w.metrics[trial].onlyIf(keeps))
		}
		rivals := &w.rivals[position]
		rivals.ifKept = ifKept & -metric(one(rivals.ifChanged != noCandidate))
	}
}

// contestTests adds the test bits, each with the best rival that differs there from the best candidate.
func (w *chaseWord) contestTests(contested []softBit, near []uint8, best uint8) []softBit {
	own, least := w.changes[best], w.metrics[best]
	var rivals [maxTestBits]metric
	for first := 0; first < len(w.tests); first += 4 {
		a, b, c, d := noCandidate, noCandidate, noCandidate, noCandidate
		for _, trial := range near {
			differs, m := int(w.changes[trial]^own)>>(first&4), w.metrics[trial]
			a, b = min(a, m.onlyIf(differs&1)), min(b, m.onlyIf(differs>>1&1))
			c, d = min(c, m.onlyIf(differs>>2&1)), min(d, m.onlyIf(differs>>3&1))
		}
		rivals[first&4], rivals[first&4+1], rivals[first&4+2], rivals[first&4+3] = a, b, c, d
	}
	added := contested[len(contested):][:len(w.tests)]
	for i, position := range w.tests {
		isChanged := int(own >> (i & 7) & 1)
		added[i].position = position
		w.rivals[position] = rivalry{min(rivals[i&7], least.onlyIf(isChanged)), rivals[i&7] & -metric(isChanged)}
	}
	return contested[:len(contested)+len(added)]
}

// settle gives the contested bits their extrinsic values, and leaves them uncontested for the next word.
func (w *chaseWord) settle(contested []softBit, sizes []float32, least metric, ceiling float64) {
	for i := range contested {
		bit := &contested[i]
		rivals := &w.rivals[bit.position]
		ifChanged := min(ceiling, rivals.ifChanged.value()-float64(sizes[bit.position])) // without the bit's own part
		ifKept := min(ceiling, max(rivals.ifKept, least).value())
		bit.extrinsic = ifChanged - ifKept
		rivals.ifChanged, rivals.ifKept = noCandidate, 0
	}
}
