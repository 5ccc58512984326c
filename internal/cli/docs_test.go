package cli

import (
	"cmp"
	"flag"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"scc-sim/internal/files/results"
	"scc-sim/internal/testenv"
)

var update = flag.Bool("update", false, "rewrite docs/commands.md, and the output that the other pages show")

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

// The examples get small budgets, since only their options and files are in question. A search may then fall short of its target.
func TestHelpExamplesRun(t *testing.T) {
	slow(t)
	for _, command := range newRoot().Commands() {
		dir := t.TempDir()
		write(t, dir, "info.bin", make([]byte, 3*128*111/8))
		for line := range strings.Lines(command.Example) {
			words, mayFallShort := strings.Fields(line), false
			switch {
			case words[1] == "threshold", words[1] == "tune", slices.Contains(words, "rare"):
				words, mayFallShort = append(words, "--max-time", "1s"), true
			case words[1] == "design":
				words = append(words, "--max-time", "1ms")
			case words[1] == "run" && !slices.Contains(words, "--blocks"):
				words = append(words, "--max-bits", "1")
			case words[1] == "reproduce": // which fails if its time is cut; another test makes a waterfall
				words = slices.DeleteFunc(words, func(word string) bool { return word == "fig5" })
			}
			p := start(t, dir, words...)
			if status := statusOf(p.Wait()); status != 0 && !(mayFallShort && status == statusFailed) {
				t.Errorf("%v: exit status %d\n%s", words, status, &p.stderr)
			}
		}
	}
}

var (
	link    = regexp.MustCompile(`(?:\]\(|src=")([^)"#:]*)(?:#([^)"]*))?[)"]`)
	heading = regexp.MustCompile(`(?m)^#+ (.*)$`)
	// A heading's anchor is in lower case, with hyphens for spaces, and without these characters.
	punctuation = regexp.MustCompile(`[^\pL\d -]`)
)

func TestLinksLeadSomewhereAndTheReadmeListsEveryPage(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(docs, "*.md"))
	for _, page := range pages {
		if name := filepath.Base(page); !strings.Contains(read(testenv.Root(), "README.md"), "(docs/"+name+")") {
			t.Errorf("the README does not link to %s", name)
		}
	}
	for _, page := range append(pages, filepath.Join(testenv.Root(), "README.md")) {
		folder, name := filepath.Split(page)
		for _, match := range link.FindAllStringSubmatch(read(folder, name), -1) {
			target, anchor := read(folder, cmp.Or(match[1], name)), match[2]
			leadsTo := func(title []string) bool {
				return anchor == strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-")
			}
			if target == "" || anchor != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(target, -1), leadsTo) {
				t.Errorf("%s: %s leads nowhere", name, match[0])
			}
		}
	}
}
