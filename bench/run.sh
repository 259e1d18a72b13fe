#!/usr/bin/env bash
# Usage: bench/run.sh WORKBENCH [protect|models|scan|schedule|sweep...]
# Installs the peers into a throw-away virtual environment and measures them beside the workbench.
set -euo pipefail

workbench=$1
shift
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

python3 -m venv "$scratch/venv"
"$scratch/venv/bin/pip" install --quiet pulp highspy numpy
"$scratch/venv/bin/pip" freeze | paste -sd ' ' -
go version
echo
PYTHONDONTWRITEBYTECODE=1 "$scratch/venv/bin/python" "$(dirname "$0")/compare.py" "$workbench" "$scratch" "$@"
