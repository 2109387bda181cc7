"""Theorem 8.5: Algorithm 22 turns a sample-based tester into a judge of support sizes."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from math import comb, exp, log2, sqrt

import numpy as np
from numpy.random import Generator

from dlaudit.claims.declare import EXACT, PROOF, TRIALS, claim, fidelity, up_to
from dlaudit.engines import intervals
from dlaudit.engines.assertions import Undecided, assume, count, record, require
from dlaudit.engines.terms import real
from dlaudit.engines.trials import generator, require_rate
from dlaudit.harness.frequencies import require_frequency
from dltest.bits import Bits
from dltest.instances.base import below
from dltest.instances.reduction import has_small_support, labelled
from dltest.instances.shattering import FAR, conjunction_for, few, large_support, zeros


def _rank(rows: Sequence[Sequence[int]]) -> int:
    """The rank over the rationals, by elimination in whole numbers."""
    basis: dict[int, Sequence[int]] = {}
    for row in rows:
        for pivot, other in basis.items():
            row = [a * other[pivot] - b * row[pivot] for a, b in zip(row, other, strict=True)]
        if any(row):
            basis[next(i for i, a in enumerate(row) if a)] = row
    return len(basis)


@claim(
    "8.5/vc-dimension",
    EXACT,
    scope="n from 2 to {n}",
    bounds={"n": (12, 16)},
    cases=up_to(n=2),
    part="proof",
)
def halfspaces_have_dimension_n_on_the_slice(n: int) -> None:
    """The slice has affine rank n, so Lemma 8.3 applies with d = n and not the cube's n + 1."""
    holes = combinations(range(n), zeros(n))
    rank = _rank([[1, *(int(i not in hole) for i in range(n))] for hole in holes])
    require(rank == n, "the rank is not n", rank=rank)


@claim(
    "8.5/collisions",
    EXACT,
    scope="n from 9 to {n}; the theorem is asymptotic, and for n <= 8 this step fails",
    bounds={"n": (48, 128)},
    cases=up_to(n=9),
    part="proof",
)
def phi_is_nearly_one_to_one(n: int) -> None:
    """phi maps 5n points to 4n or fewer strings with probability at most exp(-n / 10)."""
    require(_collides_rarely(n), "phi collides too often")
    record("sizes below 9 at which it fails", [k for k in range(2, 9) if not _collides_rarely(k)])


def _collides_rarely(n: int) -> bool:
    strings, ways = comb(n, zeros(n)), [1]  # ways[j] counts the maps so far with j images.
    for _ in range(5 * n):
        pairs = enumerate(zip([*ways, 0], [0, *ways], strict=True))
        ways = [same * j + fewer * (strings - j + 1) for j, (same, fewer) in pairs]
    require(sum(ways) == strings ** (5 * n), "some maps were not counted")
    chance = Fraction(sum(ways[: 4 * n + 1]), sum(ways))
    return intervals.at_most(chance, intervals.exp(-Fraction(n, 10)))


@claim("8.5/arithmetic", PROOF, scope="every n at which the failures are below 1/5", part="proof")
def the_constants_fit() -> None:
    """|T| / 100 wrong strings weigh 1/250, and 5/6 of a chance of 4/5 is 2/3."""
    n, images, least_mass, failure = map(real, ["n", "T", "least mass", "failure"])
    assume((n >= 1) & (images >= 4 * n) & (10 * n * least_mass == 1))
    require(Fraction(1, 100) * images * least_mass >= FAR, "the distance is below 1/250")
    assume(5 * failure <= 1)
    require(Fraction(5, 6) * (1 - failure) >= Fraction(2, 3), "the reduction errs too often")


