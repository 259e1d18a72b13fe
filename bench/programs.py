"""Time `workbench solve FILE` beside QSopt_ex on linear programs, and beside highspy on integer ones."""

import gzip
import importlib.util
import re
import shutil
import statistics
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from measure import Failure, Run, Word, once

EXPORTS = {
    "protect-150-30": "protect --n 150 --k 30",
    "protect-200-60": "protect --n 200 --k 60",
    "protect-300-100": "protect --n 300 --k 100",
    "protect-200-100-storage": "protect --n 200 --k 100 --objective storage",
    "protect-14-7-full": "protect --n 14 --k 7 --method full",
    "regen-14-20": "regen --k 14 --d 20 --max-alpha 1/12",
    "protect-20-6-packets": "protect --n 20 --k 6 --packets 1000",
    "protect-14-7-full-packets": "protect --n 14 --k 7 --packets 140 --method full",
}
SUFFIXES = (".mps", ".lp", ".mps.gz", ".lp.gz")
# Each program is stopped after LIMIT seconds, and repeated unless it takes more than LONG.
RUNS, LONG, LIMIT = 7, 5, 60
# A linear program counts if QSopt_ex needs this many seconds.
COUNTED = 0.1
# highspy stops within this share of the optimum.
GAP = 1e-4

sys.set_int_max_str_digits(0)


@dataclass(frozen=True)
class Target:
    label: str
    ratio: float
    least: float = 0
    most: float = 0


def exported(workbench: str, scratch: Path) -> Path:
    folder = scratch / "programs"
    folder.mkdir()
    for name, arguments in EXPORTS.items():
        once([workbench, "export", *arguments.split(), "--minimize", "-o", folder / f"{name}.mps"])
    return folder


def files_in(folder: Path) -> list[Path]:
    files = sorted(path.absolute() for path in folder.iterdir() if path.name.lower().endswith(SUFFIXES))
    if not files:
        sys.exit(f"{folder} has no file that ends in {', '.join(SUFFIXES)}")
    return files


def unpacked(path: Path, scratch: Path) -> Path:
    """QSopt_ex may be built without zlib, so both sides get a plain file."""
    if path.suffix.lower() != ".gz":
        return path
    with gzip.open(path) as packed, open(scratch / path.stem, "wb") as plain:
        shutil.copyfileobj(packed, plain)
    return scratch / path.stem


def is_lp_format(path: Path) -> bool:
    return path.suffix.lower() == ".lp"


def lines_of(path: Path) -> Iterator[str]:
    with open(path, errors="replace") as file:
        yield from file


def has_integers(path: Path) -> bool:
    mark = r"(?i)^\s*(gen|generals?|integers?|bin|binary|binaries)\s*$" if is_lp_format(path) else r"INTORG|^\s+(BV|LI|UI)\s"
    return any(re.search(mark, line) for line in lines_of(path))


def constant_of(path: Path) -> Fraction:
    """Return the constant of an MPS file's objective, which is minus that row's right-hand side."""
    section, objective = "", None
    for line in lines_of(path):
        words = line.split()
        if not words or line.startswith("*"):
            continue
        if not line[0].isspace():
            section = words[0]
        elif section == "ROWS" and words[0] == "N":
            objective = objective or words[1]
        elif section == "RHS":
            pairs = words[len(words) % 2 :]
            if objective in pairs[::2]:
                return -Fraction(pairs[2 * pairs[::2].index(objective) + 1])
    return Fraction(0)


def attempt(command: list[Word]) -> Run | str:
    """Return the run, or why there is none."""
    try:
        return once(command, LIMIT)
    except TimeoutError:
        return f"stopped at {LIMIT}"
    except Failure:
        return "failed"


def in_turn(first: Run, command: list[Word], peer_first: Run, peer: list[Word]) -> tuple[list[Run], list[Run]]:
    """Repeat two commands alternately, so that a change in the machine's load meets both."""
    ours, theirs = [first], [peer_first]
    for _ in range(RUNS - 1):
        for runs, words in (ours, command), (theirs, peer):
            if runs[0].seconds < LONG:
                runs.append(once(words))
    return ours, theirs


def seconds(runs: list[Run]) -> float:
    return statistics.median(run.seconds for run in runs)


def solve(workbench: str, path: Path) -> list[Word]:
    return [workbench, "solve", path, "--engine", "highs", "--format", "json"]


def certified(command: list[Word]) -> Run | str:
    run = attempt(command)
    return run if isinstance(run, str) or run.answer["certified"] else "not certified"


def row(*cells: str | float | Run) -> None:
    plain = [cell.seconds if isinstance(cell, Run) else cell for cell in cells]
    print("|", " | ".join(cell if isinstance(cell, str) else f"{cell:.3g}" for cell in plain), "|", flush=True)


