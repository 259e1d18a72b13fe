"""Regenerating codes: any node fails, and a newcomer downloads beta from any d others."""

# After Dimakis, Godfrey, Wu, Wainwright and Ramchandran, "Network Coding for Distributed Storage Systems".

n = param("n")
k = param("k")
d = param("d", n - 1)
assume(1 <= k and k < n and 1 <= d and d < n, "it needs 1 <= k < n and 1 <= d < n")

alpha = var("alpha")
beta = var("beta")
minimize(quantity("bandwidth", d * beta), quantity("storage", alpha))

def start():
    send(source, join(n), alpha)

def step():
    fail(choose(alive(), 1))
    helpers = choose(alive(), d)
    newcomer = join(1)
    send(helpers, newcomer, beta)
    keep(newcomer, alpha)

def read():
    collect(choose(alive(), k))
