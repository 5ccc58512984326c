package window_test

import (
	"slices"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/quant"
	"scc-sim/internal/staircase"
	"scc-sim/internal/window"
)

// ranksThatPass decodes a chain without errors, whose words all say the same until they are told to say more.
// It returns the ranks above 4 that get a pass in the last window position, where the group of rank 4 says more.
func ranksThatPass(t *testing.T, sayMore func(*window.Answer)) (ranks []int) {
	code, err := staircase.New(staircase.Of(bch.Params{N: 32, K: 21, T: 2}))
	if err != nil {
		t.Fatal(err)
	}
	setup, isLast := window.Setup{Blocks: 9, Iterations: 1, Detail: quant.Reliabilities, FlipMemory: true}, false
	w := window.New(code, setup, func(w *window.Window) window.Decoder {
		messages := window.NewMessages(w)
		return window.Decoder{Pass: window.Bind(w, func(g window.RewritableGroup) {
			if isLast && g.Rank > 4 {
				ranks = append(ranks, g.Rank)
			}
			messages.Exchange(g, func(_ *window.Incoming, answer *window.Answer) {
				*answer = window.Answer{Usual: 1}
				if isLast && g.Rank == 4 {
					sayMore(answer)
				}
			})
			if g.Rank < 4 {
				g.Revisit()
			}
		})}
	})
	w.Reset(1)
	block := quant.NewBlock(code.BlockBits(), quant.Reliabilities)
	block.Sparse = true
	for i := range 20 {
		isLast = i == 19
		w.Push(block)
	}
	return ranks
}

func TestOnlyNewMessagesWakeTheCrossingGroups(t *testing.T) {
	for name, c := range map[string]struct {
		sayMore func(*window.Answer)
		want    []int
	}{
		"nothing new":           {func(*window.Answer) {}, nil},
		"another usual message": {func(a *window.Answer) { a.Usual = 2 }, []int{5}},
		"a message to one bit":  {func(a *window.Answer) { a.Others = []window.Message{{Position: 3, Value: 2}} }, []int{5}},
	} {
		if got := ranksThatPass(t, c.sayMore); !slices.Equal(got, c.want) {
			t.Errorf("after %s, the old ranks %v got a pass, want %v", name, got, c.want)
		}
	}
}
