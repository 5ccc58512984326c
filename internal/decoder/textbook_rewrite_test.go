package decoder

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/simd"
	"scc-sim/internal/window"
)

var infinity = float32(math.Inf(1))

func (tb *textbook) oddWeight(w wordName) bool {
	return len(tb.positions(func(p int) bool { return tb.word(w)[p].value == 1 }))%2 == 1
}

func (tb *textbook) ibdd(w wordName, unsolved int) []int {
	change, found := tb.bdd(w, nil)
	if tb.iteration >= tb.config.Int(Iterations) || tb.rank >= tb.softRanks() {
		return change
	}
	z, weight := 1-float64(unsolved)/float64(tb.layout.Words), tb.config.Value(CodewordWeight)
	v, f := float32(weight[0]+float64(weight[1]*z)), float32(tb.config.Number(FailureWeight)*float64(tb.code.T+1)*z)
	parityAllows := tb.code.Extension == 0 || tb.oddWeight(w) == (tb.code.T%2 == 0)
	if tb.config.Kind == BEE && parityAllows && (!found || len(change) == tb.code.T) {
		reliability := func(position int) float32 { return tb.scaled(w, position, v) }
		distance := func(positions []int) (sum float64) {
			for _, position := range positions {
				sum += float64(reliability(position))
			}
			return sum
		}
		erased := leastReliable(tb.positions(func(int) bool { return true }), 2, reliability)
		if located, ok := tb.bdd(w, erased); ok && len(located) == tb.code.T-1 && (!found || distance(tb.netChange(erased, located)) < distance(change)) {
			change, found = tb.netChange(erased, located), true
		}
	}
	return tb.positions(func(position int) bool {
		p := tb.word(w)[position]
		value := p.hard
		switch {
		case found && p.reliability < v && slices.Contains(change, position):
			value = p.value ^ 1
		case found && p.reliability < v:
			value = p.value
		case !found && p.reliability < f:
			value = p.hard ^ 1
		}
		return value != p.value
	})
}

func (tb *textbook) idle() bool {
	soft, plain := tb.config.Value(SoftRanks), tb.config.Value(PlainRanks)
	return len(soft) > 0 && !slices.Contains(slices.Concat(soft, plain), float64(tb.rank))
}

// chasePass keeps LLRs positive where they agree with the channel's decision.
func (tb *textbook) chasePass(group int) {
	if slices.Contains(tb.config.Value(PlainRanks), float64(tb.rank)) {
		tb.correct(tb.unsolved(group), (*textbook).standard)
		return
	}
	limit := tb.config.Number(MessageLimit)
	for row := range tb.layout.Words {
		w := wordName{group, row}
		word, sums := tb.word(w), make([]float32, tb.code.N)
		for position, p := range word {
			if sums[position] = p.reliability; tb.crosses(p) && tb.messages[p.crossing] != nil {
				sums[position] += tb.messages[p.crossing][p.Position]
			}
		}
		differs := func(position int, value float64) bool {
			return (value < 0) != (word[position].value != word[position].hard)
		}
		signs := tb.syndrome(w, tb.positions(func(p int) bool { return differs(p, float64(sums[p])) }))
		extrinsics, tries := textbookChase(tb.code, sums, signs, tb.config.Int(TestBits))
		tb.work.ExtraBDD += uint64(max(tries-1, 0))
		tb.work.Estimations += uint64(max(tries-1, 0))
		tb.messages[w] = make([]float32, tb.code.N)
		for position, extrinsic := range extrinsics {
			message := min(max(tb.config.Number(MessageScale)*extrinsic, -limit), limit)
			if bits := tb.config.Number(MessageBits); bits > 0 {
				top := math.Exp2(bits-1) - 1
				message = math.RoundToEven(message/limit*top) / top * limit
			}
			tb.messages[w][position] = float32(message)
		}
		tb.flip(w, tb.positions(func(p int) bool { return differs(p, float64(sums[p])+extrinsics[p]) }))
	}
}

// textbookChase tries every subset, and counts those that the word's parity allows.
func textbookChase(code *bch.Code, sums []float32, signs bch.Syndrome, testBits int) (extrinsics []float64, tries int) {
	size := func(position int) float64 { return math.Abs(float64(sums[position])) }
	all, outside := make([]int, code.N), slices.Repeat([]float32{infinity}, simd.Padded(code.N))
	for position := range all {
		all[position], outside[position] = position, sums[position]
	}
	tests := leastReliable(all, testBits, func(p int) float32 { return float32(size(p)) })
	for _, position := range tests {
		outside[position] = infinity
	}
	logSum := float64(float32(math.Log(float64(simd.SumDecays(outside)))))
	ceiling := float64(float64(code.N-code.K)*math.Ln2) - float64(float64(code.T+1)*logSum)

	ifChanged, ifKept := slices.Repeat([]float64{ceiling}, code.N), slices.Repeat([]float64{ceiling}, code.N)
	for subset := range uint(1) << testBits {
		changes, syndrome, metric := make([]bool, code.N), signs, 0.0
		for i, position := range tests {
			if subset>>i&1 == 1 {
				changes[position], syndrome = true, syndrome.Xor(code.Columns()[position])
			}
		}
		if !signs.IsZero() && (code.Extension == 0 || (code.Parity(signs)+bits.OnesCount(subset)+code.T)%2 == 0) {
			tries++
		}
		located := code.Decode(syndrome)
		for _, position := range located.Positions() {
			changes[position] = !changes[position]
		}
		for position := range changes {
			if changes[position] {
				metric += size(position)
			}
		}
		if located.Count == bch.Failed || math.IsInf(metric, 1) || signs.IsZero() && subset > 0 {
			continue
		}
		for position := range changes {
			if changes[position] {
				ifChanged[position] = min(ifChanged[position], metric-size(position))
			} else {
				ifKept[position] = min(ifKept[position], metric)
			}
		}
	}
	for position, sum := range sums {
		extrinsics = append(extrinsics, math.Copysign(1, float64(sum))*(ifChanged[position]-ifKept[position]))
	}
	return extrinsics, tries
}

// The expected values come from a separate model.
func TestChaseOnOneWord(t *testing.T) {
	code, err := bch.New(bch.Params{N: 256, K: 239, T: 2})
	if err != nil {
		t.Fatal(err)
	}
	word := window.Incoming{Sizes: make([]float32, code.N, code.N+1)}
	signs := slices.Repeat([]float64{1}, code.N)
	for position := range word.Sizes {
		word.Sizes[position] = float32(4 + position%7)
	}
	for i, sum := range []float64{-0.25, 0.5, -0.75, 1, 1.25, -2, -3} {
		position := 10 * (i + 1)
		if word.Sizes[position] = float32(math.Abs(sum)); sum < 0 {
			signs[position], word.Syndrome = -1, word.Syndrome.Xor(code.Columns()[position])
		}
	}
	usual, others := newChaseWord(code, 5, new(window.Work)).extrinsics(&word)
	got := slices.Repeat([]float64{usual}, code.N)
	for _, bit := range others {
		got[bit.position] = bit.extrinsic
	}
	for position, sign := range signs {
		got[position] *= sign
	}
	for position, want := range map[int]float64{0: 5.1704, 10: 5.4204, 12: 0, 70: 8.1704, 79: 3} {
		if math.Abs(got[position]-want) > 1e-4 {
			t.Errorf("position %d has the extrinsic value %.4f, want %g", position, got[position], want)
		}
	}
}
