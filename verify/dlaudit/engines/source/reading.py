"""The text of the code, and the check that what runs is what the text says.

A function, a class or a constant means what its file says. The live object is only compared with
that, and is refused if it differs.
"""

import ast
import builtins
import linecache
import operator
import sys
from collections import defaultdict, namedtuple
from collections.abc import Callable, Iterator
from dataclasses import dataclass, is_dataclass, make_dataclass
from functools import lru_cache
from pathlib import Path
from types import CodeType, FunctionType, MemberDescriptorType, ModuleType
from typing import Any, NamedTuple

from dlaudit.engines.source.packages import Package, Packages, is_library, package_of
from dlaudit.engines.source.path import place, refuse
from dlaudit.engines.source.scopes import bindings, miscompiled

SHOWING = {"__repr__", "__str__"}
SPECIAL = {"__init__", "__getitem__", "__bool__", *SHOWING}
"""The special methods that a class may define. No code that is read calls one that shows it."""
NOTES = {"__module__", "__doc__", "__annotations__", "__orig_bases__", "__slotnames__"}
NOTES |= {"__firstlineno__", "__static_attributes__", "__annotate_func__", "__annotations_cache__"}
NOTES |= {"__annotate__", "__classdictcell__"}
"""What Python notes in a class, to no effect on its instances."""
EXTRA_SLOTS = "__dict__", "__weakref__"
BASES = object, Exception, ValueError, RuntimeError, LookupError
"""The builtins that a class may extend. Python gives none of them a part in its own control."""
FOLDED: dict[type, Callable[[int, int], Any]] = {
    **{ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul},
    **{ast.Pow: operator.pow, ast.LShift: operator.lshift, ast.RShift: operator.rshift},
    **{ast.FloorDiv: operator.floordiv, ast.Mod: operator.mod, ast.BitOr: operator.or_},
    **{ast.BitAnd: operator.and_, ast.BitXor: operator.xor},
}


class File:
    """What a text defines, and each place at which it binds or alters a global name."""

    def __init__(self, text: str) -> None:
        try:
            self.tree = ast.parse(text)
            module = compile(self.tree, "", "exec", dont_inherit=True)
        except SyntaxError:
            self.tree, module = ast.Module([], []), compile("", "", "exec")
        nodes: dict[tuple[str, int], list[Any]] = defaultdict(list)
        self.bindings: dict[str, list[Any]] = defaultdict(list)
        self.altered: dict[str, int] = {}
        self.uses: dict[str, int] = defaultdict(int)
        """How often a name is used other than in `for ... in name.items()`."""
        for line in self.tree.body:
            for name, part in bindings(line):
                self.bindings[name].append(line if part is line or _is_simple(line) else None)
        for node in ast.walk(self.tree):
            match node:
                case ast.FunctionDef():
                    start = min([node.lineno, *(each.lineno for each in node.decorator_list)])
                    nodes[node.name, start].append(node)
                case ast.Lambda():
                    nodes["<lambda>", node.lineno].append(node)
                case (
                    ast.Attribute(ctx=ast.Store() | ast.Del())
                    | ast.Subscript(ctx=ast.Store() | ast.Del())
                ):
                    self.altered[_root(node)] = node.lineno
                case ast.Global(names):
                    self.altered |= dict.fromkeys(names, node.lineno)
                case ast.For(iter=over) | ast.comprehension(iter=over):
                    match over:
                        case ast.Call(ast.Attribute(ast.Name(id=name), "items")):
                            self.uses[name] -= 1
                case ast.Name(id=name, ctx=ast.Load()) | ast.AugAssign(ast.Name(id=name)):
                    self.uses[name] += 1
        keys = ((code, (code.co_name, code.co_firstlineno)) for code in codes(module))
        self.texts = {code: nodes[key] for code, key in keys if key in nodes}
        """The def that gives some code, or the lambdas on its line."""


_parsed = lru_cache(maxsize=128)(File)


