"""Least bandwidth, then least storage, in PuLP with all cuts. Arguments: N K highs|cbc."""

import json
import sys

import pulp

import all_cuts

n, k = int(sys.argv[1]), int(sys.argv[2])
solver = pulp.HiGHS(msg=False) if sys.argv[3] == "highs" else pulp.PULP_CBC_CMD(msg=False)
x = [pulp.LpVariable(f"x{j}", lowBound=0) for j in range(2 * (n - k) + 1)]


def linear(row: all_cuts.Row) -> pulp.LpAffineExpression:
    return pulp.LpAffineExpression([(x[column], coefficient) for column, coefficient in row])


problem = pulp.LpProblem("protect", pulp.LpMinimize)
problem += x[all_cuts.alpha(n, k, n)] == 1 / n
for rows, least in (all_cuts.cut_rows(n, k), 1), (all_cuts.side_rows(n, k), 0):
    for row in rows:
        problem.addConstraint(pulp.LpConstraint(linear(row), pulp.LpConstraintGE, rhs=least))

problem.setObjective(linear(all_cuts.bandwidth(n, k)))
problem.solve(solver)
bandwidth = problem.objective.value()
problem += linear(all_cuts.bandwidth(n, k)) <= bandwidth + 1e-7
problem.setObjective(linear(all_cuts.storage(n, k)))
problem.solve(solver)
print(json.dumps({"bandwidth": bandwidth, "storage": problem.objective.value()}))
