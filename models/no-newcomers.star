"""Nodes fail one at a time, down to k, and none is replaced."""

# After Zhao, Lucani, Shen and Wang, "Reliable IoT Storage: Minimizing Bandwidth Use in Storage Without Newcomer Nodes".

n = param("n")
k = param("k")
assume(1 <= k and k < n, "it needs 1 <= k < n")

alpha = {m: var("alpha", m) for m in range(k, n + 1)}
beta = {s: var("beta", s) for s in range(k + 1, n + 1)}
require(alpha[n] == 1 / n)
for s in beta:
    require(beta[s] <= alpha[s])
    require(alpha[s - 1] <= alpha[s] + (s - 1) * beta[s])
minimize(
    quantity("bandwidth", sum([s * (s - 1) * beta[s] for s in beta])),
    quantity("storage", sum([m * alpha[m] for m in alpha])),
)

def start():
    send(source, join(n), alpha[n])

def step():
    s = len(alive())
    if s > k:
        send(alive(), alive(), beta[s])
        fail(choose(alive(), 1))
        keep(alive(), alpha[s - 1])

def read():
    collect(alive())
