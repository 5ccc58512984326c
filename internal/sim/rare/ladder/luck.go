package ladder

// luck measures how much failures hang on the course that the decoding happened to take.
//
// More errors should not mend a failure. Where they mostly do, so does any other change. The members then keep
// what made them fail on the rungs above, and miss the failures that are likelier below. All walkers read low alike.
type luck struct {
	// thickened counts the members' thickened copies, and failed those that still fail. Older rungs count for less.
	thickened, failed float64
}

// note takes a thickened copy: what it counts for, and its overlap with the member.
func (l *luck) note(count, overlap float64) {
	l.thickened += count
	l.failed += count * overlap
}

// age is called for each new rung.
func (l *luck) age() {
	const memory = 0.75
	l.thickened *= memory
	l.failed *= memory
}

// decides reports whether most failures end when they get more errors.
func (l *luck) decides() bool {
	const fewSurvive = 0.45
	return l.failed < fewSurvive*l.thickened
}
