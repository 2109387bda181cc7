"""Formulas that are SMT-LIB text under the solver and plain Python values in a replay.

Write `&`, `|` and `not_` for the connectives. Every function here also takes numbers and bools.
Text, rather than Z3's objects, is faster to build, and gives both solvers the same input.
"""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import partial, reduce
from inspect import signature
from itertools import combinations
from operator import mul
from typing import Any, NoReturn

import numpy as np

from dlaudit.engines.assertions import Fault, current, is_true
from dlaudit.engines.conditions import advice, source_of
from dlaudit.engines.exact import plain
from dltest.oracles import show

LONGEST_INLINE = 200
COUNTING = ": to use a condition b as a number, write ite(b, 1, 0)"
OPERANDS = {
    **dict.fromkeys(["and", "or", "not", "xor"], ("Bool",)),
    **dict.fromkeys(["+", "-", "*", "<", "<=", ">", ">="], ("Int", "Real")),
    **dict.fromkeys(["=", "distinct"], ("Bool", "Int", "Real")),
    **dict.fromkeys(["div", "mod"], ("Int",)),
}
"""The sorts on which each symbol means what Python's operator does. Any other use is refused."""


def _operator(symbol: str, sort: str | None = None, *, flip: bool = False) -> Callable[..., Any]:
    def method(self: "Term", other: Any) -> "Term":
        return apply(symbol, (other, self) if flip else (self, other), sort)

    return method


def _refused(reason: str) -> Callable[..., NoReturn]:
    def method(*_: Any) -> NoReturn:
        raise Fault(reason)

    return method


class Term:
    """An SMT-LIB expression of sort Bool, Int or Real."""

    __slots__ = ("sort", "text")

    def __init__(self, text: str, sort: str) -> None:
        self.text, self.sort = text, sort

    __bool__ = _refused(
        "a term has no truth value: use &, | and ~ in place of and, or and not, ite in place of "
        "if, min and max, and any_of in place of `in`"
    )
    __hash__ = _refused(
        "a term cannot be in a set or be a key: for `x in {0, 1}` write any_of([x == 0, x == 1])"
    )
    __index__ = __int__ = __float__ = __round__ = _refused(
        "a term has no value to convert, count to or index with: use for_all, ite or function"
    )
    __lshift__ = __rlshift__ = __rshift__ = __rrshift__ = __rpow__ = _refused(
        "a term cannot be shifted or be an exponent: use * or // with a constant, or a function"
    )
    __rtruediv__ = __rfloordiv__ = __rmod__ = _refused(
        "a divisor must be a constant, since a term may be zero: multiply both sides by it"
    )

    def __invert__(self) -> "Term":
        if self.sort != "Bool":
            raise Fault("~ negates a condition, and this is a number: compare it, or use -")
        current().needs_exact = True
        return apply("not", (self,))

    def __truediv__(self, divisor: Any) -> "Term":
        if sort_of(divisor) == "Bool" or isinstance(divisor, Term) or divisor == 0:
            self.__rtruediv__()
        current().needs_exact = True
        return apply("*", (self, 1 / Fraction(divisor)))

    def __pow__(self, exponent: Any) -> "Term":
        if type(exponent) is not int or exponent < 0:
            raise Fault("the exponent of a term must be a constant whole number, from 0 up")
        power: Term = reduce(mul, [self] * (exponent - 1), 1 * self if exponent else 0 * self + 1)
        return power

    def __abs__(self) -> "Term":
        size: Term = ite(self < 0, -self, self)
        return size

    def __neg__(self) -> "Term":
        return apply("-", (self,))

    __add__, __radd__ = _operator("+"), _operator("+", flip=True)
    __sub__, __rsub__ = _operator("-"), _operator("-", flip=True)
    __mul__, __rmul__ = _operator("*"), _operator("*", flip=True)
    __mod__, __floordiv__ = _operator("mod"), _operator("div")
    __and__ = __rand__ = _operator("and", "Bool")
    __or__ = __ror__ = _operator("or", "Bool")
    __xor__ = __rxor__ = _operator("xor", "Bool")
    __eq__, __ne__ = _operator("=", "Bool"), _operator("distinct", "Bool")
    __lt__, __le__ = _operator("<", "Bool"), _operator("<=", "Bool")
    __gt__, __ge__ = _operator(">", "Bool"), _operator(">=", "Bool")


