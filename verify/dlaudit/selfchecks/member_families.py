"""Each family of lists has the law that it describes, so a trial on it is as hard as was meant."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import accumulate, pairwise, permutations, product, starmap
from math import floor, prod
from typing import Any

from dlaudit.engines.assertions import choose, require
from dlaudit.harness.exact_laws import law, require_law
from dlaudit.harness.stand_ins import watching
from dlaudit.selfchecks import self_check
from dlaudit.selfchecks.families import EPS, built, law_of
from dltest.bits import Bits, union, unit
from dltest.constants import PRACTICAL, Size
from dltest.instances import Instance, far, members
from dltest.lists import DecisionList, Rule

_ROUNDING = 1e-7
_ZIPF = {"deep": 0, "skewed": 1.5, "long-runs": 1}


@self_check(
    "1.1/random-lists",
    scope="every outcome at n = 2; and each family of random lists at n = 5 and 64",
    covers=[members.random_monotone_list, members.long_runs],
)
def a_random_list_has_its_law() -> None:
    """The order is uniform, and from rule to rule the output changes with chance 1/2. In
    `long-runs` it changes about four times in all."""
    switch, due = Fraction(1, 4), {}
    for order, outputs in product(permutations(range(2)), product([0, 1], repeat=3)):
        f = DecisionList(2, tuple(map(Rule, order, [1, 1], outputs)), outputs[2])
        due[f] = prod(switch if a != b else 1 - switch for a, b in pairwise(outputs)) / 4
    require_law(law(lambda rng: members.random_monotone_list(2, rng, 0.25)), due, "a list's chance")
    fair = dict.fromkeys(due, Fraction(1, len(due)))
    require_law(law(partial(members.random_monotone_list, 2)), fair, "the default is not fair")
    for family, n in product(["uniform", "sparse", "zero-heavy", *_ZIPF], [5, 64]):
        with watching(members.random_monotone_list) as calls:
            f = built(family, n).oracle
        asked = [(call.result, call.arguments.get("switch", 0.5)) for call in calls]
        chance = min(0.5, 4 / n) if family == "long-runs" else 0.5
        require(asked == [(f, chance)] and len(f.rules) == n, "its list is another", family=family)


def _by_depth(f: Any, found: dict[Bits, Fraction], exponent: float) -> dict[Bits, float]:
    """The deciding rule follows Zipf's law in some order, and the later variables are uniform."""

    def depth(x: Bits) -> int:
        return next((j for j, rule in enumerate(f.rules) if x >> rule.variable & 1), int(f.n))

    strings = Counter(map(depth, range(2**f.n)))
    ranked = sorted(strings, key=lambda j: -sum(p for x, p in found.items() if depth(x) == j))
    weight = {j: rank**-exponent for rank, j in enumerate(ranked, 1)}
    return {x: weight[depth(x)] / sum(weight.values()) / strings[depth(x)] for x in range(2**f.n)}


