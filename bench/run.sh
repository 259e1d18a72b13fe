#!/usr/bin/env bash
# Usage: bench/run.sh WORKBENCH [protect|models|scan|schedule|sweep|scale|batteries|programs...] [FOLDER]
# Installs the peers into a throw-away virtual environment and measures them beside the workbench.
# FOLDER has the LP and MPS files for the part "programs", and by itself runs only that part.
# With the part "batteries", it has that part's CSV files.
set -euo pipefail

workbench=$1
shift
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

python=python3
install() {
  python3 -m venv "$scratch/venv" && "$scratch/venv/bin/pip" install --quiet "$@" || return
  "$scratch/venv/bin/pip" freeze | paste -sd ' ' -
  python=$scratch/venv/bin/python
}

if [[ $# == 0 || " $* " =~ \ (protect|models|scan|schedule|sweep)\  ]]; then
  install pulp highspy numpy
elif [[ $* != scale ]]; then # whose only peer is an earlier release
  install highspy || echo "Going on without highspy." >&2
fi
if [[ $# == 0 || " $* " == *" batteries "* ]]; then
  install highspy ortools
fi
go version
echo
PYTHONDONTWRITEBYTECODE=1 "$python" "$(dirname "$0")/compare.py" "$workbench" "$scratch" "$@"
