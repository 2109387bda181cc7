"""Lemma 4.22: an alternating cycle of any length gives one of length 4.

Let each edge of a complete bipartite graph have the label 0 or 1, and let the labels alternate
along some cycle of length at least 4.

Then they alternate along some cycle of length 4.
"""

from operator import and_
from typing import Any

from dlaudit.claims.declare import PROOF, SMT, claim, up_to
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.terms import all_of, any_of, function, implies, integer, ite, not_


@claim(
    "4.22/every-labelling",
    SMT,
    scope=r"every labelling of every complete bipartite graph; $2k$-cycles with $k \le {k}$",
    bounds={"k": (24, 40)},
    cases=up_to(k=2),
    clauses=["a 4-cycle exists"],
)
def long_cycles_give_short_ones(k: int) -> None:
    """A labelling with an alternating $2k$-cycle has an alternating 4-cycle."""
    label = function("label", "Bool")
    edge = [[label(u, v) for v in range(k)] for u in range(k)]
    for i in range(k):
        assume(not_(edge[i][i]) & edge[(i + 1) % k][i])
    # Two rows lie on an alternating 4-cycle when each has a 1 where the other has a 0. Only rows
    # that follow each other on the long cycle are tried, which makes the claim stronger.
    zeros = [[*map(not_, row)] for row in edge]
    found = any_of(
        any_of(map(and_, edge[u], zeros[u - 1])) & any_of(map(and_, edge[u - 1], zeros[u]))
        for u in range(k)
    )
    require(found, "no two successive rows lie on an alternating 4-cycle")


@claim(
    "4.22/shortening",
    PROOF,
    scope=r"every $k \ge 3$, every labelling",
    part="proof",
    reaches=["4-cycle", "shorter cycle"],
)
def a_chord_shortens_the_cycle() -> None:
    """The chord from $u_2$ to $u$_($2k$-1) closes an alternating cycle of length 4 or $2k - 2$."""
    label, left, right = function("label", "Bool"), function("u", "Int"), function("v", "Int")
    k, i = integer("k"), integer("i")

    def alternates(u: Any, length: Any, at: Any, v: Any = right) -> Any:
        following = ite(at == length, 1, at + 1)
        return not_(label(u(at), v(at))) & label(u(following), v(at))

    assume((k >= 3) & (i >= 1) & (i <= k - 1))
    assume(all_of(alternates(left, k, at) for at in (1, k - 1, k, i)))

    def square(side: Any) -> Any:
        return lambda at: side(ite(at == 1, 1, k))

    def shorter(at: Any) -> Any:
        return left(ite(at == 1, k, at))

    chord = label(left(k), right(1))
    closes = all_of(alternates(square(left), 2, at, square(right)) for at in (1, 2))
    require(implies(chord, closes), "the chord is 1 and closes no 4-cycle")
    require(chord | alternates(shorter, k - 1, i), "the chord is 0 and closes no shorter cycle")
    reach("4-cycle", chord)
    reach("shorter cycle", not_(chord))
