"""Measure the workbench beside its peers, and print each target's ratio as Markdown.

Arguments: WORKBENCH SCRATCH [protect|models|scan|schedule|sweep|scale|batteries|programs...] [FOLDER]. Run it through `make bench`.
"""

import re
import shlex
import statistics
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from functools import cache
from pathlib import Path

import batteries
import programs
import release
from measure import Run, Word, median, once

WORKBENCH, SCRATCH = sys.argv[1], Path(sys.argv[2])
PEERS = Path(__file__).parent / "peers"
NODES, K, COST, YEAR = 100, 50, 5, 52_560
PEER_LIMIT = 60
# The release is stopped after this many times the workbench's time, but not before that many seconds.
RELEASE_FACTOR, RELEASE_SECONDS = 20, 10

ratios: list[str] = []


def peer(script: str, *arguments: Word) -> list[Word]:
    return [sys.executable, PEERS / script, *arguments]


def workbench(*arguments: Word, engine: str = "highs") -> list[Word]:
    return [WORKBENCH, *arguments, "--engine", engine, "--format", "json"]


def show(label: str, run: Run) -> Run:
    print(f"| {label} | {run.seconds:.3g} | {run.megabytes:.0f} |", flush=True)
    return run


def target(label: str, ratio: float, least: float = 0, most: float = 0, stopped: bool = False) -> None:
    goal, met = (f"≥ {least:g}", ratio >= least) if least else (f"≤ {most:g}", ratio <= most)
    ratios.append(f"| {label} | {goal} | {'at least ' if stopped else ''}{ratio:.{2 if ratio < 100 else 0}f} | {'yes' if met else 'NO'} |")


def agree(first: Run, second: Run, *fields: str) -> None:
    for field in fields:
        if abs(Fraction(first.answer[field]) - Fraction(second.answer[field])) > 1e-4:
            sys.exit(f"the answers differ in {field}: {first.answer[field]} and {second.answer[field]}")


@cache
def protect_peers() -> tuple[list[Run], list[Run]]:
    """Return the runs of PuLP and of highspy at (20,10)."""
    matrix = SCRATCH / "matrix.npz"
    once(peer("highspy_protect.py", 20, 10, matrix, "prepare"))
    pulp = [show(f"PuLP with {name} at (20,10)", once(peer("pulp_protect.py", 20, 10, name.lower()))) for name in ("HiGHS", "CBC")]
    highspy = [
        show(f"highspy, presolve `{presolve}`, at (20,10)", once(peer("highspy_protect.py", 20, 10, matrix, presolve)))
        for presolve in ("choose", "off")
    ]
    return pulp, highspy


def fastest(runs: Iterable[Run]) -> float:
    return min(run.seconds for run in runs)


def protect() -> None:
    def solve(method: str, n: int, k: int, runs: int, engine: str = "highs") -> Run:
        run = median(workbench("protect", "--n", n, "--k", k, "--method", method, engine=engine), runs)
        assert run.answer["certified"]
        return show(f"`{method}` at ({n},{k}), engine `{run.answer['engine']}`", run)

    pulp, highspy = protect_peers()
    full, stream = solve("full", 20, 10, 3), solve("stream", 20, 10, 11)
    alone = solve("stream", 20, 10, 11, "exact")
    reduced, formula = solve("reduced", 1000, 300, 3), solve("formula", 100_000, 30_000, 3)
    for run in *pulp, *highspy, stream, alone:
        agree(full, run, "bandwidth", "storage")

    def smallest(runs: Iterable[Run]) -> float:
        return min(run.megabytes for run in runs)

    target("`full`: speed against the faster PuLP", fastest(pulp) / full.seconds, least=3)
    target("`full`: speed against the faster highspy", fastest(highspy) / full.seconds, least=1)
    target("`full`: the smaller highspy's memory over its own", smallest(highspy) / full.megabytes, least=1)
    target("`stream`: speed against the fastest peer", fastest(pulp + highspy) / stream.seconds, least=100)
    target("`stream`: the smallest peer's memory over its own", smallest(pulp + highspy) / stream.megabytes, least=50)
    target("`stream`: the same, on the exact engine", smallest(pulp + highspy) / alone.megabytes, least=50)
    target("`reduced` at (1000,300): speed against the fastest peer at (20,10)", fastest(pulp + highspy) / reduced.seconds, least=1)
    target("`formula` at n = 100,000: the same", fastest(pulp + highspy) / formula.seconds, least=1)


def models() -> None:
    def answer(line: str, runs: int) -> Run:
        run = median(workbench(*line.split()), runs)
        assert run.answer["certified"]
        return show(f"`{line}`", run)

    pulp, highspy = protect_peers()
    budget = fastest(pulp + highspy)
    run = answer("solve no-newcomers n=100 k=30", 5)
    target("`solve no-newcomers`: time over the fastest peer's at (20,10)", run.seconds / budget, most=0.1)
    for model in "regenerating n=1000 k=500 d=800", "cooperative n=30 k=20 d=24 t=4", "racks r=8 m=8 k=44":
        run, name = answer(f"frontier {model}", 3), model.split()[0]
        target(f"`frontier {name}`: the same", run.seconds / budget, most=1)
        target(f"`frontier {name}`: GiB of memory", run.megabytes / 1024, most=1)

    # The sizes rise in their number of flows, n^k * C(n, k), until highspy no longer finishes.
    finished = None
    with suppress(TimeoutError):
        for n, k in (4, 3), (5, 3), (5, 4), (6, 3), (7, 3), (6, 4), (8, 3), (6, 5), (7, 4):
            finished = n, k, once(peer("highspy_histories.py", n, k), PEER_LIMIT)
    if not finished:
        sys.exit(f"highspy did not finish the flows of (4,3) in {PEER_LIMIT} s")
    n, k, flows = finished
    show(f"highspy, flows on every history of `regenerating n={n} k={k}`", flows)
    same = answer(f"solve regenerating n={n} k={k}", 11)
    agree(flows, same, "objective")
    target("`solve regenerating`: speed against flows in highspy, at their largest size", flows.seconds / same.seconds, least=1)


