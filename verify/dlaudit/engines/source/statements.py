"""The language of a statement: Python that changes nothing, and treats a term as its number.

A function of a statement is compiled again from its text, with only the syntax listed here. Each
name and each attribute that it reads then passes through this module. So all that it ever holds is
plain data, the engine's words and values, and things from `Outside`, which can do very little.
"""

import ast
import builtins
from abc import ABCMeta
from collections.abc import Callable, Iterator
from copy import deepcopy
from fractions import Fraction
from functools import lru_cache, partial, wraps
from inspect import get_annotations, getattr_static
from types import (
    CodeType,
    EllipsisType,
    FunctionType,
    GenericAlias,
    MethodType,
    ModuleType,
    NoneType,
    UnionType,
)
from typing import Any, ClassVar, NoReturn, ParamSpec, TypeVar

from dlaudit.engines.assertions import Fault
from dlaudit.engines.source.hypotheses import ENGINE, line_of_the_statement
from dlaudit.engines.source.path import formula, path, place, place_of
from dlaudit.engines.source.reading import class_of, file_of, is_record_class
from dlaudit.engines.source.records import Record, class_of_tuple, tuple_of
from dlaudit.engines.source.scopes import miscompiled
from dlaudit.engines.terms import NotAValue, Term

P = ParamSpec("P")
T = TypeVar("T")

_SYNTAX = (
    *(ast.FunctionDef, ast.Lambda, ast.arguments, ast.arg, ast.Return, ast.Yield, ast.YieldFrom),
    *(ast.Assign, ast.AnnAssign, ast.NamedExpr, ast.Expr, ast.If, ast.IfExp, ast.For, ast.Pass),
    *(ast.Break, ast.Continue, ast.Call, ast.keyword, ast.Starred, ast.Name, ast.Constant),
    *(ast.Attribute, ast.Subscript, ast.Slice, ast.Tuple, ast.List, ast.Dict),
    *(ast.ListComp, ast.GeneratorExp, ast.comprehension, ast.JoinedStr, ast.FormattedValue),
    *(ast.BoolOp, ast.UnaryOp, ast.BinOp, ast.Compare, ast.Load, ast.Store),
    *(ast.boolop, ast.unaryop, ast.operator, ast.cmpop),
)
_LINES = ast.Call, ast.Constant, ast.Yield, ast.YieldFrom
_DATA = NoneType, EllipsisType, bool, int, Fraction, str, range, Term
_NAMEABLE = FunctionType, type, ABCMeta, GenericAlias, UnionType
_TYPING = "typing", "collections.abc"
_NO_CONDITION = "something that is no truth value as a condition"


class Outside(NotAValue):
    """What a statement has in the place of anything but data or a word.

    It can name the thing to the engine, call a function, make a record, or write a type.
    """

    __iter__: ClassVar[None] = None

    def __init__(self, value: Any) -> None:
        self.value = value

    def __hash__(self) -> int:  # type: ignore[override]
        """A class can be a key of `keeps`. To look one up is to compare it, which is refused."""
        return id(self.value) if type(self.value) is type else _refuse("an object as a key")

    def __call__(self, /, *arguments: Any, **keywords: Any) -> Any:
        if type(self.value) is FunctionType:
            note_the_call(self.value)
            return guarded(path().once(_twin, self.value)(*arguments, **keywords))
        if not is_record_class(self.value):
            _refuse(f"{_name_of(self.value)}, which is not in its language")
        return admitted(path().once(class_of, self.value).record(arguments, keywords))

    def __getitem__(self, kinds: Any) -> "Outside":
        if getattr(self.value, "__module__", None) not in _TYPING:
            _refuse(f"an item of {_name_of(self.value)}")
        return Outside(self.value[named(kinds)])


class StatedRecord(Record):
    """A record in a statement. Python asks for its truth unseen, so that is a formula."""

    def __bool__(self) -> bool:
        truth = path().once(class_of, self.cls).members.get("__bool__")
        found: bool = formula(Outside(truth))(self) if truth else _refuse(_NO_CONDITION)
        return found


class _Bound(NotAValue, partial[Any]):
    """A method, or a function with some arguments. Its `==` would tell shared objects apart."""


class _Once:
    """An iterator. Python would find it empty the second time, and so give a function a state."""

    def __init__(self, members: Iterator[Any]) -> None:
        self._members = members
        path().unread[self] = line_of_the_statement()

    def __iter__(self) -> Iterator[Any]:
        if not path().unread.pop(self, None):
            _refuse("an iterator a second time: make it a list")
        return self._members


