"""No newcomers; in each stage one node gathers, recodes and hands out."""

# Our reading of the scheme that Zhao, Lucani, Shen and Wang leave as future work.

n = param("n")
k = param("k")
assume(1 <= k and k < n, "it needs 1 <= k < n")

stages = range(k + 1, n + 1)
minimize(
    quantity("bandwidth", sum([(s - 1) * (var("up", s) + var("down", s)) for s in stages])),
    quantity("storage", 1 + sum([(s - 1) * var("alpha", s - 1) for s in stages])),
)

def start():
    send(source, join(n), 1 / n)

def step():
    s = len(alive())
    if s > k:
        lead = choose(alive(), 1)
        send(alive(), lead, var("up", s))
        send(lead, alive(), var("down", s))
        fail(choose(alive(), 1))
        keep(alive(), var("alpha", s - 1))

def read():
    collect(alive())
