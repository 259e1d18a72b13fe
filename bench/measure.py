"""Run a program and measure its time and peak memory."""

import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO

Word = str | int | Path
Answer = dict[str, str | float]


class Failure(SystemExit):
    """A program has failed. That ends the benchmark, unless it is caught."""


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    answer: Answer


def once(command: list[Word], limit: float | None = None) -> Run:
    """Raise TimeoutError if the program passes the limit. A program's own "seconds" replace the wall time."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        began = time.perf_counter()
        child = subprocess.Popen([str(word) for word in command], stdout=output, stderr=errors)
        timer = threading.Timer(limit or 0, child.kill)
        if limit:
            timer.start()
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - began
        timer.cancel()
        child.returncode = os.waitstatus_to_exitcode(status)
        if limit and seconds >= limit:
            raise TimeoutError(command)
        if child.returncode:
            errors.seek(0)
            raise Failure(f"{command} failed:\n{errors.read().decode(errors='replace')}")
        output.seek(0)
        answer = head_of(output)
    return Run(float(answer.get("seconds", seconds)), usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), answer)


def head_of(output: IO[bytes]) -> Answer:
    """Return the plain fields at the start of a JSON object, and none for other output.

    A child's peak memory counts from its parent's, so this process must stay small.
    """
    text = output.read(1 << 20).decode(errors="replace")
    if not text.startswith("{"):
        return {}
    if not text.startswith("{\n"):
        return dict(json.loads(text))
    return {name: json.loads(value) for name, value in re.findall(r'^  "(\w+)": ([^[{].*?),?$', text, re.MULTILINE)}


def median(command: list[Word], runs: int) -> Run:
    measured = [once(command) for _ in range(runs)]
    return replace(
        measured[0],
        seconds=statistics.median(run.seconds for run in measured),
        megabytes=statistics.median(run.megabytes for run in measured),
    )
