// Package tableout writes tables: aligned or in LaTeX or Markdown for people, and as CSV or JSON for programs.
package tableout

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"scc-sim/internal/files/terminal"
)

// Format is a way to write a table.
type Format string

// The formats.
const (
	Aligned  Format = "table"
	CSV      Format = "csv"
	JSON     Format = "json"
	LaTeX    Format = "latex"
	Markdown Format = "markdown"
)

// Formats lists the formats' names.
var Formats = []string{string(Aligned), string(CSV), string(JSON), string(LaTeX), string(Markdown)}

// ForPrograms reports whether a table in the format should have every column. People get a choice of them.
func (f Format) ForPrograms() bool { return f == CSV || f == JSON }

// Cell is a value. The zero Cell is blank, and null in JSON.
type Cell struct {
	Text     string
	IsNumber bool
	// isBound says that the text is "<" and a number.
	isBound bool
}

// Text returns a cell with text.
func Text[S ~string](text S) Cell { return Cell{Text: string(text)} }

// Int returns a cell with a whole number.
func Int[N ~int | ~uint64](n N) Cell { return Cell{Text: fmt.Sprint(n), IsNumber: true} }

// Exact returns a cell with the shortest text that reads back as x.
func Exact(x float64) Cell {
	if x != 0 && math.Abs(x) < 1e-6 {
		return Digits(x, -1)
	}
	return Decimals(x, -1)
}

// Digits returns a cell with x rounded to so many significant digits. It is blank unless x is finite.
func Digits(x float64, digits int) Cell { return number(x, 'g', digits) }

// Decimals returns a cell with x rounded to so many decimal places. It is blank unless x is finite.
func Decimals(x float64, places int) Cell { return number(x, 'f', places) }

// Below returns a cell for a value of which only an upper bound is known.
func Below(bound Cell) Cell { return Cell{Text: "<" + bound.Text, isBound: true} }

func number(x float64, verb byte, precision int) Cell {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Cell{}
	}
	text := strconv.FormatFloat(x, verb, precision, 64)
	if strings.Trim(text, "-0.") == "" {
		text = strings.TrimPrefix(text, "-")
	}
	return Cell{Text: text, IsNumber: true}
}

// Field is a cell with the name of its column.
type Field struct {
	Name string
	Cell Cell
}

// Named returns the cell as a field.
func (c Cell) Named(name string) Field { return Field{name, c} }

// Table is rows of cells under named columns.
type Table struct {
	Columns []string
	Rows    [][]Cell
}

// Add appends a row. The first row names the columns.
func (t *Table) Add(fields ...Field) {
	row := make([]Cell, len(fields))
	for i, field := range fields {
		row[i] = field.Cell
		if len(t.Rows) == 0 {
			t.Columns = append(t.Columns, field.Name)
		}
	}
	t.Rows = append(t.Rows, row)
}

// Write writes the whole table. On a terminal, an aligned one is fitted to the width.
func (t Table) Write(w io.Writer, format Format) error {
	switch format {
	case CSV:
		lines := [][]string{t.Columns}
		for _, row := range t.Rows {
			lines = append(lines, Texts(row))
		}
		return WriteCSV(w, lines)
	case JSON:
		return t.writeJSON(w)
	case LaTeX:
		return t.writeLaTeX(w)
	case Markdown:
		return t.writeMarkdown(w)
	}
	return t.writeAligned(w, terminal.Width(w))
}

// Texts returns the cells' texts.
func Texts(row []Cell) []string {
	texts := make([]string, len(row))
	for i, cell := range row {
		texts[i] = cell.Text
	}
	return texts
}

// writeJSON writes an array of objects, one to a line, with their members in the order of the columns.
func (t Table) writeJSON(w io.Writer) error {
	quote := func(text string) string {
		quoted, _ := json.Marshal(text) // cannot fail for a string
		return string(quoted)
	}
	objects := make([]string, len(t.Rows))
	for i, row := range t.Rows {
		members := make([]string, len(row))
		for j, cell := range row {
			value := cell.Text
			if cell.Text == "" {
				value = "null"
			} else if !cell.IsNumber {
				value = quote(cell.Text)
			}
			members[j] = quote(t.Columns[j]) + ":" + value
		}
		objects[i] = "\n  {" + strings.Join(members, ",") + "}"
	}
	_, err := fmt.Fprintf(w, "[%s\n]\n", strings.Join(objects, ","))
	return err
}

// guard is the mark before a cell that tells a spreadsheet to take it as text.
const guard = "'"

var (
	// formula also matches text that has guards already, so that Unguard can tell ours from a user's own.
	formula = regexp.MustCompile(`^'*\s*[=+\-@]`)
	// harmless matches a lone sign, a signed number and a list of numbers.
	harmless = regexp.MustCompile(`^'*([+-]|([+-]?[\d.,]+([eE][+-]?\d+)?%?( +|$))+)$`)
)

func needsGuard(text string) bool { return formula.MatchString(text) && !harmless.MatchString(text) }

// WriteCSV writes lines of cells. Text that a spreadsheet would run as a formula gets an apostrophe before it.
func WriteCSV(w io.Writer, lines [][]string) error {
	guarded := make([][]string, len(lines))
	for i, line := range lines {
		for _, text := range line {
			if needsGuard(text) {
				text = guard + text
			}
			guarded[i] = append(guarded[i], text)
		}
	}
	return csv.NewWriter(w).WriteAll(guarded)
}

// Unguard returns a cell's text as it was before WriteCSV.
func Unguard(cell string) string {
	if text, marked := strings.CutPrefix(cell, guard); marked && needsGuard(text) {
		return text
	}
	return cell
}