def _file(path: str, live: dict[str, Any]) -> File:
    return _parsed("".join(linecache.getlines(path, live)))


@lru_cache(maxsize=64)
def _alone(path: str, file: File) -> Package:
    return Package({path: file.tree})


def _is_simple(line: ast.stmt) -> bool:
    if isinstance(line, ast.Assign):
        return [type(target) for target in line.targets] == [ast.Name]
    return isinstance(line, ast.Import | ast.ImportFrom) or (
        isinstance(line, ast.AnnAssign) and line.value is not None
    )


def _root(node: ast.expr) -> str:
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return getattr(node, "id", "")


def codes(code: CodeType) -> Iterator[CodeType]:
    """Some code, and all that is defined inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from codes(constant)


class Module:
    """A file, and the live names that are compared with it."""

    def __init__(self, path: str, live: dict[str, Any]) -> None:
        self.path, self.live = path, live
        self.file = _file(path, live)
        self.package = Packages.so_far().including(package_of(live) or _alone(path, self.file))
        below = {
            x.name.partition(".")[0] for at in live.get("__path__", []) for x in Path(at).glob("*")
        }
        self._to_be_imported = {x for x in below if f"{live['__name__']}.{x}" not in sys.modules}

    def at(self, node: Any) -> str:
        """The place of a node."""
        return place(self.path, node.lineno)

    def binding(self, name: str, where: str) -> Any:
        """The one line that sets a global name for good, or None if it is a builtin."""
        file, lines = self.file, self.file.bindings.get(name, [])
        if name in file.altered:
            refuse(f"{name}, which line {file.altered[name]} of its file changes", where)
        self.package.require_unaltered(name, where)
        if name in self._to_be_imported:
            refuse(f"{name}, which an import of the module of that name would change", where)
        if not lines and name not in self.live:
            found = vars(builtins).get(name)
            if getattr(found, "__name__", None) != name or found.__module__ != "builtins":
                refuse(f"{name}, which is not defined", where)
            return None
        if len(lines) != 1 or not lines[0] or name not in self.live:
            refuse(f"{name}, which its file does not bind exactly once, at the top level", where)
        return lines[0]

    def meaning(self, name: str, where: str) -> Any:
        """What a global name stands for: a builtin, a module, a def, a class or a constant."""
        if not (line := self.binding(name, where)):
            return vars(builtins)[name]
        if not self._agrees(name, line, where):
            refuse(f"{name}, which is not what {self.at(line)} says", where)
        return self.live[name]

    def _agrees(self, name: str, line: Any, where: str) -> bool:
        live = self.live[name]
        match line:
            case ast.FunctionDef():
                return self.defines(live, name) and not line.decorator_list
            case ast.AsyncFunctionDef():
                refuse(f"the coroutine {name}", where)
            case ast.ClassDef():
                return isinstance(live, type) and _home(live) == (id(self.live), name)
            case ast.Import() | ast.ImportFrom():
                alias = next(alias for each, alias in bindings(line) if each == name)
                assert isinstance(alias, ast.alias)
                if isinstance(line, ast.Import):
                    return live is sys.modules.get(alias.name if alias.asname else name)
                package = (self.live.get("__package__") or "").rsplit(".", line.level - 1)[0]
                origin = ".".join(filter(None, [package * bool(line.level), line.module]))
                return live is self.member(sys.modules.get(origin), alias.name, where)
        if type(live) is dict and self.file.uses[name]:
            refuse(f"the dict {name}, which its file uses for more than items()", where)
        if type(live) is dict and str not in map(type, live):
            refuse(f"the dict {name}, which has no text for a key and so could be an input", where)
        if type(live) is dict:
            self.package.require_unshared(name, where)
        return is_same(self.constant(line.value), live)

    def member(self, module: Any, name: str, where: str) -> Any:
        """What a module has under a name. Those of Python and numpy are taken as they are."""
        if type(module) is not ModuleType:
            refuse(f"{name}, which comes from no plain module", where)
        if name not in vars(module):
            refuse(f"{module.__name__}.{name}, which is not defined", where)
        self.package.require_unaltered(name, where)
        if (found := vars(module)[name]) is sys.modules.get(f"{module.__name__}.{name}", ...):
            return found
        if is_library(module):
            return found if callable(found) else refuse(f"{module.__name__}.{name}", where)
        return Module(vars(module).get("__file__") or "", vars(module)).meaning(name, where)

    def defines(self, live: Any, name: str) -> bool:
        is_ours = type(live) is FunctionType and live.__globals__ is self.live
        return is_ours and live.__code__.co_qualname == name

    def constant(self, node: ast.expr, *, is_whole: bool = True) -> Any:
        """The value of literals, names, tuples and records, or of one dict of them."""

        def part(node: Any) -> Any:
            return self.constant(node, is_whole=False)

        match node:
            case ast.Constant(value=int() | str() | None as value):
                return value
            case ast.Name(id=name) if type(found := self.meaning(name, self.at(node))) is not dict:
                return found
            case ast.Tuple(elts=parts):
                return tuple(map(part, parts))
            case ast.UnaryOp(ast.USub() | ast.Invert(), of) if type(value := part(of)) is int:
                return -value if type(node.op) is ast.USub else ~value
            case ast.BinOp(op=op) if type(op) in FOLDED:
                left, right = part(node.left), part(node.right)
                if type(left) is type(right) is int and (right >= 0 or type(op) is not ast.Pow):
                    return FOLDED[type(op)](left, right)
            case ast.Dict() if is_whole and all(node.keys):
                return dict(zip(map(part, node.keys), map(part, node.values), strict=True))
            case ast.Call(func=ast.Name()) if is_record_class(cls := part(node.func)):
                named = {each.arg: part(each.value) for each in node.keywords}
                return class_of(cls).record([*map(part, node.args)], named)
        return refuse(f"`{ast.unparse(node):.60}` as a constant", self.at(node))


def is_same(ours: Any, live: Any) -> bool:
    """Whether a live value is a constant that was read. It runs none of the value's own code."""
    if type(ours) is not type(live):
        return False
    if type(ours) is dict:
        return is_same(tuple(ours.items()), tuple(live.items()))
    if isinstance(ours, tuple):
        return len(ours) == len(live) and all(map(is_same, ours, live))
    if is_record_class(type(ours)):
        return is_same(vars(ours), vars(live))
    return bool(ours == live) if type(ours) in (int, str) else ours is live


