//go:build unix

package cli

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"scc-sim/internal/testenv"
)

// A console block of a page has commands after "$ ", each followed by what it prints. A line of "..." stands for lines left out.
var consoleBlock = regexp.MustCompile("(?s)```console\n.*?```")

func TestPagesShowWhatTheirCommandsPrint(t *testing.T) {
	slow(t)
	for _, name := range []string{"README.md", "docs/tutorial.md", "docs/hardware.md", "docs/links.md", "docs/400zr.md"} {
		t.Run(name, func(t *testing.T) {
			dir, page := t.TempDir(), read(testenv.Root(), name)
			if !consoleBlock.MatchString(page) {
				t.Fatal("the page has no commands")
			}
			page = consoleBlock.ReplaceAllStringFunc(page, func(block string) string { return replay(t, dir, block) })
			if *update {
				write(t, testenv.Root(), name, []byte(page))
			}
		})
	}
}

// replay runs a block's commands, and returns it with the lines that they print today.
func replay(t *testing.T, dir, block string) string {
	lines := strings.Split(block, "\n")
	var printed []string // by the latest command, and not yet met on the page
	elided := false
	for i, shown := range lines[1:] {
		command, isCommand := strings.CutPrefix(shown, "$ ")
		if (isCommand || shown == "```") && len(printed) > 0 && !elided {
			t.Errorf("the page lacks %q", printed)
		}
		switch {
		case isCommand && strings.Contains(command, "--sampling rare") && !*update:
			printed = lines[2+i : len(lines)-1]
			wantNearlyTheSNR(t, dir, command+" --chain-blocks 256 --max-bits 1", printed)
		case isCommand && strings.HasPrefix(command, "scc-sim design") && !*update:
			printed = slices.DeleteFunc(slices.Clone(lines[2+i:len(lines)-1]), func(l string) bool { return l == "..." })
			wantNearlyTheSNR(t, dir, command+" --finalists 0", printed)
		case isCommand:
			out := start(t, dir, "sh", "-c", strings.Replace(command, "go run ./cmd/", "", 1)).finish(t, 0)
			printed = slices.Collect(strings.Lines(out))
		case shown != "..." && shown != "```":
			at := slices.IndexFunc(printed, func(line string) bool { return firstWord(line) == firstWord(shown) })
			if at < 0 || at > 0 && !elided {
				t.Fatalf("the page shows %q, but the rest of the output is %q", shown, printed)
			}
			lines[1+i], printed = strings.TrimSuffix(printed[at], "\n"), printed[at+1:]
			if !*update && !saysTheSame(shown, lines[1+i]) {
				t.Errorf("the page shows\n%s\nbut the command prints\n%s\nRun this test with -update, and reread the text around it.", shown, lines[1+i])
			}
		}
		elided = shown == "..."
	}
	return strings.Join(lines, "\n")
}

// wantNearlyTheSNR runs a cheaper form of a search, since a whole one takes a minute. Only -update runs that.
func wantNearlyTheSNR(t *testing.T, dir, command string, shown []string) {
	const decibels = 0.02
	out := start(t, dir, "sh", "-c", command+" --format csv").finish(t, 0)
	got, _ := strconv.ParseFloat(columnOf(out, "snr_db")[0], 64)
	want, _ := strconv.ParseFloat(strings.Fields(shown[1])[slices.Index(strings.Fields(shown[0]), "snr_db")], 64)
	if !(math.Abs(got-want) <= decibels) || want == 0 {
		t.Errorf("the page shows the SNR %g, but a short search finds\n%s", want, out)
	}
}

func firstWord(line string) string {
	word, _, _ := strings.Cut(strings.TrimSpace(line), " ")
	return word
}

var secondsCell = regexp.MustCompile(` +\d+\.\d\d( [a-z-]+)$`)

// saysTheSame passes over the time.
func saysTheSame(shown, printed string) bool {
	return secondsCell.ReplaceAllString(shown, "$1") == secondsCell.ReplaceAllString(printed, "$1")
}
