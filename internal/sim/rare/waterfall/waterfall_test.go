package waterfall

import (
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/staircase"
)

// small has blocks so small that its failures can be counted as well.
func small(t *testing.T, layout *staircase.Layout, kind *decoder.Kind, pam int) system.System {
	t.Helper()
	code, err := staircase.New(staircase.Params{Params: bch.Params{N: 64, K: 45, T: 3}, Layout: layout})
	if err != nil {
		t.Fatal(err)
	}
	return system.System{Code: code, Decoder: kind.On(code.Schedule), PAM: pam, Interleave: pam == 8}
}

func marksOf(b *quant.Block, bits int) string {
	if b.HRB == nil {
		return fmt.Sprint(b.Errors)
	}
	return fmt.Sprint(b.Errors, b.HUB[:bits/64], b.HRB[:bits/64])
}

// Noise that is changed on one rung must keep the channel's distribution on the others.
func TestMovesKeepTheChannel(t *testing.T) {
	for pam, snr := range map[int]float64{2: 3, 4: 5, 8: 14} {
		for _, kind := range []*decoder.Kind{decoder.Standard, decoder.ISABM} {
			s, random := small(t, staircase.Staircase, kind, pam), rng.New(1)
			here, there := newMedium(s, snr, snr-1), newMedium(s, snr+1, snr-1)
			n, block, bits := &newState(s, 1, random)[0], s.NewBlock(), s.Code.BlockBits()
			here.draw(n, random)
			const rounds = 600
			wrong := 0
			for range rounds {
				here.redraw(n, 0.4, random)
				here.receive(block, n)
				before := marksOf(block, bits)
				here.stir(n, 0.5, random)
				if here.receive(block, n); marksOf(block, bits) != before {
					t.Fatalf("%s on %d-PAM: the decoder can see a stir", kind.Name, pam)
				}
				there.receive(block, n)
				wrong += len(block.Errors)
			}
			if got, want := float64(wrong)/rounds/float64(bits), channel.NewPAM(pam, snr+1).BER(); math.Abs(got/want-1) > 0.03 {
				t.Errorf("%s on %d-PAM: the error rate is %.4g; want %.4g", kind.Name, pam, got, want)
			}
		}
	}
}

// A move decodes from a saved window, which must give what decoding the whole chain does.
func TestSavedWindowsChangeNoWeight(t *testing.T) {
	var stop atomic.Bool
	kinds := decoder.Kinds
	if testing.Short() {
		kinds = []*decoder.Kind{decoder.Standard, decoder.SABMSR}
	}
	for i, kind := range kinds {
		s := small(t, []*staircase.Layout{staircase.Staircase, staircase.Zipper}[i%2], kind, 2)
		c, random := NewChain(s), rng.New(2)
		c.stride += i % 3
		terrain := Terrain{Top: lastHolding(2, 0.5, 0.1, 0, func(snr float64) bool { return failsWithin(s, snr, 4, 30, &stop) })}
		terrain.Border = terrain.Top + 0.1
		w := NewWalker(terrain, 1, 8)
		w.Descend(c, &stop)
		here := walk{chain: c, medium: newMedium(s, w.start.snr, terrain.Top), moves: w.moves, random: random}
		here.startFrom(w.start.state, w.start.weight)
		for range 20 {
			here.step()
			if got := c.weigh(here.medium, here.state); got != here.weight {
				t.Fatalf("%s: the walk has weight %d, and the whole chain %d", kind.Name, here.weight, got)
			}
		}
	}
}

func TestAStoppedWalkerGoesOnAsBefore(t *testing.T) {
	s := small(t, staircase.Staircase, decoder.Standard, 2)
	var running, stopped atomic.Bool
	stopped.Store(true)
	terrain, _ := Survey(s, &running)
	c, straight, halting := NewChain(s), NewWalker(terrain, 1, 48), NewWalker(terrain, 1, 48)
	for range 4 {
		straight.Descend(c, &running)
		if halting.Descend(c, &stopped) {
			t.Fatal("a stopped walker finished a rung")
		}
		halting.Descend(c, &running)
	}
	if !slices.Equal(straight.Ladder, halting.Ladder) {
		t.Errorf("the ladders differ:\n%v\n%v", straight.Ladder, halting.Ladder)
	}
}

// The first blocks of oFEC have errors at any SNR, since some of their bits are in one word only.
func TestTheStartOfAChainIsNoFailure(t *testing.T) {
	if testing.Short() {
		t.Skip("surveys oFEC")
	}
	code, err := staircase.New(staircase.Params{Params: staircase.OFEC.Component, Layout: staircase.OFEC})
	if err != nil {
		t.Fatal(err)
	}
	s, stop := system.System{Code: code, Decoder: decoder.Standard.On(code.Schedule), PAM: 2}, new(atomic.Bool)
	terrain, _ := Survey(s, stop)
	if terrain.Top < 7.15 || terrain.Border > 7.35 {
		t.Fatalf("the terrain is %+v, but the waterfall lies at 7.25 dB", terrain)
	}
	w := NewWalker(terrain, 1, 1024)
	w.Descend(NewChain(s), stop)
	// At the top, one span in some hundred fails, with tens of errors.
	if rate := w.Ladder[0].Rate; rate < 2e-6 {
		t.Errorf("the top rung has the rate %g", rate)
	}
}
