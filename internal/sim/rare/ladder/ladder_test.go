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
	return system.System{Code: code, Decoder: kind.On(code.Schedule), PAM: pam, Interleave: pam == 8}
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
			source.drawInterleavers(1)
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
					if want *= rounds * float64(source.wholeSymbols); math.Abs(got-want) > 7*math.Sqrt(want) {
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

// A decoder that corrects nothing has the channel's BER. That tests how a chain is cut up, and how its bursts are added.
func TestEveryErrorIsCountedOnce(t *testing.T) {
	idle := &decoder.Kind{Name: "idle", New: decoder.Standard.New, Needs: func(c decoder.Config) decoder.Needs {
		return decoder.Needs{IdleRanks: slices.Repeat([]bool{true}, c.Ranks())}
	}}
	for _, layout := range []*staircase.Layout{staircase.Staircase, staircase.Zipper, staircase.Product} {
		const populations, snr = 16, 13.5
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
