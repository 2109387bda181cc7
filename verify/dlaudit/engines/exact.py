"""Plain values on which `~` and `/` mean what they mean on terms, and integers of any size."""

import operator
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache
from itertools import product
from typing import Any

WIDEST_DECIMAL = 10_000
"""In bits. Python refuses to read or write a decimal of more than 4,300 digits, even in JSON."""


class _Truth(int):
    """Python's own `~True` is -2."""

    def __invert__(self) -> Any:
        return exact(not self)

    def __repr__(self) -> str:
        return str(bool(self))


class _Whole(int):
    """Python's own `1 / 3` is rounded."""


class _Ratio(Fraction):
    """A comparison of Python's own fractions gives a plain bool."""


_EXACT: dict[type, type] = {bool: _Truth, int: _Whole, Fraction: _Ratio}
_PLAIN = {kind: usual for usual, kind in _EXACT.items()}
_OPERATORS = "neg abs add sub mul truediv floordiv mod pow and or xor eq ne lt le gt ge"


def exact(value: Any) -> Any:
    """A bool, an int or a Fraction whose operators give such values again."""
    return _shared(value) if type(value) in _EXACT else value


@lru_cache(maxsize=4096, typed=True)
def _shared(value: Any) -> Any:
    """Equal values are one object, as small integers are."""
    return _EXACT[type(value)](value)


def plain(value: Any) -> Any:
    """The reverse of `exact`. Any other value stays as it is."""
    if type(value) is _Ratio:
        return Fraction(value.numerator, value.denominator)
    return _PLAIN[type(value)](value) if type(value) in _PLAIN else value


def _method(name: str, order: int) -> Callable[..., Any]:
    def method(*operands: Any) -> Any:
        first, *rest = map(plain, operands[::order])
        first = Fraction(first) if name == "truediv" and type(first) in _EXACT else first
        return exact(getattr(operator, f"__{name}__")(first, *rest))

    return method


for _kind, _name in product(_PLAIN, _OPERATORS.split()):
    setattr(_kind, f"__{_name}__", _method(_name, 1))
    setattr(_kind, f"__r{_name}__", _method(_name, -1))


@contextmanager
def any_size() -> Iterator[None]:
    """Inside, an integer may be written as text and read back however many digits it has."""
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(limit)


def portable(data: Any) -> Any:
    """Data that Python's JSON can write and read: a very wide integer becomes hexadecimal text."""
    if isinstance(data, dict):
        return {portable(name): portable(value) for name, value in data.items()}
    if isinstance(data, list | tuple):
        return [portable(item) for item in data]
    if isinstance(data := plain(data), int):
        return hex(data) if data.bit_length() > WIDEST_DECIMAL else data
    return data if data is None or isinstance(data, str | float) else str(data)
