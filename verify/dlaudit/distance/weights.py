"""Rows with rational weights, scaled so that every search works in integers."""

import math
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Number, Real
from typing import Any, TypeAlias

from dltest.errors import InputError

Weight: TypeAlias = int | Fraction | Decimal | float

MAX_DENOMINATOR_DIGITS = 2000
_MAX_DENOMINATOR = 10**MAX_DENOMINATOR_DIGITS


def whole_weights(rows: Iterable[Any]) -> list[tuple[Any, Any, int]]:
    """Give each pair or triple of `rows` an integer weight, in the same proportions.

    >>> whole_weights([("a", "b", 0.25), ("b", "c")])
    [('a', 'b', 1), ('b', 'c', 4)]
    >>> whole_weights({("a", "b"): 6, ("b", "a"): 2})
    [('a', 'b', 3), ('b', 'a', 1)]
    """
    triples = [_triple(number, row) for number, row in enumerate(_flat(rows))]
    scale = 1
    for denominator in {weight.denominator for _, _, weight in triples}:
        scale = math.lcm(scale, denominator)
        if scale > _MAX_DENOMINATOR:
            raise InputError(
                f"the weights' common denominator has over {MAX_DENOMINATOR_DIGITS} digits; "
                "round them to decimals"
            )
    weights = [w.numerator * (scale // w.denominator) for _, _, w in triples]
    unit = math.gcd(*weights)
    if not unit:
        raise InputError("the total weight is 0, so there is no distribution to measure under")
    return [(a, b, weight // unit) for (a, b, _), weight in zip(triples, weights, strict=True)]


def _flat(rows: Iterable[Any]) -> list[Sequence[Any]]:
    """Turn a mapping of pairs to counts, or its items, into triples. Leave other rows alone."""
    if hasattr(rows, "columns"):
        raise InputError("give the rows of a data frame, as in frame.itertuples(index=False)")
    if hasattr(rows, "items"):  # A Series of pandas is no Mapping.
        return [row for key, value in rows.items() for row in _entry(key, value)]
    listed = list(rows)
    if all(is_pair(row) and is_pair(row[0]) and isinstance(row[1], Number) for row in listed):
        return [(*pair, count) for pair, count in listed]
    return listed


def _entry(key: Any, value: Any) -> list[Sequence[Any]]:
    if is_pair(key):
        if isinstance(value, Mapping):  # The edges of a networkx graph, with their attributes.
            value = value.get("weight")
        return [(*key, 1 if value is None else value)]
    if isinstance(value, Mapping):
        return [row for other, count in value.items() for row in _entry((key, other), count)]
    raise InputError(f"a mapping must take pairs to counts, and {key!r} is not a pair")


def is_pair(value: object) -> bool:
    """Whether a value is a tuple or a list of two."""
    return isinstance(value, tuple | list) and len(value) == 2


def _triple(number: int, row: Sequence[Any]) -> tuple[Any, Any, int | Fraction]:
    if isinstance(row, Mapping | Set):
        raise InputError(f"row {number}: give a tuple; a {type(row).__name__} has no first value")
    try:
        a, b, weight = (*row, 1) if len(row) == 2 else row
    except (TypeError, ValueError):
        raise InputError(f"row {number}: expected two values and an optional weight") from None
    exact = _rational(weight)
    if exact is None or exact < 0:
        raise InputError(f"row {number}: a weight is a finite number, 0 or more, not {weight!r}")
    return a, b, exact


def _rational(weight: object) -> int | Fraction | None:
    """A float counts as the decimal that it prints as, so 0.1 is 1/10."""
    if type(weight) is int or type(weight) is Fraction:
        return weight
    if isinstance(weight, Integral):
        return int(weight)
    if isinstance(weight, Real | Decimal) and math.isfinite(weight):
        return Fraction(str(weight))
    return None
