package tableout

import (
	"io"
	"strings"

	"scc-sim/internal/files/markup"
	"scc-sim/internal/files/terminal"
)

// This file writes the tables that are pasted into a document.

// sourceColumn is a column in a document's language.
type sourceColumn struct {
	textColumn
	hasNumbers bool
}

// source returns the columns, with their texts escaped and their numbers typeset.
func (t Table) source(escape func(string) string, typeset func(numeral) string) []sourceColumn {
	columns := make([]sourceColumn, len(t.Columns))
	for i, name := range t.Columns {
		column := &columns[i]
		column.textColumn = textColumn{escape(name)}
		for _, row := range t.Rows {
			text := escape(row[i].Text)
			if number, ok := row[i].numeral(); ok {
				text = typeset(number)
				column.hasNumbers = true
			}
			column.textColumn = append(column.textColumn, text)
		}
	}
	return columns
}

// sourceLines joins the cells of the header and of each row. They are padded, so that the source reads as a table too.
func sourceLines(columns []sourceColumn, opening, separator, closing string) []string {
	rows := make([][]string, len(columns[0].textColumn))
	for _, column := range columns {
		width := column.width()
		for i, text := range column.textColumn {
			padding := strings.Repeat(" ", width-terminal.Length(text))
			if column.hasNumbers {
				rows[i] = append(rows[i], padding+text)
			} else {
				rows[i] = append(rows[i], text+padding)
			}
		}
	}
	lines := make([]string, len(rows))
	for i, cells := range rows {
		lines[i] = opening + strings.Join(cells, separator) + closing + "\n"
	}
	return lines
}

// writeLaTeX writes a tabular that needs no package.
func (t Table) writeLaTeX(w io.Writer) error {
	if len(t.Columns) == 0 {
		return nil
	}
	columns := t.source(latexCell, numeral.inLaTeX)
	alignments := ""
	for _, column := range columns {
		if column.hasNumbers {
			alignments += "r"
		} else {
			alignments += "l"
		}
	}
	const rule = `\hline` + "\n"
	lines := sourceLines(columns, "", " & ", ` \\`)
	body := rule + lines[0] + rule + strings.Join(lines[1:], "") + rule
	_, err := io.WriteString(w, `\begin{tabular}{`+alignments+"}\n"+body+`\end{tabular}`+"\n")
	return err
}

// latexCell keeps the \\ that ends the row before from taking a leading [ or * as its own.
func latexCell(text string) string {
	source := strings.TrimSpace(markup.LaTeX(text))
	if strings.HasPrefix(source, "[") || strings.HasPrefix(source, "*") {
		return "{}" + source
	}
	return source
}

// writeMarkdown writes GitHub's pipe table.
func (t Table) writeMarkdown(w io.Writer) error {
	if len(t.Columns) == 0 {
		return nil
	}
	columns := t.source(markup.Markdown, numeral.inUnicode)
	rule := "|"
	for _, column := range columns {
		dashes := strings.Repeat("-", column.width()+1)
		if column.hasNumbers {
			rule += dashes + ":|"
		} else {
			rule += ":" + dashes + "|"
		}
	}
	lines := sourceLines(columns, "| ", " | ", " |")
	_, err := io.WriteString(w, lines[0]+rule+"\n"+strings.Join(lines[1:], ""))
	return err
}
