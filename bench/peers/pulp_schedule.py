"""O1, the most files by the last slot, in PuLP with HiGHS.

Arguments: "file" ENERGY.csv K COST, for whole arrivals with a node per row;
or "loop" COUNT, to cross-check that many small random instances against the exact condition.
"""

import json
import random
import sys
import time
from itertools import accumulate

import pulp


def most_files(energy: list[list[int]], costs: list[int], k: int) -> int:
    problem = pulp.LpProblem("O1", pulp.LpMaximize)
    slots = range(len(energy[0]))
    used = [pulp.LpVariable(f"y{t}", cat="Binary") for t in slots]
    send = [[pulp.LpVariable(f"d{i}_{t}", cat="Binary") for t in slots] for i in range(len(energy))]
    problem += pulp.lpSum(used)
    for t in slots:
        problem += pulp.lpSum(node[t] for node in send) == k * used[t]
    for i, (arrivals, cost) in enumerate(zip(energy, costs)):
        for t, harvested in enumerate(accumulate(arrivals)):
            if harvested // cost <= t:
                problem += pulp.lpSum(send[i][: t + 1]) <= harvested // cost
    problem.solve(pulp.HiGHS(msg=False, gapRel=0))
    return round(float(problem.objective.value()))


def most_files_by_condition(energy: list[list[int]], costs: list[int], k: int) -> int:
    opportunities, files = [0] * len(energy), 0
    for harvested in zip(*map(accumulate, energy)):
        opportunities = [min(g + 1, e // cost) for g, e, cost in zip(opportunities, harvested, costs)]
        files += sum(min(g, files + 1) for g in opportunities) >= k * (files + 1)
    return files


def loop(count: int) -> dict[str, float]:
    """The instances are drawn as the claim harvest.ilp draws them."""
    draw, began = random.Random(1), time.perf_counter()
    for _ in range(count):
        n, slots, dearest = draw.randint(3, 6), draw.randint(3, 8), draw.choice((1, 3))
        k, costs = draw.randint(2, n), [draw.randint(1, dearest) for _ in range(n)]
        rates = [draw.uniform(0.1, 0.7) for _ in range(n)]
        energy = [[draw.randint(1, 2 * cost) * (draw.random() < rate) for _ in range(slots)] for cost, rate in zip(costs, rates)]
        assert most_files(energy, costs, k) == most_files_by_condition(energy, costs, k)
    return {"seconds": time.perf_counter() - began}


def from_file(path: str, k: int, cost: int) -> dict[str, int]:
    with open(path) as file:
        energy = [[int(cell) for cell in line.split(",")] for line in file]
    return {"files": most_files(energy, [cost] * len(energy), k)}


if sys.argv[1] == "loop":
    print(json.dumps(loop(int(sys.argv[2]))))
else:
    print(json.dumps(from_file(sys.argv[2], int(sys.argv[3]), int(sys.argv[4]))))
