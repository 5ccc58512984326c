#!/usr/bin/env bash
# Prints the arm64 instructions that each NEON kernel and its portable twin execute for one element.
# It needs qemu-aarch64, whose log has a line for each instruction, ending in the function's name.
set -euo pipefail
cd "$(dirname "$0")/.."

elements=1024 # as in BenchmarkKernels
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
GOARCH=arm64 go test -c -o "$folder/test" ./internal/kernel/simd

one_at_a_time=-singlestep # its name before QEMU 8.1
if qemu-aarch64 -h | grep -q one-insn-per-tb; then
  one_at_a_time=-one-insn-per-tb
fi

# Only the kernels' addresses are logged, since logging is slow.
kernels='random|gaussian|boxMuller|antipodal|cubics|magnitudes|steps|below|weakest'
addresses=$(go tool nm -size "$folder/test" |
  awk -v pattern="/simd[.]($kernels)(Portable|(UpTo.)?NEON.abi0)?\$" '$4 ~ pattern { printf "%s0x%s+%s", comma, $1, $2; comma = "," }')

for tier in portable neon; do
  GODEBUG=$([ $tier = neon ] || echo cpu.all=off) qemu-aarch64 "$one_at_a_time" -d exec,nochain -dfilter "$addresses" -D "$folder/log" \
    "$folder/test" -test.run '^$' -test.bench Kernels -test.benchtime 1x >/dev/null
  grep -o -E "/simd[.]($kernels)" "$folder/log" | sed 's/.*[.]//; s/boxMuller/gaussian/' | sort | uniq -c |
    awk -v tier=$tier -v elements=$elements '{ printf "%-11s %-9s %6.1f\n", $2, tier, $1 / elements }'
done | sort
