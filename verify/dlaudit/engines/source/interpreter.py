"""The symbolic evaluator of the intermediate form: calls, objects, control and loops."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from inspect import signature
from types import FunctionType
from typing import Any

from dlaudit.engines.source import core, library, pinned
from dlaudit.engines.source.core import Frame, Jumped
from dlaudit.engines.source.logic import Dice, Oracle
from dlaudit.engines.source.loops import Cut, Invariant, invariant_for
from dlaudit.engines.source.lowering import lowered, text_for
from dlaudit.engines.source.path import formula, path, refuse
from dlaudit.engines.source.reading import is_error, is_record_class
from dlaudit.engines.source.records import Record, tuple_of
from dlaudit.engines.source.statements import admitted
from dlaudit.engines.source.values import (
    Fields,
    Items,
    Object,
    Source,
    Stream,
    Table,
    Unrolled,
    any_value,
    is_number,
    is_read_only,
    number,
    parts_of,
    read,
    seen,
)
from dlaudit.engines.terms import Term, ite, sort_of


@dataclass(eq=False)
class Closure:
    function: core.Function
    frame: Frame


@dataclass(eq=False)
class Method:
    function: Any
    self: Any


@dataclass(eq=False)
class Primitive:
    """A function whose meaning is the engine's own. No text can name one."""

    meaning: Callable[..., Any]


def is_fixed(value: Any, met: set[Frame]) -> bool:
    """Whether nothing can change that a value holds, or that a function in it can read."""

    def is_one(part: Any) -> bool:
        if isinstance(part, Closure):
            is_met = part.frame in met
            met.add(part.frame)
            return is_met or is_fixed((*part.frame.visible().values(),), met)
        if isinstance(part, Object):
            return is_record_class(part.cls)
        if isinstance(part, Items):
            return part.kind in (tuple, range)
        is_plain = isinstance(part, str | tuple | Fields | Source | Oracle | FunctionType | type)
        return part is None or is_number(part) or (is_plain and not isinstance(part, Dice))

    return all(map(is_one, parts_of(value)))


def lowering(function: Any) -> core.Function:
    """A function in the intermediate form."""
    found: core.Function = path().once(lowered, text_for(function))
    return found


def body_of(target: Any) -> Any:
    """A function, or the `__init__` of a class."""
    found = read(target).members.get("__init__") if type(target) is type else target
    return found if type(found) is FunctionType else refuse(f"{target!r:.60}, which has no def")


