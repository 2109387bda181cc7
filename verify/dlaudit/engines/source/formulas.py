"""A definition or a clause of `spec/`, which is plain Python, as a formula on a solver's terms.

Nothing forks here. `and`, `or` and `if` become connectives, and `all` and `any` become quantifiers.
Whatever else is not listed is refused.
"""

import ast
import operator
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial, reduce
from inspect import signature
from itertools import pairwise
from types import BuiltinFunctionType, FunctionType, NoneType
from typing import Any, NamedTuple, NoReturn

from dlaudit.engines.assertions import require
from dlaudit.engines.opaque import reveal
from dlaudit.engines.source import integers
from dlaudit.engines.source.logic import (
    Definition,
    Formula,
    Members,
    Oracle,
    Row,
    every,
    greatest,
    least,
    quantified,
    within,
)
from dlaudit.engines.source.path import formula, path, refuse, symbol
from dlaudit.engines.source.reading import source_of
from dlaudit.engines.source.statements import (
    StatedRecord,
    is_ours,
    note_the_call,
    note_the_numbers,
    outer_value,
)
from dlaudit.engines.terms import Term, all_of, any_of, implies, ite, not_, sort_of

_PLAIN = NoneType, bool, int, Fraction, str, Term, FunctionType, BuiltinFunctionType, type


@dataclass
class Range:
    """What a `for` runs over: `values(i, ...)` at those integers of which `inside` is true."""

    arity: int
    inside: Formula
    values: Formula
    cue: Formula | None


def _require_no_range(value: Any) -> None:
    if isinstance(value, Range):
        refuse("a name for what may be an iterator, as a formula")
    for part in value if type(value) is tuple else ():
        _require_no_range(part)


def _is_plain(value: Any) -> bool:
    """Whether a formula may hold a value: none brings an operator or a method of its own."""
    if isinstance(value, StatedRecord) or type(value) is tuple:
        return all(map(_is_plain, value))
    return type(value) in _PLAIN or is_ours(type(value))


def _row(value: Any) -> Row:
    return value if isinstance(value, Row) else refuse("something that is no row, as one")


def _pairs(row: Row) -> Range:
    def both(i: Any, j: Any) -> tuple[Any, Any]:
        return row[i], row[j]

    return Range(2, lambda i, j: within(0, i, j) & (j < row.size) & (j == i + 1), both, both)


def _support(x: Any) -> Range:
    def has(v: Any) -> Any:
        return integers.has(x, v)

    return Range(1, has, lambda v: v, has)


def _unit(i: Any) -> Any:
    if type(i) is int and i < 0:
        refuse("the unit string of a negative number, as a formula")
    return integers.unit(i)


def _times(a: Any, b: Any) -> Any:
    return integers.times(a, b) if isinstance(a, Term) and isinstance(b, Term) else a * b


def _contains(x: Any, among: Row | Members | Range) -> Any:
    if isinstance(among, Range):
        return among.inside(x)
    return (among if isinstance(among, Members) else _row(among)).contains(x)


# The words of `spec/` that have a meaning on terms. None is the code's, which could change.


def unit(i: int) -> int:
    """The string e_i."""
    return 1 << i


def union(strings: Iterable[int]) -> int:
    """The OR of some strings."""
    return reduce(operator.or_, strings, 0)


def support(x: int) -> list[int]:
    """The variables of a string, in increasing order."""
    if x < 0:
        raise ValueError("a negative number is no string")
    return [one.start() for one in re.finditer("1", f"{x:b}"[::-1])]


def are_distinct(items: Sequence[int]) -> bool:
    """No item comes twice."""
    return len(set(items)) == len(items)


MEANINGS: dict[Callable[..., Any], Formula] = {
    are_distinct: lambda row: _row(row).each_pair(lambda i, j: row[i] != row[j]),
    len: lambda row: _row(row).size,
    min: least,
    max: greatest,
    range: lambda stop: Range(1, lambda i: within(0, i, stop), lambda i: i, None),
    pairwise: lambda row: _pairs(_row(row)),
    reveal: lambda x: x,
    support: _support,
    union: lambda row: integers.union(_row(row)),
    unit: _unit,
}
"""What stands for a function on terms. Any other function of Python is read in place."""
METHODS = {"bit_length": integers.length, "bit_count": integers.weight}
OPERATORS: dict[type, Formula] = {
    **{ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: _times},
    **{ast.FloorDiv: operator.floordiv, ast.Mod: operator.mod},
    **{ast.BitOr: integers.join, ast.BitAnd: integers.meet, ast.BitXor: integers.xor},
    **{ast.Eq: operator.eq, ast.NotEq: operator.ne, ast.Lt: operator.lt, ast.LtE: operator.le},
    **{ast.Gt: operator.gt, ast.GtE: operator.ge, ast.In: _contains},
    ast.NotIn: lambda x, among: not_(_contains(x, among)),
}


