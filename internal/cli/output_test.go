//go:build linux

package cli

import (
	"strconv"
	"strings"
	"syscall"
	"testing"
)

func TestCommandsFailWhenTheirOutputCannotBeWritten(t *testing.T) {
	const run = "run --decoder standard --snr 7 --blocks 1 --chain-blocks 8 --warmup-blocks 0"
	for _, command := range []string{"--help", "--version", "run --help", "completion bash", "info", "predict --snr 7", "presets", "presets fig4", "reproduce", run, run + " --format csv"} {
		p := start(t, "", "sh", "-c", "exec scc-sim "+command+" > /dev/full")
		if p.finish(t, statusFailed); !strings.Contains(p.stderr.String(), "no space left") {
			t.Errorf("%s said: %s", command, &p.stderr)
		}
	}
}

func TestAnInterruptedRunKeepsItsPicture(t *testing.T) {
	slow(t)
	dir := t.TempDir()
	p := sccSim(t, dir, endless+" --plot r.svg")
	awaitChange(t, dir, "")
	p.Process.Signal(syscall.SIGINT)
	if p.finish(t, statusSignalled+int(syscall.SIGINT)); !strings.Contains(read(dir, "r.svg"), "</svg>") {
		t.Errorf("the picture is %q", read(dir, "r.svg"))
	}
}

func TestMemoryIsEstimatedBeforeARun(t *testing.T) {
	const huge = "exec scc-sim run --code 2046,1980,6 --window 64 --decoder sabm-sr --workers 1024 --snr 9 --dry-run --format csv"
	out := start(t, "", "sh", "-c", "ulimit -v 6000000; "+huge).finish(t, 0)
	workers, _ := strconv.Atoi(columnOf(out, "workers")[0])
	if bytes, _ := strconv.Atoi(columnOf(out, "memory_bytes")[0]); workers < 1 || workers > 8 || bytes < 5e8 || bytes > 6e9 {
		t.Errorf("under 6 GB:\n%s", out)
	}
	refused := start(t, "", "sh", "-c", "ulimit -d 400000; "+huge)
	if refused.finish(t, statusBadInput); !strings.Contains(refused.stderr.String(), "ulimit -d leaves") {
		t.Errorf("under 400 MB: %s", &refused.stderr)
	}
}
