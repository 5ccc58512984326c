package sim

import (
	"context"
	"math/rand/v2"
	"reflect"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/decoder"
	"scc-sim/internal/staircase"
)

var zk20 = bch.Params{N: 432, K: 396, T: 4}

func provokingRun(tb testing.TB, seed uint64, workers int, start Result, budget Budget) Result {
	tb.Helper()
	result, err := Runner{Seed: seed, Workers: workers, Provoke: true}.Run(context.Background(), start, budget)
	if err != nil {
		tb.Fatal(err)
	}
	result.Seconds = 0
	return result
}

func TestBurstsAreCountedByLength(t *testing.T) {
	for _, c := range []struct {
		reach int
		want  Bursts
	}{
		{0, Bursts{[LengthClasses]uint64{9}, 1}},
		{1, Bursts{[LengthClasses]uint64{2, 1, 0, 1}, 5}},
		{3, Bursts{[LengthClasses]uint64{1, 0, 0, 2}, 5}},
	} {
		counter := burstCounter{reach: c.reach}
		for _, block := range []int{0, 3, 4, 10, 11, 12, 13, 14, 30} {
			counter.wrongBlock(block)
		}
		if counter.Bursts != c.want {
			t.Errorf("with reach %d: %v, want %v", c.reach, counter.Bursts, c.want)
		}
	}
}

func TestOnlyTheGenieNeverMiscorrects(t *testing.T) {
	for kind, miscorrects := range map[*decoder.Kind]bool{decoder.Standard: true, decoder.Genie: false} {
		for _, sampling := range []Sampling{Full, Direct} {
			p := noisyPoint(t, kind, awgn(2, 4))
			p.Sampling = sampling
			r := mustRun(t, 1, Result{Point: p}, Budget{Blocks: 256})
			if bursts := r.Bursts.Count(); (r.Miscorrections > 0) != miscorrects || bursts < r.FailedChains || bursts > r.BlockErrors {
				t.Errorf("%s, %s: %+v", kind.Name, sampling, r.Tally)
			}
		}
	}
}

func TestProvokedBurstsDependOnThePointAlone(t *testing.T) {
	for _, kind := range []*decoder.Kind{decoder.Standard, decoder.ISABM, decoder.SABMSR} {
		start, budget := Result{Point: noisyPoint(t, kind, awgn(2, 4.8))}, Budget{Precision: 1, MaxBits: 5e5}
		alone := provokingRun(t, 1, 1, start, budget)
		if together := provokingRun(t, 1, 5, start, budget); alone.BurstSize.Bits < 9 || !reflect.DeepEqual(alone, together) {
			t.Errorf("%s: one worker gives %+v, and five %+v", kind.Name, alone, together)
		}
		if shard := provokingRun(t, 2, 1, start, Budget{Blocks: 128, Shard: Shard{1, 2}}); shard.BurstSize != alone.BurstSize {
			t.Errorf("%s: a shard of another seed has %v, want %v", kind.Name, shard.BurstSize, alone.BurstSize)
		}
		// This is how a finished row of format 1 resumes.
		if resumed := provokingRun(t, 1, 2, mustRun(t, 1, start, Budget{Blocks: 64}), budget); !reflect.DeepEqual(resumed, alone) {
			t.Errorf("%s: resumed to %+v, want %+v", kind.Name, resumed, alone)
		}
	}
}

func TestBurstsAreProvokedOnEveryLayout(t *testing.T) {
	for _, name := range staircase.Names() {
		layout := staircase.Lookup(name)
		component, snr := smallCode, 5.5
		if layout.Component.N != 0 {
			component, snr = layout.Component, map[string]float64{"g709": 8.4, "ofec": 7.4}[name]
		}
		p := layoutPoint(t, decoder.Standard, staircase.Params{Params: component, Layout: layout}, awgn(2, snr))
		p.Chain = ChainLength{WarmUp: 2 * p.Shape().Reach, Counted: 4}
		if r := provokingRun(t, 1, 1, Result{Point: p}, Budget{Blocks: 4}); r.BurstSize.Bits < uint64(p.Code.T+1) {
			t.Errorf("%s: bursts of %v", name, r.BurstSize)
		}
	}
}

