package trace

// laneLayout says how lanes or polarisations share a record's symbols. Each has a gain, a phase and noise of its own.
type laneLayout struct {
	count int
	// takeTurns says that the lanes give a symbol each in turn. Otherwise each comes whole.
	takeTurns bool
}

// place returns that of a lane's i-th symbol, among so many in all.
func (l laneLayout) place(lane, i, symbols int) int {
	if l.takeTurns {
		return i*l.count + lane
	}
	return lane*(symbols/l.count) + i
}

// take returns a lane's symbols.
func (l laneLayout) take(all symbols, number int) symbols {
	if l.count == 1 {
		return all
	}
	lane := all
	lane.values, lane.labels = nil, nil
	for i := range all.count() / l.count {
		place := l.place(number, i, all.count())
		lane.values = append(lane.values, all.values[place*all.dimensions:][:all.dimensions]...)
		lane.labels = append(lane.labels, all.labels[place])
	}
	return lane
}

// putBack puts a lane's labels and samples in their places among all.
func (l laneLayout) putBack(all symbols, allSamples []float32, number int, lane symbols, samples []float32) {
	for i, label := range lane.labels {
		place := l.place(number, i, all.count())
		all.labels[place] = label
		copy(allSamples[place*all.bits:], samples[i*all.bits:][:all.bits])
	}
}
