#!/usr/bin/env bash
# Builds an archive for each OS-ARCH target: dist.sh VERSION TARGET...
set -euo pipefail
version=$1
shift
mkdir -p "$DIST"
dist=$(cd "$DIST" && pwd)

# copy_licences FOLDER gathers the notices of Go, and of every library and font that goes into the binary.
copy_licences() {
  local module source
  mkdir -p "$1/go"
  source=$(go env GOROOT)
  cat "$(find "$source/" "$source/.." /usr/share/licenses/go* -maxdepth 1 -name LICENSE -print -quit 2>/dev/null)" >"$1/go/LICENSE"
  go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/scc-sim | sort -u | while read -r module source; do
    # The Go fonts have their licence in a README.
    (cd "$source" && find . -type f \( -ipath '*/licen[cs]e*' -o -ipath '*_licenses/*' -o -iname 'copying*' -o -iname 'notice*' -o -name PATENTS -o -path '*/gofont/ttfs/README' \) \
      ! -name '*.go' ! -path '*/testdata/*') | while read -r notice; do
      mkdir -p "$(dirname "$1/$module/$notice")"
      cat "$source/$notice" >"$1/$module/$notice"
    done
    [ -d "$1/$module" ] || { echo "$0: $module has no licence file" >&2 && exit 1; }
  done
  cat >"$1/README.txt" <<END
These are the licences and notices of the libraries and fonts inside scc-sim, each in the folder of its Go module.
Portions of this software are copyright The FreeType Project, and are used under the FreeType License.
END
}

for target in "$@"; do
  os=${target%-*} name=scc-sim-$version-$target
  rm -rf "${dist:?}/$name" "$dist/$name.zip"
  mkdir -p "$dist/$name/scripts"
  GOOS=$os GOARCH=${target#*-} CGO_ENABLED=0 go build -trimpath -ldflags '-s -w' -o "$dist/$name/" ./cmd/scc-sim
  GOOS=$os GOARCH=${target#*-} CGO_ENABLED=0 copy_licences "$dist/$name/licences"
  cp -R README.md docs examples "$dist/$name/"
  cp scripts/slurm-sweep.sh scripts/parallel-sweep.sh scripts/sweep-common.sh "$dist/$name/scripts/"
  if [ "$os" = windows ]; then
    (cd "$dist" && zip -qr "$name.zip" "$name")
  else
    tar -C "$dist" -czf "$dist/$name.tar.gz" "$name"
  fi
  rm -r "${dist:?}/$name"
  echo "built $name"
done