def at_most(most: int, items: Any) -> bool:
    """There are no more than `most` items. It reads no further than it must."""
    return all(place < most for place, _ in enumerate(items))


def counted(row: Row) -> Any:
    """The cue on which `at_most` is applied to a row of its items."""
    return symbol("counted", "Bool")(row.handle)


class Named(Definition):
    """A definition of `spec/` of which the solver sees only the name, until a proof unfolds it."""

    def __init__(self, plain: Formula) -> None:
        super().__init__(plain)
        MEANINGS[plain] = self

    def _body(self, *arguments: Any) -> Any:
        return evaluated(self._plain, *arguments)


class OfTheList(Definition):
    """It ties a function to the unknown ranks. There is one set of them, and so one function."""

    def __call__(self, *arguments: Any) -> Any:
        return of_the_list(super().__call__, arguments[0], *arguments)


def of_the_list(meaning: Formula, f: Oracle, *arguments: Any) -> Any:
    """Something that the ranks say of f."""
    if not path().window:
        path().reserve("the list", f.handle.text)
    return meaning(*arguments)


_signature = partial(signature, follow_wrapped=False)


def _lines_of(plain: Any) -> list[ast.stmt]:
    """A line that is never reached can still change what a name means."""
    node, _ = source_of(plain)
    for part in ast.walk(node):
        is_private = getattr(part, "id", "").startswith("__")
        if is_private or isinstance(part, ast.Global | ast.Nonlocal):
            _Reader(plain, {}).refuse(part)
    return node.body


def on_terms(plain: Any, *arguments: Any, when: Any = True) -> Any:
    """What a function returns on terms. What it requires is required only `when` that holds."""
    body = path().once(_lines_of, plain)
    note_the_call(plain)
    bound = path().once(_signature, plain).bind(*arguments)
    bound.apply_defaults()
    _require_no_range((*bound.arguments.values(),))
    return _Reader(plain, dict(bound.arguments)).block(body, when)


def evaluated(plain: Any, *arguments: Any, when: Any = True) -> Any:
    """The same in a proof. When a statement is run on values, CPython calls the function."""
    if not path().window:
        return on_terms(plain, *arguments, when=when)
    return plain(*map(path().real, arguments)) if when else None


def _locals(plain: FunctionType) -> tuple[str, ...]:
    return plain.__code__.co_varnames + plain.__code__.co_cellvars


