package trace

import "scc-sim/internal/files/datafile"

// Each lane or polarisation has a gain, a phase and noise of its own.

// placeOf returns the place of a lane's i-th symbol among all.
func (s symbols) placeOf(lanes datafile.Lanes, lane, i int) int {
	if lanes.TakeTurns {
		return i*lanes.Count + lane
	}
	return lane*(s.count()/lanes.Count) + i
}

// lane returns one lane's symbols.
func (s symbols) lane(lanes datafile.Lanes, number int) symbols {
	if lanes.Count == 1 {
		return s
	}
	lane := s
	lane.values, lane.labels = nil, nil
	for i := range s.count() / lanes.Count {
		place := s.placeOf(lanes, number, i)
		lane.values = append(lane.values, s.values[place*s.dimensions:][:s.dimensions]...)
		lane.labels = append(lane.labels, s.labels[place])
	}
	return lane
}
