"""Solve an LP or MPS file with highspy's own defaults.

Argument: FILE. "solving" is the time to read and solve it, without starting Python.
"""

import json
import sys
import time

import highspy

solver = highspy.Highs()
solver.setOptionValue("output_flag", False)
began = time.perf_counter()
if solver.readModel(sys.argv[1]) == highspy.HighsStatus.kError:
    sys.exit(f"highspy cannot read {sys.argv[1]}")
solver.run()
seconds = time.perf_counter() - began
status = solver.modelStatusToString(solver.getModelStatus()).lower()
print(json.dumps({"status": status, "objective": solver.getObjectiveValue(), "solving": seconds}))