def sort_of(value: Any) -> str:
    """The SMT-LIB sort of a term or a constant."""
    if isinstance(value, Term):
        return value.sort
    if type(value) not in (bool, int, Fraction):
        if isinstance(value, np.bool_ | np.integer):
            return sort_of(value.item())
        hint = "use bool, int or Fraction" if isinstance(value, float) else advice(value)
        raise Fault(f"{show(value)} cannot be part of a formula: {hint}")
    return {bool: "Bool", int: "Int", Fraction: "Real"}[type(value)]


def text_of(value: Any, sort: str | None = None) -> str:
    """A term or a constant as text, with an integer made real where `sort` asks for that."""
    if type(value) is Term and value.sort == sort:
        return value.text
    own = sort_of(value)
    if sort and own != sort and (own, sort) != ("Int", "Real"):
        hint = COUNTING * (own == "Bool")
        raise Fault(f"a formula has a value of sort {own} where {sort} belongs{hint}")
    if isinstance(value, Term):
        return f"(to_real {value.text})" if sort and own != sort else value.text
    if own == "Bool":
        return "true" if value else "false"
    size = abs(int(value) if own == "Int" else value)
    text = f"(/ {size.numerator}.0 {size.denominator}.0)" if (sort or own) == "Real" else str(size)
    return f"(- {text})" if value < 0 else text


def _common_sort(values: Iterable[Any]) -> str:
    sorts = {value.sort if type(value) is Term else sort_of(value) for value in values}
    return "Real" if "Real" in sorts else min(sorts)


def apply(symbol: str, arguments: tuple[Any, ...], sort: str | None = None) -> Term:
    """The term (symbol arguments...), whose arguments share a sort."""
    common = _common_sort(arguments)
    if common not in OPERANDS[symbol]:
        hint = COUNTING * (common == "Bool")
        raise Fault(f"a formula applies {symbol} to a value of sort {common}{hint}")
    if symbol in ("div", "mod") and not (type(arguments[1]) is int and arguments[1] > 0):
        raise Fault("a term can be divided only by a positive constant")
    texts = [text_of(argument, common) for argument in arguments]
    if symbol == "or" and current().thorough and "true" in texts:  # So that a note can say so.
        return Term("true", "Bool")
    return _named(f"({symbol} {' '.join(texts)})", sort or common)


def is_always_true(condition: Any) -> bool:
    """Whether a condition is true on its face, whatever the unknowns are."""
    return condition.text == "true" if isinstance(condition, Term) else condition is True


def _named(text: str, sort: str) -> Term:
    """Give a long term a name, so that using it twice does not copy it."""
    if len(text) > LONGEST_INLINE:
        text = current().define(text, sort)  # type: ignore[attr-defined]
    return Term(text, sort)


def _made(name: str, sort: str) -> Any:
    run = current()
    if run.thorough:
        run.making(name)
    return run.unknown(name, sort, ())


def boolean(name: str) -> Any:
    """An unknown truth value. One name is one unknown."""
    return _made(name, "Bool")


def integer(name: str) -> Any:
    """An unknown, unbounded integer."""
    return _made(name, "Int")


def real(name: str) -> Any:
    """An unknown real number, which is a `Fraction` in a replay."""
    return _made(name, "Real")


class NotAValue:
    """Something made of unknowns. Python would compare it as an object, which says nothing."""

    __eq__ = __ne__ = __hash__ = __bool__ = _refused(
        "this is made of unknowns, and is not a value: compare what it gives, as in g(x) == h(x)"
    )


class _Function(NotAValue):
    __hash__: Any = object.__hash__

    def __init__(self, name: str, sort: str) -> None:
        self._name, self._sort = name, sort

    def __call__(self, *arguments: Any) -> Any:
        return current().unknown(self._name, self._sort, arguments)


def function(name: str, sort: str) -> Callable[..., Any]:
    """An unknown function from integers to "Bool", "Int" or "Real"."""
    if sort not in OPERANDS["="]:
        raise Fault(f'the sort of a function is "Bool", "Int" or "Real", not {show(sort)}')
    if current().thorough:
        current().making(name)
    return _Function(name, sort)


