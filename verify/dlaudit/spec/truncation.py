"""Algorithm 19, TestDL: its function h, and its lines 1 to 6 on given samples of D xor z.

That core returns None if line 6 rejects, and else the values of h on the samples.
"""

from collections.abc import Sequence

from dlaudit.engines.assertions import require
from dlaudit.spec.contract import ANY_FUNCTION, Contract
from dlaudit.spec.lists import prevails
from dltest.bits import Bits, Oracle


def cases_of_h(f: Oracle, r: Bits, z: Bits, x: Bits) -> dict[str, int]:
    """Those of the three cases of line 1 that apply to x, with the value that each gives h."""

    def g(x: Bits) -> int:
        return f(x ^ z)

    if g(x) == (b := f(r)):
        return {"value of r": b}
    cases = ("prevails", x, r ^ z, 1 - b), ("loses", r ^ z, x, b)
    return {name: value for name, winner, loser, value in cases if prevails(g, winner, loser)}


def h(f: Oracle, r: Bits, z: Bits, x: Bits) -> int:
    """Exactly one case applies, as 5.1/three-cases shows."""
    (value,) = cases_of_h(f, r, z, x).values()
    return value


def due(f: Oracle, r: Bits, z: Bits, xs: Sequence[Bits], threshold: int) -> list[int] | None:
    """The one right answer. A sample that repeats counts each time."""
    values = [h(f, r, z, x) for x in xs]
    differ = sum(f(x ^ z) != y for x, y in zip(xs, values, strict=True))
    return None if differ >= threshold else values


TRUNCATION = Contract(
    hypotheses=lambda f, r, z, xs, threshold: threshold > 0,
    queries=lambda f, r, z, xs, threshold: 1 + 5 * len(xs),
)


@TRUNCATION.clause(ANY_FUNCTION)
def it_rejects_or_gives_h(
    f: Oracle, r: Bits, z: Bits, xs: Sequence[Bits], threshold: int, found: list[int] | None
) -> None:
    if (values := due(f, r, z, xs, threshold)) is None:
        require(found is None, "it goes on, though g and h differ on as many as the threshold")
    else:
        require(found is not None, "it rejects, though g and h differ on fewer than the threshold")
        require(found == values, "the values are not those of h")
