package bch

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func mustCode(t *testing.T, p Params) *Code {
	t.Helper()
	c, err := New(p)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func syndromeOf(c *Code, positions []uint16) (s Syndrome) {
	for _, position := range positions {
		s = s.Xor(c.Columns()[position])
	}
	return s
}

// eachPattern visits every ascending list of that many positions below n.
func eachPattern(n, weight int, prefix []uint16, visit func([]uint16)) {
	if len(prefix) == weight {
		visit(prefix)
		return
	}
	first := 0
	if len(prefix) > 0 {
		first = int(prefix[len(prefix)-1]) + 1
	}
	for position := first; position < n; position++ {
		eachPattern(n, weight, append(prefix, uint16(position)), visit)
	}
}

func sorted(p Pattern) []uint16 { return slices.Sorted(slices.Values(p.Positions())) }

func codeOver(t *testing.T, degree, n, errors, extension int) *Code {
	t.Helper()
	k := n - extension - len(generatorRoots(degree, errors))
	return mustCode(t, Params{n, k, errors, DefaultPrimitive(degree)})
}

// Every pattern of up to t+1 errors gives what a list of all correctable patterns says.
func TestBDDExhaustively(t *testing.T) {
	for _, size := range []struct{ degree, n, t int }{
		{4, 14, 1}, {4, 15, 2}, {4, 15, 3}, {5, 31, 3}, {5, 28, 4}, {6, 33, 4}, {5, 24, 5}, {10, 70, 2}, {6, 44, 3},
	} {
		for extension := range 3 {
			c := codeOver(t, size.degree, size.n+extension, size.t, extension)
			correctable := map[Syndrome][]uint16{}
			for weight := range c.T + 2 {
				eachPattern(c.N, weight, nil, func(errors []uint16) {
					s := syndromeOf(c, errors)
					if weight <= c.T {
						correctable[s] = slices.Clone(errors)
					}
					want, exists := correctable[s]
					if got := c.Decode(s); (got.Count != Failed) != exists || !slices.Equal(sorted(got), want) {
						t.Fatalf("code %v: errors %v decode to %v, want %v", c.Params, errors, got, want)
					}
				})
			}
		}
	}
}

func TestBDDAcrossFields(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for degree := MinDegree; degree <= MaxDegree; degree++ {
		for errors := 1; errors <= MaxT; errors++ {
			for extension := range 3 {
				full := 1<<degree - 1
				n := full - r.IntN(2)*r.IntN(full-len(generatorRoots(degree, errors)))
				checkRandomPatterns(t, r, codeOver(t, degree, min(n+extension, MaxLength), errors, extension))
			}
		}
	}
}

func checkRandomPatterns(t *testing.T, r *rand.Rand, c *Code) {
	for range 3000 {
		var errors []uint16
		for weight := r.IntN(c.T + 4); len(errors) < weight; errors = slices.Compact(errors) {
			errors = append(errors, uint16(r.IntN(c.N)))
			slices.Sort(errors)
		}
		s := syndromeOf(c, errors)
		got := c.Decode(s)
		switch {
		case len(errors) <= c.T && (got.Count == Failed || !slices.Equal(sorted(got), errors)):
			t.Fatalf("code %v: errors %v decode to %v", c.Params, errors, got)
		case got.Count != Failed && (int(got.Count) > c.T || syndromeOf(c, got.Positions()) != s):
			t.Fatalf("code %v: %v does not make %v a codeword", c.Params, got, errors)
		case got.Count == Failed && got.At[0] != c.Impossible(),
			got.Count != Failed &&
				slices.ContainsFunc(got.At[len(got.Positions()):max(c.T, 2)], func(p uint16) bool {
					return p != c.Nowhere()
				}):
			t.Fatalf("code %v: %v is not padded", c.Params, got)
		case c.Extension > 0 && c.Parity(s) != len(errors)%2:
			t.Fatalf("code %v: wrong parity for %v", c.Params, errors)
		}
		if a := c.algebra; a != nil {
			general := c.Failure()
			if x, solved := a.locateAny(s, new(row)); solved {
				a.place(&general, &x, s)
			}
			if general.Count != got.Count {
				t.Fatalf("code %v, errors %v: the fast way gives %v, plain Berlekamp-Massey %v",
					c.Params, errors, got, general)
			}
		}
	}
}

func TestParityColumnsMakeCodewords(t *testing.T) {
	for _, p := range []Params{
		{256, 239, 2, 0}, {254, 230, 3, 0}, {1022, 990, 3, 0}, {2048, 1980, 6, 0}, {17, 5, 3, 0x13},
	} {
		c := mustCode(t, p)
		for position, tail := range c.ParityColumns() {
			ones := []uint16{uint16(position)}
			for i := range c.N - c.K {
				if []uint64{tail.Low, tail.High}[i/64]>>(i%64)&1 == 1 {
					ones = append(ones, uint16(c.K+i))
				}
			}
			if !syndromeOf(c, ones).IsZero() || len(ones) < c.Distance() {
				t.Fatalf("code %v: %v is no codeword", p, ones)
			}
		}
	}
}

func TestKnownMiscorrectionCounts(t *testing.T) {
	for n, want := range map[int]int{255: 1_349_460, 256: 0} {
		c := mustCode(t, Params{N: n, K: 239, T: 2})
		miscorrected := 0
		eachPattern(n, 3, make([]uint16, 0, 3), func(errors []uint16) {
			if c.Decode(syndromeOf(c, errors)).Count != Failed {
				miscorrected++
			}
		})
		if miscorrected != want || c.Generator().Uint64() != 0x16F63 {
			t.Errorf("n = %d: generator %#x miscorrects %d triples, want %d", n, c.Generator(), miscorrected, want)
		}
	}
}

func TestResolve(t *testing.T) {
	for p, want := range map[Params][2]int{
		{256, 239, 2, 0}: {8, 1}, {256, 238, 2, 0}: {8, 2}, {228, 209, 2, 0}: {9, 1},
		{1022, 990, 3, 0}: {10, 2}, {1496, 1452, 4, 0}: {11, 0}, {256, 238, 2, 0x211}: {9, 0},
	} {
		if c := mustCode(t, p); [2]int{c.Degree(), c.Extension} != want {
			t.Errorf("%v: degree %d with %d extension bits, want %v", p, c.Degree(), c.Extension, want)
		}
	}
	for p, want := range map[Params]string{
		{256, 240, 2, 0}:     "nearest is 256,239,2",
		{256, 239, 2, 0x11B}: "not primitive",
		{256, 239, 2, 0x100}: "not primitive",
		{256, 239, 2, 0x7}:   "degree 2",
		{256, 239, 7, 0}:     "1 to 6",
		{4096, 4000, 2, 0}:   "at most 2048",
		{256, 239, 2, 0x13}:  "no BCH code",
	} {
		if _, err := New(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v over %#x: error %v, want %q", p, p.Primitive, err, want)
		}
	}
}

// Words recur, and so many differ that they share the memo's entries.
func TestAMemoChangesNoResult(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, p := range []Params{{432, 396, 4, 0}, {432, 377, 6, 0}} {
		c := mustCode(t, p)
		memo := c.NewMemo()
		syndromes, which := make([]Syndrome, 1000), make([]uint16, 1000)
		got, want := make([]Pattern, len(which)), make([]Pattern, len(which))
		for range 100 {
			for i := range which {
				which[i] = uint16(i)
				if r.IntN(2) == 0 {
					syndromes[i] = Syndrome{}
					for range r.IntN(c.T + 3) {
						syndromes[i] = syndromes[i].Xor(c.Columns()[r.IntN(c.N)])
					}
				}
			}
			memo.DecodeAll(got, syndromes, which)
			c.DecodeAll(want, syndromes, which)
			if !slices.Equal(got, want) {
				t.Fatalf("code %v: the memo gives other results", p)
			}
		}
	}
}
