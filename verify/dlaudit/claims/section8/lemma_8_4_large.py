"""Lemma 8.4: the law of its strings, and its conjunctions beyond the exhaustive scopes."""

from fractions import Fraction

from dlaudit.claims.declare import EXACT, fidelity, up_to
from dlaudit.engines.assertions import count, require
from dlaudit.engines.trials import generator
from dlaudit.harness.exact_laws import law, require_law
from dlaudit.harness.large import WIDE, spread, string_of
from dlaudit.printed.samples import slice_of
from dltest.instances.shattering import common, conjunction_for, is_shattered, slice_string, zeros


@fidelity(
    "8.4/slice",
    EXACT,
    scope="n <= {n}; every outcome of the random choices",
    bounds={"n": (8, 12)},
    cases=up_to(n=1),
    legal={"n": (1, 16)},
    covers=[slice_string, zeros],
)
def strings_are_uniform_on_the_slice(n: int) -> None:
    """A string is uniform among those with log n zeros, where log n is rounded up."""
    strings = slice_of(n)
    found = law(lambda exact: slice_string(exact, n))
    require_law(found, dict.fromkeys(strings, Fraction(1, len(strings))), "it is not uniform")


@fidelity(
    "8.4/large",
    EXACT,
    scope="seeded families of 40 strings on {n} variables, and of {m} on few; the last decides",
    bounds={"n": (WIDE, 2**18), "m": (400, 1100)},
    cases=lambda n, m: [{"n": n, "m": 40}, {"n": m + 1, "m": m}],
    legal={"n": (41, 2**20), "m": (2, 2**12)},
    covers=[common, is_shattered, conjunction_for],
)
def the_last_string_counts(n: int, m: int) -> None:
    """At large sizes too, private zeros decide shattering, and the conjunction fits the labels."""
    rng, ones = generator(f"n = {n}"), (1 << n) - 1
    shared, *private = spread(rng, m + 1, n)
    strings = [ones ^ string_of([shared, i]) for i in private]
    count(3)
    require(is_shattered(strings, n), "private zeros do not shatter")
    # Only the last string lacks a private zero, or only the first does because of the last.
    for last in ones ^ 1 << shared, strings[0] & strings[-1]:
        require(not is_shattered([*strings[:-1], last], n), "an event Gamma_k is missed")
    for labels in [*rng.integers(2, size=m - 1).tolist(), 1], [*[1] * (m - 1), 0]:
        count()
        f = conjunction_for(zip(strings, labels, strict=True), n)
        require([*map(f, strings)] == labels, "the conjunction misses a label")
