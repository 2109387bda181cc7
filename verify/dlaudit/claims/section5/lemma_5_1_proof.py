"""Lemma 5.1 for every n: on a decision list, the shipped h is a monotone list."""

from dlaudit.claims.proving import proof
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.source import Call, Int, Oracle, consider, has, xor
from dlaudit.engines.terms import ite
from dlaudit.spec.ranks import decider, fired, is_list, output, top
from dltest.bits import Bits
from dltest.bits import Oracle as Function
from dltest.general.truncate import truncated


def _h(f: Function, r: Bits, z: Bits, x: Bits) -> int:
    return truncated(f, r, z)(x)


@proof(
    "5.1/h-for-every-n",
    _h,
    scope="every decision list and n; every r, every z that fires a later rule, and every x",
    part="proof",
    covers=[truncated],
    reaches=["an early rule", "cut off"],
)
def h_is_the_list_cut_off_at_r(run: Call, f: Oracle, r: Int, z: Int, x: Int) -> None:
    """h is the monotone list that has the rules of f before that of r, each on a variable being 1,
    and then the default f(r)."""
    assume(is_list(f) & (fired(r) < fired(z)))
    is_list.unfold(f)
    consider(top(x), f(z), has(x, decider(xor(x, z))), has(xor(r, z), decider(r)))
    is_early = top(x) < fired(r)
    require(run() == ite(is_early, output(top(x)), f(r)), "h is not that list")
    reach("an early rule", is_early & (output(top(x)) != f(r)))
    reach("cut off", f(xor(x, z)) != ite(is_early, output(top(x)), f(r)))
