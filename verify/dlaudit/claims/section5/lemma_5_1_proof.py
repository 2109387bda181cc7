"""Lemma 5.1 for every n: on a decision list, the shipped h is a monotone list."""

from typing import Annotated, Any, TypeAlias

from dlaudit.claims.proving import proof
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.source import Call, Fields, Int, Oracle, Source, consider, has, xor
from dlaudit.engines.terms import integer, ite
from dlaudit.spec.ranks import decider, fired, is_list, output, top
from dltest.general.amplify import monotone_dl_star
from dltest.general.truncate import run_test_dl, truncated

_SETTING = Fields(sizes=Fields(distance_draws=Int, disagreements=Int), halved=Source(Fields()))
AnySetting: TypeAlias = Annotated[Any, _SETTING]
AnyDraw: TypeAlias = Annotated[Any, Source(Int)]


@proof(
    "5.1/h-for-every-n",
    run_test_dl,
    scope="every $f$, $n$, $r$, $z$ and $x$; every run of TestDL",
    part="proof",
    if_it_returns=True,
    covers=[run_test_dl, truncated],
    reaches=["an early rule", "cut off"],
)
def h_is_the_list_cut_off_at_r(
    run: Call, f: Oracle, draw: AnyDraw, setting: AnySetting, r: Int, z: Int
) -> None:
    """TestDL gives the monotone tester the monotone list that has the rules of $f$ before that of
    $r$, each on a variable being 1, and then the default $f(r)$."""
    x = integer("x")
    assume(is_list(f), "f is a decision list")
    assume(fired(r) < fired(z), "z fires a later rule than r")
    is_list.unfold(f)
    consider(top(x), f(z), has(x, decider(xor(x, z))), has(xor(r, z), decider(r)))
    is_early = top(x) < fired(r)
    given = run.until(monotone_dl_star)
    require(len(given) == 3, "the tester gets more than a function, a sampler and a setting")
    require(given.f(x) == ite(is_early, output(top(x)), f(r)), "h is not that list")
    reach("an early rule", is_early & (output(top(x)) != f(r)))
    reach("cut off", f(xor(x, z)) != ite(is_early, output(top(x)), f(r)))
