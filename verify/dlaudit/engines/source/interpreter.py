"""The meaning of the Python that a proof can read. Syntax with no method here is refused."""

import ast
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from types import FunctionType, MemberDescriptorType, MethodType
from typing import Any, ClassVar

from dlaudit.engines.assertions import Stop
from dlaudit.engines.source import library
from dlaudit.engines.source.logic import Members, Oracle, row_of
from dlaudit.engines.source.loops import Cut, Loop
from dlaudit.engines.source.path import path, place
from dlaudit.engines.source.reading import assigned, class_attribute, executed, outside, source_of
from dlaudit.engines.source.values import (
    Items,
    Object,
    Stored,
    is_number,
    is_record,
    is_record_class,
    number,
)
from dlaudit.engines.terms import Term, ite, not_, sort_of


@dataclass
class Frame:
    """The variables of one call. `outer` is the frame around a nested function or a generator."""

    function: FunctionType
    names: set[str]
    variables: dict[str, Any]
    outer: "Frame | None" = None

    def visible(self) -> dict[str, Any]:
        outside = self.outer.visible() if self.outer else {}
        return {k: v for k, v in outside.items() if k not in self.names} | self.variables


@dataclass(eq=False)
class Closure:
    node: ast.FunctionDef
    frame: Frame


class Return(Stop):
    def __init__(self, value: Any) -> None:
        self.value = value


class Raised(Stop):
    """The exception that the proof expects. No code that is read in full can catch it."""


class Break(Stop):
    pass


class Continue(Stop):
    pass


