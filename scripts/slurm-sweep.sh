#!/usr/bin/env bash
# Runs a sweep as a Slurm job array, and merges the shards into DIR/merged.csv at the end.
#
#   slurm-sweep.sh SHARDS DIR RUN-OPTIONS...
#   slurm-sweep.sh 32 deep --snr 6.7,6.75 --blocks 1e8 --sampling direct
#
# A requeued task resumes its own file. After a cancellation or a time limit, give the same
# command again: finished shards end at once. The environment may set
#   TASKS     the shards to submit, as in sbatch --array (default all)
#   CPUS      cores for each task (default 1)
#   SCC_SIM   the program (default scc-sim on the PATH)
# and sbatch's own variables, such as SBATCH_PARTITION and SBATCH_TIMELIMIT.
set -euo pipefail

case ${1-} in
--task)
  program=$2 shards=$3 dir=$4
  shift 4
  # exec lets Slurm's SIGTERM reach the simulator, which then saves.
  exec "$program" run "$@" --workers "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$SLURM_ARRAY_TASK_ID/$shards" --out "$dir/shard-$SLURM_ARRAY_TASK_ID.csv"
  ;;
--merge)
  exec "$2" merge --strict "$3"/shard-*.csv --out "$3/merged.csv"
  ;;
esac

if [ $# -lt 3 ] || ! [[ $1 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 SHARDS DIR RUN-OPTIONS..., where the options include --blocks" >&2
  exit 2
fi
shards=$1 dir=$2
shift 2
program=$(command -v "${SCC_SIM:-scc-sim}") || { echo "$0: scc-sim is not on the PATH; set SCC_SIM" >&2; exit 2; }
"$program" run "$@" --shard "0/$shards" --dry-run
mkdir -p "$dir"

array=$(sbatch --parsable --job-name scc-sim --array "${TASKS:-0-$((shards - 1))}" --cpus-per-task "${CPUS:-1}" \
  --requeue --open-mode append --output "$dir/shard-%a.log" "$0" --task "$program" "$shards" "$dir" "$@")
merge=$(sbatch --parsable --job-name scc-sim-merge --dependency "afterany:${array%%;*}" \
  --output "$dir/merge.log" "$0" --merge "$program" "$dir")
echo "array job ${array%%;*}, merge job ${merge%%;*}"
