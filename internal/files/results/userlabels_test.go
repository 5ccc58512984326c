package results

import (
	"testing"

	"scc-sim/internal/files/tableout"
)

func TestALabelJoinsAUsersOwnColumnOfLabels(t *testing.T) {
	rows, _ := parse(edited(cleanFile(t), func(line int, cells []string) []string { return append(cells, []string{"Label", "Old"}[min(line, 1)]) }))
	var file File
	file.Replace(rows)
	labels := UserLabels{}
	labels.Set(rows[0].Point, "=New")
	file.Label(labels)
	again, err := parse(format(file.Rows(), tableout.CSV))
	if err != nil || again[0].UserLabel() != "=New" || again[len(again)-1].UserLabel() != "Old" {
		t.Errorf("error %v in\n%s", err, format(file.Rows(), tableout.CSV))
	}
}
