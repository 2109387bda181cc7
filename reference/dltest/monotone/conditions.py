"""The rejection conditions of Algorithms 13 to 17.

They use `&` in place of `and`, so that the same lines run on numbers and on a solver's terms.
The audit proves its statements for every n about these very functions.
"""

from typing import Any, Protocol

from dltest.monotone.atlas import Located


class View(Protocol):
    """What a condition may ask. `Atlas` answers with numbers, the audit with terms."""

    def is_big(self, block: Any) -> Any: ...
    def is_clear(self, block: Any) -> Any: ...
    def has(self, x: Located, variable: Any) -> Any: ...
    def duel(self, x: Located, y: Located) -> Any: ...


def is_type1(view: View, x: Located, y: Located) -> Any:
    """x holds the deciding variable of y, which has the other value and stands well above it."""
    return (x.value != y.value) & (y.block <= x.block - 2) & view.has(x, y.variable)


def is_type2(view: View, x: Located, y: Located) -> Any:
    """x holds the deciding variable of y, which stands one block above it, and both are big."""
    both_big = view.is_big(x.block) & view.is_big(y.block)
    return (y.block == x.block - 1) & both_big & view.has(x, y.variable)


def is_type3(view: View, x: Located, y: Located) -> Any:
    """x holds the deciding variable of y, from an adjacent block, and its own loses to it."""
    adjacent = (y.block == x.block - 1) | (y.block == x.block + 1)
    clear = view.is_clear(x.block) & view.is_clear(y.block)
    return adjacent & clear & view.has(x, y.variable) & (view.duel(x, y) != x.value)


def is_type4(view: View, x: Located, y: Located, z: Located) -> Any:
    """The deciding variables prevail in the order x, y, z, while their blocks say z, y, x."""
    consecutive = (x.block == y.block + 1) & (y.block == z.block + 1)
    clear = view.is_clear(x.block) & view.is_clear(y.block) & view.is_clear(z.block)
    return consecutive & clear & (view.duel(x, y) == x.value) & (view.duel(y, z) == y.value)


def is_type5(view: View, x1: Located, x2: Located, x3: Located, x4: Located) -> Any:
    """The four deciding variables form an alternating 4-cycle between two adjacent blocks."""
    blocks = (x1.block == x3.block) & (x2.block == x4.block) & (x1.block == x2.block + 1)
    clear = view.is_clear(x1.block) & view.is_clear(x2.block)
    zeros = (view.duel(x1, x2) == 0) & (view.duel(x3, x4) == 0)
    ones = (view.duel(x2, x3) == 1) & (view.duel(x4, x1) == 1)
    return blocks & clear & zeros & ones