class _Reader(NamedTuple):
    plain: Any
    variables: dict[str, Any]

    def block(self, statements: Sequence[ast.stmt], when: Any) -> Any:
        top = path().once(_lines_of, self.plain)
        for node in statements:
            match node:
                case ast.Expr(value=ast.Constant()):
                    pass
                case ast.Assign(targets=[target], value=value):
                    self.variables.update(self._bound(target, self.value(value)))
                case ast.Return(value=ast.expr() as value) if node in top:
                    return self.value(value)
                case ast.If(test=test, body=body, orelse=orelse):
                    holds = self.truth(test)
                    for condition, branch in (holds, body), (not_(holds), orelse):
                        if condition is not False:
                            self._branch(branch, all_of([when, condition]))
                case ast.Expr(value=ast.Call(func=callee, args=[condition, message]) as call) if (
                    self.value(callee) is require
                ):
                    for detail in call.keywords:
                        self.value(detail.value)
                    require(implies(when, self.truth(condition)), self.value(message))
                case _:
                    self.refuse(node)
        return None

    def _branch(self, statements: Sequence[ast.stmt], when: Any) -> None:
        """What a branch assigns is its own. So it may not change what the lines after it see."""
        inner = self._with({})
        inner.block(statements, when)
        if any(inner.variables[name] is not value for name, value in self.variables.items()):
            self.refuse(statements[0])

    def truth(self, node: ast.expr) -> Any:
        value = self.value(node)
        is_truth = isinstance(value, Term | bool) and sort_of(value) == "Bool"
        return value if is_truth else self.refuse(node)

    def value(self, node: ast.expr) -> Any:
        value = self._value(node)
        return value if _is_plain(value) else self.refuse(node)

    def _value(self, node: ast.expr) -> Any:
        match node:
            case ast.Constant(value=int() | str() | None as constant):
                return constant
            case ast.Name(id=name) if name in self.variables:
                return self.variables[name]
            case ast.Name(id=name) if name not in _locals(self.plain):
                note_the_numbers(outer := outer_value(self.plain, name), name)
                return outer
            case ast.Tuple(elts=parts):
                return tuple(map(self.value, parts))
            case ast.Subscript(value=of, slice=at) if isinstance(row := self.value(of), Row):
                i = self.value(at)
                return row[ite(i < 0, row.size + i, i)]
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return not_(self.truth(operand))
            case ast.BinOp(left=left, op=op, right=right) if type(op) in OPERATORS:
                return self._operated(node, op, self.value(left), self.value(right))
            case ast.Compare(
                left=left, ops=[ast.Is() | ast.IsNot() as test], comparators=[ast.Constant(None)]
            ):
                return (self.value(left) is None) == isinstance(test, ast.Is)
            case ast.Compare(ops=ops) if all(type(op) in OPERATORS for op in ops):
                sides = pairwise(map(self.value, [node.left, *node.comparators]))
                return all_of(self._operated(node, op, *next(sides)) for op in ops)
            case ast.BoolOp(op=op, values=operands):
                return self._joined(operands, settled_by=isinstance(op, ast.Or))
            case ast.IfExp(test=test, body=body, orelse=orelse):
                return ite(self.truth(test), self.value(body), self.value(orelse))
            case ast.Call(ast.Attribute(of, name), [], []) if name in METHODS:
                return METHODS[name](self.value(of))
            case ast.Call(func=callee, args=[*first, ast.GeneratorExp() as each], keywords=[]):
                return self._quantified(self.value(callee), [*map(self.value, first)], each)
            case ast.Call(func=callee, args=arguments, keywords=[]):
                return self._called(self.value(callee), [*map(self.value, arguments)], node)
        return self.refuse(node)

    def _operated(self, node: ast.expr, op: ast.AST, a: Any, b: Any) -> Any:
        """Rows and oracles have no operators, not even ==."""
        operands = [a] if isinstance(op, ast.In | ast.NotIn) else [a, b]
        if not all(isinstance(each, Term | int) for each in operands):
            self.refuse(node)
        return OPERATORS[type(op)](a, b)

    def _joined(self, operands: Sequence[ast.expr], *, settled_by: bool) -> Any:
        parts = []
        for operand in operands:
            parts.append(self.truth(operand))
            if parts[-1] is settled_by:  # As in `i is None or ...`, where the rest has no meaning.
                break
        return any_of(parts) if settled_by else all_of(parts)

    def _called(self, callee: Any, arguments: list[Any], node: ast.expr) -> Any:
        if isinstance(callee, Oracle):
            return callee(*arguments)
        if meaning := MEANINGS.get(callee):
            return meaning(*arguments)
        found = formula(on_terms)(callee, *arguments) if isinstance(callee, FunctionType) else None
        return self.refuse(node) if found is None else found

    def _quantified(self, callee: Any, first: list[Any], node: ast.GeneratorExp) -> Any:
        each, *more = node.generators
        over = self.value(each.iter)
        if isinstance(over, Row):
            over = Range(1, over.has, over.__getitem__, over.__getitem__)
        if more or not isinstance(over, Range):
            self.refuse(node)

        def at(*integers: Any) -> _Reader:
            return self._with(self._bound(each.target, over.values(*integers)))

        def filters(*integers: Any) -> tuple[Any, ...]:
            return tuple(map(at(*integers).truth, each.ifs))

        def inside(*integers: Any) -> Any:
            return all_of([over.inside(*integers), *filters(*integers)])

        def is_few(handle: Any) -> Any:
            row = Row(handle)
            apart = row.each_pair(lambda i, j: row[i] != row[j])
            return implies(row.each(inside) & apart, within(0, row.size, greatest(first[0], 0) + 1))

        def body(*integers: Any) -> Any:
            both = [inside(*integers), at(*integers).truth(node.elt)]
            return implies(*both) if callee is all else all_of(both)

        is_counted = isinstance(node.elt, ast.Name) and ast.unparse(each.target) == node.elt.id
        if callee is at_most and is_counted and len(first) == over.arity == 1:
            return every(is_few, lambda handle: counted(Row(handle)))
        if callee not in (all, any) or first:
            self.refuse(node)
        cues = [over.cue] if over.cue else [filters] * bool(each.ifs)
        return quantified("forall" if callee is all else "exists", over.arity, body, cues)

    def _bound(self, target: ast.expr, value: Any) -> dict[str, Any]:
        if isinstance(target, ast.Name):
            _require_no_range(value)
            return {target.id: value}
        if not isinstance(target, ast.Tuple) or type(value) is not tuple:
            self.refuse(target)
        parts = zip(target.elts, value, strict=True)
        return {name: v for part in parts for name, v in self._bound(*part).items()}

    def _with(self, variables: dict[str, Any]) -> "_Reader":
        return _Reader(self.plain, self.variables | variables)

    def refuse(self, node: Any) -> NoReturn:
        text = ast.unparse(node).partition("\n")[0]
        refuse(f"`{text}` in {self.plain.__name__}, line {node.lineno}, as a formula")
