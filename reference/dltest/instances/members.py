"""Decision lists under distributions that strain different parts of the testers."""

from bisect import bisect
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from math import log2
from operator import or_

from numpy.random import Generator

from dltest.bits import Bits, union, unit
from dltest.general.truncate import shifted
from dltest.instances.base import Builder, Instance, below, random_string, shuffled
from dltest.lists import DecisionList, Rule


def random_monotone_list(n: int, rng: Generator, switch: float = 0.5) -> DecisionList:
    """All n variables in a random order. From rule to rule the output changes with `switch`."""
    outputs = ((rng.integers(2) + (rng.random(n + 1) < switch).cumsum()) % 2).tolist()
    rules = (Rule(i, 1, output) for i, output in zip(shuffled(rng, n), outputs, strict=False))
    return DecisionList(n, tuple(rules), outputs[n])


def uniform(n: int, eps: Fraction, rng: Generator) -> Instance:
    """Uniform strings, which only the first few rules decide."""
    return Instance(n, random_monotone_list(n, rng), lambda rng: random_string(rng, n))


def sparse(n: int, eps: Fraction, rng: Generator) -> Instance:
    """Strings of at most three variables, so that rules of every depth fire."""

    def sample(rng: Generator) -> Bits:
        return unit(below(rng, n)) | unit(below(rng, n)) | unit(below(rng, n))

    return Instance(n, random_monotone_list(n, rng), sample)


def zero_heavy(n: int, eps: Fraction, rng: Generator) -> Instance:
    """The zero string, but for a mass of 2 eps on sparse strings."""
    rare, mass = sparse(n, eps, rng), float(2 * eps)
    return replace(rare, sample=lambda rng: rare.sample(rng) if rng.random() < mass else 0)


def deep(n: int, eps: Fraction, rng: Generator) -> Instance:
    """Every rule decides equally often, and the variables below it are uniform."""
    return _by_depth(random_monotone_list(n, rng), [1.0] * (n + 1))


def skewed(n: int, eps: Fraction, rng: Generator) -> Instance:
    """As `deep`, with Zipf's law over the rules in a random order, so that samples leave gaps."""
    return _by_depth(random_monotone_list(n, rng), [(1 + j) ** -1.5 for j in shuffled(rng, n + 1)])


def long_runs(n: int, eps: Fraction, rng: Generator) -> Instance:
    """As `skewed`, with about four runs of equal outputs, which make big blocks."""
    f = random_monotone_list(n, rng, switch=min(0.5, 4 / n))
    return _by_depth(f, [1 / (1 + j) for j in shuffled(rng, n + 1)])


def hidden_runs(n: int, eps: Fraction, rng: Generator) -> Instance:
    """Monotone lists that meet TestType-2's condition: big runs with two light rules between.

    If the sketch misses both, the first falls in the later run's block and the second in the
    earlier run's. Their mass and the length of the runs are chosen against `PRACTICAL`.
    """
    runs = max(2, int(eps * n ** (5 / 6) / 1.8))
    light = float(eps) / max(1.5 * n ** (11 / 12), 80)
    variables = shuffled(rng, n)
    rules: list[Rule] = []
    strings: list[Bits] = []
    for number in range(runs):
        *run, x, y = variables[number::runs]
        b = number % 2
        rules += [*(Rule(i, 1, b) for i in run), Rule(x, 1, 1 - b), Rule(y, 1, b)]
        strings += [unit(run[0]), unit(x) | unit(y), unit(y)]
    pick = weighted([1 / runs - 2 * light, light, light] * runs)
    return Instance(n, DecisionList(n, tuple(rules), 0), lambda rng: strings[pick(rng)])


def ladder(seeds: float = 0.55, length: float = 1.3, light: float = 1.0) -> Builder:
    """Monotone lists with as many of the traps of `hidden_runs` as FindBigBlocks can reach.

    Most rules form a ladder of pairs x, y with outputs 1, 0. Each e_y is heavy, and the practical
    sketch draws each e_x | e_y `light` times on average. A share `seeds` of the variables is in
    runs, each `length` times as long as makes a block big, and from those L grows over the ladder.
    The defaults are the worst that benchmarks/worst_cases.py found.
    """

    def build(n: int, eps: Fraction, rng: Generator) -> Instance:
        run = int(length * max(0.2 * log2(n), 2) / eps * n ** (1 / 6) / 1.5) + 1
        runs, variables = max(1, round(seeds * n / run)), shuffled(rng, n)
        rules: list[Rule] = []
        traps: list[Bits] = []
        heavy: list[Bits] = []
        for number in range(runs):
            part = variables[number::runs]
            cut = len(part) - 2 * max(1, (len(part) - run) // 2)
            rules += [Rule(i, 1, number % 2) for i in part[:cut]]
            heavy += map(unit, part[:cut][:1])
            for x, y in zip(part[cut::2], part[cut + 1 :: 2], strict=True):
                rules += [Rule(x, 1, 1), Rule(y, 1, 0)]
                traps.append(unit(x) | unit(y))
                heavy.append(unit(y))
        mass = min(0.5, len(traps) * light * float(eps) / max(1.5 * n ** (11 / 12), 80))

        def sample(rng: Generator) -> Bits:
            strings = traps if rng.random() < mass else heavy
            return strings[below(rng, len(strings))]

        return Instance(n, DecisionList(n, tuple(rules), 0), sample)

    return build


def conjunction(n: int, eps: Fraction, rng: Generator) -> Instance:
    """The AND of half of the variables. Half of the strings satisfy it; the rest miss by one."""
    used = shuffled(rng, n)[: (n + 1) // 2]
    mask = union(map(unit, used))

    def sample(rng: Generator) -> Bits:
        miss = unit(used[below(rng, len(used))]) if rng.random() < 0.5 else 0
        return (random_string(rng, n) | mask) ^ miss

    return Instance(n, lambda x: int(x & mask == mask), sample)


def negated(builder: Builder) -> Builder:
    """The same family with a random half of the variables negated in both f and D."""

    def build(n: int, eps: Fraction, rng: Generator) -> Instance:
        plain, z = builder(n, eps, rng), random_string(rng, n)
        f = shifted(plain.oracle, z)
        return Instance(n, f, lambda rng: plain.sample(rng) ^ z, plain.distance)

    return build


def weighted(weights: Sequence[float]) -> Callable[[Generator], int]:
    """A sampler of positions in proportion to `weights`."""
    *cuts, whole = accumulate(weights)
    return lambda rng: bisect(cuts, rng.random() * whole)


def _by_depth(f: DecisionList, weights: Sequence[float]) -> Instance:
    """Draw the deciding rule by `weights`, the default last, and the later variables uniformly."""
    tops = [*(unit(rule.variable) for rule in f.rules), 0]
    from_here: list[Bits] = list(accumulate(reversed(tops), or_))[::-1]
    depth = weighted(weights)

    def sample(rng: Generator) -> Bits:
        j = depth(rng)
        return tops[j] | random_string(rng, f.n) & from_here[j]

    return Instance(f.n, f, sample)
