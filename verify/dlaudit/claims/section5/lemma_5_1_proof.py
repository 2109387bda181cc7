"""Lemma 5.1 for every n: on a decision list, the shipped h is a monotone list."""

from typing import Annotated, Any, TypeAlias

from dlaudit.claims.proving import proof
from dlaudit.claims.section4.lemma_4_3_strings import strings_make_strings
from dlaudit.claims.section4.lemma_4_10_samples import AnyDraw
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.source import (
    Call,
    Fields,
    Int,
    Source,
    StringOracle,
    consider,
    has,
    is_string,
    step,
    xor,
)
from dlaudit.engines.terms import integer, ite
from dlaudit.spec.ranks import decider, fired, is_list, output, top
from dltest.general.amplify import monotone_dl_star
from dltest.general.truncate import run_test_dl, truncated

_SETTING = Fields(sizes=Fields(distance_draws=Int, disagreements=Int), halved=Source(Fields()))
AnySetting: TypeAlias = Annotated[Any, _SETTING]


@proof(
    "5.1/h-for-every-n",
    run_test_dl,
    scope="every $f$, $n$, $r$, $z$ and $x$; every run of TestDL",
    part="proof",
    uses=[strings_make_strings],
    if_it_returns=True,
    covers=[run_test_dl, truncated],
    reaches=["an early rule", "cut off"],
)
def h_is_the_list_cut_off_at_r(
    run: Call, f: StringOracle, draw: AnyDraw, setting: AnySetting, r: Int, z: Int
) -> None:
    """TestDL gives the monotone tester the monotone list that has the rules of $f$ before that of
    $r$, each on a variable being 1, and then the default $f(r)$."""
    x = integer("x")
    assume(is_list(f), "f is a decision list")
    assume(is_string(r) & is_string(z) & is_string(x), "r, z and x are strings on n variables")
    assume(fired(r) < fired(z), "z fires a later rule than r")
    strings_make_strings()
    is_list.unfold(f)
    consider(top(x), f(z), has(x, decider(xor(x, z))), has(xor(r, z), decider(r)))
    is_early = top(x) < fired(r)
    given = run.until(monotone_dl_star)
    step(len(given) == 3)  # A fourth parameter could take the place of f.
    require(given.f(x) == ite(is_early, output(top(x)), f(r)), "h is not that list")
    reach("an early rule", is_early & (output(top(x)) != f(r)))
    reach("cut off", f(xor(x, z)) != ite(is_early, output(top(x)), f(r)))
