package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"

	"scc-sim/internal/sim/external"
	"scc-sim/internal/testenv"
)

// mockDecoder [FAULT [CHAINS]] gives hard decisions. After so many good chains, it commits the fault, unless a file
// called mended exists. It notes in mock.log when it starts, and when its input closes.
func mockDecoder() {
	arguments := append(os.Args[1:], "0", "0")
	fault := arguments[0]
	goodChains, _ := strconv.Atoi(arguments[1])
	log, _ := os.OpenFile("mock.log", os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o666)
	fmt.Fprintln(log, "started", os.Getpid())
	in := bufio.NewReader(os.Stdin)
	for chain := 0; ; chain++ {
		line, err := in.ReadBytes('\n')
		if err != nil {
			fmt.Fprintln(log, "closed")
			return
		}
		var header external.Header
		json.Unmarshal(line, &header)
		if _, err := os.Stat("mended"); chain < goodChains || err == nil {
			answerChain(in, header.Blocks*header.BlockBits, "")
		} else {
			answerChain(in, header.Blocks*header.BlockBits, fault)
		}
	}
}

func answerChain(in io.Reader, bits int, fault string) {
	llrs, decisions := make([]byte, 4*bits), make([]byte, bits)
	switch fault {
	case "die":
		fmt.Fprintln(os.Stderr, "my own last words")
		os.Exit(5)
	case "quit":
		os.Exit(0)
	case "hang":
		time.Sleep(time.Hour)
	case "chatter":
		fmt.Println("decoding now")
	case "zeros-first":
		os.Stdout.Write(decisions)
		io.ReadFull(in, llrs)
		return
	}
	io.ReadFull(in, llrs)
	for i := range decisions {
		decisions[i] = 1 - llrs[4*i+3]>>7
	}
	switch fault {
	case "surplus":
		decisions = append(decisions, 0)
	case "short":
		os.Stdout.Write(decisions[1:])
		os.Exit(0)
	}
	os.Stdout.Write(decisions)
}

// pythonWithNumPy may be the system's own, behind another on the PATH.
func pythonWithNumPy(t *testing.T) string {
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.Command(python, "-c", "import numpy").Run() == nil {
			return python
		}
	}
	t.Skip("needs python3 with NumPy")
	return ""
}

func example(name string) string {
	return strconv.Quote(filepath.Join(testenv.Root(), "examples", name))
}

// runBeside runs an external decoder and then another, and wants the same counts from both.
func runBeside(t *testing.T, command string, options ...string) {
	words := slices.Concat([]string{
		"scc-sim", "run", "--format", "csv", "--blocks", "96", "--chain-blocks", "24", "--warmup-blocks", "3",
		"--decoder-command", command,
	}, options)
	out := start(t, t.TempDir(), words...).finish(t, 0)
	for _, name := range []string{"bit_errors", "pre_errors", "block_errors", "bit_errors_squared", "burst_lengths"} {
		if got := columnOf(out, name); len(got) != 2 || got[0] != got[1] || got[0] == "0" {
			t.Errorf("%v: %s is %q", options, name, got)
		}
	}
}

func TestTheNumPyExampleGivesStandardsCounts(t *testing.T) {
	command := pythonWithNumPy(t) + " " + example("standard.py")
	for _, options := range [][]string{
		{"--snr", "7"},
		{"--code", "62,50,2", "--crossover", "0.04", "--window", "4", "--iterations", "2"},
		{"--code", "64,44,3", "--pam", "8", "--interleave", "--snr", "13.5"},
	} {
		runBeside(t, command, append(options, "--decoder", "external,standard")...)
	}
}

func TestTheOctaveExampleSpeaksTheProtocol(t *testing.T) {
	if _, err := exec.LookPath("octave-cli"); err != nil {
		t.Skip("needs Octave")
	}
	runBeside(t, "octave-cli -q --no-history "+example("decide.m"),
		"--decoder-command", "mock-decoder", "--decoder", "external", "--snr", "7")
}
