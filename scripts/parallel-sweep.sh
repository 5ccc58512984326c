#!/usr/bin/env bash
# Runs a sweep in shards with GNU parallel, and merges them into DIR/merged.csv.
#
#   parallel-sweep.sh SHARDS DIR RUN-OPTIONS...
#
# The same command resumes. SCC_SIM names the program (default scc-sim on the PATH),
# and PARALLEL holds parallel's own options, such as --jobs or --sshlogin.
set -euo pipefail
if [ $# -lt 3 ] || ! [[ $1 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 SHARDS DIR RUN-OPTIONS..., where the options include --blocks" >&2
  exit 2
fi
shards=$1 dir=$2 program=${SCC_SIM:-scc-sim}
shift 2
"$program" run "$@" --shard "0/$shards" --dry-run
mkdir -p "$dir"

# A failed shard shows in the merge, which names it.
seq 0 $((shards - 1)) |
  parallel --quote "$program" run "$@" --workers 1 --quiet --shard "{}/$shards" --out "$dir/shard-{}.csv" >/dev/null || true
"$program" merge --strict "$dir"/shard-*.csv --out "$dir/merged.csv"
