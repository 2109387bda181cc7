"""The shipped YES and NO instances are those that Section 7 defines, with the same randomness."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from itertools import permutations, product
from math import factorial
from typing import Any

import numpy as np

from dlaudit.claims.declare import EXACT, TRIALS, claim, fidelity, up_to
from dlaudit.claims.section7.yes_and_no import each_n
from dlaudit.engines.assertions import choose, count, require
from dlaudit.engines.trials import generator
from dlaudit.harness.exact_laws import law, require_law
from dlaudit.harness.frequencies import require_frequency, require_uniform
from dlaudit.harness.large import WIDE, shuffled, string_of
from dlaudit.harness.large_orders import landmarks
from dlaudit.printed import lower_bound as printed
from dlaudit.spec.lower_bound import SIDES, formula
from dlaudit.stories import lower_bounds
from dlaudit.stories.telling import repair, tell
from dltest.bits import support
from dltest.instances.lower_bound import Side, groups, no, yes

BUILDERS = {"yes": yes, "no": no}


@claim(
    "7.7/guards",
    EXACT,
    scope=r"$n \le {n}$",
    bounds={"n": (64, 256)},
    cases=each_n,
    legal={"n": (16, 2**16)},
    part="proof",
    refuted=True,
    erratum="lower-bound-guards",
)
def every_rule_has_an_output(n: int) -> None:
    r"""The printed definition of $\nu$ gives an output to every position."""
    repair(_require_every_output, n, n // 2)
    _require_every_output(n, last_guard=n // 4 - 1)


def _require_every_output(n: int, last_guard: int) -> None:
    tell(lower_bounds.outputs, n, last_guard)
    for side in SIDES:
        missing = sorted({*range(1, n + 2)} - {*printed.outputs(side, n, last_guard)})
        require(not missing, "some rules have no output", side=side, positions=missing)


@claim(
    "7.7/instances",
    EXACT,
    scope=r"$n \le {n}$, one permutation: each pattern of two adjacent groups, with up to one "
    "guard",
    bounds={"n": (32, 64)},
    cases=each_n,
    legal={"n": (16, 2**10)},
    reading="repaired",
    part="proof",
    covers=[groups, Side.decide, Side.value, Side.support, Side.draw, Side.instance],
    erratum="lower-bound-guards",
)
def the_code_follows_the_definition(n: int) -> None:
    """With guards up to $n/2$, the definition, the running code and the formula all agree."""
    _require_every_output(n, last_guard=n // 2)
    name, pi = choose(list(SIDES)), shuffled(generator("pi"), range(n))
    side, f = SIDES[name], SIDES[name].instance(pi).oracle
    for start, pattern in product(range(n // 2, n - 4, 4), range(256)):
        count(1 + n // 2)
        grouped = support(pattern << start)
        x, flags = string_of(pi[p] for p in grouped), [p in grouped for p in range(n)]
        for guard in None, *range(n // 2):
            held, string, row = grouped, x, flags.copy()
            if guard is not None:
                held, string, row[guard] = [guard, *grouped], x | 1 << pi[guard], True
            due = printed.value(name, n, [p + 1 for p in held])
            values = [due, f(string), int(formula(side, row))]
            require(len({*values}) == 1, "they differ", side=name, positions=held, values=values)
    require_distribution(name, pi)


def require_distribution(name: str, pi: Sequence[int]) -> None:
    """D is uniform on the printed strings. The positions that 8 leaves over come first."""
    n, spare = len(pi), len(pi) % 8
    pairs = [[spare + p - 1 for p in pair] for pair in printed.support(name, n - spare)]
    same = sorted(map(sorted, SIDES[name].support(n))) == sorted(pairs)
    require(same, "the support differs", side=name)
    due = {string_of(pi[p] for p in pair): Fraction(1, len(pairs)) for pair in pairs}
    require_law(law(SIDES[name].instance(pi).sample), due, "the sampler is not uniform on it")


@contextmanager
def _permutations_built() -> Iterator[list[tuple[Side, tuple[int, ...]]]]:
    """List the arguments of `Side.instance`, which builds nothing meanwhile."""
    built: list[tuple[Side, tuple[int, ...]]] = []
    shipped = Side.instance
    type.__setattr__(Side, "instance", lambda side, pi: built.append((side, tuple(pi))))
    try:
        yield built
    finally:
        type.__setattr__(Side, "instance", shipped)


@fidelity(
    "7.7/permutation",
    EXACT,
    scope="every outcome of the random choices for up to {n} variables, with no instance built",
    bounds={"n": (5, 8)},
    cases=up_to(n=1),
    legal={"n": (1, 9)},
    covers=[yes, no],
)
def pi_is_uniform(n: int) -> None:
    r"""A draw from $D_\text{YES}$ or $D_\text{NO}$ is the instance of that side for a uniform
    permutation."""
    name = choose(list(SIDES))
    with _permutations_built() as built:

        def drawn(exact: Any) -> tuple[bool, tuple[int, ...]]:
            BUILDERS[name](n, Fraction(1, 4), exact)
            side, pi = built.pop()
            return side is SIDES[name], pi

        found = law(drawn)
    due = {(True, pi): Fraction(1, factorial(n)) for pi in permutations(range(n))}
    require_law(found, due, "the side or the law of pi is wrong")


@fidelity(
    "7.7/large",
    TRIALS,
    scope=r"$n = 16 \cdot {sixteenths}$, one seeded draw of each side: $\pi$, 2,000 samples, and "
    "$f$ on each pattern of the first, the last and some other groups, above a heavy rest",
    bounds={"sixteenths": (WIDE // 16, 2**15)},
    legal={"sixteenths": (1, 2**16)},
    reading="repaired",
    covers=[yes, no, Side.instance, Side.value, Side.draw],
)
def large_instances_follow_the_definition(sixteenths: int) -> None:
    r"""At large $n$ too, $\pi$ and the samples look uniform, and $f$ is as it is defined."""
    n, name, rng = 16 * sixteenths, choose(list(SIDES)), generator("pi")
    with _permutations_built() as built:
        BUILDERS[name](n, Fraction(1, 4), rng)
    pi = built[0][1]
    require(sorted(pi) == list(range(n)), "pi is no permutation of the variables")
    require_uniform("the first guards", pi[: n // 16], n)
    require_uniform("the last groups", pi[-n // 16 :], n)
    instance, position = SIDES[name].instance(pi), np.argsort(pi).tolist()
    drawn = [sorted(position[v] for v in support(instance.sample(rng))) for _ in range(2000)]
    strings = printed.support(name, n)
    possible = all(tuple(p + 1 for p in pair) in strings for pair in drawn)
    require(possible, "a sample is outside the support", side=name)
    require_uniform("the groups drawn", [pair[0] // 4 - n // 8 for pair in drawn], n // 8)
    for i, j in SIDES[name].pairs:
        require_frequency("a pair of places", ((p % 4, q % 4) == (i, j) for p, q in drawn), 1 / 4)
    for start in (n // 2 + 4 * group for group in [*landmarks(rng, n // 8)[::4], n // 8 - 1]):
        rest = list(range(start + 4, n)[:: max(1, (n - start) // 70)])
        x = string_of(pi[p] for p in rest)
        for pattern, guards in product(range(16), [[], [n // 2 - 1]]):
            held = [*guards, *(start + place for place in support(pattern))]
            found = instance.oracle(x | string_of(pi[p] for p in held))
            due = printed.value(name, n, [p + 1 for p in held + rest])
            require(found == due, "f differs from its definition", side=name, positions=held)
