"""Write seeded binomial arrivals with a node per row. Arguments: NODES SLOTS FILE."""

import sys

import numpy as np

nodes, slots, path = int(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
draw = np.random.default_rng(1)
with open(path, "w") as file:
    for rate in draw.uniform(0.05, 0.5, nodes):
        print(*draw.binomial(5, rate, slots).tolist(), sep=",", file=file)