@dataclass
class Interpreter:
    """Runs code on one path. A callee in `contracts` is replaced, and any other is read too."""

    loops: Sequence[Loop] = ()
    contracts: dict[Any, Callable[..., Any]] = field(default_factory=dict)
    raises: type[Exception] | None = None
    last: dict[str, Any] = field(default_factory=dict)
    """The variables of the function that returned last."""
    _running: list[ast.FunctionDef] = field(default_factory=list)

    PARTS: ClassVar[tuple[type, ...]] = (
        *(ast.arguments, ast.arg, ast.comprehension, ast.GeneratorExp, ast.Slice, ast.keyword),
        *(ast.And, ast.Or, ast.Not, ast.USub, ast.Is, ast.IsNot, ast.In, ast.NotIn),
        *library.COMPARISONS,
        *library.OPERATORS,
    )
    """Syntax that is read as a part of something else."""

    # Calls.

    def call(self, callee: Any, *arguments: Any, **named: Any) -> Any:
        if isinstance(callee, Closure):
            return self._enter(callee.node, callee.frame.function, callee.frame, arguments, named)
        if type(callee) is FunctionType and not (callee in self.contracts or library.has(callee)):
            return self.read(callee, *arguments, **named)
        if isinstance(callee, library.Method):
            return self.call(callee.function, callee.self, *arguments, **named)
        if type(callee) is MethodType and callee not in self.contracts:
            return self.read(callee, *arguments, **named)
        if callee is min and len(arguments) == 1 and named.keys() == {"default"}:
            return library.smallest(*arguments, **named)
        if named:
            path().refuse("keyword arguments in this call")
        if any(callee is form for form in library.FORMS):
            path().refuse(f"{callee.__name__} in this form")
        if isinstance(callee, Oracle) or library.has(callee):
            return library.call(callee, arguments)
        if type(callee) not in (FunctionType, MethodType, type):
            path().fail("something that is not a function is called")
        if callee in self.contracts:
            return self.contracts[callee](*arguments)
        return self.read(callee, *arguments)

    def read(self, function: Any, *arguments: Any, **named: Any) -> Any:
        """Run a function, or a class, from its source."""
        if type(function) is MethodType:
            return self.call(function.__func__, function.__self__, *arguments, **named)
        if is_record_class(function):
            if len(arguments) != len(function._fields) or any(
                isinstance(a, Stored) for a in arguments
            ):
                path().refuse(f"a {function.__name__} that is not given a constant for each field")
            return function(*arguments)
        if type(function) is type:
            made = Object(function)
            if self.call(class_attribute(function, "__init__"), made, *arguments) is not None:
                path().fail("__init__ returns a value")
            return made
        if type(function) is not FunctionType:
            path().refuse(f"{function!r:.60}, which is not a plain function")
        return self._enter(source_of(function), function, None, arguments, named)

    def _enter(
        self,
        node: ast.FunctionDef,
        function: FunctionType,
        outer: Frame | None,
        arguments: tuple[Any, ...],
        named: dict[str, Any],
    ) -> Any:
        if node in self._running:
            path().refuse(f"the recursion of {node.name}")
        variables = self._bind(node, None if outer else function, arguments, named)
        frame, caller = (
            Frame(function, {*variables, *assigned(node)}, variables, outer),
            path().place,
        )
        for part in (part for line in node.body for part in (line, *executed(line))):
            self._at(part, frame)
            if not (hasattr(self, type(part).__name__) or isinstance(part, self.PARTS)):
                path().refuse(f"the syntax {type(part).__name__}")
        self._running.append(node)
        try:
            self.block(node.body, frame)
            result = None
        except Return as returned:
            result = returned.value
        self._running.pop()
        self.last = frame.variables
        path().place = caller if self._running else path().place
        return result

    def _bind(
        self, node: ast.FunctionDef, live: Any, arguments: tuple[Any, ...], named: dict[str, Any]
    ) -> dict[str, Any]:
        """Defaults are those that the function has now, whatever its source says."""
        if node.args.vararg or node.args.kwarg or node.args.posonlyargs:
            path().refuse(f"the parameters of {node.name}, which have * or /")
        names, keywords = ([a.arg for a in part] for part in (node.args.args, node.args.kwonlyargs))
        given = dict(zip(names, arguments, strict=False))
        defaults = dict(zip(names[::-1], ((live and live.__defaults__) or ())[::-1], strict=False))
        defaults |= {
            k: v for k, v in ((live and live.__kwdefaults__) or {}).items() if k in keywords
        }
        bound = {k: library.constant(v, k) for k, v in defaults.items() if k not in given | named}
        bound |= given | named
        if len(given) < len(arguments) or given.keys() & named or {*bound} != {*names, *keywords}:
            path().fail(f"{node.name} gets the wrong arguments")
        return bound

    def Call(self, node: ast.Call, frame: Frame) -> Any:
        callee = self.value(node.func, frame)
        match node:
            case ast.Call(args=[ast.GeneratorExp() as generator], keywords=[]):
                return self._consume(callee, generator, frame)
            case ast.Call(args=[ast.Call(args=[test, among], keywords=[]) as inner, default]) if (
                callee is next and not node.keywords and self.value(inner.func, frame) is filter
            ):
                return self._first(
                    node, frame, *(self.value(n, frame) for n in (test, among, default))
                )
            case ast.Call(args=[ast.List(elts=[])], keywords=[]) if library.takes_lists(callee):
                return library.append_a_list(callee.self)
            case ast.Call(args=[], keywords=[]) if callee is super:
                return self._super(frame)
        arguments = [self.value(argument, frame) for argument in node.args]
        named = {k.arg or path().refuse("**"): self.value(k.value, frame) for k in node.keywords}
        return self.call(callee, *arguments, **named)

    def _super(self, frame: Frame) -> library.Super:
        code = frame.function.__code__
        if frame.outer or "__class__" not in code.co_freevars or not code.co_argcount:
            path().refuse("super() outside a method")
        cls = outside(frame.function, "__class__")
        target = frame.variables.get(code.co_varnames[0])
        if not (isinstance(target, Object) and cls in target.cls.__mro__):
            path().fail("super() has no object of its class")
        return library.Super(target, cls)

    # Statements.

    def block(self, statements: list[ast.stmt], frame: Frame) -> None:
        for statement in statements:
            self.value(statement, frame)

    def value(self, node: ast.AST, frame: Frame) -> Any:
        self._at(node, frame)
        if not hasattr(self, type(node).__name__):
            path().refuse(f"the syntax {type(node).__name__} in this place")
        return getattr(self, type(node).__name__)(node, frame)

    def _at(self, node: ast.AST, frame: Frame) -> None:
        if hasattr(node, "lineno"):
            path().place = place(frame.function.__code__.co_filename, node.lineno)

    def Pass(self, node: ast.Pass, frame: Frame) -> None:
        pass

    def Expr(self, node: ast.Expr, frame: Frame) -> None:
        if not isinstance(node.value, ast.Constant):  # A docstring.
            self.value(node.value, frame)

    def Return(self, node: ast.Return, frame: Frame) -> None:
        raise Return(self.value(node.value, frame) if node.value else None)

    def Raise(self, node: ast.Raise, frame: Frame) -> None:
        match node.exc:
            case ast.Call(func=ast.Name() as kind, args=[ast.Constant()], keywords=[]) if (
                self.raises and not node.cause and self.value(kind, frame) is self.raises
            ):
                raise Raised
        path().fail("an exception is raised")

    def Break(self, node: ast.Break, frame: Frame) -> None:
        raise Break

    def Continue(self, node: ast.Continue, frame: Frame) -> None:
        raise Continue

    def If(self, node: ast.If, frame: Frame) -> None:
        self.block(node.body if self.test(node.test, frame) else node.orelse, frame)

    def FunctionDef(self, node: ast.FunctionDef, frame: Frame) -> None:
        if node.decorator_list or node.args.defaults or any(node.args.kw_defaults):
            path().refuse("a nested function with a decorator or a default")
        annotations = [a.annotation for a in ast.walk(node.args) if isinstance(a, ast.arg)]
        for annotation in filter(None, [*annotations, node.returns]):  # Python evaluates these.
            if any(isinstance(part, ast.Call | ast.NamedExpr) for part in ast.walk(annotation)):
                path().refuse("an annotation that runs code")
        frame.variables[node.name] = Closure(node, frame)

    def Lambda(self, node: ast.Lambda, frame: Frame) -> Any:
        if node.args.defaults or any(node.args.kw_defaults):
            path().refuse("a lambda with a default")
        body = ast.copy_location(ast.Return(node.body), node)
        return Closure(ast.FunctionDef("a lambda", node.args, [body], []), frame)

    def Assign(self, node: ast.Assign, frame: Frame) -> None:
        value = self.value(node.value, frame)
        for target in node.targets:
            self.assign(target, value, frame)

    def AnnAssign(self, node: ast.AnnAssign, frame: Frame) -> None:
        if not (node.value and isinstance(node.target, ast.Name)):
            path().refuse("an annotation of anything but a variable with a value")
        value = self.value(node.value, frame)
        if ast.unparse(node.value) == "[]":  # The annotation says what the list may take.
            value.nested = ast.unparse(node.annotation).startswith("list[list[")
        self.assign(node.target, value, frame)

    def AugAssign(self, node: ast.AugAssign, frame: Frame) -> None:
        if any(isinstance(part, ast.Call | ast.NamedExpr) for part in ast.walk(node.target)):
            path().refuse("an update whose target runs code")
        if isinstance(node.target, ast.Attribute | ast.Subscript) and not isinstance(
            node.target.value, ast.Name
        ):
            path().refuse("an update of a part of a part")
        if any(isinstance(part, ast.NamedExpr) for part in ast.walk(node.value)):
            path().refuse(":= inside an update")
        old = number(self.value(node.target, frame))
        self.assign(
            node.target, library.operate(node.op, old, self.value(node.value, frame)), frame
        )

    def assign(self, target: ast.expr, value: Any, frame: Frame) -> None:
        match target:
            case ast.Name(id=name):
                frame.variables[name] = value
            case ast.Tuple(elts=targets):
                if type(value) is not tuple or len(value) != len(targets):
                    path().fail("something is unpacked that is not a tuple of that length")
                for part, member in zip(targets, value, strict=True):
                    self.assign(part, member, frame)
            case ast.Subscript(value=owner, slice=index):
                library.store(self.value(owner, frame), self.value(index, frame), value)
            case ast.Attribute(value=owner, attr=name):
                found = self.value(owner, frame)
                slot = class_attribute(found.cls, name) if isinstance(found, Object) else None
                if type(slot) is not MemberDescriptorType or slot.__name__ != name:
                    path().refuse(f"an assignment to {name}, which is not in a class's __slots__")
                found.slots[name] = value
            case _:
                path().refuse(f"an assignment to a {type(target).__name__}")

    # Loops.

    def While(self, node: ast.While, frame: Frame) -> None:
        loop = self._loop(node)
        if not loop.measure:
            path().refuse("a while loop that has no measure")
        cut = Cut(loop, frame.visible, frame.variables, assigned(node))
        cut.enter()
        if not self.test(node.test, frame):
            self.block(node.orelse, frame)
        elif self._pass(lambda: self.block(node.body, frame)):
            cut.close()

    def For(self, node: ast.For, frame: Frame) -> None:
        def body(member: Any) -> None:
            self.assign(node.target, member, frame)
            self.block(node.body, frame)

        if self.iterate(node, frame, self.iterable(node.iter, frame), body):
            self.block(node.orelse, frame)

    def iterable(self, node: ast.expr, frame: Frame) -> Any:
        match node:
            case ast.Call(func=ast.Name() as name, args=[of], keywords=[]):
                if self.value(name, frame) is pairwise:
                    return library.Pairs(library.sequence_behind(self.value(of, frame)))
        return self.value(node, frame)

    def iterate(
        self, node: ast.AST, frame: Frame, over: Any, body: Callable[[Any], None], **ghosts: Any
    ) -> bool:
        """Run `body` on each member, and say whether it came to the end without a break."""
        if type(over) is tuple:
            return all(self._pass(lambda m=member: body(m)) for member in over)  # type: ignore[misc]
        self._at(node, frame)
        run, loop, source = path(), self._loop(node), library.sequence_behind(over)
        if ghosts:
            loop = Loop(loop.header, loop.invariant, loop.measure, f"{loop.changes} made")
        row, size = source.row, library.size(over)
        ghosts |= {"done": 0, "over": source}
        cut = Cut(loop, lambda: frame.visible() | ghosts, frame.variables, assigned(node))
        if source.row.handle.text != row.handle.text:
            run.refuse("a loop that changes the list that it runs over")
        ghosts["done"] = done = run.fresh("done")
        run.know((done >= 0) & (done <= size))
        cut.enter()
        if not run.branch(done < size):
            return True
        if self._pass(lambda: body(library.member(over, done))):
            ghosts["done"] = done + 1
            cut.close()
        return False

    def _pass(self, body: Callable[[], None]) -> bool:
        try:
            body()
        except Break:
            return False
        except Continue:
            pass
        return True

    def _loop(self, node: ast.AST) -> Loop:
        header = ast.unparse(node).split("\n")[0]
        found = next((loop for loop in self.loops if loop.header in header), None)
        return found or path().refuse(f"the loop `{header}`, for which it has no invariant")

    def _consume(self, callee: Any, node: ast.GeneratorExp | ast.ListComp, frame: Frame) -> Any:
        """all, any, tuple or list of a generator."""
        (source, *others), collects = node.generators, callee is tuple or callee is list
        if others or source.is_async or assigned(node):
            path().refuse("a generator with more than one `for`, or with :=")
        if not (collects or callee is all or callee is any):
            path().refuse("a generator outside all, any, tuple and list")
        if not all(isinstance(part, ast.Name | ast.Tuple) for part in executed(source.target)):
            path().refuse("a generator that sets anything but variables")
        inner = Frame(frame.function, assigned(ast.Expr(source.target)), {}, frame)
        over, made = self.iterable(source.iter, frame), self.List(ast.List([]), frame)

        def body(member: Any) -> None:
            self.assign(source.target, member, inner)
            if not all(self.test(condition, inner) for condition in source.ifs):
                return
            if collects:
                library.append(made, self.value(node.elt, inner))
            elif self.test(node.elt, inner) == (callee is any):
                raise Break

        ended = self.iterate(node, inner, over, body, **({"made": made} if collects else {}))
        made.is_list, made.is_tuple = callee is list, callee is tuple
        return made if collects else ended == (callee is all)

    def _first(self, node: ast.Call, frame: Frame, test: Any, among: Any, default: Any) -> Any:
        """next(filter(test, among), default)."""
        found = [default]

        def body(member: Any) -> None:
            if self.truth(self.call(test, member)):
                found[0] = member
                raise Break

        if assigned(node):
            path().refuse(":= inside next")
        self.iterate(node, frame, among, body)
        return found[0]

    # Expressions.

    def test(self, node: ast.expr, frame: Frame) -> bool:
        return self.truth(self.value(node, frame))

    def truth(self, value: Any) -> bool:
        if isinstance(value, Term):
            return path().branch(value if value.sort == "Bool" else value != 0)
        if isinstance(value, Items):
            return path().branch(value.row.size != 0)
        if not (value is None or is_number(value) or type(value) is tuple):
            path().refuse("the truth value of anything but a number, a sequence or None")
        return bool(value)

    def Constant(self, node: ast.Constant, frame: Frame) -> Any:
        return library.constant(node.value, repr(node.value))

    def Name(self, node: ast.Name, frame: Frame) -> Any:
        if node.id.startswith("__"):
            path().refuse(f"the name {node.id}")
        scope: Frame | None = frame
        while scope and node.id not in scope.names:
            scope = scope.outer
        if not scope:
            return library.constant(outside(frame.function, node.id), node.id)
        if node.id not in scope.variables:
            path().fail(f"{node.id} is read where it may be unset")
        return scope.variables[node.id]

    def NamedExpr(self, node: ast.NamedExpr, frame: Frame) -> Any:
        self.assign(node.target, value := self.value(node.value, frame), frame)
        return value

    def Tuple(self, node: ast.Tuple, frame: Frame) -> Any:
        return tuple(self.value(member, frame) for member in node.elts)

    def List(self, node: ast.List, frame: Frame) -> Items:
        members = [number(self.value(member, frame)) for member in node.elts]
        made = Items(row_of(0, lambda i: 0), is_list=True)
        for member in members:
            library.append(made, member)
        return made

    def IfExp(self, node: ast.IfExp, frame: Frame) -> Any:
        condition, sides = self.value(node.test, frame), (node.body, node.orelse)
        names = [side.id for side in sides if isinstance(side, ast.Name)]
        values = [value for name in names if is_number(value := frame.variables.get(name))]
        are_alike = len(values) == 2 and sort_of(values[0]) == sort_of(values[1])
        if are_alike and isinstance(condition, Term) and condition.sort == "Bool":
            return ite(condition, *values)  # One path serves for both numbers.
        return self.value(node.body if self.truth(condition) else node.orelse, frame)

    def ListComp(self, node: ast.ListComp, frame: Frame) -> Any:
        return self._consume(list, node, frame)

    def BoolOp(self, node: ast.BoolOp, frame: Frame) -> Any:
        for operand in node.values[:-1]:
            if self.truth(value := self.value(operand, frame)) == isinstance(node.op, ast.Or):
                return value
        return self.value(node.values[-1], frame)

    def UnaryOp(self, node: ast.UnaryOp, frame: Frame) -> Any:
        value = self.value(node.operand, frame)
        return not self.truth(value) if isinstance(node.op, ast.Not) else -number(value)

    def BinOp(self, node: ast.BinOp, frame: Frame) -> Any:
        return library.operate(node.op, self.value(node.left, frame), self.value(node.right, frame))

    def Compare(self, node: ast.Compare, frame: Frame) -> Any:
        left, result = self.value(node.left, frame), True
        for op, operand in zip(node.ops, node.comparators, strict=True):
            if not self.truth(result):
                return False
            right = self.value(operand, frame)
            left, result = right, self.compare(op, left, right)
        return result

    def compare(self, op: ast.cmpop, left: Any, right: Any) -> Any:
        if isinstance(op, ast.In | ast.NotIn):
            if not isinstance(right, Members) and (not isinstance(right, Items) or right.nested):
                path().refuse("`in` on anything but a sequence or a set of numbers")
            inside = (right.row if isinstance(right, Items) else right).contains(number(left))
            return inside if isinstance(op, ast.In) else not_(inside)
        if isinstance(op, ast.Is | ast.IsNot):
            if left is not None and right is not None:
                path().refuse("`is` with anything but None")
            return (left is right) == isinstance(op, ast.Is)
        sides = [side for side in (left, right) if side is not None]
        if isinstance(op, ast.Eq | ast.NotEq) and len(sides) < 2 and all(map(is_number, sides)):
            return (not sides) == isinstance(op, ast.Eq)
        return library.COMPARISONS[type(op)](number(left), number(right))

    def Subscript(self, node: ast.Subscript, frame: Frame) -> Any:
        owner = self.value(node.value, frame)
        if ast.unparse(node.slice) == "::-1":
            return library.backwards(owner)
        return library.item(owner, self.value(node.slice, frame))

    def Attribute(self, node: ast.Attribute, frame: Frame) -> Any:
        owner, name = self.value(node.value, frame), node.attr
        if name.startswith("__"):
            path().refuse(f"the attribute {name}")
        if is_record(owner) and name in owner._fields:
            return getattr(owner, name)
        if library.is_frozen(owner):
            return library.frozen_attribute(owner, name)
        if not isinstance(owner, Object | library.Super):
            return library.method(owner, name)
        target, after = (owner, None) if isinstance(owner, Object) else (owner.self, owner.after)
        found = class_attribute(target.cls, name, after)
        if type(found) is property:
            return self.call(library.constant(found.fget, name), target)
        if type(found) is FunctionType and "__slots__" in vars(target.cls):
            return library.Method(found, target)
        if type(found) is not MemberDescriptorType or found.__name__ != name:
            path().refuse(f"the attribute {name}, which is no slot, method or property")
        if name not in target.slots:
            path().fail(f"{name} is read where it may be unset")
        return target.slots[name]
