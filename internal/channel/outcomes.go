package channel

import (
	"math"
	"slices"

	"scc-sim/internal/quant"
)

// Outcome is what a decoder that works on marks can see of a symbol, as masks over its bits.
type Outcome struct {
	Wrong, HUB, HRB uint8
	Probability     float64
}

// Outcomes returns the joint distribution of a symbol's errors and marks, over all points that may be sent.
// Decisions and marks are constant between certain values of y, so it is a sum of Gaussian integrals.
func (p PAM) Outcomes(marking quant.Config) []Outcome {
	var hub, hrb float64
	edges := p.edges()
	if marking.Detail >= quant.Marks {
		hub, hrb = marking.Limits()
		edges = p.edges(hub, hrb)
	}

	var outcomes []Outcome
	places := map[Outcome]int{}
	for i, low := range edges[:len(edges)-1] {
		high := edges[i+1]
		y := (low + high) / 2
		var seen Outcome
		for bit := 0; bit < p.Bits && marking.Detail >= quant.Marks; bit++ {
			if magnitude := math.Abs(p.LLR(y, bit)); magnitude < hub {
				seen.HUB |= 1 << bit
			} else if magnitude >= hrb {
				seen.HRB |= 1 << bit
			}
		}
		for sent := range p.Order {
			mass := normalMass(low-p.Level(sent), high-p.Level(sent))
			if mass == 0 {
				continue
			}
			seen.Wrong = p.Label(sent) ^ p.Label(p.decide(y))
			if _, known := places[seen]; !known {
				places[seen] = len(outcomes)
				outcomes = append(outcomes, seen)
			}
			outcomes[places[seen]].Probability += mass * p.Prior(sent)
		}
	}
	return outcomes
}

// edges lists, rising, the values of y at which a decision changes, or a bit's |LLR| passes one of the limits.
func (p PAM) edges(limits ...float64) []float64 {
	edges := []float64{-p.reach(), p.reach()}
	for point := 1; point < p.Order; point++ {
		border, _ := p.region(point)
		edges = append(edges, border)
	}
	for _, limit := range limits {
		for bit := range p.Bits {
			edges = append(edges, p.crossings(bit, []float64{-limit, limit})...)
		}
	}
	slices.Sort(edges)
	return slices.Compact(edges)
}

// tailReach is a distance, in deviations, beyond which the Gaussian's mass underflows.
const tailReach = 40

func (p PAM) reach() float64 { return p.Level(p.Order-1) + tailReach }

// crossings returns the y at which a bit's LLR takes one of the values, by a scan and bisection.
func (p PAM) crossings(bit int, values []float64) []float64 {
	const stepsPerSpacing, stepsPerTail = 64, 256
	var grid []float64
	for i := range (p.Order-1)*stepsPerSpacing + 1 {
		grid = append(grid, p.Level(0)+float64(i)*p.Spacing/stepsPerSpacing)
	}
	for i := 1; i <= stepsPerTail; i++ {
		y := p.Level(p.Order-1) + float64(i)*tailReach/stepsPerTail
		grid = append(grid, -y, y)
	}
	slices.Sort(grid)

	var found []float64
	before := p.LLR(grid[0], bit)
	for i, y := range grid[1:] {
		after := p.LLR(y, bit)
		for _, value := range values {
			if (before < value) == (after < value) {
				continue
			}
			low, high := grid[i], y
			const bisections = 60
			for range bisections {
				middle := (low + high) / 2
				if (p.LLR(middle, bit) < value) == (before < value) {
					low = middle
				} else {
					high = middle
				}
			}
			found = append(found, high)
		}
		before = after
	}
	return found
}
