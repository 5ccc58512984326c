package design

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/files/results"
	"scc-sim/internal/staircase"
	"scc-sim/internal/study"
	"scc-sim/internal/study/merit"
	"scc-sim/internal/study/sweep"
	"scc-sim/internal/study/threshold"
)

var standard = sweep.Flag("decoder", "standard")

func searchFor(t *testing.T, spec Spec, flags ...sweep.Entry) *Search {
	t.Helper()
	s, err := NewSearch(withSetups(t, spec, flags...))
	if err != nil {
		t.Fatal(err)
	}
	s.Simulator = &study.Simulator{Results: results.Scratch(), Workers: 2, SkipProvoking: true}
	s.Seed = 1
	return s
}

func withSetups(t *testing.T, spec Spec, flags ...sweep.Entry) Spec {
	t.Helper()
	plan, err := sweep.Build(flags, sweep.Config{}, sweep.All)
	if err != nil {
		t.Fatal(err)
	}
	for _, curve := range plan.Curves {
		spec.Setups = append(spec.Setups, curve.Base)
	}
	return spec
}

// known is a design whose SNR at 1e-15 has been estimated by threshold.
type known struct {
	decoder         string
	n, k, t, window int
	snr             float64
}

func (k known) design(t *testing.T) (*Search, *Design) {
	t.Helper()
	overhead := 200 * float64(k.n-k.k) / float64(2*k.k-k.n)
	spec := Spec{BER: 1e-15, Overhead: Range{overhead, overhead}, Windows: []int{k.window}}
	s := searchFor(t, spec, sweep.Flag("decoder", k.decoder))
	i := slices.IndexFunc(s.fitting, func(d *Design) bool { return d.code.N == k.n && d.code.T == k.t })
	return s, s.fitting[i]
}

// These are the accuracies that docs/design.md gives.
func TestPredictionsMeetEstimates(t *testing.T) {
	for cause, group := range map[Cause]struct {
		decibels float64
		designs  []known
	}{
		Waterfall: {0.035, []known{
			{"standard", 128, 99, 4, 5, 4.790}, {"standard", 128, 99, 4, 9, 4.637},
			{"standard", 256, 231, 3, 6, 6.694}, {"standard", 256, 231, 3, 9, 6.641},
			{"standard", 256, 223, 4, 5, 6.018}, {"standard", 256, 223, 4, 9, 5.95},
			{"standard", 360, 315, 5, 5, 6.068}, {"standard", 360, 315, 5, 9, 6.05},
			{"standard", 432, 396, 4, 6, 6.798}, {"standard", 432, 396, 4, 9, 6.78},
			{"standard", 880, 840, 4, 9, 7.73}, {"standard", 1022, 990, 3, 7, 8.30},
		}},
		Strays: {0.17, []known{
			{"standard", 128, 99, 4, 4, 5.174}, {"standard", 254, 230, 3, 5, 7.042},
			{"standard", 256, 231, 3, 4, 7.302}, {"standard", 256, 223, 4, 3, 7.485},
			{"standard", 360, 315, 5, 4, 6.392}, {"standard", 432, 378, 6, 4, 6.096},
			{"standard", 880, 840, 4, 4, 8.143}, {"standard", 1022, 990, 3, 5, 8.425},
		}},
	} {
		for _, k := range group.designs {
			_, d := k.design(t)
			if math.Abs(d.SNR-k.snr) > group.decibels || d.SetBy != cause || d.Status != Predicted {
				t.Errorf("%v is %s at %.3f dB, set by the %s", k, d.Status, d.SNR, d.SetBy)
			}
		}
	}
}

// The SNR is that of docs/rare-events.md. The waterfall alone would reach 1e-15 near 7.6 dB.
func TestAFloorAboveTheTargetSetsTheSNR(t *testing.T) {
	spec := Spec{BER: 1e-15, Overhead: Range{15, 16}, Windows: []int{72}}
	s := searchFor(t, spec, standard, sweep.Flag("layout", "ofec"))
	d := s.Ranking()[0]
	if math.Abs(d.SNR-9.00) > d.errorOfFormulas() || d.SetBy != Floor {
		t.Errorf("oFEC is predicted at %.3f dB, set by the %s", d.SNR, d.SetBy)
	}
	if err := s.addCount(t.Context(), d); err != nil {
		t.Fatal(err)
	}
	s.update(s.fitting)
	if math.Abs(d.SNR-9.00) > d.errorOfFormulas() || d.Status != Predicted {
		t.Errorf("a count of the waterfall makes it %s at %.3f dB", d.Status, d.SNR)
	}
}

func TestACountFindsWhatSoftDecodersGain(t *testing.T) {
	for _, k := range []known{
		{"standard", 256, 223, 4, 9, 5.95}, {"sabm", 256, 223, 4, 9, 5.86}, {"isabm", 256, 223, 4, 9, 5.65},
	} {
		s, d := k.design(t)
		if err := s.addCount(t.Context(), d); err != nil {
			t.Fatal(err)
		}
		s.update(s.fitting)
		if math.Abs(d.SNR-k.snr) > 0.04 || d.Status != Extended {
			t.Errorf("%v is %s at %.3f dB", k, d.Status, d.SNR)
		}
	}
}

