package loops_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/loops"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/kernel/simd"
)

const (
	words, slots = 64, 4
	ringBits     = 1 << 12
)

// scene is a group with random links and contents, in which some words have been decoded.
type scene struct {
	*loops.Group
	random *rand.Rand
	code   *bch.Code
	words  []uint16
	test   *loops.Test
}

func repeated[T any](n int, next func() T) []T {
	x := make([]T, n)
	for i := range x {
		x[i] = next()
	}
	return x
}

func newScene(code *bch.Code, seed uint64) *scene {
	r := rand.New(rand.NewPCG(seed, 0))
	ring := &loops.Ring{
		Syndromes: repeated(words*slots, func() (s bitvec.Wide) {
			for range r.IntN(code.T + 4) {
				s = s.Xor(code.Columns()[r.IntN(code.N)])
			}
			return s
		}),
		States:  repeated(words*slots, func() uint8 { return uint8(r.IntN(3)) }),
		Results: slices.Repeat([]loops.Pattern{code.Failure()}, words*slots), WordMask: words*slots - 1,
		Awake: make([]bool, slots), WordShift: 6,
		Bits:     repeated(ringBits/64, r.Uint64),
		Classes:  repeated(ringBits, func() uint8 { return uint8(r.IntN(8)) << 3 }),
		BitShift: 64 - 12,
		Code:     code.ForLoops(),
	}
	// Two of these lead to another group.
	link := func() loops.Link {
		return ring.Link(r.IntN(code.N/2), words/2+r.IntN(words*3/2)-words*slots*r.IntN(2), r.IntN(10000)-5000)
	}
	s := &scene{Group: &loops.Group{Ring: ring, FirstWord: words * r.IntN(slots)}, random: r, code: code}
	s.Base = ring.Link(0, s.FirstWord, r.IntN(ringBits))
	s.Wiring = loops.Wiring{
		ByPosition: repeated(words*(code.N+2), link),
		ByWord:     repeated(words, func() [2]loops.Link { return [2]loops.Link{link(), link()} }),
		Stride:     r.IntN(2) * (code.N + 2), Older: r.IntN(code.N),
		Classes: append(repeated(code.N, func() uint8 { return uint8(r.IntN(2)) << 2 }), loops.Absent, 2*loops.Absent),
	}
	for _, word := range r.Perm(words)[:r.IntN(words+1)] {
		s.words = append(s.words, uint16(word))
	}
	code.DecodeAll(ring.Results[s.FirstWord:], ring.Syndromes[s.FirstWord:], s.words)
	prices := slices.Concat(
		repeated(64, func() float32 { return r.Float32()*10 - 2 }),
		make([]float32, 64),
		slices.Repeat([]float32{float32(math.Inf(1))}, 128),
	)
	s.test = &loops.Test{
		Prices:      (*[256]float32)(prices),
		Limit:       4 * r.Float32() * float32(code.T),
		AbsentPrice: r.Float32() * 4,
	}
	return s
}

func (s *scene) correct(correct func([]loops.Flip, []uint16) (int, int)) any {
	flips := make([]loops.Flip, loops.FlipsPerWord*words)
	queued, corrected := correct(flips, s.words)
	return []any{flips[:queued], corrected, s.Commit(flips[:queued], uint8(s.random.IntN(2))<<5)}
}

func (s *scene) rule() *loops.SizeRule {
	rule := loops.SizeRule{Largest: 1 + s.random.IntN(loops.MaxGuess)}
	for i := range 4 * len(rule.Table) {
		size := uint8(1 + s.random.IntN(rule.Largest))
		rule.Table[i/4][i%4] = loops.Sizing{Size: size, List: []uint8{size, size, 0}[s.random.IntN(3)]}
	}
	return &rule
}

func (s *scene) candidates() *simd.Lists {
	r, candidates := s.random, simd.NewLists(words, s.code.N)
	sparse := repeated(words*s.code.N/64+2, func() uint64 { return r.Uint64() & r.Uint64() & r.Uint64() & r.Uint64() })
	simd.ListRows(&candidates, simd.Matrix{Bits: sparse}, simd.Matrix{Bits: sparse, Columns: s.code.N})
	return &candidates
}

func (s *scene) sort() (*loops.Sorted, *simd.Lists) {
	sorted, candidates := loops.NewSorted(words), s.candidates()
	s.Sort(sorted, s.words, s.rule(), candidates.Counts)
	return sorted, candidates
}

func (s *scene) judge(trials []loops.Trial) (passed [][]uint16) {
	for _, t := range s.Judge(trials, s.test) {
		passed = append(passed, append(t.Guess[:], t.Word, slices.Min(t.Located[:]), slices.Max(t.Located[:])))
	}
	return passed
}

