"""t nodes fail together; any d survivors each broadcast beta once, and all newcomers hear it."""

# After Hu, Sung and Chan's broadcast repair for wireless storage.

n = param("n")
k = param("k")
t = param("t")
d = param("d", n - t)
assume(1 <= k and k <= d and 1 <= t and d + t <= n, "it needs 1 <= k <= d, t >= 1 and d + t <= n")

alpha = var("alpha")
beta = var("beta")
minimize(quantity("bandwidth", d * beta), quantity("storage", alpha))  # of one round, and of one node

def start():
    send(source, join(n), alpha)

def step():
    fail(choose(alive(), t))
    helpers = choose(alive(), d)
    newcomers = join(t)
    broadcast(helpers, newcomers, beta)
    keep(newcomers, alpha)

def read():
    collect(choose(alive(), k))
