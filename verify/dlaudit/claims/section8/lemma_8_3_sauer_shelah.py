r"""Lemma 8.3: random labels on 4d points are far from a class of VC dimension d.

Let $H$ be a class of Boolean functions on a finite set, with VC dimension $d$. Let $T$ be at least
$4d$ points of that set, and $f$ a uniformly random Boolean function on $T$.

Then with probability at least $1 - \exp(-d / 10)$, $f$ differs from every member of $H$ on at least
$|T| / 100$ points of $T$.
"""

from fractions import Fraction
from itertools import combinations, product
from math import ceil, comb
from typing import Any

from dlaudit.claims.declare import EXACT, SMT, claim, up_to
from dlaudit.engines.assertions import assume, count, reach, record, require
from dlaudit.engines.intervals import at_most, enclose, exp, ln
from dlaudit.engines.terms import all_of, any_of, boolean, ite, not_


@claim(
    "8.3/union-bound",
    EXACT,
    scope=r"exact, for every class: $d \le {d}$, $|T|$ from $4d$ to $4d + {more}$",
    bounds={"d": (40, 120), "more": (120, 400)},
    cases=up_to(d=1),
    clauses=["random labels are far"],
)
def random_labels_are_far(d: int, more: int) -> None:
    r"""At most a share $\exp(-d / 10)$ of the labellings is within $|T| / 100$ of the class."""
    bound = exp(-Fraction(d, 10))
    for points in range(4 * d, 4 * d + more + 1):
        count()
        near = _ball(points, d) * _ball(points, ceil(Fraction(points, 100)) - 1)
        require(at_most(Fraction(near, 2**points), bound), "too many are near", points=points)


@claim(
    "8.3/every-d",
    EXACT,
    scope=r"intervals; the entropy bound covers every $d$ and $|T| \ge 4d$",
    clauses=["random labels are far"],
)
def the_exponent_is_a_tenth() -> None:
    r"""By the entropy bound on both counts, the share is at most $\exp(-c d)$ with $c \ge 1/10$."""
    rate = 4 * (ln(2) - _entropy(Fraction(1, 4)) - _entropy(Fraction(1, 100)))
    record("c", round(float(rate.lower()), 4))
    require(at_most(Fraction(1, 10), rate), "c is below 1/10")


@claim(
    "8.3/sauer-shelah",
    SMT,
    scope="every class on up to {points} points, every $d$",
    bounds={"points": (4, 4)},
    cases=lambda points: ({"points": p, "d": d} for p in range(1, points + 1) for d in range(p)),
    part="proof",
    reaches=["the bound is met"],
)
def a_class_has_few_labellings(points: int, d: int) -> None:
    """A class that shatters no $d + 1$ points has at most as many members as sets of size at most
    $d$."""
    member = {h: boolean("".join(map(str, h))) for h in product((0, 1), repeat=points)}
    for chosen in combinations(range(points), d + 1):
        shown = (
            any_of(is_in for h, is_in in member.items() if tuple(h[i] for i in chosen) == labels)
            for labels in product((0, 1), repeat=d + 1)
        )
        assume(not_(all_of(shown)))
    size = sum(ite(is_in, 1, 0) for is_in in member.values())
    require(size <= _ball(points, d), "the class is too large")
    reach("the bound is met", size == _ball(points, d))


def _ball(points: int, radius: int) -> int:
    """How many subsets have at most `radius` members."""
    return sum(comb(points, size) for size in range(radius + 1))


def _entropy(p: Fraction) -> Any:
    return -enclose(p) * ln(p) - enclose(1 - p) * ln(1 - p)
