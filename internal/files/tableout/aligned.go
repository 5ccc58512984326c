package tableout

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"scc-sim/internal/files/terminal"
)

// textColumn is a column's name, and then its cells.
type textColumn []string

const (
	gap = "  "
	// narrowestProse is the least room in which a last column of sentences is wrapped.
	narrowestProse = 24
)

func (c textColumn) width() (widest int) {
	for _, text := range c {
		widest = max(widest, terminal.Length(text))
	}
	return widest
}

func (c textColumn) isConstant() bool {
	return !slices.ContainsFunc(c[1:], func(text string) bool { return text != c[1] })
}

func (c textColumn) isProse() bool {
	return slices.ContainsFunc(c, func(text string) bool { return strings.Contains(text, " ") })
}

// writeAligned writes the table for people. If it is wider than a width that is not 0, what all rows say of the
// system moves to a heading, and the other columns are split into panels that each repeat the first.
func (t Table) writeAligned(w io.Writer, width int) error {
	columns := make([]textColumn, len(t.Columns))
	for i, name := range t.Columns {
		columns[i] = textColumn{name}
		for _, row := range t.Rows {
			columns[i] = append(columns[i], cmp.Or(row[i].Text, "-"))
		}
	}
	var heading string
	if !fits(columns, width) && len(t.Rows) > 0 {
		heading, columns = liftConstants(columns, width)
	}
	var panels []string
	for len(columns) > 2 && !fits(columns, width) {
		taken := 2
		for fits(columns[:taken+1], width) && taken+1 < len(columns) {
			taken++
		}
		panels = append(panels, panel(columns[:taken], width))
		columns = slices.Concat(columns[:1], columns[taken:])
	}
	_, err := io.WriteString(w, heading+strings.Join(append(panels, panel(columns, width)), "\n"))
	return err
}

// fits reports whether the columns can stand side by side, if need be with the last one wrapped.
func fits(columns []textColumn, width int) bool {
	needed := -len(gap)
	for i, column := range columns {
		room := column.width()
		if i == len(columns)-1 && column.isProse() {
			room = min(room, narrowestProse)
		}
		needed += len(gap) + room
	}
	return width == 0 || needed <= width
}

// systemColumns describe what was simulated, and come first in many tables.
var systemColumns = []string{"n", "k", "t", "pam", "qam", "layout", "tile", "window", "iterations"}

// liftConstants makes a heading of the columns that describe the system and are the same in every row.
func liftConstants(columns []textColumn, width int) (heading string, rest []textColumn) {
	var constants []string
	for _, column := range columns {
		switch {
		case !slices.Contains(systemColumns, column[0]) || !column.isConstant():
			rest = append(rest, column)
		case column[1] != "-":
			constants = append(constants, column[0]+"="+column[1])
		}
	}
	if len(constants) == 0 {
		return "", rest
	}
	return terminal.Wrap("# ", "# ", strings.Join(constants, ", "), width) + "\n", rest
}

func panel(columns []textColumn, width int) string {
	if len(columns) == 0 {
		return "\n"
	}
	leads := make([]string, len(columns[0]))
	for _, column := range columns[:len(columns)-1] {
		room := column.width()
		for row, text := range column {
			leads[row] += text + strings.Repeat(" ", room-terminal.Length(text)) + gap
		}
	}
	var text strings.Builder
	for row, last := range columns[len(columns)-1] {
		indent := strings.Repeat(" ", terminal.Length(leads[row]))
		text.WriteString(terminal.Wrap(leads[row], indent, last, width) + "\n")
	}
	return text.String()
}