@dataclass
class Interpreter:
    """Runs code on one path. A callee in `contracts` is replaced, and any other is read too."""

    invariants: Sequence[Invariant] = ()
    contracts: dict[Any, Callable[..., Any]] = field(default_factory=dict)
    catching: tuple[type[Exception], ...] = ()
    """The errors that no input raises, and so the only ones that may have a handler."""
    covered: dict[Any, Any] = field(default_factory=dict)
    """The functions and classes that the proof speaks for, each by its `body_of`."""
    last: Frame | None = None
    """That of the function that returned last."""
    site: core.Node | None = None
    """The call that was last replaced."""
    _running: list[core.Function] = field(default_factory=list)

    def value(self, node: core.Node, frame: Frame) -> Any:
        path().place = node.place
        return getattr(self, type(node).__name__)(node, frame)

    def Const(self, node: core.Const, frame: Frame) -> Any:
        return self.constant(node.value)

    def constant(self, value: Any) -> Any:
        """What the front end has found to be constant, as a value."""
        if isinstance(value, tuple):
            return tuple_of(type(value), map(self.constant, value))
        if is_record_class(type(value)):
            fields = {name: self.constant(part) for name, part in vars(value).items()}
            return Object(type(value), fields).settled()
        if type(value) is dict:  # Its file only ever loops over its items().
            return Fields(items=Primitive(lambda: self.constant(tuple(value.items()))))
        if not (value is None or type(value) in (int, bool, str) or callable(value)):
            refuse(f"{getattr(value, '__name__', 'this constant')} as a value")
        return value

    def Name(self, node: core.Name, frame: Frame) -> Any:
        variables = frame.owner(node.name).variables
        if node.name not in variables:
            path().fail(f"{node.name} is read where it may be unset")
        return variables[node.name]

    def Assign(self, node: core.Assign, frame: Frame) -> Any:
        frame.variables[node.name] = value = self.value(node.value, frame)
        return value

    def Block(self, node: core.Block, frame: Frame) -> Any:
        return [None, *(self.value(step, frame) for step in node.steps)][-1]

    def Function(self, node: core.Function, frame: Frame) -> Closure:
        return Closure(node, frame)

    def Lazy(self, node: core.Lazy, frame: Frame) -> Any:
        refuse("a generator that is not read at once, unless the proof has if_it_returns")

    def Jump(self, node: core.Jump, frame: Frame) -> None:
        value = self.value(node.value, frame)
        path().place = node.place
        if node.kind == "raise" and not (isinstance(value, Object) and is_error(value.cls)):
            path().fail("an exception is raised")
        raise Jumped(node.kind, value)

    def Try(self, node: core.Try, frame: Frame) -> None:
        """The class is our own, so no error of Python's is one, and no proved callee raises it."""
        if read(node.caught).cls not in self.catching:
            refuse(
                f"a handler of {node.caught.__name__}, which an input could raise: see `catching`"
            )
        try:
            self.value(node.body, frame)
        except Jumped as jump:
            if jump.kind != "raise" or node.caught not in jump.value.cls.__mro__:
                raise
            self.value(node.handler, frame)
        else:
            self.value(node.orelse, frame)

    def If(self, node: core.If, frame: Frame) -> Any:
        test, sides = self.value(node.test, frame), (node.then, node.otherwise)
        names = [side.name for side in sides if isinstance(side, core.Name)]
        values = [value for name in names if is_number(value := frame.variables.get(name))]
        are_alike = len(values) == 2 and sort_of(values[0]) == sort_of(values[1])
        if are_alike and isinstance(test, Term) and test.sort == "Bool":
            return ite(test, *map(seen, values))  # One path serves for both numbers.
        return self.value(node.then if self.truth(test) else node.otherwise, frame)

    def truth(self, value: Any) -> bool:
        if isinstance(value, Term):
            return path().branch(value if value.sort == "Bool" else value != 0)
        if isinstance(value, Items):
            return path().branch(value.row.size != 0)
        if isinstance(value, Record) and "__bool__" in read(value.cls).members:
            return self.truth(self._own_truth(value))
        if not (value is None or is_number(value) or isinstance(value, tuple)):
            refuse("the truth value of anything but a number, a sequence, a record or None")
        return len(value) > 0 if isinstance(value, tuple) else bool(value)

    def _own_truth(self, record: Record) -> Any:
        """Python may ask more than once, so the record must hold nothing that could notice."""
        found = self.call(body_of(read(record.cls).members["__bool__"]), [record])
        is_plain = all(type(part) is str or is_number(part) for part in record)
        if not (is_plain and is_number(found) and sort_of(found) == "Bool"):
            refuse("a __bool__ that does more than give a truth value from numbers")
        return found

    # Operations and attributes.

    def Op(self, node: core.Op, frame: Frame) -> Any:
        arguments = [self.value(argument, frame) for argument in node.arguments]
        path().place = node.place
        return self.operate(node, *arguments)

    def operate(self, node: core.Op, *arguments: Any) -> Any:
        match node.name, arguments:
            case "not", [value]:
                return not self.truth(value)
            case "attribute", [owner, name]:
                return self.attribute(owner, name)
            case "set attribute", [owner, name, value]:
                return self._set(owner, name, value)
            case "super", [cls, owner, name]:
                return self._inherited(cls, owner, name)
            case "item", [Object() as owner, index]:
                return self.call(self._member(owner.cls, owner, "__getitem__"), [index])
        if node.name not in library.OPERATIONS:
            refuse(f"a {node.name}, unless the proof has if_it_returns")
        return library.OPERATIONS[node.name](*arguments)

    def attribute(self, owner: Any, name: str) -> Any:
        if isinstance(owner, Fields) and name in owner.fields:
            return owner.fields[name]
        if isinstance(owner, Object):
            if name in owner.slots:
                return owner.slots[name]
            return self._member(owner.cls, owner, name)
        if isinstance(owner, Record):
            fields = read(owner.cls).fields or []
            if name in fields:
                return owner[fields.index(name)]
            return self._member(owner.cls, owner, name)
        methods = library.OF_NUMBERS if is_number(owner) else {}
        if isinstance(owner, Items | Table):
            methods = library.OF_SEQUENCES if isinstance(owner, Items) else library.OF_TABLES
        if owner is None:
            path().fail(f"None is asked for {name}")
        if name not in methods:
            refuse(f"the attribute {name}")
        if name in library.OF_LISTS and owner.kind is not list:
            path().fail("something that need not be a list is used as one")
        return Method(Primitive(methods[name]), owner)

    def _member(self, cls: type, owner: Any, name: str) -> Any:
        found = read(cls).members.get(name)
        if found is None and name in (read(cls).slots or ()):
            path().fail(f"{name} is read where it may be unset")
        if found is None:
            refuse(f"the attribute {name}, which is no field, plain method or property")
        return self.call(found.fget, [owner]) if type(found) is property else Method(found, owner)

    def _inherited(self, cls: type, owner: Any, name: str) -> Any:
        if not (isinstance(owner, Object) and cls in owner.cls.__mro__):
            path().fail("super() has no object of its class")
        base = read(cls).cls.__bases__[0]
        is_builtin = base.__module__ == "builtins"
        if name == "__init__" and is_error(base) and (is_builtin or name not in read(base).members):
            return Primitive(lambda *message: None)
        return refuse(f"{name} of a builtin") if is_builtin else self._member(base, owner, name)

    def _set(self, owner: Any, name: str, value: Any) -> None:
        """An exception keeps nothing, since it is only made and raised. So nothing can read it."""
        if not isinstance(owner, Object):
            refuse(f"an assignment to {name} of something that cannot change")
        is_args = is_error(owner.cls) and name == "args" and type(value) is tuple
        if not (read(owner.cls).admits(name) or (is_args and name not in read(owner.cls).members)):
            refuse(f"an assignment to {name}, which is no field that its class lets change")
        if any(part is owner for part in parts_of(value)):
            refuse("an object that holds itself")
        if not is_error(owner.cls):
            owner.write(name, value)

    # Calls.

    def Call(self, node: core.Call, frame: Frame) -> Any:
        callee = self.value(node.callee, frame)
        if isinstance(callee, Method) and getattr(callee.self, "nested", False):
            is_append = callee.function.meaning is library.OF_SEQUENCES["append"]
            match node:
                case core.Call(arguments=[core.Op(name="list") as new], rest=None, named=()):
                    if is_append and callee.self.kind is list:
                        return library.append_a_list(callee.self, self.value(new, frame))
        arguments = [self.value(argument, frame) for argument in node.arguments]
        if node.rest:
            rest = self.value(node.rest, frame)
            arguments += rest if isinstance(rest, tuple) else refuse("* on anything but a tuple")
        named = {name: self.value(value, frame) for name, value in node.named}
        path().place = node.place
        return self.call(callee, arguments, named, node)

    def call(
        self, callee: Any, arguments: list[Any], named: Any = None, site: core.Node | None = None
    ) -> Any:
        named = named or {}
        if isinstance(callee, Method):
            return self.call(callee.function, [callee.self, *arguments], named, site)
        if isinstance(callee, Closure):
            return self._enter(callee.function, callee.frame, arguments, named)
        if type(callee) in (FunctionType, type) and callee in self.contracts:
            self.site = site
            self._note(body_of(callee), len(arguments) + (type(callee) is type), named)
            return self.contracts[callee](*self._in_order(callee, arguments, named))
        if meaning := self.primitive(callee, site):
            try:
                signature(meaning).bind(*arguments, **named)
            except TypeError:
                refuse("a builtin or an oracle with these arguments")
            return meaning(*arguments, **named)
        return self.read(callee, arguments, named)

    def _note(self, function: Any, given: int, named: dict[str, Any]) -> None:
        """Hear of a call. If the proof speaks for the function, it assumes the defaults."""
        if function in self.covered:
            path().used.add(self.covered[function])
            for name in lowering(function).parameters[given:]:
                if name not in named:
                    path().shared.hypotheses[f"{name} is left at its default"] = None

    def primitive(self, callee: Any, site: core.Node | None) -> Callable[..., Any] | None:
        """The meaning of a function that is not read."""
        if isinstance(callee, Primitive):
            return callee.meaning
        if isinstance(callee, Oracle) and not isinstance(callee, Dice):
            return lambda *x: self._query(callee, *x)
        if isinstance(callee, Source):
            return lambda *x, **named: self._draw(callee, x, named)
        if callee is isinstance:
            return self._is_instance
        if type(callee) is FunctionType:
            return pinned.MEANINGS.get(path().once(pinned.name_of, callee))
        return next(
            (meaning for known, meaning in library.BUILTINS.items() if known is callee), None
        )

    def _query(self, oracle: Oracle, *x: Any) -> Any:
        if len(x) + 1 != type(oracle).__call__.__code__.co_argcount:
            path().fail("an oracle gets the wrong arguments")
        path().show(oracle.takes(*map(number, x)), "a query is outside the oracle's domain")
        path().queries += 1
        return oracle(*map(number, x))

    def _draw(self, source: Source, arguments: Any, named: dict[str, Any]) -> Any:
        arguments, named = (
            [seen(number(x)) for x in arguments],
            {k: seen(number(v)) for k, v in named.items()},
        )
        try:
            is_taken = formula(admitted(source.takes))(*arguments, **named)
        except TypeError:
            path().fail("a source gets other arguments than it `takes`")
        path().show(is_taken, "a source gets other arguments than it `takes`")
        if not is_read_only(drawn := any_value(source.gives, "drawn")):
            refuse("a source of something that can be changed or queried")
        path().know(formula(admitted(source.holds))(seen(drawn)))
        return drawn

    def _is_instance(self, value: Any, cls: Any, /) -> bool:
        is_known = value is None or is_number(value) or isinstance(value, tuple | Object)
        is_known |= isinstance(value, Items) and value.kind in (list, tuple, range)
        if not (is_known and is_record_class(cls) and read(cls)):
            refuse("isinstance with anything but a record's class, or on an input")
        return isinstance(value, Object | Record) and value.cls is cls

    def _in_order(self, callee: Any, arguments: list[Any], named: dict[str, Any]) -> list[Any]:
        """The arguments of a proved function. They must be its first ones."""
        function, own = lowering(body_of(callee)), [None] * (type(callee) is type)
        given = self._bound(function, [*own, *arguments], named)
        if given.keys() != {*function.parameters[: len(given)]}:
            refuse(f"a call that skips a parameter of {function.name}, which has a proof")
        return [given[name] for name in function.parameters[len(own) : len(given)]]

    def _bound(self, function: core.Function, arguments: list[Any], named: Any) -> dict[str, Any]:
        given = core.bound(function, arguments, named)
        return path().fail(f"{function.name} gets the wrong arguments") if given is None else given

    def read(self, callee: Any, arguments: list[Any], named: dict[str, Any]) -> Any:
        """Run a function, or make an object, from its text."""
        if type(callee) is FunctionType:
            self._note(callee, len(arguments), named)
            return self._enter(lowering(callee), None, arguments, named)
        if is_error(callee) and callee.__module__ == "builtins":
            path().fail("an exception is raised")
        if type(callee) is not type or callee.__module__ in ("builtins", "itertools"):
            if callable(callee) and hasattr(callee, "__name__"):
                refuse(f"{callee.__name__} in this form")
            path().fail("something that is not a function is called")
        if (found := read(callee)).fields is not None:
            made = found.record(arguments, named)
            return (
                tuple_of(callee, made)
                if issubclass(callee, tuple)
                else Object(callee, vars(made)).settled()
            )
        made = Object(callee, {})
        if "__init__" in found.members:
            if self.call(body_of(callee), [made, *arguments], named) is not None:
                path().fail("__init__ returns a value")
        elif named or (arguments and not is_error(callee)):
            path().fail(f"{callee.__name__} gets the wrong arguments")
        return made.settled()

    def _enter(
        self, function: core.Function, outer: Frame | None, arguments: list[Any], named: Any
    ) -> Any:
        if function in self._running:
            refuse(f"the recursion of {function.name}")
        given, caller = self._bound(function, arguments, named), path().place
        defaults = {k: self.constant(v) for k, v in function.defaults.items() if k not in given}
        frame, result = Frame(function, defaults | given, outer), None
        self._running.append(function)
        try:
            self.value(function.body, frame)
        except Jumped as jump:
            if jump.kind != "return":
                raise
            result = jump.value
        finally:
            self._running.pop()
        self.last = frame
        path().place = caller if self._running else path().place
        return result

    # Loops.

    def Loop(self, node: core.Loop, frame: Frame) -> None:
        over = self.value(node.over, frame) if node.name else None
        path().place = node.place

        def body(member: Any = None) -> None:
            if node.name:
                frame.variables[node.name] = member
            self.value(node.body, frame)

        over = over.members if isinstance(over, Unrolled) else over
        if isinstance(over, tuple):
            ends = all(self.passes(lambda m=member: body(m)) for member in over)  # type: ignore[misc]
        else:
            ends = self.repeat(node, frame, over, body)
        if ends:
            self.value(node.orelse, frame)

    def passes(self, body: Callable[[], None]) -> bool:
        """Make one pass, and say whether the loop goes on."""
        try:
            body()
        except Jumped as jump:
            if jump.kind not in ("break", "continue"):
                raise
            return jump.kind == "continue"
        return True

    def repeat(self, node: core.Loop, frame: Frame, over: Any, body: Callable[..., None]) -> bool:
        """Cut a loop at its invariant, and say whether it came to its end without a break."""
        run, invariant = path(), invariant_for(node, frame.function, self.invariants)
        if not node.name:
            if not invariant.measure:
                refuse(f"the loop `{node.header}`, for which it has no invariant with a measure")
            cut = Cut(invariant, frame, core.assigned(node.over, node.body), {})
            cut.enter()
            with run.in_a_pass():
                if not self.truth(self.value(node.over, frame)):
                    return True
                return self.passes(body) and cut.close()
        if not isinstance(over, Items | Stream):
            run.fail("a loop runs over something that is not a sequence")
        stream = over if isinstance(over, Stream) else Stream(over)
        source = stream.taken()
        row, ghosts, size = source.row, {"done": 0, "over": source}, stream.size()
        cut = Cut(invariant, frame, {node.name, *core.assigned(node.body)}, ghosts)
        if source.row.handle.text != row.handle.text:
            refuse("a loop that changes the list that it runs over")
        ghosts["done"] = done = run.fresh("done")
        run.know((done >= 0) & (done <= size))
        cut.enter()
        if not run.branch(done < size):
            return True
        member = stream.member(done)
        with run.in_a_pass():
            if self.passes(lambda: body(member)):
                ghosts["done"] = done + 1
                cut.close()
        return False
