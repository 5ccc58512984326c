package cli

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"scc-sim/internal/files/terminal"
)

// widestHelp keeps lines readable on a wide terminal.
const widestHelp = 110

// showHelp is the --help of every command.
func showHelp(command *cobra.Command, _ []string) {
	width := cmp.Or(terminal.Width(stdout), terminal.UsualWidth)
	fmt.Fprint(stdout, helpText(command, min(width, widestHelp)))
}

func helpText(command *cobra.Command, width int) string {
	parts := reflow(cmp.Or(command.Long, command.Short+"."), width)
	usage := command.UseLine()
	if command.HasAvailableSubCommands() {
		usage = command.CommandPath() + " COMMAND [flags]"
	}
	parts = append(parts, "Usage:\n"+terminal.Wrap("  ", "    ", usage, width))
	if command.HasExample() {
		parts = append(parts, "Examples:\n"+wrapExamples(command.Example, width))
	}
	if command.HasAvailableSubCommands() {
		hint := fmt.Sprintf("'%s COMMAND --help' describes a command.", command.CommandPath())
		parts = append(parts, commandSection(command).text(width), terminal.Wrap("", "", hint, width))
	}
	for _, section := range flagSections(command) {
		parts = append(parts, section.text(width))
	}
	return strings.Join(parts, "\n\n") + "\n"
}

// reflow breaks the lines of each paragraph anew.
// A paragraph with an indented line is a list or code, and keeps its line breaks.
func reflow(text string, width int) (paragraphs []string) {
	for paragraph := range strings.SplitSeq(strings.TrimSpace(text), "\n\n") {
		startsIndented := strings.HasPrefix(paragraph, " ") || strings.HasPrefix(paragraph, "\t")
		if !startsIndented && !strings.Contains(paragraph, "\n ") {
			paragraph = strings.Join(strings.Fields(paragraph), " ")
		}
		lines := strings.Split(strings.ReplaceAll(paragraph, "\t", "  "), "\n")
		for i, line := range lines {
			words := strings.TrimLeft(line, " ")
			indent := line[:len(line)-len(words)]
			lines[i] = terminal.Wrap(indent, indent, words, width)
		}
		paragraphs = append(paragraphs, strings.Join(lines, "\n"))
	}
	return paragraphs
}

// wrapExamples breaks long commands before an option, with a backslash, so that they can still be pasted into a shell.
func wrapExamples(examples string, width int) string {
	const continuation = ` \`
	var lines []string
	for example := range strings.SplitSeq(examples, "\n") {
		parts := strings.Split(example, " --")
		line := parts[0]
		for i, option := range parts[1:] {
			room := width - len(continuation)
			if isLast := i == len(parts)-2; isLast {
				room = width
			}
			if terminal.Length(line+" --"+option) > room {
				lines = append(lines, line+continuation)
				line = "     "
			}
			line += " --" + option
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

// helpSection is a list of commands or options under a title.
type helpSection struct {
	title   string
	entries []helpEntry
	// remark, unless empty, is a sentence after the list.
	remark string
	// column is where the entries' descriptions start.
	column int
}

type helpEntry struct{ term, description string }

func commandSection(parent *cobra.Command) helpSection {
	section := helpSection{title: "Commands"}
	for _, command := range parent.Commands() {
		if command.IsAvailableCommand() {
			section.entries = append(section.entries, helpEntry{command.Name(), command.Short})
			section.column = max(section.column, len(command.Name())+4)
		}
	}
	return section
}

func (s helpSection) text(width int) string {
	lines := []string{s.title + ":"}
	indent := strings.Repeat(" ", s.column)
	for _, entry := range s.entries {
		lead := fmt.Sprintf("  %-*s  ", s.column-4, entry.term)
		if len(lead) > s.column {
			lines = append(lines, "  "+entry.term)
			lead = indent
		}
		lines = append(lines, terminal.Wrap(lead, indent, entry.description, width))
	}
	if s.remark != "" {
		lines = append(lines, terminal.Wrap("  ", "  ", s.remark, width))
	}
	return strings.Join(lines, "\n")
}
