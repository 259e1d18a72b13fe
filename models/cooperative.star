"""t nodes fail together; the newcomers download from any d survivors each, then exchange."""

# After the cooperative regenerating codes of Shum and Hu, and of Kermarrec, Le Scouarnec and Straub.

n = param("n")
k = param("k")
t = param("t")
d = param("d", n - t)
assume(1 <= k and k <= d and 1 <= t and d + t <= n, "it needs 1 <= k <= d, t >= 1 and d + t <= n")

alpha = var("alpha")
beta = var("beta")
exchange = var("exchange")
minimize(quantity("bandwidth", d * beta + (t - 1) * exchange), quantity("storage", alpha))

def start():
    send(source, join(n), alpha)

def step():
    fail(choose(alive(), t))
    survivors = alive()
    newcomers = join(t)
    for newcomer in newcomers:
        send(choose(survivors, d), newcomer, beta)
    send(newcomers, newcomers, exchange)
    keep(newcomers, alpha)

def read():
    collect(choose(alive(), k))
