"""Algorithms 19 and 21 without probability: MonotoneDL* and the sampling are made exact."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, lru_cache, partial
from itertools import combinations, cycle

import numpy as np

from dlaudit.engines.assertions import assume, choose, require
from dltest.bits import Bits, Oracle, unit
from dltest.constants import PAPER, Size
from dltest.general import check, truncate
from dltest.general.truncate import differ_often, shifted, truncated
from dltest.lists import fit
from dltest.stages import Decision, Draw, Setting, draws

FAR_SCOPE = (
    r"every function with $n \le {n}$; every least support that no list fits (of 4 strings if "
    "$n > 3$); MonotoneDL* exact"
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

    def tester(eps: float, f: Oracle, draw: "Draw[Bits]", given: Setting) -> Decision:
        if given.eps != eps:
            require(False, "MonotoneDL* was given the wrong eps", eps=given.eps, wanted=eps)
        rows = frozenset((x, f(x)) for x in [*queries, *draws(draw, len(support))])
        return Decision(_fits(rows, n, monotone=True), "exact")

    name, shipped = "monotone_dl_star", vars(check)["monotone_dl_star"]
    vars(check)[name] = partial(tester, setting.eps)
    vars(truncate)[name] = partial(tester, setting.eps / 2)
    try:
        yield cycle(support).__next__, setting
    finally:
        vars(check)[name] = vars(truncate)[name] = shipped


@lru_cache(2**16)
def _fits(rows: frozenset[tuple[Bits, int]], n: int, *, monotone: bool = False) -> bool:
    return fit(rows, n, monotone=monotone) is not None


@cache
def _setting(n: int, size: int) -> Setting:
    constants = replace(PAPER, distance_draws=Size(size), disagreements=Size(1))
    return Setting(n, 1 / size, constants, np.random.default_rng(0))


def any_far_support(f: Oracle, n: int) -> Sequence[Bits]:
    """Each set of strings on which no list agrees with f, though one does on every proper part."""
    support = choose(_supports(n))
    rows = frozenset((x, f(x)) for x in support)
    assume(not _fits(rows, n) and all(_fits(rows - {row}, n) for row in rows))
    return support


@cache
def _supports(n: int) -> list[tuple[Bits, ...]]:
    sizes = range(1, 1 + (unit(n) if n <= 3 else 4))
    return [support for size in sizes for support in subsets(range(unit(n)), size)]


@cache
def subsets(strings: range | frozenset[Bits], size: int) -> list[tuple[Bits, ...]]:
    """The sets of `size` of these strings, in increasing order."""
    return list(combinations(sorted(strings), size))


def truncation_core(
    f: Oracle, r: Bits, z: Bits, xs: Sequence[Bits], threshold: int
) -> list[int] | None:
    """The shipped lines 1 to 6 of TestDL on given samples, as `spec/truncation.py` has them."""
    h = truncated(f, r, z)
    return None if differ_often(shifted(f, z), h, xs, threshold) else list(map(h, xs))
