//go:build unix

package cli

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"scc-sim/internal/testenv"
)

const endless = "run --decoder standard --snr 7.2 --sampling direct --blocks 1e12 --out r.csv"

// awaitChange waits until the results file has a running point, and differs from what it was.
func awaitChange(t *testing.T, dir, before string) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
		if now := read(dir, "r.csv"); now != before && strings.Contains(now, "running") {
			return
		}
		if time.Now().After(deadline) {
			t.Fatal("no checkpoint came")
		}
	}
}

func TestAKilledRunResumesToTheSameCounts(t *testing.T) {
	dir, random := t.TempDir(), rand.New(rand.NewPCG(1, 1))
	for round := range 4 {
		before, p := read(dir, "r.csv"), sccSim(t, dir, endless)
		if round%2 == 1 {
			awaitChange(t, dir, before)
		}
		time.Sleep(time.Duration(random.IntN(200)) * time.Millisecond)
		p.Process.Kill()
		p.Wait()
	}
	blocks := columnOf(read(dir, "r.csv"), "blocks")[0]
	killed := columnOf(read(dir, "r.csv"), "bit_errors_squared")
	whole := sccSim(t, dir, "run --decoder standard --snr 7.2 --sampling direct --format csv --blocks "+blocks).finish(t, 0)
	if want := columnOf(whole, "bit_errors_squared"); killed[0] != want[0] {
		t.Errorf("after %s blocks the sum of squares is %s, want %s", blocks, killed, want)
	}
	sccSim(t, dir, strings.Replace(endless, "1e12", blocks, 1)).finish(t, 0)
	if left, _ := os.ReadDir(dir); len(left) != 1 {
		t.Errorf("files left behind: %v", left)
	}
}

func TestATableToPasteIsWholeAfterASignal(t *testing.T) {
	dir := t.TempDir()
	p := sccSim(t, dir, endless+" --workers 1 --format latex")
	awaitChange(t, dir, "")
	p.Process.Signal(syscall.SIGINT)
	out := p.finish(t, 128+int(syscall.SIGINT))
	const ending = `interrupted \\` + "\n" + `\hline` + "\n" + `\end{tabular}` + "\n"
	if !strings.HasPrefix(out, `\begin{tabular}`) || !strings.HasSuffix(out, ending) {
		t.Errorf("printed\n%s", out)
	}
}

func TestSignalsSaveAndPrint(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		dir := t.TempDir()
		p := sccSim(t, dir, endless+" --format csv")
		awaitChange(t, dir, "")

		second := sccSim(t, dir, endless)
		if second.finish(t, 2); !strings.Contains(second.stderr.String(), "in use") {
			t.Errorf("a second run said: %s", &second.stderr)
		}
		p.Process.Signal(signal)
		// The message shows that the run ended by itself, and was not cut off at the end of its grace.
		if out := p.finish(t, 128+int(signal)); out != read(dir, "r.csv") || !strings.Contains(out, ",interrupted,") || !strings.Contains(p.stderr.String(), "signal") {
			t.Errorf("%v: printed\n%s%s\nsaved\n%s", signal, out, &p.stderr, read(dir, "r.csv"))
		}
	}
}

func TestAClosedPipeLosesNothing(t *testing.T) {
	dir := t.TempDir()
	start(t, dir, "sh", "-c", "scc-sim run --decoder standard --snr 6:0.001:7 --blocks 1 --format csv --out r.csv | head -n 2").finish(t, 0)
	if left, _ := os.ReadDir(dir); len(columnOf(read(dir, "r.csv"), "ber")) == 0 || len(left) != 1 {
		t.Errorf("left %v with\n%s", left, read(dir, "r.csv"))
	}
}

func TestAFullDiskLeavesTheLastGoodFile(t *testing.T) {
	dir, run := t.TempDir(), "run --decoder standard --code 62,49,2 --chain-blocks 8 --blocks 1 --sampling direct --out r.csv --snr "
	sccSim(t, dir, run+"7").finish(t, 0)
	before := read(dir, "r.csv")
	// A limit on file size fails writes as a full disk does.
	out := start(t, dir, "sh", "-c", "ulimit -f 2; exec scc-sim "+run+"6:0.05:7").finish(t, 1)
	if _, rows, _ := strings.Cut(out, "\n\n"); read(dir, "r.csv") != before || len(columnOf(rows, "snr_db")) != 21 {
		t.Errorf("printed\n%s\nleft\n%s", out, read(dir, "r.csv"))
	}
}

