"""Schedules with finite batteries and for least delay, beside highspy and CP-SAT."""

import math
import random
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import Run, Word, median, once

PEER = Path(__file__).parent / "peers" / "battery_schedule.py"
PEER_SECONDS = 30
DAY, WEEK, MONTH, YEAR = 144, 168, 720, 8760


@dataclass(frozen=True)
class Ratio:
    """A measured ratio, and the most that its target allows."""

    label: str
    ratio: float
    most: float


@dataclass(frozen=True)
class Instance:
    path: Path
    nodes: int
    slots: int

    @classmethod
    def read(cls, path: Path) -> "Instance":
        header, *rows = path.read_text().splitlines()
        return cls(path, header.count(","), len(rows))

    def terms(self) -> tuple[int, int, int]:
        """Return k, the cost and the battery. A day's slots are shorter, so its amounts are smaller."""
        cost, battery = (250, 500) if self.slots <= DAY else (1000, 3000)
        return math.ceil(self.nodes / 2), cost, battery


def solar(scratch: Path, name: str, nodes: int, slots: int) -> Path:
    """Write seeded arrivals in joules: a sine by day, dimmed by each day's and each slot's clouds, on panels of different sizes."""
    draw = random.Random(1)
    per_day = DAY if slots <= DAY else 24
    panels = [5 + 7 * node % 20 for node in range(nodes)]
    path = scratch / f"{name}.csv"
    with path.open("w") as file:
        print("slot", *(f"n{node + 1}" for node in range(nodes)), sep=",", file=file)
        for slot in range(slots):
            if slot % per_day == 0:
                weather = draw.uniform(0.3, 1)
            sun = max(0, -math.cos(2 * math.pi * slot / per_day)) * weather * draw.uniform(0.7, 1)
            print(slot + 1, *(f"{sun * panel * 5000 / per_day:.3f}" for panel in panels), sep=",", file=file)
    return path


def schedule(workbench: Word, instance: Instance, *flags: Word) -> Run:
    k, cost, _ = instance.terms()
    return median([workbench, "schedule", instance.path, "--k", k, "--cost", cost, *flags, "--format", "json"], 3)


def limited(workbench: Word, instance: Instance) -> Run:
    return schedule(workbench, instance, "--battery", instance.terms()[2])


def span(run: Run) -> tuple[int, int]:
    """Return the files found, and the bound."""
    return int(run.answer["files"]), int(run.answer.get("at_most", run.answer["files"]))


def cell(run: Run) -> str:
    files, bound = span(run)
    return f"{files}, {'optimal' if files == bound else f'bound {bound}'}, {run.seconds:.2g} s"


def beside_peers(workbench: Word, instance: Instance) -> Iterator[Ratio]:
    """Print an instance's row. The peers sit out what is longer than a month."""
    ours, name = limited(workbench, instance), instance.path.stem
    solvers = ("highspy", "cpsat") if instance.slots <= MONTH else ()
    peers = [once([sys.executable, PEER, solver, instance.path, *instance.terms(), PEER_SECONDS]) for solver in solvers]
    print(f"| {name} | {cell(ours)} | {' | '.join([cell(run) for run in peers] or ['not run'] * 2)} |", flush=True)
    files, bound = span(ours)
    if any(span(run)[0] > bound or span(run)[1] < files for run in peers):
        sys.exit(f"a peer contradicts the workbench on {name}")
    yield Ratio(f"{name}: the bound over the files", bound / max(files, 1), 1 if instance.slots <= WEEK else 1.05)
    if instance.slots <= DAY:
        yield Ratio(f"{name}: time over highspy's", ours.seconds / peers[0].seconds, 0.1)
    else:
        yield Ratio(f"{name}: time over the peers' {PEER_SECONDS} s", ours.seconds / PEER_SECONDS, 0.33)


def compare(workbench: Word, folder: Path | None, scratch: Path) -> list[Ratio]:
    """Print the table of the folder's CSV files, or of generated ones, and return the ratios."""
    sizes = ("day5", 5, DAY), ("day10", 10, DAY), ("week10", 10, WEEK), ("month10", 10, MONTH), ("year10", 10, YEAR)
    generated = [solar(scratch, *size) for size in sizes]
    paths = sorted(folder.glob("*.csv")) if folder else generated
    if not paths:
        sys.exit(f"{folder} has no CSV files")
    print("| most files | workbench | highspy | CP-SAT |\n|---|---|---|---|")
    ratios = [ratio for path in paths for ratio in beside_peers(workbench, Instance.read(path))]
    print()

    year, decade = Instance.read(generated[-1]), Instance.read(solar(scratch, "decade10", 10, 10 * YEAR))
    short, long = limited(workbench, year), limited(workbench, decade)
    delay = schedule(workbench, year, "--objective", "delay")
    if not delay.answer["certified"]:
        sys.exit("the least delay of the year is not certified")
    return [
        *ratios,
        Ratio("batteries: time at ten times the slots (10 is linear)", long.seconds / short.seconds, 12),
        Ratio("batteries: memory at ten times the slots", long.megabytes / short.megabytes, 12),
        Ratio("least delay of year10: time over O1's", delay.seconds / schedule(workbench, year).seconds, 3),
    ]
