//go:build unix

package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"scc-sim/internal/testenv"
)

// standInSlurm runs each job at once, and keeps to Slurm's limit on an array, which it lowers to 2.
var standInSlurm = map[string]string{
	"scontrol": "#!/bin/sh\necho \"${SLURM_LIMITS:-MaxArraySize            = 2}\"\n",
	"sbatch": `#!/usr/bin/env bash
script=$(cat) array=0-0:1
echo "$*" >>submitted
while [ $# -gt 0 ]; do
  [ "$1" = --array ] && array=${2%\%*}
  shift
done
for range in ${array//,/ }; do
  IFS=-: read -r from to step <<<"$range"
  [ "$to" -lt 2 ] || exit 1
  for task in $(seq "$from" "$step" "$to"); do SLURM_ARRAY_TASK_ID=$task bash -c "$script" >&2; done
done
echo "$(($(wc -l <submitted)));cluster"
`,
}

// sweepFolder returns a folder with the stand-in for Slurm, and a config whose name the tools could take for their own patterns.
func sweepFolder(t *testing.T) (dir, config string) {
	dir, config = t.TempDir(), `{#} {= $_=7 =} {} '$HOME'.toml`
	for name, text := range standInSlurm {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	write(t, dir, config, []byte("decoder = 'standard'\ncode = '62,49,2'\nsnr = [5, 5.2]\nchain-blocks = 8\nblocks = 80\nplot = 'config.svg'\n"))
	return dir, config
}

func startSweep(t *testing.T, dir, script, tasks string, arguments ...string) *process {
	return start(t, dir, append([]string{"env", "PATH=" + dir + ":" + os.Getenv("PATH"), "TASKS=" + tasks, filepath.Join(testenv.Root(), "scripts", script)}, arguments...)...)
}

func TestASweepEqualsOneRun(t *testing.T) {
	for script, tool := range map[string]string{"parallel-sweep.sh": "parallel", "slurm-sweep.sh": "bash"} {
		t.Run(script, func(t *testing.T) {
			needs(t, tool)
			const folder = "-my {} 100%a sweep"
			dir, config := sweepFolder(t)
			sweep := startSweep(t, dir, script, "", "3", folder, "--config", config, "--out=all.csv", "--plot", "all.svg")
			if sweep.finish(t, 0); !strings.Contains(sweep.stderr.String(), "a config's out, plot and workers are not used") || read(dir, "config.svg") != "" {
				t.Errorf("the config's picture was drawn, or dropped unremarked:\n%s", &sweep.stderr)
			}
			whole := withoutSeconds(start(t, dir, "scc-sim", "run", "--format", "csv", "--config", config).finish(t, 0))
			if merged := read(dir, folder+"/merged.csv"); withoutSeconds(merged) != whole || withoutSeconds(read(dir, "all.csv")) != whole {
				t.Errorf("merged\n%s\nwant\n%s", merged, whole)
			}
			if !strings.Contains(read(dir, "all.svg"), "BCH(62,49,2)") {
				t.Error("there is no picture of the merged results")
			}
			for _, mistake := range []string{"--shard=1/2", "--plot=all.gif"} {
				startSweep(t, dir, script, "", "3", "other", "--config", config, mistake).finish(t, 2)
			}
		})
	}
}

func TestSlurmGetsArraysWithinItsLimit(t *testing.T) {
	dir, config := sweepFolder(t)
	out := startSweep(t, dir, "slurm-sweep.sh", "0,1-7:3%5", "9", "100%a", "--config", config).finish(t, 0)
	for _, want := range []string{"100%%a/shard-%a.log", "--array 0-0:1,1-1:3%5", "100%%a/shard-6+%a.log", "afterany:1:2:3"} {
		if !strings.Contains(read(dir, "submitted"), want) || out != "array job 1,2,3, merge job 4\n" {
			t.Errorf("printed %s; want %s in\n%s", out, want, read(dir, "submitted"))
		}
	}
	if shards, _ := filepath.Glob(filepath.Join(dir, "100%a", "shard-[0147].csv")); len(shards) != 4 {
		t.Errorf("the shards are %v", shards)
	}
	startSweep(t, dir, "slurm-sweep.sh", "9", "9", "100%a", "--config", config).finish(t, 2)
}

func TestSlurmGetsNoMoreTasksInAnArrayThanItAllows(t *testing.T) {
	t.Setenv("SLURM_LIMITS", "MaxArraySize            = 1001\nSchedulerParameters     = bf_continue,max_array_tasks=2,defer")
	dir, config := sweepFolder(t)
	if out := startSweep(t, dir, "slurm-sweep.sh", "", "3", "deep", "--config", config).finish(t, 0); out != "array job 1,2, merge job 3\n" {
		t.Errorf("printed %s", out)
	}
}

func TestAValueIsNeverTakenForAnOption(t *testing.T) {
	for _, label := range []string{"--shard", "--plot=a", "--out"} {
		dir, config := sweepFolder(t)
		startSweep(t, dir, "slurm-sweep.sh", "", "2", "deep", "--interleave", "--config", config, "-q", "--label", label, "--stall-removal", "--out", "all.csv").finish(t, 0)
		if got := columnOf(read(dir, "all.csv"), "label"); len(got) != 2 || got[0] != "'"+label {
			t.Errorf("the label %s became %q", label, got)
		}
	}
}

// The scripts learn from the help which options take a value.
func TestTheHelpShowsWhichOptionsTakeAValue(t *testing.T) {
	help := sccSim(t, t.TempDir(), "run --help").finish(t, 0)
	runCommand().Flags().VisitAll(func(flag *pflag.Flag) {
		if shown := regexp.MustCompile(`(?m)^  --` + flag.Name + ` [^ \n]`).MatchString(help); shown != (flag.NoOptDefVal == "") {
			t.Errorf("--%s seems to take a value: %t", flag.Name, shown)
		}
	})
}

func TestShardsFindTheirFilesFromAnotherFolder(t *testing.T) {
	dir, _ := sweepFolder(t)
	// This stands in for GNU parallel with --sshlogin, whose commands start in the home folder.
	if err := os.WriteFile(filepath.Join(dir, "parallel"), []byte("#!/bin/sh\ncd / && exec bash\n"), 0o777); err != nil {
		t.Fatal(err)
	}
	const system = "decoder = 'standard'\ncode = '62,49,2'\nchain-blocks = 8\nblocks = 16\n"
	write(t, dir, "link.csv", []byte(strings.Repeat("1,2.5\n0,-1.5\n", 50)))
	write(t, dir, "plain.toml", []byte(system))
	write(t, dir, "traced.toml", []byte(system+"trace = 'link.csv'\n"))
	startSweep(t, dir, "parallel-sweep.sh", "", "2", "a", "--config", "plain.toml", "--trace=link.csv").finish(t, 0)
	startSweep(t, dir, "parallel-sweep.sh", "", "2", "b", "--config", "traced.toml").finish(t, 0)
	if a, b := read(dir, "a/merged.csv"), read(dir, "b/merged.csv"); withoutSeconds(a) != withoutSeconds(b) || columnOf(a, "blocks")[0] != "16" {
		t.Errorf("merged\n%s\nand\n%s", a, b)
	}

	// Another number of shards is refused before any of them runs.
	startSweep(t, dir, "parallel-sweep.sh", "", "3", "b", "--config", "traced.toml").finish(t, 2)
	if read(dir, "b/shard-2.csv") != "" {
		t.Error("a third shard ran")
	}
}
