# shellcheck shell=bash
# What parallel-sweep.sh and slurm-sweep.sh share. It must stay beside them.

refuse() {
  echo "$0: $1" >&2
  exit 2
}

# absolute PATH prints a path that holds from any folder.
absolute() {
  case $1 in
  /* | '') printf %s "$1" ;;
  *) printf %s "$PWD/$1" ;;
  esac
}

# prepare_sweep SHARDS DIR RUN-OPTIONS... checks the arguments and makes the folder. It sets shards, dir and program;
# out and plot, which are for the merged results; and options, which are the rest, for every shard.
prepare_sweep() {
  if [ $# -lt 3 ] || ! [[ $1 =~ ^[1-9][0-9]*$ ]] || [ -z "$2" ]; then
    echo "usage: $0 SHARDS DIR RUN-OPTIONS..., where the options include --blocks" >&2
    exit 2
  fi
  shards=$1 dir=$(absolute "$2") out='' plot='' options=()
  shift 2
  program=$(command -v "${SCC_SIM:-scc-sim}") || refuse "scc-sim is not on the PATH; set SCC_SIM"
  program=$(absolute "$program")
  local help name refusal
  help=$("$program" run --help)
  while [ $# -gt 0 ]; do
    name=${1%%=*}
    # In the help, an option's value has a name, which follows after one space. Whatever comes next is then its value.
    if ! [[ $name =~ ^--[a-z0-9-]+$ ]] || ! grep -qE -- "^  $name [^ ]" <<<"$help"; then
      options+=("$1")
    elif [ "$name" != "$1" ]; then
      take_option "$name" "${1#*=}"
    else
      [ $# -gt 1 ] || refuse "$1 needs a value"
      take_option "$1" "$2"
      shift
    fi
    shift
  done
  options+=(--plot none) # in place of a config's, which all shards would write at once
  "$program" run "${options[@]}" --shard "0/$shards" --out "$dir/shard-0.csv" --dry-run >&2
  if [ -n "$out$plot" ] && ! refusal=$("$program" run "${options[@]}" --out "${out:-$dir/merged.csv}" --plot "${plot:-none}" --dry-run 2>&1); then
    refuse "${refusal##*$'\n'}"
  fi
  mkdir -p "$dir"
}

# take_option NAME VALUE keeps an option for the merge or for the shards, whose hosts may start in another folder.
take_option() {
  case $1 in
  --out | --plot | --workers | --config) [ -n "$2" ] || refuse "$1 needs a value" ;;
  esac
  case $1 in
  --shard) refuse "the script gives each run its --shard; drop it" ;;
  --out) out=$(absolute "$2") ;;
  --plot) [ "$2" = none ] || plot=$(absolute "$2") ;;
  --workers) echo "note: --workers is not used, since the script sets each shard's" >&2 ;;
  --trace) options+=("$1" "$(absolute "$2")") ;;
  --config)
    [ -f "$2" ] && set -- "$1" "$(absolute "$2")" # and is else a preset
    options+=("$1" "$2")
    if [ -f "$2" ] && tr -d '\000' <"$2" | grep -aiqE '(^|[^a-z_-])(out|plot|workers)"?[[:space:]]*='; then
      echo "note: a config's out, plot and workers are not used; give --out and --plot for the merged results" >&2
    fi
    ;;
  *) options+=("$1" "$2") ;;
  esac
}

# merge_shards writes DIR/merged.csv, and the user's --out and --plot. It fails if a shard is missing, but writes them all the same.
merge_shards() {
  local status=0
  # Short names keep thousands of shards within the limit on a command line.
  (cd "$dir" && "$program" merge --strict shard-*.csv --out merged.csv) || status=$?
  if [ -f "$dir/merged.csv" ] && [ -n "$out" ] && ! [ "$out" -ef "$dir/merged.csv" ]; then
    "$program" merge "$dir/merged.csv" --out "$out" || status=$?
  fi
  if [ -f "$dir/merged.csv" ] && [ -n "$plot" ]; then
    "$program" plot "$dir/merged.csv" --out "$plot" || status=$?
  fi
  return "$status"
}
