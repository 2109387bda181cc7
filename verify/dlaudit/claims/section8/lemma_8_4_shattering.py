r"""Lemma 8.4: monotone conjunctions shatter a few random strings of the slice.

The slice is the set of strings on $n$ variables that have exactly $\log n$ zeros. Draw
$n / (10 \log n)$ strings from it, uniformly and independently.

Then with probability at least $1 - O(1/n)$, monotone conjunctions shatter the set of those strings:
each labelling of it is that of some monotone conjunction.
"""

from fractions import Fraction
from itertools import combinations_with_replacement, product
from math import comb, log2

from numpy.random import Generator

from dlaudit.claims.declare import EXACT, TRIALS, claim, fidelity, up_to
from dlaudit.claims.section7.yes_and_no import least_n
from dlaudit.engines.assertions import assume, count, reach, record, require
from dlaudit.engines.trials import generator, require_rate
from dlaudit.harness.exact_laws import law, require_law
from dlaudit.harness.large import WIDE, spread, string_of
from dlaudit.printed.samples import slice_of
from dltest.bits import to_text
from dltest.instances.shattering import (
    common,
    conjunction_for,
    few,
    is_shattered,
    slice_string,
    zeros,
)


@claim(
    "8.4/random-strings",
    TRIALS,
    scope="$n = 2^{log_n}$, with the $O(1/n)$ taken as $1/n$",
    bounds={"log_n": (9, 11)},
    legal={"log_n": (1, 20)},
    covers=[slice_string, is_shattered],
    clauses=["shattered"],
)
def random_strings_are_shattered(log_n: int) -> None:
    r"""$n / (10 \log n)$ uniform strings with $\log n$ zeros are shattered with probability at
    least $1 - 1/n$."""
    n = 2**log_n
    record("least n with two strings", least_n(lambda n: n >= 20 * log2(n)))
    assume(few(n) >= 1)  # With no string there is nothing to shatter.

    def shattered(rng: Generator) -> bool:
        strings = [slice_string(rng, n) for _ in range(few(n))]
        return all(y.bit_count() == n - log_n for y in strings) and is_shattered(strings, n)

    require_rate("shattered", shattered, at_least=1 - 1 / n, trials=12 * n)


@claim(
    "8.4/shattering",
    EXACT,
    scope=r"every family of up to {m} strings on $n \le {n}$ variables, repeats included, all "
    "labels",
    bounds={"n": (4, 5), "m": (4, 5)},
    cases=up_to(n=1, m=1),
    part="proof",
    reaches=["shattered", "not shattered"],
    covers=[common, is_shattered, conjunction_for],
)
def private_zeros_shatter(n: int, m: int) -> None:
    r"""Just when no $\Gamma_k$ occurs the strings are shattered, and the proof's conjunctions do
    it.

    Gamma_k is the event that each zero of the k-th string is a zero of some other string.
    """
    for strings in combinations_with_replacement(range(2**n), m):
        count()
        where = {"strings": [to_text(y, n) for y in strings]}
        realised = {tuple(int(y & mask == mask) for y in strings) for mask in range(2**n)}
        shattered = is_shattered(strings, n)
        require(shattered == (len(realised) == 2**m), "Gamma does not decide shattering", **where)
        reach("shattered" if shattered else "not shattered", m > 1)
        for labels in product((0, 1), repeat=m) if shattered else ():
            f = conjunction_for(zip(strings, labels, strict=True), n)
            require(tuple(map(f, strings)) == labels, "the conjunction misses a label", **where)


@claim(
    "8.4/union-bound",
    EXACT,
    scope="$n = 2^6$ to $2^{log_n}$",
    bounds={"log_n": (64, 300)},
    cases=up_to(log_n=6),
    part="proof",
    covers=[few, zeros],
)
def gamma_is_rare(log_n: int) -> None:
    r"""Each $\Gamma_k$ has probability at most $10^{-\log n}$, and their union at most $1/n$."""
    n = 2**log_n
    m, z = few(n), zeros(n)
    require(z == log_n and m == n // (10 * log_n), "the sizes are not the lemma's", m=m, zeros=z)
    require(10 * (m - 1) * z <= n, "the other strings have too many zeros")
    chance = Fraction(comb(n // 10, z), comb(n, z))
    require(chance <= Fraction(1, 10**z), "one event is too likely")
    require(Fraction(m, 10**z) <= Fraction(1, n), "the union is too likely")


@fidelity(
    "8.4/slice",
    EXACT,
    scope=r"$n \le {n}$; every outcome of the random choices",
    bounds={"n": (8, 12)},
    cases=up_to(n=1),
    legal={"n": (1, 16)},
    covers=[slice_string, zeros],
)
def strings_are_uniform_on_the_slice(n: int) -> None:
    r"""A string is uniform among those with $\log n$ zeros, where $\log n$ is rounded up."""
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
