"""A search for the instances on which the practical monotone tester errs most.

Only TestType-2 is apt to reject a list. So for each shape of `members.ladder` this gives the mean
number of strings in P that meet its condition, of which `type2_hits` reject.

A far input may hide 0.3 of its distance in cycles of type 2, which that count lets through. So the
other stages are tried on inputs that are only 0.7 eps far, with each number of copies of a group.
"""

from argparse import ArgumentParser
from bisect import bisect
from fractions import Fraction
from itertools import product
from statistics import fmean
from typing import Any

import numpy as np

from dlaudit.replacing import replaced
from dltest import run_tester
from dltest.constants import PRACTICAL
from dltest.instances import members, past_sketch
from dltest.instances.base import Builder
from dltest.monotone.cycles import find_type2
from dltest.monotone.preprocess import preprocess
from dltest.monotone.tester import run_type2
from dltest.stages import Decision, Setting

SHAPES = list(product((0.3, 0.45, 0.6, 0.75), (1.0, 1.3, 1.8), (0.7, 1.0, 1.4)))
COPIES = (1, 3, 6, 12, 10**6)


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


def accepted(builder: Builder, n: int, eps: float, share: Fraction, seed: int) -> bool:
    given = builder(n, Fraction(str(eps)) * share, np.random.default_rng([seed, 1]))
    options: Any = {"kind": "monotone", "eps": eps, "seed": seed, "cross_check": False}
    return run_tester(given.oracle, given.sample, n, **options).accept


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("side", choices=["lists", "far"])
    parser.add_argument("--n", type=int, nargs="+", default=[64, 1024])
    parser.add_argument("--eps", type=float, default=0.2)
    parser.add_argument("--runs", type=int, default=5)
    given = parser.parse_args()
    eps, seeds = given.eps, range(given.runs)
    for n in given.n:
        if given.side == "lists":
            means = {
                shape: fmean(violations(members.ladder(*shape), n, eps, s) for s in seeds)
                for shape in SHAPES
            }
            worst = sorted(means.items(), key=lambda item: -item[1])[:4]
            print(f"n = {n}; (seeds, length, light) and violations:", *worst, flush=True)
            continue
        for stage, group in past_sketch.GROUPS.items():
            share = Fraction(1) if stage == "type-2" else Fraction(7, 10)
            builders = [past_sketch.anchored(group, spread=True, most=most) for most in COPIES]
            errors = [sum(accepted(b, n, eps, share, s) for s in seeds) for b in builders]
            print(f"n = {n}, {stage}; of {given.runs} runs accepted:", *errors, flush=True)


if __name__ == "__main__":
    main()
