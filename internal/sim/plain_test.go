package sim

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"scc-sim/internal/decoder"
	"scc-sim/internal/staircase"
	"scc-sim/internal/window"
)

func hardKind(name string, rule func(*decoder.Word)) *decoder.Kind {
	return &decoder.Kind{Name: name, Rule: decoder.HardWords(func(decoder.Options) func(*decoder.Word) { return rule })}
}

func softKind(name string, rule func(*decoder.SoftWord)) *decoder.Kind {
	newRule := func(decoder.Options) func(*decoder.SoftWord) { return rule }
	return &decoder.Kind{Name: name, Rule: decoder.SoftWords(newRule)}
}

func TestThePlainWayGivesStandardsFingerprint(t *testing.T) {
	applyBDD := func(word *decoder.Word) {
		errors, _ := word.Decode()
		word.Flip(0, 5, 0) // flips that cancel must leave no trace
		word.Flip(errors...)
		word.Flip(5)
	}
	kinds := []*decoder.Kind{
		hardKind("plain-hard", applyBDD), softKind("plain-soft", func(word *decoder.SoftWord) { applyBDD(&word.Word) }),
	}
	for _, layout := range staircase.Layouts {
		if testing.Short() && layout == staircase.G709 {
			continue
		}
		want := layoutPoint(t, decoder.Standard, probeCodeOn(layout), awgn(2, 0)).Fingerprinted().Fingerprint
		for _, kind := range kinds {
			if got := layoutPoint(t, kind, probeCodeOn(layout), awgn(2, 0)).Fingerprinted().Fingerprint; got != want {
				t.Errorf("%s on %s has the fingerprint %s, and standard %s", kind.Name, layout.Name, got, want)
			}
		}
	}
}

// Whatever valid calls a rule makes, the window must stay whole: a codeword that Decode finds solves the word.
func TestARuleThatActsAtRandomIsSafe(t *testing.T) {
	var turns, solved, drawnSum int
	kind := softKind("erratic", func(word *decoder.SoftWord) {
		n := word.Code().N
		position := word.Random(n)
		turns, drawnSum = turns+1, drawnSum+2*position-(n-1)
		word.Settled(position)
		flippedBefore := len(word.Flipped())
		word.Flip(position)
		if moved := len(word.Flipped()) != flippedBefore; moved == math.IsInf(word.Reliability(position), 1) {
			t.Fatalf("position %d has the reliability %g, and moved: %t", position, word.Reliability(position), moved)
		}
		weight, last := float64(word.Random(9)), 0.0
		for _, position := range word.LeastReliable(word.Random(2*n), weight) {
			if word.ScaledReliability(position, weight) < last {
				t.Fatalf("position %d is out of order", position)
			}
			last = word.ScaledReliability(position, weight)
		}
		if errors, ok := word.Decode(word.Random(n), position); ok {
			word.Flip(errors...)
			solved++
			if !word.Syndrome().IsZero() {
				t.Fatal("a codeword has a syndrome")
			}
		}
	})
	for _, layout := range []*staircase.Layout{staircase.Staircase, staircase.Zipper, staircase.OFEC, staircase.Product} {
		p := layoutPoint(t, kind, probeCodeOn(layout), awgn(2, 5))
		p.Decoder, p.Chain = p.Decoder.With(decoder.Iterations, 1), ChainLength{Counted: 2}
		mustRun(t, 1, Result{Point: p}, Budget{Blocks: 1})
	}
	// A draw has a deviation below 150.
	if solved < 100 || math.Abs(float64(drawnSum)) > 4*150*math.Sqrt(float64(turns)) {
		t.Errorf("%d turns solved %d words, and their draws add up to %d", turns, solved, drawnSum)
	}
}

func TestMisuseIsRefusedByName(t *testing.T) {
	unlisted := &decoder.Option{Name: "unlisted"}
	onGroups := func(pass func(*window.Group)) decoder.Rule {
		return decoder.Batches(func(*window.Window, decoder.Config) func(*window.Group) { return pass })
	}
	noFlipMemory := func(decoder.Config) decoder.Savings { return decoder.Savings{NoFlipMemory: true} }
	for want, kind := range map[string]*decoder.Kind{
		"Flip got position 128":       hardKind("", func(w *decoder.Word) { w.Flip(w.Code().N) }),
		"Decode got position -1":      hardKind("", func(w *decoder.Word) { w.Decode(-1) }),
		"Random(0)":                   hardKind("", func(w *decoder.Word) { w.Random(0) }),
		"Reliability got position -1": softKind("", func(w *decoder.SoftWord) { w.Reliability(-1) }),
		"weight NaN":                  softKind("", func(w *decoder.SoftWord) { w.LeastReliable(1, math.NaN()) }),
		"--unlisted": {Rule: decoder.HardWords(func(o decoder.Options) func(*decoder.Word) {
			o.Number(unlisted)
			return nil
		})},
		"set KnowsErrors":  {Rule: decoder.Genie.Rule},
		"drop NewHalfOnly": {Rule: decoder.GMD.Rule, Defaults: decoder.GMD.Defaults, Savings: noFlipMemory},
		"at most one for each": {Rule: onGroups(func(g *window.Group) {
			found := slices.DeleteFunc(g.DecodeAll(g.Unsolved()), func(c window.Correction) bool { return c.Located.Count < 0 })
			g.Apply(slices.Concat(found, found))
		})},
		"past the word's en": {Rule: onGroups(func(g *window.Group) { g.Flip(0, 500) })},
	} {
		kind.Name = "mine"
		p := layoutPoint(t, kind, probeCodeOn(staircase.Staircase), awgn(2, 3))
		_, inRun := Runner{Workers: 2}.Run(context.Background(), Result{Point: p}, Budget{Blocks: 1e6})
		for _, err := range []error{Rehearse(kind), inRun} {
			if err == nil || !strings.HasPrefix(err.Error(), "decoder mine: ") || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v; want %q", err, want)
			}
		}
	}
}
