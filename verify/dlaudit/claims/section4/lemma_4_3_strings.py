"""For every proof that must show that a query is a string: what is made of strings is one."""

from collections.abc import Callable

from dlaudit.claims.proving import proof
from dlaudit.engines.assertions import require
from dlaudit.engines.source import (
    Bool,
    Int,
    Row,
    consider,
    every,
    generalise,
    has,
    induct,
    is_index,
    is_string,
    join,
    meet,
    same,
    step,
    union,
    unit,
    within,
    xor,
)
from dlaudit.engines.terms import implies


def _is_closed_under(operation: Callable[[Int, Int], Int]) -> Bool:
    def is_made(x: Int, y: Int) -> Bool:
        return is_string(operation(x, y))

    return every(lambda x, y: implies(is_string(x) & is_string(y), is_made(x, y)), is_made)


@proof("4.3/strings", scope="every $n$", part="proof")
def strings_make_strings() -> None:
    """The OR and the XOR of strings on $n$ variables are such strings. So are 0, any part of one,
    the unit string of a variable, and the union of any number."""
    is_string.unfold(...)

    def unit_is_one(v: Int) -> Bool:
        return is_string(unit(v))

    def union_is_one(h: Int, a: Int, b: Int) -> Bool:
        return is_string(union(Row(h), a, b))

    def are_strings(h: Int, a: Int, b: Int) -> Bool:
        row = Row(h)
        each = every(lambda i: implies(within(a, i, b), is_string(row[i])), row.__getitem__)
        return each & ((a < b) | ((a == b) & is_string(0)))  # With n below 0 there is no string.

    def one_by_one(h: Int, a: Int, b: Int) -> None:
        row = Row(h)
        consider(same(union(row, a, a), 0), is_string(row[a]))
        induct(
            a,
            lambda i: implies(are_strings(h, a, b) & (i <= b), union_is_one(h, a, i)),
            hint=lambda i: step(same(union(row, a, i + 1), join(union(row, a, i), row[i]))),
            until=b,
        )

    for fact in (
        every(lambda x: implies(is_string(x), (x >= 0) & is_string(0)), is_string),
        _is_closed_under(join),
        _is_closed_under(xor),
        every(
            lambda x, y: implies(is_string(x), is_string(meet(x, y))),
            lambda x, y: is_string(meet(x, y)),
        ),
        every(lambda v: implies(is_index(v), unit_is_one(v)), unit_is_one),
        every(
            lambda x, v: implies(is_string(x) & has(x, v), unit_is_one(v)),
            lambda x, v: (has(x, v), unit_is_one(v)),
        ),
    ):
        require(fact, "it is no string")
    of_any_number = generalise(
        lambda h, a, b: implies(are_strings(h, a, b), union_is_one(h, a, b)),
        union_is_one,
        hint=one_by_one,
    )
    require(of_any_number, "a union is no string")
