"""A search for the instances on which the practical monotone tester errs most.

Only TestType-2 is apt to reject a list. So for each shape of `members.ladder` this gives the mean
number of strings in P that meet its condition, of which `type2_hits` reject.

A far input does best to split its distance among the stages. So `far` searches the shares and the
spreads of `mixtures.mixed`, for the mixture that a model of the stages' samples accepts most often.
The model favours the input: Sketch never rejects it, and its markers take no variables. Whole runs
on that mixture follow, without the cross-check, on seeds that nothing else uses. Those that Sketch
rejects are not counted, and the limit is the upper end of a two-sided 95% interval.

`cost` divides the queries of accepting runs by those with the sizes of the releases.
"""

from argparse import ArgumentParser, Namespace
from bisect import bisect
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from itertools import product
from math import comb
from operator import itemgetter
from statistics import fmean
from typing import Any, TypeAlias

import numpy as np
from measuring import interval, run_on, seed_for

from dlaudit.replacing import replaced
from dltest.constants import DELTA, PRACTICAL, Constants, Size, evaluate
from dltest.instances import FAMILIES, families_for, members
from dltest.instances.base import Builder
from dltest.instances.mixtures import CYCLES, Part, mixed
from dltest.monotone.cycles import find_type2
from dltest.monotone.preprocess import preprocess
from dltest.monotone.tester import run_type2
from dltest.stages import Decision, Setting

SHAPES = list(product((0.3, 0.45, 0.6, 0.75), (1.0, 1.3, 1.8), (0.7, 1.0, 1.4)))
SHARES, SPREADS = 50, 10  # The steps in which the distance and the variables are given out.
RELEASED = replace(
    PRACTICAL,
    type2_q=replace(
        PRACTICAL.type2_q, floor=Size(2, 1 - DELTA / 2, per_eps=1, floor=Size(12, per_eps=1))
    ),
    **{
        name: replace(getattr(PRACTICAL, name), coefficient=coefficient)
        for name, coefficient in {"type1": 2.5, "type3": 2.5, "type4": 1.25, "type5": 1}.items()
    },
)

Mixture: TypeAlias = tuple[float, dict[str, Part]]  # With its chance to be accepted.


def violations(builder: Builder, n: int, eps: float, seed: int) -> int:
    rng = np.random.default_rng(seed)
    given, setting = builder(n, Fraction(str(eps)), rng), Setting(n, eps, PRACTICAL, rng)
    atlas = preprocess(given.oracle, lambda: given.sample(rng), setting)
    if isinstance(atlas, Decision):
        return 0

    def counted(atlas: Any, ps: list[int], qs: Any, _: int) -> int:
        qs = list(qs)
        return bisect(range(1, len(ps) + 1), False, key=lambda k: not find_type2(atlas, ps, qs, k))

    with replaced(find_type2, counted):
        found: Any = run_type2(atlas, lambda: given.sample(rng), setting.sizes)
    return int(found or 0)


@cache
def fewer(hits: int, draws: int, mass: float) -> float:
    """The chance that fewer than `hits` of the draws fall in a set of this mass."""
    return sum(comb(draws, k) * mass**k * (1 - mass) ** (draws - k) for k in range(hits))


def missed(name: str, part: Part, n: int, eps: float, sizes: Constants[int]) -> float:
    """The chance that a stage which rejects on one cycle draws the strings of no copy."""
    strings, draws = {
        "type-1": (2, sizes.type1),
        "type-3": (2, sizes.type3),
        "type-4": (3, sizes.type4),
        "type-5": (4, sizes.type5),
        "nil": (1, sizes.nil + 2 * sizes.type1),  # TestType-1 runs MaxIndex on its samples too.
    }[name]
    copies = max(1, part.spread * n / CYCLES[name].cost)
    drawn = 1 - (1 - eps * float(part.share) / copies) ** draws
    return float((1 - drawn**strings) ** copies)


def hidden(type2: Part, neighbours: Part, n: int, eps: float, sizes: Constants[int]) -> float:
    """The chance that TestType-2 has too few hits. If L grows, the cycles through N(L) add some."""
    mass, beside = eps * float(type2.share), eps * float(neighbours.share)
    mass *= 1 - (1 - mass / max(1, type2.spread * n)) ** sizes.type2_q
    stays = fewer(sizes.neighbour_hits, sizes.neighbour_draws, beside)
    few = partial(fewer, sizes.type2_hits, sizes.type2_p)
    return stays * few(mass) + (1 - stays) * few(mass + beside)


