//go:build unix

package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"scc-sim/internal/testenv"
)

// standInSlurm runs each job at once, and keeps to Slurm's limit on an array, which it lowers to 2.
var standInSlurm = map[string]string{
	"scontrol": "#!/bin/sh\necho 'MaxArraySize            = 2'\n",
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
