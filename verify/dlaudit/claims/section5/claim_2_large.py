"""The second Claim of Section 5 beyond the exhaustive scopes."""

from collections.abc import Iterator

from dlaudit.claims.declare import EXACT, fidelity
from dlaudit.engines.assertions import count, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE
from dlaudit.harness.large_lists import check_dl_cases
from dlaudit.spec.index_search import fired
from dltest.general.check import choose_shifts


def _one_dimension_at_a_time(length: int, variables: int) -> Iterator[Json]:
    yield {"n": variables}
    yield from ({"n": 100, name: length} for name in ("a", "b", "intervals"))


@fidelity(
    "claim-2/large",
    EXACT,
    scope="seeded lists; {variables} variables, or {length} strings in A, in B or before them; "
    "only one string of A and one of B fire after r",
    bounds={"length": (1100, 10_100), "variables": (WIDE, 2**19)},
    cases=_one_dimension_at_a_time,
    legal={"length": (3, 2**15), "variables": (1, 2**20)},
    reaches=["nil-search", "flipped-index"],
    covers=[choose_shifts],
)
def one_late_string_among_many_is_used(n: int, **lengths: int) -> None:
    """At large sizes too, CheckDL takes the printed branch, and its z fires after r."""
    for f, r, s, branch in check_dl_cases(generator(f"n = {n}"), n, **lengths):
        count()
        shifts = list(choose_shifts(f, r, iter(s)))
        taken = [shift.branch for shift in shifts]
        require(taken == ["last-string", branch], "it takes other branches", taken=taken)
        require(fired(f, shifts[-1].z) > fired(f, r), "z does not fire after r", branch=branch)
        reach(branch)