// Each of these runs some loops and returns their results. The ring is compared as well.
var anyCode = map[string]func(s *scene) any{
	"AddOnes": func(s *scene) any {
		columns := 1 + s.random.IntN(s.code.N/2)
		bit := func() uint32 { return uint32(s.random.IntN(words * columns)) }
		cells := loops.Cells{Splitter: bitvec.NewSplitter(columns), FirstPosition: s.code.N - columns}
		if s.random.IntN(2) == 0 {
			cells.Order = repeated(words*columns, bit)
		}
		s.AddOnes(&cells, repeated(s.random.IntN(50), bit))
		return nil
	},
	"AddOnes on a square": func(s *scene) any {
		width := min(s.code.N/2, 32)
		cells := loops.Cells{Splitter: bitvec.NewSplitter(width), FirstPosition: width, Square: true}
		s.Base, s.Stride, s.Older = s.Ring.Link(0, s.FirstWord, s.FirstWord/words*ringBits/slots), 0, width
		for i := range width {
			s.ByPosition[width+i], s.ByWord[i][0] = s.Ring.Link(0, words+i, i), s.Ring.Link(i, 0, i*width)
		}
		s.AddOnes(&cells, repeated(s.random.IntN(50), func() uint32 { return uint32(s.random.IntN(width * width)) }))
		return nil
	},
	"Complete": func(s *scene) any {
		for i := range s.Ring.Syndromes {
			s.Ring.Syndromes[i].Low |= loops.Incomplete & s.random.Uint64()
			s.Ring.Syndromes[i].High |= uint64(s.random.IntN(9) / 8)
		}
		loops.Complete(s.Ring.Syndromes[:words], s.Ring.States)
		return nil
	},
	"Correct and Commit": func(s *scene) any { return s.correct(s.Correct) },
	"CorrectWithin": func(s *scene) any {
		decode := s.Ring.Pairs != nil && s.random.IntN(2) == 0
		if decode {
			clear(s.Ring.Results)
		}
		return s.correct(func(flips []loops.Flip, words []uint16) (int, int) {
			return s.CorrectWithin(flips, words, words, s.test, decode)
		})
	},
	"Scatter": func(s *scene) any {
		rows, old := bitvec.New(words*words), bitvec.New(slots*words*s.code.N)
		cells := loops.Cells{Splitter: bitvec.NewSplitter(20), FirstPosition: s.code.N - 20}
		bits := repeated(50, func() uint32 { return uint32(s.random.IntN(words * 20)) })
		s.Scatter(&cells, bits, rows, old, s.random.IntN(s.code.N))
		return append(rows, old...)
	},
	"FlipInSets": func(s *scene) any {
		perWord := (s.code.N + 63) / 64
		sets := make([]uint64, slots*words*perWord)
		s.FlipInSets(repeated(50, func() loops.Flip {
			return loops.Flip{Word: uint16(s.random.IntN(words)), Position: uint16(s.random.IntN(s.code.N))}
		}), sets, perWord)
		return sets
	},
	"Sort": func(s *scene) any {
		sorted := loops.NewSorted(words)
		tried := s.Sort(sorted, s.words, s.rule(), s.candidates().Counts)
		var lists [loops.MaxGuess][]uint16
		for i := range lists {
			lists[i] = sorted.List(1 + i)
		}
		return []any{tried, lists}
	},
}

var withPairs = map[string]func(s *scene) any{
	"CorrectPairs": func(s *scene) any { return s.correct(s.CorrectPairs) },
	"Draw and Judge": func(s *scene) any {
		sorted, candidates := s.sort()
		keys := repeated(s.random.IntN(5), func() rng.Key { return rng.Key(s.random.Uint64()) })
		return s.judge(s.Draw(nil, sorted, candidates, keys))
	},
	"Guess and Judge": func(s *scene) any {
		sorted, _ := s.sort()
		return s.judge(s.Guess(nil, sorted, repeated(words, func() loops.Pattern {
			return loops.Pattern{At: [7]uint16(repeated(7, func() uint16 { return uint16(s.random.IntN(s.code.N)) }))}
		})))
	},
}

func TestAssemblyEqualsItsTwins(t *testing.T) {
	if !*loops.UseAssembly {
		t.Skip("no assembly to compare with")
	}
	defer func() { *loops.UseAssembly = true }()
	for _, p := range [][3]int{
		{256, 239, 2}, {255, 239, 2}, {200, 183, 2}, {64, 50, 2},
		{2048, 2036, 1}, {50, 44, 1}, {256, 223, 4}, {256, 207, 6},
	} {
		code, err := bch.New(bch.Params{N: p[0], K: p[1], T: p[2]})
		if err != nil {
			t.Fatal(err)
		}
		compare := func(cases map[string]func(s *scene) any) {
			for name, run := range cases {
				for seed := range uint64(min(12, 4000/p[0])) {
					var outcomes [2][]any
					for i := range outcomes {
						*loops.UseAssembly = i == 1
						s := newScene(code, seed)
						outcomes[i] = []any{
							run(s), s.Ring.Syndromes, s.Ring.States, s.Ring.Results,
							s.Ring.Awake, s.Ring.Bits, s.Ring.Classes,
						}
					}
					if !reflect.DeepEqual(outcomes[0], outcomes[1]) {
						t.Fatalf("%s differs from its twin on the code %v with seed %d", name, p, seed)
					}
				}
			}
		}
		compare(anyCode)
		if code.ForLoops().Pairs != nil {
			compare(withPairs)
		}
	}
}

func TestSmallTablesDecodeEverySyndromeAsTheLargeOne(t *testing.T) {
	for _, p := range [][3]int{
		{256, 239, 2}, {255, 239, 2}, {130, 113, 2}, {511, 493, 2}, {15, 7, 2}, {2048, 2036, 1}, {1500, 1489, 1},
	} {
		code, err := bch.New(bch.Params{N: p[0], K: p[1], T: p[2]})
		if err != nil {
			t.Fatal(err)
		}
		for syndrome, want := range code.ForLoops().Pairs.Table {
			got := code.Decode(bitvec.Wide{Low: uint64(syndrome)})
			if loops.NewPair(int(got.Count), int(got.At[0]), int(got.At[1])) != want {
				t.Fatalf("code %v: syndrome %#x gives %v", p, syndrome, got)
			}
		}
	}
}