def guarded(value: Any) -> Any:
    """An iterator can then be read only once."""
    return _Once(value) if isinstance(value, Iterator) else value


def admitted(value: Any) -> Any:
    """A value as a statement may hold it. A run in CPython holds the value itself."""
    kind, run = type(value), path()
    if kind in _DATA or run.window:
        return value
    if id(value) in run.words:
        return run.words[id(value)]
    if isinstance(value, StatedRecord) or (is_record_class(kind) and isinstance(value, tuple)):
        if not is_ours(cls := class_of_tuple(value)):
            run.once(class_of, cls)  # It must act as a plain tuple does.
        return tuple_of(cls, map(admitted, value), StatedRecord)
    if kind in (tuple, list, dict):
        return _mapped(admitted, value)
    if kind is partial:
        return _Bound(admitted(value.func), *admitted(value.args), **admitted(value.keywords))
    if kind is MethodType and getattr(value.__self__, value.__name__, None) == value:
        return _attribute(admitted(value.__self__), value.__name__)
    is_word = is_ours(kind) and (hasattr(kind, "words") or issubclass(kind, NotAValue))
    return value if is_word else Outside(value)


def taken(value: Any, name: str) -> Any:
    """The same for a value that comes from outside the statement's text."""
    note_the_numbers(value, name)
    return admitted(value)


def note_the_numbers(value: Any, name: str) -> None:
    """No hypothesis may follow a number from outside."""
    if isinstance(value, int | Fraction | range):
        path().borrowed = f"{name}, which holds a number from outside its text"
    elif isinstance(value, MethodType):
        note_the_numbers(value.__self__, name)
    elif isinstance(value, partial):
        note_the_numbers((value.args, value.keywords), name)
    elif isinstance(value, NotAValue):
        note_the_numbers(getattr_static(value, "handle", None), name)
    elif isinstance(value, tuple | list | dict):
        for part in value.items() if isinstance(value, dict) else value:
            note_the_numbers(part, name)


def note_the_call(function: FunctionType) -> None:
    """Nor may it follow a function of `dltest`. Those, and all methods, are code."""
    if type(function.__globals__) is not _Names:
        defaults = function.__defaults__, function.__kwdefaults__
        note_the_numbers(defaults, f"a default of {function.__name__}")
    if is_shipped := f"{function.__globals__.get('__name__')}.".startswith("dltest."):
        path().borrowed = f"a call of the code's {function.__name__}"
    owner, name = ["", *function.__code__.co_qualname.split(".")][-2:]
    if is_shipped or (owner.isidentifier() and name.isidentifier()):
        path().called.append(function)


def named(value: Any) -> Any:
    """The converse of `admitted`, for the code and the shapes that a statement names.

    Nothing else comes back to life, since the engine would then run its methods.
    """
    if isinstance(value, tuple) or type(value) in (list, dict):
        return _mapped(named, value)
    if type(value) is not Outside:
        return value
    kind = type(value.value)
    if not (kind in _NAMEABLE or kind.__module__ in _TYPING or is_ours(kind)):
        _refuse(f"a {kind.__name__}, which is not in its language")
    return value.value


def annotations_of(function: Any) -> dict[str, Any]:
    """Inside a statement, text is no shape. To evaluate it would be to leave the language."""
    is_outside = type(function.__globals__) is not _Names
    found: dict[str, Any] = named(get_annotations(function, eval_str=is_outside))
    return found


def naming(word: Callable[P, T]) -> Callable[P, T]:
    """Decorates a word that takes code or shapes. What it calls must be `admitted` again."""

    @wraps(word, updated=())
    def given(*arguments: P.args, **keywords: P.kwargs) -> T:
        return word(*named(arguments), **named(keywords))

    return given


def _mapped(each: Callable[[Any], Any], value: Any) -> Any:
    if type(value) is dict:
        return {each(key): each(part) for key, part in value.items()}
    if type(value) is list:
        return [*map(each, value)]
    return tuple.__new__(type(value), map(each, value))


def is_ours(kind: Any) -> bool:
    """Whether a class or a function is the engine's own. A subclass could mean anything."""
    return f"{kind.__module__}.".startswith(ENGINE)


def _name_of(value: Any) -> str:
    return getattr(value, "__name__", f"a {type(value).__name__}")


