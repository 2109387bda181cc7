"""Lemma 4.15 for every length of cycle."""

from typing import Any

from dlaudit.claims.proving import proof
from dlaudit.claims.section4.lemma_4_5_proof import CONSISTENT, members_alternate_and_descend
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.source import (
    Bool,
    Definition,
    Int,
    Members,
    Row,
    StringOracle,
    consider,
    every,
    generalise,
    induct,
    join,
    least,
    unit,
    within,
)
from dlaudit.engines.terms import any_of, function, implies, not_
from dlaudit.spec.cycle_types import Place, local_types
from dlaudit.spec.ranks import is_block, is_sketch


@Definition
def is_step(i: Int) -> Bool:
    """i counts steps round the cycle, which it may go round many times."""
    return i >= 0


@proof(
    "4.15/every-length",
    scope="cycles of every length; every function, $n$, sketch and $L$",
    uses=[members_alternate_and_descend],
    clauses=["every cycle has a type"],
    reaches=["type 5 alone"],
)
def every_cycle_has_a_type(f: StringOracle, s: Row, big: Members, m: Int) -> None:
    """Every cycle of $H$ has one of the types 0 to 5."""
    variable, block = function("variable at", "Int"), function("block of", "Int")

    def e(i: Int) -> Int:
        return unit(variable(i))

    def b(i: Int) -> Int:
        return block(variable(i))

    def place(i: Int) -> Place:
        near = any_of(big.contains(b(i) + side) for side in (-1, 0, 1))
        return Place(b(i), big.contains(b(i)), not_(near))

    def wins(i: Int) -> Bool:
        return f(join(e(i), e(i + 1))) == f(e(i))

    def always(holds: Any) -> Bool:
        return every(lambda i: implies(is_step(i), holds(i)), is_step)

    def at(*steps: Int) -> None:
        consider(*map(is_step, steps))

    assume(is_sketch(f, s), CONSISTENT)
    assume((m >= 1) & always(lambda i: variable(i + m) == variable(i)), "the walk is closed")
    assume(
        always(lambda i: is_block(f, s, e(i), b(i)) & (f(e(i)) != f(e(i + 1)))),
        "each variable has a block that fits it, and another value than the next",
    )
    is_step.unfold(...)

    def by_parity(i: Int) -> None:
        members_alternate_and_descend(f, s)
        at(i, i + 1)
        is_block.unfold(f, s, ..., ...)

    generalise(lambda i: implies(is_step(i), b(i) != b(i + 1)), is_step, hint=by_parity)
    untyped = always(
        lambda i: not_(
            any_of(local_types(place(i), place(i + 1), place(i + 2), wins(i), wins(i + 1)))
        )
    )

    # Without types 0 to 2, a walk that leaves a big block stays above it, and so is no cycle.
    def no_way_back(start: Int) -> None:
        at(start, start + 1)
        induct(
            start + 1,
            lambda i: implies(untyped & is_step(start) & place(start).big, b(i) > b(start)),
            hint=lambda i: at(i, i + 1),
            until=start + m,
        )

    generalise(
        lambda i: implies(untyped & is_step(i), place(i).is_clear), is_step, hint=no_way_back
    )

    # Without types 3 and 4 it never steps down twice, so the sum of two blocks never falls.
    def two(i: Int) -> Int:
        return b(i) + b(i + 1)

    def never_falls(start: Int) -> None:
        induct(
            start,
            lambda i: implies(untyped & is_step(start), two(start) <= two(i)),
            hint=lambda i: at(i, i + 1, i + 2),
            until=start + m - 1,
        )
        at(start, start + 1)

    def back_in_two(i: Int) -> None:
        never_falls(i + 1)
        at(i, i + 1, i + 2)

    generalise(lambda i: implies(untyped & is_step(i), b(i + 2) == b(i)), is_step, hint=back_in_two)
    low = least(b(0), b(1))
    at(0, 1, 2, 3)
    induct(
        0,
        lambda i: implies(untyped, (two(i) == 2 * low + 1) & within(low, b(i), low + 2)),
        is_step,
        hint=lambda i: at(i, i + 1),
    )
    won = generalise(
        lambda i: implies(untyped & is_step(i), wins(i)), is_step, hint=lambda i: at(i, i + 1)
    )
    narrow = always(lambda i: place(i).is_clear & wins(i) & within(low, b(i), low + 2))
    require(implies(untyped, (m >= 4) & narrow), "a cycle has no type")
    reach("type 5 alone", untyped & won)
