"""The textbook program for the most files with finite batteries: a charge for each node and slot.

Arguments: highspy|cpsat FILE K COST BATTERY SECONDS. FILE has a header, and then a slot's number and arrivals in each row.
"""

import csv
import json
import math
import sys
import time
from fractions import Fraction

solver_name, path = sys.argv[1:3]
k, cost, battery, limit = map(int, sys.argv[3:7])
with open(path) as file:
    slots = [[Fraction(value) for value in row[1:]] for row in list(csv.reader(file))[1:]]
nodes = range(len(slots[0]))


def by_highspy() -> tuple[float, float, float]:
    """Return the files, the bound and the seconds. The two solvers cannot share a process, so each is imported late."""
    import highspy

    began = time.perf_counter()
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("threads", 1)
    model.setOptionValue("time_limit", float(limit))
    files, left = [], [0.0 for _ in nodes]
    for arrivals in slots:
        files.append(model.addBinary())
        sends = [model.addBinary() for _ in nodes]
        model.addConstr(model.qsum(sends) == k * files[-1])
        for i in nodes:
            charge = model.addVariable(0, battery)
            model.addConstr(charge <= left[i] + float(arrivals[i]))
            model.addConstr(cost * sends[i] <= charge)
            left[i] = charge - cost * sends[i]
    model.maximize(model.qsum(files))
    info = model.getInfo()
    return info.objective_function_value, info.mip_dual_bound, time.perf_counter() - began


def by_cpsat() -> tuple[float, float, float]:
    from ortools.sat.python import cp_model

    began = time.perf_counter()
    scale = math.lcm(*(value.denominator for arrivals in slots for value in arrivals))
    model = cp_model.CpModel()
    files, left = [], [0 for _ in nodes]
    for arrivals in slots:
        files.append(model.new_bool_var(""))
        sends = [model.new_bool_var("") for _ in nodes]
        model.add(sum(sends) == k * files[-1])
        for i in nodes:
            charge = model.new_int_var(0, battery * scale, "")
            model.add(charge <= left[i] + int(arrivals[i] * scale))
            model.add(cost * scale * sends[i] <= charge)
            left[i] = charge - cost * scale * sends[i]
    model.maximize(sum(files))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = limit
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return 0, len(slots), time.perf_counter() - began
    return solver.objective_value, solver.best_objective_bound, time.perf_counter() - began


found, bound, seconds = {"highspy": by_highspy, "cpsat": by_cpsat}[solver_name]()
most = math.floor(bound + 1e-6) if math.isfinite(bound) else len(slots)
print(json.dumps({"files": round(found) if math.isfinite(found) else 0, "at_most": most, "seconds": seconds}))
