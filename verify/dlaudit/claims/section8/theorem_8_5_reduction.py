r"""Theorem 8.5: the sample-based lower bound, by the reduction in Algorithm 22.

Fix a positive $\varepsilon$ of at most 1/250. Let a randomised algorithm see only $m$ independent
draws from any distribution $D$, each with its value under any Boolean function $f$ on $n$
variables. Let it accept with probability at least 5/6 if $f$ is a monotone conjunction, and reject
with probability at least 5/6 if $f$ differs from every halfspace on a mass of at least
$\varepsilon$ under $D$.

Then $m$ is at least $\Omega(n / \log^3 n)$.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate, combinations
from math import comb, exp, log2, sqrt
from operator import mul

import numpy as np
from numpy.random import Generator

from dlaudit.claims.declare import EXACT, PROOF, TRIALS, claim, up_to
from dlaudit.engines import intervals
from dlaudit.engines.assertions import Undecided, assume, record, require
from dlaudit.engines.terms import real
from dlaudit.engines.trials import require_rate
from dltest.bits import Bits
from dltest.instances.base import below
from dltest.instances.reduction import has_small_support
from dltest.instances.shattering import FAR, conjunction_for, few, large_support, zeros


@claim(
    "8.5/reduction",
    TRIALS,
    scope="$n = 2^{log_n}$; the tester fits a conjunction to $2n$ samples; uniform supports",
    bounds={"log_n": (8, 10)},
    legal={"log_n": (7, 16)},
    covers=[has_small_support],
)
def the_reduction_tells_the_sizes_apart(log_n: int) -> None:
    r"""Algorithm 22 is right with probability at least 2/3 on $n / (10 \log n)$ points and on
    $5n$."""
    n = 1 << log_n
    applies = (e for e in range(1, 999) if (10 * 2**e) ** 0.25 >= 100 * e * sqrt(log2(10 * 2**e)))
    record("least log n at which Lemma 8.2 applies, if its C is 1", next(applies))

    def tester(rows: list[tuple[Bits, int]]) -> bool:
        f = conjunction_for(rows, n)
        return all(f(y) == label for y, label in rows)

    def right(size: int, rng: Generator) -> bool:
        return has_small_support(tester, lambda: below(rng, size), n, 2 * n, rng) == (size < n)

    for size in few(n), 5 * n:
        require_rate(f"{size} points", partial(right, size), at_least=2 / 3, trials=50, early=True)


@claim(
    "8.5/vc-dimension",
    EXACT,
    scope="$n$ from 2 to {n}",
    bounds={"n": (12, 16)},
    cases=up_to(n=2),
    part="proof",
)
def halfspaces_have_dimension_n_on_the_slice(n: int) -> None:
    """The slice has affine rank $n$, so Lemma 8.3 applies with $d = n$ and not the cube's
    $n + 1$."""
    from flint import fmpz_mat

    holes = combinations(range(n), zeros(n))
    rank = fmpz_mat([[1, *(int(i not in hole) for i in range(n))] for hole in holes]).rank()
    require(rank == n, "the rank is not n", rank=rank)


@claim(
    "8.5/collisions",
    EXACT,
    scope=r"$n$ from 9 to {n}; the theorem is asymptotic, and for $n \le 8$ this step fails",
    bounds={"n": (48, 128)},
    cases=up_to(n=9),
    part="proof",
)
def phi_is_nearly_one_to_one(n: int) -> None:
    r"""$\phi$ maps $5n$ points to $4n$ or fewer strings with probability at most
    $\exp(-n / 10)$."""
    require(_collides_rarely(n), "phi collides too often")
    record("sizes below 9 at which it fails", [k for k in range(2, 9) if not _collides_rarely(k)])


def _collides_rarely(n: int) -> bool:
    from flint import fmpz

    strings = comb(n, zeros(n))
    images = accumulate(range(strings, strings - 5 * n, -1), mul, initial=1)
    # The maps with j images: a split of the points into j parts, and an image for each part.
    ways = [int(fmpz.stirling_s2(5 * n, j)) * choices for j, choices in enumerate(images)]
    require(sum(ways) == strings ** (5 * n), "some maps were not counted")
    chance = Fraction(sum(ways[: 4 * n + 1]), sum(ways))
    return intervals.at_most(chance, intervals.exp(-Fraction(n, 10)))


@claim("8.5/arithmetic", PROOF, scope="every $n$ at which the failures are below 1/5", part="proof")
def the_constants_fit() -> None:
    """$|T| / 100$ wrong strings weigh 1/250, and 5/6 of a chance of 4/5 is 2/3."""
    n, images, least_mass, failure = map(real, ["n", "T", "least mass", "failure"])
    assume((n >= 1) & (images >= 4 * n) & (10 * n * least_mass == 1))
    require(Fraction(1, 100) * images * least_mass >= FAR, "the distance is below 1/250")
    assume(5 * failure <= 1)
    require(Fraction(5, 6) * (1 - failure) >= Fraction(2, 3), "the reduction errs too often")


@claim(
    "8.5/far",
    TRIALS,
    scope="$n = 16$ and 32, uniform on $5n$ points, where one wrong point weighs more than 1/250",
    cases=lambda: ({"n": n} for n in (16, 32)),
    part="proof",
    covers=[large_support],
)
def random_labels_are_far_from_halfspaces(n: int) -> None:
    r"""On a large support, $f$ is 1/250-far from halfspaces with probability at least
    $1 - 2 \exp(-n / 10)$."""

    def far(rng: Generator) -> bool:
        rows = large_support(n, FAR, rng).rows
        return len(rows) * FAR <= 1 and not _separable(rows, n)

    require_rate(f"n = {n}", far, at_least=1 - 2 * exp(-n / 10), trials=150, early=True)


def _separable(rows: Sequence[tuple[Bits, int]], n: int) -> bool:
    """Whether a halfspace fits the rows, by linear programming."""
    import highspy

    program, free = highspy.Highs(), np.full(n + 1, highspy.kHighsInf)
    program.silent()
    program.setOptionValue("presolve", "off")
    program.addVars(n + 1, -free, free)
    strings, labels = np.array(rows).T[:, :, None]
    forms = ((strings | 1 << n) >> np.arange(n + 1) & 1) * (2.0 * labels - 1)  # Each must reach 1.
    ones, starts = np.ones(len(rows)), np.arange(0, forms.size, n + 1)
    columns = np.arange(forms.size) % (n + 1)
    program.addRows(len(rows), ones, ones * np.inf, forms.size, starts, columns, forms.ravel())
    program.run()
    status = program.modelStatusToString(program.getModelStatus())
    if status not in ("Optimal", "Infeasible"):
        raise Undecided(f"the linear program ended as: {status}")
    return bool(status == "Optimal")
