package sim

import (
	"strings"
	"sync/atomic"

	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/staircase"
)

// Estimated reports whether the point's BER is an estimate of package rare, and no count. Its chains are then
// walkers, its tally holds nothing but their number, and what they found is in Result.Samples.
func (p Point) Estimated() bool { return p.Sampling == Rare }

// Counted returns the same point, to be counted: an estimated one gets direct sampling, and any other stays as it is.
func (p Point) Counted() Point {
	if p.Estimated() {
		p.Sampling = Direct
	}
	return p
}

// NewEstimator returns the estimator of the point's curve. Its walkers are longer in proportion as the chains are.
func (p Point) NewEstimator() (*rare.Estimator, error) {
	const usualEffort, leastEffort = 1024, 48
	code, err := staircase.New(p.Code)
	if err != nil {
		return nil, err
	}
	effort := max(usualEffort*p.Chain.Counted/DefaultChainOn(code.Schedule).Counted, leastEffort)
	return rare.NewEstimator(system.System{Code: code, Decoder: p.Decoder, PAM: p.Channel.PAM, Interleave: p.Channel.Interleave}, effort), nil
}

// walkerKey leaves out the channel's quality, since a walker serves the whole curve.
func (p Point) walkerKey(seed, walker uint64) rng.Key {
	p.Channel.Kind = ""
	return p.key(seed).Derive(chainKeys).Derive(walker)
}

// walkOn returns one goroutine's way to run the point's walkers.
func (p Point) walkOn(estimator *rare.Estimator, seed uint64, stop *atomic.Bool) runChain {
	worker := estimator.NewWorker(stop)
	return func(walker uint64) (yield, bool) {
		sample, ok := worker.Sample(p.walkerKey(seed, walker), p.Channel.SNR)
		return yield{Tally{Chains: 1, UnwatchedChains: 1}, rare.Samples{sample}}, ok
	}
}

// Estimate pools the samples of an estimated point.
func (r *Result) Estimate() rare.Estimate { return r.Samples.Estimate() }

// Sound is false for an estimate that is not to be trusted.
func (r *Result) Sound() bool { return !r.Estimated() || r.Estimate().Doubt == "" }

// The statuses that estimates show, so that none can pass for a count.
const (
	SoundEstimate   Status = "estimate"
	UnsoundEstimate Status = "unsound"
)

// OfEstimate returns the status as an estimate shows it. If the work is incomplete, the reason follows, as in "estimate-shard".
func (s Status) OfEstimate(sound bool) Status {
	shown := UnsoundEstimate
	if sound {
		shown = SoundEstimate
	}
	if s == Precise || s == BitLimit || s == BlocksDone || s == Merged {
		return shown
	}
	return shown + "-" + s
}

// Reason undoes OfEstimate. All ways in which the work can be complete come back as one.
func (s Status) Reason() Status {
	if _, reason, found := strings.Cut(string(s), "-"); found {
		return Status(reason)
	}
	return BlocksDone
}

// ShownStatus is the status that people and files get.
func (r *Result) ShownStatus() Status {
	if r.Estimated() {
		return r.Status.OfEstimate(r.Sound())
	}
	return r.Status
}
