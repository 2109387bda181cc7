"""A monotone list, strings and a sketch of unknown size, for a user's proofs.

A list sees only the rank of a string, which is the place of the first rule that fires on it. That
of a union is the lesser of its parts'. So a string is one unknown integer. On plain values it is
a real string with a variable for that rank, and the definitions are those of `spec.lists`.
"""

from collections.abc import Callable, Iterator
from typing import Any

from dlaudit.engines.assertions import Fault, assume, current
from dlaudit.engines.exact import plain
from dlaudit.engines.symbolic import Symbolic
from dlaudit.engines.terms import NotAValue, Term, all_of, any_of, for_all, function, integer, ite
from dlaudit.spec import lists
from dltest.bits import Oracle, support, unit


class _String:
    """An unknown string. It can be joined with another, and given to the list."""

    def __init__(self, rank: Term) -> None:
        self.rank = rank

    def __or__(self, other: object) -> Any:
        if not isinstance(other, _String):
            return self._refuse()
        return _String(ite(self.rank <= other.rank, self.rank, other.rank))

    def _refuse(self, *_: object) -> Any:
        raise Fault("an unknown string can only be joined with another by |, or given to the list")

    __eq__ = __ne__ = __hash__ = __bool__ = __and__ = __xor__ = __ror__ = _refuse


def _string(rank: Any) -> Any:
    """Variable 2r has the rank r, and variable 2r - 1 the rank -r."""
    if isinstance(rank := plain(rank), Term):
        return _String(rank)
    return unit(2 * rank if rank >= 0 else -2 * rank - 1)


def unknown_string(name: str) -> Any:
    """Any string, on any number of variables."""
    return _string(integer(f"rank of {name}"))


class UnknownList(NotAValue):
    """Any monotone list, of any length. It takes unknown strings and their unions."""

    def __init__(self) -> None:
        if current().numbered("list") != "list":
            raise Fault("a claim can have only one UnknownList, since the ranks are its own")
        self._output = function("output at rank", "Bool")

    def __call__(self, x: Any) -> Any:
        if isinstance(x, _String):
            return ite(self._output(x.rank), 1, 0)
        if isinstance(current(), Symbolic):
            raise Fault("an UnknownList takes only unknown strings: make one with unknown_string")
        rank = min(-(i + 1) // 2 if i % 2 else i // 2 for i in support(x))
        return ite(self._output(rank), 1, 0)


class UnknownSketch(NotAValue):
    """Any sketch of k members that is consistent with an `UnknownList`. k may be an unknown.

    `sketch[j]` is a member for j in `range(k)`, and some string for any other j.
    """

    def __init__(self, f: UnknownList, k: Any) -> None:
        if not isinstance(f, UnknownList):
            raise Fault("UnknownSketch takes an UnknownList: for any other f use unit_sketch")
        self.k, self._rank = k, function(current().numbered("rank of member"), "Int")
        assume(all_of([k >= 2, for_all(1, k, lambda j: prevails(f, self.at(j - 1), self.at(j)))]))
        # Each member has a lower rank than the next. A solver cannot do this induction.
        assume(for_all(0, k, lambda i, j: any_of([i >= j, self._rank(i) < self._rank(j)])))

    def __getitem__(self, j: Any) -> Any:
        return self.at(ite(j < 0, j + self.k, j))

    def at(self, j: Any) -> Any:
        """The same, except that a negative j does not count from the end."""
        return _string(self._rank(j))

    def __len__(self) -> int:
        if isinstance(self.k, Term):
            raise Fault("this sketch has an unknown length: use k, and for_all in place of a loop")
        return int(plain(self.k))

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self)))


def prevails(f: Callable[[Any], Any], x: Any, y: Any) -> Any:
    """The paper's order: x and y differ in value, and their union has the value of x."""
    if isinstance(x, _String):
        return all_of([f(y) != f(x), f(x) == f(x | y)])
    return current().lifted(lists.prevails(f, x, y))


def is_block(f: Oracle, sketch: Any, x: Any, block: Any) -> Any:
    """x lies in this block: it loses to `sketch[block - 2]` and prevails over `sketch[block]`,
    where those exist. The blocks are numbered from 0 to k + 1."""
    if not isinstance(x, _String):
        return current().lifted(lists.is_block(f, sketch, x, plain(block)))
    if not isinstance(sketch, UnknownSketch):
        raise Fault("the block of an unknown string is in an UnknownSketch")
    k = sketch.k
    loses = any_of([block < 2, prevails(f, sketch.at(block - 2), x)])
    wins = any_of([block >= k, prevails(f, x, sketch.at(block))])
    return all_of([block >= 0, block <= k + 1, loses, wins])