func TestErrorsNeverTightenTheBound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		none := Result{Point: testPoint(t, decoder.Standard, []bch.Params{paperCode, zk20}[random.IntN(2)], awgn(2, 7))}
		none.Chains = 1 + random.Uint64N(300)
		none.Blocks, none.RawErrors = 1024*none.Chains, 200_000*none.Chains
		if random.IntN(2) == 0 {
			none.BurstSize = BurstSize{1 + random.Uint64N(1e5), 1 + random.Uint64N(300)}
		}
		few := none
		for range 1 + random.Uint64N(min(none.Chains, 20)) {
			errors := 1 + random.Uint64N(5)
			few.Add(Tally{FailedChains: 1, BlockErrors: 1, BitErrors: errors, Squares: square(errors)})
		}
		_, noneHigh := none.Interval()
		_, fewHigh := few.Interval()
		_, noneFER := none.FERInterval()
		_, fewFER := few.FERInterval()
		if fewHigh < noneHigh || fewFER < noneFER {
			t.Fatalf("%+v is bounded by %g and %g, but without errors by %g and %g", few.Tally, fewHigh, fewFER, noneHigh, noneFER)
		}
	}
}

// Each case is cut into runs of a few lengths, from one that mostly sees no burst to one that sees several.
// Their intervals must cover the BER of all runs together, with the provoked size and with the guess that stands in for it.
func TestShortRunsCoverTheBER(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates for ten seconds")
	}
	for name, c := range map[string]struct {
		point   Point
		lengths []int // in chains
		seeds   int
	}{
		"the cliff at t = 4":              {testPoint(t, decoder.Standard, zk20, awgn(2, 6.65)), []int{1, 4, 8}, 48},
		"the foot of the t = 2 waterfall": {testPoint(t, decoder.Standard, paperCode, awgn(2, 7.36)), []int{4, 16, 32}, 480},
	} {
		pooled, chains := provokingRun(t, 0, 1, Result{Point: c.point}, Budget{Blocks: 1}), make([]Tally, c.seeds)
		for seed := range chains {
			chains[seed] = mustRun(t, uint64(seed+1), Result{Point: c.point}, Budget{Blocks: 1}).Tally
			pooled.Add(chains[seed])
		}
		for _, size := range []BurstSize{pooled.BurstSize, {}} {
			for _, length := range c.lengths {
				runs, misses := c.seeds/length, 0
				for i := range runs {
					run := Result{Point: c.point, BurstSize: size}
					for _, chain := range chains[i*length:][:length] {
						run.Add(chain)
					}
					if low, high := run.Interval(); low > pooled.BER() || high < pooled.BER() {
						misses++
					}
				}
				if t.Logf("%s, bursts %v, %d chains: %d of %d miss %.2g", name, size, length, misses, runs, pooled.BER()); misses*10 > runs {
					t.Errorf("%s: more than one in ten miss", name)
				}
			}
		}
	}
}

func TestBurstsThatOutlastTheChainsAreNoticed(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates for a few seconds")
	}
	for _, c := range []struct {
		code    bch.Params
		snr     float64
		tooLong bool
	}{
		{zk20, 6.55, false}, {zk20, 6.625, true}, {zk20, 6.635, true}, {zk20, 6.75, false},
		{paperCode, 7.1, false}, {paperCode, 7.16, false}, {paperCode, 7.2, false}, {paperCode, 7.3, false},
	} {
		r := provokingRun(t, 1, 2, Result{Point: testPoint(t, decoder.Standard, c.code, awgn(2, c.snr))}, Budget{Blocks: 4096})
		if chain, needed := r.LongerChain(); needed != c.tooLong || needed && (chain.WarmUp < 2048 || chain.Counted < 8192) {
			t.Errorf("%v at %g dB: chains of %v are advised", c.code, c.snr, chain)
		}
	}
}