func TestEveryCodeThatFitsIsListed(t *testing.T) {
	spec := Spec{BER: 1e-15, Overhead: Range{24, 25}, MaxMemoryBits: 2e5, MaxLatencySeconds: 1.5e-6, LineRate: 1e11}
	spec.Windows = []int{6}
	s := searchFor(t, spec, standard)
	var got, want []string
	for _, d := range s.fitting {
		got = append(got, d.code.String())
	}
	const mostParityBits = 68
	for errors := 1; errors <= bch.MaxT; errors++ {
		for n := 2; n*n/4*6 <= 150_000; n += 2 { // which is the latency, the tighter of the two limits
			for k := n - 1; k >= n-mostParityBits; k-- {
				overhead := 100 * float64(n-k) / float64(k-n/2)
				if overhead < 24 || overhead > 25 {
					continue
				}
				if code, err := staircase.Of(bch.Params{N: n, K: k, T: errors}).Resolve(); err == nil {
					want = append(want, code.String())
				}
			}
		}
	}
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) || !slices.Contains(got, "256,231,3") {
		t.Errorf("listed %v, want %v", got, want)
	}
}

func TestTheTightestLimitIsNamedFirst(t *testing.T) {
	for want, spec := range map[string]Spec{
		"--overhead 0.1:0.2 excludes": {Overhead: Range{0.1, 0.2}},
		"--max-memory-bits excludes":  {Overhead: Range{15, 16}, MaxMemoryBits: 100, MaxLatencySeconds: 1e-6},
		"--max-latency excludes":      {Overhead: Range{15, 16}, MaxMemoryBits: 1e5, MaxLatencySeconds: 1e-9},
	} {
		spec.BER, spec.LineRate = 1e-15, 1e11
		_, err := NewSearch(withSetups(t, spec, standard))
		if !errors.Is(err, ErrNothingFits) || !strings.HasPrefix(err.Error(), "no design fits: "+want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

// Zhang and Kschischang (2014) found these codes, and one with t = 5 for 33.3 %, where t = 6 gains more.
func TestPredictionsAloneFindThePublishedCodes(t *testing.T) {
	for overhead, want := range map[float64]string{6.25: "1496,1452,4", 10: "880,840,4", 20: "432,396,4"} {
		s := searchFor(t, Spec{BER: 1e-15, Overhead: Range{0.98 * overhead, overhead}}, standard)
		if got := s.Ranking()[0].code.String(); got != want {
			t.Errorf("at %g %%, the best is %s, want %s", overhead, got, want)
		}
	}
}

func TestADesignThatWouldNotRecoverIsLeftOut(t *testing.T) {
	s := searchFor(t, Spec{BER: 1e-15, Overhead: Range{14.9, 15}}, standard)
	left := s.BestWithoutRecovery()
	if left.code.String() != "920,860,6" || slices.Contains(s.Ranking(), left) {
		t.Errorf("the best without recovery is %v", left.code.Params)
	}
}

func TestAnUnsoundFinalistAndItsLikeComeLast(t *testing.T) {
	s := searchFor(t, Spec{BER: 1e-15, Overhead: Range{19.9, 20}}, standard)
	d := s.Ranking()[0]
	d.Crossing = &threshold.Crossing{SNR: d.SNR - 1, Estimate: &threshold.Makeup{}}
	d.Crossing.Estimate.Doubt = "slow-mixing"
	s.failed = append(s.failed, d)
	s.update(s.fitting)
	ranking := s.Ranking()
	isOfItsKind := func(other *Design) bool { return other.code.T == d.code.T }
	last := ranking[slices.IndexFunc(ranking, isOfItsKind):]
	if d.Status != Unsound || last[0] != d || slices.ContainsFunc(last, func(o *Design) bool { return !isOfItsKind(o) }) {
		t.Errorf("the finalist is %s, and is in place %d", d.Status, slices.Index(ranking, d))
	}
	if next := s.Unconfirmed(); len(next) != 1 || next[0] != ranking[0] || isOfItsKind(next[0]) {
		t.Error("the next finalist is not the best of another kind")
	}
}

// The full search counts every design at a BER that is within easy reach.
func TestTheScreenKeepsTheWinnerOfAFullSearch(t *testing.T) {
	if testing.Short() {
		t.Skip("counts a hundred thresholds")
	}
	const ber, tolerance = 1e-3, 0.03
	spec := Spec{BER: ber, Overhead: Range{44, 45.5}, MaxMemoryBits: 30_000, Windows: []int{4, 6}}
	s := searchFor(t, spec, sweep.Flag("decoder", "standard,isabm"))
	if err := s.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	winner := s.Ranking()[0]
	gains := map[*Design]float64{}
	counted := 0
	for _, d := range s.fitting {
		curve := d.curve().Counted()
		curve.Chain.WarmUp, curve.Chain.Counted = 16, 256
		c, err := threshold.Find(t.Context(), s.Simulator, curve, 2, threshold.Goal{BER: ber, ToleranceDB: tolerance})
		if err != nil {
			t.Fatal(err)
		}
		gains[d] = merit.GainsOf(curve, ber, c.SNR).NetCodingGain
		if d.count != nil {
			counted++
		}
	}
	for d, gain := range gains {
		if !(gain < gains[winner]+tolerance) {
			t.Errorf("%s gains %.3f dB, and the winner %s %.3f", d.curve().System(), gain, winner.curve().System(), gains[winner])
		}
	}
	if winner.Status != Counted || math.Abs(winner.Gain-gains[winner]) > tolerance || 2*counted > len(gains) {
		t.Errorf("the winner is %s at %.3f dB, want %.3f; %d of %d designs were counted",
			winner.Status, winner.Gain, gains[winner], counted, len(gains))
	}
}

func FuzzParseRange(f *testing.F) {
	for _, text := range []string{"15:20", "0:7%", " 6.25 % : 1e1", "20", "20:15", "1:2:3", "nan:1", "-1:1e999"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r, err := ParseRange(text)
		if isSane := r.Low >= 0 && r.Low <= r.High && r.High > 0 && r.High <= 1000; isSane != (err == nil) {
			t.Errorf("%q gives %v, %v", text, r, err)
		}
	})
}