def _attribute(owner: Any, name: str) -> Any:
    """A word of the engine's object, a member of a module, or a field or a method of a record."""
    value = owner.value if type(owner) is Outside else owner
    kind = class_of_tuple(value) if isinstance(value, tuple) else type(value)
    if is_ours(kind):
        if isinstance(owner, tuple) and name in (fields := vars(kind)["__match_args__"]):
            return owner[fields.index(name)]
        words = getattr(kind, "words", ())
        if value is owner and (name in words if words is not ... else not name.startswith("__")):
            return _Bound(found) if type(found := getattr(owner, name)) is MethodType else found
    elif kind is ModuleType and name in vars(value):
        return taken(vars(value)[name], name)
    elif kind is type and type(method := getattr_static(value, name, None)) is FunctionType:
        return Outside(method)
    elif is_record_class(kind):
        found = path().once(class_of, kind)
        if name in found.fields and isinstance(owner, StatedRecord):
            return owner[found.fields.index(name)]
        if name in found.fields:
            return taken(getattr(value, name), name)
        if type(member := found.members.get(name)) is property:
            return Outside(member.fget)(owner)
        if member:
            return _Bound(Outside(member), owner)
    return _refuse(f"the attribute {name}, which is not in its language")


def condition(value: Any) -> Any:
    """A value whose truth is asked. That of a list or a function would say nothing of its parts."""
    is_one = type(value) in (bool, Term) or isinstance(value, StatedRecord)
    return value if is_one else _refuse(_NO_CONDITION)


def _spelt(value: Any) -> Any:
    return (
        value
        if type(value) in (int, str)
        else _refuse("text of a term, or of anything but an integer")
    )


def _dividend(value: Any) -> Any:
    return _refuse("`%` on text") if type(value) is str else value


def _for_effect(callee: Any) -> Any:
    """A call that is a line of its own. A condition that it gave would be lost in silence."""

    def call(*arguments: Any, **keywords: Any) -> None:
        if callee(*arguments, **keywords) is not None:
            _refuse("a call whose value is lost: to conclude it, write require")

    word = callee.func if type(callee) is _Bound else callee
    owner = getattr(word, "__qualname__", type(word).__name__).partition(".")[0]
    acts_too = owner in ("Call", "generalise") and is_ours(word)
    return callee if acts_too else call


_HOOKS = {
    f".{each.__name__}": each
    for each in (_attribute, admitted, condition, _spelt, _dividend, _for_effect, _Once, Outside)
}


class _Names(dict[str, Any]):
    """The global and the captured names of a function, each admitted whenever it is read."""

    def __init__(self, function: FunctionType) -> None:
        super().__init__(_HOOKS, __builtins__={}, __name__=function.__module__)
        self._function = function

    def __missing__(self, name: str) -> Any:
        return taken(outer_value(self._function, name), name)


def outer_value(function: FunctionType, name: str) -> Any:
    """What a name stands for in a function, if it is no variable of its own."""
    if name in (captured := function.__code__.co_freevars):
        return (function.__closure__ or ())[captured.index(name)].cell_contents
    if line := getattr(path().once(file_of, function), "altered", {}).get(name):
        _refuse(f"{name}, which line {line} of its file changes")  # It is read again at each use.
    return (function.__globals__ if name in function.__globals__ else vars(builtins))[name]


def _twin(function: FunctionType) -> FunctionType:
    """The same function, held to the language."""
    if type(function.__globals__) is _Names:
        return function
    code, file = function.__code__, file_of(function)
    texts = [each for each in file.texts[code] if _could_be(each, code)] if file else []
    if len(texts) != 1:
        raise Fault(f"{function.__name__} ({place_of(function)}) is not what its file says")
    twin = FunctionType(_compiled(texts[0], code.co_filename), _Names(function))
    twin.__defaults__ = admitted(function.__defaults__)
    twin.__kwdefaults__ = admitted(function.__kwdefaults__)
    return twin


def _could_be(node: ast.FunctionDef | ast.Lambda, code: CodeType) -> bool:
    """The lambdas of one line are told apart by the columns of their steps."""

    def columns(of: CodeType) -> set[Any]:
        return {each for each in of.co_positions() if each[-1]}

    return isinstance(node, ast.FunctionDef) or columns(_code_of(_bare(node), "")) == columns(code)


@lru_cache(maxsize=1024)
def _compiled(node: ast.FunctionDef | ast.Lambda, file: str) -> CodeType:
    for what, line in miscompiled(node):
        raise Fault(f"a statement uses {what} ({place(file, line)})")
    return _code_of(_Rewriting(file).visit(_bare(node)), file)


