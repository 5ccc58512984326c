#!/usr/bin/env bash
# Runs a sweep as Slurm job arrays, and merges the shards into DIR/merged.csv at the end.
#
#   slurm-sweep.sh SHARDS DIR RUN-OPTIONS...
#   slurm-sweep.sh 32 deep --snr 6.7,6.75 --blocks 1e8 --sampling direct
#
# --out and --plot get the merged results. A requeued task resumes its own file. After a cancellation
# or a time limit, give the same command again: finished shards end at once. The environment may set
#   TASKS     the shards to submit, as in sbatch --array (default all)
#   CPUS      cores for each task (default 1)
#   SCC_SIM   the program (default scc-sim on the PATH)
# and sbatch's own variables, such as SBATCH_PARTITION and SBATCH_TIMELIMIT.
set -euo pipefail
# shellcheck source=scripts/sweep-common.sh
source "$(dirname "$(readlink -f "$0")")/sweep-common.sh"
command -v sbatch >/dev/null || refuse "sbatch is not on the PATH; run this where you submit jobs"
prepare_sweep "$@"

run_shard() {
  local shard=$((first + SLURM_ARRAY_TASK_ID))
  # exec lets Slurm's SIGTERM reach the simulator, which then saves.
  exec "$program" run "${options[@]}" --workers "${SLURM_CPUS_PER_TASK:-1}" --shard "$shard/$shards" --out "$dir/shard-$shard.csv"
}

# submit FUNCTION LOG SBATCH-OPTIONS... submits a job that calls the function, and prints its number.
submit() {
  local job logs=${dir//%/%%}/$2 # Slurm expands % in a log's path
  job=$(
    printf '%s\n' '#!/usr/bin/env bash' 'set -eo pipefail' "$(declare -p program shards dir out plot options first)" "$(declare -f "$1")" "$1" |
      sbatch --parsable --output "$logs" "${@:3}"
  ) || return
  echo "${job%%;*}"
}

# Slurm refuses task numbers from MaxArraySize up, and arrays of more than max_array_tasks.
# So each array takes the lesser number of shards, and counts them from 0.
settings=$(scontrol show config 2>/dev/null) || true
size=$(sed -n 's/^MaxArraySize *= *\([1-9][0-9]*\).*/\1/p' <<<"$settings")
most_tasks=$(sed -n 's/^SchedulerParameters *=.*max_array_tasks=\([1-9][0-9]*\).*/\1/p' <<<"$settings")
size=${size:-1001}
size=$((${most_tasks:-size} < size ? ${most_tasks:-size} : size))

# Sort the wanted shards into arrays, as ranges of task numbers.
tasks=${TASKS:-0-$((shards - 1))} arrays=()
at_once=${tasks#"${tasks%\%*}"} # such as %10
IFS=, read -ra ranges <<<"${tasks%\%*}"
for range in "${ranges[@]}"; do
  [[ $range =~ ^([0-9]{1,9})(-([0-9]{1,9})(:([1-9][0-9]{0,8}))?)?$ ]] || refuse "TASKS is $tasks; list shards as in 3,7 or 0-15"
  from=$((10#${BASH_REMATCH[1]})) to=$((10#${BASH_REMATCH[3]:-${BASH_REMATCH[1]}})) step=${BASH_REMATCH[5]:-1}
  ((from <= to && to < shards)) || refuse "TASKS has $range, but the shards are 0 to $((shards - 1))"
  while ((from <= to)); do
    array=$((from / size))
    end=$(((array + 1) * size - 1 < to ? (array + 1) * size - 1 : to))
    arrays[array]+=,$((from % size))-$((end % size)):$step
    from=$((from + ((end - from) / step + 1) * step))
  done
done

jobs=''
for array in "${!arrays[@]}"; do
  first=$((array * size)) log=shard-%a.log
  ((first == 0)) || log=shard-$first+%a.log
  if ! job=$(submit run_shard "$log" --job-name scc-sim --array "${arrays[array]#,}$at_once" --cpus-per-task "${CPUS:-1}" --requeue --open-mode append); then
    [ -z "$jobs" ] || echo "$0: the shards below $first were submitted, as job ${jobs#,}; submit the rest later with TASKS=$first-$((shards - 1))" >&2
    exit 1
  fi
  jobs+=,$job
done
merge=$(submit merge_shards merge.log --job-name scc-sim-merge --dependency "afterany${jobs//,/:}")
echo "array job ${jobs#,}, merge job $merge"