def scan() -> None:
    subprocess.run(["cc", "-O3", "-march=native", "-o", SCRATCH / "scan", PEERS / "scan.c"], check=True)
    loop = show("C loop over the cuts of (32,16)", median([SCRATCH / "scan", 32, 16], 3))
    go_test = ["go", "test", "./cuts", "-run", "^$", "-bench", "^BenchmarkScan$", "-benchtime", "1x", "-count", "3"]
    report = subprocess.run(go_test, check=True, capture_output=True, text=True).stdout
    seconds = {}
    for jobs in 1, 2:
        rates = [float(rate) for rate in re.findall(rf"jobs={jobs}\b.*?(\S+) cuts/s", report)]
        seconds[jobs] = float(loop.answer["cuts"]) / statistics.median(rates)
        print(f"| exact scan of (32,16), jobs = {jobs} | {seconds[jobs]:.3g} | |", flush=True)
    target("scan: time on one core over the C loop's", seconds[1] / loop.seconds, most=1.5)
    target("scan: speed on two cores against one", seconds[1] / seconds[2], least=1.8)


def schedule() -> None:
    def energy(slots: int) -> Path:
        path = SCRATCH / f"energy-{slots}.csv"
        subprocess.run([str(word) for word in peer("energy.py", NODES, slots, path)], check=True)
        return path

    def fast(slots: int, runs: int) -> Run:
        command = workbench("schedule", energy(slots), "--layout", "nodes", "--k", K, "--cost", COST, "--method", "fast")
        return show(f"`fast` at {NODES} × {slots:,}", median(command, runs))

    year, decade = fast(YEAR, 5), fast(10 * YEAR, 3)
    target("`fast`: time at ten times the slots (10 is linear)", decade.seconds / year.seconds, most=12)
    target("`fast`: memory at ten times the slots", decade.megabytes / year.megabytes, most=12)

    # The horizon grows by √2 until PuLP no longer finishes.
    finished, slots = None, 88
    with suppress(TimeoutError):
        while True:
            finished = slots, once(peer("pulp_schedule.py", "file", energy(slots), K, COST), PEER_LIMIT)
            slots = round(slots * 2**0.5)
    if not finished:
        sys.exit(f"PuLP did not finish {NODES} × {slots} in {PEER_LIMIT} s")
    slots, pulp = finished
    show(f"O1 in PuLP with HiGHS at {NODES} × {slots:,}", pulp)
    same = fast(slots, 11)
    agree(pulp, same, "files")
    target("`fast`: speed against PuLP on its largest instance", pulp.seconds / same.seconds, least=1000)


def sweep() -> None:
    few, many = 2_000, 20_000
    pulp = show(f"PuLP loop over {few:,} small instances", median(peer("pulp_schedule.py", "loop", few), 5))
    for jobs in 1, 2:
        run = median(workbench("verify", "harvest.ilp", "--trials", many, "--jobs", jobs), 5)
        show(f"`verify harvest.ilp` over {many:,}, jobs = {jobs}", run)
        target(f"ILP cross-checks a second against the PuLP loop, jobs = {jobs}", many / run.seconds / (few / pulp.seconds), least=10)


def scale() -> None:
    old = release.build(SCRATCH)
    for case in release.SWEEPS:
        compared, timed = shlex.split(case.compared), shlex.split(case.timed)
        if release.printed([WORKBENCH, *compared]) != release.printed([old, *compared]):
            sys.exit(f"release {release.COMMIT} gives another answer to {case.compared}")
        ours = show(f"`{case.timed}`", median([WORKBENCH, *timed], 3))
        limit = max(RELEASE_FACTOR * ours.seconds, RELEASE_SECONDS)
        label = f"the same in release {release.COMMIT}"
        try:
            seconds, stopped = show(label, once([old, *timed], limit)).seconds, False
        except TimeoutError:
            seconds, stopped = limit, True
            print(f"| {label} | stopped at {limit:.3g} | |", flush=True)
        target(f"`{case.timed}`: speed against release {release.COMMIT}", seconds / ours.seconds, least=10, stopped=stopped)


def choose(known: list[str]) -> tuple[list[str], Path | None]:
    """Return the parts that the arguments ask for, and their folder of instances."""
    chosen = [word for word in sys.argv[3:] if word in known]
    others = [word for word in sys.argv[3:] if word not in known]
    if not others:
        return chosen or known, None
    if len(others) > 1 or not Path(others[0]).is_dir():
        sys.exit(f"{shlex.join(others)} is neither one folder nor a part; the parts are {', '.join(known)}")
    return chosen if "batteries" in chosen else [*chosen, "programs"], Path(others[0])


parts = {part.__name__: part for part in (protect, models, scan, schedule, sweep, scale)}
names, folder = choose([*parts, "batteries", "programs"])
if runs := [parts[name] for name in names if name in parts]:
    print("| run | seconds | peak MiB |\n|---|---:|---:|")
    for part in runs:
        part()
    print()
if "batteries" in names:
    for measured in batteries.compare(WORKBENCH, folder, SCRATCH):
        target(measured.label, measured.ratio, most=measured.most)
if "programs" in names:
    for result in programs.compare(WORKBENCH, folder, SCRATCH):
        target(result.label, result.ratio, result.least, result.most)
if ratios:
    print("| ratio | target | measured | met |\n|---|---:|---:|---|", *ratios, sep="\n")
