package cli

import (
	"bytes"
	"encoding/csv"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"scc-sim/internal/testenv"
)

// TestMain puts this binary on the PATH as scc-sim, so that tests run the program as a process of its own.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"scc-sim": func() { os.Exit(Main()) }, "mock-decoder": mockDecoder})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:   filepath.Join(testenv.Root(), "testdata", "scripts"),
		Setup: func(env *testscript.Env) error { env.Setenv("ROOT", testenv.Root()); return nil },
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "refuses": refuses, "same-counts": sameCounts, "column": column, "between": between,
		},
	})
}

func statusOf(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

// exits STATUS ARGUMENTS... runs scc-sim.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	if status := statusOf(ts.Exec("scc-sim", args[1:]...)); strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

// refuses TEXT ARGUMENTS... wants status 2, no output, and a line of error with the text in it.
func refuses(ts *testscript.TestScript, _ bool, args []string) {
	exits(ts, false, append([]string{"2"}, args[1:]...))
	if message := ts.ReadFile("stderr"); !strings.Contains(message, args[0]) || strings.Count(message, "\n") != 1 || ts.ReadFile("stdout") != "" {
		ts.Fatalf("want one line with %q, and no output", args[0])
	}
}

// same-counts A B wants two results files to be equal but for the time.
func sameCounts(ts *testscript.TestScript, negated bool, args []string) {
	if a, b := withoutSeconds(ts.ReadFile(args[0])), withoutSeconds(ts.ReadFile(args[1])); (a == b) == negated || strings.Count(a, "\n") < 1 {
		ts.Fatalf("compared\n%s\nwith\n%s", a, b)
	}
}

// column FILE NAME VALUES... wants a CSV column to hold just those values.
func column(ts *testscript.TestScript, _ bool, args []string) {
	if got := columnOf(ts.ReadFile(args[0]), args[1]); !slices.Equal(got, args[2:]) {
		ts.Fatalf("column %s is %q", args[1], got)
	}
}

// between FILE NAME LOW HIGH... wants each value of a CSV column within its pair of bounds.
func between(ts *testscript.TestScript, _ bool, args []string) {
	got := columnOf(ts.ReadFile(args[0]), args[1])
	number := func(text string) float64 {
		value, err := strconv.ParseFloat(text, 64)
		ts.Check(err)
		return value
	}
	if 2*len(got) != len(args)-2 {
		ts.Fatalf("column %s is %q", args[1], got)
	}
	for i, text := range got {
		if value := number(text); !(value >= number(args[2+2*i]) && value <= number(args[3+2*i])) {
			ts.Fatalf("column %s is %q", args[1], got)
		}
	}
}

func columnOf(text, name string) (values []string) {
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(rows) == 0 || !slices.Contains(rows[0], name) {
		return nil
	}
	for _, row := range rows[1:] {
		values = append(values, row[slices.Index(rows[0], name)])
	}
	return values
}

func withoutSeconds(text string) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	seconds := slices.Index(strings.Split(lines[0], ","), "seconds")
	for i, line := range lines {
		lines[i] = strings.Join(slices.Delete(strings.Split(line, ","), seconds, seconds+1), ",")
	}
	return strings.Join(lines, "\n")
}

// process is a run of a program in a folder.
type process struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
}

func start(t *testing.T, dir string, words ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), words[0], words[1:]...)}
	p.Dir, p.Stdout, p.Stderr = dir, &p.stdout, &p.stderr
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	return p
}

// finish waits for the process, wants an exit status, and returns the standard output.
func (p *process) finish(t *testing.T, status int) string {
	t.Helper()
	if got := statusOf(p.Wait()); got != status {
		t.Fatalf("%v: exit status %d, want %d\n%s%s", p.Args, got, status, &p.stdout, &p.stderr)
	}
	return p.stdout.String()
}

func sccSim(t *testing.T, dir, arguments string) *process {
	t.Helper()
	return start(t, dir, append([]string{"scc-sim"}, strings.Fields(arguments)...)...)
}

func read(dir, name string) string {
	data, _ := os.ReadFile(filepath.Join(dir, name)) // a missing file reads as empty
	return string(data)
}

func write(t *testing.T, dir, name string, data []byte) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
		t.Fatal(err)
	}
}

func slow(t *testing.T) {
	if testing.Short() {
		t.Skip("takes several seconds")
	}
}
