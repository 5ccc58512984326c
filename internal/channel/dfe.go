package channel

import "scc-sim/internal/param"

// DFETap is the option of DFE.
var DFETap = &param.Option{
	Name: "dfe-tap", Min: -1, Max: 1,
	Help: "the echo of the symbol before, relative to the main tap, which a decision-feedback equaliser removes; " +
		"the SNR counts the main tap only",
}

// DFE is a line with y[k] = x[k] + A x[k-1] + z[k], and a receiver that subtracts A times its own last decision.
// What remains of the echo, after a wrong decision, acts as noise.
var DFE = &Stage{
	Name:        "a DFE",
	Defaults:    param.Settings{DFETap.At(0)},
	Noise:       newDFE,
	KnownPreBER: true,
}

type dfe struct {
	pam PAM
	tap float64
	// A point is decided rightly while its noise is between these.
	lowest, highest [maxOrder]float32
	// echo is what the last decision left.
	echo float32
}

func newDFE(s Setup) Noise {
	d := &dfe{pam: s.Constellation(), tap: s.Number(DFETap)}
	for point := range d.pam.Order {
		low, high := d.pam.region(point)
		d.lowest[point] = float32(low - d.pam.Level(point))
		d.highest[point] = float32(high - d.pam.Level(point))
	}
	return d
}

func (d *dfe) Restart() { d.echo = 0 }

func (d *dfe) Disturb(noise []float32, points []uint8) {
	for i, point := range points {
		noise[i] += d.echo
		d.echo = 0
		if noise[i] > d.lowest[point] && noise[i] < d.highest[point] {
			continue
		}
		level := d.pam.Level(int(point))
		decided := d.pam.decide(level + float64(noise[i]))
		d.echo = float32(d.tap * (level - d.pam.Level(decided)))
	}
}
