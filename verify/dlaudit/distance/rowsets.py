"""A table held by columns, so that a set of rows is one integer with a bit per row."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from dltest.bits import Bits, union

Rows: TypeAlias = int

_RIVALS = 64  # How many cheaper moves a move is compared with, so that wide tables stay linear.


class State(NamedTuple):
    """The effect of a list's first rules: the rows they get wrong, and those they pass on."""

    cost: int
    wrong: Rows
    left: Rows


class Columns:
    """Distinct strings, each with a label and a positive weight."""

    def __init__(self, rows: Sequence[tuple[Bits, int, int]], *, monotone: bool) -> None:
        self.weights = [weight for _, _, weight in rows]
        self.everything: Rows = (1 << len(rows)) - 1
        self.ones: Rows = union(transpose([y for _, y, _ in rows]))
        self.variables = transpose([x for x, _, _ in rows])
        negations = [] if monotone else [self.everything ^ column for column in self.variables]
        # The default is a literal that fires on every row.
        self._literals = list(dict.fromkeys([*self.variables, *negations, self.everything]))
        planes: Counter[Rows] = Counter()
        for digit, plane in enumerate(transpose(self.weights)):
            planes[plane] += 1 << digit
        self._planes = list(planes.items())

    def weigh(self, rows: Rows) -> int:
        total = 0
        for plane, value in self._planes:
            total += (rows & plane).bit_count() * value
        return total

    def settle(self, left: Rows) -> tuple[Rows, Iterable[Rows]]:
        """Apply rules that make no error while there are any, which never hurts.

        Returns the rows still left, which are none exactly if a list fits `left`, and the subsets
        of them that a literal fires on.
        """
        literals: Iterable[Rows] = self._literals
        while True:
            before, mixed = left, []
            for literal in literals:
                if hit := left & literal:
                    if hit & self.ones in (0, hit):
                        left ^= hit
                    else:
                        mixed.append(hit)
            if left == before:
                return left, mixed
            literals = mixed

    def decide(self, state: State, hit: Rows) -> State:
        """Add a rule that gives the rows of `hit` their heavier label."""
        ones = hit & self.ones
        price, wrong = min((self.weigh(ones), ones), (self.weigh(hit ^ ones), hit ^ ones))
        return State(state.cost + price, state.wrong | wrong, state.left ^ hit)

    def successors(self, state: State) -> list[State]:
        """States after one more rule, of which at least one leads to a best completion.

        If rule A errs only where rule B does, then A followed by B costs no more than B and
        passes on no more rows. So B need not be tried first.
        """
        left, hits = self.settle(state.left)
        state = State(state.cost, state.wrong, left)
        kept: list[State] = []
        for move in sorted(self.decide(state, hit) for hit in set(hits)):
            for rival in kept[:_RIVALS]:
                if rival.wrong & move.wrong == rival.wrong:
                    break
            else:
                kept.append(move)
        return kept or [state]


def transpose(numbers: Sequence[int]) -> list[Rows]:
    """Entry i has bit j set when `numbers[j]` has bit i set.

    >>> transpose([0b01, 0b11, 0b00])
    [3, 2]
    """
    width = max(numbers, default=0).bit_length()
    text = "".join([format(number, f"0{width}b") for number in reversed(numbers)])
    return [int(text[i::width], 2) for i in reversed(range(width))]
