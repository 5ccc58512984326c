package floor

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"scc-sim/internal/channel"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim/rare/system"
)

// grades sort wrong bits by |LLR|, so that the rare, reliable ones can be planted more often than they happen.
// Hard decisions have one grade, marks have one for each mark, and reliabilities have some more.
type grades struct {
	// edges[i] is the least |LLR| of grade i.
	edges    []float64
	hub, hrb float64
	// classOf is that of the channel's Levels.
	classOf []uint8
	// chances[i][j] is the probability that a bit of class j is wrong with grade i.
	chances [][]float64
	// spreads[i][j] is the distribution of such a bit's |LLR|.
	spreads [][]spread
}

// spread is a distribution on a fine grid.
type spread struct{ values, cumulative []float64 }

// reliabilityEdges are the further edges for a decoder that reads more than marks.
var reliabilityEdges = []float64{1, 2.5, 5, 8, 12}

func newGrades(s system.System, snr float64) *grades {
	levels := s.Line.Levels(s.Code)
	g := &grades{edges: []float64{0}, classOf: levels.ClassOf}
	if s.Clusters != nil { // one grade and one class, whose |LLR| nobody reads
		g.chances = [][]float64{{s.Clusters.BER()}}
		g.spreads = [][]spread{{{values: []float64{1}, cumulative: []float64{1}}}}
		return g
	}
	if s.Detail() >= quant.Marks {
		g.hub, g.hrb = s.Decoder.Marking().Limits()
		g.edges = append(g.edges, g.hub, g.hrb)
	}
	if s.Detail() == quant.Reliabilities {
		g.edges = append(g.edges, reliabilityEdges...)
	}
	slices.Sort(g.edges)
	g.edges = slices.Compact(g.edges)
	for range g.edges {
		g.chances = append(g.chances, make([]float64, len(levels.Shares)))
		g.spreads = append(g.spreads, make([]spread, len(levels.Shares)))
	}
	g.integrate(s.Constellation(snr), levels.Shares)
	return g
}

// integrate goes over the received values y. A bit with some |LLR| is wrong with probability 1/(1 + exp|LLR|).
func (g *grades) integrate(pam channel.PAM, shares [][]float64) {
	// The channel is symmetric, so half of the values will do. The grid meets the decision thresholds.
	// It has perDeviation steps to a standard deviation of the noise, and ends margin of those past the last point.
	const margin, perDeviation = 10, 200
	step := pam.RegionWidth() / math.Ceil(pam.RegionWidth()*perDeviation)
	for y := step / 2; y < pam.Level(pam.Order-1)+margin; y += step {
		mass := 0.0
		for point := range pam.Order {
			distance := y - pam.Level(point)
			mass += 2 * step * math.Exp(-distance*distance/2) / math.Sqrt(2*math.Pi) * pam.Prior(point)
		}
		for bit := range pam.Bits {
			magnitude := math.Abs(pam.LLR(y, bit))
			grade := sort.Search(len(g.edges), func(i int) bool { return g.edges[i] > magnitude }) - 1
			for class := range shares {
				if share := shares[class][bit]; share > 0 {
					g.add(grade, class, magnitude, mass/(1+math.Exp(magnitude))*share)
				}
			}
		}
	}
}

func (g *grades) add(grade, class int, magnitude, chance float64) {
	g.chances[grade][class] += chance
	s := &g.spreads[grade][class]
	s.values = append(s.values, magnitude)
	s.cumulative = append(s.cumulative, g.chances[grade][class])
}

// magnitude draws the |LLR| of a wrong bit of a block.
func (g *grades) magnitude(grade, bit int, random *rng.Stream) float32 {
	s := g.spreads[grade][g.classOf[bit]]
	i, _ := slices.BinarySearch(s.cumulative, random.Uniform()*s.cumulative[len(s.cumulative)-1])
	return float32(s.values[i])
}

// ladder lists odds for the grades. The first favour those that a decoder is least
// likely to mend, the last are the channel's own, and the others are geometric means.
func (g *grades) ladder() (rungs [][]float64) {
	const ratio = 8 // of each grade's odds to those of the one below, on the first rung
	last := 3 * (len(g.edges) - 1) / 2
	for rung := range last + 1 {
		mildness := float64(rung) / float64(max(last, 1))
		odds := make([]float64, len(g.edges))
		for grade := range odds {
			if chance := slices.Max(g.chances[grade]); chance > 0 {
				odds[grade] = math.Pow(ratio, float64(grade)*(1-mildness)) * math.Pow(chance, mildness)
			}
		}
		rungs = append(rungs, normalised(odds))
	}
	return rungs
}

func normalised(odds []float64) []float64 {
	total := 0.0
	for _, odd := range odds {
		total += odd
	}
	for i := range odds {
		odds[i] /= total
	}
	return odds
}

// describe says what is special in a pattern's grades, if anything.
func (g *grades) describe(drawn []int) string {
	least := g.edges[slices.Min(drawn)]
	hrbs := 0
	for _, grade := range drawn {
		if g.hrb > 0 && g.edges[grade] >= g.hrb {
			hrbs++
		}
	}
	switch {
	case hrbs == len(drawn):
		return ", all HRBs"
	case 4*hrbs >= len(drawn):
		return fmt.Sprintf(", %d of them HRBs", hrbs)
	case g.hub > 0 && least >= g.hub:
		return ", no HUBs"
	case least > 0:
		return fmt.Sprintf(", all LLRs above %g", least)
	}
	return ""
}