def file_of(function: Any) -> File | None:
    """The file of a function, if that gives the very code that it has, with Python's builtins."""
    later = function.__globals__.get("__builtins__", builtins)  # For the functions that it makes.
    if function.__builtins__ is not vars(builtins) or not (
        later is builtins or later is vars(builtins)
    ):
        return None
    code = function.__code__
    for _ in range(2):
        if code in (file := _file(code.co_filename, function.__globals__)).texts:
            return file
        linecache.checkcache(code.co_filename)
    return None


def source_of(function: FunctionType) -> tuple[ast.FunctionDef, Module]:
    """The def of a function, in its file. It is neither a generator nor a coroutine."""
    home = sys.modules.get(function.__globals__.get("__name__", ""))
    if home and is_library(home):
        refuse(f"{function.__qualname__}, a function of {home.__name__} with no meaning here")
    file, code = file_of(function), function.__code__
    if not (file and isinstance(node := file.texts[code][0], ast.FunctionDef)):
        refuse(f"{function.__qualname__}, whose code is not that of a def in its file")
    for part in ast.walk(node):  # Each of these counts even on a line that never runs.
        match part:
            case ast.Yield() | ast.YieldFrom() | ast.Await() | ast.comprehension(is_async=1):
                what = f"the syntax {type(part).__name__}"
            case _ if getattr(part, "type_params", None):  # They hide global names.
                what = "a type parameter"
            case _:
                continue
        refuse(what, place(code.co_filename, getattr(part, "lineno", node.lineno)))
    for what, line in miscompiled(node):
        refuse(what, place(code.co_filename, line))
    return node, Module(code.co_filename, function.__globals__)


