package compare

import "scc-sim/internal/files/results"

// MatchLonePrograms lets two versions of an external decoder be compared, as two fingerprints can be.
// If each side has just one, their commands and labels are made the same.
func MatchLonePrograms(ours, theirs []results.Row) {
	first, second := externalRows(ours), externalRows(theirs)
	if !haveOneProgram(first) || !haveOneProgram(second) {
		return
	}
	for _, row := range second {
		row.Decoder.Program = first[0].Decoder.Program
	}
}

func externalRows(rows []results.Row) (external []*results.Row) {
	for i := range rows {
		if rows[i].Decoder.IsExternal() {
			external = append(external, &rows[i])
		}
	}
	return external
}

func haveOneProgram(rows []*results.Row) bool {
	for _, row := range rows {
		program, first := row.Decoder.Program, rows[0].Decoder.Program
		if program.Command != first.Command || program.Label != first.Label {
			return false
		}
	}
	return len(rows) > 0
}
