"""Decision lists, and Rivest's greedy search for one that agrees with labelled strings."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import accumulate, groupby
from numbers import Integral
from operator import and_, or_
from typing import NamedTuple

from dltest.bits import Bits, support, union, unit
from dltest.errors import InputError
from dltest.sparse import from_support

_MOST_MASKS = 1024


class Rule(NamedTuple):
    """If `variable` equals `when`, answer `output`."""

    variable: int
    when: int
    output: int


@dataclass(frozen=True)
class DecisionList:
    """The function on n variables that answers with its first rule to fire, or else `default`.

    >>> f = DecisionList(2, (Rule(1, 1, 0), Rule(0, 1, 1)), default=0)
    >>> [f(x) for x in range(4)]
    [0, 1, 0, 0]
    >>> print(f)
    if x1 then 0, else if x0 then 1, else 0
    """

    n: int
    rules: tuple[Rule, ...]
    default: int

    def __post_init__(self) -> None:
        object.__setattr__(self, "rules", tuple(Rule(*rule) for rule in self.rules))
        if self.default not in (0, 1):
            raise InputError(f"the default must be 0 or 1, not {self.default!r}")
        seen = set()
        for rule in self.rules:
            if not 0 <= rule.variable < self.n or not {rule.when, rule.output} <= {0, 1}:
                raise InputError(f"{rule} is not a rule on {self.n} variables")
            if rule.variable in seen:
                raise InputError(f"variable {rule.variable} has two rules")
            seen.add(rule.variable)

    def __call__(self, x: Bits) -> int:
        negated, prefixes, outputs, run_of = self._layers
        fired = x ^ negated
        place = bisect_left(prefixes, 1, key=partial(and_, fired))
        if place == len(prefixes):
            return self.default
        if run_of:
            place = min(run_of[i] for i in support(int(fired & prefixes[place])))
        return outputs[place]

    def __str__(self) -> str:
        steps = [f"if {'' if w else 'not '}x{i} then {b}" for i, w, b in self.rules]
        return ", else ".join([*steps, str(self.default)])

    @property
    def is_monotone(self) -> bool:
        """Whether every rule tests a positive literal."""
        return all(rule.when for rule in self.rules)

    @cached_property
    def _layers(self) -> tuple[Bits, list[Bits], list[int], dict[int, int]]:
        """Runs of rules with one output, as growing masks, so that a call is a binary search.

        To keep memory linear, a long list adds several runs with each mask. Only then is the last
        item filled, with the run of each variable.
        """
        runs = [
            (output, [rule.variable for rule in run])
            for output, run in groupby(self.rules, key=lambda rule: rule.output)
        ]
        step = len(runs) // _MOST_MASKS + 1
        masks = (
            from_support([i for _, run in runs[start : start + step] for i in run])
            for start in range(0, len(runs), step)
        )
        run_of = {i: place for place, (_, run) in enumerate(runs) for i in run} if step > 1 else {}
        negated = from_support([rule.variable for rule in self.rules if not rule.when])
        return negated, list(accumulate(masks, or_)), [output for output, _ in runs], run_of


def fit(rows: Iterable[tuple[Bits, int]], n: int, *, monotone: bool = False) -> DecisionList | None:
    """Find a decision list that agrees with every `(x, y)` of `rows`, or None if there is none.

    A literal that fires on one label only can always go next, so the greedy choice never errs.

    >>> print(fit([(0b00, 0), (0b01, 0), (0b10, 0), (0b11, 1)], 2))
    if not x0 then 0, else if not x1 then 0, else 1
    >>> print(fit([(0b00, 0), (0b01, 0), (0b10, 0), (0b11, 1)], 2, monotone=True))
    None
    """
    left: list[list[Bits]] = [[], []]
    for x, y in check_rows(rows, n):
        left[y].append(x)
    n = int(n)
    if not monotone:  # Literal n + i is the negation of variable i.
        ones = unit(n) - 1
        left = [[x | (x ^ ones) << n for x in strings] for strings in left]
    rules: list[Rule] = []
    while left[0] and left[1]:
        fires = [union(strings) for strings in left]
        pure = [fires[0] & ~fires[1], fires[1] & ~fires[0]]
        if not any(pure):
            return None
        output = 0 if pure[0] else 1
        chosen, left[output] = _cover(left[output], pure[output])
        rules += [Rule(i % n, int(i < n), output) for i in support(chosen)]
    return DecisionList(n, tuple(rules), default=1 if left[1] else 0)


def _cover(strings: Sequence[Bits], literals: Bits) -> tuple[Bits, list[Bits]]:
    """Pick enough of `literals` to fire wherever any of them does; return the other strings too."""
    chosen, missed = 0, []
    for x in reversed(strings):
        if not x & chosen:
            if hits := x & literals:
                chosen |= hits & -hits
            else:
                missed.append(x)
    return chosen, missed[::-1]


def check_rows(rows: Iterable[tuple[Bits, int]], n: int) -> Iterator[tuple[Bits, int]]:
    """Yield `rows` as plain integers, or raise at the first that is not a labelled n-bit string."""
    if not isinstance(n, Integral) or n < 0:
        raise InputError(f"n must be a whole number of variables, not {n!r}")
    for number, row in enumerate(rows):
        try:
            x, y = row
        except (TypeError, ValueError):
            raise InputError(f"row {number}: expected a pair (x, y)") from None
        if not isinstance(x, (int, Integral)) or x < 0 or int(x).bit_length() > n:
            raise InputError(f"row {number}: x must be an integer from 0 to 2**{n} - 1")
        if y not in (0, 1):
            raise InputError(f"row {number}: the label must be 0 or 1, not {y!r}")
        yield int(x), int(y)
