"""Large and small nodes. A newcomer is like the node it replaces, and all survivors help it."""

large = param("large")
small = param("small")
k = param("k")
ratio = param("ratio", 2)  # how many times as much a large node stores
assume(1 <= large and 1 <= small and 1 <= k and k < large + small, "it needs both kinds, and k below their number")
assume(1 <= ratio, "a large node stores no less than a small one")

count = {"large": large, "small": small}
stores = {"large": ratio * var("alpha"), "small": var("alpha")}
beta = {kind: var("beta", kind) for kind in count}  # what each helper sends to a newcomer of this kind
n = large + small
minimize(
    quantity("bandwidth", sum([count[kind] * (n - 1) * beta[kind] for kind in count]) / n),  # of the mean repair
    quantity("storage", sum([count[kind] * stores[kind] for kind in count]) / n),  # of the mean node
)

def start():
    for kind in count:
        send(source, join(count[kind], kind), stores[kind])

def step():
    kind = choose(["large", "small"])
    fail(choose(alive(kind), 1))
    helpers = alive()
    newcomer = join(1, kind)
    send(helpers, newcomer, beta[kind])
    keep(newcomer, stores[kind])

def read():
    collect(choose(alive(), k))