def worst_mixture(kinds: list[str], n: int, eps: float, sizes: Constants[int]) -> Mixture:
    """The stages draw independently, so the best use of a share and a spread grows kind by kind."""
    grid = list(product(range(SHARES + 1), range(SPREADS + 1)))
    parts = {(i, j): Part(Fraction(i, SHARES), j / SPREADS) for i, j in grid}

    def split(i: int, j: int, k: int) -> Mixture:
        type2, neighbours = parts[i - k, j], parts[k, 0]
        return hidden(type2, neighbours, n, eps, sizes), {"type-2": type2, "neighbours": neighbours}

    best = {(i, j): max((split(i, j, k) for k in range(i + 1)), key=itemgetter(0)) for i, j in grid}
    for name in kinds:
        misses, before = {step: missed(name, parts[step], n, eps, sizes) for step in grid}, best
        best = {}
        for i, j in grid:
            steps = product(range(i + 1), range(j + 1))
            chance, a, b = max((before[i - a, j - b][0] * misses[a, b], a, b) for a, b in steps)
            best[i, j] = chance, before[i - a, j - b][1] | {name: parts[a, b]}
    chance, found = best[SHARES, SPREADS]
    return chance, {name: part for name, part in found.items() if part.share}


def report_lists(n: int, eps: float, given: Namespace) -> None:
    means = {
        shape: fmean(violations(members.ladder(*shape), n, eps, s) for s in range(given.runs))
        for shape in SHAPES
    }
    print("(seeds, length, light) and violations:", *sorted(means.items(), key=lambda m: -m[1])[:4])


def report_far(n: int, eps: float, given: Namespace) -> None:
    constants = RELEASED if given.released else PRACTICAL
    chance, parts = worst_mixture(given.kinds, n, eps, sizes := evaluate(constants, n, eps))
    shown = (f"{name} {float(share)} ({spread})" for name, (share, spread) in parts.items())
    print(f"the model accepts {chance:.1%} of share (spread):", ", ".join(shown))
    if given.runs:
        left = max(0, 1 - 2 * sizes.big_count / sizes.probes)  # The rest keeps block 0 big.
        for name in (name for name in parts if CYCLES[name].on_ladder):
            parts[name] = Part(parts[name].share, parts[name].spread * left)
        family = replace(FAMILIES["mixed"], builder=mixed(parts))
        seeds = (seed_for("worst_cases", n, eps, number) for number in range(given.runs))
        stages = Counter(
            run_on(family, "monotone", n, eps, s, constants=constants).stage for s in seeds
        )
        errors, runs = stages["all-stages"] + stages["one-value"], given.runs - stages["sketch"]
        print(
            f"  accepted {errors} of {runs}, at most {interval(errors, runs)['high']:.1%}",
            dict(stages),
        )


def report_cost(n: int, eps: float, given: Namespace) -> None:
    ratios = {}
    for family in (family for family in families_for(given.tester, n, eps) if not family.far):
        seeds = [seed_for("cost", n, eps, number) for number in range(given.runs)]
        now, before = (
            sum(run_on(family, given.tester, n, eps, s, constants=each).queries for s in seeds)
            for each in (PRACTICAL, RELEASED)
        )
        ratios[family.name] = round(now / before, 2)
    print(ratios)


def main() -> None:
    reports = {"lists": report_lists, "far": report_far, "cost": report_cost}
    kinds = [name for name in CYCLES if name not in ("type-2", "neighbours")]
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("side", choices=reports)
    parser.add_argument("--n", type=int, nargs="+", default=[64, 1024])
    parser.add_argument("--eps", type=float, nargs="+", default=[0.2])
    parser.add_argument("--runs", type=int, default=5, help="for `far`, 0 asks only the model")
    parser.add_argument("--kinds", choices=kinds, nargs="+", default=kinds, help="for `far`")
    parser.add_argument("--released", action="store_true", help="for `far`: the released sizes")
    parser.add_argument(
        "--tester", choices=["monotone", "dl"], default="monotone", help="for `cost`"
    )
    given = parser.parse_args()
    for n, eps in product(given.n, given.eps):
        print(f"n = {n}, eps = {eps};", end=" ", flush=True)
        reports[given.side](n, eps, given)


if __name__ == "__main__":
    main()
