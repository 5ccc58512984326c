package ladder

import (
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/staircase"
)

// small has blocks so small that a test can draw many.
func small(t *testing.T, layout *staircase.Layout, kind *decoder.Kind, pam int) system.System {
	t.Helper()
	code, err := staircase.New(staircase.Params{Params: bch.Params{N: 64, K: 45, T: 3}, Layout: layout})
	if err != nil {
		t.Fatal(err)
	}
	line := channel.Model{PAM: pam}
	if pam == 8 {
		line = line.With(channel.Interleave.At(1))
	}
	return system.System{Code: code, Decoder: kind.On(code.Schedule), Line: line}
}

// Noise that goes through every change, again and again, must have the law of the rung that it is on.
func TestChangesKeepTheLaw(t *testing.T) {
	for pam, snr := range map[int]float64{2: 5, 4: 11, 8: 16} {
		for _, kind := range []*decoder.Kind{decoder.Standard, decoder.ISABM, decoder.SABM, decoder.Chase} {
			s := small(t, staircase.Staircase, kind, pam)
			if kind == decoder.Chase {
				s.Decoder = s.Decoder.With(decoder.QuantBits, 4) // its strong errors then begin at one of the levels
			}
			ladders := All(s, snr)
			tails := ladders[len(ladders)-1].tails
			if (tails.cut > 0) != (kind != decoder.Standard) {
				t.Fatalf("%s on %d-PAM has the cut %g", kind.Name, pam, tails.cut)
			}
			source, high, low := newSource(s, snr, tails, rng.New(1)), tails.at(2.5), tails.at(1.5)
			source.drawOrders(1)
			const rounds = 500
			var onHigh, onLow byGrade
			n := source.draw(0, high)
			for range rounds {
				n = source.thin(0, source.regrade(0, source.redraw(0, n, high, 0.4), high, 0.3), high, low)
				for g, count := range n.symbols {
					onLow[g] += float64(count)
				}
				n = source.thicken(0, n, low, high)
				for g, count := range n.symbols {
					onHigh[g] += float64(count)
				}
			}
			for g := range grades {
				for want, got := range map[float64]float64{high[g]: onHigh[g], low[g]: onLow[g]} {
					// Rounds are correlated, which about doubles a count's standard deviation.
					want *= rounds * float64(source.wholeSymbols)
					if math.Abs(got-want) > 7*math.Sqrt(want) {
						t.Errorf("%s on %d-PAM: grade %d came %g times; want %.0f", kind.Name, pam, g, got, want)
					}
				}
			}
		}
	}
}

// A move decodes from a copy of the prefix, which must give what decoding the whole chain does.
func TestMovesWeighWhatTheWholeChainDoes(t *testing.T) {
	kinds := decoder.Kinds
	if testing.Short() {
		kinds = []*decoder.Kind{decoder.Standard, decoder.SABMSR}
	}
	for i, kind := range kinds {
		const snr = 4
		s := small(t, []*staircase.Layout{staircase.Staircase, staircase.Zipper, staircase.Product}[i%3], kind, 2)
		p := All(s, snr)[AllErrors].populationAtTop(2, 0.01, new(atomic.Bool))
		if len(p.members) == 0 {
			t.Fatalf("%s: the top has no failures", kind.Name)
		}
		m := &p.members[0]
		for range 3 {
			p.sweep(m, nil)
			if got := p.weigh(m.state, 0, outcome{}); got != m.weight || got == 0 {
				t.Fatalf("%s: the member has weight %g, and the whole chain %g", kind.Name, m.weight, got)
			}
		}
	}
}