func TestAFullDiskLeavesOneWholeSetOfVectors(t *testing.T) {
	dir, vectors := t.TempDir(), "vectors --code 32,21,2 --snr 6 --out-dir v"
	contents := func() (all string) {
		files, _ := os.ReadDir(filepath.Join(dir, "v"))
		for _, file := range files {
			all += file.Name() + read(dir, "v/"+file.Name())
		}
		return all
	}
	sccSim(t, dir, vectors).finish(t, 0)
	before := contents()
	for _, limit := range []string{"2", "20", "40", "80"} {
		start(t, dir, "sh", "-c", "trap '' XFSZ; ulimit -f "+limit+"; exec scc-sim "+vectors+" --seed 2").finish(t, 1)
		if contents() != before {
			t.Errorf("a limit of %s blocks changed the folder", limit)
		}
	}
}

func TestALongerRunTakesNoMoreMemory(t *testing.T) {
	slow(t)
	peak := func(blocks string) int64 {
		p := sccSim(t, t.TempDir(), "run --decoder standard --snr 7.2 --sampling direct --workers 2 --chain-blocks 100 --warmup-blocks 10 --blocks "+blocks)
		p.finish(t, 0)
		return int64(p.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	}
	if short, long := peak("1e4"), peak("1e5"); long > short*5/4 {
		t.Errorf("peak memory rose from %d to %d", short, long)
	}
}

func needs(t *testing.T, programs ...string) {
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not installed", program)
		}
	}
}

func TestInstalledBinariesRunPresetsAnywhere(t *testing.T) {
	slow(t)
	needs(t, "git", "make", "tar", "gcc")
	if _, err := os.Stat(filepath.Join(testenv.Root(), ".git")); err != nil {
		t.Skip("this is not a git checkout")
	}
	dir, target := t.TempDir(), runtime.GOOS+"-"+runtime.GOARCH
	start(t, dir, "git", "clone", "-q", "file://"+testenv.Root(), "clone").finish(t, 0)
	start(t, dir, "env", "GOBIN="+filepath.Join(dir, "bin"), "CGO_ENABLED=1", "go", "install", "-C", "clone", "-trimpath", "./cmd/scc-sim").finish(t, 0)
	start(t, dir, "make", "-C", "clone", "dist", "DIST="+dir, "TARGETS="+target).finish(t, 0)
	start(t, dir, "sh", "-c", "tar -xzf *.tar.gz && rm -rf clone").finish(t, 0)
	for _, folder := range []string{"bin", "scc-sim-" + Version + "-" + target} {
		out := start(t, t.TempDir(), filepath.Join(dir, folder, "scc-sim"), "run", "--config", "fig5", "--snr", "19", "--blocks", "1", "--format", "csv").finish(t, 0)
		if got := strings.Join(columnOf(out, "decoder"), " "); got != "standard sabm isabm" {
			t.Errorf("%s ran %s", folder, got)
		}
	}

	licences := filepath.Join(dir, "scc-sim-"+Version+"-"+target, "licences")
	for file, want := range map[string]string{
		"go/LICENSE": "The Go Authors", "github.com/spf13/cobra/LICENSE.txt": "Apache License", "codeberg.org/go-fonts/liberation/LICENSE-SIL": "Open Font License",
		"golang.org/x/image/font/gofont/ttfs/README": "Bigelow", "github.com/golang/freetype/licenses/ftl.txt": "FreeType Project",
	} {
		if !strings.Contains(read(licences, file), want) {
			t.Errorf("the archive's licences lack %s", file)
		}
	}

	if runtime.GOOS == "linux" {
		testUnderLimitsOnAddresses(t, dir, "scc-sim-"+Version+"-"+target)
	}
}

// Under a limit below about 1.6 GB, a build with the C library can abort before any of our code has run. The archive's has no C library.
func testUnderLimitsOnAddresses(t *testing.T, dir, archive string) {
	for folder, lowest := range map[string]int{archive: 1_450_000, "bin": 1_750_000} {
		for kilobytes := lowest; kilobytes < lowest+200_000; kilobytes += 50_000 {
			const run = "run --snr 6.5 --blocks 32 --chain-blocks 1 --warmup-blocks 1"
			start(t, dir, "sh", "-c", fmt.Sprintf("ulimit -v %d; GOMAXPROCS=32 exec %s/scc-sim %s", kilobytes, folder, run)).finish(t, 0)
		}
	}
}

func TestAnInterruptedDesignStillRanks(t *testing.T) {
	dir := t.TempDir()
	p := sccSim(t, dir, "design --overhead 19.9:20 --window 9 --out r.csv --write-config w.toml --format csv")
	awaitChange(t, dir, "")
	p.Process.Signal(syscall.SIGINT)
	statuses := columnOf(p.finish(t, statusSignalled+int(syscall.SIGINT)), "status")
	if len(statuses) == 0 || statuses[0] == "estimate" || !strings.Contains(read(dir, "w.toml"), "432,396,4") {
		t.Errorf("the statuses are %v, and the config is %q", statuses, read(dir, "w.toml"))
	}
}
