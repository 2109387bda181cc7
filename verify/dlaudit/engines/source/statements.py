"""What the Python of a statement may not do, since it would then mean less than it says."""

import builtins
import dis
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, partial
from types import BuiltinFunctionType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from dlaudit.engines.assertions import Fault, require, require_of
from dlaudit.engines.source.path import place
from dlaudit.engines.source.reading import codes, is_error, is_record_class

_TRUSTED = "dlaudit.engines.", "dltest."
_IMMUTABLE = int, str, range, tuple, frozenset, partial, type, ModuleType, FunctionType, MethodType
_STORES = {"STORE_ATTR", "DELETE_ATTR", "STORE_GLOBAL", "DELETE_GLOBAL"}
_REFUSED = {
    "UNARY_INVERT": "`~`, which makes -2 of True: use not_",
    **dict.fromkeys(["MATCH_CLASS", "MATCH_SEQUENCE", "MATCH_MAPPING"], "`match`: use is_a"),
    "PUSH_EXC_INFO": "`try` or `with`, which could hide an error",
    "IMPORT_NAME": "`import`: move it to the top of the file",
}
_SUSPECT = {dis.opmap[name] for name in (*_STORES, *_REFUSED, "IS_OP", "STORE_DEREF")}
_PLAIN = {
    *("abs", "all", "any", "bool", "dict", "enumerate", "filter", "frozenset", "int", "iter"),
    *("len", "list", "map", "max", "min", "next", "print", "range", "reversed", "set", "sorted"),
    *("str", "sum", "tuple", "zip", "eq", "ne", "lt", "le", "gt", "ge", "add", "sub", "mul"),
    *("and_", "or_", "xor"),
}
"""The builtins and operators that treat a term as its number, or else raise an error."""


def require_plain(statement: Any, target: Any = None) -> None:
    """Nothing may ask what a term is in Python, or leave anything for another path to find."""
    for found in _reached(statement, {id(target)}):
        if _is_read(found) and (fault := _fault_in(found.__code__)):
            raise Fault(fault)
        if _is_odd(found):
            raise Fault(f"a statement may not use {found.__name__}. For a class, there is is_a")
        if isinstance(found, Iterator):
            raise Fault("a statement can reach an iterator, which one path would spend for all")


def can_require(step: Any) -> bool:
    """Whether a step of a proof names a way to state a conclusion."""
    return any(found is require or found is require_of for found in _reached(step, set()))


def require_no_effect(step: Any) -> None:
    """A hint, an invariant or a `then` is left out where its statement is used.

    So it must reach nothing through which it could change what the statement says.
    """
    for found in _reached(step, set()):
        kind = type(found)
        is_known = kind.__module__.startswith(("typing", _TRUSTED[0])) or is_record_class(kind)
        is_function = callable(found) and isinstance(getattr(found, "__self__", None), ModuleType)
        if not (found is None or is_known or is_function or isinstance(found, _IMMUTABLE)):
            raise Fault(f"a step of a proof can reach a {kind.__name__}, which it could change")


def _is_odd(value: Any) -> bool:
    is_builtin = type(value) in (type, BuiltinFunctionType) and not is_error(value)
    is_pythons = is_builtin and value.__module__ in ("builtins", "_operator")
    return is_pythons and value.__name__ not in _PLAIN


def _is_read(value: Any) -> bool:
    return type(value) is FunctionType and not (value.__module__ or "").startswith(_TRUSTED)


def _reached(value: Any, met: set[int]) -> Iterator[Any]:
    """A value, and all that it holds or names, short of the engine and the reference."""
    met.add(id(value))
    yield value
    parts: list[Any] = []
    if _is_read(value):
        outer, names = _names_of(value.__code__)
        parts += [value.__globals__.get(name, vars(builtins).get(name)) for name in outer]
        modules = [vars(part) for part in parts if type(part) is ModuleType]
        parts += [module.get(name) for module in modules for name in names]
        parts += [*(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).values()]
        for cell in value.__closure__ or ():
            with suppress(ValueError):  # It is not set yet.
                parts.append(cell.cell_contents)
    elif isinstance(value, tuple | frozenset | list | set):
        parts += value
    elif isinstance(value, dict):
        parts += [*value, *value.values()]
    elif isinstance(value, partial):
        parts += [value.func, *value.args, *value.keywords.values()]
    elif isinstance(value, MethodType):
        parts += [value.__self__, value.__func__]
    elif is_record_class(type(value)) and not type(value).__module__.startswith(_TRUSTED):
        parts += vars(value).values()
    elif callable(value) and not isinstance(value, type | FunctionType):  # Such as a `Definition`.
        parts += [getattr(value, "__dict__", {}).get("__wrapped__")]
    for part in parts:
        if id(part) not in met:
            yield from _reached(part, met)


@lru_cache(maxsize=1024)
def _names_of(code: CodeType) -> tuple[set[str], set[str]]:
    """At least the globals that some code reads, and all its names, with those of attributes."""
    names = {name for each in codes(code) for name in each.co_names}
    if not any(_is_odd(vars(builtins).get(name)) for name in names):
        return names, names
    steps = [step for each in codes(code) for step in dis.get_instructions(each)]
    return {step.argval for step in steps if step.opname == "LOAD_GLOBAL"}, names


def _fault_in(outer: CodeType) -> str | None:
    for code in codes(outer):
        if _SUSPECT.isdisjoint(code.co_code[::2]):
            continue
        where = f"{code.co_name} ({place(code.co_filename, code.co_firstlineno)})"
        steps = list(dis.get_instructions(code))
        for before, last, step in zip(steps, steps[1:], steps[2:], strict=False):
            if step.opname in _REFUSED:
                return f"{where} uses {_REFUSED[step.opname]}"
            is_none = "CONST" in last.opname and last.argrepr == "None"
            # From 3.14, Python itself asks whether `all` and the like are the builtins.
            is_pythons = (before.opname, last.opname) == ("COPY", "LOAD_COMMON_CONSTANT")
            if step.opname == "IS_OP" and not (is_none or is_pythons):
                return f"{where} uses `is` with something other than None: use == on terms"
            is_outer = step.opname == "STORE_DEREF" and step.argval in code.co_freevars
            if is_outer or step.opname in _STORES:
                return f"{where} sets {step.argval}, which is not its own variable"
    return None
