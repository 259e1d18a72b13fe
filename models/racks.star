"""r racks of m nodes. Traffic inside a rack is free; each of d other racks sends beta."""

# After the rack-aware regenerating codes of Hou, Lee, Shum and Hu.

r = param("r")
m = param("m")
k = param("k")
d = param("d", r - 1)
assume(1 <= d and d < r and 1 <= k and k < r * m, "it needs 1 <= d < r and 1 <= k < r * m")

alpha = var("alpha")
beta = var("beta")
minimize(quantity("bandwidth", d * beta), quantity("storage", alpha))

def start():
    for rack in range(r):
        send(source, join(m, rack), alpha)

def step():
    home = choose(range(r))
    fail(choose(alive(home), 1))
    newcomer = join(1, home)
    send(alive(home), newcomer, unlimited)
    for rack in choose([x for x in range(r) if x != home], d):
        relay = join(1, "relay")
        send(alive(rack), relay, unlimited)
        send(relay, newcomer, beta)
        fail(relay)
    keep(newcomer, alpha)

def read():
    collect(choose(alive(), k))
