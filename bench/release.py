"""Build an earlier release from the repository's history, and name the sweeps to time on it."""

import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from measure import Word

COMMIT = "6f88da6"
ROOT = Path(__file__).parent.parent


@dataclass(frozen=True)
class Sweep:
    """A command line to time, and a smaller one of its kind that the release finishes in seconds."""

    timed: str
    compared: str


SWEEPS = (
    Sweep(
        "check 'bandwidth >= 1' --system protect --n 2..200",
        "check 'k*bandwidth == n-1' --system protect --n 2..50 --where '2*k >= n'",
    ),
    Sweep("frontier --n 120 --k 60", "frontier --n 50 --k 25"),
    Sweep("protect --n 1000 --k 500 --max-stage-traffic 0.8", "protect --n 200 --k 100 --max-stage-traffic 0.8"),
)


def build(scratch: Path) -> Path:
    """Return the release's binary."""
    source = scratch / COMMIT
    source.mkdir()
    archive = source / "source.tar"
    if subprocess.run(["git", "-C", ROOT, "archive", "--output", archive.resolve(), COMMIT]).returncode:
        sys.exit(f"this clone lacks release {COMMIT}; run git fetch --unshallow")
    subprocess.run(["tar", "-xf", archive.name], cwd=source, check=True)
    subprocess.run(["go", "build", "-trimpath", "-buildvcs=false", "-o", "workbench", "./cmd/workbench"], cwd=source, check=True)
    return source / "workbench"


def printed(command: list[Word]) -> list[str]:
    """Return the words of an answer, apart from the line that names its engine."""
    text = subprocess.run([str(word) for word in command], check=True, capture_output=True, text=True).stdout
    return re.sub(r"^engine .*$", "", text, flags=re.IGNORECASE | re.MULTILINE).split()
