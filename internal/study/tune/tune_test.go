package tune

import (
	"slices"
	"testing"

	"scc-sim/internal/decoder"
	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/sim/rare/ladder"
	"scc-sim/internal/study"
	"scc-sim/internal/study/sweep"
)

// Without plain groups, isabm never corrects a wrong HRB.
// That floor is too low to count here, and estimates must show it.
func TestEstimatesChooseAndConfirmTheLowerFloor(t *testing.T) {
	if testing.Short() {
		t.Skip("runs 28 walkers")
	}
	options := sweep.Layer{
		sweep.Flag("code", "32,21,2"), sweep.Flag("window", "5"), sweep.Flag("plain-groups", "0"),
		sweep.Flag("snr", "13"), sweep.Flag("sampling", "rare"), sweep.Flag("effort", "0.1"),
	}
	plan, err := sweep.Build(options, sweep.Config{}, sweep.All)
	if err != nil {
		t.Fatal(err)
	}
	start := plan.Curves[0].Points[0]
	better := start.With(decoder.PlainGroups, 2)
	s := &search{
		Job: Job{Start: start, Seed: 1}, study: &study.Simulator{Results: new(results.File), Workers: 2},
		leader: start, units: 4, tried: map[string]bool{},
	}
	if won, err := s.challenge(t.Context(), better); !won || err != nil {
		t.Fatalf("two plain groups do not beat none; the error is %v", err)
	}
	if won, err := s.challenge(t.Context(), start); won || err != nil {
		t.Fatalf("no plain groups win again; the error is %v", err)
	}

	measure := func(config sim.Point) sim.Result {
		result, err := s.measure(t.Context(), config, 8)
		if err != nil || !result.Estimated() {
			t.Fatalf("%v has %s sampling, and the error %v", config, result.Sampling, err)
		}
		return result
	}
	poor, good := measure(start), measure(better)
	if !(Outcome{Before: poor, After: good}).Confirmed() {
		t.Errorf("%+v is no confirmed gain over %+v", good.Estimate(), poor.Estimate())
	}
	if (Outcome{Before: good, After: poor}).Confirmed() || (Outcome{Before: poor, After: poor}).Confirmed() {
		t.Errorf("a loss or a tie is confirmed")
	}
}

// On priced-deep, stuck walkers read about 100 times low.
func TestAStuckReadingDoesNotPassForAGain(t *testing.T) {
	twoWalkers := func(reading ladder.Reading) sim.Result {
		sample := rare.Sample{Routes: 1}
		sample.Readings[ladder.AllErrors] = reading
		return sim.Result{Point: sim.Point{Sampling: sim.Rare}, Samples: slices.Repeat(rare.Samples{sample}, 2)}
	}
	free := twoWalkers(ladder.Reading{BER: [ladder.Kinds]float64{ladder.Burst: 3e-16}})
	stuck := twoWalkers(ladder.Reading{BER: [ladder.Kinds]float64{ladder.Burst: 3e-18}, StuckAt: 1e-10})
	if got := contestBER(stuck, free); got < free.BER() {
		t.Errorf("stuck walkers at 3e-18 claim %g, and so beat free ones at 3e-16", got)
	}
	asRead := func(candidate, leader sim.Result) bool { return contestBER(candidate, leader) == candidate.BER() }
	if !asRead(stuck, stuck) || !asRead(free, stuck) || !asRead(free, free) {
		t.Errorf("walkers that are free, or no more stuck than the leader's, do not claim what they read")
	}
}
