package sim

// ChainIndex is a set of chains that finds an overlap without going through all its spans, of which thousands
// of shards make as many. It files each span under its source, its step, and its chains' remainder by that step.
type ChainIndex map[Source]map[uint64]byRemainder

type byRemainder map[uint64]ChainSet

// Add adds spans that are disjoint from the set.
func (c ChainIndex) Add(spans ...Span) {
	for _, span := range spans {
		if c[span.Source] == nil {
			c[span.Source] = map[uint64]byRemainder{}
		}
		if c[span.Source][span.Step] == nil {
			c[span.Source][span.Step] = byRemainder{}
		}
		filed, remainder := c[span.Source][span.Step], span.First%span.Step
		filed[remainder] = append(filed[remainder], span)
	}
}

// Overlap counts the chains that the set shares with some disjoint spans.
func (c ChainIndex) Overlap(spans ...Span) (shared uint64) {
	for _, span := range spans {
		for step, filed := range c[span.Source] {
			// The span's chains go through step / gcd remainders, and then repeat them.
			remainders := min(step/gcd(step, span.Step), span.Count)
			if remainders > uint64(len(filed)) {
				for _, others := range filed {
					shared += others.Overlap(span)
				}
				continue
			}
			for i := range remainders {
				shared += filed[(span.First+i*span.Step)%step].Overlap(span)
			}
		}
	}
	return shared
}

// LargestStep is the most shards that a source's chains were split into.
func (c ChainIndex) LargestStep(source Source) uint64 {
	largest := uint64(1)
	for step := range c[source] {
		largest = max(largest, step)
	}
	return largest
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
