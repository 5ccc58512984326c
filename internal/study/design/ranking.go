package design

import (
	"cmp"
	"slices"

	"scc-sim/internal/sim"
)

func byGain(a, b *Design) int { return cmp.Compare(b.Gain, a.Gain) }

// Ranking returns the designs that fit, the best first. Suspect ones come last.
// It leaves out those that would not recover from a burst, and windows that gain nothing over a shorter one.
func (s *Search) Ranking() []*Design {
	const leastGain = 0.003 // dB
	var trusted, suspect []*Design
	var shorter *Design // the last that was kept
	for _, d := range s.fitting {
		isNeedless := shorter != nil && shorter.code == d.code && d.Gain < shorter.Gain+leastGain
		if (isNeedless || !d.recovers()) && d.Crossing == nil {
			continue
		}
		shorter = d
		if s.isSuspect(d) {
			suspect = append(suspect, d)
		} else {
			trusted = append(trusted, d)
		}
	}
	slices.SortStableFunc(trusted, byGain)
	slices.SortStableFunc(suspect, byGain)
	return append(trusted, suspect...)
}

// bestOfFamilies returns the first design of each of the first few families in a ranking.
func bestOfFamilies(ranking []*Design, families int) (best []*Design) {
	seen := map[family]bool{}
	for _, d := range ranking {
		if len(best) < families && !seen[d.family()] {
			seen[d.family()] = true
			best = append(best, d)
		}
	}
	return best
}

// Shortlist is the Ranking with only the best designs of so many families, the best of each setup, and the finalists.
func (s *Search) Shortlist(families int) []*Design {
	ranking := s.Ranking()
	best := bestOfFamilies(ranking, families)
	seen := map[*setup]bool{}
	return slices.DeleteFunc(ranking, func(d *Design) bool {
		leadsSetup := !seen[d.setup]
		seen[d.setup] = true
		return !leadsSetup && d.Crossing == nil && !slices.Contains(best, d)
	})
}

// Failed returns the designs that could not be counted, or not be confirmed.
func (s *Search) Failed() []*Design { return s.failed }

// isSuspect reports whether a design with the same decoder, layout and t has failed. The same trouble is then likely.
func (s *Search) isSuspect(d *Design) bool {
	return !d.IsConfirmed() && slices.ContainsFunc(s.failed, func(f *Design) bool { return f.kind() == d.kind() })
}

// BestWithoutRecovery returns the best design within the limits that would not recover from a burst, or nil.
func (s *Search) BestWithoutRecovery() *Design {
	designs := slices.DeleteFunc(slices.Clone(s.fitting), (*Design).recovers)
	if len(designs) == 0 {
		return nil
	}
	return slices.MinFunc(designs, byGain)
}

// SetupsWithout returns the setups that have no design in the Ranking, and those whose designs have had no count.
func (s *Search) SetupsWithout() (designs, counts []sim.Point) {
	ranking := s.Ranking()
	for _, setup := range s.setups {
		if !slices.ContainsFunc(ranking, func(d *Design) bool { return d.setup == setup }) {
			designs = append(designs, setup.anyCode())
		} else if len(setup.counted) == 0 && !setup.isPlainBDD() {
			counts = append(counts, setup.anyCode())
		}
	}
	return designs, counts
}
