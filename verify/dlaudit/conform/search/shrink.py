"""Making a failing case small: fewer strings, fewer rules, fewer variables."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

from dlaudit.conform.cases.case import Case
from dlaudit.conform.cases.values import NUMBER, STRING, STRINGS, Kind, Many
from dltest.bits import Bits, distinct, support, union, unit

FEW = 12
Place: TypeAlias = tuple[int, int | None]
Cut: TypeAlias = Callable[[Case, int, int], Case | None]
"""Takes the parts from `start` to `stop - 1` out of something in a case."""


class Shrinker:
    """Keeps the smallest case so far on which `fails` is true. It gives up once `tired` is."""

    def __init__(
        self, case: Case, fails: Callable[[Case], bool], tired: Callable[[], bool]
    ) -> None:
        self.case, self._fails, self._tired = case, fails, tired

    def run(self) -> Case:
        """Cut until nothing more can go."""
        before = None
        while before != self.case and not self._tired():
            before = self.case
            for position, kind in enumerate(before.procedure.parameters.values()):
                self._argument(position, kind)
            self._sweep(lambda case: case.n, _without_variables)
            any(map(self._try, _lowered(self.case)))
            self._sweep(lambda case: len(case.exceptions), _without_exceptions)
            self._sweep(lambda case: len(case.rules.rules), _without_rules)
            for place in _strings(self.case):
                self._sweep(partial(_weight, place), partial(_without_bits, place))
        return self.case

    def _argument(self, position: int, kind: Kind) -> None:
        if kind is NUMBER:
            value = self.case.arguments[position]
            any(self._try(_with(self.case, position, v)) for v in _smaller_numbers(value))
        elif isinstance(kind, Many):
            cut = partial(_without_items, position)
            self._sweep(lambda case: len(case.arguments[position]), cut)

    def _sweep(self, length: Callable[[Case], int], cut: Cut) -> None:
        """Try to cut stretches of each power of two, the longest first."""
        step = 1 << length(self.case).bit_length() >> 1
        while step:
            start = 0
            while start < length(self.case) and not self._tired():
                if not self._try(cut(self.case, start, min(start + step, length(self.case)))):
                    start += step if step > 2 else 1
            step //= 2

    def _try(self, case: Case | None) -> bool:
        """New repeats are refused, or a reader would take them for the cause."""
        if case is None or self._tired() or _repeats(case) > _repeats(self.case):
            return False
        if worked := case.is_legal and self._fails(case):
            self.case = case
        return worked


def _smaller_numbers(value: int) -> Iterator[int]:
    return (v for v in dict.fromkeys((1, 2, value // 2, value - 1)) if 0 < v < value)


def _with(case: Case, position: int, value: Any) -> Case:
    arguments = case.arguments
    return replace(case, arguments=(*arguments[:position], value, *arguments[position + 1 :]))


def _without_items(position: int, case: Case, start: int, stop: int) -> Case:
    value = case.arguments[position]
    items = sorted(value) if isinstance(value, set) else value
    case = _with(case, position, type(value)(items[:start] + items[stop:]))
    if position == 0 and list(case.procedure.parameters)[:2] == ["sketch", "big_blocks"]:
        # Later blocks move up with the sketch.
        big = {b if b <= start else b - (stop - start) for b in case.arguments[1]}
        return _with(case, 1, {b for b in big if b >= 0})
    return case


def _without_rules(case: Case, start: int, stop: int) -> Case:
    rules = case.rules.rules
    return replace(case, rules=replace(case.rules, rules=rules[:start] + rules[stop:]))


def _without_exceptions(case: Case, start: int, stop: int) -> Case:
    return replace(case, exceptions=case.exceptions[:start] + case.exceptions[stop:])


def _without_variables(case: Case, start: int, stop: int) -> Case | None:
    """The later variables move down."""
    return case.moved(case.n - stop + start, lambda x: x & unit(start) - 1 | x >> stop << start)


def _lowered(case: Case) -> Iterator[Case | None]:
    """Each variable of a case that uses few, moved to the first place that is free."""
    used = 0

    def noted(x: Bits) -> Bits:
        nonlocal used
        used |= x
        return x

    case.moved(case.n, noted)
    free = ~used & used + 1
    for top in map(unit, support(used) if used.bit_count() <= FEW else ()):
        if top > free:
            yield case.moved(case.n, partial(_moved, top, free))


def _moved(old: Bits, new: Bits, x: Bits) -> Bits:
    return x ^ old | new if x & old else x


def _repeats(case: Case) -> int:
    pairs = zip(case.procedure.parameters.values(), case.arguments, strict=True)
    return sum(len(value) - len(distinct(value)) for kind, value in pairs if kind is STRINGS)


def _strings(case: Case) -> list[Place]:
    """Where the plain strings of the arguments are: (position, index in a list or None)."""
    places: list[Place] = []
    for position, kind in enumerate(case.procedure.parameters.values()):
        if kind is STRINGS:
            places += [(position, index) for index in range(len(case.arguments[position]))]
        places += [(position, None)] * (kind is STRING)
    return places


def _string(place: Place, case: Case) -> Bits:
    position, index = place
    x: Bits = case.arguments[position] if index is None else case.arguments[position][index]
    return x


def _weight(place: Place, case: Case) -> int:
    return _string(place, case).bit_count()


def _without_bits(place: Place, case: Case, start: int, stop: int) -> Case:
    (position, index), x = place, _string(place, case)
    x ^= union(map(unit, support(x)[start:stop]))
    if index is None:
        return _with(case, position, x)
    strings = case.arguments[position]
    return _with(case, position, [*strings[:index], x, *strings[index + 1 :]])