def _separable(rows: Sequence[tuple[Bits, int]], n: int) -> bool:
    """Whether a halfspace fits the rows, by linear programming."""
    import highspy

    program, free = highspy.Highs(), np.full(n + 1, highspy.kHighsInf)
    program.silent()
    program.addVars(n + 1, -free, free)
    for y, label in rows:
        form = np.array([*(y >> i & 1 for i in range(n)), 1.0]) * (2 * label - 1)
        program.addRow(1, highspy.kHighsInf, n + 1, np.arange(n + 1), form)
    program.run()
    status = program.modelStatusToString(program.getModelStatus())
    if status not in ("Optimal", "Infeasible"):
        raise Undecided(f"the linear program ended as: {status}")
    return bool(status == "Optimal")


@claim(
    "8.5/far",
    TRIALS,
    scope="n = 16 and 32, uniform on 5n points, where one wrong point weighs more than 1/250",
    cases=lambda: ({"n": n} for n in (16, 32)),
    part="proof",
    covers=[large_support],
)
def random_labels_are_far_from_halfspaces(n: int) -> None:
    """On a large support, f is 1/250-far from halfspaces with probability 1 - 2 exp(-n / 10)."""

    def far(rng: Generator) -> bool:
        rows = large_support(n, FAR, rng).rows
        return len(rows) * FAR <= 1 and not _separable(rows, n)

    require_rate(f"n = {n}", far, at_least=1 - 2 * exp(-n / 10), trials=150)


@fidelity(
    "8.5/wide-labels",
    TRIALS,
    scope="one instance at n = {n}",
    bounds={"n": (1500, 8192)},
    legal={"n": (256, 2**14)},
    covers=[large_support],
)
def wide_strings_have_their_own_labels(n: int) -> None:
    """The support has 5n strings of the slice. Their labels are fair, and f is 0 one flip away."""
    given = large_support(n, FAR, generator("large"))
    rows = given.rows
    is_sliced = all(y.bit_count() == n - zeros(n) for y, _ in rows)
    require(len(rows) == 5 * n and is_sliced, "the support is wrong")
    require_frequency("ones", (label for _, label in rows), 1 / 2)
    ones = [y for y, label in rows if label][:100]
    beside = (y ^ 1 << i for y in ones for i in (0, n // 2, n - 1))
    require(not any(map(given.oracle, beside)), "a string off the slice shares a label")


@fidelity(
    "8.5/labelling",
    EXACT,
    scope="n from 2 to {n}, one seed, each of 10n points drawn twice",
    bounds={"n": (16, 64)},
    cases=up_to(n=2),
    covers=[labelled],
)
def phi_and_f_are_functions(n: int) -> None:
    """Algorithm 22 gives each point one string of the slice, and each string one label."""
    rows = labelled([*range(10 * n)] * 2, n, generator(f"n = {n}"))
    count(len(rows))
    require(rows[: 10 * n] == rows[10 * n :], "a point has two rows")
    require(len(set(rows)) == len(dict(rows)), "a string has two labels")
    require({y.bit_count() for y, _ in rows} == {n - zeros(n)}, "a string is off the slice")


@claim(
    "8.5/reduction",
    TRIALS,
    scope="n = 2^{log_n}; the tester fits a conjunction to 2n samples; uniform supports",
    bounds={"log_n": (8, 10)},
    legal={"log_n": (7, 16)},
    covers=[has_small_support],
)
def the_reduction_tells_the_sizes_apart(log_n: int) -> None:
    """Algorithm 22 is right with probability 2/3 on n / (10 log n) points and on 5n."""
    n = 2**log_n
    applies = (e for e in range(1, 999) if (10 * 2**e) ** 0.25 >= 100 * e * sqrt(log2(10 * 2**e)))
    record("least log n at which Lemma 8.2 applies, if its C is 1", next(applies))

    def tester(rows: list[tuple[Bits, int]]) -> bool:
        f = conjunction_for(rows, n)
        return all(f(y) == label for y, label in rows)

    for size, small in (few(n), True), (5 * n, False):

        def right(rng: Generator, size: int = size, small: bool = small) -> bool:
            return has_small_support(tester, lambda: below(rng, size), n, 2 * n, rng) == small

        require_rate(f"{size} points", right, at_least=2 / 3, trials=50)
