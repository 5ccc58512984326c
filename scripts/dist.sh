#!/usr/bin/env bash
# Builds an archive for each OS-ARCH target: dist.sh VERSION TARGET...
set -euo pipefail
version=$1
shift
mkdir -p "$DIST"
dist=$(cd "$DIST" && pwd)

for target in "$@"; do
  os=${target%-*} name=scc-sim-$version-$target
  rm -rf "${dist:?}/$name" "$dist/$name.zip"
  mkdir -p "$dist/$name/scripts"
  GOOS=$os GOARCH=${target#*-} CGO_ENABLED=0 go build -trimpath -ldflags '-s -w' -o "$dist/$name/" ./cmd/scc-sim
  cp -R README.md docs "$dist/$name/"
  cp scripts/slurm-sweep.sh scripts/parallel-sweep.sh scripts/sweep-common.sh "$dist/$name/scripts/"
  if [ "$os" = windows ]; then
    (cd "$dist" && zip -qr "$name.zip" "$name")
  else
    tar -C "$dist" -czf "$dist/$name.tar.gz" "$name"
  fi
  rm -r "${dist:?}/$name"
  echo "built $name"
done
