package cli

import (
	"flag"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"scc-sim/internal/results"
	"scc-sim/internal/testenv"
)

var update = flag.Bool("update", false, "rewrite docs/commands.md")

var docs = filepath.Join(testenv.Root(), "docs")

func TestCommandReference(t *testing.T) {
	var page strings.Builder
	page.WriteString("# Commands\n\n`make generate` writes this page from the program's `--help`.\n")
	names := []string{""}
	for _, command := range newRoot().Commands() {
		names = append(names, command.Name())
	}
	for _, name := range names {
		fmt.Fprintf(&page, "\n## %s\n\n```text\n%s```\n", strings.TrimSpace("scc-sim "+name), sccSim(t, "", name+" --help").finish(t, 0))
	}
	if *update {
		write(t, docs, "commands.md", []byte(page.String()))
	}
	if read(docs, "commands.md") != page.String() {
		t.Error("docs/commands.md is out of date; run make generate")
	}
}

func TestEveryColumnIsDocumented(t *testing.T) {
	page := read(docs, "results.md") + read(docs, "commands.md")
	for _, name := range results.Columns() {
		if !strings.Contains(page, "`"+name+"`") && !strings.Contains(page, "--"+strings.ReplaceAll(name, "_", "-")+" ") {
			t.Errorf("docs/results.md lacks the column %s", name)
		}
	}
}

func TestHelpExamplesRun(t *testing.T) {
	slow(t)
	for _, command := range newRoot().Commands() {
		dir := t.TempDir()
		write(t, dir, "info.bin", make([]byte, 3*128*111/8))
		for line := range strings.Lines(command.Example) {
			start(t, dir, strings.Fields(line)...).finish(t, 0)
		}
	}
}
