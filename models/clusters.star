"""r clusters of m nodes. All survivors help: inner from the same cluster, outer from the others."""

r = param("r")
m = param("m")
k = param("k")
ratio = param("ratio", 1 / 2)  # what a link between clusters carries, as a share of one inside
assume(1 <= r and 1 <= m and 1 <= k and k < r * m, "it needs 1 <= k < r * m")
assume(0 <= ratio, "the ratio cannot be negative")

alpha = var("alpha")
inner = var("inner")
outer = var("outer")
require(outer == ratio * inner, "links")
minimize(quantity("bandwidth", (m - 1) * inner + (r - 1) * m * outer), quantity("storage", alpha))

def start():
    for cluster in range(r):
        send(source, join(m, cluster), alpha)

def step():
    home = choose(range(r))
    fail(choose(alive(home), 1))
    near = alive(home)
    far = alive() - near
    newcomer = join(1, home)
    send(near, newcomer, inner)
    send(far, newcomer, outer)
    keep(newcomer, alpha)

def read():
    collect(choose(alive(), k))
