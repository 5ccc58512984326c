package waterfall

import (
	"math"
	"slices"
)

// Parts split a quantity by the kind of failure.
type Parts struct {
	// Stalls are small stall patterns, which planting measures better. Bursts are all others, down to stray errors.
	Bursts, Stalls float64
}

// Total adds up the parts.
func (p Parts) Total() float64 { return p.Bursts + p.Stalls }

// Rung is what a walker found at one SNR.
type Rung struct {
	SNR float64
	// Rate is Z over the counted information bits: the BER of the bursts' onsets.
	Rate float64
	// Growth is a burst's errors over those of its onset. It is only measured from just before the border on.
	Growth Parts
	// Up and Down are the overlaps with the neighbouring rungs.
	Up, Down float64
	// Endless says that no burst was seen to end, so that the growth may be higher.
	Endless bool
}

// BER is 0 where the growth was not measured.
func (r Rung) BER() float64 { return r.Rate * r.Growth.Total() }

// Ladder is a walker's rungs, by rising SNR.
type Ladder []Rung

// Last is the rung at the highest SNR.
func (l Ladder) Last() Rung { return l[len(l)-1] }

// Reading is what a ladder says of one SNR.
type Reading struct {
	BER Parts
	// Overlap is the least mean of Up over three rungs in a row, on the way there.
	Overlap float64
	Endless bool
}

// At reads the ladder at an SNR that is past the border, and not past the last rung. Between
// rungs, the BER's logarithm is taken as straight. The rungs are too close for that to matter.
func (l Ladder) At(snr float64) Reading {
	i := slices.IndexFunc(l, func(r Rung) bool { return r.SNR >= snr })
	before, after := l[i-1], l[i]
	if before.Growth.Total() == 0 {
		before.Growth = after.Growth
	}
	share := (snr - before.SNR) / (after.SNR - before.SNR)
	between := func(a, b float64) float64 { return a + share*(b-a) }
	ber := math.Exp(between(math.Log(before.BER()), math.Log(after.BER())))
	stalls := between(before.Growth.Stalls/before.Growth.Total(), after.Growth.Stalls/after.Growth.Total())
	return Reading{
		BER:     Parts{Bursts: ber * (1 - stalls), Stalls: ber * stalls},
		Overlap: l[:i].leastOverlap(), Endless: before.Endless && after.Endless,
	}
}

func (l Ladder) leastOverlap() float64 {
	stretch, least := min(len(l), 3), 1.0
	for first := range len(l) - stretch + 1 {
		sum := 0.0
		for _, rung := range l[first:][:stretch] {
			sum += rung.Up
		}
		least = min(least, sum/float64(stretch))
	}
	return least
}
