"""From the text of a function to the intermediate form. Whatever is not listed here is refused."""

import ast
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from functools import partial, reduce
from itertools import count
from types import FunctionType, ModuleType
from typing import Any, NoReturn

from dlaudit.engines.source.core import (
    Assign,
    Block,
    Call,
    Const,
    Function,
    If,
    Jump,
    Lazy,
    Loop,
    Name,
    Node,
    Op,
    Try,
)
from dlaudit.engines.source.path import refuse
from dlaudit.engines.source.reading import Module, class_of, is_error, is_same, source_of
from dlaudit.engines.source.scopes import bindings

OPERATORS: dict[type, str] = {
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.FloorDiv: "//", ast.Mod: "%"},
    **{ast.LShift: "<<", ast.RShift: ">>", ast.BitOr: "|", ast.BitXor: "^", ast.BitAnd: "&"},
    **{ast.Eq: "==", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="},
    **{ast.In: "in", ast.NotIn: "not in", ast.Is: "is", ast.IsNot: "is not"},
    **{ast.Not: "not", ast.USub: "negate", ast.Invert: "~"},
}
TYPE_SYNTAX = ast.Name, ast.Constant, ast.Subscript, ast.Tuple, ast.List, ast.BinOp
REREADABLE = {"Sequence", "Collection", "list", "tuple"}


def text_for(function: FunctionType) -> FunctionType:
    """The function whose text says what a call of this one does. A variant diverts this."""
    return function


def lowered(function: FunctionType) -> Function:
    """A function at the top level of a file, or a method."""
    node, module = source_of(function)
    (outer, *inner), at = function.__code__.co_qualname.split("."), module.at(node)
    if len(inner) > 1:
        refuse(f"{node.name}, which a call that it has not read has made", at)
    found = module.meaning(outer, at)
    found = class_of(found).members.get(inner[0]) if inner else found
    if getattr(found, "fget", found) is not function:
        refuse(f"{node.name}, which is not the function that its name stands for", at)
    owner = outer if inner else None
    lowering = _Lowering(module, owner, node)
    made = lowering.function(node, node.name, node.body)
    for part in (each for line in node.body for each in ast.walk(line)):
        if isinstance(part, ast.Name | ast.keyword) and part not in lowering.read:
            refuse(f"`{ast.unparse(part):.60}` in this place", module.at(part))
    names = made.parameters[: made.positional]
    live = dict(zip(names[::-1], (function.__defaults__ or ())[::-1], strict=False))
    if not is_same(
        *(dict(sorted(d.items())) for d in (made.defaults, live | (function.__kwdefaults__ or {})))
    ):
        refuse(f"{node.name}, whose defaults are not what its text says", module.at(node))
    return made


def read_once(function: FunctionType) -> set[str]:
    """The parameters whose annotations do not promise a sequence, and so allow an iterator."""
    node, module = source_of(text_for(function))

    def is_sequence(kind: Any) -> bool:
        match kind:
            case ast.Constant(value=str() as text):
                return is_sequence(ast.parse(text, mode="eval").body)
            case ast.BinOp():
                return is_sequence(kind.left) and is_sequence(kind.right)
            case ast.Subscript():
                return is_sequence(kind.value)
            case ast.Attribute(ast.Name("abc" | "typing") | ast.Attribute(_, "abc"), name):
                return name in REREADABLE
            case ast.Name(id=name):
                line, *others = module.file.bindings.get(name) or [None]
                if others or name in module.file.altered:
                    return False
                is_alias = isinstance(line, ast.Assign | ast.AnnAssign)
                return is_sequence(line.value) if is_alias else name in REREADABLE
        return kind is None or ast.unparse(kind) == "None"

    def allows_an_iterator(kind: Any) -> bool:
        with suppress(SyntaxError, RecursionError):  # Then it promises nothing.
            return not is_sequence(kind)
        return True

    given = node.args.args + node.args.kwonlyargs
    return {a.arg for a in given if allows_an_iterator(a.annotation)}


def _is_plain_class(kind: Any) -> bool:
    is_pythons = isinstance(kind, type) and kind.__module__ in ("builtins", "collections.abc")
    return is_pythons or (type(kind) is type and bool(class_of(kind)))


