package theory

import "math"

// HasShortWindow reports whether strays may matter more than bursts.
func (s Scaling) HasShortWindow() bool {
	const mostGroups = 5
	return s.groups > 0 && s.groups <= mostGroups
}

// Strays is the BER that a short window leaves at a pre-FEC BER p, even while it keeps up.
//
// The newest group's words have only half their errors in decoded blocks, so some of them fail. Each older group
// then meets the errors that the one before has left, which soon dwindle. But what the oldest group gets wrong is
// final. That sets the SNR at 1e-15 for windows of up to four or five blocks.
// The figure holds only near a given BER.
func (s Scaling) Strays(p, nearBER float64) float64 {
	if !s.HasShortWindow() {
		return 0
	}
	// Blocks of finite size fail where they have more errors than usual: by so many spreads at 1e-15, and none at 1e-4.
	const perGroup, most = 1.9, 5.5
	depth := max(math.Log(1e-4/nearBER), 0) / math.Log(1e-4/1e-15)
	p *= math.Exp(depth * min(perGroup*float64(s.groups-1), most) * s.BlockSpread())

	n := float64(s.code.N)
	met := n * p / 2
	for range s.groups - 1 {
		stays, added := s.failures(met)
		met = (n*p*stays + persistence(s.code.T)*added) / 2
	}
	stays, added := s.failures(met)
	return min(p*stays*stays+added/n, 0.5)
}

// failures takes the mean number of errors in a word. It returns the chance that a given error
// stays, since the word has t others, and the mean number of errors that a miscorrection adds.
func (s Scaling) failures(met float64) (stays, added float64) {
	t := s.code.T
	perFailure := float64(t) * s.miscorrectionRate
	if hopeless := met > 8*float64(t); hopeless {
		return 1, perFailure
	}
	chance := math.Exp(-met) // of a Poisson count of k
	for k := 1; k <= t; k++ {
		chance *= met / float64(k)
	}
	const negligible = 1e-4
	for k := t; chance > negligible*stays || k <= t+2; k++ {
		stays += chance
		switch {
		case k == t:
		case !s.isExtended:
			added += chance * perFailure
		case (k-t)%2 == 0: // an extension bit gives away all others
			added += 2 * chance * perFailure
		}
		chance *= met / float64(k+1)
	}
	return stays, added
}
