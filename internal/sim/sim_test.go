package sim

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"sync/atomic"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
)

var shortChain = ChainLength{WarmUp: 16, Counted: 64}

func noisyPoint(t *testing.T, kind *decoder.Kind, model channel.Model) Point {
	p := testPoint(t, kind, smallCode, model)
	p.Chain = shortChain
	return p
}

func TestCountsDoNotDependOnWorkers(t *testing.T) {
	for _, kind := range decoder.Kinds {
		t.Run(kind.Name, func(t *testing.T) {
			p := noisyPoint(t, kind, interleaved(awgn(4, 8.5)))
			if p.Chain = (ChainLength{WarmUp: 4, Counted: 16}); kind == decoder.Chase { // which makes no errors there
				p = p.AtSNR(7)
			}
			for _, p.Sampling = range []Sampling{Full, Direct} {
				var first Result
				for _, workers := range []int{1, 2, 5} {
					got, err := Runner{Seed: 3, Workers: workers}.Run(context.Background(), Result{Point: p}, Budget{Precision: 0.1, MaxBits: 1e5})
					if got.Seconds = 0; workers == 1 {
						first = got
					}
					if err != nil || got.BitErrors == 0 || !reflect.DeepEqual(got, first) {
						t.Errorf("%s: %d workers give %+v (%v), one gives %+v", p.Sampling, workers, got.Tally, err, first.Tally)
					}
				}
			}
		})
	}
}

// If this fails on purpose, raise StreamVersion with the new counts, or resumed files would mix two sets of streams.
func TestStreamsArePinned(t *testing.T) {
	var got []uint64
	for _, kind := range []string{"standard", "genie", "sabm", "isabm", "sabm-sr", "anchor", "priced"} {
		var sum Tally
		for _, model := range []channel.Model{awgn(2, 6), awgn(8, 18), interleaved(awgn(4, 12))} {
			for _, sampling := range []Sampling{Full, Direct} {
				p := testPoint(t, decoder.Lookup(kind), paperCode, model)
				p.Sampling, p.Chain = sampling, ChainLength{WarmUp: 4, Counted: 16}
				sum.Add(mustRun(t, 1, Result{Point: p}, Budget{Blocks: 32}).Tally)
			}
		}
		got = append(got, sum.BitErrors, sum.Estimations)
	}
	if want := "[79370 1111729 66434 1308896 80013 1195609 74776 1855336 74857 2105039 76771 1057605 72931 4127351]"; fmt.Sprint(got) != want || StreamVersion != 1 {
		t.Errorf("counts %v, want %s", got, want)
	}
}

func TestDirectSamplingGivesTheBEROfFull(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates for several seconds")
	}
	// One decoder for each thing that is drawn: errors, marks of the newest block and of all, reliabilities, and the channel's decisions.
	for _, kind := range []*decoder.Kind{decoder.Standard, decoder.SABM, decoder.ISABM, decoder.SABMSR, decoder.IBDDSR} {
		for _, model := range []channel.Model{awgn(2, 3), awgn(8, 14.6), interleaved(awgn(16, 19.2))} {
			p := noisyPoint(t, kind, model)
			p.Decoder = p.Decoder.With(decoder.QuantBits, float64(model.PAM/8)).With(decoder.HRBThreshold, 7)
			direct := mustRun(t, 1, Result{Point: p}, Budget{Precision: 0.05, MaxBits: 2e7})
			p.Sampling = Full
			full := mustRun(t, 2, Result{Point: p}, Budget{Precision: 0.05, MaxBits: 2e7})
			if z := math.Log(direct.BER()/full.BER()) / math.Sqrt(1/direct.Events()+1/full.Events()); !(math.Abs(z) < 4) || full.Events() < 50 {
				t.Errorf("%s, %+v: direct %.3g, full %.3g from %.0f events", kind.Name, model, direct.BER(), full.BER(), full.Events())
			}
		}
	}
}

func TestExtraBDDOfISABM(t *testing.T) {
	r := mustRun(t, 1, Result{Point: testPoint(t, decoder.ISABM, paperCode, awgn(2, 6.57))}, Budget{Blocks: 4096})
	if share := r.ExtraBDDShare(); share < 0.21 || share > 0.23 {
		t.Errorf("extra BDD share %g", share)
	}
}

func TestIntervalCoversThePooledBER(t *testing.T) {
	if testing.Short() {
		t.Skip("runs 200 seeds")
	}
	const seeds = 200
	pooled := Result{Point: testPoint(t, decoder.Standard, bch.Params{N: 128, K: 113, T: 2}, awgn(2, 6.22))}
	var results []Result
	budget := DefaultBudget
	budget.Precision = 0.3 // fewer bursts make coverage harder
	for seed := range uint64(seeds) {
		results = append(results, mustRun(t, seed+1, Result{Point: pooled.Point}, budget))
		pooled.Add(results[seed].Tally)
	}
	covered := 0
	for _, r := range results {
		if low, high := r.Interval(); low <= pooled.BER() && pooled.BER() <= high {
			covered++
		}
	}
	if t.Logf("%d of %d intervals cover %.4g", covered, seeds, pooled.BER()); covered < seeds*9/10 || covered == seeds {
		t.Errorf("%d of %d intervals cover the pooled BER", covered, seeds)
	}
}

