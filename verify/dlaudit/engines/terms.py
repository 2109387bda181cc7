"""Formulas that are SMT-LIB text under the solver and plain Python values in a replay.

Write `&`, `|` and `not_` for the connectives. Every function here also takes numbers and bools.
Text, rather than Z3's objects, is faster to build, and gives both solvers the same input.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import combinations
from typing import Any, NoReturn

from dlaudit.engines.assertions import Fault, current, is_true

LONGEST_INLINE = 200
OPERANDS = {
    **dict.fromkeys(["and", "or", "not"], ("Bool",)),
    **dict.fromkeys(["+", "-", "*", "<", "<=", ">", ">="], ("Int", "Real")),
    **dict.fromkeys(["=", "distinct"], ("Bool", "Int", "Real")),
    **dict.fromkeys(["div", "mod"], ("Int",)),
}
"""The sorts on which each symbol means what Python's operator does. Any other use is refused."""


def _operator(symbol: str, sort: str | None = None, *, flip: bool = False) -> Callable[..., Any]:
    def method(self: "Term", other: Any) -> "Term":
        return apply(symbol, (other, self) if flip else (self, other), sort)

    return method


class Term:
    """An SMT-LIB expression of sort Bool, Int or Real."""

    __slots__ = ("sort", "text")

    def __init__(self, text: str, sort: str) -> None:
        self.text, self.sort = text, sort

    def __bool__(self) -> NoReturn:
        raise Fault("a term has no truth value: use &, | and not_ in place of and, or and not")

    def __neg__(self) -> "Term":
        return apply("-", (self,))

    __add__, __radd__ = _operator("+"), _operator("+", flip=True)
    __sub__, __rsub__ = _operator("-"), _operator("-", flip=True)
    __mul__, __rmul__ = _operator("*"), _operator("*", flip=True)
    __mod__, __floordiv__ = _operator("mod"), _operator("div")
    __and__ = __rand__ = _operator("and", "Bool")
    __or__ = __ror__ = _operator("or", "Bool")
    __eq__, __ne__ = _operator("=", "Bool"), _operator("distinct", "Bool")
    __lt__, __le__ = _operator("<", "Bool"), _operator("<=", "Bool")
    __gt__, __ge__ = _operator(">", "Bool"), _operator(">=", "Bool")


def sort_of(value: Any) -> str:
    """The SMT-LIB sort of a term or a constant."""
    if isinstance(value, Term):
        return value.sort
    if type(value) not in (bool, int, Fraction):
        raise Fault(f"{value!r} cannot be part of a formula: use bool, int or Fraction")
    return {bool: "Bool", int: "Int", Fraction: "Real"}[type(value)]


def text_of(value: Any, sort: str | None = None) -> str:
    """A term or a constant as text, with an integer made real where `sort` asks for that."""
    own = sort_of(value)
    if sort and own != sort and (own, sort) != ("Int", "Real"):
        raise Fault(f"a formula has a value of sort {own} where {sort} belongs")
    if isinstance(value, Term):
        return f"(to_real {value.text})" if sort and own != sort else value.text
    if own == "Bool":
        return "true" if value else "false"
    size = abs(value)
    text = f"(/ {size.numerator}.0 {size.denominator}.0)" if (sort or own) == "Real" else str(size)
    return f"(- {text})" if value < 0 else text


def _common_sort(values: Iterable[Any]) -> str:
    sorts = {sort_of(value) for value in values}
    return "Real" if "Real" in sorts else min(sorts)


def apply(symbol: str, arguments: tuple[Any, ...], sort: str | None = None) -> Term:
    """The term (symbol arguments...), whose arguments share a sort."""
    common = _common_sort(arguments)
    if common not in OPERANDS[symbol]:
        raise Fault(f"a formula applies {symbol} to a value of sort {common}")
    if symbol in ("div", "mod") and not (type(arguments[1]) is int and arguments[1] > 0):
        raise Fault("a term can be divided only by a positive constant")
    return _named(f"({symbol} {' '.join(text_of(a, common) for a in arguments)})", sort or common)


def _named(text: str, sort: str) -> Term:
    """Give a long term a name, so that using it twice does not copy it."""
    if len(text) > LONGEST_INLINE:
        text = current().define(text, sort)  # type: ignore[attr-defined]
    return Term(text, sort)


def boolean(name: str) -> Any:
    """An unknown truth value. One name is one unknown."""
    return current().unknown(name, "Bool", ())


def integer(name: str) -> Any:
    """An unknown, unbounded integer."""
    return current().unknown(name, "Int", ())


def real(name: str) -> Any:
    """An unknown real number, which is a `Fraction` in a replay."""
    return current().unknown(name, "Real", ())


def function(name: str, sort: str) -> Callable[..., Any]:
    """An unknown function from integers to "Bool", "Int" or "Real"."""
    return lambda *arguments: current().unknown(name, sort, arguments)


def not_(a: Any) -> Any:
    """Negation."""
    return apply("not", (a,)) if isinstance(a, Term) else not is_true(a)


def all_of(conditions: Iterable[Any]) -> Any:
    """Conjunction."""
    return _join("and", True, conditions)


def any_of(conditions: Iterable[Any]) -> Any:
    """Disjunction."""
    return _join("or", False, conditions)


def _join(symbol: str, neutral: bool, conditions: Iterable[Any]) -> Any:
    parts = list(conditions)
    terms = tuple(part for part in parts if isinstance(part, Term))
    if any(term.sort != "Bool" for term in terms):
        raise Fault(f"a formula applies {symbol} to a number")
    if any(is_true(part) != neutral for part in parts if not isinstance(part, Term)):
        return not neutral
    return apply(symbol, terms, "Bool") if len(terms) > 1 else terms[0] if terms else neutral


def implies(a: Any, b: Any) -> Any:
    """Implication."""
    return any_of([not_(a), b])


def ite(condition: Any, then: Any, otherwise: Any) -> Any:
    """If-then-else."""
    if not isinstance(condition, Term):
        return then if is_true(condition) else otherwise
    sort = _common_sort([then, otherwise])
    branches = f"{text_of(then, sort)} {text_of(otherwise, sort)}"
    return _named(f"(ite {text_of(condition, 'Bool')} {branches})", sort)


def distinct(values: Iterable[Any]) -> Any:
    """No two of the values are equal."""
    return all_of(a != b for a, b in combinations(values, 2))
