r"""Lemma 6.5: enough draws fill all k cells of some row.

Let $D$ be a distribution on a table of $n + 1$ rows and $k$ columns, in which each cell of row $i$
has the mass $p_i$. Let $\varepsilon = p_1 + \dots + p_n$. Take $m$ independent draws from $D$,
where $m$ is at least $10 k n^{(k-1)/k} / \varepsilon$.

Then with probability at most 1/100, each of the first $n$ rows has a cell that is never drawn.
"""

from fractions import Fraction
from math import factorial, prod
from typing import Any

from dlaudit.claims.declare import EXACT, claim, up_to
from dlaudit.engines.assertions import count, require
from dlaudit.engines.intervals import at_most, ceiling, close, enclose, exp, ln, power
from dlaudit.harness.exact_chances import no_full_row, profiles


@claim(
    "6.5/least-sample",
    EXACT,
    scope=r"$k \le {k}$, the least $m$; up to 3 uneven rows, and up to {n} equal ones",
    bounds={"k": (3, 5), "n": (32, 64)},
    cases=up_to(k=1),
    clauses=["a row fills"],
)
def some_row_fills(k: int, n: int) -> None:
    r"""With $10 k n^{(k - 1) / k} / \varepsilon$ draws, no row fills with probability at most
    1/100."""
    uneven = [profile for rows in (1, 2, 3) for profile in profiles(rows, 2)]
    for p, column in [*uneven, *(([1] * rows, rows) for rows in range(4, n + 1))]:
        count()
        eps = Fraction(sum(p), k * column)
        m = ceiling(10 * k * power(len(p), Fraction(k - 1, k)) / enclose(eps))
        rare = no_full_row(p, k * column, k, m) <= Fraction(1, 100)
        require(rare, "no row fills too often", p=[*p], total=k * column, m=m)


@claim(
    "6.5/poisson",
    EXACT,
    scope=r"$k \le {k}$, up to 3 rows of weight 1 or 2, $m \le {m}$",
    bounds={"k": (3, 5), "m": (24, 80)},
    legal={"k": (1, 8), "m": (1, 160)},
    cases=up_to(k=1),
    part="proof",
)
def poisson_counts_lose_a_factor_of_four(k: int, m: int) -> None:
    """The chance falls with $m$, is at most 4 times its Poisson form, and equal rows are worst."""
    low = [exp(-t) * sum(enclose(t**j) / factorial(j) for j in range(t + 1)) for t in range(m + 1)]
    require(all(at_most(Fraction(1, 4), chance) for chance in low), "a Poisson count is rarely low")
    for p, column in (profile for rows in (1, 2, 3) for profile in profiles(rows, 2)):
        misses = [no_full_row(p, k * column, k, draws) for draws in range(m + 1)]
        cells = [enclose(weight) / (k * column) for weight in p]
        for draws in range(1, m + 1):
            count()
            where = {"p": [*p], "total": k * column, "m": draws}
            miss, poisson = misses[draws], _poisson_miss(cells, k, draws)
            require(miss <= misses[draws - 1], "the chance rises with m", **where)
            require(at_most(enclose(miss) * low[draws], poisson), "Poisson misses less", **where)
            if k > 1 and len(set(p)) > 1:  # Otherwise the two sides are one expression.
                equal = _poisson_miss([sum(cells) / len(p)], k, draws) ** len(p)
                require(at_most(poisson, equal), "uneven rows are worse", **where)


def _poisson_miss(cells: list[Any], k: int, m: int) -> Any:
    """The chance that no row fills when the cells have independent Poisson counts."""
    return prod(1 - (1 - exp(-m * cell)) ** k for cell in cells)


@claim(
    "6.5/last-step",
    EXACT,
    scope=r"intervals: $k \le {k}$; $n$ from 2 to 32, and the powers of two up to $2^{log_n}$",
    bounds={"k": (8, 12), "log_n": (64, 200)},
    legal={"k": (1, 16), "log_n": (1, 200)},  # Further on, the intervals are too wide to tell.
    cases=up_to(k=1),
    part="proof",
)
def one_row_is_the_worst_case(k: int, log_n: int) -> None:
    """The bound is a power of Proposition 6.4's $g$, is largest at $n = 1$, and is below 1/400."""
    one_row, scale = 1 - (1 - exp(-10 * k)) ** k, (10 * k) ** k
    require(at_most(one_row, Fraction(1, 400)), "it is above 1/400 for one row")
    for n in [*range(2, 33), *(2**e for e in range(6, log_n + 1))]:
        count()
        ln_bound = n * ln(1 - (1 - exp(-10 * k * power(n, Fraction(-1, k)))) ** k)
        x = Fraction(n, scale)
        ln_g = enclose(x) * ln(1 - (1 - exp(-power(x, Fraction(-1, k)))) ** k)
        require(close(ln_bound, scale * ln_g), "it is not that power of g", n=n)
        holds = close(ln_bound, ln(one_row)) if k == 1 else at_most(ln_bound, ln(one_row))
        require(holds, "more rows are worse than one", n=n)
