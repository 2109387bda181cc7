"""Plain values on which `~` and `/` mean what they mean on terms, and integers of any size."""

import operator
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache
from typing import Any

WIDEST_DECIMAL = 10_000
"""In bits. Python refuses to read or write a decimal of more than 4,300 digits, even in JSON."""


class Exact:
    """A bool, an int or a Fraction. Python's own `~True` is -2, and its `1 / 3` is rounded."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def __repr__(self) -> str:
        return str(self.value)

    def __hash__(self) -> int:
        return hash(self.value)


@lru_cache(maxsize=4096, typed=True)
def exact(value: Any) -> Exact:
    """Equal values are one object, as small integers are."""
    return value if type(value) is Exact else Exact(value)


def plain(value: Any) -> Any:
    """The value inside an `Exact`. Any other stays as it is."""
    return value.value if type(value) is Exact else value


def _method(operation: Callable[..., Any], order: int = 1) -> Callable[..., Exact]:
    return lambda *operands: exact(operation(*map(plain, operands[::order])))


_UNARY = {"invert": operator.not_, "neg": operator.neg, "pos": operator.pos, "abs": abs}
_BINARY = {"truediv": Fraction} | {
    name: getattr(operator, f"__{name}__")
    for name in "add sub mul floordiv mod pow and or xor eq ne lt le gt ge".split()  # noqa: SIM905
}
for _name, _operation in (_UNARY | _BINARY).items():
    setattr(Exact, f"__{_name}__", _method(_operation))
    setattr(Exact, f"__r{_name}__", _method(_operation, -1))
Exact.__bool__ = lambda self: bool(self.value)  # type: ignore[attr-defined]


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
