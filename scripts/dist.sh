#!/usr/bin/env bash
# Builds the release archive and its checksum.
#
#   scripts/dist.sh [FOLDER]     FOLDER is dist/ by default
#
# VERSION overrides the version from git. GOOS and GOARCH choose another platform.
set -euo pipefail
repo=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${1:-$repo/dist}"
out=$(cd "${1:-$repo/dist}" && pwd)
cd "$repo"

version=${VERSION:-$(git describe --tags --always --dirty 2>/dev/null || echo development)}
if [[ ! $version =~ ^[A-Za-z0-9._+-]+$ ]]; then
  echo "dist: the version '$version' cannot be part of a file name; set VERSION to one such as v1.2.0" >&2
  exit 2
fi
name=workbench-$version-$(go env GOOS)-$(go env GOARCH)
stage=$(mktemp -d)
trap 'rm -rf "$stage" "$out/.$name" "$out/.SHA256SUMS"' EXIT
mkdir "$stage/$name"

go build -trimpath -ldflags "-s -X main.version=$version" -o "$stage/$name/" ./cmd/workbench
[[ $(go env CGO_ENABLED) == 1 ]] || echo 'dist: built without cgo, so this binary has only the exact engine' >&2
cp -R LICENSE README.md CITATION.cff docs examples "$stage/$name/"

# The binary contains its dependencies, whose licences must travel with it.
{
  echo "go $(go env GOROOT)"
  go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/workbench | sort -u
} | while read -r module folder; do
  find "$folder/" -maxdepth 2 -type f ! -name '*.go' ! -path '*/testdata/*' \
    \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -ipath "$folder/*licenses/*" \) | sort |
    while read -r file; do
      printf '==> %s: %s <==\n\n' "$module" "${file#"$folder"/}"
      cat "$file"
      echo
    done
done >"$stage/$name/THIRD-PARTY-LICENSES"

tar -czf "$out/.$name" -C "$stage" "$name"
mv "$out/.$name" "$out/$name.tar.gz"
cd "$out"
if command -v sha256sum >/dev/null; then
  sha256sum workbench-*.tar.gz
else
  shasum -a 256 workbench-*.tar.gz
fi >.SHA256SUMS
mv .SHA256SUMS SHA256SUMS
echo "$out/$name.tar.gz"