def _near_misses(given: Instance) -> dict[Bits, float]:
    n, ones = given.n, unit(given.n) - 1
    used = union(unit(i) for i in range(n) if not given.oracle(ones ^ unit(i)))
    misses = {x: (used & ~x).bit_count() for x in range(2**n)}
    require(used.bit_count() == n - n // 2, "it is not on half of the variables")
    require(all(given.oracle(x) == (not misses[x]) for x in misses), "it is no conjunction")
    alike = Counter(misses.values())
    return {x: 0.5 / alike[missed] for x, missed in misses.items() if missed < 2}


@self_check(
    "1.1/member-laws",
    scope="n = 4 and {n}, eps = 1/16, one seed; every outcome of a sample",
    bounds={"n": (5, 8)},
    legal={"n": (1, 10)},
    covers=[members.weighted, members.sparse, members.zero_heavy, members.conjunction],
)
def a_member_is_drawn_as_described(n: int) -> None:
    """`uniform`, `sparse`, `zero-heavy`, `deep`, `skewed`, `long-runs` and `conjunction` give each
    string the chance that their descriptions give it."""
    family, n = choose(["uniform", "sparse", "zero-heavy", "conjunction", *_ZIPF]), choose([4, n])
    found = law_of(given := built(family, n))
    due: Any = dict.fromkeys(range(2**n), Fraction(1, 2**n))
    if family in _ZIPF:
        due = _by_depth(given.oracle, found, _ZIPF[family])
    elif family == "conjunction":
        due = _near_misses(given)
    elif family != "uniform":
        share = 1 if family == "sparse" else 2 * EPS
        triples = Counter(union(map(unit, triple)) for triple in product(range(n), repeat=3))
        due = {0: 1 - share} | {x: Fraction(times, n**3) * share for x, times in triples.items()}
    require_law(found, due, f"D of {family} differs", within=_ROUNDING)


@self_check(
    "1.1/negated-laws",
    scope="each negated family at n = 6, eps = 1/16, one seed; every string and every outcome",
    covers=[members.negated],
)
def a_negated_family_is_a_shifted_one() -> None:
    """One set of negated variables turns both f and D of the plain family into its own."""
    builders = {"sparse": members.sparse, "skewed": members.skewed}
    name, builder = choose([*builders.items(), ("gated-xor", far.gated(members.skewed))])
    given, plain = built(f"negated-{name}", 6), built(f"negated-{name}", 6, builder=builder)
    found, due, strings = law_of(given), law_of(plain), range(64)

    def turns(z: Bits) -> bool:
        same_f = all(given.oracle(x ^ z) == plain.oracle(x) for x in strings)
        return same_f and found == {x ^ z: chance for x, chance in due.items()}

    require(any(map(turns, strings)) and given.distance == plain.distance, "it is no shift")


def _unrounded(size: Size, n: int, eps: Fraction) -> float:
    fine = replace(size, coefficient=size.coefficient * 2**40, floor=None)(n, float(eps)) / 2**40
    return max(fine, _unrounded(size.floor, n, eps) if size.floor else 0)


def _big(n: int, eps: Fraction) -> float:
    """The variables of a block that, on average, the practical probes just find to be big."""
    return n * _unrounded(PRACTICAL.big_count, n, eps) / _unrounded(PRACTICAL.probes, n, eps)


def _parts(n: int, runs: int) -> list[range]:
    """Consecutive places in a list, in nearly equal shares."""
    ends = accumulate((len(range(j, n, runs)) for j in range(runs)), initial=0)
    return list(starmap(range, pairwise(ends)))


def _require_list(given: Any, outputs: list[int], mass: dict[tuple[int, ...], float]) -> None:
    """The rules have these outputs, and D this mass on the variables at these places."""
    f = given.oracle
    is_due = f.is_monotone and [*(rule.output for rule in f.rules), f.default] == [*outputs, 0]
    require(is_due, "the rules have other outputs")
    due = {union(unit(f.rules[j].variable) for j in places): p for places, p in mass.items()}
    require_law(law_of(given), due, "a string has another mass", within=_ROUNDING)


@self_check(
    "1.1/hidden-runs",
    scope="n = 6, 70 and 1,000, eps = 1/4 and 0.9, one seed; every outcome of a sample",
    covers=[members.hidden_runs],
)
def the_hidden_runs_suit_the_constants() -> None:
    """Each run of `hidden-runs` is 1.35 times as long as makes a block big under the practical
    constants, and their sketch draws each light string once on average."""
    n, eps = choose([6, 70, 1000]), choose([Fraction(1, 4), Fraction(9, 10)])
    parts = _parts(n, max(2, floor(n / (1.35 * _big(n, eps)))))
    light, outputs = 1 / _unrounded(PRACTICAL.sketch, n, eps), []
    mass: dict[tuple[int, ...], float] = {}
    for number, (*run, x, y) in enumerate(parts):
        outputs += [number % 2] * len(run) + [1 - number % 2, number % 2]
        mass |= {(run[0],): 1 / len(parts) - 2 * light, (x, y): light, (y,): light}
    _require_list(built("hidden-runs", n, eps), outputs, mass)


@self_check(
    "1.1/ladder",
    scope="n = 8, 70 and 2,100, the family's shape at eps = 0.1 and another at eps = 1, one seed; "
    "every outcome of a sample",
    covers=[members.ladder],
)
def the_ladder_suits_the_constants() -> None:
    """The runs of `ladder` are as long, and its traps as light, as the practical constants and its
    shape say. So it is aimed at the tester that ships."""
    n, shape = choose([8, 70, 2100]), choose([None, (0.3, 1.8, 4.0)])
    (seeds, length, light), eps = shape or (0.55, 1.3, 1.0), Fraction(1, 1 if shape else 10)
    run, outputs = floor(length * _big(n, eps)) + 1, []
    traps, heavy = list[tuple[int, ...]](), list[tuple[int, ...]]()
    for number, part in enumerate(_parts(n, max(1, round(seeds * n / run)))):
        steps = max(1, (len(part) - run) // 2)
        outputs += [number % 2] * (len(part) - 2 * steps) + [1, 0] * steps
        traps += [(x, x + 1) for x in part[-2 * steps :: 2]]
        heavy += [(part[0],), *((y,) for _, y in traps[-steps:])]
    share = min(0.5, len(traps) * light / _unrounded(PRACTICAL.sketch, n, eps))
    mass = dict.fromkeys(traps, share / len(traps)) | dict.fromkeys(heavy, (1 - share) / len(heavy))
    _require_list(built("ladder", n, eps, shape and members.ladder(*shape)), outputs, mass)