class _Lowering:
    def __init__(self, module: Module, owner: str | None, top: ast.FunctionDef) -> None:
        self._module, self._owner, self._top = module, owner, top
        self._scopes: list[set[str]] = []
        self._numbers = count()
        self.read: set[ast.AST] = set()
        """The names and keywords that it has given a meaning. A function may have no others."""

    def _refuse(self, node: Any, what: str = "") -> NoReturn:
        refuse(what or f"the syntax {type(node).__name__}", self._module.at(node))

    def _temporary(self, value: Node) -> tuple[Assign, Name]:
        name = f".{next(self._numbers)}"
        return Assign(value.place, name, value), Name(value.place, name)

    # Functions.

    def function(self, node: Any, name: str, body: Sequence[ast.stmt]) -> Function:
        at, given = self._module.at(node), node.args
        if given.vararg or given.kwarg or given.posonlyargs:
            self._refuse(node, f"the parameters of {name}, which have * or /")
        every = given.args + given.kwonlyargs
        values = [None] * (len(given.args) - len(given.defaults)) + given.defaults
        defaults = {a.arg: v for a, v in zip(every, values + given.kw_defaults, strict=True) if v}
        if self._scopes and (defaults or getattr(node, "decorator_list", None)):
            self._refuse(node, "a nested function with a decorator or a default")
        if self._scopes:
            for kind in filter(
                None, [getattr(node, "returns", None), *(a.annotation for a in every)]
            ):
                self._require_a_type(kind)
        parameters = [self._identifier(a, a.arg) for a in every]
        variables = {*parameters, *(name for line in body for name, _ in bindings(line))}
        steps = self._inside(variables, lambda: self.block(at, body))
        constants = {k: self._module.constant(v, is_whole=False) for k, v in defaults.items()}
        return Function(at, name, parameters, len(given.args), constants, variables, steps)

    def _inside(self, variables: set[str], lower: Callable[[], Node]) -> Node:
        self._scopes.append(variables)
        made = lower()
        self._scopes.pop()
        return made

    def _require_a_type(self, kind: ast.expr) -> None:
        """Python evaluates the annotations of a nested def, so they must run none of our code.

        One is a name, or is made of plain classes. So what it does now it always does.
        """
        at, parts = self._module.at(kind), [n for n in ast.walk(kind) if isinstance(n, ast.expr)]
        is_plain = all(isinstance(n, TYPE_SYNTAX) and not self._is_local(n) for n in parts)
        for part in (n for n in parts if is_plain and isinstance(n, ast.Name)):
            self._module.binding(self._identifier(part, part.id), at)
            is_plain &= part is kind or _is_plain_class(self._module.meaning(part.id, at))
        with suppress(Exception):
            if is_plain:
                eval(ast.unparse(kind), self._module.live)
                return
        self._refuse(kind, f"the annotation {ast.unparse(kind):.60}, which is no plain type")

    # Statements.

    def block(self, at: str, lines: Sequence[ast.stmt]) -> Node:
        return Block(at, [self.statement(line) for line in lines])

    def statement(self, node: ast.stmt) -> Node:
        at = self._module.at(node)
        nothing, header = Const(at, None), ast.unparse(node).partition("\n")[0]
        match node:
            case ast.Pass() | ast.Expr(value=ast.Constant()):
                return nothing
            case ast.Expr():
                return self.value(node.value)
            case ast.Assign():
                keep, kept = self._temporary(self.value(node.value))
                return Block(at, [keep, *(self._assign(target, kept) for target in node.targets)])
            case ast.AnnAssign(value=ast.expr() as value):
                self._pass_over(node.annotation)  # Python does not evaluate it.
                made = self.value(value)
                if ast.unparse(value) == "[]" and header.count("list[list["):
                    made = Op(at, "list of lists", [])
                keep, kept = self._temporary(made)
                return Block(at, [keep, self._assign(node.target, kept)])
            case ast.AnnAssign(target=ast.Name(id=name), simple=1):
                self._identifier(node.target, name)
                self._pass_over(node.annotation)
                return nothing
            case ast.AugAssign():
                return self._update(node)
            case ast.If():
                branches = self.block(at, node.body), self.block(at, node.orelse)
                return If(at, self.value(node.test), *branches)
            case ast.While():
                body, orelse = self.block(at, node.body), self.block(at, node.orelse)
                return Loop(at, header, None, self.value(node.test), body, orelse)
            case ast.For():
                over, body = self._read_only(node.iter), self.block(at, node.body)
                return self._for(header, node.target, over, body, self.block(at, node.orelse))
            case ast.Break() | ast.Continue():
                return Jump(at, "break" if isinstance(node, ast.Break) else "continue", nothing)
            case ast.Return():
                return Jump(at, "return", self.value(node.value) if node.value else nothing)
            case ast.Raise(exc=ast.Call() as error, cause=None):
                if any(isinstance(part, ast.JoinedStr) for part in error.args):
                    return self._crash(at, error, "an exception is raised")
                return Jump(at, "raise", self.value(error))
            case ast.Assert():
                crash = self._crash(at, node.msg or ast.Pass(), "an assertion fails")
                checked = If(at, self.value(node.test), nothing, crash)
                return If(at, Op(at, "asserts", []), checked, nothing)
            case ast.Try(handlers=[ast.ExceptHandler(name=None) as handler], finalbody=[]):
                caught: Any = getattr(handler.type and self.value(handler.type), "value", None)
                if not is_error(caught) or caught.__module__ == "builtins":
                    self._refuse(handler, "an except of anything but one class of our own")
                parts = (self.block(at, each) for each in (node.body, handler.body, node.orelse))
                return Try(at, caught, *parts)
            case ast.FunctionDef():
                name = self._identifier(node, node.name)
                return Assign(at, name, self.function(node, name, node.body))
        return self._refuse(node)

    def _crash(self, at: str, message: ast.AST, why: str) -> Node:
        """The message is not read, as a proof must show that this line is never reached."""
        self._pass_over(message)
        return Op(at, "crash", [Const(at, why)])

    def _pass_over(self, node: ast.AST) -> None:
        """Text that never runs, and that may not make a name local either."""
        for part in ast.walk(node):
            self.read.add(self._refuse(part) if isinstance(part, ast.NamedExpr) else part)

    def _assign(self, target: ast.expr, value: Name) -> Node:
        at = self._module.at(target)
        match target:
            case ast.Name():
                return Assign(at, self._identifier(target, target.id), value)
            case ast.Tuple(elts=parts):
                keep, kept = self._temporary(Op(at, "unpack", [value, Const(at, len(parts))]))
                steps: list[Node] = [keep]
                for i, part in enumerate(parts):
                    take, taken = self._temporary(Op(at, "item", [kept, Const(at, i)]))
                    steps += [take, self._assign(part, taken)]
                return Block(at, steps)
            case ast.Subscript() | ast.Attribute():
                kind, owner, key = self._location(target)
                return Op(at, f"set {kind}", [owner, key, value])
        return self._refuse(target)

    def _location(self, node: ast.Subscript | ast.Attribute) -> tuple[str, Node, Node]:
        owner = self.value(node.value)
        if isinstance(node, ast.Subscript):
            return "item", owner, self.value(node.slice)
        return "attribute", owner, Const(owner.place, self._identifier(node, node.attr))

    def _update(self, node: ast.AugAssign) -> Node:
        """Only a number can be updated, since a list or a set would change in place."""
        at, symbol = self._module.at(node), self._symbol(node, node.op)

        def new(old: Node) -> Node:
            return Op(at, symbol, [Op(at, "number", [old]), self.value(node.value)])

        if isinstance(node.target, ast.Name):
            return Assign(at, node.target.id, new(self.value(node.target)))
        kind, *parts = self._location(node.target)
        (keep_owner, owner), (keep_key, key) = map(self._temporary, parts)
        store = Op(at, f"set {kind}", [owner, key, new(Op(at, kind, [owner, key]))])
        return Block(at, [keep_owner, keep_key, store])

    def _for(self, header: str, target: ast.expr, over: Node, body: Node, orelse: Node) -> Loop:
        at, each = self._module.at(target), self._temporary(over)[1]
        return Loop(
            at, header, each.name, over, Block(at, [self._assign(target, each), body]), orelse
        )

    # Expressions.

    def _identifier(self, node: ast.AST, name: str) -> str:
        self.read.add(node)
        return self._refuse(node, f"the name {name}") if name.startswith("__") else name

    def _is_local(self, node: ast.expr) -> bool:
        return isinstance(node, ast.Name) and any(node.id in scope for scope in self._scopes)

    def _symbol(self, node: ast.AST, op: ast.AST) -> str:
        return OPERATORS.get(type(op)) or self._refuse(node, f"the syntax {type(op).__name__}")

    def value(self, node: ast.expr) -> Node:
        at = self._module.at(node)
        match node:
            case ast.Constant(value=int() | str() | None as constant):
                return Const(at, constant)
            case ast.Name(id=name):
                self._identifier(node, name)
                is_local = self._is_local(node)
                return Name(at, name) if is_local else Const(at, self._module.meaning(name, at))
            case ast.NamedExpr(target=target):
                return Assign(at, self._identifier(target, target.id), self.value(node.value))
            case ast.Tuple(elts=[ast.Starred(of)]) | ast.List(elts=[ast.Starred(of)]):
                maker = Const(at, list if isinstance(node, ast.List) else tuple)
                return Call(at, maker, [self.value(of)])
            case ast.List(elts=parts) if ast.Starred in map(type, parts):
                lists = (self.value(ast.copy_location(ast.List([x]), x)) for x in parts)
                return reduce(lambda left, right: Op(at, "+", [left, right]), lists)
            case ast.Tuple() | ast.List():
                return Op(at, type(node).__name__.lower(), [*map(self.value, node.elts)])
            case ast.Dict(keys=[]):
                return Op(at, "dict", [])
            case ast.UnaryOp():
                return Op(at, self._symbol(node, node.op), [self.value(node.operand)])
            case ast.BinOp(left=ast.Constant(), op=ast.Pow(), right=ast.Constant()):
                return Const(at, self._module.constant(node))
            case ast.BinOp(base, ast.Pow(), exponent) if ast.unparse(base) == "2":
                # They differ on a negative exponent, which a proof must rule out.
                return Op(at, "<<", [Const(at, 1), self.value(exponent)])
            case ast.BinOp(ast.BinOp(x, ast.RShift(), by), ast.BitAnd()) if (
                ast.unparse(node.right) == "1"
            ):
                return Op(at, "bit", [self.value(x), self.value(by)])
            case ast.BinOp():
                return Op(
                    at, self._symbol(node, node.op), [*map(self.value, (node.left, node.right))]
                )
            case ast.BoolOp(values=[*first, last]):
                joined = self.value(last)
                for operand in reversed(first):
                    keep, kept = self._temporary(self.value(operand))
                    sides = (kept, joined) if isinstance(node.op, ast.Or) else (joined, kept)
                    joined = If(at, keep, *sides)
                return joined
            case ast.Compare():
                return self._chain(node, self.value(node.left), 0)
            case ast.IfExp():
                return If(at, *map(self.value, (node.test, node.body, node.orelse)))
            case ast.Subscript() if ast.unparse(node.slice) == "::-1":
                return Op(at, "reverse", [self.value(node.value)])
            case ast.Subscript(of, ast.Slice(start, stop, None)):
                ends = (self.value(end) if end else Const(at, None) for end in (start, stop))
                return Op(at, "slice", [self.value(of), *ends])
            case ast.Attribute(value=ast.Call(ast.Name("super") as it, [])) if self._is(it, super):
                return self._super(node)
            case ast.Subscript() | ast.Attribute():
                kind, owner, key = self._location(node)
                module = owner.value if isinstance(owner, Const) else None
                if isinstance(node, ast.Attribute) and type(module) is ModuleType:
                    found = self._module.member(module, node.attr, at)
                    return (
                        self._refuse(node, node.attr) if type(found) is dict else Const(at, found)
                    )
                return Op(at, kind, [owner, key])
            case ast.Lambda():
                return self.function(
                    node, "a lambda", [ast.copy_location(ast.Return(node.body), node)]
                )
            case ast.ListComp() | ast.SetComp() | ast.DictComp():
                return self._collected(node, node, type(node).__name__[:-4].lower())
            case ast.GeneratorExp(generators=[_]):
                return self._lazy(node)
            case ast.Call():
                return self._fused(node) or self._call(node)
        return self._refuse(node)

    def _read_only(self, node: ast.expr) -> Node:
        """A list with no name, which is only looped over or searched, is as good as a tuple."""
        if isinstance(node, ast.List) and ast.Starred not in map(type, node.elts):
            node = ast.copy_location(ast.Tuple(node.elts), node)
        return self.value(node)

    def _chain(self, node: ast.Compare, left: Node, i: int) -> Node:
        at, symbol = left.place, self._symbol(node, node.ops[i])
        if i + 1 == len(node.ops):
            right = self._read_only if symbol in ("in", "not in") else self.value
            return Op(at, symbol, [left, right(node.comparators[i])])
        keep, kept = self._temporary(self.value(node.comparators[i]))
        return If(
            at, Op(at, symbol, [left, keep]), self._chain(node, kept, i + 1), Const(at, False)
        )

    def _super(self, node: ast.Attribute) -> Node:
        at, parameters = self._module.at(node), self._top.args.args
        if not (self._owner and parameters and len(self._scopes) == 1):
            self._refuse(node, "super() outside a method")
        name = node.attr if node.attr == "__init__" else self._identifier(node, node.attr)
        cls = Const(at, self._module.meaning(self._owner, at))
        return Op(at, "super", [cls, Name(at, parameters[0].arg), Const(at, name)])

    def _is(self, node: ast.expr, known: Any) -> bool:
        if not isinstance(node, ast.Name) or self._is_local(node):
            return False
        if is_it := self._module.meaning(node.id, self._module.at(node)) is known:
            self._identifier(node, node.id)
        return is_it

    def _call(self, node: ast.Call) -> Node:
        arguments, rest = node.args, None
        match [] if node.keywords else arguments:
            case [*first, ast.Starred() as last]:
                arguments, rest = first, self.value(last.value)
        named = [(k.arg or self._refuse(node, "**"), self.value(k.value)) for k in node.keywords]
        for each in node.keywords:
            self._identifier(each, each.arg or "")
        callee, values = self.value(node.func), [*map(self.value, arguments)]
        return Call(self._module.at(node), callee, values, rest, tuple(named))

    # Comprehensions. As in CPython, each is a function that is called on its first iterable.

    def _fused(self, node: ast.Call) -> Node | None:
        """A builtin that reads an iterable at once is one loop with what makes that iterable."""
        at, callee = self._module.at(node), node.func
        match [] if node.keywords else node.args:
            case [each] if self._is_lazy(each) and self._is(callee, list):
                return self._collected(node, each, "list")
            case [each] if self._is_lazy(each) and self._is(callee, tuple):
                return self._collected(node, each, "tuple")
            case [each] if self._is_lazy(each) and (self._is(callee, min) or self._is(callee, max)):
                return Call(at, self.value(callee), [self._collected(node, each, "list")])
            case [each] if self._is(callee, all) or self._is(callee, any):
                settles = self._is(callee, any)
                sides = Jump(at, "return", Const(at, settles)), Const(at, None)
                ordered = sides if settles else sides[::-1]
                return self._loop(node, each, lambda x: If(at, x, *ordered), Const(at, not settles))
            case [each] if self._is(callee, sum):
                total = Name(at, "·total")
                add = lambda x: Assign(at, total.name, Op(at, "+", [total, x]))  # noqa: E731
                return self._loop(node, each, add, total, after={total.name: Const(at, 0)})
            case [join, each, start] if self._is(callee, reduce):
                total, joining = Name(at, "·total"), Name(at, "·join")
                fold = lambda x: Assign(at, total.name, Call(at, joining, [total, x]))  # noqa: E731
                given = {joining.name: self.value(join)}, {total.name: self.value(start)}
                return self._loop(node, each, fold, total, *given)
            case [each, default] if self._is_lazy(each) and self._is(callee, next):
                found = partial(Jump, at, "return")
                after = {"·default": self.value(default)}
                return self._loop(node, each, found, Name(at, "·default"), after=after)
        return None

    def _is_lazy(self, node: ast.expr) -> bool:
        """Whether it is a generator expression, or a `map` or a `filter` of one iterable."""
        match node:
            case ast.Call(callee, [_, _], []):
                return self._is(callee, map) or self._is(callee, filter)
        return isinstance(node, ast.GeneratorExp)

    def _through(self, node: ast.Call, step: Callable[[Node], Node]) -> Callable[[Node], Node]:
        """From the step for what `map` or `filter` gives, the step for what it reads."""
        at, is_none = self._module.at(node), ast.unparse(node.args[0]) == "None"

        def taking(x: Node) -> Node:
            called = Call(at, Name(at, "·function"), [x])
            if self._is(node.func, map):
                return step(called)
            return If(at, x if is_none else called, step(x), Block(at, []))

        return taking

    def _collected(self, whole: ast.expr, node: Any, kind: str) -> Node:
        at = self._module.at(node)
        made = Name(at, "·made")
        start: dict[str, Node] = {made.name: Op(at, "list" if kind == "tuple" else kind, [])}
        add = "set item" if kind == "dict" else "add"
        result = Op(at, "as a tuple", [made]) if kind == "tuple" else made
        return self._loop(whole, node, lambda *x: Op(at, add, [made, *x]), result, after=start)

    def _plain(self, iterable: ast.expr) -> ast.GeneratorExp:
        """(x for x in iterable)."""
        x = ast.copy_location(ast.Name("·x", ast.Load()), iterable)
        return ast.copy_location(ast.GeneratorExp(x, [ast.comprehension(x, iterable, [], 0)]), x)

    def _loop(
        self,
        whole: ast.expr,
        node: Any,
        step: Callable[..., Node],
        result: Node,
        before: dict[str, Node] | None = None,
        after: dict[str, Node] | None = None,
    ) -> Node:
        """Take a step for each member. `before` and `after` surround the iterable's evaluation."""
        at, header = self._module.at(whole), ast.unparse(whole)
        given = {**(before or {})}
        if isinstance(node, ast.Call) and self._is_lazy(node):
            given["·function"] = self.value(node.args[0])
            node, step = self._plain(node.args[1]), self._through(node, step)
        elif not (node is whole or isinstance(node, ast.GeneratorExp)):  # It is made in full first.
            node = self._plain(node)
        given["·over"] = Op(at, "iterable", [self._read_only(node.generators[0].iter)])
        given |= after or {}

        def body() -> Node:
            parts = [node.key, node.value] if isinstance(node, ast.DictComp) else [node.elt]
            made = step(*map(self.value, parts))
            for each in reversed(node.generators):
                over = Name(at, "·over") if each is node.generators[0] else self.value(each.iter)
                passed = self._filtered(each, made)
                made = self._for(header, each.target, over, passed, Block(at, []))
            return Block(at, [made, Jump(at, "return", result)])

        return Call(at, self._scope(node, given, body), [*given.values()])

    def _lazy(self, node: ast.GeneratorExp) -> Node:
        at, (each,) = self._module.at(node), node.generators

        def body() -> Node:
            kept = Jump(at, "return", Op(at, "tuple", [self.value(node.elt)]))
            take = self._assign(each.target, Name(at, "·each"))
            return Block(at, [take, self._filtered(each, kept), Jump(at, "return", Const(at, ()))])

        inside = [part for line in (node.elt, *each.ifs) for part in ast.walk(line)]
        if any(isinstance(part, ast.Lambda | ast.GeneratorExp) for part in inside):
            self._refuse(node, "a generator whose members could keep its variable")
        return Lazy(at, self.value(each.iter), self._scope(node, ["·each"], body))

    def _filtered(self, each: ast.comprehension, step: Node) -> Node:
        for condition in reversed(each.ifs):
            step = If(step.place, self.value(condition), step, Block(step.place, []))
        return step

    def _scope(self, node: Any, parameters: Collection[str], body: Callable[[], Node]) -> Function:
        targets = [part for each in node.generators for part in ast.walk(each.target)]
        is_odd = any(isinstance(part, ast.Attribute | ast.Subscript) for part in targets)
        if is_odd or any(bindings(node)) or any(each.is_async for each in node.generators):
            self._refuse(node, "a comprehension that sets anything but its own variables")
        variables = {*parameters, *(part.id for part in targets if isinstance(part, ast.Name))}
        at, steps = self._module.at(node), self._inside(variables, body)
        return Function(at, "a comprehension", [*parameters], len(parameters), {}, variables, steps)
