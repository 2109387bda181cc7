"""Algorithm 21: testing f from one string r, in the hope that r fires a late rule."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from dltest.bits import Bits, Oracle, union, unit
from dltest.general.amplify import monotone_dl_star
from dltest.general.search import index_search
from dltest.general.truncate import run_test_dl, shifted, shifted_draw
from dltest.monotone.sketch import sort_into_intervals
from dltest.oracles import Recorder
from dltest.stages import Decision, Draw, Setting


class Shift(NamedTuple):
    """A string z to give to TestDL, and the branch of CheckDL that chose it.

    The branch is "last-string" (line 5), "nil-search" (line 10) or "flipped-index" (line 12).
    """

    branch: str
    z: Bits


def check_dl(f: Oracle, draw: Draw[Bits], setting: Setting, r: Bits) -> Decision:
    """Algorithm 21, CheckDL. The stage of an acceptance is "monotone-shift" or a `Shift` branch."""
    # Erratum checkdl-distribution: g is tested under D xor r, where it is as far as f is under D.
    g = Recorder(shifted(f, r))
    if monotone_dl_star(g, shifted_draw(draw, r), setting):
        return Decision(True, "monotone-shift")
    return try_shifts(f, draw, setting, r, g.strings)


def try_shifts(
    f: Oracle, draw: Draw[Bits], setting: Setting, r: Bits, queried: Iterable[Bits]
) -> Decision:
    """Algorithm 21 from line 2, with `queried` as the set S of queries to g."""
    for branch, z in choose_shifts(f, r, queried):
        if run_test_dl(f, draw, setting, r, z):
            return Decision(True, branch)
    return Decision(False, "check-dl")


def choose_shifts(f: Oracle, r: Bits, queried: Iterable[Bits]) -> Iterator[Shift]:
    """The core of Algorithm 21: the strings z that it tries, at most two, in order.

    Let f be a decision list. If S has strings of both values that fire later rules of g than the
    zero string does, then some z fires a later rule of f than r does.
    """
    b, g = f(r), shifted(f, r)
    # Erratum checkdl-query-set: S loses the zero string, and a value that it lacks has no interval.
    last = {g(run[0]): run for run in sort_into_intervals(g, (x for x in queried if x))}
    if 1 - b not in last:
        return
    a, in_b = last[1 - b], union(last.get(b, []))
    yield Shift("last-string", a[-1] ^ r)
    shared = None
    for x in a:
        i = index_search(f, r, x ^ r)
        if i is None:
            yield Shift("nil-search", x ^ r)
            return
        if shared is None and in_b & unit(i):
            shared = i
    if shared is not None:
        yield Shift("flipped-index", r ^ unit(shared))
