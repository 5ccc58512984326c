package choose

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"scc-sim/internal/files/tablein"
)

// Condition asks for one of some values in a column.
type Condition struct {
	// flag is the option that gave it, for messages.
	flag   string
	column string
	// lists are as typed, one for each time that the option named the column.
	lists []string
}

func (c Condition) String() string {
	return "--" + c.flag + " " + tablein.Quote(c.column+"="+strings.Join(c.lists, ","))
}

// Conditions must all hold. Each is on another column.
type Conditions []Condition

// ParseConditions reads what a flag was given, each as COLUMN=VALUE,VALUE. The values for one column add up.
func ParseConditions(flag string, texts []string) (conditions Conditions, err error) {
	for _, text := range texts {
		column, list, err := cutColumn(text)
		if err != nil {
			return nil, fmt.Errorf("--%s %s: %w", flag, tablein.Quote(text), err)
		}
		if conditions.on(column) < 0 {
			conditions = append(conditions, Condition{flag: flag, column: column})
		}
		condition := &conditions[conditions.on(column)]
		condition.lists = append(condition.lists, list)
	}
	return conditions, nil
}

func cutColumn(text string) (column, list string, err error) {
	name, list, found := strings.Cut(text, "=")
	column = tablein.Normalise(name)
	// Normalise would drop the ! of window!=9, and so turn it into its opposite.
	if !found || column == "" || strings.ContainsAny(name, "!<>~^") {
		return "", "", errors.New("give a column, = and the values to take, as in decoder=isabm,sabm")
	}
	return column, list, nil
}

func (cs Conditions) on(column string) int {
	return slices.IndexFunc(cs, func(c Condition) bool { return c.column == column })
}

// Without returns the conditions on the columns that some others leave alone.
func (cs Conditions) Without(others Conditions) Conditions {
	return slices.DeleteFunc(slices.Clone(cs), func(c Condition) bool { return others.on(c.column) >= 0 })
}

// Apply returns the files with the points that meet the conditions. A condition does not bind a file that lacks its
// column, and a note says so. A column or a value that no file has is refused, and so is a choice that leaves nothing.
func (cs Conditions) Apply(files []File) (chosen []File, notes []string, err error) {
	marked := make([][]bool, len(files))
	for i, file := range files {
		marked[i] = slices.Repeat([]bool{true}, file.points())
	}
	for _, condition := range cs {
		own, err := condition.narrow(files, marked)
		if err != nil {
			return nil, nil, fmt.Errorf("%v: %w", condition, err)
		}
		notes = append(notes, own...)
	}
	for i, file := range files {
		chosen = append(chosen, file.only(marked[i]))
	}
	return chosen, notes, nil
}

// narrow takes the marks off the points that fail the condition.
func (c Condition) narrow(files []File, marked [][]bool) (notes []string, err error) {
	cells, err := cellsOf(files, c.column)
	if err != nil {
		return nil, err
	}
	all := valuesOf(c.column, cells)
	if len(all.spelt) == 0 { // the files are empty
		return nil, nil
	}
	var wanted []string
	for _, list := range c.lists {
		named, err := all.listed(list)
		if err != nil {
			return nil, err
		}
		wanted = append(wanted, named...)
	}
	before := make([][]string, len(files)) // the cells that the earlier conditions left
	anyLeft := false
	for i, file := range files {
		for j, cell := range cells[i] {
			if marked[i][j] {
				before[i] = append(before[i], cell)
				marked[i][j] = slices.Contains(wanted, all.of(cell))
			}
		}
		switch {
		case cells[i] == nil && file.points() > 0:
			notes = append(notes, fmt.Sprintf("%s has no column %s, so %v does not apply to it",
				file.Name, c.column, c))
		case before[i] != nil && !slices.Contains(marked[i], true):
			notes = append(notes, fmt.Sprintf("%v leaves nothing of %s, which has %v",
				c, file.Name, valuesOf(c.column, before[i:i+1])))
		case before[i] != nil:
			anyLeft = true
		}
	}
	if left := valuesOf(c.column, before); !anyLeft && len(left.spelt) > 0 {
		return nil, fmt.Errorf("no point meets this and the choices before it, which leave %v", left)
	}
	return notes, nil
}