def not_(a: Any) -> Any:
    """Negation."""
    if isinstance(a, Term):
        return apply("not", (a,))
    return current().lifted(not is_true(a, concluded=False))


def all_of(conditions: Iterable[Any]) -> Any:
    """Conjunction."""
    return _join("and", True, conditions)


def any_of(conditions: Iterable[Any]) -> Any:
    """Disjunction."""
    return _join("or", False, conditions)


def _join(symbol: str, neutral: bool, conditions: Iterable[Any]) -> Any:
    run = current()
    if not run.thorough:
        return _joined(symbol, neutral, list(conditions))
    if isinstance(conditions, Mapping):
        raise Fault("this would join the keys of a dict: pass its values()")
    return _joined(symbol, neutral, listed(conditions))


def listed(items: Iterable[Any]) -> list[Any]:
    """The items. A thorough run hears if there are none, or if they have been used up."""
    source, was_spent = source_of(items)
    parts = list(items)
    if current().thorough:
        current().joining(source, len(parts), was_spent=was_spent)
    return parts


def _joined(symbol: str, neutral: bool, parts: list[Any]) -> Any:
    if {*map(type, parts)} <= {bool}:  # As in a replay.
        return current().lifted(all(parts) if neutral else any(parts))
    terms = tuple(part for part in parts if isinstance(part, Term))
    if any(term.sort != "Bool" for term in terms):
        raise Fault(f"a formula applies {symbol} to a number")
    if (not neutral) in [is_true(part) for part in parts if not isinstance(part, Term)]:
        return current().lifted(not neutral)
    if not terms:
        return current().lifted(neutral)
    return apply(symbol, terms, "Bool") if len(terms) > 1 else terms[0]


def implies(a: Any, b: Any) -> Any:
    """Implication."""
    result = _joined("or", False, [not_(a), b])
    if current().thorough:
        current().premise(a)
    return result


def ite(condition: Any, then: Any, otherwise: Any) -> Any:
    """If-then-else."""
    if not isinstance(condition, Term):
        return current().lifted(then if is_true(condition, concluded=False) else otherwise)
    sort = _common_sort([then, otherwise])
    branches = f"{text_of(then, sort)} {text_of(otherwise, sort)}"
    return _named(f"(ite {text_of(condition, 'Bool')} {branches})", sort)


def for_all(start: Any, stop: Any, body: Callable[..., Any]) -> Any:
    """`body(i)` holds for every i in `range(start, stop)`. The ends may be unknowns.

    With several parameters, as in `lambda i, j: ...`, each runs over that range.
    """
    return _over(start, stop, body, _arity(body))


def exists(start: Any, stop: Any, body: Callable[..., Any]) -> Any:
    """`body(i)` holds for some i in `range(start, stop)`. See `for_all`."""
    return not_(_over(start, stop, lambda *at: not_(as_condition(body(*at))), _arity(body)))


def _arity(body: Callable[..., Any]) -> int:
    return sum(each.default is each.empty for each in signature(body).parameters.values())


def as_condition(condition: Any) -> Any:
    """The condition as a term or a bool. Anything else is a mistake."""
    return _joined("and", True, [condition])


def _over(start: Any, stop: Any, body: Callable[..., Any], arity: int) -> Any:
    if arity == 0:
        return as_condition(body())
    run, (start, stop) = current(), map(plain, (start, stop))

    def inner(i: Any) -> Any:
        return _over(start, stop, partial(body, i), arity - 1)

    if sort_of(start) != "Int" or sort_of(stop) != "Int":
        raise Fault("for_all and exists range over integers")
    if run.thorough:
        run.premise(start < stop, is_range=True)
    if isinstance(start, Term) or isinstance(stop, Term):
        return run.quantified(start, stop, inner)  # type: ignore[attr-defined]
    return _joined("and", True, [inner(run.lifted(i)) for i in range(start, stop)])


def distinct(values: Iterable[Any]) -> Any:
    """No two of the values are equal."""
    return all_of(a != b for a, b in combinations(values, 2))
