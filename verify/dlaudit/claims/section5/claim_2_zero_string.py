"""The second Claim, if S keeps the zero string as the printed CheckDL lets it."""

from itertools import permutations, product

from dlaudit.claims.declare import EXACT, claim, up_to
from dlaudit.claims.section5.lists_seen_from_r import SCOPE, View, any_view_of_g
from dlaudit.engines.assertions import assume, count, reach, require
from dltest.bits import Bits, unit
from dltest.general.check import choose_shifts


class _Kept(int):
    """The zero string, in a form that the shipped code does not drop."""

    def __bool__(self) -> bool:
        return True


@claim(
    "claim-2/zero-string",
    EXACT,
    scope=SCOPE + "; one r for each g; the zero string among {strings} others, in every order",
    bounds={"n": (3, 4), "strings": (3, 3)},
    cases=up_to(n=2),
    legal={"n": (3, 4), "strings": (3, 7)},
    reading="stronger",
    part="proof",
    reaches=["last-string", "nil-search"],  # The third branch needs n = 4.
    covers=[choose_shifts],
    erratum="checkdl-query-set",
)
def the_zero_string_does_no_harm(n: int, strings: int) -> None:
    """With the zero string left in S, some z that CheckDL tries still fires after r."""
    view = any_view_of_g(n)
    assume(len({view.g(x) for x in view.late}) == 2)
    # Sketch splits S by value, and the zero string has the value of r.
    like_r, unlike = (
        [x for x in range(1, unit(n)) if (view.g(x) == view.g(0)) == same] for same in (True, False)
    )
    for size in range(1, strings):
        for xs, ys in product(
            _with_late(view, like_r, size), _with_late(view, unlike, strings - size)
        ):
            for place in range(size + 1):
                s = [*xs[:place], _Kept(0), *xs[place:], *ys]
                count()
                late = (b for b, z in choose_shifts(view.f, view.r, s) if z ^ view.r in view.late)
                require(branch := next(late, ""), "no z fires after r", **view.detail, S=s)
                reach(branch)


def _with_late(view: View, strings: list[Bits], size: int) -> list[tuple[Bits, ...]]:
    return [s for s in permutations(strings, size) if not view.late.isdisjoint(s)]
