r"""Lemma 4.3: FindRep, which is Algorithm 7. Its contract is in `spec/find_rep.py`.

Let $f$ be any Boolean function, and let $X$ and $Y$ be sets of strings, with $X$ not empty. The
union of some strings is their bitwise OR.

Then FindRep is deterministic, makes $O(\log |X|)$ queries and returns a string $x$ of $X$. If $f$
is a monotone list, it has the same value on the union of $x$ and $Y$ as on the union of $X$ and
$Y$.
"""

from dlaudit.claims.at_scale import at_scale, seeded
from dlaudit.claims.declare import ALL_FUNCTIONS, MONOTONE_LISTS, claim, fidelity, up_to
from dlaudit.engines.assertions import choose, count, reach
from dlaudit.engines.opaque import accepting_opaque, opaque, opaque_zero
from dlaudit.harness.large import find_rep_cases
from dlaudit.spec.contract import ALL, MONOTONE
from dlaudit.spec.find_rep import FIND_REP
from dltest.bits import Bits, Oracle
from dltest.monotone.sketch import find_rep


@claim(
    "4.3/representative",
    MONOTONE_LISTS,
    scope=r"every monotone list, any $n$; $|X| \le {strings}$, $Y$ of 0 to 2 strings, zero "
    "string too",
    bounds={"strings": (8, 24)},
    cases=up_to(strings=1),
    reaches=["first string", "last string", "zero string"],
    covers=[find_rep],
    clauses=["monotone lists"],
)
def find_rep_keeps_the_value(f: Oracle, strings: int) -> None:
    r"""The representative decides the union as all of $X$ does, in $1 + \lceil \log |X| \rceil$
    queries."""
    xs, ys = opaque(range(strings)), opaque(range(strings, strings + choose([0, 1, 2])))
    if (position := choose([None, *range(strings)])) is not None:
        xs[position] = opaque_zero()
        reach("zero string")
    _reach_the_ends(xs, FIND_REP.run(find_rep, accepting_opaque(f), xs, ys, known=MONOTONE))


@claim(
    "4.3/any-function",
    ALL_FUNCTIONS,
    scope=r"every function, any $n$; $|X| \le {strings}$, $Y$ of 0 to 2 strings",
    bounds={"strings": (32, 128)},
    cases=up_to(strings=1),
    reaches=["first string", "last string"],
    covers=[find_rep],
    clauses=["any function", "query bound"],
)
def find_rep_returns_a_member(f: Oracle, strings: int) -> None:
    r"""Whatever $f$ is, FindRep returns a string of $X$, in $1 + \lceil \log |X| \rceil$
    queries."""
    xs, ys = opaque(range(strings)), opaque(range(strings, strings + choose([0, 1, 2])))
    _reach_the_ends(xs, FIND_REP.run(find_rep, accepting_opaque(f), xs, ys, known=ALL))


def _reach_the_ends(xs: list[Bits], rep: Bits) -> None:
    reach("first string", len(xs) > 1 and rep == xs[0])
    reach("last string", len(xs) > 1 and rep == xs[-1])


@fidelity("4.3/large", **at_scale("$|X|$ and $|Y|$ up to {size}", [find_rep], each_size=True))
def find_rep_keeps_its_contract_at_scale(size: int, n: int) -> None:
    """Both promises and the query bound hold when one string among many decides."""
    for case in find_rep_cases(seeded(size, n), size, n):
        count()
        FIND_REP.run(find_rep, case.f, *case.arguments, known=case.known)
