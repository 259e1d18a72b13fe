"""Least bandwidth, then least storage, in highspy from a ready matrix.

Arguments: N K MATRIX.npz prepare|choose|off. "prepare" writes the matrix; the other two
are values of HiGHS's presolve option. The reported time starts with the matrix in memory.
"""

import json
import sys
import time
from array import array

import highspy
import numpy as np
from numpy.typing import NDArray

import all_cuts

n, k, path, mode = int(sys.argv[1]), int(sys.argv[2]), sys.argv[3], sys.argv[4]
columns = 2 * (n - k) + 1


def prepare() -> dict[str, float]:
    start, index, value, least = array("i", [0]), array("i"), array("d"), array("d")
    for rows, bound in (all_cuts.cut_rows(n, k), 1), (all_cuts.side_rows(n, k), 0):
        for row in rows:
            index.extend(column for column, _ in row)
            value.extend(coefficient for _, coefficient in row)
            start.append(len(index))
            least.append(bound)
    np.savez(path, start=start, index=index, value=value, least=least)
    return {}


def dense(row: all_cuts.Row) -> NDArray[np.float64]:
    costs = np.zeros(columns)
    for column, coefficient in row:
        costs[column] = coefficient
    return costs


def solve() -> dict[str, float]:
    with np.load(path) as file:
        start, index, value, least = (file[name] for name in ("start", "index", "value", "least"))
    began = time.perf_counter()
    lower, upper = np.zeros(columns), np.full(columns, np.inf)
    lower[n - k] = upper[n - k] = 1 / n
    costs, every = dense(all_cuts.bandwidth(n, k)), np.arange(columns, dtype=np.int32)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", mode)
    highs.passModel(
        columns, len(least), len(value), highspy.MatrixFormat.kRowwise, highspy.ObjSense.kMinimize, 0,
        costs, lower, upper, least, np.full(len(least), np.inf), start, index, value, np.zeros(columns, dtype=np.int32),
    )
    del start, index, value
    highs.run()
    bandwidth = highs.getObjectiveValue()
    highs.addRow(-np.inf, bandwidth + 1e-9, columns, every, costs)
    highs.changeColsCost(columns, every, dense(all_cuts.storage(n, k)))
    highs.run()
    return {"bandwidth": bandwidth, "storage": highs.getObjectiveValue(), "seconds": time.perf_counter() - began}


print(json.dumps(prepare() if mode == "prepare" else solve()))
