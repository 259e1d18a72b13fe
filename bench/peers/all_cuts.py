"""The protection LP with every cut written out, as rows that both peers use.

Columns are alpha_k..alpha_n, then beta_(k+1)..beta_n.
"""

from collections.abc import Iterator
from itertools import combinations_with_replacement

Row = list[tuple[int, int]]


def alpha(n: int, k: int, m: int) -> int:
    return m - k


def beta(n: int, k: int, s: int) -> int:
    return n - k + s - k


def cut_rows(n: int, k: int) -> Iterator[Row]:
    """Yield each cut as (column, coefficient) pairs."""
    for m in range(k, n):
        # late[q] storage edges lie in stage q or above, for q = n down to m + 1.
        for late in combinations_with_replacement(range(m + 1), n - m):
            row, above = [], 0
            for q, edges in zip(range(n, m, -1), late):
                if edges > above:
                    row.append((alpha(n, k, q), edges - above))
                if edges:
                    row.append((beta(n, k, q), (q - m) * edges))
                above = edges
            if above < m:
                row.append((alpha(n, k, m), m - above))
            yield row


def side_rows(n: int, k: int) -> Iterator[Row]:
    """Yield the rows that must be at least 0: storage growth, and sending no more than is stored."""
    for m in range(k, n):
        yield [(alpha(n, k, m + 1), 1), (beta(n, k, m + 1), m), (alpha(n, k, m), -1)]
        yield [(alpha(n, k, m + 1), 1), (beta(n, k, m + 1), -1)]


def bandwidth(n: int, k: int) -> Row:
    return [(beta(n, k, s), s * (s - 1)) for s in range(k + 1, n + 1)]


def storage(n: int, k: int) -> Row:
    return [(alpha(n, k, m), m) for m in range(k, n + 1)]