def _bare(node: ast.FunctionDef | ast.Lambda) -> ast.FunctionDef | ast.Lambda:
    """A copy without its decorators, defaults and annotations, which are no part of its code."""
    node = deepcopy(node)
    given = node.args
    given.defaults, given.kw_defaults = [], [None] * len(given.kwonlyargs)
    for parameter in (each for each in ast.walk(given) if isinstance(each, ast.arg)):
        parameter.annotation = None
    if isinstance(node, ast.FunctionDef):
        node.decorator_list, node.returns = [], None
    return node


def _code_of(node: ast.FunctionDef | ast.Lambda, file: str) -> CodeType:
    module = ast.Module([node if isinstance(node, ast.stmt) else ast.Expr(node)], [])
    constants = compile(
        ast.fix_missing_locations(module), file, "exec", dont_inherit=True
    ).co_consts
    (code,) = (each for each in constants if isinstance(each, CodeType))
    return code


class _Rewriting(ast.NodeTransformer):
    """Refuses other syntax, and puts in the hooks."""

    def __init__(self, file: str) -> None:
        self._file, self._line = file, 0

    def visit(self, node: Any) -> Any:
        self._line = getattr(node, "lineno", self._line)
        if why := _fault_in(node):
            raise Fault(f"a statement uses {why} ({place(self._file, self._line)})")
        match self.generic_visit(node):
            case ast.Attribute():
                return _hooked(node, _attribute, node.value, ast.Constant(node.attr))
            case ast.GeneratorExp():
                return _hooked(node, _Once, node)
            case ast.Expr(ast.Call() as call):
                call.func = _hooked(call, _for_effect, call.func)
            case ast.If() | ast.IfExp():
                node.test = _asked(node.test)
            case ast.UnaryOp(op=ast.Not()):
                node.operand = _asked(node.operand)
            case ast.BoolOp():
                node.values[:-1] = map(_asked, node.values[:-1])
            case ast.comprehension():
                node.ifs = [*map(_asked, node.ifs)]
            case ast.FormattedValue():
                node.value = _hooked(node.value, _spelt, node.value)
            case ast.BinOp(op=ast.Mod()):
                node.left = _hooked(node.left, _dividend, node.left)
            case ast.BinOp(op=ast.Pow()):  # It can make a float.
                return _hooked(node, admitted, node)
            case ast.FunctionDef() if _has(node, ast.Yield | ast.YieldFrom):
                node.decorator_list.append(ast.Name(".Outside", ast.Load()))
        return node


def _hooked(at: ast.expr, hook: Callable[..., Any], *arguments: ast.expr) -> ast.expr:
    callee = ast.Name(f".{hook.__name__}", ast.Load())
    return ast.copy_location(ast.Call(callee, [*arguments], []), at)


def _asked(test: ast.expr) -> ast.expr:
    return _hooked(test, condition, test)


def _has(node: ast.AST, kind: Any) -> bool:
    return any(isinstance(part, kind) for part in ast.walk(node))


def _fault_in(node: ast.AST) -> str | None:
    match node:
        case ast.Invert():
            return "`~`, which makes -2 of True: use not_"
        case ast.Div() | ast.Constant(float() | complex() | bytes()):
            return "`/` or a float: use // or Fraction"
        case ast.Compare(ops=ops, comparators=sides):
            pairs = zip(ops, sides, strict=True)
            asked = (side for op, side in pairs if isinstance(op, ast.Is | ast.IsNot))
            is_none = all(isinstance(side, ast.Constant) and side.value is None for side in asked)
            return None if is_none else "`is` with something other than None: use == on terms"
        case ast.Attribute(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store()):
            return f"an assignment to {ast.unparse(node):.40}, and may change nothing"
        case ast.Expr(value) if not isinstance(value, _LINES):
            return "a line whose value is lost: to conclude it, write require"
        case ast.GeneratorExp() if _has(node, ast.NamedExpr):
            return "`:=` in a generator, which would set its variable later"
        case ast.Lambda() if _has(node, ast.Yield | ast.YieldFrom):
            return "`yield` in a lambda"
        case ast.Name(name) | ast.arg(name) if name.startswith("__"):
            return f"the name {name}"
        case ast.Attribute(_, name) if name.startswith("__") and not name.endswith("__"):
            return f"the name {name}, which has another meaning inside a class"
    return None if isinstance(node, _SYNTAX) else f"the syntax {type(node).__name__}"


def _refuse(what: str) -> NoReturn:
    raise Fault(f"a statement uses {what} ({place(*line_of_the_statement())})")
