#!/usr/bin/env bash
# Fails if the exported Go API has changed incompatibly since a release.
# usage: test-api.sh APIDIFF. Each archive in cmd/workbench/testdata/release names a release's commit.
set -euo pipefail
apidiff=$1
cd "$(dirname "$0")/.."
module=$(go list -m)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for archive in cmd/workbench/testdata/release/*.txtar; do
  release=$(basename "$archive" .txtar)
  if ! git cat-file -e "$release^{commit}" 2>/dev/null; then
    echo "The history lacks release $release; use a full clone (git fetch --unshallow)." >&2
    exit 1
  fi
  mkdir "$work/$release"
  git archive "$release" | tar -x -C "$work/$release"
  (cd "$work/$release" && "$apidiff" -m -w "$work/$release.api" "$module")
  # apidiff exits 0 whatever it finds, and lists the internal packages that it leaves out.
  changes=$("$apidiff" -m -incompatible "$work/$release.api" "$module" 2>"$work/log") || { cat "$work/log" >&2; exit 1; }
  if [[ -n $changes ]]; then
    printf 'Incompatible with release %s:\n%s\n' "$release" "$changes" >&2
    exit 1
  fi
  echo "ok  the API of release $release"
done