def require_same_answer(path: Path, ours: Run, solution: Path) -> None:
    found = dict(re.findall(r"^\s*(status|Value) = (\S+)$", solution.read_text(errors="replace"), re.MULTILINE)[1::-1])
    if found.get("status", "").lower() != ours.answer["status"]:
        sys.exit(f"{path} is {ours.answer['status']}, but QSopt_ex says {found.get('status')}")
    # QSopt_ex leaves out the objective's constant.
    if ours.answer["status"] == "optimal" and Fraction(ours.answer["objective"]) != Fraction(found["Value"]) + constant_of(path):
        sys.exit(f"the optima of {path} differ: {ours.answer['objective']}, and from QSopt_ex {found['Value']} + {constant_of(path)}")


def linear(workbench: str, files: list[Path], scratch: Path) -> list[Target]:
    if not shutil.which("esolver"):
        print("Linear programs are skipped, as esolver is missing. It comes with QSopt_ex: apt install qsopt-ex\n")
        return []
    print("| linear program | answer | seconds | QSopt_ex's | speed against it |\n|---|---|---:|---:|---:|")
    speeds, unsolved = [], 0
    for index, path in enumerate(files):
        command, solution = solve(workbench, path), scratch / f"{index}.sol"
        peer: list[Word] = ["esolver", *(["-L"] if is_lp_format(path) else []), path]
        first, answered = certified(command), attempt([*peer[:-1], "-O", solution, path])
        if isinstance(first, str) or isinstance(answered, str):
            row(path.name, "" if isinstance(first, str) else first.answer["status"], first, answered, "")
            unsolved += isinstance(first, str) and not isinstance(answered, str)
            continue
        require_same_answer(path, first, solution)
        ours, theirs = map(seconds, in_turn(first, command, once(peer), peer))
        row(path.name, first.answer["status"], ours, theirs, theirs / ours if theirs >= COUNTED else "not counted")
        if theirs >= COUNTED:
            speeds.append(theirs / ours)
    print()
    if not speeds and not unsolved:
        print(f"No linear program counts: QSopt_ex solves none in {COUNTED} to {LIMIT} seconds.\n")
        return []
    mean, least = (0.0, 0.0) if unsolved else (statistics.geometric_mean(speeds), min(speeds))
    return [
        Target(f"`solve FILE`: speed against QSopt_ex, geometric mean of {len(speeds) + unsolved}", mean, least=2),
        Target("`solve FILE`: the least of those", least, least=1),
    ]


def integer(workbench: str, files: list[Path]) -> list[Target]:
    if not importlib.util.find_spec("highspy"):
        print("Integer programs are skipped, as highspy is missing: pip install highspy\n")
        return []
    print("| integer program | answer | seconds | highspy's | with Python's start | time over highspy's |\n|---|---|---:|---:|---:|---:|")
    targets = []
    for path in files:
        command = solve(workbench, path)
        peer: list[Word] = [sys.executable, Path(__file__).parent / "peers" / "highspy_file.py", path]
        label = f"`solve {path.name}`, certified: time over highspy's"
        first, answered = certified(command), attempt(peer)
        if isinstance(first, str) or isinstance(answered, str):
            row(path.name, "", first, "", answered, "")
            if not isinstance(answered, str):
                targets.append(Target(label, float("inf"), most=10))
            continue
        if not is_near(first, answered):
            sys.exit(f"the answers to {path} differ: {first.answer}, and from highspy {answered.answer}")
        ours, theirs = in_turn(first, command, answered, peer)
        solving = statistics.median(float(run.answer["solving"]) for run in theirs)
        row(path.name, first.answer["status"], seconds(ours), solving, seconds(theirs), seconds(ours) / solving)
        targets.append(Target(label, seconds(ours) / solving, most=10))
    print()
    return targets


def is_near(ours: Run, theirs: Run) -> bool:
    # highspy may answer "primal infeasible or unbounded".
    if str(ours.answer["status"]) not in str(theirs.answer["status"]).split():
        return False
    if ours.answer["status"] != "optimal":
        return True
    optimum = float(Fraction(ours.answer["objective"]))
    return abs(optimum - float(theirs.answer["objective"])) <= GAP * max(1.0, abs(optimum))


def compare(workbench: str, folder: Path | None, scratch: Path) -> list[Target]:
    """Print a table for each kind of program in the folder, or else among some exported models."""
    files = [unpacked(path, scratch) for path in files_in(folder or exported(workbench, scratch))]
    integers = [path for path in files if has_integers(path)]
    others = [path for path in files if path not in integers]
    return (linear(workbench, others, scratch) if others else []) + (integer(workbench, integers) if integers else [])