def require_plain_names(target: Any) -> None:
    """Each name that its package has for a function or a class must always stand for that one.

    A method is named through a class that has it.
    """

    def leads_to_it(value: Any) -> bool:
        members = (
            (x for cls in value.__mro__ for x in vars(cls).values()) if type(value) is type else ()
        )
        return any(
            x is target or (type(x) is property and x.fget is target) for x in (value, *members)
        )

    package = target.__module__.partition(".")[0]
    for home, module in [*sys.modules.items()]:
        live = vars(module) if home.partition(".")[0] == package else {}
        if "__getattr__" in live:
            refuse(f"{target.__qualname__}, since a module's __getattr__ could give another", home)
        for name in [name for name, value in live.items() if leads_to_it(value)]:
            Module(live.get("__file__") or "", live).meaning(name, home)


# Classes.


class Class(NamedTuple):
    """What the text of a class and of its bases says."""

    cls: Any
    fields: list[str] | None
    """Those of a record, which is a `NamedTuple` or a frozen dataclass."""
    slots: set[str] | None
    """The only attributes that an object can be given, if there is such a limit."""
    members: dict[str, Any]
    """Functions and properties."""

    def admits(self, name: str) -> bool:
        """Whether an object can be given this field. None has the name of anything in its class."""
        is_slot = type(getattr(self.cls, name, None)) is MemberDescriptorType
        is_free = self.slots is None and not hasattr(self.cls, name)
        return is_free or (is_slot and not is_error(self.cls))

    def record(self, arguments: Any, named: dict[Any, Any]) -> Any:
        """A record, made with none of the class's own code."""
        fields = self.fields or []
        rest = fields[len(arguments) :]
        if len(arguments) > len(fields) or named.keys() != {*rest}:
            refuse(f"a {self.cls.__name__} that is not given each field once")
        values = [*arguments, *(named[field] for field in rest)]
        if issubclass(self.cls, tuple):
            return tuple.__new__(self.cls, values)
        made = object.__new__(self.cls)
        vars(made).update(zip(fields, values, strict=True))
        return made


def is_record_class(kind: Any) -> bool:
    """Whether this looks like the class of a record. `class_of` makes sure."""
    return type(kind) is type and (kind.__bases__ == (tuple,) or is_dataclass(kind))


def _home(cls: type) -> tuple[int, str]:
    return id(getattr(sys.modules.get(cls.__module__), "__dict__", None)), cls.__qualname__


def class_of(cls: type) -> Class:
    """Read a class, and compare the live one with a twin that Python makes from the same fields."""
    live = getattr(sys.modules.get(cls.__module__), "__dict__", {})
    module, name = Module(live.get("__file__") or "", live), cls.__qualname__
    node, *_ = module.file.bindings.get(name) or [None]
    if not isinstance(node, ast.ClassDef) or module.meaning(name, module.at(node)) is not cls:
        refuse(f"the class {name}, which is not at the top level of a file")
    where, fields, slots, members = module.at(node), list[str](), None, dict[str, Any]()
    for line in node.body:
        match line:
            case ast.Expr(value=ast.Constant()) | ast.Pass():
                pass
            case ast.AnnAssign(target=ast.Name(id=field), value=None) if not (
                field.startswith("__") or field in fields
            ):
                fields.append(field)
            case ast.Assign(targets=[ast.Name(id="__slots__")]) if slots is None:
                slots = module.constant(line.value)
            case ast.FunctionDef() if line.name not in members and (
                line.name in SPECIAL or not line.name.startswith("__")
            ):
                members[line.name] = _method(module, cls, line)
            case _:
                refuse(f"`{ast.unparse(line).splitlines()[0]:.60}` in a class", module.at(line))
    twin, made = _twin(module, node, fields, slots)
    own, due = ({k: _mark(v) for k, v in vars(c).items() if k not in NOTES} for c in (cls, twin))
    odd = [k for k in sorted({*own, *due} - {*members}) if own.get(k) != due.get(k)]
    if odd or type(cls) is not type or cls.__bases__ != twin.__bases__:
        refuse(f"the class {name}, whose {[*odd, 'base'][0]} is not what its text says", where)
    if made.fields is not None and members.keys() & {"__init__", "__getitem__", *fields}:
        refuse(f"the record {name}, which defines how it is made or read", where)
    for field in made.fields or ():
        module.package.require_unaltered(field, where)
    return made._replace(cls=cls, members=made.members | members)