// A decoder that corrects nothing has the channel's BER.
// That tests how a chain is cut up, and how its bursts are added.
func TestEveryErrorIsCountedOnce(t *testing.T) {
	idle := &decoder.Kind{Name: "idle", Rule: decoder.Standard.Rule, Savings: func(c decoder.Config) decoder.Savings {
		return decoder.Savings{IdleRanks: slices.Repeat([]bool{true}, c.Ranks())}
	}}
	for _, layout := range []*staircase.Layout{staircase.Staircase, staircase.Zipper, staircase.Product} {
		const populations, snr = 40, 13.5
		s, mean := small(t, layout, idle, 2), 0.0
		for key := range rng.Key(populations) {
			readings, _ := Walk{Ladders: All(s, snr), Key: key, Effort: 0.5, Stop: new(atomic.Bool)}.Run()
			mean += readings[AllErrors].BER[Strays] / populations
		}
		if want := channel.NewPAM(2, snr).BER(); math.Abs(mean/want-1) > 0.2 {
			t.Errorf("%s: the BER is %.3g; want %.3g", layout.Name, mean, want)
		}
	}
}

// Here a failure needs a few dozen of 5000 hot errors.
// A population that is reweighted lags behind its rung, and reads over ten times too low.
func TestAFailureOfFewErrorsAmongManyIsFound(t *testing.T) {
	if testing.Short() {
		t.Skip("decodes large blocks")
	}
	const snr, counted = 8.56, 2.2e-10 // from 134 failures in 1.2e12 bits
	code, err := staircase.New(staircase.Params{Params: bch.Params{N: 1022, K: 990, T: 3}, Layout: staircase.G709})
	if err != nil {
		t.Fatal(err)
	}
	s := system.System{Code: code, Decoder: decoder.Standard.On(code.Schedule).With(decoder.WindowBlocks, 4), Line: channel.Model{PAM: 2}}
	const populations = 6 // one alone is often four times off
	ber := 0.0
	for key := range rng.Key(populations) {
		readings, _ := Walk{Ladders: All(s, snr), Key: key, Effort: 1, Stop: new(atomic.Bool)}.Run()
		ber += readings[AllErrors].Total() / populations
	}
	if ber < counted/4 || ber > counted*4 {
		t.Errorf("the BER is %.2g; want about %.2g", ber, counted)
	}
}

// In priced-deep a failure is a storm of miscorrections, which any change may calm. In isabm it is not.
func TestAPopulationThatHangsOnLuckIsStuck(t *testing.T) {
	if testing.Short() {
		t.Skip("runs a slow decoder")
	}
	code, err := staircase.New(staircase.Params{Params: bch.Params{N: 256, K: 239, T: 2}, Layout: staircase.Staircase})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		kind  *decoder.Kind
		snr   float64
		stuck bool
	}{{decoder.PricedDeep, 6.22, true}, {decoder.ISABM, 7.2, false}} {
		ladders := All(system.System{Code: code, Decoder: c.kind.Config(), Line: channel.Model{PAM: 2}}, c.snr)
		readings, _ := Walk{Ladders: ladders[:1], Key: 1, Effort: 0.2, Stop: new(atomic.Bool)}.Run()
		got := readings[AllErrors]
		if (got.StuckAt > 0) != c.stuck || got.Total() == 0 {
			t.Errorf("%s reads %+v", c.kind.Name, got)
		}
		// The line through the counts of priced-deep at 6.11 and 6.13 dB is near 2e-11 here.
		if c.stuck && got.StuckAt < 2e-11 {
			t.Errorf("%s has the bound %.2g, which is too low", c.kind.Name, got.StuckAt)
		}
	}
}

// Where far more has been found already, a ladder must end early, with a bound on what it leaves.
func TestALadderThatCannotMatterEndsEarly(t *testing.T) {
	const snr = 4.5
	ladders := All(small(t, staircase.Staircase, decoder.Standard, 2), snr)
	alone, _ := Walk{Ladders: ladders, Key: 1, Effort: 0.3, Stop: new(atomic.Bool)}.Run()
	ber := alone[AllErrors].Total()
	if ber == 0 {
		t.Fatal("the ladder finds nothing")
	}
	found := 1e5 * ber
	beside, _ := Walk{Ladders: ladders, Key: 1, Effort: 0.3, Found: found, Stop: new(atomic.Bool)}.Run()
	if r := beside[AllErrors]; r.Total() != 0 || r.Rest < ber || r.Rest > Negligible*found {
		t.Errorf("alone it finds %.2g, and beside %.2g it reads %+v", ber, found, r)
	}
}
