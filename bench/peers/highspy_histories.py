"""The least repair bandwidth of a regenerating code with d = n - 1, without the workbench.

Arguments: N K. Every sequence of k failures is unrolled into its flow graph, and every collector of
it gets a flow of its own. The reported time starts with the matrix in memory.
"""

import json
import sys
import time
from array import array
from itertools import combinations, product

import highspy
import numpy as np

n, k = int(sys.argv[1]), int(sys.argv[2])
ALPHA, BETA, SOURCE, COLLECTOR = 0, 1, -1, -2

# An arc runs from one node's store to another's. Its capacity is a column, or None for no limit.
Arc = tuple[int, int, int | None]


def graph(failures: tuple[int, ...]) -> tuple[list[Arc], list[int]]:
    """Return the arcs, and the vertex of each live node."""
    arcs: list[Arc] = [(SOURCE, node, ALPHA) for node in range(n)]
    live = list(range(n))
    for repair, place in enumerate(failures):
        gathered, stored = n + 2 * repair, n + 2 * repair + 1
        arcs += [(helper, gathered, BETA) for helper in live if helper != live[place]]
        arcs.append((gathered, stored, ALPHA))
        live[place] = stored
    return arcs, live


start, index, value = array("i", [0]), array("i"), array("d")
lower, upper = array("d"), array("d")


def add_row(terms: list[tuple[int, int]], least: float, most: float) -> None:
    index.extend(column for column, _ in terms)
    value.extend(coefficient for _, coefficient in terms)
    start.append(len(index))
    lower.append(least)
    upper.append(most)


def add_flow(arcs: list[Arc], first_column: int) -> None:
    inflow: dict[int, list[tuple[int, int]]] = {}
    for column, (tail, head, capacity) in enumerate(arcs, first_column):
        inflow.setdefault(tail, []).append((column, -1))
        inflow.setdefault(head, []).append((column, 1))
        if capacity is not None:
            add_row([(column, 1), (capacity, -1)], -np.inf, 0)
    for vertex, terms in inflow.items():
        if vertex != SOURCE:
            add_row(terms, vertex == COLLECTOR, vertex == COLLECTOR)


columns = 2
for failures in product(range(n), repeat=k):
    arcs, live = graph(failures)
    for read in combinations(live, k):
        add_flow(arcs + [(node, COLLECTOR, None) for node in read], columns)
        columns += len(arcs) + k

began = time.perf_counter()
costs = np.zeros(columns)
costs[BETA] = n - 1
highs = highspy.Highs()
highs.setOptionValue("output_flag", False)
highs.passModel(
    columns, len(lower), len(value), highspy.MatrixFormat.kRowwise, highspy.ObjSense.kMinimize, 0,
    costs, np.zeros(columns), np.full(columns, np.inf), np.array(lower), np.array(upper),
    np.array(start), np.array(index), np.array(value), np.zeros(columns, dtype=np.int32),
)
highs.run()
print(json.dumps({"objective": highs.getObjectiveValue(), "seconds": time.perf_counter() - began}))
