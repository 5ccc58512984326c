package cli

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/decoder"
)

func anyOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// smallSystem returns the options of a code and a decoder at the edges of what is possible, and now and then beyond.
func smallSystem(r *rand.Rand) (code, decoding string) {
	layout, t := anyOf(r, "staircase", "zipper", "product"), anyOf(r, 1, 1, 1, 2, 2, 3)
	n := 2 * (4*t + 1 + r.IntN(14))
	if layout == "product" {
		n = 4*t + 1 + r.IntN(16)
	}
	extension, degree := r.IntN(3), bch.MinDegree
	for n-extension >= 1<<degree {
		degree++
	}
	code = fmt.Sprintf("--layout %s --code %d,%d,%d", layout, n, n-extension-degree*t, t)
	kind := anyOf(r, decoder.Kinds...)
	decoding = fmt.Sprintf("--decoder %s --iterations %d", kind.Name, anyOf(r, 1, 2, 4, 7))
	reach := 1
	if layout == "zipper" {
		tile := anyOf(r, 1, 2, n/4, n/2)
		code, reach = fmt.Sprintf("%s --tile %d", code, tile), n/2/tile
	}
	if layout != "product" {
		decoding += fmt.Sprintf(" --window %d", reach*(1+r.IntN(4))+r.IntN(3))
	}
	if kind.Config().Value(decoder.PlainGroups) != nil {
		decoding += fmt.Sprintf(" --plain-groups %d", r.IntN(2))
	}
	return code, decoding + anyOf(r, "", "", " --stall-removal")
}

func TestSmallSystemsGiveAResultOrARefusal(t *testing.T) {
	systems := 200
	if testing.Short() {
		systems = 40
	}
	dir, r, ran := t.TempDir(), rand.New(rand.NewPCG(1, 8)), 0
	for range systems {
		code, decoding := smallSystem(r)
		channel := anyOf(r, "--snr 3", "--snr -5", "--snr 30", "--snr 9 --pam 4", "--snr 14 --pam 8 --interleave", "--snr 28 --qam 4096")
		command := anyOf(r, "run --blocks 40 --chain-blocks 20", "run --blocks 40 --chain-blocks 20 --sampling direct", "vectors --out-dir "+t.TempDir())
		p := sccSim(t, dir, strings.Join([]string{command, code, decoding, channel}, " "))
		status, said := statusOf(p.Wait()), p.stderr.String()
		refused := status == statusBadInput && strings.HasPrefix(said, "scc-sim: ") && strings.Count(said, "\n") == 1
		if status == 0 && p.stdout.Len() > 0 {
			ran++
		} else if !refused {
			t.Errorf("%v: exit status %d\n%.500s", p.Args, status, said)
		}
	}
	if ran < systems/2 {
		t.Errorf("only %d of %d systems ran, which tests too little", ran, systems)
	}
}

// The counts are those of the first release.
func TestABlockOfOneMachineWord(t *testing.T) {
	out := sccSim(t, t.TempDir(), "run --code 16,11,1 --window 3 --snr 6 --format csv").finish(t, 0)
	if got := fmt.Sprint(columnOf(out, "bit_errors"), columnOf(out, "blocks")); got != "[276] [1377280]" {
		t.Errorf("the bit errors and blocks are %s", got)
	}
	sccSim(t, t.TempDir(), "run --code 8,4,1 --layout product --snr 6 --blocks 256").finish(t, 0)
}
