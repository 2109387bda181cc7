"""Algorithms 19 and 21 without probability: MonotoneDL* and the sampling are made exact."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from itertools import combinations, cycle

import numpy as np

from dlaudit.engines.assertions import assume, choose, require
from dltest.bits import Bits, Oracle, unit
from dltest.constants import PAPER, Size
from dltest.general import check, truncate
from dltest.lists import fit
from dltest.stages import Decision, Draw, Setting, draws

FAR_SCOPE = (
    "every function with n <= {n}; every least support that no list fits (of 4 strings if n > 3); "
    "MonotoneDL* exact"
)


@contextmanager
def exactly(
    n: int, support: Sequence[Bits], queries: Sequence[Bits] = ()
) -> Iterator[tuple[Draw[Bits], Setting]]:
    """Give a sampler and a setting under which each loop sees the whole support.

    One disagreement then makes TestDL reject. MonotoneDL* asks about `queries` and its samples, and
    accepts just when a monotone list fits the answers.
    """
    setting = _setting(n, len(support))

    def stand_in(eps: float) -> object:
        def tester(f: Oracle, draw: Draw[Bits], given: Setting) -> Decision:
            if given.eps != eps:
                require(False, "MonotoneDL* was given the wrong eps", eps=given.eps, wanted=eps)
            rows = [(x, f(x)) for x in [*queries, *draws(draw, len(support))]]
            return Decision(fit(rows, n, monotone=True) is not None, "exact")

        return tester

    name, shipped = "monotone_dl_star", vars(check)["monotone_dl_star"]
    vars(check)[name], vars(truncate)[name] = stand_in(setting.eps), stand_in(setting.eps / 2)
    try:
        yield cycle(support).__next__, setting
    finally:
        vars(check)[name] = vars(truncate)[name] = shipped


@cache
def _setting(n: int, size: int) -> Setting:
    constants = replace(PAPER, distance_draws=Size(size), disagreements=Size(1))
    return Setting(n, 1 / size, constants, np.random.default_rng(0))


def any_far_support(f: Oracle, n: int) -> Sequence[Bits]:
    """Each set of strings on which no list agrees with f, though one does on every proper part."""
    support = choose(_supports(n))
    rows = [(x, f(x)) for x in support]
    assume(fit(rows, n) is None)
    assume(all(fit(part, n) is not None for part in combinations(rows, len(rows) - 1)))
    return support


@cache
def _supports(n: int) -> list[tuple[Bits, ...]]:
    sizes = range(1, 1 + (unit(n) if n <= 3 else 4))
    return [support for size in sizes for support in combinations(range(unit(n)), size)]
