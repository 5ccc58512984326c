#!/usr/bin/env bash
# Runs a sweep in shards with GNU parallel, and merges them into DIR/merged.csv.
#
#   parallel-sweep.sh SHARDS DIR RUN-OPTIONS...
#
# --out and --plot get the merged results. The same command resumes. SCC_SIM names the program
# (default scc-sim on the PATH), and PARALLEL holds parallel's own options, such as --jobs or --sshlogin.
set -euo pipefail
# shellcheck source=scripts/sweep-common.sh
source "$(dirname "$(readlink -f "$0")")/sweep-common.sh"
command -v parallel >/dev/null || refuse "GNU parallel is not on the PATH; install it"
prepare_sweep "$@"

# Whole commands go in as parallel's input, where it does not expand {#} or run {= ... =} in a user's text.
# Each first goes to this folder, if its host has it, since a config may name a trace by a relative path.
commands() {
  for ((shard = 0; shard < shards; shard++)); do
    printf 'cd %q 2>/dev/null; ' "$PWD"
    printf '%q ' "${SCC_SIM:-scc-sim}" run "${options[@]}" --workers 1 --quiet --shard "$shard/$shards" --out "$dir/shard-$shard.csv"
    echo
  done
}

# A failed shard shows in the merge, which names it.
commands | PARALLEL_SHELL=$BASH parallel >/dev/null || true
merge_shards
