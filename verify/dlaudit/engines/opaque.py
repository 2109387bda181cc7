"""Strings that code can only join and query, which lets one variable stand for any string."""

from typing import Any, NoReturn

from dlaudit.engines.assertions import Undecided
from dltest.bits import Bits, Oracle, to_text, union

_blank = object.__new__  # Joining is the hottest step of the audit, so it skips `__init__`.


class Opaque:
    """A string that supports `|` and nothing else.

    A monotone list sees only the top variable of a string, and that of a union is the best of its
    parts'. So code that passes on opaque strings of one variable passes on all strings, for any n.
    Any other use makes the check undecided, since that argument would no longer apply.
    """

    __slots__ = ("_bits",)

    def __init__(self, bits: Bits) -> None:
        self._bits = bits

    def __or__(self, other: "Opaque | Bits") -> "Opaque":
        joined = _blank(Opaque)
        joined._bits = self._bits | (other._bits if isinstance(other, Opaque) else other)
        return joined

    __ror__ = __or__

    def refuse(self, *_: object) -> NoReturn:
        """End the check as undecided."""
        raise Undecided("the code looked inside an opaque string, so the scope does not apply")

    __eq__ = __ne__ = __hash__ = __bool__ = __index__ = refuse
    __lt__ = __le__ = __gt__ = __ge__ = __invert__ = __neg__ = __lshift__ = __rshift__ = refuse
    __and__ = __rand__ = __xor__ = __rxor__ = __add__ = __radd__ = __sub__ = __rsub__ = refuse
    # Named one by one, since `__getattr__` would slow down every use of `_bits`.
    bit_length = bit_count = to_bytes = as_integer_ratio = is_integer = property(refuse)
    real = imag = conjugate = numerator = denominator = property(refuse)


class Member(Opaque):
    """An opaque input. Members of a set are distinct, so code may also tell them apart."""

    __slots__ = ()

    def __hash__(self) -> int:  # type: ignore[override]
        return id(self)

    def __eq__(self, other: object) -> bool:  # type: ignore[override]
        return self is other if isinstance(other, Member) else self.refuse()


def opaque(variables: range | list[int]) -> list[Any]:
    """One opaque string for each of the variables."""
    return [Member(1 << i) for i in variables]


def opaque_zero() -> Any:
    """The zero string, opaque."""
    return Member(0)


def reveal(x: Any) -> Bits:
    """The bits of a string, opaque or not. For claims, never for the code under test."""
    bits: Bits = x._bits if isinstance(x, Opaque) else x
    return bits


def accepting_opaque(f: Oracle) -> Oracle:
    """Let f take opaque strings."""
    return lambda x: f(x._bits if isinstance(x, Opaque) else x)


def texts(*strings: Bits) -> list[str]:
    """Strings as text of one length, for a witness."""
    bits = [reveal(x) for x in strings]
    return [to_text(x, max(1, union(bits).bit_length())) for x in bits]
