#!/usr/bin/env bash
# Usage: bench/run.sh WORKBENCH [protect|models|scan|schedule|sweep|scale...]
# Installs the peers into a throw-away virtual environment and measures them beside the workbench.
set -euo pipefail

workbench=$1
shift
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

python=python3
# The only peer of the part "scale" is an earlier release.
if [[ $* != scale ]]; then
  python3 -m venv "$scratch/venv"
  "$scratch/venv/bin/pip" install --quiet pulp highspy numpy
  "$scratch/venv/bin/pip" freeze | paste -sd ' ' -
  python=$scratch/venv/bin/python
fi
go version
echo
PYTHONDONTWRITEBYTECODE=1 "$python" "$(dirname "$0")/compare.py" "$workbench" "$scratch" "$@"