func TestStoppingRules(t *testing.T) {
	noisy, clean := noisyPoint(t, decoder.Standard, awgn(2, 0)), noisyPoint(t, decoder.Standard, awgn(2, 400))
	bitsPerChain := uint64(shortChain.Counted * noisy.Shape().InfoBits())
	for _, c := range []struct {
		point  Point
		budget Budget
		status Status
		chains uint64
	}{
		{noisy, DefaultBudget, Precise, MinFailedChains},
		{noisy, Budget{Precision: 0.2, MinErrors: 64*20 - 1, MaxBits: 1e10}, Precise, 20},
		{noisy, Budget{Blocks: 65}, BlocksDone, 2},
		{noisy, Budget{Blocks: 64 * 8, Shard: Shard{1, 3}}, ShardDone, 3},
		{noisy, Budget{Blocks: 64, Shard: Shard{1, 3}}, ShardDone, 0},
		{noisy, Budget{MaxBits: 1e18, MaxTime: 1}, TimeLimit, 1},
		{clean, Budget{Precision: 0.2, MaxBits: 5*bitsPerChain + 1}, BitLimit, 6},
	} {
		r := mustRun(t, 1, Result{Point: c.point}, c.budget)
		if r.Status != c.status || r.Chains != c.chains || r.ChainIDs.Size() != c.chains {
			t.Errorf("%+v ends with %s after %d chains, want %s after %d", c.budget, r.Status, r.Chains, c.status, c.chains)
		}
		if low, high := r.Interval(); r.Chains > 0 && !(low <= r.BER() && r.BER() < high && high <= 1) {
			t.Errorf("%+v: BER %g in [%g, %g]", c.budget, r.BER(), low, high)
		}
	}
}

func TestAnInterruptedRunResumesToTheSameCounts(t *testing.T) {
	start, budget := Result{Point: noisyPoint(t, decoder.ISABM, awgn(2, 3))}, Budget{Blocks: 1 << 40}
	stop := errors.New("stop")
	part, err := Runner{Seed: 1, Workers: 3, Watch: func(Result) error { return stop }}.Run(context.Background(), start, budget)
	if err != stop || part.Status != Interrupted {
		t.Fatalf("status %s, error %v", part.Status, err)
	}
	budget.Blocks = part.Blocks + 64*20
	if resumed, whole := mustRun(t, 1, part, budget), mustRun(t, 1, start, budget); resumed.Tally != whole.Tally || len(resumed.ChainIDs) != 1 {
		t.Errorf("resumed %+v over %v, want %+v", resumed.Tally, resumed.ChainIDs, whole.Tally)
	}
}

func TestAllocationsDoNotGrowWithTheBlocks(t *testing.T) {
	if testing.Short() {
		t.Skip("runs every decoder for thousands of blocks")
	}
	for _, kind := range decoder.Kinds {
		for _, sampling := range []Sampling{Full, Direct} {
			p := testPoint(t, kind, smallCode, awgn(2, 4))
			p.Sampling, p.Chain.Counted = sampling, 2000
			shared, err := newTables(p)
			if err != nil {
				t.Fatal(err)
			}
			worker, stop := newWorker(p, shared), new(atomic.Bool)
			// A chain allocates its decoder, whose lists then grow to their working size.
			if count := testing.AllocsPerRun(1, func() { worker.run(1, 1, stop) }); count > float64(p.Chain.Counted)/4 {
				t.Errorf("%s, %s: %g allocations in %d blocks", kind.Name, sampling, count, p.Chain.Counted)
			}
		}
	}
}

func TestCoverageAgreesWithPlainSets(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		var coverage ChainSet
		set := map[uint64]bool{}
		for range 8 {
			span := Span{First: r.Uint64N(12), Step: 1 + r.Uint64N(4), Count: 1 + r.Uint64N(5)}
			var shared uint64
			for i := range span.Count {
				if set[span.First+i*span.Step] {
					shared++
				}
			}
			if got := coverage.Overlap(span); got != shared {
				t.Fatalf("%v shares %d chains with %v, want %d", coverage, got, span, shared)
			}
			if shared == 0 {
				coverage = coverage.With(span)
				for i := range span.Count {
					set[span.First+i*span.Step] = true
				}
			}
			missing := span.First
			for set[missing] {
				missing += span.Step
			}
			if got := coverage.firstMissing(Source{}, span.First, span.Step); got != missing || coverage.Size() != uint64(len(set)) {
				t.Fatalf("%v: first missing of %v is %d, want %d; size should be %d", coverage, span, got, missing, len(set))
			}
		}
	}
}

func TestTalliesHoldHugeCounts(t *testing.T) {
	half := Tally{Chains: 1, BitErrors: 1e18, Squares: square(1e18)}
	sum := half
	if !sum.Add(half) || sum.Scatter() != 0 || sum.Squares.Big().String() != "2"+fmt.Sprintf("%036d", 0) {
		t.Errorf("sum %+v", sum)
	}
	if sum.Add(Tally{BitErrors: math.MaxUint64}) {
		t.Error("an overflow went unreported")
	}
}
