"""Algorithm 19: with a string z from below r's rule, cut the list off at that rule and test it."""

from collections.abc import Iterable

from dltest.bits import Bits, Oracle
from dltest.general.amplify import monotone_dl_star
from dltest.stages import Decision, Draw, Setting, at_least, draws


def shifted(f: Oracle, z: Bits) -> Oracle:
    """The function x -> f(x xor z)."""
    return lambda x: f(x ^ z)


def shifted_draw(draw: Draw[Bits], z: Bits) -> Draw[Bits]:
    """The distribution D xor z."""
    return lambda: draw() ^ z


def truncated(f: Oracle, r: Bits, z: Bits) -> Oracle:
    """The function h of Algorithm 19: g = `shifted(f, z)`, but f(r) wherever r xor z prevails."""
    b, g, cut = f(r), shifted(f, z), r ^ z
    return lambda x: b if g(x) == b else g(x | cut)


def differ_often(g: Oracle, h: Oracle, samples: Iterable[Bits], threshold: int) -> bool:
    """Lines 2 to 6 of Algorithm 19, given the samples of D xor z with their repeats."""
    return at_least(threshold, (g(x) != h(x) for x in samples))


def run_test_dl(f: Oracle, draw: Draw[Bits], setting: Setting, r: Bits, z: Bits) -> Decision:
    """Accept if h is close to g and passes as a monotone list.

    Algorithm 19, TestDL.
    """
    g, h, draw_z = shifted(f, z), truncated(f, r, z), shifted_draw(draw, z)
    sizes = setting.sizes
    if differ_often(g, h, draws(draw_z, sizes.distance_draws), sizes.disagreements):
        return Decision(False, "distance")
    return monotone_dl_star(h, draw_z, setting.halved())