def _method(module: Module, cls: type, node: ast.FunctionDef) -> Any:
    module.package.require_unaltered(node.name, module.at(node))
    live = vars(cls).get(node.name)
    is_property = [*map(ast.unparse, node.decorator_list)] == ["property"]
    if node.decorator_list and not is_property:
        refuse(f"{node.name}, which has a decorator other than property", module.at(node))
    if is_property and (node.name in SPECIAL or len(node.args.args + node.args.kwonlyargs) > 1):
        refuse(f"{node.name} as a property", module.at(node))
    function = getattr(live, "fget", None) if is_property and type(live) is property else live
    name = f"{cls.__qualname__}.{node.name}"
    if not module.defines(function, name) or is_property == (function is live):
        refuse(f"{name}, which is not what its text says", module.at(node))
    return live


def _twin(module: Module, node: ast.ClassDef, fields: list[str], slots: Any) -> tuple[type, Class]:
    """A class with the same bases, fields and slots, and what it has before its own methods."""
    bases, where = [module.constant(base) for base in node.bases], module.at(node)
    decorators = [ast.unparse(each) for each in node.decorator_list]
    is_frozen = decorators == ["dataclass(frozen=True)"] and not bases
    if is_frozen and module.meaning("dataclass", where) is dataclass:
        return make_dataclass(node.name, fields, frozen=True), Class(None, fields, set(), {})
    if decorators or node.keywords or len(bases) > 1:
        refuse(f"the class {node.name}, which has a decorator, a keyword or two bases", where)
    base = bases[0] if bases else object
    if base is NamedTuple:
        return namedtuple(node.name, fields), Class(None, fields, set(), {})
    is_builtin = any(base is each for each in BASES)
    above = Class(None, None, None if is_error(base) else set(), {}) if is_builtin else None
    above = above or class_of(base)
    are_plain = type(slots) is tuple and all(  # A slot could take the place of a special method.
        type(slot) is str and not slot.startswith("__") for slot in slots if slot not in EXTRA_SLOTS
    )
    if above.fields is not None or not (slots is None or are_plain):
        refuse(f"the class {node.name}, which extends a record or has odd slots", where)
    twin = type(node.name, (base,), {} if slots is None else {"__slots__": slots})
    is_open = slots is None or "__dict__" in slots
    limit = None if is_open or above.slots is None else above.slots | {*slots}
    inherited = {name: each for name, each in above.members.items() if name not in (slots or ())}
    return twin, Class(None, None, limit, inherited)


def is_error(kind: Any) -> bool:
    """Whether this is a class of exceptions."""
    return isinstance(kind, type) and issubclass(kind, Exception)


def _mark(value: Any) -> Any:
    """What tells apart the things that Python puts in a class."""
    value = value.__func__ if type(value) in (staticmethod, classmethod) else value
    if type(value) is FunctionType:
        code = value.__code__
        return code.co_code, code.co_names, code.co_varnames
    if type(value).__name__ == "_tuplegetter":
        return type(value), value.__reduce__()[1][0]
    return type(value), value.__name__ if type(value) is MemberDescriptorType else None
